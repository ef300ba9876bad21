"""Sets of one variable's values: those that stand for nothing, and those within a bound."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from analysis.language.formulas import Compare, Formula, In, Is, Not
from analysis.language.quantities import unit_of_values
from analysis.sentences.offers.common_words import WORDS_FOR_NOTHING
from analysis.sentences.offers.tokens import is_number, words_of_name
from analysis.units import convert
from analysis.vocabulary import Variable

#: The names of a variable with more values are not searched for numbers or for "none".
MOST_VALUES_SEARCHED = 200
_FIRST_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+")
#: These convert well enough to put values in order, though a terabyte may also be 1,024 gigabytes.
_BYTES = {"kb": 1, "mb": 10**3, "gb": 10**6, "tb": 10**9}


def one_of(variable: str, values: Iterable[str]) -> Formula:
    distinct = tuple(dict.fromkeys(values))
    return Is(variable, distinct[0]) if len(distinct) == 1 else In(variable, distinct)


def values_in(formula: Formula | None) -> tuple[str, tuple[str, ...]] | None:
    """The variable and the values of a formula that only lists some."""
    if isinstance(formula, Is):
        return formula.variable, (formula.value,)
    if isinstance(formula, In):
        return formula.variable, formula.values
    return None


def variable_of(formula: Formula | None) -> str | None:
    """The variable of a formula that only says which values that one has, or has not."""
    atom = formula.operand if isinstance(formula, Not) else formula
    return atom.variable if isinstance(atom, Is | In | Compare) else None


def nothing_in(variable: Variable) -> str | None:
    """The value that means that the product has no such part: "none", "no rack" or 0."""
    for value in variable.values[:MOST_VALUES_SEARCHED]:
        first_word = _FIRST_WORD.match(value)
        if value == "0" or (first_word and first_word[0].lower() in WORDS_FOR_NOTHING):
            return value
    return None


def chosen(variable: Variable) -> Formula | None:
    """What a variable's name alone says: that it is "yes", or that it is not "none"."""
    if variable.yes:
        return Is(variable.name, variable.yes)
    nothing = nothing_in(variable)
    return None if nothing is None else Not(Is(variable.name, nothing))


def number_in(value: str) -> Decimal | None:
    """The first number in a name such as "R17" or "400 Wh"."""
    numbers = [word for word in words_of_name(value) if is_number(word)]
    return Decimal(numbers[0]) if numbers else None


def unit_in(value: str) -> str:
    """The word after the first number of a name."""
    for word, following in pairwise(words_of_name(value)):
        if is_number(word):
            return following
    return ""


class Scale:
    """Those values of a variable that have a number, in the order of their numbers."""

    def __init__(self, variable: Variable) -> None:
        self.numbers = {} if variable.yes else _numbers_of(variable)
        self._values = sorted(self.numbers, key=self.numbers.__getitem__)
        self.unit = unit_of_values(variable) or unit_in(next(iter(self.numbers), ""))

    def places_within(self, limits: Iterable[tuple[str, Decimal]]) -> range:
        """The places of the values whose numbers meet all these limits. Each is a sign and a number."""
        start = 0
        end = len(self._values)
        for sign, number in limits:
            first = bisect_left(self._values, number, key=self.numbers.__getitem__)
            after = bisect_right(self._values, number, key=self.numbers.__getitem__)
            start = max(start, {">": after, ">=": first, "=": first}.get(sign, start))
            end = min(end, {"<": first, "<=": after, "=": after}.get(sign, end))
        return range(start, end)

    def values_at(self, places: range) -> list[str]:
        return self._values[places.start : places.stop]


def _numbers_of(variable: Variable) -> dict[str, Decimal]:
    """The number of each value that has one, in the unit of the first."""
    if variable.numbers:
        return variable.numbers
    if len(variable.values) > MOST_VALUES_SEARCHED:
        return {}
    numbers = {}
    unit = ""
    for value in variable.values:
        number = number_in(value)
        if number is not None:
            unit = unit or unit_in(value)
            numbers[value] = _converted(number, unit_in(value), unit)
    return numbers


def _converted(number: Decimal, unit: str, into: str) -> Decimal:
    if unit in _BYTES and into in _BYTES:
        return number * _BYTES[unit] / _BYTES[into]
    return convert(number, unit, into) or number
