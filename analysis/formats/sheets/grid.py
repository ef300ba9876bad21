"""A sheet as rows of trimmed text, whatever file it came from."""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, NoReturn

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.names import one_line, shown


class Unreadable(str):
    """A cell that holds no usable value. Its text says why. That matters only if its column is read."""

    __slots__ = ()


class Dated(str):
    """A workbook's date or time. The spreadsheet may have made it of a text such as `1-2`."""

    __slots__ = ()


class Merged(NamedTuple):
    """Cells for which the first one holds."""

    lines: range
    columns: range

    def slice_of(self, lines: Sequence[int]) -> slice:
        """Where its lines are in a sorted list."""
        return slice(bisect_left(lines, self.lines.start), bisect_left(lines, self.lines.stop))


def is_error(cell: str) -> bool:
    """Whether a cell of a text file is a spreadsheet's error, such as `#REF!`, in any of its languages."""
    return cell.startswith("#") and bool(re.fullmatch(r"#(?:[A-Z/0]{3,8}[!?]|N/A|NV)", cell))


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def first_column(self) -> int:
        """That of its first cell that is not blank."""
        return next((at for at, cell in enumerate(self.cells) if cell), 0)

    def text(self, column: int) -> str:
        """For a look at a cell. `Sheet.cell` is for reading it, and refuses one that has no value."""
        return self.cells[column] if column < len(self.cells) else ""

    def without(self, columns: Collection[int]) -> "Row":
        return Row(self.line, ["" if at in columns else cell for at, cell in enumerate(self.cells)])


@dataclass
class Sheet:
    """`rows` has no blank ones. Only a workbook's sheet has a name, and only a text file a separator."""

    rows: list[Row] = field(default_factory=list)
    name: str = ""
    separator: str = ""
    hidden: bool = False
    merged: list[Merged] = field(default_factory=list)
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    #: By line and column, what is left of each cell that is struck out in part or whole.
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    #: Whether conditional formatting may strike out further cells.
    strikes_by_condition: bool = False
    #: Whether dropdown lists on another sheet take their values from this one.
    feeds_dropdowns: bool = False
    #: The rows of the workbook's sheets that do nothing but explain the marks.
    legend_rows: list[Row] = field(default_factory=list)

    def index_of(self, line: int) -> int:
        return bisect_left(self.rows, line, key=lambda row: row.line)

    def row_at(self, line: int) -> Row:
        return self.rows[self.index_of(line)]

    def problem(self, message: str, row: Row, column: int = 0) -> Problem:
        """A problem's column is the number of its cell."""
        place = f"Sheet {shown(self.name)}, cell {column_letters(column)}{row.line}: " if self.name else ""
        return Problem(place + message, row.line, column + 1)

    def fail(self, message: str, row: Row, column: int = 0) -> NoReturn:
        raise InputError(self.problem(message, row, column))

    def cell(self, row: Row, column: int | None) -> str:
        if column is None or column >= len(row.cells):
            return ""
        if isinstance(cell := row.cells[column], Unreadable):
            self.fail(cell, row, column)
        return cell


def unmerged(rows: list[Row], areas: Sequence[Merged], width: int) -> list[Row]:
    """With the text of each area's first cell in all of its cells."""
    if not areas:
        return rows
    lines = [row.line for row in rows]
    copies = [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows]
    room = limits.CELLS
    for area in areas:
        inside = copies[area.slice_of(lines)]
        columns = range(area.columns.start, min(area.columns.stop, width))
        room -= len(inside) * max(len(columns), 1)
        if room < 0:
            raise over_limit(limits.CELLS, "merged cells", area.lines.start)
        if inside and columns and inside[0].line == area.lines.start:
            for row, column in product(inside, columns):
                row.cells[column] = inside[0].cells[columns.start]
    return copies


def unwrapped(cell: str) -> str:
    """A name that was broken over several lines to fit its column."""
    return one_line(cell) if "\n" in cell else cell


class SizeCounter:
    """Counts a file's rows and cells, blank ones too, while they are read."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def filled(self, rows: Iterable[Row]) -> list[Row]:
        kept = []
        for row in rows:
            self._rows += 1
            self._cells += len(row.cells)
            if self._rows > limits.SHEET_ROWS:
                raise over_limit(limits.SHEET_ROWS, "rows", row.line)
            if self._cells > limits.CELLS:
                raise over_limit(limits.CELLS, "cells", row.line)
            if any(row.cells):
                kept.append(row)
        return kept


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
