"""Reads variant tables: sheets with variables as their header, and an allowed combination in each row.

    Top    Legs
    oak    2..4
    glass  *

The whole table is one rule. A cell is a value, a range, a list, or `*` for any value, and a row with ranges
or lists stands for all their combinations. Under a title such as `Exclusions` the rows are forbidden instead.
"""

import re
from collections.abc import Sequence
from itertools import product
from math import prod
from typing import TypeAlias

from analysis import limits
from analysis.errors import Problems, over_limit
from analysis.formats.rule_collection import no_such_name
from analysis.formats.sheets.cells.known_values import value_in, values_fitting, yes_or_no
from analysis.formats.sheets.cells.marks import DASHES
from analysis.formats.sheets.cells.ranges import range_in
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, column_letters, without_braces
from analysis.formats.sheets.interview import GRID_ROWS, Dash, Question, grid_of
from analysis.formats.sheets.layout.footers import FOOTER_IS_LEFT_OUT, is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.legends import forbidding_title
from analysis.formats.sheets.layout.listing import Listing
from analysis.language import formulas
from analysis.names import first_few, listed, shown
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary

#: The values that a cell stands for. `None` is any value.
_Values: TypeAlias = Sequence[str | None]

_ANY = "*"
_MOST_VALUES_NAMED = 6
_FORBIDDEN = "forbidden"
_WHICH_COMBINATIONS = Question(
    "rows",
    "Which combinations does this table list?",
    [(_FORBIDDEN, "Those that cannot be built"), ("allowed", "The only ones that can be built")],
    likely=_FORBIDDEN,
)


def list_items(cell: str) -> list[str]:
    """Splits a cell that lists values. It is split at commas only if it has no `;`, `|` or line break."""
    text = without_braces(cell)
    if re.search("[;|\n]", text):
        items = re.split("[;|\n]", text)
    elif ", " in text:
        items = text.split(", ")
    else:
        items = text.split(",")
    return [item.strip() for item in items if item.strip()]


def means_any(cell: str, listing: Listing) -> bool:
    if cell in DASHES:
        return listing.answers.dash == Dash.ANY
    return cell.casefold() in (_ANY, "any")


def headings(listing: Listing) -> dict[int, str]:
    """By column, the heading of each of a table's variables."""
    columns_by_name: dict[str, int] = {}
    for column, role in enumerate(listing.roles):
        name = listing.sheet.cell(listing.header, column) if role else ""
        if name in columns_by_name:
            listing.fail_at_header(f"Two columns are headed {shown(name)}. Keep one.", column)
        if name:
            columns_by_name[name] = column
    if not columns_by_name:
        listing.fail_at_header("No column is marked as a variable.")
    return {column: name for name, column in columns_by_name.items()}


def combinations(listing: Listing) -> list[Row]:
    """A table's rows without totals and remarks, of which it warns. A table without rows is refused."""
    rows = []
    for row in listing.body:
        if _is_footer(row, listing):
            listing.warn("footer", FOOTER_IS_LEFT_OUT, row)
        else:
            rows.append(row)
    if not rows:
        listing.fail_at_header("There are no rows under this header, so the table would allow nothing.")
    return rows


def _is_footer(row: Row, listing: Listing) -> bool:
    cells = row.filled
    first = cells[0]
    if row is listing.body[-1] and is_total(first) and all(cell.isdecimal() for cell in cells[1:]):
        return True
    # A text that is merged across the table has been copied into each of its cells.
    is_lone_text = len(set(cells)) == 1 and len(listing.header.filled) > 1
    return is_lone_text and (mentions_total(first) or is_remark(first))


class VariantTable:
    """The reader of one variant table."""

    def __init__(self, listing: Listing, vocabulary: Vocabulary) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._rows = combinations(listing)
        self._variables: dict[int, Variable] = {}
        #: By column, what each text stands for. A text is read only where it first comes up.
        self._meanings: dict[int, dict[str, _Values]] = {}
        for column, heading in headings(listing).items():
            self._variables[column] = self._variable_headed(heading, column, vocabulary)
            self._meanings[column] = {_ANY: [None]}
        self._read_ticks()

    def _variable_headed(self, heading: str, column: int, vocabulary: Vocabulary) -> Variable:
        fitting = variables_fitting(self._listing.spellings.get(heading, heading), vocabulary)
        if len(fitting) != 1:
            fault = no_such_name("variable", heading, vocabulary.names.nearest(heading))
            advice = "With no column “rule”, every column must be a variable."
            self._listing.fail_at_header(f"{fault} {advice}", column)
        return vocabulary[fitting[0]]

    def _read_ticks(self) -> None:
        """Settles the meanings of the marks in the yes/no columns."""
        columns = [column for column, variable in self._variables.items() if variable.yes]
        ticks = TickColumns(self._listing, self._rows, columns)
        for column in columns:
            for cell, is_chosen in ticks.truths(column).items():
                # Beside ticks a dash says no. Beside words it may say that the value does not matter.
                if cell not in DASHES or ticks.has_yes_symbols(column):
                    self._meanings[column][cell] = [yes_or_no(self._variables[column], is_chosen)]

    def rule(self, problems: Problems) -> formulas.Formula:
        listing = self._listing
        rows = self._written_out_rows(problems)
        if listing.answers.roles:
            listing.warn_of_unread_columns(set(self._variables), self._rows)
        names = [variable.name for variable in self._variables.values()]
        listing.finding.grid = grid_of(names, [list(row) for row in rows[:GRID_ROWS]], len(rows))
        table = formulas.Table(tuple(names), tuple(rows))
        listing.finding.lists_forbidden = self._ask_if_rows_are_forbidden()
        return formulas.Not(table) if listing.finding.lists_forbidden else table

    def _written_out_rows(self, problems: Problems) -> list[formulas.Row]:
        """A row for each combination that the sheet's rows stand for."""
        written_out: list[formulas.Row] = []
        for row in self._rows:
            with problems.collected():
                values_by_cell = self._read_row(row)
                row_count = len(written_out) + prod(map(len, values_by_cell))
                if row_count * len(self._variables) > limits.CELLS:
                    raise over_limit(limits.CELLS, "cells, once ranges and lists are written out", row.line)
                written_out += product(*values_by_cell)
        return written_out

    def _ask_if_rows_are_forbidden(self) -> bool:
        title = forbidding_title(self._listing)
        if not title:
            return False
        reading = f"Under the title {shown(title)}, the rows are read as the forbidden combinations."
        message = f"{reading} If they are the allowed ones, change the title."
        return self._listing.ask(_WHICH_COMBINATIONS, message, self._listing.header) == _FORBIDDEN

    def _read_row(self, row: Row) -> list[_Values]:
        values_by_cell = []
        for column, meanings in self._meanings.items():
            cell = self._sheet.cell(row, column)
            if cell not in meanings:
                meanings[cell] = self._read_cell(cell, row, column)
            values_by_cell.append(meanings[cell])
        rest = row.without(self._variables)
        if any(rest.cells):
            self._listing.check_width(row)
            if not self._listing.answers.roles:  # Otherwise the person has left these columns out.
                self._sheet.fail("This cell's column has no variable as its header.", row, rest.first_column)
        return values_by_cell

    def _read_cell(self, cell: str, row: Row, column: int) -> _Values:
        """The values that a cell stands for. A declared value is itself, even if it looks like a list."""
        variable = self._variables[column]
        if not cell:
            fault = "This cell is empty. Write * for any value, or repeat the value above."
            self._sheet.fail(fault, row, column)
        if cell in DASHES:
            return [self._read_dash(cell, row, column)]
        if values_fitting(cell, variable):
            return [value_in(self._sheet, row, column, variable, cell)]
        if means_any(cell, self._listing):
            return [None]
        return self._read_list(cell, row, column)

    def _read_list(self, cell: str, row: Row, column: int) -> list[str]:
        """The values of a range or a list, with a warning that names them."""
        variable = self._variables[column]
        items = [cell] if range_in(cell) else list_items(cell)
        if not any(range_in(item) or values_fitting(item, variable) for item in items):
            items = [cell]  # It is no list, so the refusal names the whole cell.
        values = []
        for item in items:
            values += self._read_item(item, row, column)
        values = list(dict.fromkeys(values))
        named = first_few(values, _MOST_VALUES_NAMED, shown)
        self._listing.warn("several", f"{shown(cell)} is read as {listed(named, 'or')}.", row, column)
        return values

    def _read_item(self, item: str, row: Row, column: int) -> list[str]:
        """The one value that an item of a list names, or those that lie in its range."""
        variable = self._variables[column]
        number_range = range_in(item)
        if number_range is None or values_fitting(item, variable):
            return [value_in(self._sheet, row, column, variable, item)]
        if number_range.unit and not same_unit(number_range.unit, variable.unit):
            fault = f"The values of {shown(variable.name)} are not in {shown(number_range.unit)}."
            self._sheet.fail(fault, row, column)
        numbers = variable.numbers or {}
        values = [value for value, number in numbers.items() if number_range.contains(number)]
        if not values:
            self._sheet.fail(f"No value of {shown(variable.name)} lies in {shown(item)}.", row, column)
        return values

    def _read_dash(self, cell: str, row: Row, column: int) -> str | None:
        """The value that a dash stands for, or `None` for any value.

        It notes the first dash in the sheet's `Finding`, which makes the browser ask what dashes mean.
        """
        listing = self._listing
        variable = self._variables[column]
        if not listing.finding.dash:
            listing.finding.dash = f"{column_letters(column)}{row.line}"
        answer = listing.answers.dash
        if answer == Dash.ANY:
            return None
        values = values_fitting(cell, variable)
        if not values and answer == Dash.NONE:
            values = values_fitting("none", variable) or values_fitting("no", variable)
        if not values:
            fault = f"{shown(cell)} is not a value of {shown(variable.name)}. Write * for any value."
            self._sheet.fail(fault, row, column)
        if not answer:
            message = f"{shown(cell)} is taken as a value. If it means any value, write *."
            listing.warn("dash", message, row, column)
        return values[0]
