"""The best gaps in the latest merge."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.caching import sized_cache
from analysis.language.english import in_english
from analysis.language.printer import print_rule
from analysis.questions.gaps import Gap, Gaps, gaps
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.judged_orders import book_of
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import Rule, Standing

MOST_GAPS = 500
_SECONDS = 10.0


class _NotKnownError(Exception):
    """Carries a result past the cache, which must not keep it."""

    def __init__(self, so_far: Gaps) -> None:
        self.so_far = so_far


def open_gaps(kb: KnowledgeBase) -> Gaps:
    """Best first, without the dismissed ones."""
    merge = latest_merge(kb)
    if merge is None or not merge.order_counts:
        return Gaps([], is_complete=True)
    dismissed = {
        frozenset(Choice(*pair) for pair in one) for one in kb.dismissals.values_list("choices", flat=True)
    }
    try:
        # Rounded up, so that most dismissals find the list in the cache.
        found = _gaps(kb.id, merge.core_fingerprint, MOST_GAPS * (2 + len(dismissed) // MOST_GAPS))
    except _NotKnownError as error:
        found = error.so_far
    vocabulary = vocabulary_of(kb)
    left = (
        gap
        for gap in found.best
        if frozenset(gap.choices) not in dismissed and all(map(vocabulary.has, gap.choices))
    )
    return Gaps(list(left)[:MOST_GAPS], found.is_complete)


@sized_cache(4, lambda found, *key: 200 * len(found.best))
def _gaps(kb: int, core_fingerprint: str, most: int) -> Gaps:
    merge = Merge.objects.filter(kb=kb, core_fingerprint=core_fingerprint).latest("number")
    book = book_of(merge)
    if book is None:
        raise _NotKnownError(Gaps([], is_complete=False))
    with advisor_on(merge, _SECONDS) as advisor:
        found = gaps(advisor, book.batches, most)
    if not found.is_complete:
        raise _NotKnownError(found)
    return found


@dataclass(frozen=True)
class Drafted:
    """`rule` is one that says the same already, and is not in force."""

    pairs: Sequence[Choice]
    expected: float
    text: str
    reading: str
    rule: Rule | None

    @property
    def choices(self) -> dict[str, str]:
        return dict(self.pairs)


def drafted(kb: KnowledgeBase, some: Iterable[Gap]) -> list[Drafted]:
    vocabulary = vocabulary_of(kb)
    formulas = {gap: gap.rule(vocabulary) for gap in some}
    meanings = {gap: meaning_of(formula, vocabulary) for gap, formula in formulas.items()}
    rules = kb.rules.filter(meaning__in=meanings.values()).exclude(standing=Standing.WITHDRAWN)
    oldest = {rule.meaning: rule for rule in rules.order_by("-number")}
    return [
        Drafted(
            gap.choices,
            gap.expected,
            print_rule(formula, vocabulary),
            in_english(formula, vocabulary),
            oldest.get(meanings[gap]),
        )
        for gap, formula in formulas.items()
    ]
