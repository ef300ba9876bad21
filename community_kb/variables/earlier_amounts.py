"""Notes what a value's amounts were before a change, and tells when they are back, for `keeping_in_force`.

What counts is what the value adds to a sum: its amounts with conditions, in their order, and its amount
otherwise. Whether that one is stated or follows from an amount for each unit makes no difference.
"""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from functools import cache
from typing import NamedTuple

from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import cells_of
from community_kb.knowledge.changes import Change
from community_kb.knowledge.details import conditional_amounts_of
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.models import ValueChange


class _Amounts(NamedTuple):
    """One attribute of one value."""

    conditional: list[tuple[Choice, Decimal]]
    otherwise: Decimal | str


class AmountTable:
    """The amounts of a vocabulary's values, in a form that can be compared."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._conditional_of = cache(lambda name: conditional_amounts_of(vocabulary[name]))

    def of(self, choice: Choice, attribute: str) -> _Amounts:
        by_condition = self._conditional_of(choice.variable).get((choice.value, attribute), {})
        otherwise = cells_of(self._vocabulary, choice).get(attribute, "")
        return _Amounts(list(by_condition.items()), _comparable(otherwise))

    def places_in(self, name: str) -> Iterator[tuple[str, str]]:
        """Each value of the variable, with each attribute that it has in any way."""
        variable = self._vocabulary[name]
        for value in variable.values:
            for attribute in variable.attributes_of(value):
                yield value, attribute
        yield from self._conditional_of(name)

    def are_as_before(self, noted: ValueChange) -> bool:
        lines = noted.earlier_conditional_amounts or []
        conditional = [(Choice(variable, value), Decimal(amount)) for variable, value, amount in lines]
        before = _Amounts(conditional, _comparable(noted.earlier_amount))
        return self.of(Choice(noted.variable, noted.value), noted.attribute) == before


def changed_amounts(change: Change, earlier: Vocabulary) -> Iterator[ValueChange]:
    """An unsaved note for each attribute of a value that is no longer as it was in `earlier`."""
    present = vocabulary_of(change.kb)
    before = AmountTable(earlier)
    after = AmountTable(present)
    for variable in present:
        name = variable.name
        if name not in earlier or variable == earlier[name]:
            continue
        for value, attribute in dict.fromkeys([*before.places_in(name), *after.places_in(name)]):
            choice = Choice(name, value)
            if not earlier.has(choice) or not present.has(choice):
                continue
            amounts = before.of(choice, attribute)
            if amounts != after.of(choice, attribute):
                yield _note(change, choice, attribute, amounts)


def _note(change: Change, choice: Choice, attribute: str, amounts: _Amounts) -> ValueChange:
    lines = [[*when, str(amount)] for when, amount in amounts.conditional]
    return ValueChange(
        kb=change.kb,
        revision=change.revision,
        variable=choice.variable,
        value=choice.value,
        attribute=attribute,
        earlier_amount=str(amounts.otherwise),
        earlier_conditional_amounts=lines or None,
    )


def rename_in_conditions(kb: KnowledgeBase, rename: Rename) -> None:
    for noted in kb.value_changes.filter(earlier_conditional_amounts__isnull=False):
        before = noted.earlier_conditional_amounts or []
        after = [[*rename.choice(Choice(variable, value)), amount] for variable, value, amount in before]
        if after != before:
            noted.earlier_conditional_amounts = after
            noted.save(update_fields=["earlier_conditional_amounts"])


def _comparable(stored: str) -> Decimal | str:
    """Reads a cell so that 600.0 equals 600, and a missing amount equals 0. A code stays text."""
    try:
        number = Decimal(stored or 0)
    except InvalidOperation:
        return stored
    return number if number.is_finite() else stored
