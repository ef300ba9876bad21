"""Counts the votes anew when a change of the variables splits or joins ideas. No vote is touched."""

from collections import defaultdict
from collections.abc import Collection

from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.queries import in_batches
from community_kb.voting.tally import tally


def regroup(change: Change, meanings: Collection[str]) -> None:
    """Call it once rules have their new meanings and still their old `idea`, with the old and new meanings.

    A rule whose idea has gained or lost a wording takes no vote from someone who read it before.
    """
    before = _ideas(change.kb, meanings)
    tally(change.kb, meanings)
    after = _ideas(change.kb, meanings)
    regrouped = [key for wordings in after - before for key in wordings]
    for keys in in_batches(regrouped):
        change.kb.rules.filter(id__in=keys).update(meaning_revision=change.revision)


def _ideas(kb: KnowledgeBase, meanings: Collection[str]) -> set[frozenset[int]]:
    """The ideas among the rules with these meanings, each as the primary keys of its wordings."""
    wordings = defaultdict(list)
    for batch in in_batches(meanings):
        for idea, key in kb.rules.filter(meaning__in=batch).values_list("idea", "id"):
            wordings[idea].append(key)
    return {frozenset(keys) for keys in wordings.values()}
