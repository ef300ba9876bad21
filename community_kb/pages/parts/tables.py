"""A table on a page: filtered by its columns, or cut down to the rows that matter."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.http import QueryDict

from analysis.language.formulas import Row
from analysis.language.tables import Focus, RuleTable
from analysis.vocabulary import Vocabulary

_ROWS, _COLUMNS = 5, 5


@dataclass(frozen=True)
class Column:
    """`parameter` holds the value that it is filtered by."""

    name: str
    values: tuple[str, ...]
    parameter: str
    chosen: str


def columns_of(table: RuleTable, vocabulary: Vocabulary, query: QueryDict) -> list[Column]:
    return [
        Column(name, vocabulary[name].values, f"c{at}", query.get(f"c{at}", ""))
        for at, name in enumerate(table.variables)
    ]


def focus_in(columns: Iterable[Column]) -> Focus:
    return {column.name: [column.chosen] for column in columns if column.chosen}


def excerpt(table: RuleTable, focus: Focus) -> dict[str, Any]:
    """What `parts/table.html` needs. With a focus, the rows that come closest to it."""
    focus = {name: values for name, values in focus.items() if name in table.variables}
    some, total = table.closest(focus) if focus else table, len(table.rows)
    if len(table.variables) > _COLUMNS:
        some = some.narrowed(
            list(dict.fromkeys([*focus, *table.variables]))[: max(len(focus), _COLUMNS * (len(focus) < 2))]
        )
    has_match = bool(some.rows) and all(some.hits(some.rows[0], focus))
    rows = [_cells(some, row, focus) for row in some.rows[:_ROWS]]
    kind = "allowed" if table.is_allowed else "forbidden"
    caption = f"{total:,} {kind} row{'s' * (total != 1)}"
    if focus:
        caption += ". Those that matter here:" if has_match else ", none with these values. The closest:"
    return {
        "variables": some.variables,
        "rows": rows,
        "caption": caption,
        "more": len(some.rows[_ROWS:]),
        "more_columns": len(table.variables) - len(some.variables),
    }


def _cells(table: RuleTable, row: Row, focus: Focus) -> list[tuple[str | None, bool]]:
    """Each with whether it differs from the focus."""
    cells = zip(table.variables, row, strict=True)
    return [
        (value, name in focus and value is not None and value not in focus[name]) for name, value in cells
    ]
