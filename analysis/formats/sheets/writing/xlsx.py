"""Makes an XLSX file of lists of cells, with openpyxl. It knows nothing of rules or variables."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from analysis.formats.sheets.writing.report import ABOUT_SHEET, Cell

#: The most that Excel lets a cell hold.
CELL_CHARACTERS = 32_767
#: A text of this length fits even if each of its characters has to be escaped, which takes seven.
_ALWAYS_FITS = CELL_CHARACTERS // 8
#: Characters that XML cannot hold, and an underscore that would look like the start of an escape.
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDTH_BY_HEADING = {
    "rule": 70,
    "headline": 70,
    "sentence": 70,
    "reasons": 50,
    "note": 40,
    "author": 18,
    "variable": 30,
    "value": 30,
    "when": 30,
    "is": 20,
    "section": 20,
    "category": 22,
    "option": 22,
    "other option": 22,
    "option / model": 22,
    "values": 70,
    "description": 50,
}
_SMALLEST_WIDTH = 12
_FILTER_BUTTON_WIDTH = 4
_REMARKS_WIDTH = 110


def workbook_bytes(
    lists: Mapping[str, Sequence[Sequence[Cell]]], remarks: Sequence[str], *, has_filters: bool = True
) -> bytes:
    """A workbook with a sheet for each list, whose first row is its header, and one for any remarks."""
    book = Workbook(write_only=True)
    for name, (header, *rows) in lists.items():
        sheet = book.create_sheet(name)
        if has_filters:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
        _add_list(sheet, header, rows)
    remarks = [remark for remark in remarks if remark]
    if remarks:
        _add_remarks(book.create_sheet(ABOUT_SHEET), remarks)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def fits_in_cell(value: Cell) -> bool:
    if not isinstance(value, str) or len(value) <= _ALWAYS_FITS:
        return True
    return length_in_cell(value) <= CELL_CHARACTERS


def length_in_cell(text: str) -> int:
    """A text's length in UTF-16, as Excel counts it, and with its escapes, as openpyxl counts it."""
    return len(_escaped(text).encode("utf-16-le")) // 2


def _add_list(sheet: Any, header: Sequence[Cell], rows: Sequence[Iterable[Cell]]) -> None:
    for number, heading in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(number)].width = _width_under(str(heading))
    sheet.freeze_panes = "A2"
    header_cells = [_cell(sheet, heading) for heading in header]
    for cell in header_cells:
        cell.font = Font(bold=True)
    sheet.append(header_cells)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _width_under(heading: str) -> int:
    fitting_width = max(_SMALLEST_WIDTH, len(heading) + _FILTER_BUTTON_WIDTH)
    return _WIDTH_BY_HEADING.get(heading.lower(), fitting_width)


def _add_remarks(sheet: Any, remarks: list[str]) -> None:
    sheet.column_dimensions["A"].width = _REMARKS_WIDTH
    for remark in remarks:
        cell = _cell(sheet, remark)
        cell.alignment = Alignment(wrap_text=True)
        sheet.append([cell])


def _cell(sheet: Any, value: Cell) -> Any:
    """What openpyxl has to get so that a text stays text. One that is too long is cut short."""
    if value == "":
        return None
    if not isinstance(value, str):
        return value
    text = value if fits_in_cell(value) else value[:_ALWAYS_FITS] + " …"
    cell = WriteOnlyCell(sheet, _escaped(text))
    cell.data_type = "s"  # Left alone, openpyxl makes a formula of "=…" and an error of "#N/A".
    if text[0] in "=+-@":
        cell.quotePrefix = True  # It stays text when someone edits the cell, too.
    return cell


def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
