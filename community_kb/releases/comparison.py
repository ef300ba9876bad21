"""What changed between two releases, or between a release and the current core."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from django.db.models import QuerySet

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.language.renaming import Rename
from analysis.language.tables import RuleTable
from analysis.questions.comparison import Comparison, Side, compare
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import Difference, differences_between
from community_kb.knowledge.vocabularies import renames_between
from community_kb.proposals.models import Rule
from community_kb.proposals.replacements import corrected_by
from community_kb.proposals.retirements import retired_by
from community_kb.releases.rule_sets import Quoted, RuleSet

_COMPARISON_SECONDS = 10.0


@dataclass(frozen=True)
class Differences:
    """A rule that only gave way to another wording is in `reworded`, as the old and the new one.

    The pairs in `corrected`, and the rules that retire a value, are in `added` and `removed` too.
    """

    added: list[Quoted]
    removed: list[Quoted]
    reworded: list[tuple[Quoted, Quoted]]
    renames: list[Rename]
    meaning: Comparison
    corrected: list["Corrected"]
    #: By rule number, the values that were retired and those that were brought back.
    retired: dict[int, Choice]
    brought_back: dict[int, Choice]
    values_added: list[Choice]
    values_removed: list[Choice]
    attributes: list[Difference]


@dataclass(frozen=True)
class Corrected:
    old: Quoted
    new: Quoted
    #: The rows that went and those that came, if it is one table.
    rows: tuple[RuleTable, RuleTable] | None


def differences(old: RuleSet, new: RuleSet) -> Differences:
    """The earlier rule set is first brought up to the later one's names, so a rename changes nothing."""
    earlier, later = sorted((old, new), key=lambda rule_set: rule_set.merge.number)
    renames = renames_between(earlier.merge.vocabulary_id, later.merge.vocabulary_id)
    sides = [renamed(rule_set, renames if rule_set is earlier else []) for rule_set in (old, new)]
    before, after = (
        {n: meaning_of(f, vocabulary) for n, f in formulas.items()} for vocabulary, formulas in sides
    )
    (_, old_formulas), (_, new_formulas) = sides
    kept = {
        n for n in before.keys() & after.keys() if before[n] == after[n] or old_formulas[n] == new_formulas[n]
    }
    came = {after[number]: number for number in after if number not in kept}
    swapped = {
        number: came.pop(before[number]) for number in before if number not in kept and before[number] in came
    }
    stayed = kept | set(swapped.values())
    old_side, new_side = (Side(vocabulary, list(formulas.values())) for vocabulary, formulas in sides)
    meaning = compare(old_side, new_side, Budget().within(_COMPARISON_SECONDS))
    added = {rule.number: rule for rule in new.quote(sorted(after.keys() - stayed))}
    removed = {rule.number: rule for rule in old.quote(sorted(before.keys() - kept - swapped.keys()))}
    rules = Rule.objects.filter(kb=old.merge.kb_id)
    retiring = set(rules.filter(is_retirement=True).values_list("number", flat=True))
    corrected = []
    for went, came_for_it in _corrections(rules, removed, added):
        table = RuleTable.of(old_formulas[went])
        rows = table.changes_to(RuleTable.of(new_formulas[came_for_it])) if table else None
        corrected.append(Corrected(removed[went], added[came_for_it], rows))
    return Differences(
        added=list(added.values()),
        removed=list(removed.values()),
        corrected=corrected,
        retired={n: choice for n in added if n in retiring and (choice := retired_by(new_formulas[n]))},
        brought_back={
            n: choice for n in removed if n in retiring and (choice := retired_by(old_formulas[n]))
        },
        values_added=_only_in(new_side.vocabulary, old_side.vocabulary),
        attributes=differences_between(old_side.vocabulary, new_side.vocabulary),
        values_removed=_only_in(old_side.vocabulary, new_side.vocabulary),
        reworded=list(zip(old.quote(list(swapped)), new.quote(list(swapped.values())), strict=True)),
        renames=renames,
        meaning=meaning,
    )


def _corrections(
    rules: QuerySet[Rule], removed: Collection[int], added: Collection[int]
) -> Iterator[tuple[int, int]]:
    """Each rule that went, with the one that came in its place, through any corrections in between."""
    unpaired = set(removed)
    corrects = corrected_by(rules)
    for number in added:
        olds = unpaired & corrects.get(number, frozenset())
        if olds:
            went = max(olds)
            unpaired.remove(went)
            yield went, number


def _only_in(one: Vocabulary, other: Vocabulary) -> list[Choice]:
    choices = (Choice(variable.name, value) for variable in one for value in variable.values)
    return [choice for choice in choices if not other.has(choice)]


def renamed(rule_set: RuleSet, renames: list[Rename]) -> tuple[Vocabulary, Mapping[int, Formula]]:
    vocabulary = rule_set.vocabulary
    formulas = {number: rule_set.rules.formulas[number] for number in rule_set.rules.in_force}
    for rename in renames:
        for step in _steps(rename, vocabulary):
            old, vocabulary = vocabulary, step.vocabulary(vocabulary)
            formulas = {
                number: step.formula(formula, old, vocabulary) for number, formula in formulas.items()
            }
    return vocabulary, formulas


def _steps(rename: Rename, vocabulary: Vocabulary) -> Iterator[Rename]:
    """The new name may have belonged to something that was removed in between. That one moves aside."""
    if rename.value is None:
        is_taken = rename.to in vocabulary
    else:
        is_taken = rename.variable in vocabulary and rename.to in vocabulary[rename.variable].value_names
    if is_taken:
        yield rename.making_way()
    yield rename
