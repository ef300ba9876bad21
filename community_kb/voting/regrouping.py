"""Counts the votes anew when a change of the variables splits or joins ideas. No vote is touched."""

from collections import defaultdict
from collections.abc import Collection

from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.queries import in_batches
from community_kb.voting.tally import tally


def regroup(change: Change, meanings: Collection[str]) -> None:
    """Tallies the rules with these meanings after a change of the variables.

    Where an idea has gained or lost a wording, its rules get a new `meaning_revision`. They then refuse a
    vote from someone who read them before the change.

    Call this when the rules have their new `meaning` and still their old `idea`. Pass both the old meanings
    and the new.
    """
    before = _ideas(change.kb, meanings)
    tally(change.kb, meanings)
    after = _ideas(change.kb, meanings)
    regrouped: list[int] = []
    for wordings in after - before:
        regrouped.extend(wordings)
    for keys in in_batches(regrouped):
        change.kb.rules.filter(id__in=keys).update(meaning_revision=change.revision)


def _ideas(kb: KnowledgeBase, meanings: Collection[str]) -> set[frozenset[int]]:
    """The ideas among the rules with these meanings, each as the primary keys of its wordings."""
    wordings = defaultdict(list)
    for batch in in_batches(meanings):
        for idea, key in kb.rules.filter(meaning__in=batch).values_list("idea", "id"):
            wordings[idea].append(key)
    return {frozenset(keys) for keys in wordings.values()}
