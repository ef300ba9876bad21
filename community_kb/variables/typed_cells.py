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

#: Letters that are typed by mistake for the digits that they look like.
_LETTERS_AS_DIGITS = str.maketrans("OoIl", "0011")


class TypedColumn:
    """Reads the cells of one attribute, which are either all amounts or all text.

    Amounts are converted to the column's `unit`. A column without one may take it from a cell.
    """

    def __init__(
        self,
        name: str,
        texts: Collection[str],
        new_unit: str | None,
        vocabulary: Vocabulary,
        field: str = "changes",
    ) -> None:
        attributes = vocabulary.derived(Attributes)
        self.unit = attributes.units.get(name, "") if new_unit is None else new_unit
        self._name = name
        self._field = field
        self._has_amounts = name in attributes.amounts
        self._is_for_amounts = _is_for_amounts(name, self.unit, texts, vocabulary)

    def read(self, choice: Choice, text: str) -> Decimal | str | None:
        """Gives the amount or text to store for this value, or `None` for an empty cell."""
        if not text:
            return None
        if not self._is_for_amounts:
            return text
        return self.read_amount(f"The {self._name} of {choice.variable} = {choice.value}", text)

    def read_amount(self, place: str, text: str) -> Decimal:
        """Reads a cell that can only be an amount. A refusal begins with `place`."""
        number = read_number(text)
        if number is None:
            raise InvalidError(f"{place} must be a number, but is {shown(text)}.", self._field)
        if number.is_ambiguous:
            fault = f"{place}, {shown(text)}, can be read in two ways. Write it as in 1500 or 1.5."
            raise InvalidError(fault, self._field)
        amount = self._in_column_unit(number, f"{place}, {shown(text)},")
        if has_too_many_digits(amount):
            raise InvalidError(f"{place} has more than {limits.DIGITS} digits.", self._field)
        return amount

    def _in_column_unit(self, number: Number, place: str) -> Decimal:
        if not number.unit:
            return number.amount
        if not self.unit:
            if not self._can_adopt(number.unit):
                advice = "Leave the unit out, or set it as the unit of the whole column."
                raise InvalidError(f"{place} has a unit, and its column has none. {advice}", self._field)
            self.unit = number.unit
        amount = convert(number.amount, number.unit, self.unit)
        if amount is None:
            raise InvalidError(f"{place} must be written in {self.unit}, as its column is.", self._field)
        return amount

    def _can_adopt(self, unit: str) -> bool:
        """Whether a column without a unit may take this one from a cell.

        The unit must suit the attribute: a price of `12l` is a slip, not litres. And a column that has bare
        numbers already takes only a currency, since those numbers may be in any unit.
        """
        name = self._name.casefold()
        if name == "price":
            return is_currency(unit)
        if name == "weight":
            size = size_of(unit)
            return size is not None and size.kind == "weight" and not self._has_amounts
        return is_currency(unit) or (is_known_unit(unit) and not self._has_amounts)


def _is_for_amounts(name: str, unit: str, texts: Collection[str], vocabulary: Vocabulary) -> bool:
    """Decides whether a column holds amounts rather than text, by what it has now and what is typed."""
    if name.casefold() == CODE:
        return False
    if unit or holds_amounts(name, vocabulary):
        return True
    filled = [text for text in texts if text]
    if any(_is_surely_an_amount(text) for text in filled):
        return True
    # A measure such as `2 m` could be meant as text, so it counts only in a new column of such measures.
    return all(_is_a_measure(text) for text in filled) and name not in attribute_names(vocabulary)


def _is_surely_an_amount(text: str) -> bool:
    """Whether the text is a bare number or money, even with a letter for a later digit, as in `12O`."""
    first_character = next((character for character in text if character.isalnum()), "")
    number = read_number(text)
    if number is None and first_character.isdigit():
        number = read_number(text.translate(_LETTERS_AS_DIGITS))
    return number is not None and (not number.unit or is_currency(number.unit))


def _is_a_measure(text: str) -> bool:
    number = read_number(text)
    return number is not None and is_known_unit(number.unit)
