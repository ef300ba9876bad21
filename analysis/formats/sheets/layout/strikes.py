"""Takes out of a sheet what people have cancelled by striking it out: rows, columns, cells or some words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from analysis.formats.sheets.grid import Merged, Row, Sheet, unmerged
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ, Doubts
from analysis.names import shown

_STRUCK_ROWS = Question(
    "struck rows",
    "Do the rows that are struck out count?",
    [(LEAVE_OUT, "No, they are cancelled"), (READ, "Yes, read them")],
    likely=LEAVE_OUT,
)
_STRUCK_CELLS = Question(
    "struck cells",
    "Do the cells and words that are struck out count?",
    [(LEAVE_OUT, "No, read the sheet without them"), (READ, "Yes, read them")],
    likely=LEAVE_OUT,
)


def without_struck_text(sheet: Sheet) -> Sheet:
    """The sheet as it would be if all that is struck out were deleted. It neither asks nor warns."""
    if not sheet.struck:
        return sheet
    rows = [_unstruck(row, sheet, range(len(row.cells))) for row in sheet.rows]
    return replace(sheet, rows=[row for row in rows if any(row.cells)], struck={})


def unstruck_header(header: Row, sheet: Sheet, choices: Mapping[str, str]) -> Row:
    """The header without its struck-out text, unless the person has answered that such text counts."""
    if choices.get(_STRUCK_CELLS.key) == READ:
        return header
    return _unstruck(header, sheet, range(len(header.cells)))


def _unstruck(row: Row, sheet: Sheet, columns: Iterable[int]) -> Row:
    """A copy of the row in which the struck-out text of these columns is deleted."""
    cells = list(row.cells)
    for column in columns:
        cells[column] = sheet.struck.get((row.line, column), cells[column])
    return Row(row.line, cells)


class Strikes:
    """Takes what is struck out from the rows under a header, with a question or a warning for each case.

    The `key_columns` say what a row is about, as an option's value does, and to strike out such a cell
    cancels the whole row. Any other struck-out cell, such as a price, is just read as empty. A row is
    cancelled too if all that is left of it is in the `minor_columns`, such as its id.
    """

    def __init__(
        self, sheet: Sheet, header: Row, doubts: Doubts, key_columns: set[int], minor_columns: set[int]
    ) -> None:
        self._sheet = sheet
        self._header = header
        self._doubts = doubts
        self._key_columns = key_columns
        self._minor_columns = minor_columns

    def remaining(self, rows: list[Row], areas: Sequence[Merged]) -> list[Row]:
        """The rows that still count, without their struck-out text and with the merged `areas` filled in."""
        self._without_struck_words(self._header)  # This only warns. `Listing.header` deletes the words.
        dropped_columns = self._dropped_columns()
        rows = [self._without_struck_words(row.without(dropped_columns)) for row in rows]
        unmerged_rows = unmerged(rows, areas, len(self._header.cells))
        struck_by_line = self._struck_cells(rows, areas)
        remaining_rows = []
        for row, unmerged_row in zip(rows, unmerged_rows, strict=True):
            struck = {column for column in struck_by_line.get(row.line, ()) if unmerged_row.text(column)}
            if not self._is_cancelled(row, struck):
                emptied = [column for column in sorted(struck) if self._ask_if_cell_is_empty(row, column)]
                remaining_rows.append(unmerged_row.without(emptied))
            elif self._ask_if_row_counts(row, min(struck)):
                remaining_rows.append(unmerged_row)
        return [row for row in remaining_rows if any(row.cells)]

    def _dropped_columns(self) -> set[int]:
        """The columns that are left out because their heading is struck out."""
        message = "This heading is struck out, so its column is left out."
        columns = set()
        for column in range(len(self._header.cells)):
            is_struck = self._sheet.struck.get((self._header.line, column)) == ""
            if is_struck and self._doubts.ask(_STRUCK_CELLS, message, self._header, column) == LEAVE_OUT:
                columns.add(column)
        return columns

    def _without_struck_words(self, row: Row) -> Row:
        """Shortens the cells that are struck out only in part."""
        columns = []
        for column, cell in enumerate(row.cells):
            rest = self._sheet.struck.get((row.line, column))
            if cell and rest:
                message = f"A part of this cell is struck out, so it is read as {shown(rest)}."
                if self._doubts.ask(_STRUCK_CELLS, message, row, column) == LEAVE_OUT:
                    columns.append(column)
        return _unstruck(row, self._sheet, columns)

    def _struck_cells(self, rows: list[Row], areas: Sequence[Merged]) -> dict[int, set[int]]:
        """By line, the columns of the cells that are wholly struck out.

        A strike in a merged cell counts for every row that the cell spans, so a struck-out variable `Top`
        cancels both its values, oak and glass. But if `oak`, a key cell in the same row as `Top`, is struck
        out too, the person most likely struck out just that row, and glass stays.
        """
        struck_in_sheet: dict[int, set[int]] = {}
        for (line, column), rest in self._sheet.struck.items():
            if not rest:
                struck_in_sheet.setdefault(line, set()).add(column)
        struck = {line: set(columns) for line, columns in struck_in_sheet.items()}
        lines = [row.line for row in rows]
        for area in areas:
            column = area.columns.start
            in_first_row = struck_in_sheet.get(area.lines.start, set())
            if column in in_first_row and self._key_columns.isdisjoint(in_first_row - {column}):
                for line in lines[area.slice_of(lines)]:
                    struck.setdefault(line, set()).update(area.columns[: len(self._header.cells)])
        return struck

    def _is_cancelled(self, row: Row, struck_columns: set[int]) -> bool:
        if not struck_columns:
            return False
        if struck_columns & self._key_columns:
            return True
        return not row.without(struck_columns | self._minor_columns).filled

    def _ask_if_row_counts(self, row: Row, column: int) -> bool:
        message = "This row is struck out, so it is left out."
        return self._doubts.ask(_STRUCK_ROWS, message, row, column) == READ

    def _ask_if_cell_is_empty(self, row: Row, column: int) -> bool:
        message = "This cell is struck out, so it is read as empty."
        return self._doubts.ask(_STRUCK_CELLS, message, row, column) == LEAVE_OUT
