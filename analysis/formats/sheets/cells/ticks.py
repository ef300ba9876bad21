"""Columns of yes/no variables that are filled in with ticks and crosses, in orders and variant tables."""

from collections.abc import Mapping

from analysis.formats.sheets.cells.marks import (
    CROSSES,
    DOTS,
    NO_SYMBOLS,
    TICKS,
    YES_SYMBOLS,
    Mark,
    is_plain_mark,
    read_mark,
    sign_of,
)
from analysis.formats.sheets.grid import Row, Unreadable
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.vocabulary import NO, YES

_UNKNOWN = "unknown"
_CROSS_CHOICES = [(YES, "Yes, it is chosen"), (NO, "No, it is not chosen")]


class TickColumns:
    """`columns` are those of yes/no variables. A cross or a blank depends on the other marks."""

    def __init__(self, listing: Listing, rows: list[Row], columns: list[int]) -> None:
        self._listing = listing
        #: By column, the first row with each text.
        self._first = {column: _first_rows(rows, column) for column in columns}
        self._signs = {column: set(map(sign_of, cells)) for column, cells in self._first.items()}
        with_ticks = [signs for signs in self._signs.values() if signs & TICKS]
        self._has_ticks = bool(with_ticks)
        self._has_crosses_beside_ticks = any(signs & CROSSES for signs in with_ticks)

    def truths(self, column: int) -> dict[str, bool]:
        """For each text of the column that says yes or no."""
        cells = self._first[column]
        legend = {sign_of(cell): self._cross(cell, column) for cell in cells if sign_of(cell) in CROSSES}
        if self._signs[column] & DOTS:
            legend["○"] = Mark.NO
        marks = {cell: read_mark(cell, legend) for cell in cells if cell and is_plain_mark(cell)}
        truths = {cell: mark is not Mark.NO for cell, mark in marks.items() if mark is not Mark.OPTIONAL}
        if self._is_blank_no(column, truths):
            truths[""] = False
        return truths

    def has_symbols(self, column: int) -> bool:
        return not self._signs[column].isdisjoint(YES_SYMBOLS)

    def _cross(self, cell: str, column: int) -> Mark:
        if not self._has_ticks:
            return Mark.YES
        signs = self._signs[column]
        has_other_no = any(read_mark(sign) is Mark.NO for sign in signs)
        if signs & TICKS or self._has_crosses_beside_ticks or not has_other_no:
            likely = NO
            message = f"In a sheet that has ticks or “yes”, {shown(cell)} is read as no."
        else:
            likely = YES
            message = f"This column has no ticks, so {shown(cell)} is read as yes."
        question = Question(f"cross {likely}", f"What does {shown(cell)} mean here?", _CROSS_CHOICES, likely)
        answer = self._listing.ask(question, message, self._first[column][cell], column)
        return Mark.YES if answer == YES else Mark.NO

    def _is_blank_no(self, column: int, truths: Mapping[str, bool]) -> bool:
        signs = self._signs[column]
        is_ticks_only = bool(truths) and all(truths.values()) and signs - {""} <= YES_SYMBOLS
        if "" not in signs or not is_ticks_only:
            return False
        heading = shown(self._listing.header.cells[column])
        message = f"{heading} holds only {shown(next(iter(truths)))} and blanks, so a blank is read as no."
        choices = [(NO, "No, it is not chosen"), (_UNKNOWN, "It is not said")]
        question = Question("blank", "What does a blank mean in a column of ticks?", choices, likely=NO)
        return self._listing.ask(question, message, self._first[column][""], column) == NO


def _first_rows(rows: list[Row], column: int) -> dict[str, Row]:
    first: dict[str, Row] = {}
    for row in rows:
        first.setdefault(row.text(column), row)
    return {cell: row for cell, row in first.items() if not isinstance(cell, Unreadable)}


def is_column_of_ticks(cells: list[str]) -> bool:
    """Whether these can be nothing but yes and no. Letters and digits could be values, such as `S` or `1`."""
    signs = set(map(sign_of, cells))
    has_symbol = not signs.isdisjoint((YES_SYMBOLS - {"x"}) | NO_SYMBOLS) or signs == {"x", ""}
    return has_symbol and all(map(is_plain_mark, cells))
