"""Finds the rules whose numbers mean something else once an attribute has another unit.

If weight goes from g to kg, `total(weight) <= 900` keeps its text, and so allows a thousand times as much.
"""

from typing import NamedTuple

from analysis.language.formulas import attributes_in
from analysis.language.quantities import Attributes
from analysis.names import first_few, listed, shown
from analysis.units import same_unit
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in

_MOST_RULES_NAMED = 30


class ChangedUnit(NamedTuple):
    """An attribute that gets another unit, with the numbers of the live rules that calculate with it."""

    attribute: str
    before: str
    after: str
    rules: list[int]

    @property
    def warning(self) -> str:
        change = f"{shown(self.attribute)} was in {self.before}, and will be in {self.after}."
        if not self.rules:
            return f"{change} No rule calculates with it."
        names = first_few(self.rules, _MOST_RULES_NAMED, lambda number: f"rule {number}")
        subject = listed(names).capitalize()
        if len(names) == 1:
            return f"{change} {subject} calculates with it, and its numbers will then mean {self.after}."
        return f"{change} {subject} calculate with it, and their numbers will then mean {self.after}."


def changed_units(kb: KnowledgeBase, old: Vocabulary, new: Vocabulary) -> list[ChangedUnit]:
    """The attributes that go from one unit to another. A first unit or a new spelling is no such change."""
    new_units = new.derived(Attributes).units
    changes = []
    for attribute, before in old.derived(Attributes).units.items():
        after = new_units.get(attribute)
        if before and after and not same_unit(before, after):
            rules = _rules_calculating_with(attribute, kb, old)
            changes.append(ChangedUnit(attribute, before, after, rules))
    return changes


def _rules_calculating_with(attribute: str, kb: KnowledgeBase, vocabulary: Vocabulary) -> list[int]:
    numbers = []
    # A rule without a bracket cannot name an attribute, so it need not be parsed.
    for rule in kb.rules.filter(text__contains="("):
        if not rule.is_live:
            continue
        formula = formula_in(rule.text, vocabulary)
        if formula and attribute in attributes_in(formula):
            numbers.append(rule.number)
    return sorted(numbers)
