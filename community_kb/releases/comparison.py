"""What changed between two releases, or between a release and the current core.

The earlier rule set is first brought up to the later one's names, so that a rename changes nothing else.
Rules are then paired by their numbers and meanings, and a solver compares what the two sets allow.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import QuerySet

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.language.renaming import Rename
from analysis.language.tables import RuleTable
from analysis.questions.comparison import Comparison, Side, compare
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import Difference, differences_between, unit_changes
from community_kb.knowledge.details import DetailChange, detail_changes, is_reordered
from community_kb.knowledge.vocabularies import renames_between
from community_kb.proposals.models import Rule
from community_kb.proposals.replacements import corrected_by
from community_kb.proposals.retirements import retired_by
from community_kb.releases.rule_sets import Quoted, RuleSet

_SECONDS = 10.0


@dataclass(frozen=True)
class Corrected:
    """A rule that went, and the correction that came in its place."""

    old: Quoted
    new: Quoted
    #: The rows that went and those that came, if both rules are tables with the same columns.
    rows: tuple[RuleTable, RuleTable] | None


@dataclass(frozen=True)
class Differences:
    """What leads from one rule set to another."""

    #: These two also include the rules in `corrected`, `retired` and `brought_back`, but none of `reworded`.
    added: list[Quoted]
    removed: list[Quoted]
    #: Pairs of a rule that went and a rule that came with the same meaning.
    reworded: list[tuple[Quoted, Quoted]]
    renames: list[Rename]
    #: How the configurations that the two sets allow compare.
    meaning: Comparison
    corrected: list[Corrected]
    #: By rule number, the values that were retired and those that were brought back.
    retired: dict[int, Choice]
    brought_back: dict[int, Choice]
    values_added: list[Choice]
    values_removed: list[Choice]
    #: The yes/no variables that came and went. Their values are among those above too.
    options_added: list[str]
    options_removed: list[str]
    attributes: list[Difference]
    #: Sections, defaults, and amounts for each unit or with a condition.
    details: list[DetailChange]
    #: A phrase for each attribute whose unit has changed.
    units: list[str]
    is_reordered: bool


@dataclass(frozen=True)
class RenamedRules:
    """A rule set's variables and its rules in force, by number, after some renames."""

    vocabulary: Vocabulary
    formulas: Mapping[int, Formula]

    def meanings(self) -> dict[int, str]:
        return {number: meaning_of(formula, self.vocabulary) for number, formula in self.formulas.items()}

    def as_side(self) -> Side:
        return Side(self.vocabulary, list(self.formulas.values()))


class _Pairing(NamedTuple):
    """The numbers of the rules in which two sets differ."""

    added: list[int]
    removed: list[int]
    #: Maps a rule that went to the rule that came with the same meaning.
    reworded: dict[int, int]


def differences(old: RuleSet, new: RuleSet) -> Differences:
    """Tells what leads from `old` to `new`. Either of them may be the earlier one."""
    if old.merge.number <= new.merge.number:
        renames = renames_between(old.version, new.version)
        before = renamed(old, renames)
        after = renamed(new, [])
    else:
        renames = renames_between(new.version, old.version)
        before = renamed(old, [])
        after = renamed(new, renames)
    pairing = _pair(before, after)
    meaning = compare(before.as_side(), after.as_side(), Budget().within(_SECONDS))
    added = new.quote(pairing.added)
    removed = old.quote(pairing.removed)
    rules = Rule.objects.filter(kb=old.merge.kb_id)
    retirements = set(rules.filter(is_retirement=True).values_list("number", flat=True))

    corrected = []
    for went, came in _corrections(rules, removed, added):
        rows = rows_changed(before.formulas[went.number], after.formulas[came.number])
        corrected.append(Corrected(went, came, rows))
    old_wordings = old.quote(list(pairing.reworded))
    new_wordings = new.quote(list(pairing.reworded.values()))
    return Differences(
        added=added,
        removed=removed,
        reworded=list(zip(old_wordings, new_wordings, strict=True)),
        renames=renames,
        meaning=meaning,
        corrected=corrected,
        retired=_values_retired(retirements.intersection(pairing.added), after),
        brought_back=_values_retired(retirements.intersection(pairing.removed), before),
        values_added=_values_only_in(after.vocabulary, before.vocabulary),
        values_removed=_values_only_in(before.vocabulary, after.vocabulary),
        options_added=_options_only_in(after.vocabulary, before.vocabulary),
        options_removed=_options_only_in(before.vocabulary, after.vocabulary),
        attributes=differences_between(before.vocabulary, after.vocabulary),
        details=detail_changes(before.vocabulary, after.vocabulary),
        units=unit_changes(before.vocabulary, after.vocabulary),
        is_reordered=is_reordered(before.vocabulary, after.vocabulary),
    )


def _pair(before: RenamedRules, after: RenamedRules) -> _Pairing:
    """Sorts out the rules that differ. One whose meaning was edited counts as removed and as added."""
    old_meanings = before.meanings()
    new_meanings = after.meanings()
    kept = set()
    for number in old_meanings.keys() & new_meanings.keys():
        # A new value can change the digest of a rule's meaning although the rule is as it was.
        if old_meanings[number] == new_meanings[number] or before.formulas[number] == after.formulas[number]:
            kept.add(number)

    came_by_meaning = {meaning: number for number, meaning in new_meanings.items() if number not in kept}
    reworded = {}
    for number, meaning in old_meanings.items():
        if number not in kept and meaning in came_by_meaning:
            reworded[number] = came_by_meaning.pop(meaning)
    return _Pairing(
        added=sorted(new_meanings.keys() - kept - set(reworded.values())),
        removed=sorted(old_meanings.keys() - kept - reworded.keys()),
        reworded=reworded,
    )


def _corrections(
    rules: QuerySet[Rule], removed: list[Quoted], added: list[Quoted]
) -> Iterator[tuple[Quoted, Quoted]]:
    """Pairs each correction that came with the newest of the removed rules that it replaces.

    If rule 2 corrected rule 1, and rule 3 then corrected rule 2, rule 3 replaces both. So it is paired with
    rule 1 if rule 2 was in neither set.
    """
    unpaired = {rule.number: rule for rule in removed}
    corrects = corrected_by(rules)
    for came in added:
        candidates = unpaired.keys() & corrects.get(came.number, ())
        if candidates:
            yield unpaired.pop(max(candidates)), came


def rows_changed(old: Formula, new: Formula) -> tuple[RuleTable, RuleTable] | None:
    """Gives the rows that go and those that come, if both rules are tables with the same columns."""
    table = RuleTable.of(old)
    return table.changes_to(RuleTable.of(new)) if table else None


def _values_retired(retirements: Collection[int], rules: RenamedRules) -> dict[int, Choice]:
    retired = {}
    for number in sorted(retirements):
        if choice := retired_by(rules.formulas[number]):
            retired[number] = choice
    return retired


def _values_only_in(vocabulary: Vocabulary, other: Vocabulary) -> list[Choice]:
    choices = []
    for variable in vocabulary:
        choices += [Choice(variable.name, value) for value in variable.values]
    return [choice for choice in choices if not other.has(choice)]


def _options_only_in(vocabulary: Vocabulary, other: Vocabulary) -> list[str]:
    return [variable.name for variable in vocabulary if variable.yes and variable.name not in other]


def renamed(rule_set: RuleSet, renames: list[Rename]) -> RenamedRules:
    """Applies the renames, in their order, to the rule set's variables and rules in force."""
    formulas = {number: rule_set.rules.formulas[number] for number in rule_set.rules.in_force}
    rules = RenamedRules(rule_set.vocabulary, formulas)
    for rename in renames:
        # A variable or value that was removed later may still have the new name in this rule set. It is first
        # renamed to "… (removed)".
        if _is_new_name_taken(rename, rules.vocabulary):
            rules = _apply(rename.making_way(), rules)
        rules = _apply(rename, rules)
    return rules


def _is_new_name_taken(rename: Rename, vocabulary: Vocabulary) -> bool:
    if rename.value is None:
        return rename.to in vocabulary
    return rename.variable in vocabulary and rename.to in vocabulary[rename.variable].value_names


def _apply(rename: Rename, rules: RenamedRules) -> RenamedRules:
    old = rules.vocabulary
    new = rename.vocabulary(old)
    formulas = {number: rename.formula(formula, old, new) for number, formula in rules.formulas.items()}
    return RenamedRules(new, formulas)
