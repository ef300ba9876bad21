"""The attributes and descriptions of values as text, and how they differ between two vocabularies."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from analysis.language.quantities import Attributes
from analysis.vocabulary import Choice, Vocabulary, plain


@dataclass(frozen=True)
class Difference:
    choice: Choice
    attribute: str
    before: str
    after: str

    def __str__(self) -> str:
        subject = f"{self.choice.variable} = {self.choice.value}"
        return f"{self.attribute} of {subject}: from {self.before or 'none'} to {self.after or 'none'}"


class Description(NamedTuple):
    """`subject` is a variable, or one of its values as in `top = oak`."""

    subject: str
    before: str
    after: str


def cells_of(vocabulary: Vocabulary, choice: Choice) -> dict[str, str]:
    """Its numbers and texts. Flags and lists are only carried along."""
    own = {name: plain(it) for name, it in vocabulary[choice.variable].attributes_of(choice.value).items()}
    return {
        name: it if isinstance(it, str) else f"{it:f}"
        for name, it in own.items()
        if isinstance(it, str | Decimal)
    }


def attribute_names(vocabulary: Vocabulary) -> list[str]:
    having = (variable for variable in vocabulary if variable.attributes or variable.value_attributes)
    choices = (Choice(variable.name, value) for variable in having for value in variable.values)
    return list(dict.fromkeys(name for choice in choices for name in cells_of(vocabulary, choice)))


def differences_between(old: Vocabulary, new: Vocabulary) -> list[Difference]:
    """For the values that both have."""
    found = []
    for variable in (variable for variable in new if variable.name in old and variable != old[variable.name]):
        for choice in filter(old.has, (Choice(variable.name, value) for value in variable.values)):
            before, after = cells_of(old, choice), cells_of(new, choice)
            pairs = ((name, before.get(name, ""), after.get(name, "")) for name in before | after)
            found += [Difference(choice, *pair) for pair in pairs if pair[1] != pair[2]]
    return found


def unit_changes(old: Vocabulary, new: Vocabulary) -> list[str]:
    """A phrase for each attribute whose unit differs."""
    before = old.derived(Attributes).units
    after = new.derived(Attributes).units
    return [
        f"unit of {name}: from {before.get(name, 'none')} to {after.get(name, 'none')}"
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def description_changes(old: Vocabulary, new: Vocabulary) -> list[Description]:
    """For the variables and values that both have, and that `new` describes."""
    found = []
    for variable in new:
        if variable.name not in old:
            continue
        former = old[variable.name]
        found.append(Description(variable.name, former.description, variable.description))
        for value, text in variable.value_descriptions.items():
            if value in former.value_names:
                before = former.value_descriptions.get(value, "")
                found.append(Description(f"{variable.name} = {value}", before, text))
    return [description for description in found if description.after not in ("", description.before)]
