"""A sheet with variables as its header and one allowed combination a row. It is one rule."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import product
from math import prod

from analysis import limits
from analysis.errors import Problems, over_limit
from analysis.formats.gathering import unknown
from analysis.formats.sheets.cells import value_in, values_fitting
from analysis.formats.sheets.grid import Row, letters
from analysis.formats.sheets.interview import GRID_ROWS, Dash, grid_of
from analysis.formats.sheets.listing import Listing
from analysis.language import formulas
from analysis.language.english import listed
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

ANY, DASHES = "*", ("-", "–", "—")
_NUMBER = r"(-?[0-9]{1,18}(?:[.,][0-9]{1,18})?)"
_RANGE = re.compile(rf"\[? *{_NUMBER} *\.\. *{_NUMBER} *\]?")
_NAMED = 6


def range_in(cell: str) -> tuple[Decimal, Decimal] | None:
    found = _RANGE.fullmatch(cell.replace(",", "."))
    return (Decimal(found[1]), Decimal(found[2])) if found else None


def parts_of(cell: str) -> list[str]:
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


def read_table(listing: Listing, vocabulary: Vocabulary, problems: Problems) -> formulas.Table:
    sheet, columns = listing.sheet, {}
    for column, name in headings(listing).items():
        if (found := vocabulary.names.find(name)) is None:
            fault = unknown("variable", name, vocabulary.names.nearest(name))
            sheet.fail(
                f"{fault} With no column “rule”, every column must be a variable.", listing.header, column
            )
        columns[column] = vocabulary[found]
    known: dict[int, dict[str, Sequence[str | None]]] = {column: {ANY: [None]} for column in columns}
    rows: list[formulas.Row] = []
    for row in listing.body:
        with problems.collected():
            cells = _cells(listing, row, list(columns))
            for column, cell in zip(columns, cells, strict=True):
                if cell not in known[column]:
                    known[column][cell] = _values(cell, columns[column], listing, row, column)
            values = [known[column][cell] for column, cell in zip(columns, cells, strict=True)]
            if (len(rows) + prod(map(len, values))) * len(columns) > limits.CELLS:
                raise over_limit(limits.CELLS, "cells, once ranges and lists are written out", row.line)
            rows += product(*values)
    if listing.answers.roles:
        listing.name_unread_columns(set(columns))
    names = [variable.name for variable in columns.values()]
    listing.finding.grid = grid_of(names, [list(row) for row in rows[:GRID_ROWS]], len(rows))
    return formulas.Table(tuple(names), tuple(rows))


def _cells(listing: Listing, row: Row, columns: Sequence[int]) -> list[str]:
    sheet = listing.sheet
    cells = [sheet.cell(row, column) for column in columns]
    if "" in cells:
        fault = "This cell is empty. Write * for any value, or repeat the value above."
        sheet.fail(fault, row, columns[cells.index("")])
    if len(row.cells) - row.cells.count("") > len(cells):
        listing.check_width(row)
        if not listing.answers.roles:
            column = min({at for at, cell in enumerate(row.cells) if cell}.difference(columns))
            sheet.fail("This cell's column has no variable as its header.", row, column)
    return cells


def _values(cell: str, variable: Variable, listing: Listing, row: Row, column: int) -> Sequence[str | None]:
    """`None` is any value. A declared value always stands for itself."""
    sheet = listing.sheet
    if cell in DASHES:
        return [_dash(cell, variable, listing, row, column)]
    if values_fitting(cell, variable):
        return [value_in(sheet, row, column, variable, cell)]
    if means_any(cell, listing):
        return [None]
    parts = [cell] if range_in(cell) else parts_of(cell)
    if not any(range_in(part) or values_fitting(part, variable) for part in parts):
        parts = [cell]
    values: dict[str, None] = {}
    for part in parts:
        if (bounds := range_in(part)) and not values_fitting(part, variable):
            inside = [
                it for it, number in (variable.numbers or {}).items() if bounds[0] <= number <= bounds[1]
            ]
            if not inside:
                sheet.fail(f"No value of {shown(variable.name)} lies in {shown(part)}.", row, column)
            values |= dict.fromkeys(inside)
        else:
            values[value_in(sheet, row, column, variable, part)] = None
    named = [*map(shown, list(values)[:_NAMED]), *[f"{len(values) - _NAMED:,} more"] * (len(values) > _NAMED)]
    listing.warn("several", f"{shown(cell)} is read as {listed(named, 'or')}.", row, column)
    return list(values)


def _dash(cell: str, variable: Variable, listing: Listing, row: Row, column: int) -> str | None:
    meaning = listing.answers.dash
    listing.finding.dash = listing.finding.dash or f"{letters(column)}{row.line}"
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
