"""What people cancel by striking it out: a row, a column, a cell, or some words in one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from analysis.formats.sheets.grid import Merged, Row, Sheet, unmerged
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ, Doubts
from analysis.names import shown

_ROWS = Question(
    "struck rows",
    "Do the rows that are struck out count?",
    [(LEAVE_OUT, "No, they are cancelled"), (READ, "Yes, read them")],
    likely=LEAVE_OUT,
)
_CELLS = Question(
    "struck cells",
    "Do the cells and words that are struck out count?",
    [(LEAVE_OUT, "No, read the sheet without them"), (READ, "Yes, read them")],
    likely=LEAVE_OUT,
)


def without_struck_text(sheet: Sheet) -> Sheet:
    """As it would be if all that is struck out were deleted."""
    if not sheet.struck:
        return sheet
    rows = (_edited(row, sheet, range(len(row.cells))) for row in sheet.rows)
    return replace(sheet, rows=[row for row in rows if any(row.cells)], struck={})


def unstruck_header(header: Row, sheet: Sheet, choices: Mapping[str, str]) -> Row:
    if choices.get(_CELLS.key) == READ:
        return header
    return _edited(header, sheet, range(len(header.cells)))


def _edited(row: Row, sheet: Sheet, columns: Iterable[int]) -> Row:
    """With what is struck out deleted in these columns."""
    cells = list(row.cells)
    for column in columns:
        cells[column] = sheet.struck.get((row.line, column), cells[column])
    return Row(row.line, cells)


class Strikes:
    """Takes out of the rows under a header what is struck out, and says so.

    `keys` are the columns that say what a row is about, so that to strike out one of them cancels the row.
    `unread` are those that do not matter.
    """

    def __init__(self, sheet: Sheet, header: Row, doubts: Doubts, keys: set[int], unread: set[int]) -> None:
        self._sheet = sheet
        self._header = header
        self._doubts = doubts
        self._keys = keys
        self._unread = unread

    def remaining(self, rows: list[Row], areas: Sequence[Merged]) -> list[Row]:
        dropped = self._struck_columns()
        rows = [self._without_struck_words(row.without(dropped)) for row in rows]
        filled_in_rows = unmerged(rows, areas, len(self._header.cells))
        struck = self._struck_cells(rows, areas)
        kept = []
        for row, filled_in in zip(rows, filled_in_rows, strict=True):
            columns = {at for at in struck.get(row.line, ()) if filled_in.text(at)}
            if not self._cancels(row, columns):
                kept.append(filled_in.without([at for at in sorted(columns) if self._empties(row, at)]))
            elif self._counts(row, min(columns)):
                kept.append(filled_in)
        return [row for row in kept if any(row.cells)]

    def _struck_columns(self) -> set[int]:
        self._without_struck_words(self._header)
        message = "This heading is struck out, so its column is left out."
        dropped = set()
        for column in range(len(self._header.cells)):
            is_struck = self._sheet.struck.get((self._header.line, column)) == ""
            if is_struck and self._doubts.ask(_CELLS, message, self._header, column) == LEAVE_OUT:
                dropped.add(column)
        return dropped

    def _without_struck_words(self, row: Row) -> Row:
        columns = []
        for column, cell in enumerate(row.cells):
            left = self._sheet.struck.get((row.line, column))
            if cell and left:
                message = f"A part of this cell is struck out, so it is read as {shown(left)}."
                if self._doubts.ask(_CELLS, message, row, column) == LEAVE_OUT:
                    columns.append(column)
        return _edited(row, self._sheet, columns)

    def _struck_cells(self, rows: list[Row], areas: Sequence[Merged]) -> dict[int, set[int]]:
        """By line, the columns of the cells that are struck out whole.

        A cell that holds for several rows is struck out in all of them, unless it is so only because its
        first row is.
        """
        own: dict[int, set[int]] = {}
        for (line, column), left in self._sheet.struck.items():
            if not left:
                own.setdefault(line, set()).add(column)
        struck = {line: set(columns) for line, columns in own.items()}
        lines = [row.line for row in rows]
        for area in areas:
            column = area.columns.start
            in_first_row = own.get(area.lines.start, set())
            if column in in_first_row and self._keys.isdisjoint(in_first_row - {column}):
                for line in lines[area.slice_of(lines)]:
                    struck.setdefault(line, set()).update(area.columns[: len(self._header.cells)])
        return struck

    def _cancels(self, row: Row, struck: set[int]) -> bool:
        if not struck:
            return False
        is_anything_left = any(row.without(struck | self._unread).cells)
        return not self._keys.isdisjoint(struck) or not is_anything_left

    def _counts(self, row: Row, column: int) -> bool:
        return self._doubts.ask(_ROWS, "This row is struck out, so it is left out.", row, column) == READ

    def _empties(self, row: Row, column: int) -> bool:
        message = "This cell is struck out, so it is read as empty."
        return self._doubts.ask(_CELLS, message, row, column) == LEAVE_OUT
