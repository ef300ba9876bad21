"""The columns of numbers in option lists, such as `Price (EUR)`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, NoReturn

from analysis import limits
from analysis.errors import Problems
from analysis.formats.sheets.amounts.headings import (
    MONEY,
    WEIGHT,
    attribute_headings,
    is_only_a_remark,
    kind_of_name,
    kind_of_unit,
    unit_in_titles,
    units_in_columns,
    words_of,
)
from analysis.formats.sheets.cells.marks import DASHES, Mark, read_mark
from analysis.formats.sheets.cells.new_values import DECIMALS, THOUSANDS, number_question, reading_for_sign
from analysis.formats.sheets.grid import Dated, Row, Unreadable, is_error
from analysis.formats.sheets.layout.listing import Listing
from analysis.language.arithmetic import has_too_many_digits
from analysis.names import Names, shown
from analysis.numerals import Number, decimal_sign_of, read_number
from analysis.units import is_currency, is_known_unit, same_unit


class _Cell(NamedTuple):
    row: Row
    text: str
    number: Number | None


@dataclass
class AmountColumn:
    """`is_known` says that its attribute has amounts elsewhere."""

    listing: Listing
    column: int
    name: str
    unit: str
    is_known: bool
    by_line: dict[int, Decimal] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        """`MONEY` or `WEIGHT` if its name or unit says so. Such a column surely is meant to be added up."""
        if is_currency(self.unit):
            return MONEY
        return WEIGHT if kind_of_unit(self.unit) == WEIGHT else kind_of_name(self.name)


def amount_columns(
    listing: Listing, rows: list[Row], known_units: Mapping[str, str], rules: str, problems: Problems
) -> list[AmountColumn]:
    """`known_units` has the attributes that are known so far. `rules` is the text of the file's rules."""
    known = Names(known_units)
    found = []
    for at, (name, unit) in attribute_headings(listing, known_units, rules).items():
        column = AmountColumn(listing, at, name, unit, is_known=bool(known.fitting(name)))
        cells = _filled_cells(rows, at)
        if _holds_amounts(column, cells):
            found.append((column, cells))
    stated_units = units_in_columns(listing, rows) if found else {}
    sheet_sign = decimal_sign_of(cell.number for _, cells in found for cell in cells)
    for column, cells in found:
        _take_stated_unit(column, stated_units.get(column.kind, ""))
        _ColumnReader(column, cells, sheet_sign).read(problems)
    return [column for column, _ in found]


def _filled_cells(rows: list[Row], column: int) -> list[_Cell]:
    cells = []
    for row in rows:
        text = row.text(column)
        if text and text not in DASHES:
            cells.append(_Cell(row, text, read_number(text)))
    return cells


def _is_free(cell: str) -> bool:
    return read_mark(cell) is Mark.STANDARD


def _holds_amounts(column: AmountColumn, cells: list[_Cell]) -> bool:
    """If its heading says so, or else if at least half of its cells are amounts in one unit."""
    if not cells:
        return bool(column.unit)
    if column.is_known or (column.kind and is_known_unit(column.unit)):
        return True
    numbers = [cell.number for cell in cells if cell.number]
    if column.kind or is_known_unit(column.unit) or column.listing.answers.roles:
        return bool(numbers) or any(isinstance(cell.text, Unreadable) for cell in cells)
    units = {number.unit for number in numbers} - {""}
    kinds = set(map(kind_of_unit, units))
    is_one_unit = all(same_unit(unit, min(units)) for unit in units)
    if not is_one_unit and kinds not in ({MONEY}, {WEIGHT}):
        return False
    words = [cell for cell in cells if cell.number is None and not _is_free(cell.text)]
    return bool(numbers) and len(numbers) >= len(words)


def _take_stated_unit(column: AmountColumn, unit_in_column: str) -> None:
    """A column of units must agree with the heading. A title counts only where neither names a unit."""
    listing = column.listing
    if is_only_a_remark(column.unit):
        column.unit = unit_in_column or unit_in_titles(listing, column.name) or column.unit
    elif unit_in_column and not _is_in(unit_in_column, column.unit):
        fault = f"This heading says {shown(column.unit)}, and the column of units {shown(unit_in_column)}."
        listing.sheet.fail(f"{fault} Write all amounts in one unit.", listing.header, column.column)


def _is_in(unit: str, column_unit: str) -> bool:
    return unit == column_unit or any(same_unit(unit, it) for it in [column_unit, *words_of(column_unit)])


class _ColumnReader:
    """`sheet_sign` is the decimal sign of all the sheet's amounts, if they agree on one."""

    def __init__(self, column: AmountColumn, cells: list[_Cell], sheet_sign: str) -> None:
        self._column = column
        self._listing = column.listing
        self._at = column.column
        self._cells = cells
        self._own_sign = decimal_sign_of(cell.number for cell in cells)
        self._sheet_sign = sheet_sign
        self._has_unit_from_cells = False
        first_unit = next((cell.number.unit for cell in cells if cell.number and cell.number.unit), "")
        if first_unit and is_only_a_remark(column.unit):
            column.unit = first_unit
            self._has_unit_from_cells = True

    def read(self, problems: Problems) -> None:
        name = self._column.name
        if kind_of_name(name) == MONEY and same_unit(self._column.unit, "%"):
            message = f"{shown(name)} is in %. A total adds the percentages up, and takes them of nothing."
            self._listing.warn("percent", message, self._listing.header, self._at)
        for row, text, number in self._cells:
            with problems.collected():
                if number is None:
                    self._read_words(self._listing.sheet.cell(row, self._at), row)
                else:
                    self._read_number(text, number, row)

    def _read_number(self, cell: str, number: Number, row: Row) -> None:
        self._check_unit(cell, number, row)
        amount = self._settle(cell, number, row) if number.is_ambiguous else number.amount
        if has_too_many_digits(amount):
            self._fail(f"This number has more than {limits.DIGITS} digits. Round it.", row)
        self._column.by_line[row.line] = amount

    def _fail(self, message: str, row: Row) -> NoReturn:
        self._listing.sheet.fail(message, row, self._at)

    def _read_words(self, cell: str, row: Row) -> None:
        """In a price or a weight, digits show that an amount was meant. Elsewhere it may be a part number."""
        name = shown(self._column.name)
        if _is_free(cell):
            self._column.by_line[row.line] = Decimal(0)
        elif is_error(cell):
            self._fail(f"This cell shows the error {shown(cell)}.", row)
        elif isinstance(cell, Dated):
            self._fail(f"This cell holds the date or time {shown(cell)}. Format it as a number.", row)
        elif self._column.kind and any(sign.isdigit() for sign in cell):
            advice = f"Write the {name} as in 1500 or 1.5, or leave it out."
            self._fail(f"{shown(cell)} is no number. {advice}", row)
        else:
            outcome = f"has no {name}, and counts as 0"
            if self._column.is_known:
                outcome = f"gets no {name} from it. It keeps the one that it has, or else counts as 0"
            message = f"{shown(cell)} is no number, so this value {outcome}."
            self._listing.warn("no number", message, row, self._at)

    def _check_unit(self, cell: str, number: Number, row: Row) -> None:
        unit = self._column.unit
        if number.unit:
            if not _is_in(number.unit, unit):
                seen = cell if number.unit in cell else f"{cell} {number.unit}"
                fault = f"{shown(seen)} is not in {shown(unit)}, the unit of its column."
                self._fail(f"{fault} Write all of its amounts in one unit.", row)
        elif self._has_unit_from_cells and any(number.readings):
            if same_unit(unit, "%"):
                self._fail(f"{shown(cell)} stands among percentages (%). Write all as amounts.", row)
            message = (
                f"{shown(cell)} has no unit, and is read as in {shown(unit)}, like others in its column."
            )
            self._listing.warn("no unit", message, row, self._at)

    def _settle(self, cell: str, number: Number, row: Row) -> Decimal:
        """Money hardly ever has three decimals, so other columns are not evidence enough for that."""
        likely = reading_for_sign(self._own_sign or self._sheet_sign, cell)
        is_odd = likely == DECIMALS and self._column.kind == MONEY
        decimal, thousands = number.readings
        if is_odd and not self._own_sign:
            likely = ""
        if is_odd or not self._own_sign:
            message = f"{shown(cell)} can be read in two ways. Write it as in 1500 or 1.5."
            if likely:
                taken = thousands if likely == THOUSANDS else decimal.normalize()
                message = f"{shown(cell)} is read as {taken:f}, as the sheet's other numbers suggest."
            question = number_question(cell, number, str(self._at), likely)
            likely = self._listing.ask(question, message, row, self._at)
        return thousands if likely == THOUSANDS else decimal
