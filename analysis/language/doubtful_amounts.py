"""Prices and weights that sums do not count as they stand."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.numerals import read_number
from analysis.units import is_currency, same_unit
from analysis.vocabulary import CODE, Choice, Variable, Vocabulary, plain

#: These hold amounts even while they are empty and have no unit.
USUAL_AMOUNTS = ("price", "weight")


class Cause(StrEnum):
    NO_VALUE = "no-value"
    TEXT = "text"
    SPELLING = "spelling"
    UNIT = "unit"


class Doubt(NamedTuple):
    """`value` is `None` for an amount that a variable has, and none of its values."""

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
            doubts += _of_no_value(variable)
            doubts += _texts(variable, vocabulary)
    attributes = vocabulary.derived(Attributes)
    doubts += _spelt_otherwise(attributes)
    doubts += _in_other_units(attributes)
    return doubts


def _of_no_value(variable: Variable) -> Iterator[Doubt]:
    for attribute, amount in variable.stray_amounts.items():
        sentence = (
            f"{shown(variable.name)} has the {attribute} {amount:f}, which counts nowhere, as it is not a "
            f"yes/no variable. Give each of its values its own {attribute}."
        )
        yield Doubt(Cause.NO_VALUE, variable.name, None, attribute, sentence)


def _texts(variable: Variable, vocabulary: Vocabulary) -> Iterator[Doubt]:
    for value in variable.values:
        for attribute, stored in variable.attributes_of(value).items():
            text = plain(stored)
            if attribute == CODE or not isinstance(text, str) or not text.strip():
                continue
            if holds_amounts(attribute, vocabulary) or _is_money(text):
                place = _place(attribute, Choice(variable.name, value))
                sentence = f"{place} is the text {shown(text)}, so it counts as 0. Write it as a number."
                yield Doubt(Cause.TEXT, variable.name, value, attribute, sentence)


def _is_money(text: str) -> bool:
    number = read_number(text)
    return number is not None and is_currency(number.unit)


def _spelt_otherwise(attributes: Attributes) -> Iterator[Doubt]:
    """A total of `price` leaves out `Price`. The spelling that the most variables have is taken as right."""
    usual: dict[str, str] = {}
    for attribute in sorted(attributes.amounts, key=lambda name: -len(attributes.amounts[name])):
        right = usual.setdefault(attribute.casefold(), attribute)
        if right == attribute:
            continue
        for variable, amounts in attributes.amounts[attribute].items():
            for value in amounts:
                place = _place(attribute, Choice(variable, value))
                sentence = f"{place} does not count as {shown(right)}, which is spelt differently."
                yield Doubt(Cause.SPELLING, variable, value, attribute, sentence)


def _in_other_units(attributes: Attributes) -> Iterator[Doubt]:
    for (attribute, choice), unit in attributes.own_units.items():
        usual = attributes.units[attribute]
        if not same_unit(unit, usual):
            sentence = (
                f"{_place(attribute, choice)} is in {unit}, and others are in {usual}. Write it in {usual}."
            )
            yield Doubt(Cause.UNIT, choice.variable, choice.value, attribute, sentence)


def _place(attribute: str, choice: Choice) -> str:
    return f"The {attribute} of {shown(choice.variable)} = {shown(choice.value)}"
