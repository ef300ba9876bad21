"""Reads the sheets of an XLSX workbook: their cells as text, and what is struck out, hidden or merged."""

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
_SHEET_REFERENCE = re.compile(r"=?'?(?P<sheet>.+?)'?!.*")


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
    if len(book.sheetnames) != len(set(book.sheetnames)) or not book.worksheets:
        raise InputError(Problem("The workbook is damaged: its sheets are missing, or share a name."))
    size_counter = SizeCounter()
    styles = styles_of(book)
    sheets = []
    dropdown_sources = set()
    for worksheet in book.worksheets:
        with worksheet._get_source() as source:
            parser = _SheetParser(source, worksheet, styles)
            sheets.append(parser.read(size_counter))
        dropdown_sources |= parser.dropdown_sources()
    for sheet in sheets:
        sheet.feeds_dropdowns = sheet.name in dropdown_sources
    return sheets


class _SheetParser(WorkSheetParser):
    """Reads one sheet with openpyxl's streaming parser, which is not public.

    openpyxl's read-only worksheets do not tell what is hidden, merged or partly struck out, and its full ones
    keep an object for each cell.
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

    def read(self, size_counter: SizeCounter) -> Sheet:
        sheet = self._sheet
        sheet.rows = size_counter.filled(self._rows())
        if self.merged_cells:
            sheet.merged = [_area(area.coord) for area in self.merged_cells.mergeCell]
        sheet.hidden_columns = set(self._hidden_columns())
        sheet.strikes_by_condition = self._strikes_by_condition()
        return sheet

    def dropdown_sources(self) -> set[str]:
        """The names of the other sheets from which this one's dropdown lists take their values."""
        validations = getattr(self, "data_validations", None)
        if not validations:
            return set()
        names = set()
        for validation in validations.dataValidation:
            source = validation.formula1 or ""
            if source in self._book.defined_names:
                source = self._book.defined_names[source].value
            if match := _SHEET_REFERENCE.fullmatch(source):
                names.add(clean(match["sheet"]))
        return names - {self._sheet.name}

    def parse_cell(self, element: Any) -> Any:
        """openpyxl calls this for each cell's XML element."""
        # Read as rich text, a plain text would lose its escapes.
        self.rich_text = element.get("t") == "inlineStr" and element.find(_RUN_OF_INLINE_TEXT) is not None
        cell: Any = super().parse_cell(element)
        # A formula whose stored result is an empty text has the type "str".
        lacks_value = cell["value"] is None and cell["data_type"] != "str"
        if lacks_value and element.find(FORMULA_TAG) is not None:
            cell["value"] = NO_RESULT  # It would look like a blank.
        return cell

    def _rows(self) -> Iterator[Row]:
        previous_line = 0
        for line, cells in self.parse():
            dimension = self.row_dimensions.pop(str(line), {})
            filled = [cell for cell in cells if cell["value"] is not None]
            if not filled:
                continue
            if line > limits.SHEET_ROWS:
                raise over_limit(limits.SHEET_ROWS, "rows", line)
            if line <= previous_line:
                raise InputError(Problem("The workbook is damaged: its rows are out of order.", line))
            previous_line = line
            if _is_hidden(dimension, size_key="ht"):
                self._sheet.hidden_lines.add(line)
            yield self._row(line, filled)

    def _row(self, line: int, cells: list[Any]) -> Row:
        texts = [""] * max(cell["column"] for cell in cells)
        for cell in cells:
            column = cell["column"] - 1
            style = self._styles[cell["style_id"] or 0]
            texts[column] = text_of(cell["value"], style, is_error=cell["data_type"] == "e")
            unstruck = unstruck_text_of(cell["value"], style)
            if unstruck is not None and texts[column] and unstruck != texts[column]:
                self._sheet.struck[line, column] = unstruck
        return Row(line, texts)

    def _hidden_columns(self) -> Iterator[int]:
        for dimension in self.column_dimensions.values():
            if _is_hidden(dimension, size_key="width"):
                first = int(dimension["min"])
                last = min(int(dimension.get("max", first)), _LAST_COLUMN)
                yield from range(first - 1, last)

    def _strikes_by_condition(self) -> bool:
        styles = self._book._differential_styles.styles
        striking_ids = {style_id for style_id, style in enumerate(styles) if style.font and style.font.strike}
        for formatting in self.formatting:
            if any(rule.dxfId in striking_ids for rule in formatting.rules):
                return True
        return False


def _is_hidden(dimension: Any, *, size_key: str) -> bool:
    """Whether a row or a column is hidden, by a person or by a filter, or has a size of 0."""
    return dimension.get("hidden") in ("1", "true") or float(dimension.get(size_key, 1)) == 0


def _area(reference: str) -> Merged:
    """The cells of a reference such as `B2:C4`."""
    left, top, right, bottom = [bound or 1 for bound in range_boundaries(reference)]
    return Merged(range(top, bottom + 1), range(left - 1, right))
