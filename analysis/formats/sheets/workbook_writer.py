"""An XLSX workbook with the rules, the variables, and a sheet that says what it is."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from analysis.formats.document import Document, Written
from analysis.formats.notices import about
from analysis.formats.sheets.numbers import as_value
from analysis.formats.sheets.report import ABOUT, HEADER, Cell, about_losses, rule_rows
from analysis.language.tokens import is_quoted, quote, spell
from analysis.vocabulary import Variable

CELL_CHARACTERS = 32_767
_RULE, _REASONS = HEADER.index("rule"), HEADER.index("reasons")
_TOO_LONG = f"This rule is left out, because a cell holds at most {CELL_CHARACTERS:,} characters."
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_WIDTHS = {
    "rule": 70,
    "reasons": 50,
    "note": 40,
    "author": 18,
    "variable": 30,
    "values": 70,
    "description": 50,
}


def workbook_of(document: Document) -> Written:
    header, *rules = rule_rows(document)
    too_long = [row for row in rules if not _fits(row[_RULE])]
    for row in too_long:
        row[_RULE], row[_REASONS] = None, _TOO_LONG
    variables = [row for variable in document.vocabulary for row in _variable_rows(variable)]
    cut = [str(row[0]) for row in rules + variables if not all(map(_fits, row))]
    detailed = [v.name for v in document.vocabulary if v.attributes or v.value_descriptions]
    notices = [
        *about_losses(document),
        *about(
            "Rules too long for a cell are left out, though CSV can hold them", [str(r[0]) for r in too_long]
        ),
        *about("Texts too long for a cell are cut short in the rows of", cut),
        *about("Attributes and the descriptions of values are left out for", detailed),
    ]
    book = Workbook(write_only=True)
    _add_list(book.create_sheet("Rules"), header, rules)
    _add_list(book.create_sheet("Variables"), ["variable", "values", "description"], variables)
    if remarks := list(filter(None, [document.name, document.description, *notices])):
        _add_remarks(book.create_sheet(ABOUT), remarks)
    book.save(file := io.BytesIO())
    return Written(file.getvalue(), tuple(notices))


def _variable_rows(variable: Variable) -> Iterator[list[Cell]]:
    """Values that do not fit in one cell go on in the next row."""
    cells: list[list[str]] = [[]]
    length = 0
    for value in variable.values:
        spelled = spell(value) if as_value(value) == value else quote(value)
        length += _length(spelled) + 2
        if length > CELL_CHARACTERS:
            cells.append([])
            length = _length(spelled)
        cells[-1].append(spelled)
    name = variable.name
    if name != name.strip() or is_quoted(name):
        name = quote(name)
    return ([name, ", ".join(values), variable.description] for values in cells)


def _add_list(sheet: Any, header: Sequence[Cell], rows: Sequence[Iterable[Cell]]) -> None:
    for number, word in enumerate(header, 1):
        sheet.column_dimensions[get_column_letter(number)].width = _WIDTHS.get(str(word), 12)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    headings = [_cell(sheet, word) for word in header]
    for heading in headings:
        heading.font = Font(bold=True)
    sheet.append(headings)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _add_remarks(sheet: Any, remarks: list[str]) -> None:
    sheet.column_dimensions["A"].width = 110
    for remark in remarks:
        cell = _cell(sheet, remark)
        cell.alignment = Alignment(wrap_text=True)
        sheet.append([cell])


def _cell(sheet: Any, value: Cell) -> Any:
    if not value or not isinstance(value, str):
        return None if value == "" else value
    cell = WriteOnlyCell(sheet, _escaped(value if _fits(value) else value[: CELL_CHARACTERS // 8] + " …"))
    cell.data_type = "s"  # Left alone, openpyxl makes a formula of "=…" and an error of "#N/A".
    if value[0] in "=+-@":
        cell.quotePrefix = True  # It stays text when someone edits the cell, too.
    return cell


def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _length(text: str) -> int:
    """Excel counts in UTF-16, and openpyxl cuts what is longer once escaped."""
    return len(_escaped(text).encode("utf-16-le")) // 2


def _fits(cell: Cell) -> bool:
    return not isinstance(cell, str) or len(cell) <= CELL_CHARACTERS // 8 or _length(cell) <= CELL_CHARACTERS
