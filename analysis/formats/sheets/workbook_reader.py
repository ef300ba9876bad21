"""The sheets of an XLSX workbook, as text."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from openpyxl import load_workbook

from analysis.errors import InputError, Problem
from analysis.formats.decoding import clean
from analysis.formats.sheets.archive import unpacked
from analysis.formats.sheets.grid import Row, Sheet, Tally, Unreadable
from analysis.formats.sheets.merged_cells import merged_cells
from analysis.names import shown
from analysis.numerals import Numeric

_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F)_")
_NO_RESULT = Unreadable(
    "This cell is a formula with no stored result. Open and save the workbook, or make the cell text."
)


def sheets_in(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            archive = unpacked(data)
            sheets = _sheets(archive, results=False)
            if any(_NO_RESULT in row.cells for sheet in sheets for row in sheet.rows):
                _fill_in(sheets, _sheets(archive, results=True))
            merged = {clean(name): areas for name, areas in merged_cells(archive).items()}
            for sheet in sheets:
                sheet.merged = merged.get(sheet.name, [])
            return sheets
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and openpyxl raise all kinds on a damaged file.
        fault = f"The workbook is damaged or locked, and cannot be read: {shown(str(error))}."
        raise InputError(Problem(fault)) from None


def _sheets(archive: io.BytesIO, *, results: bool) -> list[Sheet]:
    """openpyxl gives either the formulas or their results, and a missing result looks like a blank."""
    book, tally = load_workbook(archive, read_only=True, data_only=results, keep_links=False), Tally()
    if len(book.sheetnames) != len({*book.sheetnames}) or not book.worksheets:
        raise InputError(Problem("The workbook is damaged: its sheets are missing, or share a name."))
    return [
        Sheet(tally.filled(_rows(sheet, results)), clean(sheet.title), hidden=sheet.sheet_state != "visible")
        for sheet in book.worksheets
    ]


def _rows(sheet: Any, results: bool) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut the sheet short.
    for line, cells in enumerate(sheet.iter_rows(), 1):
        yield Row(line, [_text(cell, results) for cell in cells])


def _fill_in(sheets: list[Sheet], computed: list[Sheet]) -> None:
    for sheet, twin in zip(sheets, computed, strict=True):
        results = dict(twin.rows)
        for line, cells in sheet.rows:
            for column, result in enumerate(results.get(line, ())):
                if result and cells[column] is _NO_RESULT:
                    cells[column] = result.strip() if result.isspace() else result
        sheet.rows = [row for row in sheet.rows if any(row.cells)]


def _text(cell: Any, results: bool) -> str:
    match cell.value:
        case None:
            # A space stands for a formula whose stored result is the empty text.
            return " " if results and cell.data_type == "str" else ""
        case _ if cell.data_type == "f":
            return _NO_RESULT
        case error if cell.data_type == "e":
            return Unreadable(f"This cell shows the error {shown(str(error))}.")
        case str(text):
            return clean(_ESCAPE.sub(lambda found: chr(int(found[1], 16) or 32), text)).strip()
        case bool(truth):
            return "true" if truth else "false"
        case int() | float() as number:
            return _number(number, cell.number_format or "")
        case datetime.datetime() as moment if moment.time() == datetime.time():
            return moment.date().isoformat()
        case other:
            return str(other)


def _number(number: float, number_format: str) -> str:
    """As the cell shows it, where that changes the name: `50%` and `007`. A cell has 15 exact digits."""
    if number_format.endswith("%"):
        return _number(number * 100, "") + "%"
    text = str(number) if isinstance(number, int) else Numeric(f"{Decimal(f'{number:.15g}'):f}")
    return text.zfill(len(number_format)) if text.isdecimal() and not number_format.strip("0") else text
