"""A table as it is being edited.

A draft is the stored table together with the changes in the posted form. The form carries all changes from
one request to the next, so the grid works without scripts and stores nothing until the table is saved.

There are two kinds of draft, `Matrix` and `Rows`. Each is made from the stored table, called `base`. It
gives the `table` that would be saved, and a `template` with its `context`.
"""

import json
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import QueryDict

from analysis.language.formulas import Row
from analysis.language.tables import RuleTable
from analysis.vocabulary import Vocabulary
from community_kb.pages.parts.tables import Column, columns_of, focus_in
from community_kb.proposals.tables import read_row
from community_kb.runtime.refusals import InvalidError

#: With those of the page itself, the form stays under 1,000 fields.
_MOST_FIELDS = 900
_MOST_ROWS_A_PAGE = 15
#: How many `<option>` elements the dropdowns of one page may have in all.
_MOST_OPTIONS = 20_000

#: A value of the variable down the side, and one of the variable across the top.
Pair = tuple[str, str]


def draft_of(base: RuleTable, vocabulary: Vocabulary, posted: QueryDict | None) -> "Matrix | Rows":
    """A matrix if the table has two variables and all their pairs fit into a form, and otherwise rows."""
    if len(base.variables) == len(set(base.variables)) == 2:
        side, top = base.variables
        if len(vocabulary[side].values) * len(vocabulary[top].values) <= _MOST_FIELDS:
            return Matrix(base, vocabulary, posted)
    return Rows(base, vocabulary, posted)


class Checkbox(NamedTuple):
    #: The position of its pair, counted row by row. The form sends this if it is ticked.
    position: int
    top_value: str
    is_ticked: bool


class Matrix:
    """A table of two variables, with a checkbox for each pair of values."""

    template = "grid/matrix.html"

    def __init__(self, base: RuleTable, vocabulary: Vocabulary, posted: QueryDict | None) -> None:
        side, top = base.variables
        self._base = base
        self._top_values = vocabulary[top].values
        self._pairs = list(product(vocabulary[side].values, self._top_values))

        stored_rows = set(base.rows)
        self._ticked_before = {pair for pair in self._pairs if stored_rows & _rows_covering(pair)}
        self._ticked = self._ticked_before
        if posted:
            ticks = set(posted.getlist("tick"))
            self._ticked = {pair for position, pair in enumerate(self._pairs) if str(position) in ticks}

    @cached_property
    def table(self) -> RuleTable:
        """The table of the ticked pairs, with as many of the stored rows as can stay.

        The row (limo, any) stays while every pair with `limo` is ticked. Once (limo, red) is unticked, that
        row goes, and the pairs that are still ticked get rows of their own: (limo, blue), (limo, green).
        """
        outdated: set[Row] = set()
        for pair in self._ticked_before - self._ticked:
            outdated |= _rows_covering(pair)
        kept = [row for row in self._base.rows if row not in outdated]

        kept_rows = set(kept)
        ticked = [pair for pair in self._pairs if pair in self._ticked]
        added = [pair for pair in ticked if not kept_rows & _rows_covering(pair)]
        return self._base.with_rows([*kept, *added])

    def context(self) -> dict[str, Any]:
        lines: dict[str, list[Checkbox]] = {}
        for position, pair in enumerate(self._pairs):
            side_value, top_value = pair
            checkbox = Checkbox(position, top_value, is_ticked=pair in self._ticked)
            lines.setdefault(side_value, []).append(checkbox)
        return {"top_values": self._top_values, "lines": list(lines.items())}


def _rows_covering(pair: Pair) -> set[Row]:
    """The rows that would include the pair. In a row, `None` is any value."""
    side_value, top_value = pair
    return {pair, (side_value, None), (None, top_value), (None, None)}


@dataclass(frozen=True)
class ShownRow:
    position: int
    cells: list[tuple[Column, str | None]]
    is_changed: bool
    is_removed: bool


class Rows:
    """A table of any size, as pages of rows with a dropdown in each cell.

    A row is known by its position in the stored table, and new rows get positions after the table's end.
    The form has these fields:

        shown      the position of each row on the page
        row7       the cells of the row at position 7, and likewise for each of the others
        remove     the position of each row that is ticked for removal
        new        the cells of a row to add
        changes    all earlier changes as JSON, such as `{"2": ["limo", "red"], "5": null}` if the row
                   at 2 was changed and the one at 5 removed
    """

    template = "grid/rows.html"

    def __init__(self, base: RuleTable, vocabulary: Vocabulary, posted: QueryDict | None) -> None:
        self._base = base
        self._vocabulary = vocabulary
        self._posted = posted or QueryDict()
        #: Each row that differs from the stored table, by its position. A removed one is `None`.
        self._changes = {
            position: row
            for position, row in self._posted_rows().items()
            if position >= 0 and row != self._stored_row(position)
        }

    def _posted_rows(self) -> dict[int, Row | None]:
        try:
            rows = self._earlier_changes() | self._rows_of_the_page()
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise InvalidError("The table could not be read. Load the page again.") from None
        new_cells = self._posted.getlist("new")
        if any(new_cells):
            last_position = max([len(self._base.rows) - 1, *rows])
            rows[last_position + 1] = self._read_row(new_cells)
        return rows

    def _earlier_changes(self) -> dict[int, Row | None]:
        changes = json.loads(self._posted.get("changes") or "{}")
        return {
            int(position): None if cells is None else self._read_row(cells)
            for position, cells in changes.items()
        }

    def _rows_of_the_page(self) -> dict[int, Row | None]:
        removed = self._posted.getlist("remove")
        rows: dict[int, Row | None] = {}
        for position in self._posted.getlist("shown"):
            cells = self._posted.getlist(f"row{position}")
            rows[int(position)] = None if position in removed else self._read_row(cells)
        return rows

    def _read_row(self, cells: list[str]) -> Row:
        """Checks the cells against the variables. An empty one is any value."""
        return read_row([cell or None for cell in cells], self._base, self._vocabulary, "")

    def _stored_row(self, position: int) -> Row | None:
        return self._base.rows[position] if position < len(self._base.rows) else None

    @cached_property
    def table(self) -> RuleTable:
        rows = dict(enumerate(self._base.rows)) | self._changes
        return self._base.with_rows(row for row in rows.values() if row)

    def context(self) -> dict[str, Any]:
        """One page of the rows that match the filters. New rows come first, whatever the filters say."""
        columns = columns_of(self._base, self._vocabulary, self._posted)
        added = [position for position in self._changes if position >= len(self._base.rows)]
        matching = self._base.positions(focus_in(columns))
        # The pager's buttons send `page`. After any other button, `here` names the page that was shown.
        page_number = self._posted.get("page") or self._posted.get("here")
        page = Paginator([*reversed(added), *matching], _rows_a_page(columns)).get_page(page_number)
        rows = [self._shown_row(position, columns) for position in page]
        return {"columns": columns, "page": page, "rows": rows, "carried": json.dumps(self._changes)}

    def _shown_row(self, position: int, columns: list[Column]) -> ShownRow:
        is_changed = position in self._changes
        is_removed = is_changed and self._changes[position] is None
        # A removed row is shown as it was, so that it can be brought back.
        values = self._changes.get(position) or self._stored_row(position) or ()
        return ShownRow(position, list(zip(columns, values, strict=True)), is_changed, is_removed)


def _rows_a_page(columns: list[Column]) -> int:
    options_a_row = sum(len(column.values) for column in columns)
    # Besides its cells, a row sends `shown` and `remove`. The filters and the new row count as two more rows.
    fields_a_row = len(columns) + 2
    rows_that_fit = min(_MOST_OPTIONS // options_a_row, _MOST_FIELDS // fields_a_row - 2)
    return max(1, min(_MOST_ROWS_A_PAGE, rows_that_fit))
