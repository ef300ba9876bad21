"""Tells a matrix from other sheets, and finds its rows and columns among totals, remarks and legends."""

import re
from collections import Counter
from collections.abc import Sequence

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.marks import (
    DASHES,
    NO_SYMBOLS,
    YES_SYMBOLS,
    is_plain_mark,
    read_mark,
    sign_of,
)
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, Sheet, unmerged
from analysis.formats.sheets.layout.footers import is_remark, is_total
from analysis.formats.sheets.layout.legends import is_surely_legend, legend_in, without_legend
from analysis.formats.sheets.layout.listing import heading_word
from analysis.numerals import read_number
from analysis.units import is_currency
from analysis.vocabulary import Variable, Vocabulary

ROWS_TRIED = 30
#: In the corner, these say that each row is an option of its own, and no value of one variable.
OPTION_WORDS = ("option", "options", "feature", "features", "equipment")
_BETWEEN_AXES = re.compile(r" +(?:[x×/\\|]|vs\.?) +"), re.compile(r"[/\\×]")
_BESIDE_MATRIX = re.compile(
    r"(?:notes?|comments?|remarks?|description|code|sku|count|legend|key)|(?:price|cost|weight)\b.*"
)
_SYMBOLS = YES_SYMBOLS | NO_SYMBOLS | {"○", "■"}
_LONGEST_MARK = 12


def axis_names(text: str) -> list[str]:
    """Those in a corner such as `Motor / Battery`, or none. A legend may follow them."""
    names = without_legend(text)
    splits = ([part.strip() for part in sign.split(names)] for sign in _BETWEEN_AXES)
    return next((parts for parts in splits if len(parts) == 2 and all(parts)), [])


def label_column(rows: Sequence[Row]) -> int:
    return min((row.first_column for row in rows), default=0)


def marked_rows(rows: list[Row]) -> list[Row]:
    """Without totals, legends and footnotes."""
    kept = [row for row in rows if not _is_beside_the_point(row)]
    for start in range(len(kept) - 1, 0, -1):
        row = kept[start]
        if len(set(row.filled)) > 1 and not _explains_mark(row, kept[:start]):
            break
        if row.line > kept[start - 1].line + 1:
            kept = kept[:start]
    return kept


def _explains_mark(row: Row, above: list[Row]) -> bool:
    """The row `S, standard` is a legend if S is used as a mark, and otherwise about a size."""
    sign = sign_of(row.filled[0])
    if len(row.filled) > 3 or not legend_in([row]):
        return False
    if not sign.isalnum() or sign == "blank" or not all(map(is_plain_mark, row.filled[1:])):
        return True
    return any(sign in map(sign_of, earlier.filled[1:]) for earlier in above)


def _is_beside_the_point(row: Row) -> bool:
    first = row.filled[0]
    if is_total(first):
        return all(cell.isdecimal() or not read_mark(cell) for cell in row.filled[1:])
    if any(map(is_plain_mark, row.filled[1:])):
        return False
    return is_remark(first) or is_surely_legend(row)


def marked_columns(header: Row, side: int, rows: Sequence[Row]) -> list[int]:
    """Without those of totals and remarks."""
    columns = []
    for at in range(side + 1, len(header.cells)):
        heading = header.cells[at]
        cells = [row.text(at) for row in rows if row.text(at)]
        is_prose = any(len(cell) > _LONGEST_MARK for cell in cells) and not any(map(read_mark, cells))
        is_beside = is_total(heading) or _BESIDE_MATRIX.fullmatch(heading_word(heading))
        if heading and not is_prose and not is_beside and not is_surely_legend(Row(header.line, [heading])):
            columns.append(at)
    return columns


def variables_having(labels: Sequence[str], vocabulary: Vocabulary) -> list[Variable]:
    """The variables that have the most of these values, if that is more than half."""
    index = vocabulary.derived(_by_value)
    near = {name for label in labels for name in index.get(label.casefold(), ())}
    near.update(variable.name for variable in vocabulary if variable.numbers)
    counts = Counter({name: count_fitting(labels, vocabulary[name]) for name in sorted(near)})
    best = max(counts.values(), default=0)
    return [vocabulary[name] for name, count in counts.items() if count == best and 2 * count > len(labels)]


def count_fitting(labels: Sequence[str], variable: Variable) -> int:
    return sum(bool(values_fitting(label, variable)) for label in labels)


def _by_value(vocabulary: Vocabulary) -> dict[str, list[str]]:
    index: dict[str, list[str]] = {}
    for variable in vocabulary:
        for label in (*variable.values, *variable.codes.values()):
            index.setdefault(label.casefold(), []).append(variable.name)
    return index


def is_matrix(sheet: Sheet, start: int, known: Vocabulary | None) -> bool:
    """A variant table of yes/no columns looks much the same, so marks alone are not enough."""
    header = sheet.rows[start]
    below = sheet.rows[start + 1 : start + 1 + ROWS_TRIED]
    rows = marked_rows(below) if len(header.cells) > 1 else []
    if not rows:
        return False
    side = label_column(rows)
    corner = "".join(header.cells[: side + 1])
    names = axis_names(corner)
    rows = unmerged(rows, sheet.merged, len(header.cells))
    columns = marked_columns(header, side, rows)[:ROWS_TRIED]
    beyond = Row(rows[0].line, rows[0].cells[len(header.cells) :])
    if len(columns) < (1 if names else 2) or (beyond.filled and not legend_in([beyond])):
        return False
    if known and names and all(variables_fitting(name, known) for name in names):
        return True
    cells = [row.text(at) for row in rows for at in columns]
    explained = legend_in(
        [*sheet.legend_rows, *sheet.rows[:start], *(row for row in below if row not in rows)]
    )
    share = _share_of_marks(cells, set(explained))
    if known and variables_having([header.cells[at] for at in columns], known):
        return share >= 0.8 or bool(variables_having([row.text(side) for row in rows], known))
    has_symbols = not _SYMBOLS.isdisjoint(map(sign_of, cells))
    if names and (has_symbols or "" in cells) and share >= 0.5:
        return True
    if names and all(len(name) > 2 for name in names):
        return share >= 0.8 or _could_be_marks(cells)
    is_told = not corner or heading_word(corner) in OPTION_WORDS or bool(names and " " in corner)
    return share >= 0.8 and (is_told or (has_symbols and "" in cells))


def _could_be_marks(cells: list[str]) -> bool:
    """Short texts and numbers with gaps between them, which a variant table would not have."""
    has_gaps = any(not cell or cell in DASHES for cell in cells)
    return has_gaps and any(cells) and all(len(cell) <= 3 or read_mark(cell) for cell in cells)


def _is_price(cell: str) -> bool:
    number = read_number(cell)
    return number is not None and is_currency(number.unit)


def _share_of_marks(cells: list[str], explained: set[str]) -> float:
    filled = [cell for cell in cells if cell]
    marks = [cell for cell in filled if is_plain_mark(cell) or sign_of(cell) in explained or _is_price(cell)]
    return len(marks) / len(filled) if filled else 0
