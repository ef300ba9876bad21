"""A sheet as rows of trimmed text, whatever file it came from.

A row's `line` counts from 1, as the spreadsheet shows it, and a column counts from 0. Every cell is a `str`.
Where a workbook knows more than the text, the cell is of a subclass: `Unreadable`, `Dated`, or `Numeric`
from `analysis/numerals.py`.
"""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, NoReturn, TypeAlias

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.names import one_line, shown

#: A header is looked for in this many rows from the top.
ROWS_SEARCHED = 50
#: How much speaks for a row being the header. The greater score wins. Its second number only breaks ties.
HeaderScore: TypeAlias = tuple[int, int]

_ERROR = re.compile(r"#(?:[A-Z/0]{3,8}[!?]|N/A|NV)")
_LETTERS = 26


class Unreadable(str):
    """A cell without a usable value, such as `#REF!`.

    Its text is an error message. `Sheet.cell` raises that, so such a cell does no harm in a column that is
    not read.
    """

    __slots__ = ()


class Dated(str):
    """A workbook's date or time. It may be a mistake, since a spreadsheet turns a typed `1-2` into a date."""

    __slots__ = ()


class Merged(NamedTuple):
    """A rectangle of cells that all have the text of the top left one."""

    lines: range
    columns: range

    def slice_of(self, lines: Sequence[int]) -> slice:
        """The part of a sorted list of lines that lies in this rectangle."""
        return slice(bisect_left(lines, self.lines.start), bisect_left(lines, self.lines.stop))


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell]

    @property
    def first_column(self) -> int:
        """The column of the first cell that is not blank."""
        for column, cell in enumerate(self.cells):
            if cell:
                return column
        return 0

    def text(self, column: int) -> str:
        """A cell's text, unchecked. To take a value from it use `Sheet.cell`, which refuses `Unreadable`."""
        return self.cells[column] if column < len(self.cells) else ""

    def without(self, columns: Collection[int]) -> "Row":
        """A copy in which these columns are blank."""
        return Row(self.line, ["" if column in columns else cell for column, cell in enumerate(self.cells)])


class Place(NamedTuple):
    """Where a cell is."""

    row: Row
    column: int


@dataclass
class Sheet:
    """The rows that are not blank, and which cells are merged, hidden or struck out.

    Only a workbook's sheet has a name, and only a text file has a separator. The sheets of an upload of
    orders are stored as JSON while a question about them is open, so these fields cannot simply be renamed.
    """

    rows: list[Row] = field(default_factory=list)
    name: str = ""
    separator: str = ""
    hidden: bool = False
    merged: list[Merged] = field(default_factory=list)
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    #: By line and column, the text that is left of each struck-out cell. It is empty if all is struck out.
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    #: Whether conditional formatting may strike out further cells.
    strikes_by_condition: bool = False
    #: Whether dropdown lists on another sheet take their values from this one.
    feeds_dropdowns: bool = False
    #: The rows of the workbook's legend sheets, which explain the marks of all its other sheets.
    legend_rows: list[Row] = field(default_factory=list)

    def index_of(self, line: int) -> int:
        """The position in `rows` of the row with this line, or else of the next one."""
        return bisect_left(self.rows, line, key=lambda row: row.line)

    def row_at(self, line: int) -> Row:
        return self.rows[self.index_of(line)]

    def problem(self, message: str, row: Row, column: int = 0) -> Problem:
        """A problem at a cell. Its column is the cell's number, and in a workbook its text names the cell."""
        return Problem(self.place(row.line, column) + message, row.line, column + 1, sheet=self.name)

    def place(self, line: int, column: int) -> str:
        """The words with which a problem's text begins."""
        return f"Sheet {shown(self.name)}, cell {column_letters(column)}{line}: " if self.name else ""

    def fail(self, message: str, row: Row, column: int = 0) -> NoReturn:
        raise InputError(self.problem(message, row, column))

    def cell(self, row: Row, column: int | None) -> str:
        """A cell's text, which is blank if there is no such column. An `Unreadable` cell is refused."""
        if column is None or column >= len(row.cells):
            return ""
        cell = row.cells[column]
        if isinstance(cell, Unreadable):
            self.fail(cell, row, column)
        return cell


def is_error(cell: str) -> bool:
    """Whether a cell of a text file is a spreadsheet's error, such as `#REF!`, in any of its languages."""
    return cell.startswith("#") and bool(_ERROR.fullmatch(cell))


def error_cell_message(cell: str) -> str:
    return f"This cell shows the error {shown(cell)}."


def unmerged(rows: list[Row], areas: Sequence[Merged], width: int) -> list[Row]:
    """The rows with the text of each area's first cell copied into its other cells, up to column `width`."""
    if not areas:
        return rows
    lines = [row.line for row in rows]
    copies = [Row(row.line, padded(row.cells, width)) for row in rows]
    cell_count = 0
    for area in areas:
        area_rows = copies[area.slice_of(lines)]
        columns = range(area.columns.start, min(area.columns.stop, width))
        cell_count += len(area_rows) * max(len(columns), 1)
        if cell_count > limits.CELLS:
            raise over_limit(limits.CELLS, "merged cells", area.lines.start)
        if area_rows and columns and area_rows[0].line == area.lines.start:
            text = area_rows[0].cells[columns.start]
            for row, column in product(area_rows, columns):
                row.cells[column] = text
    return copies


def padded(cells: list[str], width: int) -> list[str]:
    """A copy with blanks added, so that it has at least `width` cells."""
    return cells + [""] * (width - len(cells))


def filled_columns(rows: Iterable[Row]) -> set[int]:
    """The columns in which any of these rows has text."""
    columns = set()
    for row in rows:
        for column, cell in enumerate(row.cells):
            if cell:
                columns.add(column)
    return columns


def unwrapped(cell: str) -> str:
    """Joins the lines of a name that was broken to fit its column."""
    return one_line(cell) if "\n" in cell else cell


def without_braces(cell: str) -> str:
    """The inside of a list that is written like a set in a rule: `{oak, ash}`."""
    return cell[1:-1] if cell.startswith("{") and cell.endswith("}") else cell


def column_letters(column: int) -> str:
    """A column's name in a spreadsheet: `A` for 0, and `AA` for 26."""
    last_letter = chr(ord("A") + column % _LETTERS)
    if column < _LETTERS:
        return last_letter
    return column_letters(column // _LETTERS - 1) + last_letter


class SizeCounter:
    """Counts the rows and cells of all a file's sheets while they are read, and refuses too many."""

    def __init__(self) -> None:
        self._row_count = 0
        self._cell_count = 0

    def filled(self, rows: Iterable[Row]) -> list[Row]:
        """The rows that are not blank. The blank ones count towards the limits too."""
        filled_rows = []
        for row in rows:
            self._row_count += 1
            self._cell_count += len(row.cells)
            if self._row_count > limits.SHEET_ROWS:
                raise over_limit(limits.SHEET_ROWS, "rows", row.line)
            if self._cell_count > limits.CELLS:
                raise over_limit(limits.CELLS, "cells", row.line)
            if any(row.cells):
                filled_rows.append(row)
        return filled_rows
