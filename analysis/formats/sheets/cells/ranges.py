"""Ranges of numbers in a cell: `2..7`, `100..130 step 10` and `0.5 to 2 m in steps of 0.5`."""

import re
from decimal import Decimal
from typing import NamedTuple

from analysis import limits
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import TOO_MANY_VALUES
from analysis.names import shown
from analysis.numerals import Number, read_number
from analysis.units import same_unit

_STEP = r"(?:(?:in |with )?(?:steps?|increments?)(?: size| of)?|by|every|schritte?|raster)"
_DOTS = r"\.{2,3}|…"
_BOUNDS = r"\[? *(?P<low>.+?) *(?:{between}) *(?P<high>[^\[\]]+?) *\]?"
_WITH_DOTS = re.compile(_BOUNDS.format(between=_DOTS))
_IN_WORDS = re.compile(
    "(?:from )?" + _BOUNDS.format(between=rf"{_DOTS}|(?<=\S) ?[-–] ?| to | bis "), re.IGNORECASE
)
_WITH_STEP = re.compile(rf"(?P<bounds>.+?)[,;]? *[( ]{_STEP} *[:=]? *(?P<step>[^()]+)\)?", re.IGNORECASE)
_LIKE_A_RANGE = re.compile(
    rf"[0-9][^0-9]{{0,6}}(?:{_DOTS}) *-?[0-9]|^(?:{_DOTS})$|^{_STEP} +[0-9.,]+$", re.IGNORECASE
)
_LONGEST_RANGE = 100
#: A bound or a step has no more characters than this, which keeps the arithmetic on them exact.
_LONGEST_NUMBER = limits.DIGITS // 2 + 4


class Range(NamedTuple):
    """The numbers from `low` to `high`, both included. `step` is `None` if the cell names none."""

    low: Decimal
    high: Decimal
    step: Decimal | None
    unit: str

    def contains(self, number: Decimal) -> bool:
        is_on_step = self.step is None or (number - self.low) % self.step == 0
        return self.low <= number <= self.high and is_on_step

    @property
    def can_be_listed(self) -> bool:
        """Whether it says which values it has: it names a step, or lies between whole numbers."""
        return self.step is not None or (self.low % 1 == 0 and self.high % 1 == 0)


def range_in(cell: str) -> Range | None:
    """The range that a cell surely is. Without a step it needs dots, as `2-4` may be the name of a value."""
    if len(cell) > _LONGEST_RANGE:
        return None
    if match := _WITH_STEP.fullmatch(cell):
        return _range(_IN_WORDS.fullmatch(match["bounds"]), match["step"])
    return _range(_WITH_DOTS.fullmatch(cell))


def range_in_words(cell: str) -> Range | None:
    """The range that a cell such as `2-4` or `2 to 4` would be, if it is meant as one."""
    if len(cell) > _LONGEST_RANGE:
        return None
    return _range(_IN_WORDS.fullmatch(cell))


def _range(bounds: re.Match[str] | None, step_text: str = "") -> Range | None:
    """The range with these bounds and this step, if they are all clear numbers in one unit."""
    if bounds is None:
        return None
    low = _clear_number(bounds["low"])
    high = _clear_number(bounds["high"])
    if low is None or high is None:
        return None
    step = None
    if step_text:
        step = _clear_number(step_text)
        if step is None or step.amount <= 0:
            return None
    units = [number.unit for number in (low, high, step) if number and number.unit]
    unit = units[0] if units else ""
    if not all(same_unit(other_unit, unit) for other_unit in units):
        return None
    return Range(low.amount, high.amount, step.amount if step else None, unit)


def _clear_number(text: str) -> Number | None:
    """The number in a text, unless it is too long or has two readings, as `1.200` does."""
    number = read_number(text)
    if number is None or number.is_ambiguous or len(f"{number.amount:f}") > _LONGEST_NUMBER:
        return None
    return number


def refuse_broken_range(mention: Mention) -> None:
    """Refuses a text that looks like a range but is none, since it would become the name of one value."""
    if _LIKE_A_RANGE.search(mention.text):
        advice = "Write one as in “100..130 step 10”, with digits only. Put a value's name in quotes."
        mention.fail(f"{shown(mention.text)} is not understood as a range. {advice}")


def range_values(number_range: Range, mention: Mention) -> list[str]:
    """The names of the values that a range declares. `mention` is where it stands."""
    low, high, step, unit = number_range
    if low > high:
        mention.fail("This range is empty. Put the lower number first.")
    if not number_range.can_be_listed:
        mention.fail("A range of decimals needs a step, as in “0.5..2 step 0.5”.")
    if step is None:
        step = Decimal(1)
    count = int((high - low) // step) + 1
    if count > limits.VALUES_PER_VARIABLE:
        mention.fail(TOO_MANY_VALUES)
    numbers = [(low + position * step).normalize() for position in range(count)]
    if numbers[-1] != high:
        mention.warn("range", f"The steps of this range miss its end, so its last value is {numbers[-1]:f}.")
    return [f"{number:f} {unit}".strip() for number in numbers]
