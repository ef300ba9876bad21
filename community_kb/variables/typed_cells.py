"""Reads what a moderator typed into one attribute's column of the grid, or sent for it to the API."""

from collections.abc import Collection
from decimal import Decimal

from analysis import limits
from analysis.language.arithmetic import has_too_many_digits
from analysis.language.doubtful_amounts import holds_amounts
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.numerals import Number, read_number
from analysis.units import convert, is_currency, is_known_unit, size_of
from analysis.vocabulary import CODE, Choice, Vocabulary
from community_kb.knowledge.attributes import attribute_names
from community_kb.runtime.refusals import InvalidError

_LETTERS_AS_DIGITS = str.maketrans("OoIl", "0011")


class TypedColumn:
    """A column holds either amounts or text. `unit` is its own, or else the first that a cell has."""

    def __init__(
        self, name: str, texts: Collection[str], new_unit: str | None, vocabulary: Vocabulary
    ) -> None:
        attributes = vocabulary.derived(Attributes)
        self.unit = attributes.units.get(name, "") if new_unit is None else new_unit
        self._name = name
        self._has_amounts = name in attributes.amounts
        filled = [text for text in texts if text]
        if name.casefold() == CODE:
            self._is_for_amounts = False
        elif self.unit or holds_amounts(name, vocabulary) or any(map(_is_surely_an_amount, filled)):
            self._is_for_amounts = True
        else:
            self._is_for_amounts = all(map(_is_a_measure, filled)) and name not in attribute_names(vocabulary)

    def read(self, choice: Choice, text: str) -> Decimal | str | None:
        """`None` for an empty cell."""
        if not text:
            return None
        if not self._is_for_amounts:
            return text
        place = f"The {self._name} of {choice.variable} = {choice.value}"
        number = read_number(text)
        if number is None:
            raise InvalidError(f"{place} must be a number, but is {shown(text)}.", "changes")
        if number.is_ambiguous:
            fault = f"{place}, {shown(text)}, can be read in two ways. Write it as in 1500 or 1.5."
            raise InvalidError(fault, "changes")
        amount = self._in_own_unit(number, f"{place}, {shown(text)},")
        if has_too_many_digits(amount):
            raise InvalidError(f"{place} has more than {limits.DIGITS} digits.", "changes")
        return amount

    def _in_own_unit(self, number: Number, place: str) -> Decimal:
        if not number.unit:
            return number.amount
        if not self.unit and not self._can_adopt(number.unit):
            advice = "Leave the unit out, or set it as the unit of the whole column."
            raise InvalidError(f"{place} has a unit, and its column has none. {advice}", "changes")
        self.unit = self.unit or number.unit
        amount = convert(number.amount, number.unit, self.unit)
        if amount is None:
            raise InvalidError(f"{place} must be written in {self.unit}, as its column is.", "changes")
        return amount

    def _can_adopt(self, unit: str) -> bool:
        """Bare numbers that are there already may be in any unit. A price of `12l` is a slip, not litres."""
        if self._name.casefold() == "price":
            return is_currency(unit)
        if self._name.casefold() == "weight":
            size = size_of(unit)
            return size is not None and size.kind == "weight" and not self._has_amounts
        return is_currency(unit) or (is_known_unit(unit) and not self._has_amounts)


def _is_surely_an_amount(text: str) -> bool:
    """A bare number or money, also with a letter typed for a digit after the first, as in `12O`."""
    first = next((sign for sign in text if sign.isalnum()), "")
    number = read_number(text)
    if number is None and first.isdigit():
        number = read_number(text.translate(_LETTERS_AS_DIGITS))
    return number is not None and (not number.unit or is_currency(number.unit))


def _is_a_measure(text: str) -> bool:
    number = read_number(text)
    return number is not None and is_known_unit(number.unit)
