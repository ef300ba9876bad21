"""Ranges of numbers in a cell: `2..7`, `100..130 step 10` and `0.5 to 2 m in steps of 0.5`."""

import re
from decimal import Decimal
from typing import NamedTuple

from analysis import limits
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.numerals import Number, read_number
from analysis.units import same_unit

_STEP = r"(?:(?:in |with )?(?:steps?|increments?)(?: size| of)?|by|every|schritte?|raster)"
_DOTS = r"\.{2,3}|…"
_BOUNDS = r"\[? *(?P<low>.+?) *(?:{between}) *(?P<high>[^\[\]]+?) *\]?"
_PLAIN = re.compile(_BOUNDS.format(between=_DOTS))
_IN_WORDS = re.compile(
    "(?:from )?" + _BOUNDS.format(between=rf"{_DOTS}|(?<=\S) ?[-–] ?| to | bis "), re.IGNORECASE
)
_WITH_STEP = re.compile(rf"(?P<bounds>.+?)[,;]? *[( ]{_STEP} *[:=]? *(?P<step>[^()]+)\)?", re.IGNORECASE)
_LIKE_A_RANGE = re.compile(
    rf"[0-9][^0-9]{{0,6}}(?:{_DOTS}) *-?[0-9]|^(?:{_DOTS})$|^{_STEP} +[0-9.,]+$", re.IGNORECASE
)
_LONGEST = 100


class Range(NamedTuple):
    low: Decimal
    high: Decimal
    step: Decimal | None
    unit: str

    def contains(self, number: Decimal) -> bool:
        is_on_step = self.step is None or (number - self.low) % self.step == 0
        return self.low <= number <= self.high and is_on_step

    @property
    def can_be_listed(self) -> bool:
        return self.step is not None or self.low % 1 == self.high % 1 == 0


def range_in(cell: str) -> Range | None:
    """Without a step, only dots make a range: `2-4` and `2 to 4` may be the names of values."""
    if len(cell) > _LONGEST:
        return None
    if stepped := _WITH_STEP.fullmatch(cell):
        return _range(_IN_WORDS.fullmatch(stepped["bounds"]), stepped["step"])
    return _range(_PLAIN.fullmatch(cell))


def range_in_words(cell: str) -> Range | None:
    """What `2-4` or `2 to 4` would be as a range."""
    return _range(_IN_WORDS.fullmatch(cell)) if len(cell) <= _LONGEST else None


def _range(bounds: re.Match[str] | None, step: str = "") -> Range | None:
    if bounds is None:
        return None
    texts = [bounds["low"], bounds["high"], step] if step else [bounds["low"], bounds["high"]]
    numbers = [number for number in map(read_number, texts) if number and _is_usable(number)]
    units = [number.unit for number in numbers if number.unit]
    if len(numbers) < len(texts) or not all(same_unit(unit, units[0]) for unit in units):
        return None
    low, high, *steps = (number.amount for number in numbers)
    if steps and steps[0] <= 0:
        return None
    return Range(low, high, steps[0] if steps else None, units[0] if units else "")


def _is_usable(number: Number) -> bool:
    return not number.is_ambiguous and len(f"{number.amount:f}") <= limits.DIGITS // 2 + 4


def refuse_broken_range(text: str, listing: Listing, row: Row, column: int) -> None:
    """It would become the name of one value."""
    if _LIKE_A_RANGE.search(text):
        advice = "Write one as in “100..130 step 10”, with digits only. Put a value's name in quotes."
        listing.sheet.fail(f"{shown(text)} is not understood as a range. {advice}", row, column)


def range_values(found: Range, listing: Listing, row: Row, column: int) -> list[str]:
    """The names of a range's values, for a variable that is declared by it."""
    if found.low > found.high:
        listing.sheet.fail("This range is empty. Put the lower number first.", row, column)
    if not found.can_be_listed:
        listing.sheet.fail("A range of decimals needs a step, as in “0.5..2 step 0.5”.", row, column)
    step = found.step or Decimal(1)
    count = int((found.high - found.low) // step) + 1
    if count > limits.VALUES_PER_VARIABLE:
        fault = f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values."
        listing.sheet.fail(fault, row, column)
    numbers = [(found.low + at * step).normalize() for at in range(count)]
    if numbers[-1] != found.high:
        message = f"The steps of this range miss its end, so its last value is {numbers[-1]:f}."
        listing.warn("range", message, row, column)
    return [f"{number:f} {found.unit}".strip() for number in numbers]
