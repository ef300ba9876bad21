"""The columns of numbers in option lists, such as `Price (EUR)`."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from analysis import limits
from analysis.errors import Problems
from analysis.formats.sheets.grid import Dated, Row, Unreadable, is_error
from analysis.formats.sheets.listing import OWN, Listing, word_in
from analysis.formats.sheets.marks import DASHES, Mark, read_mark
from analysis.formats.sheets.values import DECIMALS, THOUSANDS, question_about, reading_by
from analysis.language.arithmetic import has_too_many_digits
from analysis.names import Names, one_line, shown
from analysis.numerals import Number, decimal_sign_of, read_number
from analysis.units import is_currency, is_known_unit, meanings_of, same_unit, size_of

_UNIT_IN_BRACKETS = re.compile(r"(.*?\S) *[(（\[](?:in (?=\S))?((?<=\[)[^\[\]]+(?=\])|[^()（）]+)[)）\]]")
_UNIT_AT_THE_END = re.compile(r"(.*?\S)(?: in |,? | ?/ ?|(?=[€$£¥]))([^\s/]+)")
_PRICE = re.compile(r"\b(?:prices?|costs?|surcharge|preis|aufpreis|prix|msrp)\b", re.IGNORECASE)
_UNIT_HEADINGS = ("unit", "units", "uom", "currency", "einheit", "währung")
_MEASURED = re.compile(r"\b(?:weight|mass|gewicht)\b", re.IGNORECASE)


@dataclass
class AmountColumn:
    listing: Listing
    column: int
    name: str
    unit: str
    by_line: dict[int, Decimal] = field(default_factory=dict)


def name_and_unit(heading: str) -> tuple[str, str]:
    """As in `Price (EUR)`, `Weight [kg]`, `Weight in kg` and `Price €`."""
    heading = one_line(heading)[:200]
    if found := _UNIT_IN_BRACKETS.fullmatch(heading):
        return found[1], _narrow(found[2].strip())
    found = _UNIT_AT_THE_END.fullmatch(heading)
    if found and _is_surely_unit(found[2]):
        return found[1], _narrow(found[2])
    return heading, ""


def _narrow(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit) if re.search("[！-～￠-￦]", unit) else unit


def _is_surely_unit(word: str) -> bool:
    """Not so the last words of `Size M`, `Plug in` and `Model year`."""
    is_word = word.isalpha() and (len(word) > 2 or word == "in" or (len(word) == 1 and word.isupper()))
    return is_currency(word) or (is_known_unit(word) and (not is_word or word in ("lbs", "kWh")))


def is_heading_of_amounts(heading: str) -> bool:
    name, unit = name_and_unit(heading)
    return is_currency(unit) or bool(_PRICE.search(name))


def amount_columns(listing: Listing, rows: list[Row], known: Names, problems: Problems) -> list[AmountColumn]:
    """`known` are the attributes that are numbers elsewhere."""
    columns = []
    for at, heading in enumerate(listing.header.cells):
        if listing.roles[at] != OWN or not heading:
            continue
        name, unit = (heading, "") if heading in known else name_and_unit(heading)
        column = AmountColumn(listing, at, name, unit)
        if _holds_amounts(column, _cells(rows, at), is_known=bool(known.fitting(name))):
            columns.append(column)
    if columns:
        _check_columns_of_units(listing, rows)
    sheet_sign = decimal_sign_of(cell for column in columns for cell in _cells(rows, column.column))
    for column in columns:
        _ColumnReader(column, rows, sheet_sign).read(problems)
    return columns


def _check_columns_of_units(listing: Listing, rows: list[Row]) -> None:
    """Such a column is not read, which does no harm while it has one unit of each kind."""
    for at, heading in enumerate(listing.header.cells):
        if word_in(heading) not in _UNIT_HEADINGS or (listing.answers.roles and not listing.roles[at]):
            continue
        by_kind: dict[str, str] = {}
        for row in rows:
            unit = row.text(at)
            first = by_kind.setdefault(_kind_of(unit), unit)
            if not same_unit(first, unit):
                fault = f"This row is in {shown(unit)}, and an earlier one in {shown(first)}."
                listing.sheet.fail(f"{fault} Write all amounts in one unit.", row, at)


def _cells(rows: list[Row], column: int) -> list[str]:
    return [row.text(column) for row in rows if _is_filled(row.text(column))]


def _is_filled(cell: str) -> bool:
    return bool(cell) and cell not in DASHES


def _is_free(cell: str) -> bool:
    return read_mark(cell) is Mark.STANDARD


def _holds_amounts(column: AmountColumn, cells: Sequence[str], *, is_known: bool) -> bool:
    """If its heading says so, or else if at least half of its cells are amounts of one kind."""
    if not cells:
        return bool(column.unit)
    numbers = list(filter(None, map(read_number, cells)))
    if is_known or is_known_unit(column.unit):
        return True
    if _PRICE.search(column.name) or _MEASURED.search(column.name) or column.listing.answers.roles:
        return bool(numbers) or any(isinstance(cell, Unreadable) for cell in cells)
    kinds = {_kind_of(unit) for unit in {number.unit for number in numbers} if unit}
    others = [cell for cell in cells if not _is_free(cell)]
    return bool(numbers) and 2 * len(numbers) >= len(others) and len(kinds) < 2


def _kind_of(unit: str) -> str:
    """A column with kilograms and grams is one of weights. One with `400 Wh` and `50 Nm` describes things."""
    if is_currency(unit) or same_unit(unit, "%"):
        return "money"
    size = size_of(unit)
    return size.kind if size else min(meanings_of(unit))


class _ColumnReader:
    """`sheet_sign` is the decimal sign of all the sheet's amounts, if they agree on one."""

    def __init__(self, column: AmountColumn, rows: list[Row], sheet_sign: str) -> None:
        self._column = column
        self._listing = column.listing
        self._at = column.column
        self._rows = [row for row in rows if _is_filled(row.text(self._at))]
        cells = _cells(rows, self._at)
        self._own_sign = decimal_sign_of(cells)
        self._sheet_sign = sheet_sign
        self._has_unit_in_heading = bool(column.unit)
        units = (number.unit for number in map(read_number, cells) if number and number.unit)
        column.unit = column.unit or next(units, "")

    def read(self, problems: Problems) -> None:
        name = self._column.name
        if _PRICE.search(name) and same_unit(self._column.unit, "%"):
            message = f"{shown(name)} is in %. A total adds the percentages up, and takes them of nothing."
            self._listing.warn("percent", message, self._listing.header, self._at)
        for row in self._rows:
            with problems.collected():
                self._read(row)

    def _read(self, row: Row) -> None:
        cell = self._listing.sheet.cell(row, self._at)
        number = read_number(cell)
        if number is None:
            self._read_words(cell, row)
            return
        self._check_unit(cell, number, row)
        amount = self._settle(cell, number, row) if number.is_ambiguous else number.amount
        if has_too_many_digits(amount):
            self._fail(f"This number has more than {limits.DIGITS} digits. Round it.", row)
        self._column.by_line[row.line] = amount

    def _fail(self, message: str, row: Row) -> None:
        self._listing.sheet.fail(message, row, self._at)

    def _read_words(self, cell: str, row: Row) -> None:
        name = shown(self._column.name)
        if _is_free(cell):
            self._column.by_line[row.line] = Decimal(0)
        elif is_error(cell):
            self._fail(f"This cell shows the error {shown(cell)}.", row)
        elif isinstance(cell, Dated):
            self._fail(f"This cell holds the date or time {shown(cell)}. Format it as a number.", row)
        elif any(sign.isdigit() for sign in cell):
            self._fail(
                f"{shown(cell)} is no number. Write the {name} as in 1500 or 1.5, or leave it out.", row
            )
        else:
            message = f"{shown(cell)} is no number, so this value has no {name}, and counts as 0."
            self._listing.warn("no number", message, row, self._at)

    def _check_unit(self, cell: str, number: Number, row: Row) -> None:
        unit = self._column.unit
        if number.unit:
            if not any(same_unit(number.unit, word) for word in [unit, *re.split("[ ,]+", unit)]):
                seen = cell if number.unit in cell else f"{cell} {number.unit}"
                fault = f"{shown(seen)} is not in {shown(unit)}, the unit of its column."
                self._fail(f"{fault} Write all of its amounts in one unit.", row)
        elif unit and not self._has_unit_in_heading and any(number.readings):
            if same_unit(unit, "%"):
                self._fail(f"{shown(cell)} stands among percentages (%). Write all as amounts.", row)
            message = (
                f"{shown(cell)} has no unit, and is read as in {shown(unit)}, like others in its column."
            )
            self._listing.warn("no unit", message, row, self._at)

    def _settle(self, cell: str, number: Number, row: Row) -> Decimal:
        """Money hardly ever has three decimals, so other columns are not evidence enough for that."""
        likely = reading_by(self._own_sign or self._sheet_sign, cell)
        is_odd = likely == DECIMALS and (is_currency(self._column.unit) or _PRICE.search(self._column.name))
        decimal, thousands = number.readings
        if is_odd and not self._own_sign:
            likely = ""
        if is_odd or not self._own_sign:
            message = f"{shown(cell)} can be read in two ways. Write it as in 1500 or 1.5."
            if likely:
                taken = thousands if likely == THOUSANDS else decimal.normalize()
                message = f"{shown(cell)} is read as {taken:f}, as the sheet's other numbers suggest."
            question = question_about(cell, number, str(self._at), likely)
            likely = self._listing.ask(question, message, row, self._at)
        return thousands if likely == THOUSANDS else decimal
