"""The details of a variable in plain words, and how they differ between two vocabularies.

Its details are its section, its defaults, its amounts for each unit, and its amounts with a condition. The
amounts that a value simply has are in `attributes`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

from analysis.language.quantities import Attributes, unit_in_name
from analysis.names import as_measure, first_few, listed
from analysis.questions.sums import with_unit
from analysis.sentences.english import choice_in_english
from analysis.vocabulary import Choice, ConditionalAmounts, Default, Variable, Vocabulary

_Key = TypeVar("_Key")
MOST_PHRASES = 12


class Detail(StrEnum):
    SECTION = "section"
    DEFAULT = "default"
    EACH = "each"
    CONDITIONAL_AMOUNT = "conditional_amount"


@dataclass(frozen=True)
class DetailChange:
    """One detail of a variable that has changed. An empty text means that the variable lacks the detail."""

    kind: Detail
    variable: str
    #: What has changed, such as "price of Drawer with Comfort package" or "default of Width".
    subject: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.subject}: from {self.before or 'none'} to {self.after or 'none'}"


def condition_in_words(condition: Choice, vocabulary: Vocabulary) -> str:
    """Such as "with Comfort package" or "without Castors"."""
    return choice_in_english(condition, vocabulary)


def any_condition_in_words(phrases: list[str]) -> str:
    """Joins "with Office" and "with Lodge" into "with Office or Lodge"."""
    if all(phrase.startswith("with ") for phrase in phrases):
        names = [phrase.removeprefix("with ") for phrase in phrases]
        return f"with {listed(first_few(names, MOST_PHRASES), 'or')}"
    return listed(first_few(phrases, MOST_PHRASES), "or")


def amount_in_words(attribute: str, amount: Decimal, vocabulary: Vocabulary) -> str:
    """Such as "45 EUR", or "load 3" for an attribute that has no unit."""
    unit = vocabulary.derived(Attributes).units.get(attribute)
    return with_unit(amount, unit) if unit else f"{attribute} {amount:,f}"


def amounts_in_words(amounts: Mapping[str, Decimal], vocabulary: Vocabulary) -> str:
    """Such as "45 EUR and 2 kg"."""
    return " and ".join(amount_in_words(name, amount, vocabulary) for name, amount in amounts.items())


def each_in_words(variable: Variable, vocabulary: Vocabulary) -> str:
    """Such as "45 EUR each" or "2 EUR per cm". It is empty if the variable has no amount for each unit."""
    if not variable.each:
        return ""
    return f"{amounts_in_words(variable.each, vocabulary)} {per_unit(variable)}"


def per_unit(variable: Variable) -> str:
    """What follows an amount for each unit: "each", or "per cm" if the values are in that unit."""
    measures = [as_measure(value) for value in variable.values]
    unit = next((measure.unit for measure in measures if measure), "") or unit_in_name(variable.name)
    return f"per {unit}" if unit else "each"


def conditional_in_words(line: ConditionalAmounts, vocabulary: Vocabulary) -> str:
    """Such as "0 EUR with Comfort package"."""
    return f"{amounts_in_words(line.amounts, vocabulary)} {condition_in_words(line.when, vocabulary)}"


def default_in_words(default: Default, vocabulary: Vocabulary) -> str:
    """Such as "150", or "180 with Motor"."""
    if default.when is None:
        return default.value
    return f"{default.value} {condition_in_words(default.when, vocabulary)}"


def value_in_words(variable: Variable, value: str) -> str:
    """Such as "Frame = Motor". The "yes" of a yes/no variable is just the variable."""
    return variable.name if value == variable.yes else f"{variable.name} = {value}"


def conditional_amounts_of(variable: Variable) -> dict[tuple[str, str], dict[Choice, Decimal]]:
    """By value and attribute, the amount under each condition. The first condition that holds wins."""
    amounts: dict[tuple[str, str], dict[Choice, Decimal]] = {}
    for line in variable.conditional_amounts:
        for attribute, amount in line.amounts.items():
            by_condition = amounts.setdefault((line.value, attribute), {})
            by_condition.setdefault(line.when, amount)
    return amounts


def detail_changes(old: Vocabulary, new: Vocabulary) -> list[DetailChange]:
    """The details that differ, on the variables that both vocabularies have.

    Amounts of a value that only one of them has are left out, as they come and go with the value.
    """
    changes: list[DetailChange] = []
    for variable in new:
        if variable.name in old and variable != old[variable.name]:
            changes += _TwoVersions(variable.name, old, new).changes()
    return changes


def is_reordered(old: Vocabulary, new: Vocabulary) -> bool:
    """Whether the variables that both vocabularies have are in another order."""
    before = {variable.name: variable for variable in old}
    after = {variable.name: variable for variable in new}
    return not _have_same_order(before, after)


def _have_same_order(first: Mapping[_Key, object], second: Mapping[_Key, object]) -> bool:
    return [key for key in first if key in second] == [key for key in second if key in first]


class _TwoVersions:
    """One variable in two vocabularies."""

    def __init__(self, name: str, old: Vocabulary, new: Vocabulary) -> None:
        self._name = name
        self._old = old
        self._new = new
        self._before = old[name]
        self._after = new[name]

    def changes(self) -> Iterator[DetailChange]:
        if self._before.section != self._after.section:
            subject = f"section of {self._name}"
            yield DetailChange(Detail.SECTION, self._name, subject, self._before.section, self._after.section)
        yield from self._of_defaults()
        yield from self._of_each()
        yield from self._of_conditional_amounts()

    def _of_defaults(self) -> Iterator[DetailChange]:
        before = {default.when: default.value for default in self._before.defaults}
        after = {default.when: default.value for default in self._after.defaults}
        plain_subject = f"default of {self._name}"
        for when in before | after:
            if before.get(when) != after.get(when):
                subject = f"{plain_subject} {self._words_for(when)}" if when else plain_subject
                yield DetailChange(
                    Detail.DEFAULT, self._name, subject, before.get(when, ""), after.get(when, "")
                )
        if not _have_same_order(before, after):
            old_order = [when for when in before if when]
            new_order = [when for when in after if when]
            yield self._new_order(Detail.DEFAULT, plain_subject, old_order, new_order)

    def _of_each(self) -> Iterator[DetailChange]:
        for attribute in {**self._before.each, **self._after.each}:
            before = self._before.each.get(attribute)
            after = self._after.each.get(attribute)
            if before != after:
                subject = f"{attribute} of each unit of {self._name}"
                yield self._new_amount(Detail.EACH, subject, attribute, before, after)

    def _of_conditional_amounts(self) -> Iterator[DetailChange]:
        kind = Detail.CONDITIONAL_AMOUNT
        old_amounts = conditional_amounts_of(self._before)
        new_amounts = conditional_amounts_of(self._after)
        for value, attribute in old_amounts | new_amounts:
            if value not in self._before.value_names or value not in self._after.value_names:
                continue
            before = old_amounts.get((value, attribute), {})
            after = new_amounts.get((value, attribute), {})
            plain_subject = f"{attribute} of {value_in_words(self._after, value)}"
            for when in before | after:
                if before.get(when) != after.get(when):
                    subject = f"{plain_subject} {self._words_for(when)}"
                    yield self._new_amount(kind, subject, attribute, before.get(when), after.get(when))
            if _does_order_matter(list(after)) and not _have_same_order(before, after):
                yield self._new_order(kind, plain_subject, list(before), list(after))

    def _new_amount(
        self, kind: Detail, subject: str, attribute: str, before: Decimal | None, after: Decimal | None
    ) -> DetailChange:
        old_text = _amount_text(attribute, before, self._old)
        new_text = _amount_text(attribute, after, self._new)
        return DetailChange(kind, self._name, subject, old_text, new_text)

    def _new_order(
        self, kind: Detail, subject: str, before: list[Choice], after: list[Choice]
    ) -> DetailChange:
        old_text = ", then ".join(self._words_for(when) for when in before)
        new_text = ", then ".join(self._words_for(when) for when in after)
        return DetailChange(
            kind, self._name, f"order of the conditions for the {subject}", old_text, new_text
        )

    def _words_for(self, condition: Choice) -> str:
        return condition_in_words(condition, self._new if self._new.has(condition) else self._old)


def _does_order_matter(conditions: list[Choice]) -> bool:
    """Values of one variable never hold together, so their order decides nothing."""
    return len({condition.variable for condition in conditions}) > 1


def _amount_text(attribute: str, amount: Decimal | None, vocabulary: Vocabulary) -> str:
    if amount is None:
        return ""
    return with_unit(amount, vocabulary.derived(Attributes).units.get(attribute, ""))
