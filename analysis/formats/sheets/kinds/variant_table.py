"""A sheet with variables as its header and one allowed combination a row. It is one rule."""

import re
from collections.abc import Sequence
from itertools import product
from math import prod

from analysis import limits
from analysis.errors import Problems, over_limit
from analysis.formats.gathering import unknown
from analysis.formats.sheets.cells.known_values import value_in, values_fitting, yes_or_no
from analysis.formats.sheets.cells.marks import DASHES
from analysis.formats.sheets.cells.ranges import range_in
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, column_letters
from analysis.formats.sheets.interview import GRID_ROWS, Dash, Question, grid_of
from analysis.formats.sheets.layout.footers import is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.legends import forbidding_title
from analysis.formats.sheets.layout.listing import Listing
from analysis.language import formulas
from analysis.language.english import listed
from analysis.names import shown
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary

ANY = "*"
_NAMED = 6
_ALLOWED = "allowed"
_FORBIDDEN = "forbidden"


def list_items(cell: str) -> list[str]:
    """Commas part the values only where no other sign does."""
    inner = cell[1:-1] if cell.startswith("{") and cell.endswith("}") else cell
    signs = next((signs for signs in ("[;|\n]", ", ") if re.search(signs, inner)), ",")
    return [part.strip() for part in re.split(signs, inner) if part.strip()]


def means_any(cell: str, listing: Listing) -> bool:
    return (
        cell == ANY or cell[:4].casefold() == "any" or (cell in DASHES and listing.answers.dash == Dash.ANY)
    )


def headings(listing: Listing) -> dict[int, str]:
    header, sheet = listing.header, listing.sheet
    if not listing.body:
        sheet.fail("There are no rows under this header, so the table would allow nothing.", header)
    columns: dict[str, int] = {}
    for column in (at for at, role in enumerate(listing.roles) if role):
        if (name := sheet.cell(header, column)) and columns.setdefault(name, column) != column:
            sheet.fail(f"Two columns are headed {shown(name)}. Keep one.", header, column)
    if not columns:
        sheet.fail("No column is marked as a variable.", header)
    return {column: name for name, column in columns.items()}


def combinations(listing: Listing) -> list[Row]:
    """The rows without totals and remarks."""
    rows = []
    for row in listing.body:
        first = row.filled[0]
        is_alone = len(set(row.filled)) == 1 and len(listing.header.filled) > 1
        is_sum = is_total(first) and all(cell.isdecimal() for cell in row.filled[1:])
        if (is_alone and (mentions_total(first) or is_remark(first))) or (is_sum and row is listing.body[-1]):
            listing.warn("footer", "This row is a total or a remark, and is left out.", row)
        else:
            rows.append(row)
    return rows


class VariantTable:
    def __init__(self, listing: Listing, vocabulary: Vocabulary) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._variables = {at: self._variable(name, at, vocabulary) for at, name in headings(listing).items()}
        self._rows = combinations(listing)
        #: By column, the values that each text stands for. `None` is any value.
        self._known: dict[int, dict[str, Sequence[str | None]]] = {
            at: {ANY: [None]} for at in self._variables
        }
        self._learn_ticks()

    def _variable(self, name: str, column: int, vocabulary: Vocabulary) -> Variable:
        fitting = variables_fitting(self._listing.spellings.get(name, name), vocabulary)
        if len(fitting) != 1:
            fault = unknown("variable", name, vocabulary.names.nearest(name))
            advice = "With no column “rule”, every column must be a variable."
            self._sheet.fail(f"{fault} {advice}", self._listing.header, column)
        return vocabulary[fitting[0]]

    def _learn_ticks(self) -> None:
        """Beside ticks a dash says no. Beside words it may say that the value does not matter."""
        columns = [at for at, variable in self._variables.items() if variable.yes]
        ticks = TickColumns(self._listing, self._rows, columns)
        for column in columns:
            for cell, truth in ticks.truths(column).items():
                if cell not in DASHES or ticks.has_symbols(column):
                    self._known[column][cell] = [yes_or_no(self._variables[column], truth)]

    def rule(self, problems: Problems) -> formulas.Formula:
        listing = self._listing
        rows: list[formulas.Row] = []
        for row in self._rows:
            with problems.collected():
                values = self._values_in(row)
                if (len(rows) + prod(map(len, values))) * len(values) > limits.CELLS:
                    raise over_limit(limits.CELLS, "cells, once ranges and lists are written out", row.line)
                rows += product(*values)
        if listing.answers.roles:
            listing.warn_of_unread_columns(set(self._variables), self._rows)
        names = [variable.name for variable in self._variables.values()]
        listing.finding.grid = grid_of(names, [list(row) for row in rows[:GRID_ROWS]], len(rows))
        table = formulas.Table(tuple(names), tuple(rows))
        listing.finding.lists_forbidden = self._lists_forbidden()
        return formulas.Not(table) if listing.finding.lists_forbidden else table

    def _lists_forbidden(self) -> bool:
        title = forbidding_title(self._listing)
        if not title:
            return False
        choices = [(_FORBIDDEN, "Those that cannot be built"), (_ALLOWED, "The only ones that can be built")]
        question = Question("rows", "Which combinations does this table list?", choices, likely=_FORBIDDEN)
        reading = f"Under the title {shown(title)}, the rows are read as the forbidden combinations."
        message = f"{reading} If they are the allowed ones, change the title."
        return self._listing.ask(question, message, self._listing.header) == _FORBIDDEN

    def _values_in(self, row: Row) -> list[Sequence[str | None]]:
        values = []
        for column, known in self._known.items():
            cell = self._sheet.cell(row, column)
            if cell not in known:
                known[cell] = self._values(cell, row, column)
            values.append(known[cell])
        if any(row.without(self._known).cells):
            self._listing.check_width(row)
            if not self._listing.answers.roles:
                column = row.without(self._known).first_column
                self._sheet.fail("This cell's column has no variable as its header.", row, column)
        return values

    def _values(self, cell: str, row: Row, column: int) -> Sequence[str | None]:
        """A declared value always stands for itself."""
        variable = self._variables[column]
        if not cell:
            self._sheet.fail(
                "This cell is empty. Write * for any value, or repeat the value above.", row, column
            )
        if cell in DASHES:
            return [_dash(cell, variable, self._listing, row, column)]
        if values_fitting(cell, variable):
            return [value_in(self._sheet, row, column, variable, cell)]
        if means_any(cell, self._listing):
            return [None]
        parts = [cell] if range_in(cell) else list_items(cell)
        if not any(range_in(part) or values_fitting(part, variable) for part in parts):
            parts = [cell]
        values = list(dict.fromkeys(value for part in parts for value in self._part(part, row, column)))
        named = list(map(shown, values[:_NAMED]))
        if len(values) > _NAMED:
            named.append(f"{len(values) - _NAMED:,} more")
        self._listing.warn("several", f"{shown(cell)} is read as {listed(named, 'or')}.", row, column)
        return values

    def _part(self, part: str, row: Row, column: int) -> list[str]:
        """The values of one part of a list."""
        variable = self._variables[column]
        found = range_in(part)
        if found is None or values_fitting(part, variable):
            return [value_in(self._sheet, row, column, variable, part)]
        if found.unit and not same_unit(found.unit, variable.unit):
            self._sheet.fail(
                f"The values of {shown(variable.name)} are not in {shown(found.unit)}.", row, column
            )
        inside = [value for value, number in (variable.numbers or {}).items() if found.contains(number)]
        if not inside:
            self._sheet.fail(f"No value of {shown(variable.name)} lies in {shown(part)}.", row, column)
        return inside


def _dash(cell: str, variable: Variable, listing: Listing, row: Row, column: int) -> str | None:
    meaning = listing.answers.dash
    listing.finding.dash = listing.finding.dash or f"{column_letters(column)}{row.line}"
    if meaning == Dash.ANY:
        return None
    spellings = [cell, "none", "no"] if meaning == Dash.NONE else [cell]
    value = next((value for text in spellings for value in values_fitting(text, variable)), None)
    if value is None:
        fault = f"{shown(cell)} is not a value of {shown(variable.name)}. Write * for any value."
        listing.sheet.fail(fault, row, column)
    if not meaning:
        listing.warn(
            "dash", f"{shown(cell)} is taken as a value. If it means any value, write *.", row, column
        )
    return value
