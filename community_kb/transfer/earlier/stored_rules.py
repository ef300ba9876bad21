"""A knowledge base's rules as an import sees them: where each came from, and what has become of it."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from analysis.language.formulas import sums_in, variables_of
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in
from community_kb.proposals.models import Standing
from community_kb.proposals.replacements import Corrections, corrected_by
from community_kb.transfer.models import RuleOrigin
from community_kb.variables.installing import rules_affected_by


class State(Enum):
    CURRENT = auto()
    #: People have rejected or corrected it.
    OVERRULED = auto()
    #: An import has rejected it, as its file no longer had it.
    DROPPED = auto()
    #: An import has replaced it.
    SUPERSEDED = auto()


@dataclass
class StoredRule:
    number: int
    text: str
    sentence: str
    standing: str
    #: What it will mean once the import's variables are installed.
    meaning: str
    #: Whether a moderator's import brought it, and so no person wrote it.
    is_imported: bool
    state: State = State.CURRENT
    #: The correction that has taken its place.
    replaced_by: int | None = None
    origins: list[RuleOrigin] = field(default_factory=list)


def meanings_after(
    kb: KnowledgeBase, old: Vocabulary, new: Vocabulary, touched: Collection[str]
) -> dict[int, str]:
    """By number, the meaning under `new` of each rule that new values or amounts may give another."""
    if not touched:
        return {}
    widened = {name for name in touched if name in old and old[name].values != new[name].values}
    meanings = {}
    for rule in rules_affected_by(kb, touched):
        formula = formula_in(rule.text, new)
        if formula and (sums_in(formula) or not widened.isdisjoint(variables_of(formula))):
            meanings[rule.number] = meaning_of(formula, new)
    return meanings


class StoredRules:
    """All rules that are not withdrawn. `new_meanings` comes from `meanings_after`."""

    def __init__(self, kb: KnowledgeBase, new_meanings: Mapping[int, str]) -> None:
        origins = defaultdict(list)
        for origin in RuleOrigin.objects.filter(sheet__kb=kb).order_by("id"):
            origins[origin.rule_id].append(origin)
        self.by_number: dict[int, StoredRule] = {}
        self._by_meaning: dict[str, list[StoredRule]] = defaultdict(list)
        columns = ("id", "number", "text", "sentence", "standing", "meaning", "author", "source", "rejection")
        for row in kb.rules.exclude(standing=Standing.WITHDRAWN).values_list(*columns, named=True):
            meaning = new_meanings.get(row.number, row.meaning)
            is_imported = row.author is None and bool(row.source)
            rule = StoredRule(row.number, row.text, row.sentence, row.standing, meaning, is_imported)
            rule.origins = origins.get(row.id, [])
            if row.standing == Standing.REJECTED:
                was_dropped = any(origin.rejection == row.rejection != "" for origin in rule.origins)
                rule.state = State.DROPPED if was_dropped else State.OVERRULED
            self.by_number[rule.number] = rule
            self._by_meaning[meaning].append(rule)
        for number, correction in Corrections(kb).replaced().items():
            rule = self.by_number[number]
            rule.replaced_by = correction
            rule.state = State.SUPERSEDED if self.by_number[correction].origins else State.OVERRULED
        self._corrects = corrected_by(kb.rules.all())
        # A rule that went with its successor is not reopened, or that one would replace it on returning too.
        for number in set().union(*self._corrects.values()) & self.by_number.keys():
            if self.by_number[number].state is State.DROPPED:
                self.by_number[number].state = State.SUPERSEDED

    def meaning(self, meaning: str) -> list[StoredRule]:
        """The rules with this meaning, the oldest first."""
        return self._by_meaning.get(meaning, [])

    def with_predecessors(self, number: int) -> list[int]:
        """The rule, and the imported ones that would come back one after another if it went."""
        found = [number]
        for correction in found:
            for earlier in sorted(self._corrects.get(correction, ())):
                rule = self.by_number.get(earlier)
                if rule and rule.is_imported and rule.replaced_by and earlier not in found:
                    found.append(earlier)
        return found
