"""Tells a matrix from other sheets, and finds its rows and columns among totals, remarks and legends.

A matrix has one variable's values as *labels* down the side, another's across the top, and marks such as `x`
between them. Its *corner*, the top left cell, may name both variables. `matrix.py` has an example.
"""

import re
from collections.abc import Sequence
from itertools import product

from analysis.formats.sheets.cells import marks
from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.marks import is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, Sheet, unmerged
from analysis.formats.sheets.layout.footers import is_remark, is_total
from analysis.formats.sheets.layout.legends import is_surely_legend, legend_in, without_legend
from analysis.formats.sheets.layout.listing import heading_word, label_column
from analysis.numerals import read_number
from analysis.units import is_currency
from analysis.vocabulary import Variable, Vocabulary

#: A matrix and its variables are recognized by this many of its rows and columns.
LABELS_TRIED = 30

#: What may stand between the two names in a corner. A sign with spaces around it is tried first.
_BETWEEN_NAMES = (re.compile(r" +(?:[x×/\\|]|vs\.?) +"), re.compile(r"[/\\×]"))
_HEADING_BESIDE_MATRIX = re.compile(
    r"(?:notes?|comments?|remarks?|description|code|sku|count|legend|key)|(?:price|cost|weight)\b.*"
)
_SYMBOLS = marks.YES_SYMBOLS | marks.NO_SYMBOLS | {"○", "■"}
#: A longer text is prose, unless it is a known mark.
_LONGEST_MARK = 12
#: A text that is no known mark could be one if it is this short.
_LONGEST_UNKNOWN_MARK = 3
#: A legend's row has its sign, perhaps an equals sign, and its words.
_MOST_CELLS_OF_A_LEGEND = 3
#: The shares of marks among the filled cells that speak for a matrix.
_MOSTLY = 0.8
_HALF = 0.5


def axis_names(text: str) -> list[str]:
    """The two names in a text such as `Motor / Battery`, or none. A legend may follow them."""
    text = without_legend(text)
    for separator in _BETWEEN_NAMES:
        names = [name.strip() for name in separator.split(text)]
        if len(names) == 2 and all(names):
            return names
    return []


def rows_of_matrix(rows: list[Row]) -> list[Row]:
    """The rows under a matrix's header without totals, legends and footnotes."""
    rows = [row for row in rows if not _is_total_or_remark(row)]
    # A row at the end with just one text may be a footnote, or a value whose marks are all blank. So go up
    # through such rows and those of a legend, and cut off the ones that a blank line sets apart.
    for index in range(len(rows) - 1, 0, -1):
        row = rows[index]
        is_lone_text = len(set(row.filled)) == 1
        if not is_lone_text and not _explains_mark(row, rows[:index]):
            break
        if row.line > rows[index - 1].line + 1:
            rows = rows[:index]
    return rows


def _is_total_or_remark(row: Row) -> bool:
    label, *cells = row.filled
    if is_total(label):
        return all(cell.isdecimal() or not read_mark(cell) for cell in cells)
    if any(is_usual_mark(cell) for cell in cells):
        return False
    return is_remark(label) or is_surely_legend(label)


def _explains_mark(row: Row, rows_above: list[Row]) -> bool:
    """Whether a row belongs to a legend.

    The cells `S` and `standard` could also be a row of the matrix: the size S, with the mark "standard". They
    are a legend only if a row above uses `S` as a mark.
    """
    if len(row.filled) > _MOST_CELLS_OF_A_LEGEND or not legend_in([row]):
        return False
    label, *cells = row.filled
    sign = sign_of(label)
    # A legend writes "blank" to explain the empty cells.
    could_be_a_value = sign.isalnum() and sign != "blank"
    if not could_be_a_value or not all(is_usual_mark(cell) for cell in cells):
        return True
    return any(_uses_sign(row_above, sign) for row_above in rows_above)


def _uses_sign(row: Row, sign: str) -> bool:
    return any(sign_of(cell) == sign for cell in row.filled[1:])


def columns_of_matrix(header: Row, side_column: int, rows: Sequence[Row]) -> list[int]:
    """The columns to the right of the rows' labels, without those of totals, remarks and legends."""
    columns = []
    for column in range(side_column + 1, len(header.cells)):
        if _could_head_marks(header.cells[column]) and not _is_prose(rows, column):
            columns.append(column)
    return columns


def _could_head_marks(heading: str) -> bool:
    if not heading or is_total(heading) or is_surely_legend(heading):
        return False
    return not _HEADING_BESIDE_MATRIX.fullmatch(heading_word(heading))


def _is_prose(rows: Sequence[Row], column: int) -> bool:
    cells = [row.text(column) for row in rows if row.text(column)]
    has_long_text = any(len(cell) > _LONGEST_MARK for cell in cells)
    return has_long_text and not any(read_mark(cell) for cell in cells)


def variables_with_values(labels: Sequence[str], vocabulary: Vocabulary) -> list[Variable]:
    """The variables that have the most of these labels as values, if that is more than half of them."""
    index = vocabulary.derived(_variables_by_label)
    # The index cannot find a number in another spelling, so all the variables of numbers are tried.
    candidates = {variable.name for variable in vocabulary if variable.numbers}
    for label in labels:
        candidates.update(index.get(label.casefold(), ()))
    counts = {name: count_values_among(labels, vocabulary[name]) for name in sorted(candidates)}
    best_count = max(counts.values(), default=0)
    if 2 * best_count <= len(labels):
        return []
    return [vocabulary[name] for name, count in counts.items() if count == best_count]


def count_values_among(labels: Sequence[str], variable: Variable) -> int:
    return sum(1 for label in labels if values_fitting(label, variable))


def _variables_by_label(vocabulary: Vocabulary) -> dict[str, list[str]]:
    """For each value and code in lower case, the names of the variables that have it."""
    index: dict[str, list[str]] = {}
    for variable in vocabulary:
        for label in (*variable.values, *variable.codes.values()):
            index.setdefault(label.casefold(), []).append(variable.name)
    return index


def is_matrix(sheet: Sheet, header_index: int, known: Vocabulary | None) -> bool:
    """Whether the row at `header_index` is the header of a matrix.

    A variant table of yes/no columns looks much the same, so marks alone are not enough. It is a matrix if:

    - the corner names two `known` variables; or
    - the top labels are known values, and either the side labels are too or most cells are marks; or
    - the top labels are no known values, and `_looks_like_a_matrix` says so.
    """
    header = sheet.rows[header_index]
    if len(header.cells) < 2:
        return False
    rows_below = sheet.rows[header_index + 1 : header_index + 1 + LABELS_TRIED]
    rows = rows_of_matrix(rows_below)
    if not rows:
        return False
    side_column = label_column(rows)
    corner = "".join(header.cells[: side_column + 1])
    names = axis_names(corner)
    rows = unmerged(rows, sheet.merged, len(header.cells))
    columns = columns_of_matrix(header, side_column, rows)[:LABELS_TRIED]
    fewest_columns = 1 if names else 2
    if len(columns) < fewest_columns or _is_wider_than_header(rows[0], header):
        return False
    if known and names and all(variables_fitting(name, known) for name in names):
        return True

    cells = [row.text(column) for row, column in product(rows, columns)]
    other_rows = [row for row in rows_below if row not in rows]
    legend = legend_in([*sheet.legend_rows, *sheet.rows[:header_index], *other_rows])
    share_of_marks = _share_of_marks(cells, set(legend))
    top_labels = [header.cells[column] for column in columns]
    if known and variables_with_values(top_labels, known):
        side_labels = [row.text(side_column) for row in rows]
        return share_of_marks >= _MOSTLY or bool(variables_with_values(side_labels, known))
    return _looks_like_a_matrix(corner, cells, share_of_marks)


def _is_wider_than_header(row: Row, header: Row) -> bool:
    """Whether a row has text beyond the header that is no legend. The header is then rather a title."""
    beyond = Row(row.line, row.cells[len(header.cells) :])
    return bool(beyond.filled) and not legend_in([beyond])


def _looks_like_a_matrix(corner: str, cells: list[str], share_of_marks: float) -> bool:
    """Judges a sheet by its corner and its cells alone, where no known variable helps.

    Three things speak for a matrix: a corner with two names, symbols such as `✓` among the cells, and blank
    cells. With a corner such as `Roof / Rack` and one of the other two, half the cells must be marks. With
    that corner alone, most must be marks, or all must look like marks that are not known. Any other sheet
    needs mostly marks, and also a corner that suits a matrix, or both symbols and blanks.
    """
    names = axis_names(corner)
    has_symbols = any(sign_of(cell) in _SYMBOLS for cell in cells)
    has_blanks = "" in cells
    if names and (has_symbols or has_blanks) and share_of_marks >= _HALF:
        return True
    if names and all(len(name) > 2 for name in names):  # Shorter ones may be one name, such as `A/C`.
        return share_of_marks >= _MOSTLY or _could_be_unknown_marks(cells)
    if share_of_marks < _MOSTLY:
        return False
    has_spaced_names = bool(names) and " " in corner
    is_corner_of_matrix = not corner or has_spaced_names
    return is_corner_of_matrix or (has_symbols and has_blanks)


def _could_be_unknown_marks(cells: list[str]) -> bool:
    """Whether the cells are short texts and numbers among empty ones, which a variant table never has."""
    has_empty_cells = any(not cell or cell in marks.DASHES for cell in cells)
    are_short = all(len(cell) <= _LONGEST_UNKNOWN_MARK or read_mark(cell) for cell in cells)
    return has_empty_cells and any(cells) and are_short


def _share_of_marks(cells: list[str], legend_signs: set[str]) -> float:
    """The share of the filled cells that are usual marks, signs of the legend, or prices."""
    filled = [cell for cell in cells if cell]
    if not filled:
        return 0
    marked = [
        cell for cell in filled if is_usual_mark(cell) or sign_of(cell) in legend_signs or _is_price(cell)
    ]
    return len(marked) / len(filled)


def _is_price(cell: str) -> bool:
    number = read_number(cell)
    return number is not None and is_currency(number.unit)
