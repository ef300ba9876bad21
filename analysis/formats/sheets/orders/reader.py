"""A file of orders: sheets with a header that names variables, and a row for each order."""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.notices import about
from analysis.formats.sheets.cells.known_values import values_fitting, yes_or_no
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, Sheet, Unreadable
from analysis.formats.sheets.interview import Answers, Interview
from analysis.formats.sheets.orders.order_sheet import OrderSheet, header_line
from analysis.formats.sheets.orders.sheet_selection import purpose_by_name, sheets_with_orders
from analysis.language.english import listed
from analysis.names import one_line, shown
from analysis.numerals import read_number
from analysis.orders import BLANK, Column, cell_code
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary

_MOST_COUNT = 1_000_000_000
_LONGEST_TEXT = 200
_NAMED = 12
_NO_VARIABLE = "This sheet has no column that names a variable, so it is left out."


class OrderRow(NamedTuple):
    """`cells` has one character for each of the file's columns.

    `line` is the line or the row in its sheet.
    """

    sheet: str
    line: int
    label: str
    weight: int
    cells: str


class OrderSource(NamedTuple):
    """A file's sheets, and the warnings that came up on the way to them."""

    sheets: list[Sheet]
    warnings: list[Problem]


@dataclass
class OrderFile:
    """Of the `ignored` columns, it holds the headings and nothing else.

    If there is a doubt to ask about, `source` has what is needed to read it again with the answers.
    """

    columns: list[Column] = field(default_factory=list)
    rows: list[OrderRow] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    source: OrderSource | None = None

    def distinct(self) -> dict[str, int]:
        """The weight of all the rows with the same cells."""
        weights: dict[str, int] = {}
        for row in self.rows:
            weights[row.cells] = weights.get(row.cells, 0) + row.weight
        return weights


def orders_in(source: OrderSource, vocabulary: Vocabulary, interview: Interview) -> OrderFile:
    warnings = list(source.warnings)
    candidates = []
    for sheet in (sheet for sheet in source.sheets if sheet.rows):
        found = _as_orders(sheet, vocabulary, interview.answers.get(sheet.name, Answers()))
        if isinstance(found, Problem):
            warnings.append(found)
        else:
            candidates.append(found)
    if not candidates:
        some = listed([shown(variable.name) for variable in islice(vocabulary, 3)], "or")
        raise InputError(Problem(f"No column is headed by the name of a variable, such as {some}."))
    listings = [candidate.listing for candidate in candidates]
    interview.findings |= {listing.sheet.name: listing.finding for listing in listings}
    file = OrderFile(warnings=list(warnings))
    _read(candidates, vocabulary, file)
    file.warnings += [warning for listing in listings for warning in listing.warnings]
    if interview.is_lenient and any(listing.finding.doubts for listing in listings):
        file.source = OrderSource([listing.sheet for listing in listings], warnings)
    return file


def _as_orders(sheet: Sheet, vocabulary: Vocabulary, answers: Answers) -> OrderSheet | Problem:
    """Or the warning that it is left out. A fault in a sheet that would be left out anyway stops nothing."""
    line = header_line(sheet, vocabulary)
    if line is None:
        return sheet.problem(_NO_VARIABLE, sheet.rows[0])
    try:
        return OrderSheet(sheet, line, vocabulary, answers)
    except InputError:
        if not sheet.hidden and not purpose_by_name(sheet.name):
            raise
    return sheet.problem(
        "This sheet is not laid out like a list of orders, so it is left out.", sheet.rows[0]
    )


def _read(candidates: list[OrderSheet], vocabulary: Vocabulary, file: OrderFile) -> None:
    readers = [_SheetReader(sheet, vocabulary, file) for sheet in sheets_with_orders(candidates)]
    problems = Problems()
    for reader in readers:
        reader.read(problems)
    problems.raise_any()
    if not file.rows:
        listing = candidates[0].listing
        reason = next((warning.message for warning in listing.warnings), "")
        fault = listing.sheet.problem("There are no orders under this header.", listing.header)
        raise InputError(replace(fault, message=f"{fault.message} {reason}".strip()))


def _in_coding_order(latest_first: list[str], variable: Variable) -> list[str]:
    """A column's texts. Stored uploads have this order in their digest, by which a repeat is known."""
    has_only_crosses = {cell.casefold() for cell in latest_first} - {""} == {"x"}
    return latest_first if variable.yes and has_only_crosses else latest_first[::-1]


class _SheetReader:
    def __init__(self, orders: OrderSheet, vocabulary: Vocabulary, file: OrderFile) -> None:
        self._orders = orders
        self._listing = orders.listing
        self._sheet = orders.listing.sheet
        self._vocabulary = vocabulary
        self._file = file
        known = {column.variable for column in file.columns}
        file.columns += [Column(name) for name in orders.places if name not in known]
        file.ignored += [
            one_line(cell)[:_LONGEST_TEXT] for cell in orders.ignored if cell not in file.ignored
        ]
        if orders.ignored:
            self._warn_of(orders.ignored)

    def read(self, problems: Problems) -> None:
        rows, weights = self._weighed_rows(problems)
        room = limits.ORDERS - len(self._file.rows)
        if len(rows) > room:
            raise over_limit(limits.ORDERS, "orders", rows[room].line)
        yes_no = [at for name, at in self._orders.places.items() if self._vocabulary[name].yes]
        ticks = TickColumns(self._listing, rows, yes_no)
        codes = [self._codes(column, rows, ticks, problems) for column in self._file.columns]
        for row, weight, cells in zip(rows, weights, map("".join, zip(*codes, strict=True)), strict=True):
            self._file.rows.append(
                OrderRow(self._sheet.name, row.line, self._label(row, problems), weight, cells)
            )

    def _label(self, row: Row, problems: Problems) -> str:
        if self._orders.label is None:
            return ""
        return one_line(self._text(row, self._orders.label, problems))[:_LONGEST_TEXT]

    def _warn_of(self, ignored: list[str]) -> None:
        sentences = about("These columns name no variable, and are left out", ignored, most=_NAMED)
        for cell in ignored[:_NAMED]:
            nearest = self._vocabulary.names.nearest(cell, likeness=0.7)
            if nearest and nearest not in self._orders.places:
                sentences.append(f"Should {shown(cell)} be {shown(nearest)}?")
        header = self._listing.header
        self._file.warnings.append(
            self._sheet.problem(" ".join(sentences), header, header.cells.index(ignored[0]))
        )

    def _weighed_rows(self, problems: Problems) -> tuple[list[Row], list[int]]:
        rows = []
        weights = []
        width = len(self._listing.header.cells)
        for row in self._orders.rows:
            row.cells.extend([""] * (width - len(row.cells)))
            try:
                self._listing.check_width(row)
                weight = 1 if self._orders.count is None else self._weight(row, self._orders.count)
            except InputError as error:
                problems.add(*error.problems)
                continue
            if weight:
                rows.append(row)
                weights.append(weight)
        return rows, weights

    def _weight(self, row: Row, at: int) -> int:
        cell = self._sheet.cell(row, at)
        if not cell:
            self._listing.warn("no count", "This row has no count, so it counts once.", row, at)
            return 1
        number = read_number(cell)
        if number and number.is_ambiguous:
            self._sheet.fail(
                f"{shown(cell)} can be read in two ways. Write the count in digits only.", row, at
            )
        is_count = number and (not number.unit or same_unit(number.unit, "pcs"))
        if not (number and is_count and 0 <= number.amount <= _MOST_COUNT and number.amount % 1 == 0):
            self._sheet.fail(
                f"A count is a whole number from 0 to {_MOST_COUNT:,}, not {shown(cell)}.", row, at
            )
        if not number.amount:
            self._listing.warn("count of 0", "This row has a count of 0, and is left out.", row, at)
        return int(number.amount)

    def _text(self, row: Row, at: int, problems: Problems) -> str:
        cell = row.cells[at]
        if isinstance(cell, Unreadable):
            problems.add(self._sheet.problem(cell, row, at))
        return cell

    def _codes(self, column: Column, rows: list[Row], ticks: TickColumns, problems: Problems) -> str:
        """One character for each row."""
        at = self._orders.places.get(column.variable)
        if at is None:
            return BLANK * len(rows)
        variable = self._vocabulary[column.variable]
        cells = [row.cells[at] for row in rows]
        if cells and not any(cells):
            self._warn_of_blank(variable, at)
        # Reversed, so that each text is left with the first row that has it.
        first_rows = dict(zip(reversed(cells), reversed(rows), strict=True))
        truths = ticks.truths(at) if variable.yes else {}
        values = {}
        for cell in _in_coding_order(list(first_rows), variable):
            if cell in truths:
                values[cell] = yes_or_no(variable, truths[cell])
            elif cell:
                values[cell] = self._value(variable, first_rows[cell], at, problems)
        column.values = list(dict.fromkeys([*column.values, *values.values()]))
        positions = {value: position for position, value in enumerate(column.values)}
        codes = {"": BLANK} | {cell: cell_code(positions[value]) for cell, value in values.items()}
        return "".join(map(codes.__getitem__, cells))

    def _warn_of_blank(self, variable: Variable, at: int) -> None:
        message = f"The column {shown(variable.name)} is wholly blank, so the orders say nothing of it."
        if variable.yes:
            message += " If none of them has it, write “no”."
        self._listing.warn("blank column", message, self._listing.header, at)

    def _value(self, variable: Variable, row: Row, at: int, problems: Problems) -> str:
        """A text that is no value stays as it is, and makes its orders unknown."""
        cell = self._text(row, at, problems)
        fitting = values_fitting(cell, variable)
        if len(fitting) > 1:
            meanings = " or ".join(map(shown, fitting[:5]))
            problems.add(
                self._sheet.problem(f"{shown(cell)} could mean {meanings}. Spell it exactly.", row, at)
            )
        return fitting[0] if fitting else one_line(cell)[:_LONGEST_TEXT]
