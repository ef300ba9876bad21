"""Shows a rule that is a table of combinations: filtered by its columns, or cut down to the rows that matter.

Which rows matter is said by a *focus*: some variables, each with the values that are of interest. If a table
is cited as the reason why a red limo is impossible, the focus is `{"type": ["limo"], "colour": ["red"]}`. The
excerpt then has the rows with both values or, if there are none, the rows with one of them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.http import QueryDict

from analysis.language.formulas import Row
from analysis.language.tables import Focus, RuleTable
from analysis.vocabulary import Vocabulary

_EXCERPT_ROWS = 5
_EXCERPT_COLUMNS = 5


@dataclass(frozen=True)
class Column:
    """A table's column with its filter. `chosen` is the value that the query gives for `parameter`."""

    name: str
    values: tuple[str, ...]
    parameter: str
    chosen: str


def columns_of(table: RuleTable, vocabulary: Vocabulary, query: QueryDict) -> list[Column]:
    columns = []
    for position, name in enumerate(table.variables):
        parameter = f"c{position}"
        columns.append(Column(name, vocabulary[name].values, parameter, chosen=query.get(parameter, "")))
    return columns


def focus_in(columns: Iterable[Column]) -> Focus:
    """The values that the columns are filtered by."""
    return {column.name: [column.chosen] for column in columns if column.chosen}


def excerpt(table: RuleTable, focus: Focus) -> dict[str, Any]:
    """The context of `parts/table.html`: the table's first rows, or those that come closest to the focus."""
    focus = {name: values for name, values in focus.items() if name in table.variables}
    shown = table.closest(focus) if focus else table
    if len(table.variables) > _EXCERPT_COLUMNS:
        shown = shown.narrowed(_columns_that_matter(table, focus))
    rows = [_cells(shown, row, focus) for row in shown.rows[:_EXCERPT_ROWS]]
    return {
        "variables": shown.variables,
        "rows": rows,
        "caption": _caption(table, shown, focus),
        "more": len(shown.rows) - len(rows),
        "more_columns": len(table.variables) - len(shown.variables),
    }


def _columns_that_matter(table: RuleTable, focus: Focus) -> list[str]:
    """The columns in focus. Fewer than two show no combination, so then the table's first columns follow."""
    if len(focus) > 1:
        return list(focus)
    focus_first = list(dict.fromkeys([*focus, *table.variables]))
    return focus_first[:_EXCERPT_COLUMNS]


def _caption(table: RuleTable, shown: RuleTable, focus: Focus) -> str:
    kind = "allowed" if table.is_allowed else "forbidden"
    noun = "row" if len(table.rows) == 1 else "rows"
    size = f"{len(table.rows):,} {kind} {noun}"
    if not focus:
        return size
    if shown.rows and all(shown.hits(shown.rows[0], focus)):
        return f"{size}. Those that matter here:"
    return f"{size}, none with these values. The closest:"


def _cells(table: RuleTable, row: Row, focus: Focus) -> list[tuple[str | None, bool]]:
    """The row's values, each with whether it differs from the focus. `None` is any value, so it matches."""
    cells = []
    for name, value in zip(table.variables, row, strict=True):
        differs = value is not None and name in focus and value not in focus[name]
        cells.append((value, differs))
    return cells
