"""The columns of numbers in an option list, such as `Price (EUR)`."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from analysis import limits
from analysis.errors import Problems
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.listing import OWN, Listing
from analysis.formats.sheets.variant_table import DASHES
from analysis.language.arithmetic import has_too_many_digits
from analysis.names import one_line, shown
from analysis.numerals import decimal_sign_of, read_number
from analysis.units import same_unit

_HEADING = re.compile(r"(.*?\S) *(?:\(([^()]+)\)|\[([^\[\]]+)\]|(?:in )?([€$£¥]))")


@dataclass
class AmountColumn:
    column: int
    name: str
    unit: str
    by_line: dict[int, Decimal] = field(default_factory=dict)


def name_and_unit(heading: str) -> tuple[str, str]:
    found = _HEADING.fullmatch(heading := one_line(heading)[:200])
    return (found[1], (found[2] or found[3] or found[4]).strip()) if found else (heading, "")


def amount_columns(listing: Listing, problems: Problems) -> list[AmountColumn]:
    """Those in which at least half of the cells are numbers, and those that the person marked."""
    found = {}
    for at, heading in enumerate(listing.header.cells):
        if listing.roles[at] != OWN or not heading:
            continue
        rows = [row for row in listing.body if any(row.cells[at : at + 1]) and row.cells[at] not in DASHES]
        numbers = [number for row in rows if (number := read_number(row.cells[at]))]
        name, unit = name_and_unit(heading)
        units = {number.unit for number in numbers} - {""}
        is_numbers = (2 * len(numbers) >= len(rows) and len(units) < 2) if rows else bool(unit)
        if is_numbers or (numbers and listing.answers.roles):
            found[at] = AmountColumn(at, name, unit or min(units, default="")), rows
    sign = decimal_sign_of(row.cells[at] for at, (_, rows) in found.items() for row in rows)
    for column, rows in found.values():
        for row in rows:
            with problems.collected():
                _read(column, listing, row, sign)
    return [column for column, _ in found.values()]


def _read(column: AmountColumn, listing: Listing, row: Row, decimal_sign: str) -> None:
    sheet, at = listing.sheet, column.column
    cell = sheet.cell(row, at)
    number = read_number(cell, decimal_sign)
    if number is None:
        message = f"{shown(cell)} is no number, so this value has no {shown(column.name)}, and counts as 0."
        listing.warn("no number", message, row, at)
        return
    if number.unit and not same_unit(number.unit, column.unit):
        sheet.fail(f"{shown(cell)} is not in {shown(column.unit)}, as the rest of its column is.", row, at)
    if number.is_ambiguous:
        sheet.fail(f"{shown(cell)} can be read in two ways. Write it as in 1500 or 1.5.", row, at)
    if has_too_many_digits(number.amount):
        sheet.fail(f"This number has more than {limits.DIGITS} digits. Round it.", row, at)
    column.by_line[row.line] = number.amount
