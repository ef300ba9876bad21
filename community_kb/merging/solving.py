"""From what was read to verdicts, by the short way or by a whole merge. No transaction is open meanwhile."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from analysis.merging.merge import DEFAULT_BUDGET, merge
from analysis.merging.terms import Progress, Verdict
from analysis.merging.trail import Trail
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.remerger import Remerger
from analysis.remerging.seating import Seating
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.last_merges import LastMerge
from community_kb.merging.models import Merge
from community_kb.merging.snapshots import Mark, checksum_of, fingerprint, take_changes, take_snapshot
from community_kb.merging.verdicts import verdicts_of
from community_kb.orders.reading import OrderBook


@dataclass(frozen=True)
class Solved:
    """`checks` is `None` if pruning needed no solver.

    `last` is `None` if no short way can start from this.
    """

    mark: Mark
    seating: Seating
    fingerprint: str
    verdicts: Mapping[int, Verdict]
    proven: bool
    checks: int | None
    orders: OrderBook
    last: LastMerge | None = None
    is_short: bool = False
    #: The only rules that can differ from what is stored, if that is known.
    scope: Collection[int] | None = None


def solve(kb_id: int, previous: Merge | None, last: LastMerge | None, progress: Progress) -> Solved:
    if last and previous:
        with suppress(WholeMergeNeededError):
            return _by_the_short_way(kb_id, previous, last)
    return _whole(kb_id, previous, progress)


def _by_the_short_way(kb_id: int, previous: Merge, last: LastMerge) -> Solved:
    remerger, known = last.remerger, last.remerger.seating.proposals
    changes = take_changes(kb_id, last.mark, known)
    if changes is None:
        raise WholeMergeNeededError
    formulas = Formulas(changes.texts, vocabulary_at(changes.mark.vocabulary_id))
    for rule in changes.proposals:
        if (
            rule.has_formula
            and rule.id in known
            and known[rule.id].meaning == rule.meaning
            and last.texts[rule.id] != changes.texts[rule.id]
        ):
            remerger.reword(rule.id, formulas[rule.id])
    touched = remerger.change(changes.proposals, changes.gone, formulas)
    if changes.checksum != checksum_of(remerger.seating):
        raise WholeMergeNeededError
    last.texts |= changes.texts
    last.mark, last.orders = changes.mark, replace(last.orders, batches=list(remerger.orders))
    question = fingerprint(last.mark, [previous.fingerprint, last.mark.revision])
    scope = touched | changes.gone if last.turn else None
    return Solved(
        last.mark,
        remerger.seating,
        question,
        remerger.verdicts,
        True,
        remerger.checks or None,
        last.orders,
        last,
        True,
        scope,
    )


def _whole(kb_id: int, previous: Merge | None, progress: Progress) -> Solved:
    taken = take_snapshot(kb_id)
    snapshot, trail = taken.snapshot, Trail.of(taken.snapshot)
    lineup, meanings = trail.lineup, {rule.id: rule.meaning for rule in snapshot.proposals}
    settled = (
        (rule, meanings[rule], it.status.value, it.is_refuted, it.replaced_by)
        for rule, it in sorted(lineup.settled.items())
    )
    question = fingerprint(taken.mark, [*settled, *map(tuple, lineup.candidates)])
    if previous and not previous.proven and previous.fingerprint == question:
        # The same rules in the same order. No short way starts from these, and the time would run out again.
        return Solved(
            taken.mark, Seating(snapshot, lineup), question, verdicts_of(previous), False, None, taken.orders
        )
    result = merge(snapshot, progress=progress, trail=trail)
    orders = replace(taken.orders, batches=list(result.orders))
    last = (
        LastMerge(Remerger(snapshot, trail, result, DEFAULT_BUDGET), taken.mark, taken.texts, orders)
        if result.proven
        else None
    )
    seating = last.remerger.seating if last else Seating(snapshot, lineup)
    return Solved(taken.mark, seating, question, result.verdicts, result.proven, result.checks, orders, last)
