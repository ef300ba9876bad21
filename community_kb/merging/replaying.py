"""Merges a stored merge's rules again, whole, however the knowledge base has changed since.

A merge's verdicts say which rules took part and how they ranked, and the edits give back the texts of that
time. The votes of that time are not kept, so a replay takes the stored ranks and does not check them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analysis.merging import ranking
from analysis.merging.enforcement import might_hold
from analysis.merging.inputs import Proposal, Snapshot
from analysis.merging.lineup import Candidate, Lineup
from analysis.merging.merge import merge as merge_whole
from analysis.merging.results import Result, Status, Verdict
from analysis.orders import Batch
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, formula_in, logic_of, vocabulary_at
from community_kb.merging.judged_orders import book_for_merge, book_of
from community_kb.merging.models import Merge
from community_kb.merging.verdicts import examples_of, texts_at, verdicts_of
from community_kb.runtime.database.connections import consistent_read

#: The statuses that the solver gives. The others follow from votes and decisions alone.
_FROM_THE_SOLVER = (Status.CORE, Status.REDUNDANT, Status.CONFLICT, Status.HELD)


def orders_of(merge: Merge) -> Sequence[Batch] | None:
    """Gives the orders that the merge judged the rules by, or `None` if they are no longer known."""
    if not merge.order_counts:
        return []
    with consistent_read():
        kb = KnowledgeBase.objects.get(id=merge.kb_id)
        has_same_variables = logic_of(kb.vocabulary_id) == logic_of(merge.vocabulary_id)
        has_same_orders = has_same_variables and kb.orders_revision <= merge.revision
        book = book_for_merge(kb) if has_same_orders else book_of(merge)
    return book.batches if book else None


def replay(merge: Merge, orders: Sequence[Batch] | None) -> Result:
    """Merges the rules again. Without `orders`, a rule that was held for one is taken to be rightly held."""
    stored = verdicts_of(merge)
    vocabulary = vocabulary_at(merge.vocabulary_id)
    texts = texts_at(merge, stored)
    # A rejected rule may have outlived its variables.
    rejected = [rule for rule, verdict in stored.items() if verdict.status is Status.REJECTED]
    unreadable = {rule for rule in rejected if formula_in(texts[rule], vocabulary) is None}
    # Meanings and votes only serve to make a lineup, and the lineup is given.
    proposals = [Proposal(rule, meaning="", has_formula=rule not in unreadable) for rule in stored]
    formulas = Formulas(texts, vocabulary)
    snapshot = Snapshot(vocabulary, proposals, formulas, examples_of(merge), orders=orders or ())
    lineup = _lineup_of(merge, stored, has_orders=orders is not None)
    return merge_whole(snapshot, lineup=lineup)


def _lineup_of(merge: Merge, stored: Mapping[int, Verdict], *, has_orders: bool) -> Lineup:
    """Rebuilds which rules went to the solver, by rank, and which were settled without it."""
    locked = []
    candidates = []
    settled = {}
    by_rank = merge.verdicts().order_by(*ranking.ORDER)
    for rule, is_approved in by_rank.values_list("rule", "is_approved"):
        verdict = stored[rule]
        is_taken_on_trust = verdict.order is not None and not has_orders
        if verdict.status in _FROM_THE_SOLVER and not is_taken_on_trust:
            candidates.append(Candidate(rule, approved=is_approved, twin=verdict.twin))
        elif might_hold(verdict):
            # Whether the core implies this rule is for the replay to find out.
            settled[rule] = replace(verdict, holds_anyway=False)
        else:
            settled[rule] = verdict
        if verdict.status is Status.LOCKED:
            locked.append(rule)
    refuted = sorted(rule for rule, verdict in stored.items() if verdict.is_refuted)
    return Lineup(ranks=[], locked=locked, candidates=candidates, settled=settled, refuted=refuted)
