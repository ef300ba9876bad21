"""The rules whose numbers mean something else once an attribute has another unit."""

from typing import NamedTuple

from analysis.language.english import listed
from analysis.language.formulas import attributes_in
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.units import same_unit
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in

_NAMED = 30


class ChangedUnit(NamedTuple):
    """`rules` are the live ones that calculate with the attribute."""

    attribute: str
    before: str
    after: str
    rules: list[int]

    @property
    def warning(self) -> str:
        change = f"{shown(self.attribute)} was in {self.before}, and will be in {self.after}."
        if not self.rules:
            return f"{change} No rule calculates with it."
        names = [f"rule {number}" for number in self.rules[:_NAMED]]
        if len(self.rules) > _NAMED:
            names.append(f"{len(self.rules) - _NAMED:,} more")
        subject = listed(names).capitalize()
        if len(names) == 1:
            return f"{change} {subject} calculates with it, and its numbers will then mean {self.after}."
        return f"{change} {subject} calculate with it, and their numbers will then mean {self.after}."


def changed_units(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary) -> list[ChangedUnit]:
    """A first unit is no change, and neither is another spelling of the same one."""
    new_units = new.derived(Attributes).units
    changes = []
    for attribute, before in old.derived(Attributes).units.items():
        after = new_units.get(attribute)
        if before and after and not same_unit(before, after):
            changes.append(ChangedUnit(attribute, before, after, _calculating_with(attribute, kb, old)))
    return changes


def _calculating_with(attribute: str, kb: KnowledgeBase, vocabulary: Vocabulary) -> list[int]:
    numbers = []
    for rule in kb.rules.filter(text__contains="("):  # No rule can calculate with it without a bracket.
        formula = formula_in(rule.text, vocabulary) if rule.is_live else None
        if formula and attribute in attributes_in(formula):
            numbers.append(rule.number)
    return sorted(numbers)
