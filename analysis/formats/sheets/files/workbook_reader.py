"""The sheets of an XLSX workbook: their cells as text, and what is struck out, hidden or merged."""

import re
import warnings
from collections.abc import Iterator
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.formats.decoding import clean
from analysis.formats.sheets.files.archive import unpacked
from analysis.formats.sheets.files.workbook_cells import (
    NO_RESULT,
    Style,
    styles_of,
    text_of,
    unstruck_text_of,
)
from analysis.formats.sheets.grid import Merged, Row, Sheet, SizeCounter
from analysis.names import shown

_LAST_COLUMN = 16_384
_RUN_OF_INLINE_TEXT = "{*}is/{*}r"
_SHEET_REFERENCE = re.compile(r"=?'?(.+?)'?!.*")


def sheets_in(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            book = load_workbook(unpacked(data), read_only=True, rich_text=True, keep_links=False)
            return _sheets(book)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and openpyxl raise all kinds on a damaged file.
        fault = f"The workbook is damaged or locked, and cannot be read: {shown(str(error))}."
        raise InputError(Problem(fault)) from None


def _sheets(book: Any) -> list[Sheet]:
    if len(book.sheetnames) != len({*book.sheetnames}) or not book.worksheets:
        raise InputError(Problem("The workbook is damaged: its sheets are missing, or share a name."))
    tally = SizeCounter()
    styles = styles_of(book)
    sheets = []
    dropdown_sources = set()
    for worksheet in book.worksheets:
        with worksheet._get_source() as source:
            parser = _Parser(source, worksheet, styles)
            sheets.append(parser.read(tally))
        dropdown_sources |= parser.dropdown_sources()
    for sheet in sheets:
        sheet.feeds_dropdowns = sheet.name in dropdown_sources
    return sheets


class _Parser(WorkSheetParser):
    """openpyxl's streaming parser, used directly.

    Its read-only worksheets do not tell what is hidden, merged or partly struck out, and its full ones keep
    an object for each cell.
    """

    def __init__(self, source: Any, worksheet: Any, styles: list[Style]) -> None:
        self._book = worksheet.parent
        self._styles = styles
        self._sheet = Sheet(name=clean(worksheet.title), hidden=worksheet.sheet_state != "visible")
        super().__init__(
            source,
            worksheet._shared_strings,
            data_only=True,
            epoch=self._book.epoch,
            date_formats=self._book._date_formats,
            timedelta_formats=self._book._timedelta_formats,
        )

    def read(self, tally: SizeCounter) -> Sheet:
        sheet = self._sheet
        sheet.rows = tally.filled(self._rows())
        if self.merged_cells:
            sheet.merged = [_area(area.coord) for area in self.merged_cells.mergeCell]
        sheet.hidden_columns = set(self._hidden_columns())
        sheet.strikes_by_condition = self._strikes_by_condition()
        return sheet

    def dropdown_sources(self) -> set[str]:
        """The names of the other sheets from which this one's dropdown lists take their values."""
        validations = getattr(self, "data_validations", None)
        names = set()
        for validation in validations.dataValidation if validations else []:
            source = validation.formula1 or ""
            if source in self._book.defined_names:
                source = self._book.defined_names[source].value
            if reference := _SHEET_REFERENCE.fullmatch(source):
                names.add(clean(reference[1]))
        return names - {self._sheet.name}

    def parse_cell(self, element: Any) -> Any:
        # Read as rich text, a plain text would lose its escapes.
        self.rich_text = element.get("t") == "inlineStr" and element.find(_RUN_OF_INLINE_TEXT) is not None
        cell: Any = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = NO_RESULT  # It would look like a blank.
        return cell

    def _rows(self) -> Iterator[Row]:
        previous = 0
        for line, cells in self.parse():
            look = self.row_dimensions.pop(str(line), {})
            filled = [cell for cell in cells if cell["value"] is not None]
            if not filled:
                continue
            if line > limits.SHEET_ROWS:
                raise over_limit(limits.SHEET_ROWS, "rows", line)
            if line <= previous:
                raise InputError(Problem("The workbook is damaged: its rows are out of order.", line))
            previous = line
            if _is_hidden(look, size="ht"):
                self._sheet.hidden_lines.add(line)
            yield self._row(line, filled)

    def _row(self, line: int, cells: list[Any]) -> Row:
        texts = [""] * max(cell["column"] for cell in cells)
        for cell in cells:
            column = cell["column"] - 1
            style = self._styles[cell["style_id"] or 0]
            texts[column] = text_of(cell["value"], style, is_error=cell["data_type"] == "e")
            unstruck = unstruck_text_of(cell["value"], style)
            if texts[column] and unstruck not in (None, texts[column]):
                self._sheet.struck[line, column] = unstruck or ""
        return Row(line, texts)

    def _hidden_columns(self) -> Iterator[int]:
        for look in self.column_dimensions.values():
            if _is_hidden(look, size="width"):
                last = min(int(look.get("max", look["min"])), _LAST_COLUMN)
                yield from range(int(look["min"]) - 1, last)

    def _strikes_by_condition(self) -> bool:
        looks = self._book._differential_styles.styles
        striking = {at for at, look in enumerate(looks) if look.font and look.font.strike}
        return any(rule.dxfId in striking for formatting in self.formatting for rule in formatting.rules)


def _is_hidden(look: Any, *, size: str) -> bool:
    """A filter hides rows in the same way as a person does."""
    return look.get("hidden") in ("1", "true") or float(look.get(size, 1)) == 0


def _area(reference: str) -> Merged:
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    return Merged(range(top, bottom + 1), range(left - 1, right))
