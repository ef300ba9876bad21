"""Reads yes/no columns that are filled in with ticks and crosses, as in orders and variant tables.

Most marks mean the same everywhere. A cross and a blank do not: a cross (`x`) says yes in a sheet without
ticks, and likely no beside them. The word "yes" counts as a tick. A blank likely says no if the rest of its
column is symbols for yes, such as `✓` or `x`. Beside the word "yes", a blank says nothing.
"""

from collections.abc import Mapping

from analysis.formats.sheets.cells import marks
from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.grid import Row, Unreadable
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.vocabulary import NO, YES

_CROSS_CHOICES = [(YES, "Yes, it is chosen"), (NO, "No, it is not chosen")]
_BLANKS = Question(
    "blank",
    "What does a blank mean in a column of ticks?",
    [(NO, "No, it is not chosen"), ("unknown", "It is not said")],
    likely=NO,
)
#: These could not be the name of a value, as the letter `x` could.
_SURE_SYMBOLS = (marks.YES_SYMBOLS - {"x"}) | marks.NO_SYMBOLS


class TickColumns:
    """The yes/no columns of a sheet, read together: ticks in one column bear on the crosses in all."""

    def __init__(self, listing: Listing, rows: list[Row], columns: list[int]) -> None:
        self._listing = listing
        #: By column, the first row with each text.
        self._first_rows: dict[int, dict[str, Row]] = {}
        #: By column, the signs that stand in it.
        self._signs: dict[int, set[str]] = {}
        for column in columns:
            self._first_rows[column] = _first_row_of_each_text(rows, column)
            self._signs[column] = {sign_of(cell) for cell in self._first_rows[column]}
        columns_with_ticks = [signs for signs in self._signs.values() if signs & marks.TICKS]
        self._has_ticks = bool(columns_with_ticks)
        self._has_crosses_beside_ticks = any(signs & marks.CROSSES for signs in columns_with_ticks)

    def truths(self, column: int) -> dict[str, bool]:
        """For each text in a column, whether it says yes. A text that says neither yes nor no is left out.

        It asks about the crosses and blanks that are in doubt.
        """
        legend = self._settle_legend(column)
        truths = {}
        for cell in self._first_rows[column]:
            if cell and is_usual_mark(cell):
                mark = read_mark(cell, legend)
                if mark is not Mark.OPTIONAL:
                    truths[cell] = mark is not Mark.NO
        if self._ask_if_blank_is_no(column, truths):
            truths[""] = False
        return truths

    def has_yes_symbols(self, column: int) -> bool:
        return bool(self._signs[column] & marks.YES_SYMBOLS)

    def _settle_legend(self, column: int) -> dict[str, Mark]:
        """The meanings of the column's signs that depend on the marks around them."""
        legend = {}
        for cell in self._first_rows[column]:
            sign = sign_of(cell)
            if sign in marks.CROSSES:
                legend[sign] = self._settle_cross(cell, column)
        if self._signs[column] & marks.DOTS:
            legend["○"] = Mark.NO  # Beside a filled dot, the hollow one is its opposite.
        return legend

    def _settle_cross(self, cell: str, column: int) -> Mark:
        if not self._has_ticks:
            return Mark.YES
        has_other_no = any(read_mark(sign) is Mark.NO for sign in self._signs[column])
        if has_other_no and not self._has_crosses_beside_ticks:
            likely = YES
            message = f"This column has no ticks, so {shown(cell)} is read as yes."
        else:
            likely = NO
            message = f"In a sheet that has ticks or “yes”, {shown(cell)} is read as no."
        question = Question(f"cross {likely}", f"What does {shown(cell)} mean here?", _CROSS_CHOICES, likely)
        answer = self._listing.ask(question, message, self._first_rows[column][cell], column)
        return Mark.YES if answer == YES else Mark.NO

    def _ask_if_blank_is_no(self, column: int, truths: Mapping[str, bool]) -> bool:
        signs = self._signs[column]
        if "" not in signs or not truths:
            return False
        has_only_yes_symbols = all(truths.values()) and signs - {""} <= marks.YES_SYMBOLS
        if not has_only_yes_symbols:
            return False
        heading = self._listing.header.cells[column]
        symbol = next(iter(truths))
        message = f"{shown(heading)} holds only {shown(symbol)} and blanks, so a blank is read as no."
        return self._listing.ask(_BLANKS, message, self._first_rows[column][""], column) == NO


def _first_row_of_each_text(rows: list[Row], column: int) -> dict[str, Row]:
    first_rows: dict[str, Row] = {}
    for row in rows:
        first_rows.setdefault(row.text(column), row)
    return {cell: row for cell, row in first_rows.items() if not isinstance(cell, Unreadable)}


def is_column_of_ticks(cells: list[str]) -> bool:
    """Whether these cells can only be yes and no. Letters and digits, such as `S` or `1`, could be values."""
    signs = {sign_of(cell) for cell in cells}
    has_symbol = bool(signs & _SURE_SYMBOLS) or signs == {"x", ""}
    return has_symbol and all(is_usual_mark(cell) for cell in cells)
