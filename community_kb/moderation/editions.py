"""A release, or the current core: a set of rules in force that can be tried, compared and exported."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.language.renaming import Rename
from analysis.questions.advisor import Advisor
from analysis.questions.comparison import Comparison, Side, compare
from analysis.questions.merged import Merged
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import renames_between, vocabulary_at
from community_kb.merging.advisors import advisor_for
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.verdicts import IN_FORCE, merged_at, texts_at
from community_kb.moderation.models import Release
from community_kb.moderation.releases import release_numbered, released
from community_kb.refusals import MissingError

_COMPARISON_SECONDS = 10.0


@dataclass(frozen=True)
class Quoted:
    """A rule as it reads in an edition, which may not be how it reads today."""

    number: int
    text: str


@dataclass(frozen=True)
class Edition:
    merge: Merge
    release: Release | None = None

    @classmethod
    def of(cls, kb: KnowledgeBase, release: int | None = None) -> "Edition":
        if release is not None:
            found = release_numbered(kb, release)
            return cls(found.merge, found)
        merge = latest_merge(kb)
        if merge is None:
            raise MissingError("This knowledge base has not been merged yet. Try again in a moment.")
        return cls(merge)

    def __str__(self) -> str:
        return str(self.release or "the current core")

    @property
    def vocabulary(self) -> Vocabulary:
        return vocabulary_at(self.merge.vocabulary_id)

    @cached_property
    def rules(self) -> Merged:
        return released(self.release) if self.release else merged_at(self.merge, IN_FORCE)

    @contextmanager
    def advisor(self, seconds: float) -> Iterator[Advisor]:
        key = f"{'release ' * bool(self.release)}{self.merge.core_fingerprint}"
        with advisor_for(key, lambda: self.rules, seconds) as advisor:
            yield advisor

    def quote(self, numbers: Sequence[int]) -> list[Quoted]:
        texts = texts_at(self.merge, IN_FORCE, numbers if len(numbers) < 500 else None)
        return [Quoted(number, texts[number]) for number in numbers]


@dataclass(frozen=True)
class Differences:
    """A rule that only gave way to another wording is in `reworded`, as the old and the new one."""

    added: list[Quoted]
    removed: list[Quoted]
    reworded: list[tuple[Quoted, Quoted]]
    renames: list[Rename]
    meaning: Comparison


def differences(old: Edition, new: Edition) -> Differences:
    """The earlier edition is first brought up to the later one's names, so a rename changes nothing."""
    earlier, later = sorted((old, new), key=lambda edition: edition.merge.number)
    renames = renames_between(earlier.merge.vocabulary_id, later.merge.vocabulary_id)
    sides = [_renamed(edition, renames if edition is earlier else []) for edition in (old, new)]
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


def _renamed(edition: Edition, renames: list[Rename]) -> tuple[Vocabulary, Mapping[int, Formula]]:
    vocabulary = edition.vocabulary
    formulas = {number: edition.rules.formulas[number] for number in edition.rules.in_force}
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
