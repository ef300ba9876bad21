"""The variables of a file that declares none: those of its tables, with the values that stand in them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from analysis import limits
from analysis.errors import InputError
from analysis.formats.sheets.grid import Row, is_error
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.listing import Listing
from analysis.formats.sheets.matrix import Matrix
from analysis.formats.sheets.numbers import as_value, doubt_about
from analysis.formats.sheets.variant_table import headings, means_any, parts_of, range_in
from analysis.names import name_fault, shown
from analysis.vocabulary import YES_NO, Declarations, Variable, Vocabulary

_INFERRED = "With no column “rule”, this row is read as the variables of a variant table."
_RULE_SIGNS = ("->", "=>", "→", " = ", " != ", " in {", " requires ", " excludes ")


@dataclass
class _Column:
    """It is named where it first stands."""

    listing: Listing
    column: int
    #: Each text, with the first cell that holds it.
    cells: dict[str, tuple[Listing, Row, int]] = field(default_factory=dict)


def infer_variables(tables: Sequence[Listing]) -> Vocabulary:
    columns: dict[str, _Column] = {}
    for listing in tables:
        for name, places in _places(listing).items():
            cells = columns.setdefault(name, _Column(listing, places[0][1])).cells
            for row, at in places:
                if (cell := listing.sheet.cell(row, at)) and len(cells) <= 2 * limits.VALUES_PER_VARIABLE:
                    cells.setdefault(cell, (listing, row, at))
    declared = Declarations()
    for name, found in columns.items():
        listing, variable = found.listing, Variable(name, domain_of(_values(found)))
        try:
            declared.add(variable, listing.header.line)
        except InputError as error:
            listing.sheet.fail(error.problems[0].message, listing.header, found.column)
        if message := doubt_about_case(variable.values) or doubt_about(variable.values):
            listing.warn("doubt", message, listing.header, found.column)
    return declared.vocabulary()


def _places(listing: Listing) -> dict[str, list[tuple[Row, int]]]:
    if listing.kind is Kind.MATRIX:
        return Matrix(listing).labels()
    if listing.is_guess:
        listing.warn("inferred", _INFERRED, listing.header)
    firsts: dict[str, list[tuple[Row, int]]] = {}
    for at, name in headings(listing).items():
        rows = {listing.sheet.cell(row, at): row for row in reversed(listing.body)}
        firsts[name] = [(row, at) for row in sorted(rows.values())]
    return firsts


def _values(column: _Column) -> tuple[str, ...]:
    """A cell is a list if all its parts also stand alone."""
    plain = {cell: list(_spanned(cell, listing)) for cell, (listing, _, _) in column.cells.items()}
    alone = {value for values in plain.values() for value in values}
    found: dict[str, None] = {}
    for cell, (listing, row, at) in column.cells.items():
        parts = [as_value(part) for part in parts_of(cell)] if as_value(cell) == cell else []
        if len(parts) < 2 or not alone.issuperset(parts) or listing.kind is Kind.MATRIX:
            _check(cell, listing, row, at)
            found |= dict.fromkeys(plain[cell])
    return tuple(found)


def _spanned(cell: str, listing: Listing) -> Iterator[str]:
    if listing.kind is Kind.MATRIX:
        yield as_value(cell)
    elif (bounds := range_in(cell)) and all(bound == int(bound) for bound in bounds):
        yield from map(str, range(int(bounds[0]), int(bounds[1]) + 1)[: limits.VALUES_PER_VARIABLE + 1])
    elif not bounds and not means_any(cell, listing):
        yield as_value(cell)


def _check(cell: str, listing: Listing, row: Row, column: int) -> None:
    if any(sign in cell for sign in _RULE_SIGNS):
        listing.sheet.fail("This looks like a rule, but no column is headed “rule”.", row, column)
    if cell.startswith('"') and cell.count('"') % 2 and listing.sheet.separator:
        listing.sheet.fail("This quotation mark is never closed.", row, column)
    if fault := name_fault(cell) or (is_error(cell) and f"This cell shows the error {shown(cell)}."):
        listing.sheet.fail(fault, row, column)


def domain_of(values: tuple[str, ...]) -> tuple[str, ...]:
    """A column that says only yes or no is a yes/no variable, even if one of the two never stands in it."""
    words = {value.casefold() for value in values}
    return YES_NO if words and (words <= {*YES_NO} or words <= {"true", "false"}) else values


def doubt_about_case(values: tuple[str, ...]) -> str | None:
    first: dict[str, str] = {}
    for value in values:
        if (twin := first.setdefault(value.casefold(), value)) != value:
            return f"{shown(twin)} and {shown(value)} differ only in letter case, and count as two values."
    return None
