"""What changed between two releases, or between a release and the current core."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.language.renaming import Rename
from analysis.questions.comparison import Comparison, Side, compare
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.vocabularies import renames_between
from community_kb.releases.rule_sets import Quoted, RuleSet

_COMPARISON_SECONDS = 10.0


@dataclass(frozen=True)
class Differences:
    """A rule that only gave way to another wording is in `reworded`, as the old and the new one."""

    added: list[Quoted]
    removed: list[Quoted]
    reworded: list[tuple[Quoted, Quoted]]
    renames: list[Rename]
    meaning: Comparison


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
    return Differences(
        added=new.quote(sorted(after.keys() - stayed)),
        removed=old.quote(sorted(before.keys() - kept - swapped.keys())),
        reworded=list(zip(old.quote(list(swapped)), new.quote(list(swapped.values())), strict=True)),
        renames=renames,
        meaning=meaning,
    )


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
    if rename.value is None and rename.to in vocabulary:
        yield Rename(rename.to, None, f"{rename.to} (removed)")
    elif (
        rename.variable in vocabulary
        and rename.value
        and rename.to in vocabulary[rename.variable].value_names
    ):
        yield Rename(rename.variable, rename.to, f"{rename.to} (removed)")
    yield rename
