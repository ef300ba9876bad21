"""Finds the prices, weights and other amounts that a sum would leave out or miscount, to warn of them."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.numerals import read_number
from analysis.units import is_currency, same_unit
from analysis.vocabulary import CODE, Choice, Variable, Vocabulary, bare_value

#: Attributes with these names hold amounts, even while they have no number and no unit.
USUAL_AMOUNTS = ("price", "weight")


class Cause(StrEnum):
    #: The amount belongs to a variable that is not yes/no, and to none of its values.
    NO_VALUE = "no-value"
    #: It is text, and so counts as 0.
    TEXT = "text"
    #: It stands under `Price`, and the others under `price`.
    SPELLING = "spelling"
    #: It has another unit than the others.
    UNIT = "unit"


class Doubt(NamedTuple):
    """One doubtful amount, with the `sentence` that warns of it. `value` is `None` for `Cause.NO_VALUE`."""

    cause: Cause
    variable: str
    value: str | None
    attribute: str
    sentence: str


def holds_amounts(attribute: str, vocabulary: Vocabulary) -> bool:
    """Whether text in this attribute is a mistake: it has numbers or a unit, or is a price or a weight."""
    if attribute.casefold() == CODE:
        return False
    attributes = vocabulary.derived(Attributes)
    return (
        attribute in attributes.amounts
        or attribute in attributes.units
        or attribute.casefold() in USUAL_AMOUNTS
    )


def doubtful_amounts(vocabulary: Vocabulary) -> list[Doubt]:
    doubts: list[Doubt] = []
    for variable in vocabulary:
        if variable.attributes or variable.value_attributes:
            doubts += _belonging_to_no_value(variable)
            doubts += _written_as_text(variable, vocabulary)
    attributes = vocabulary.derived(Attributes)
    doubts += _spelt_otherwise(attributes)
    doubts += _in_other_units(attributes)
    return doubts


def _belonging_to_no_value(variable: Variable) -> Iterator[Doubt]:
    for attribute, amount in variable.stray_amounts.items():
        sentence = (
            f"{shown(variable.name)} has the {attribute} {amount:f}, which counts nowhere, as it is not a "
            f"yes/no variable. Give each of its values its own {attribute}."
        )
        yield Doubt(Cause.NO_VALUE, variable.name, None, attribute, sentence)


def _written_as_text(variable: Variable, vocabulary: Vocabulary) -> Iterator[Doubt]:
    for value in variable.values:
        for attribute, stored in variable.attributes_of(value).items():
            text = bare_value(stored)
            if attribute == CODE or not isinstance(text, str) or not text.strip():
                continue
            if holds_amounts(attribute, vocabulary) or _is_money(text):
                subject = _amount_in_words(attribute, Choice(variable.name, value))
                sentence = f"{subject} is the text {shown(text)}, so it counts as 0. Write it as a number."
                yield Doubt(Cause.TEXT, variable.name, value, attribute, sentence)


def _is_money(text: str) -> bool:
    number = read_number(text)
    return number is not None and is_currency(number.unit)


def _spelt_otherwise(attributes: Attributes) -> Iterator[Doubt]:
    """The amounts under `Price`, which a total of `price` leaves out.

    The spelling that the most variables have is taken as right.
    """
    commonest_first = sorted(attributes.amounts, key=lambda name: -len(attributes.amounts[name]))
    right_spellings: dict[str, str] = {}
    for attribute in commonest_first:
        right = right_spellings.setdefault(attribute.casefold(), attribute)
        if right == attribute:
            continue
        for variable, amounts in attributes.amounts[attribute].items():
            with_conditions = attributes.conditional.get(attribute, {}).get(variable, {})
            for value in dict.fromkeys([*amounts, *with_conditions]):
                subject = _amount_in_words(attribute, Choice(variable, value))
                sentence = f"{subject} does not count as {shown(right)}, which is spelt differently."
                yield Doubt(Cause.SPELLING, variable, value, attribute, sentence)


def _in_other_units(attributes: Attributes) -> Iterator[Doubt]:
    for (attribute, choice), unit in attributes.units_by_choice.items():
        usual = attributes.units[attribute]
        if not same_unit(unit, usual):
            subject = _amount_in_words(attribute, choice)
            sentence = f"{subject} is in {unit}, and others are in {usual}. Write it in {usual}."
            yield Doubt(Cause.UNIT, choice.variable, choice.value, attribute, sentence)


def _amount_in_words(attribute: str, choice: Choice) -> str:
    return f"The {attribute} of {shown(choice.variable)} = {shown(choice.value)}"
