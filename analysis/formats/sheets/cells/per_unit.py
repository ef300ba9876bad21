"""Amounts for each unit of a variable of numbers: `45 each`, `£45 per shelf`, `12/m`."""

import re

from analysis.formats.sheets.cells.ranges import range_in, range_in_words
from analysis.names import as_measure
from analysis.units import is_known_unit, same_unit

_EACH = r"each|ea\.?|apiece|(?:per|a|/) ?(?:unit|piece|item|pcs?\.?)"
_AMOUNT_FOR_EACH = re.compile(
    rf"(?P<amount>.*?\d.*?) *\(?(?:(?<![a-z])(?:{_EACH})|(?:\bper |/ ?)(?P<unit>[^\W\d]+[23]?))\)?",
    re.IGNORECASE,
)
_SAYS_EACH = re.compile(rf"(?<![a-z])(?:{_EACH}|unit (?:price|cost|weight))(?![a-z])", re.IGNORECASE)
_TIME = re.compile(r"h|hr|hour|day|week|mo|month|quarter|yr|year|annum|tag|monat|jahr", re.IGNORECASE)
_LONG_UNITS = {"metre": "m", "meter": "m", "foot": "ft"}
_LONGEST_CELL = 80


def amount_for_each(cell: str, value_cell: str) -> str | None:
    """The `45` of `45 each`, or `None` if the cell is no amount for each unit.

    `value_cell` has the row's value. `45 per m` is for each unit only beside metres, and `45 per shelf` only
    beside bare numbers. `45 per month` is not, unless the values are months.
    """
    match = _AMOUNT_FOR_EACH.fullmatch(cell) if len(cell) <= _LONGEST_CELL else None
    if match is None:
        return None
    unit = match["unit"]
    if not unit:
        return match["amount"]
    unit_of_values = _unit_of(value_cell)
    if unit_of_values is None:
        return None
    unit = _LONG_UNITS.get(unit.casefold(), unit)
    if unit_of_values:
        is_same = same_unit(unit, unit_of_values) or unit_of_values.casefold() == f"{unit.casefold()}s"
        return match["amount"] if is_same else None
    return None if is_known_unit(unit) or _TIME.fullmatch(unit) else match["amount"]


def _unit_of(value_cell: str) -> str | None:
    """The unit of a range or a number. It is empty if that has none, and `None` for any other value."""
    numbers = range_in(value_cell) or range_in_words(value_cell) or as_measure(value_cell)
    return numbers.unit if numbers else None


def says_each(text: str) -> bool:
    """Whether a heading such as `Price per unit`, or a cell beside the amount, speaks of single units."""
    return bool(_SAYS_EACH.search(text[:_LONGEST_CELL]))
