"""Infers the variables of a file that declares none from its variant tables and matrices.

Each column of a table, and each axis of a matrix, is a variable, and the texts in it are its values. Columns
with the same name in different sheets are one variable. Nothing can be checked against a declaration here,
so a cell that looks like a rule, a condition or an error is refused or gets a warning.

    Top       Legs
    oak       2..4
    ash       2
    oak, ash  6

This gives `Top` the values oak and ash, and `Legs` the values 2, 3, 4 and 6. The cell `oak, ash` is a list
only because both of its items also stand alone. Without the row for ash it would be one value, "oak, ash".
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from analysis import limits
from analysis.declarations import Declarations
from analysis.formats.sheets.amounts.headings import is_heading_of_prices
from analysis.formats.sheets.cells.format_units import with_format_units
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import TOO_MANY_VALUES, new_value_names, value_name
from analysis.formats.sheets.cells.ranges import range_in, range_in_words, range_values, refuse_broken_range
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.cells.spellings import variable_names
from analysis.formats.sheets.cells.ticks import is_column_of_ticks
from analysis.formats.sheets.grid import error_cell_message, is_error, unwrapped
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.kinds.matrix import Matrix
from analysis.formats.sheets.kinds.variant_table import combinations, headings, list_items, means_any
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import as_number, name_fault, shown
from analysis.vocabulary import YES_NO, Variable, Vocabulary

_INFERRED = "With no column “rule”, this row is read as the variables of a variant table."
_RULE_OPERATORS = ("->", "=>", "→", " = ", " != ", " in {", " requires ", " excludes ")
_RELATIONS = ("requires", "excludes")
#: A column with one of these headings most likely judges its row, and is no variable.
_JUDGING_HEADINGS = ("allowed", "valid", "possible", "available", "compatible", "forbidden")
_LIKE_A_CONDITION = re.compile(
    r"(?:all|n/a|(?:all except|all but|except|not) .+|[<>≤≥≠]=? ?.+)", re.IGNORECASE
)


class _Column(NamedTuple):
    """A column of a table or an axis of a matrix: its heading, and the first cell with each text."""

    heading: Mention
    cells: list[Mention]


def infer_variables(tables: Sequence[Listing]) -> Vocabulary:
    """The variables of these tables and matrices. It also sets each listing's `spellings`."""
    columns: list[_Column] = []
    for listing in tables:
        columns += _matrix_axes(listing) if listing.kind is Kind.MATRIX else _table_columns(listing)
    spellings = variable_names([column.heading for column in columns], known=())
    for listing in tables:
        listing.spellings = spellings

    declared = Declarations()
    for name, (heading, cells) in _joined_by_name(columns, spellings).items():
        variable = Variable(name, _values(name, cells))
        heading.declare(variable, declared)
        if warning := similarity_warning(variable.values, "values"):
            heading.warn("similar names", warning)
    return declared.vocabulary()


def _matrix_axes(listing: Listing) -> list[_Column]:
    axes = []
    for name, places in Matrix(listing).label_places().items():
        cells = []
        for row, column in places:
            label = unwrapped(listing.sheet.cell(row, column))
            cells.append(Mention(label, listing, row, column))
        heading = Mention(name, listing, listing.header, places[0].column)
        axes.append(_Column(heading, cells))
    return axes


def _table_columns(listing: Listing) -> list[_Column]:
    if listing.is_guess:
        listing.warn("inferred", _INFERRED, listing.header)
    sheet = listing.sheet
    rows = combinations(listing)
    columns = []
    for column, name in headings(listing).items():
        heading = Mention(name, listing, listing.header, column)
        if name.casefold().rstrip("?") in _JUDGING_HEADINGS or is_heading_of_prices(name):
            reading = f"{shown(name)} is read as a variable, and every row as an allowed combination."
            heading.warn("no variable", f"{reading} If it is none, delete the column.")
        # Reversed, so that each text is left with the first row that has it.
        first_rows = {sheet.cell(row, column): row for row in reversed(rows)}
        cells = [Mention(row.text(column), listing, row, column) for row in sorted(first_rows.values())]
        columns.append(_Column(heading, cells))
    return columns


def _joined_by_name(columns: list[_Column], spellings: dict[str, str]) -> dict[str, _Column]:
    """For each variable, the cells of all its columns under the first one's heading."""
    joined: dict[str, _Column] = {}
    for heading, cells in columns:
        name = spellings[heading.text]
        joined.setdefault(name, _Column(heading, [])).cells.extend(cells)
    return joined


def _values(name: str, cells: list[Mention]) -> tuple[str, ...]:
    cells = [cell for cell in cells if not _means_any(cell)]
    if is_column_of_ticks([cell.text for cell in cells]):
        return YES_NO
    mentions = _value_mentions([cell for cell in cells if cell.text])
    names = new_value_names(name, with_format_units(name, mentions, known=None))
    # A column that says only yes or no is a yes/no variable, even if one of the two never stands in it.
    if names and all(value.casefold() in (*YES_NO, "true", "false") for value in names):
        return YES_NO
    return tuple(dict.fromkeys(names))


def _value_mentions(cells: list[Mention]) -> list[Mention]:
    """The first mention of each value. A range mentions all of its values, and a list brings no new one."""
    unsplit_values = _unsplit_values(cells)
    is_among_numbers = any(as_number(value) is not None for value in unsplit_values)
    mentions: dict[str, Mention] = {}
    for cell in cells:
        values_in_range = _values_in_range(cell)
        if values_in_range is not None:
            for value in values_in_range:
                mentions.setdefault(value, cell._replace(text=value))
        elif not _is_list(cell, unsplit_values):
            _check_value(cell, is_among_numbers=is_among_numbers)
            mentions.setdefault(cell.text, cell)
    return list(mentions.values())


def _unsplit_values(cells: list[Mention]) -> set[str]:
    """The values that the cells would give if ranges were written out, but no cell were split as a list."""
    values: set[str] = set()
    for cell in cells:
        values.update(_values_in_range(cell) or [value_name(cell.text)])
        # Some of these may turn out to be lists, so only a clear excess is refused this early.
        if len(values) > 2 * limits.VALUES_PER_VARIABLE:
            cell.fail(TOO_MANY_VALUES)
    return values


def _is_matrix_label(cell: Mention) -> bool:
    """A matrix's label is always one value, and never a range, a list or "any"."""
    return cell.listing.kind is Kind.MATRIX


def _means_any(cell: Mention) -> bool:
    return not _is_matrix_label(cell) and means_any(cell.text, cell.listing)


def _values_in_range(cell: Mention) -> list[str] | None:
    """The values that a range declares, or `None` if the cell is no range.

    A range such as `0.5..2` declares none. It only selects among the values of other cells.
    """
    if _is_matrix_label(cell):
        return None
    number_range = range_in(cell.text)
    if number_range is None:
        return None
    return range_values(number_range, cell) if number_range.can_be_listed else []


def _is_list(cell: Mention, unsplit_values: set[str]) -> bool:
    """Whether a cell lists several values. It does only if each of them also fills a cell of its own."""
    is_one_number = value_name(cell.text) != cell.text  # Such as 1,5.
    if _is_matrix_label(cell) or is_one_number:
        return False
    items = [value_name(item) for item in list_items(cell.text)]
    return len(items) > 1 and unsplit_values.issuperset(items)


def _check_value(cell: Mention, *, is_among_numbers: bool) -> None:
    """Refuses a text that cannot be meant as a value, and warns of one that may be meant as several."""
    text = cell.text
    if any(operator in text for operator in _RULE_OPERATORS) or text.casefold() in _RELATIONS:
        cell.fail("This looks like a rule, but no column is headed “rule”.")
    if text.startswith('"') and text.count('"') % 2 == 1 and cell.listing.sheet.separator:
        cell.fail("This quotation mark is never closed.")
    if is_error(text):
        cell.fail(error_cell_message(text))
    if fault := name_fault(text):
        cell.fail(fault)
    if _is_matrix_label(cell):
        return
    refuse_broken_range(cell)
    if _LIKE_A_CONDITION.fullmatch(text) or (is_among_numbers and range_in_words(text)):
        advice = "For several values write * (any), a range such as 2..4, or a list."
        cell.warn("one value", f"{shown(text)} is taken as the name of one value. {advice}")
