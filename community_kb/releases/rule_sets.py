"""A release, or the current core: a set of rules in force that can be tried, compared and exported."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from uuid import UUID

from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.verdicts import in_force_at, texts_at
from community_kb.merging.warm_solvers import advisor_for
from community_kb.releases.models import Release
from community_kb.releases.publishing import ReleaseName, release_numbered, released
from community_kb.runtime.refusals import MissingError


@dataclass(frozen=True)
class Quoted:
    """A rule as it reads in a rule set, which may not be how it reads today."""

    number: int
    text: str
    version: UUID


@dataclass(frozen=True)
class RuleSet:
    merge: Merge
    release: Release | None = None

    @classmethod
    def of(cls, kb: KnowledgeBase, release: ReleaseName | None = None) -> "RuleSet":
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
    def version(self) -> UUID:
        return self.merge.vocabulary_id

    @property
    def vocabulary(self) -> Vocabulary:
        return vocabulary_at(self.version)

    @cached_property
    def rules(self) -> Merged:
        return released(self.release) if self.release else in_force_at(self.merge)

    @contextmanager
    def advisor(self, seconds: float) -> Iterator[Advisor]:
        key = f"{'release ' * bool(self.release)}{self.merge.core_fingerprint}"
        with advisor_for(key, lambda: self.rules, seconds) as advisor:
            yield advisor

    def quote(self, numbers: Sequence[int]) -> list[Quoted]:
        texts = texts_at(self.merge, numbers)
        return [Quoted(number, texts[number], self.version) for number in numbers]
