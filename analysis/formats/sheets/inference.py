"""The variables of a file that declares none: those of its tables, with the values that stand in them."""

import re
from collections.abc import Sequence

from analysis import limits
from analysis.errors import InputError
from analysis.formats.sheets.amounts.headings import is_heading_of_prices
from analysis.formats.sheets.cells.format_units import with_format_units
from analysis.formats.sheets.cells.new_values import Mention, new_value_names, value_name
from analysis.formats.sheets.cells.ranges import range_in, range_in_words, range_values, refuse_broken_range
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.cells.spellings import variable_names
from analysis.formats.sheets.cells.ticks import is_column_of_ticks
from analysis.formats.sheets.grid import Row, is_error, unwrapped
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.kinds.matrix import Matrix
from analysis.formats.sheets.kinds.variant_table import combinations, headings, list_items, means_any
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import as_number, name_fault, shown
from analysis.vocabulary import YES_NO, Declarations, Variable, Vocabulary

_INFERRED = "With no column “rule”, this row is read as the variables of a variant table."
_RULE_SIGNS = ("->", "=>", "→", " = ", " != ", " in {", " requires ", " excludes ")
_RELATIONS = ("requires", "excludes")
_VERDICTS = ("allowed", "valid", "possible", "available", "compatible", "forbidden")
_LIKE_A_CONDITION = re.compile(
    r"(?:all|n/a|(?:all except|all but|except|not) .+|[<>≤≥≠]=? ?.+)", re.IGNORECASE
)


def infer_variables(tables: Sequence[Listing]) -> Vocabulary:
    columns = [column for listing in tables for column in _columns(listing)]
    spellings = variable_names([heading for heading, _ in columns], known=())
    for listing in tables:
        listing.spellings = spellings
    by_name: dict[str, list[tuple[Mention, list[Mention]]]] = {}
    for heading, cells in columns:
        by_name.setdefault(spellings[heading.text], []).append((heading, cells))
    declared = Declarations()
    for name, alike in by_name.items():
        heading = alike[0][0]
        variable = Variable(name, _domain(name, [cell for _, cells in alike for cell in cells]))
        try:
            declared.add(variable, heading.row.line)
        except InputError as error:
            heading.listing.sheet.fail(error.problems[0].message, heading.row, heading.column)
        if doubt := similarity_warning(variable.values, "values"):
            heading.warn("twins", doubt)
    return declared.vocabulary()


def _columns(listing: Listing) -> list[tuple[Mention, list[Mention]]]:
    """For each of a table's variables, its name and the first cell with each text."""
    places = Matrix(listing).label_places() if listing.kind is Kind.MATRIX else _places_in_table(listing)
    columns = []
    for name, own in places.items():
        cells = [Mention(listing.sheet.cell(row, at), listing, row, at) for row, at in own]
        if listing.kind is Kind.MATRIX:
            cells = [cell._replace(text=unwrapped(cell.text)) for cell in cells]
        columns.append((Mention(name, listing, listing.header, own[0][1]), cells))
    return columns


def _places_in_table(listing: Listing) -> dict[str, list[tuple[Row, int]]]:
    if listing.is_guess:
        listing.warn("inferred", _INFERRED, listing.header)
    places = {}
    rows = combinations(listing)
    for at, name in headings(listing).items():
        if name.casefold().rstrip("?") in _VERDICTS or is_heading_of_prices(name):
            reading = f"{shown(name)} is read as a variable, and every row as an allowed combination."
            listing.warn("no variable", f"{reading} If it is none, delete the column.", listing.header, at)
        first_rows = {listing.sheet.cell(row, at): row for row in reversed(rows)}
        places[name] = [(row, at) for row in sorted(first_rows.values())]
    return places


def _domain(name: str, cells: list[Mention]) -> tuple[str, ...]:
    cells = [cell for cell in cells if not _means_any(cell)]
    if is_column_of_ticks([cell.text for cell in cells]):
        return YES_NO
    cells = [cell for cell in cells if cell.text]
    alone: set[str] = set()
    for cell in cells:
        alone.update(_span(cell) or [value_name(cell.text)])
        if len(alone) > 2 * limits.VALUES_PER_VARIABLE:
            cell.fail(f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values.")
    is_among_numbers = any(as_number(value) is not None for value in alone)
    mentions: dict[str, Mention] = {}
    for cell in cells:
        span = _span(cell)
        if span is not None:
            mentions |= {value: cell._replace(text=value) for value in span if value not in mentions}
        elif not _is_list(cell, alone):
            _check(cell, is_among_numbers=is_among_numbers)
            mentions.setdefault(cell.text, cell)
    names = new_value_names(name, with_format_units(name, list(mentions.values()), None))
    return domain_of(tuple(dict.fromkeys(names)))


def _means_any(cell: Mention) -> bool:
    return cell.listing.kind is not Kind.MATRIX and means_any(cell.text, cell.listing)


def _span(cell: Mention) -> list[str] | None:
    """The values that a range brings. `None` if the cell is no range."""
    found = None if cell.listing.kind is Kind.MATRIX else range_in(cell.text)
    if found is None:
        return None
    return range_values(found, cell.listing, cell.row, cell.column) if found.can_be_listed else []


def _is_list(cell: Mention, alone: set[str]) -> bool:
    """It is one if all of its parts also stand alone."""
    if cell.listing.kind is Kind.MATRIX or value_name(cell.text) != cell.text:
        return False
    parts = [value_name(part) for part in list_items(cell.text)]
    return len(parts) > 1 and alone.issuperset(parts)


def _check(cell: Mention, *, is_among_numbers: bool) -> None:
    text, listing, row, column = cell
    sheet = listing.sheet
    if any(sign in text for sign in _RULE_SIGNS) or text.casefold() in _RELATIONS:
        sheet.fail("This looks like a rule, but no column is headed “rule”.", row, column)
    if text.startswith('"') and text.count('"') % 2 and sheet.separator:
        sheet.fail("This quotation mark is never closed.", row, column)
    if is_error(text):
        sheet.fail(f"This cell shows the error {shown(text)}.", row, column)
    if fault := name_fault(text):
        sheet.fail(fault, row, column)
    if listing.kind is Kind.MATRIX:
        return
    refuse_broken_range(text, listing, row, column)
    if _LIKE_A_CONDITION.fullmatch(text) or (is_among_numbers and range_in_words(text)):
        advice = "For several values write * (any), a range such as 2..4, or a list."
        cell.warn("one value", f"{shown(text)} is taken as the name of one value. {advice}")


def domain_of(values: tuple[str, ...]) -> tuple[str, ...]:
    """A column that says only yes or no is a yes/no variable, even if one of the two never stands in it."""
    words = {value.casefold() for value in values}
    return YES_NO if words and words <= {*YES_NO, "true", "false"} else values
