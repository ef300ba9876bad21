"""A sheet as rows of trimmed text, whatever file it came from."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, NoReturn

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.names import shown


class Unreadable(str):
    """A cell that holds no usable value. Its text says why. That matters only if its column is read."""

    __slots__ = ()


class Merged(NamedTuple):
    lines: range
    columns: range


def is_error(cell: str) -> bool:
    """Whether a cell of a text file is a spreadsheet's error, such as `#REF!`, in any of its languages."""
    return bool(re.fullmatch(r"#(?:[A-Z/0]{3,8}[!?]|N/A|NV)", cell))


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass
class Sheet:
    """`rows` has no blank ones. Only a workbook's sheet has a name, and only a text file a separator."""

    rows: list[Row] = field(default_factory=list)
    name: str = ""
    separator: str = ""
    hidden: bool = False
    merged: list[Merged] = field(default_factory=list)

    def unmerged(self, rows: list[Row], width: int, *, across: bool = True) -> list[Row]:
        """With a merged cell's text in each of its rows, and in each of its columns if `across`."""
        if not self.merged:
            return rows
        lines = [row.line for row in rows]
        copies = [Row(row.line, row.cells + [""] * (width - len(row.cells))) for row in rows]
        room = limits.CELLS
        for area in self.merged:
            inside = copies[bisect_left(lines, area.lines.start) : bisect_left(lines, area.lines.stop)]
            columns = range(
                area.columns.start, min(area.columns.stop if across else area.columns.start + 1, width)
            )
            if (room := room - len(inside) * max(len(columns), 1)) < 0:
                raise over_limit(limits.CELLS, "merged cells", area.lines.start)
            if inside and columns and inside[0].line == area.lines.start:
                for row, column in product(inside, columns):
                    row.cells[column] = inside[0].cells[columns.start]
        return copies

    def problem(self, message: str, row: Row, column: int = 0) -> Problem:
        """A problem's column is the number of its cell."""
        place = f"Sheet {shown(self.name)}, cell {letters(column)}{row.line}: " if self.name else ""
        return Problem(place + message, row.line, column + 1)

    def fail(self, message: str, row: Row, column: int = 0) -> NoReturn:
        raise InputError(self.problem(message, row, column))

    def cell(self, row: Row, column: int | None) -> str:
        if column is None or column >= len(row.cells):
            return ""
        if isinstance(cell := row.cells[column], Unreadable):
            self.fail(cell, row, column)
        return cell


class Tally:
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


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
