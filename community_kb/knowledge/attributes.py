"""The attributes and descriptions of values as text, and how they differ between two vocabularies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from analysis.language.quantities import Attributes
from analysis.vocabulary import Attribute, Choice, Vocabulary, bare_value


@dataclass(frozen=True)
class Difference:
    """One attribute of one value that has changed. An empty text means that the value lacks the attribute."""

    choice: Choice
    attribute: str
    before: str
    after: str

    def __str__(self) -> str:
        subject = f"{self.choice.variable} = {self.choice.value}"
        return f"{self.attribute} of {subject}: from {self.before or 'none'} to {self.after or 'none'}"


class Description(NamedTuple):
    """A description that has changed. `subject` is a variable, or one of its values as in `top = oak`."""

    subject: str
    before: str
    after: str


def cells_of(vocabulary: Vocabulary, choice: Choice) -> dict[str, str]:
    """The text of each attribute that a value has while no condition holds, by the attribute's name."""
    return _as_texts(vocabulary[choice.variable].attributes_of(choice.value))


def stated_cells_of(vocabulary: Vocabulary, choice: Choice) -> dict[str, str]:
    """The same without what follows from an amount for each unit. These are the cells that can be edited."""
    return _as_texts(vocabulary[choice.variable].stated_attributes_of(choice.value))


def _as_texts(attributes: Mapping[str, Attribute]) -> dict[str, str]:
    """Only numbers and texts are given. Attributes that are flags or lists are stored, but never shown."""
    cells = {}
    for name, attribute in attributes.items():
        content = bare_value(attribute)
        if isinstance(content, str):
            cells[name] = content
        elif isinstance(content, Decimal):
            cells[name] = f"{content:f}"
    return cells


def attribute_names(vocabulary: Vocabulary) -> list[str]:
    """The names of all attributes that the grid shows, in the order of their first use."""
    names: list[str] = []
    for variable in vocabulary:
        if variable.attributes or variable.value_attributes:
            for value in variable.values:
                names.extend(stated_cells_of(vocabulary, Choice(variable.name, value)))
        names.extend(variable.each)
        for line in variable.conditional_amounts:
            names.extend(line.amounts)
    return list(dict.fromkeys(names))


def differences_between(old: Vocabulary, new: Vocabulary) -> list[Difference]:
    """The attributes that differ, on the values that both vocabularies have.

    Amounts for each unit and amounts with a condition are left to `details.detail_changes`.
    """
    differences: list[Difference] = []
    for variable in new:
        if variable.name not in old or variable == old[variable.name]:
            continue
        for value in variable.values:
            choice = Choice(variable.name, value)
            if old.has(choice):
                differences.extend(_differences_of(choice, old, new))
    return differences


def _differences_of(choice: Choice, old: Vocabulary, new: Vocabulary) -> Iterator[Difference]:
    old_cells = stated_cells_of(old, choice)
    new_cells = stated_cells_of(new, choice)
    for attribute in old_cells | new_cells:
        before = old_cells.get(attribute, "")
        after = new_cells.get(attribute, "")
        if before != after:
            yield Difference(choice, attribute, before, after)


def unit_changes(old: Vocabulary, new: Vocabulary) -> list[str]:
    """Says which attributes have another unit, each in a phrase such as "unit of weight: from g to kg"."""
    old_units = old.derived(Attributes).units
    new_units = new.derived(Attributes).units
    phrases = []
    for name in old_units | new_units:
        if old_units.get(name) != new_units.get(name):
            before = old_units.get(name, "none")
            after = new_units.get(name, "none")
            phrases.append(f"unit of {name}: from {before} to {after}")
    return phrases


def description_changes(old: Vocabulary, new: Vocabulary) -> list[Description]:
    """The descriptions that differ, on the variables and values that both vocabularies have.

    A description that `new` leaves empty does not count as changed.
    """
    descriptions = []
    for variable in new:
        if variable.name not in old:
            continue
        former = old[variable.name]
        descriptions.append(Description(variable.name, former.description, variable.description))
        for value, after in variable.value_descriptions.items():
            if value in former.value_names:
                before = former.value_descriptions.get(value, "")
                descriptions.append(Description(f"{variable.name} = {value}", before, after))
    return [description for description in descriptions if description.after not in ("", description.before)]
