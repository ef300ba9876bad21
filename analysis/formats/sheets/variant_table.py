"""A sheet with variables as its header and one allowed combination a row. It is one rule."""

from collections.abc import Iterator, Sequence

from analysis import limits
from analysis.errors import InputError, Problem, Problems
from analysis.formats.gathering import summarized, unknown
from analysis.formats.sheets.cells import values_fitting
from analysis.formats.sheets.grid import Row, is_error
from analysis.formats.sheets.headers import Listing
from analysis.formats.sheets.numbers import as_value, doubt_about
from analysis.language.formulas import Table
from analysis.names import name_fault, shown
from analysis.vocabulary import YES_NO, Declarations, Variable, Vocabulary

ANY = "*"
_INFERRED = "With no column “rule”, this row is read as the variables of a variant table."
_RULE_SIGNS = ("->", "=>", "→", " = ", " != ", " in {", " requires ", " excludes ")


def read_table(listing: Listing, vocabulary: Vocabulary, problems: Problems) -> Table:
    sheet, columns = listing.sheet, {}
    for column, name in _headings(listing).items():
        if (found := vocabulary.names.find(name)) is None:
            fault = unknown("variable", name, vocabulary.names.nearest(name))
            sheet.fail(
                f"{fault} With no column “rule”, every column must be a variable.", listing.header, column
            )
        columns[column] = vocabulary[found]
    known: dict[int, dict[str, str | None]] = {column: {ANY: None} for column in columns}
    rows = []
    for row in listing.body:
        with problems.collected():
            cells = _cells(listing, row, list(columns))
            for column, cell in zip(columns, cells, strict=True):
                if cell not in known[column]:
                    known[column][cell] = _value(cell, columns[column], listing, row, column)
            rows.append(tuple([known[column][cell] for column, cell in zip(columns, cells, strict=True)]))
    return Table(tuple(variable.name for variable in columns.values()), tuple(rows))


def _headings(listing: Listing) -> dict[int, str]:
    header, sheet = listing.header, listing.sheet
    if not listing.body:
        sheet.fail("There are no rows under this header, so the table would allow nothing.", header)
    columns: dict[str, int] = {}
    for column in range(len(header.cells)):
        if (name := sheet.cell(header, column)) and columns.setdefault(name, column) != column:
            sheet.fail(f"Two columns are headed {shown(name)}. Keep one.", header, column)
    return {column: name for name, column in columns.items()}


def _cells(listing: Listing, row: Row, columns: Sequence[int]) -> list[str]:
    sheet = listing.sheet
    cells = [sheet.cell(row, column) for column in columns]
    if "" in cells:
        fault = "This cell is empty. Write * for any value, and repeat the value of a merged cell."
        sheet.fail(fault, row, columns[cells.index("")])
    if len(row.cells) - row.cells.count("") > len(cells):
        listing.check_width(row)
        column = min({at for at, cell in enumerate(row.cells) if cell}.difference(columns))
        sheet.fail("This cell's column has no variable as its header.", row, column)
    return cells


def _value(cell: str, variable: Variable, listing: Listing, row: Row, column: int) -> str:
    fitting = values_fitting(cell, variable)
    if len(fitting) > 1:
        listing.sheet.fail(
            f"{shown(cell)} could mean {' or '.join(map(shown, fitting[:5]))}. Spell it exactly.", row, column
        )
    if fitting:
        return fitting[0]
    nearest = variable.value_names.nearest(cell)
    hint = f" Did you mean {shown(nearest)}?" if nearest else ""
    listing.sheet.fail(f"{shown(cell)} is not a value of {shown(variable.name)}.{hint}", row, column)


def infer_variables(tables: Sequence[Listing]) -> tuple[Vocabulary, list[Problem]]:
    """Each column is a variable, with the values that stand in it."""
    columns: dict[str, dict[str, None]] = {}
    places: dict[str, tuple[Listing, int]] = {}
    warnings = []
    for listing in tables:
        for column, name in _headings(listing).items():
            places.setdefault(name, (listing, column))
            columns.setdefault(name, {}).update(dict.fromkeys(_values_in(listing, column)))
        warnings.append(listing.sheet.problem(_INFERRED, listing.header))
    declared, doubts = Declarations(), []
    for name, values in columns.items():
        listing, column = places[name]
        try:
            declared.add(variable := Variable(name, _domain(tuple(values))), listing.header.line)
        except InputError as error:
            listing.sheet.fail(error.problems[0].message, listing.header, column)
        if message := _doubt_about_case(variable.values) or doubt_about(variable.values):
            doubts.append(listing.sheet.problem(message, listing.header, column))
    return declared.vocabulary(), warnings + summarized(doubts)


def _values_in(listing: Listing, column: int) -> Iterator[str]:
    seen = {"", ANY}
    for row in listing.body:
        if (cell := listing.sheet.cell(row, column)) not in seen and len(
            seen
        ) <= 2 * limits.VALUES_PER_VARIABLE:
            seen.add(cell)
            if any(sign in cell for sign in _RULE_SIGNS):
                listing.sheet.fail("This looks like a rule, but no column is headed “rule”.", row, column)
            if cell.startswith('"') and cell.count('"') % 2 and listing.sheet.separator:
                listing.sheet.fail("This quotation mark is never closed.", row, column)
            if fault := name_fault(cell) or (is_error(cell) and f"This cell shows the error {shown(cell)}."):
                listing.sheet.fail(fault, row, column)
            yield as_value(cell)


def _domain(values: tuple[str, ...]) -> tuple[str, ...]:
    """A column that says only yes or no is a yes/no variable, even if one of the two never stands in it."""
    words = {value.casefold() for value in values}
    return YES_NO if words and (words <= {*YES_NO} or words <= {"true", "false"}) else values


def _doubt_about_case(values: tuple[str, ...]) -> str | None:
    first: dict[str, str] = {}
    for value in values:
        if (twin := first.setdefault(value.casefold(), value)) != value:
            return f"{shown(twin)} and {shown(value)} differ only in letter case, and count as two values."
    return None
