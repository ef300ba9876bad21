"""Recognizes a pair list, and tells the roles of its columns. Its headings may be any, or be missing.

    Option  Relation  Other option        Group  Value  Relation  Group  Value        Option  Requires
    Winch   requires  Heavy springs       Roof   Sedum  excludes  Size   Large        Winch   Heavy springs

The column of relations is known by its cells. In the last form, each relation heads a column of its own.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.cells.relations import is_surely_relation, read_relation
from analysis.formats.sheets.grid import ROWS_SEARCHED, Row, filled_columns
from analysis.formats.sheets.layout.price_columns import plain_heading
from analysis.numerals import read_number

PAIR_ROLES = (
    "first",
    "relation",
    "second",
    "first variable",
    "second variable",
    "condition",
    "note",
    "id",
    "status",
    "active",
)

_RELATION_HEADING = re.compile(r"(?:relation(?:ship)?|dependency)(?: type)?|(?:rule|constraint) type")
_NOTE_HEADING = re.compile(r"(?:note|comment|remark|reason)s?|why|explanation|rationale|description")
_ID_HEADING = re.compile(r"(?:rule )?(?:id|no|nr|#|number)")
_CONDITION_HEADING = re.compile(r"(?:applies|valid|only) (?:to|on|for|with|if)|condition|models?|trims?")
_OF_ANOTHER_KIND = re.compile(r"rules?|values|.*\b(?:prices?|rrp)\b.*")
_VARIABLE_HEADING = re.compile(r"variable|category|group|characteristic")
_OPTION_HEADING = re.compile(
    r".*\b(?:option|feature|item|part|code|name|value|choice|product|component)s?\b.*"
)
_FIRST = re.compile(r"\b(?:a|first|source|from|if|when|subject|left|this)\b|1$")
_SECOND = re.compile(r"\b(?:b|second|target|to|then|object|right|other|related|required|affected)\b|2$")
#: No more columns than these are tried in pairs.
_MOST_COLUMNS = 20


def pair_header(rows: Sequence[Row]) -> Row | None:
    """The header of a pair list among a sheet's first rows. If it has none, that is its first pair."""
    column = _relation_column(rows)
    for index, row in enumerate(rows):
        rows_below = rows[index + 1 :]
        if column is None:
            if _heads_relations(row, rows_below):
                return row
        elif len(row.filled) > 2 or (len(row.filled) == 2 and not row.text(column)):
            if _heads_pairs(row, rows_below, column):
                return row
            if row.text(column):
                return None
    return None


def _relation_column(rows: Sequence[Row]) -> int | None:
    """The column with the most relations. A matrix has several columns with words such as `compatible`."""
    counts: Counter[int] = Counter()
    sure_columns: set[int] = set()
    for row in rows:
        columns = [column for column, cell in enumerate(row.cells[:_MOST_COLUMNS]) if read_relation(cell)]
        if len(columns) > 1:
            return None
        counts.update(columns)
        sure_columns.update(column for column in columns if is_surely_relation(row.cells[column]))
        sure_columns.update(_headed(row, _RELATION_HEADING))
    column = max(sorted(sure_columns), key=lambda column: counts[column], default=None)
    if column is None or any(_heads_relations(row, rows[index + 1 :]) for index, row in enumerate(rows[:5])):
        return None
    return column


def _headed(header: Row, pattern: re.Pattern[str]) -> list[int]:
    cells = header.cells[:_MOST_COLUMNS]
    return [column for column, cell in enumerate(cells) if cell and pattern.fullmatch(plain_heading(cell))]


def _heads_pairs(header: Row, rows: Sequence[Row], column: int) -> bool:
    if set(_headed(header, _OF_ANOTHER_KIND)) - {column} and not is_a_pair(header, column):
        return False
    roles = _with_relation_column(header, rows, column)
    option_columns = [position for position, role in roles.items() if role in ("first", "second")]
    if len(option_columns) < 2 or not all(header.text(position) for position in option_columns):
        return False
    full_rows = [row for row in rows if len(row.filled) > 1]
    relation_count = sum(bool(read_relation(row.text(column))) for row in full_rows)
    return 2 * relation_count >= len(full_rows) or column in _headed(header, _RELATION_HEADING)


def _heads_relations(header: Row, rows: Sequence[Row]) -> bool:
    """Whether a row is a header such as `Option, Requires, Excludes`, with options under the relations."""
    columns = [column for column, cell in enumerate(header.cells[:_MOST_COLUMNS]) if is_surely_relation(cell)]
    if not columns or _headed(header, _OF_ANOTHER_KIND) or _headed(header, _VARIABLE_HEADING):
        return False
    option_columns = _headed(header, _OPTION_HEADING)
    if not option_columns or option_columns[0] > columns[0] or "value" in map(plain_heading, header.cells):
        return False
    cells = [row.text(column) for row in rows for column in columns if row.text(column)]
    names = [cell for cell in cells if not read_relation(cell) and not is_usual_mark(cell)]
    return 2 * len(names) > len(cells)


def is_a_pair(header: Row, relation_column: int) -> bool:
    """Whether what was taken for the header is a pair itself, in a sheet that has no headings."""
    if not is_surely_relation(header.text(relation_column)):
        return False
    return len(_headed(header, _OPTION_HEADING)) < 2 and not _headed(header, _NOTE_HEADING)


def pair_roles(header: Row, rows: Sequence[Row]) -> dict[int, str]:
    """The roles by column, but for the columns that are headed by a relation."""
    first_rows = rows[:ROWS_SEARCHED]
    column = _relation_column([header, *first_rows])
    if column is None and not _heads_relations(header, first_rows):
        column = min(header.first_column + 1, len(header.cells) - 1)  # The person has called it a pair list.
    if column is not None:
        return _with_relation_column(header, first_rows, column)
    return _side_roles(header) | {_headed(header, _OPTION_HEADING)[0]: "first"}


def _side_roles(header: Row) -> dict[int, str]:
    patterns = {
        "id": _ID_HEADING,
        "note": _NOTE_HEADING,
        "status": re.compile("status"),
        "active": re.compile("active|enabled"),
    }
    roles: dict[int, str] = {}
    for role, pattern in patterns.items():
        roles |= dict.fromkeys(_headed(header, pattern)[:1], role)
    return roles


def _with_relation_column(header: Row, rows: Sequence[Row], relation_column: int) -> dict[int, str]:
    roles = _side_roles(header) | {relation_column: "relation"}
    filled = sorted(filled_columns([header, *rows]) - set(roles))[:_MOST_COLUMNS]
    candidates = [column for column in filled if not _counts_rows(column, rows)]
    if len(candidates) < 2:
        return roles
    pairs = combinations(candidates, 2)
    first, second = max(pairs, key=lambda pair: _likelihood(header, pair, relation_column))
    if _is_second(header.text(first)) and not _is_second(header.text(second)):
        first, second = second, first
    roles |= {first: "first", second: "second"}
    if all(_names_variables(header, column - 1) and column - 1 not in roles for column in (first, second)):
        roles |= {first - 1: "first variable", second - 1: "second variable"}
    conditions = [column for column in _headed(header, _CONDITION_HEADING) if column not in roles]
    roles |= dict.fromkeys(conditions[:1], "condition")
    if is_a_pair(header, relation_column) and max(candidates) not in roles:
        roles.setdefault(max(candidates), "note")
    return roles


def _counts_rows(column: int, rows: Sequence[Row]) -> bool:
    """Whether a column numbers the rows, from some small number on."""
    numbers = [read_number(row.text(column)) for row in rows if len(row.filled) > 1]
    amounts = [number.readings[0] for number in numbers if number and not number.unit]
    if not amounts or len(amounts) < len(numbers):
        return False
    return amounts == sorted(set(amounts)) and amounts[0] <= 2


def _likelihood(header: Row, pair: tuple[int, int], relation_column: int) -> tuple[int, ...]:
    """What speaks for two columns being those of the options, the weightiest first."""
    left, right = pair
    headings = [plain_heading(header.text(column)) for column in pair]
    stems = {_stem(heading) for heading in headings}
    are_headed_alike = len(stems) == 1 and all(headings)
    of_values = sum("value" in heading for heading in headings)
    of_options = sum(bool(_OPTION_HEADING.fullmatch(heading)) for heading in headings)
    of_names = sum("code" not in heading and not _VARIABLE_HEADING.search(heading) for heading in headings)
    surround_relation = left < relation_column < right
    distance = abs(left - relation_column) + abs(right - relation_column)
    return are_headed_alike, of_values, of_options, of_names, surround_relation, -distance


def _stem(heading: str) -> str:
    """A heading without the words that tell the two sides apart: `option` for `Other option`."""
    return _SECOND.sub("", _FIRST.sub("", heading)).strip()


def _is_second(heading: str) -> bool:
    words = plain_heading(heading)
    is_about_options = not _stem(words) or bool(_OPTION_HEADING.fullmatch(words))
    return is_about_options and bool(_SECOND.search(words))


def _names_variables(header: Row, column: int) -> bool:
    """Whether a column names the variables of the values in the next one."""
    if column < 0:
        return False
    heading = _stem(plain_heading(header.text(column)))
    is_beside_values = "value" in plain_heading(header.text(column + 1))
    return bool(_VARIABLE_HEADING.fullmatch(heading)) or (
        is_beside_values and heading in ("option", "feature")
    )
