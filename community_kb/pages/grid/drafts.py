"""A table as it is being edited.

The form carries all of it, so it works without scripts and stores nothing.
"""

import json
from itertools import product
from typing import Any

from django.core.paginator import Paginator
from django.http import QueryDict

from analysis.language.formulas import Row
from analysis.language.tables import RuleTable
from analysis.vocabulary import Vocabulary
from community_kb.pages.parts.tables import columns_of, focus_in
from community_kb.proposals.tables import read_row
from community_kb.runtime.refusals import InvalidError

# Django takes 1,000 fields from a form.
_MOST_FIELDS = 900
_MOST_ROWS, _MOST_OPTIONS = 15, 20_000
_UNREADABLE = "The table could not be read. Load the page again."


class Matrix:
    template = "grid/matrix.html"

    def __init__(self, base: RuleTable, vocabulary: Vocabulary, posted: QueryDict | None) -> None:
        self._base, (self._side, self._top) = base, (vocabulary[name].values for name in base.variables)
        self._pairs = list(product(self._side, self._top))
        listed = set(base.rows)
        self._before = {
            (a, b) for a, b in self._pairs if listed & {(a, b), (a, None), (None, b), (None, None)}
        }
        ticks = set(posted.getlist("tick")) if posted else set()
        self._ticked = (
            {pair for at, pair in enumerate(self._pairs) if str(at) in ticks} if posted else self._before
        )

    @staticmethod
    def fits(table: RuleTable, vocabulary: Vocabulary) -> bool:
        sizes = [len(vocabulary[name].values) for name in dict.fromkeys(table.variables)]
        return len(table.variables) == len(sizes) == 2 and sizes[0] * sizes[1] <= _MOST_FIELDS

    @property
    def table(self) -> RuleTable:
        """A row stays as it is written while all its pairs stay ticked."""
        unticked = self._before - self._ticked
        kept = [row for row in self._base.rows if not any(_covers(row, pair) for pair in unticked)]
        new = (
            pair
            for pair in self._pairs
            if pair in self._ticked and not any(_covers(row, pair) for row in kept)
        )
        return self._base.with_rows([*kept, *new])

    def context(self) -> dict[str, Any]:
        cells = [(at, pair[1], pair in self._ticked) for at, pair in enumerate(self._pairs)]
        width = len(self._top)
        return {
            "top": self._top,
            "lines": [(value, cells[at * width :][:width]) for at, value in enumerate(self._side)],
        }


def _covers(row: Row, pair: tuple[str, str]) -> bool:
    return row[0] in (None, pair[0]) and row[1] in (None, pair[1])


class Rows:
    """`changes` has each changed row by its position, and `None` for a removed one.

    New rows come after the rest.
    """

    template = "grid/rows.html"

    def __init__(self, base: RuleTable, vocabulary: Vocabulary, posted: QueryDict | None) -> None:
        self._base, self._vocabulary, self._posted = base, vocabulary, posted or QueryDict()
        try:
            earlier = json.loads(self._posted.get("changes") or "{}")
            self._changes = {int(at): row if row is None else self._row(row) for at, row in earlier.items()}
            for at in self._posted.getlist("shown"):
                is_removed = at in self._posted.getlist("remove")
                self._changes[int(at)] = None if is_removed else self._row(self._posted.getlist(f"row{at}"))
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise InvalidError(_UNREADABLE) from None
        if any(new := self._posted.getlist("new")):
            self._changes[max([len(base.rows) - 1, *self._changes]) + 1] = self._row(new)
        self._changes = {
            at: row for at, row in self._changes.items() if at >= 0 and row != self._original(at)
        }

    def _row(self, cells: list[str]) -> Row:
        return read_row([cell or None for cell in cells], self._base, self._vocabulary, "")

    def _original(self, at: int) -> Row | None:
        return self._base.rows[at] if at < len(self._base.rows) else None

    @property
    def table(self) -> RuleTable:
        return self._base.with_rows(filter(None, (dict(enumerate(self._base.rows)) | self._changes).values()))

    def context(self) -> dict[str, Any]:
        """New rows are listed first, whatever the filters say."""
        columns = columns_of(self._base, self._vocabulary, self._posted)
        added = [at for at in self._changes if at >= len(self._base.rows)]
        options = sum(len(column.values) for column in columns)
        size = max(1, min(_MOST_ROWS, _MOST_OPTIONS // options, _MOST_FIELDS // (len(columns) + 2) - 2))
        positions = [*added[::-1], *self._base.positions(focus_in(columns))]
        page = Paginator(positions, size).get_page(self._posted.get("page") or self._posted.get("here"))
        rows = [
            {
                "at": at,
                "cells": list(zip(columns, self._changes.get(at) or self._original(at) or (), strict=True)),
                "is_changed": at in self._changes,
                "is_removed": at in self._changes and self._changes[at] is None,
            }
            for at in page
        ]
        return {"columns": columns, "page": page, "rows": rows, "carried": json.dumps(self._changes)}
