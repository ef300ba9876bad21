"""The columns of numbers in an option list, such as `Price (EUR)`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from analysis import limits
from analysis.errors import Problems
from analysis.formats.sheets.grid import Numeric, Row, Unreadable
from analysis.formats.sheets.listing import OWN, Listing
from analysis.formats.sheets.numbers import readings
from analysis.formats.sheets.variant_table import DASHES
from analysis.language.arithmetic import has_too_many_digits
from analysis.names import one_line, shown

_HEADING = re.compile(r"(.*?\S) *(?:\(([^()]+)\)|\[([^\[\]]+)\]|(?:in )?([€$£¥]))")
_WITH_UNIT = re.compile(r"([€$£¥]|[A-Z]{3} |) *([-−+]?[0-9](?:[0-9.,'’ ]*[0-9])?) *([^\s\d.,+-][^\s\d]*|)")
_DECIMAL_SIGN = re.compile(r"([.,])[0-9]+$")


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
        cells = [(row, *_split(row.cells[at])) for row in listing.body if any(row.cells[at : at + 1])]
        cells = [cell for cell in cells if cell[1] not in DASHES]
        (name, unit), units = name_and_unit(heading), {unit for _, _, unit in cells} - {""}
        numbers = sum(bool(_readings(text)) for _, text, _ in cells)
        is_numbers = (2 * numbers >= len(cells) and len(units) < 2) if cells else bool(unit)
        if is_numbers or (numbers and listing.answers.roles):
            found[at] = AmountColumn(at, name, unit or min(units, default="")), cells
    texts = [text for _, cells in found.values() for _, text, _ in cells]
    sign = _decimal_sign(texts) or (
        "." if listing.sheet.separator == "," and "," not in "".join(texts) else ""
    )
    for column, cells in found.values():
        for row, text, unit in cells:
            with problems.collected():
                _read(column, listing, row, text, unit, sign)
    return [column for column, _ in found.values()]


def _split(cell: str) -> tuple[str, str]:
    """Into the number and its unit."""
    found = None if isinstance(cell, Numeric | Unreadable) else _WITH_UNIT.fullmatch(cell[:100])
    return (found[2], (found[1] + found[3]).strip()) if found else (cell, "")


def _readings(text: str) -> Sequence[Decimal]:
    return readings(text) if len(text) <= 4 * limits.DIGITS else []


def _decimal_sign(texts: Iterable[str]) -> str:
    """The one that all of the sheet's plain decimals have, if there is one."""
    signs = {
        found[1]
        for text in texts
        if not isinstance(text, Numeric)
        and len(_readings(text)) == 1
        and (found := _DECIMAL_SIGN.search(text))
        and text.count(found[1]) == 1
    }
    return signs.pop() if len(signs) == 1 else ""


def _read(column: AmountColumn, listing: Listing, row: Row, text: str, unit: str, sign: str) -> None:
    sheet, at, numbers = listing.sheet, column.column, _readings(text)
    cell = sheet.cell(row, at)
    if not numbers:
        message = f"{shown(cell)} is no number, so this value has no {shown(column.name)}, and counts as 0."
        listing.warn("no number", message, row, at)
        return
    if unit.isalpha() and column.unit.isalpha() and unit.casefold() != column.unit.casefold():
        sheet.fail(f"{shown(cell)} is not in {shown(column.unit)}, as the rest of its column is.", row, at)
    if len(numbers) > 1 and not sign:
        sheet.fail(f"{shown(cell)} can be read in two ways. Write it as in 1500 or 1.5.", row, at)
    number = numbers[0] if sign in text else numbers[-1]
    if has_too_many_digits(number):
        sheet.fail(f"This number has more than {limits.DIGITS} digits. Round it.", row, at)
    column.by_line[row.line] = number
