"""Reads the cells of one column of amounts.

Rules add these amounts up, so a wrong one would do harm without being seen. Each column therefore has one
unit, and a cell in another unit, or one that is nearly a number, is refused.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, NoReturn

from analysis import limits
from analysis.errors import Problems
from analysis.formats.sheets.amounts.headings import (
    MONEY,
    WEIGHT,
    leaves_unit_open,
    quantity_of_name,
    quantity_of_unit,
    words_of,
)
from analysis.formats.sheets.cells.marks import DASHES, Mark, read_mark
from analysis.formats.sheets.cells.new_values import (
    DECIMALS,
    THOUSANDS,
    number_question,
    reading_for_decimal_sign,
    two_readings_message,
)
from analysis.formats.sheets.grid import Dated, Row, error_cell_message, is_error
from analysis.formats.sheets.layout.listing import Listing
from analysis.language.arithmetic import has_too_many_digits
from analysis.names import shown
from analysis.numerals import Number, decimal_sign_of, read_number
from analysis.units import is_currency, same_unit


@dataclass
class AmountColumn:
    """A column of an option list that gives its values an attribute, such as a price."""

    listing: Listing
    position: int
    name: str
    unit: str
    #: Whether the attribute exists already, in the given variables or from an earlier sheet.
    is_known: bool
    amounts_by_line: dict[int, Decimal] = field(default_factory=dict)
    #: The lines whose cells give the amount for each unit, as `45 each` does.
    lines_for_each: set[int] = field(default_factory=set)
    #: The position of a column with which it shares the answer to how `1.200` is meant.
    answers_with: int | None = None

    @property
    def quantity(self) -> str:
        """`MONEY` or `WEIGHT` if its unit or name says so. Such a column is surely meant to be added up."""
        if is_currency(self.unit):
            return MONEY
        if quantity_of_unit(self.unit) == WEIGHT:
            return WEIGHT
        return quantity_of_name(self.name)

    def warn(self, topic: str, message: str) -> None:
        self.listing.warn(topic, message, self.listing.header, self.position)

    def fail(self, message: str) -> NoReturn:
        self.listing.fail_at_header(message, self.position)


class Cell(NamedTuple):
    row: Row
    text: str
    number: Number | None


def filled_cells(rows: list[Row], position: int) -> list[Cell]:
    cells = []
    for row in rows:
        text = row.text(position)
        if text and text not in DASHES:
            cells.append(Cell(row, text, read_number(text)))
    return cells


def is_free_of_charge(text: str) -> bool:
    return read_mark(text) is Mark.STANDARD


def agrees_with(unit: str, column_unit: str) -> bool:
    """Whether a unit is the column's, or a word of it, as `€` is of `EUR/month`."""
    if unit == column_unit or same_unit(unit, column_unit):
        return True
    return any(same_unit(unit, word) for word in words_of(column_unit))


class ColumnReader:
    """Fills in a column's amounts. `sheet_decimal_sign` is that of all the sheet's amounts, if they agree."""

    def __init__(self, column: AmountColumn, cells: list[Cell], sheet_decimal_sign: str) -> None:
        self._column = column
        self._listing = column.listing
        self._cells = cells
        self._column_decimal_sign = decimal_sign_of(cell.number for cell in cells)
        self._sheet_decimal_sign = sheet_decimal_sign
        self._has_unit_from_cells = False

    def read(self, problems: Problems) -> None:
        column = self._column
        if leaves_unit_open(column.unit):
            self._take_unit_from_cells()
        if quantity_of_name(column.name) == MONEY and same_unit(column.unit, "%"):
            effect = "A total adds the percentages up, and takes them of nothing."
            column.warn("percent", f"{shown(column.name)} is in %. {effect}")
        for row, text, number in self._cells:
            with problems.collected():
                if number is None:
                    self._read_words(row)
                else:
                    self._read_number(text, number, row)

    def _take_unit_from_cells(self) -> None:
        for cell in self._cells:
            if cell.number and cell.number.unit:
                self._column.unit = cell.number.unit
                self._has_unit_from_cells = True
                return

    def _read_number(self, text: str, number: Number, row: Row) -> None:
        self._check_unit(text, number, row)
        if number.is_ambiguous:
            as_decimal, as_thousands = number.readings
            amount = as_thousands if self._reading_of(text, number, row) == THOUSANDS else as_decimal
        else:
            amount = number.amount
        if has_too_many_digits(amount):
            self._fail(f"This number has more than {limits.DIGITS} digits. Round it.", row)
        self._column.amounts_by_line[row.line] = amount

    def _read_words(self, row: Row) -> None:
        """Reads a cell that is no number. It may say that the option is free, or be a mistyped amount."""
        column = self._column
        text = self._listing.sheet.cell(row, column.position)
        name = shown(column.name)
        if is_free_of_charge(text):
            column.amounts_by_line[row.line] = Decimal(0)
            return
        if is_error(text):
            self._fail(error_cell_message(text), row)
        if isinstance(text, Dated):
            self._fail(f"This cell holds the date or time {shown(text)}. Format it as a number.", row)
        # In a price or a weight, digits show that an amount was meant. Elsewhere it may be a part number.
        if column.quantity and any(character.isdigit() for character in text):
            advice = f"Write the {name} as in 1500 or 1.5, or leave it out."
            self._fail(f"{shown(text)} is no number. {advice}", row)
        if column.is_known:
            outcome = f"gets no {name} from it. It keeps the one that it has, or else counts as 0"
        else:
            outcome = f"has no {name}, and counts as 0"
        self._warn("no number", f"{shown(text)} is no number, so this value {outcome}.", row)

    def _check_unit(self, text: str, number: Number, row: Row) -> None:
        unit = self._column.unit
        if number.unit:
            if not agrees_with(number.unit, unit):
                as_displayed = text if number.unit in text else f"{text} {number.unit}"
                fault = f"{shown(as_displayed)} is not in {shown(unit)}, the unit of its column."
                self._fail(f"{fault} Write all of its amounts in one unit.", row)
        elif self._has_unit_from_cells and any(number.readings):  # 0 is the same in every unit.
            if same_unit(unit, "%"):
                self._fail(f"{shown(text)} stands among percentages (%). Write all as amounts.", row)
            reading = f"is read as in {shown(unit)}, like others in its column"
            self._warn("no unit", f"{shown(text)} has no unit, and {reading}.", row)

    def _reading_of(self, text: str, number: Number, row: Row) -> str:
        """Whether a number such as `1.200` has `DECIMALS` or counts `THOUSANDS`.

        Other numbers may give the writer's decimal sign away: beside `9,50` it is 1200, and beside `9.50` it
        is 1.2. Such a number in the same column settles the matter. One in another column only makes that
        reading the likely answer to a question.

        A price hardly ever has three decimals, so that reading needs more. A `9.50` in the same column only
        makes it likely, and one in another column leaves no likely answer. Where nothing gives the sign away,
        a currency in the cell itself makes thousands likely.
        """
        likely = reading_for_decimal_sign(self._column_decimal_sign or self._sheet_decimal_sign, text)
        reason = "as the sheet's other numbers suggest"
        is_odd_price = likely == DECIMALS and self._column.quantity == MONEY
        if self._column_decimal_sign and not is_odd_price:
            return likely
        if is_odd_price and not self._column_decimal_sign:
            likely = ""
        elif not likely and is_currency(number.unit):
            likely = THOUSANDS
            reason = "as a price seldom has three decimals"
        if likely:
            as_decimal, as_thousands = number.readings
            taken = as_thousands if likely == THOUSANDS else as_decimal.normalize()
            message = f"{shown(text)} is read as {taken:f}, {reason}."
        else:
            message = two_readings_message(text)
        position = self._column.position
        shared = self._column.answers_with
        question = number_question(text, number, str(position if shared is None else shared), likely)
        return self._listing.ask(question, message, row, position)

    def _warn(self, topic: str, message: str, row: Row) -> None:
        self._listing.warn(topic, message, row, self._column.position)

    def _fail(self, message: str, row: Row) -> NoReturn:
        self._listing.sheet.fail(message, row, self._column.position)
