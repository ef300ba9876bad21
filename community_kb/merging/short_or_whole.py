"""From what was read to verdicts, by the short way or by a whole merge. No transaction is open meanwhile."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from analysis.merging.lineup import Lineup, line_up
from analysis.merging.merge import merge
from analysis.merging.terms import Progress, Verdict
from analysis.merging.workings import Workings
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup
from analysis.remerging.remerger import Remerger
from community_kb.knowledge.models import Act
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.last_merges import LastMerge
from community_kb.merging.models import Merge
from community_kb.merging.snapshots import (
    Mark,
    Taken,
    entries_after,
    fingerprint,
    take_changes,
    take_snapshot,
)
from community_kb.merging.verdicts import verdicts_of
from community_kb.orders.order_book import OrderBook

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Solved:
    mark: Mark
    lineup: CurrentLineup
    fingerprint: str
    verdicts: Mapping[int, Verdict]
    proven: bool
    #: `None` if pruning needed no solver.
    checks: int | None
    orders: OrderBook
    #: `None` if no short way can start from this.
    last: LastMerge | None = None
    is_short: bool = False
    #: The only rules that can differ from what is stored, if that is known.
    scope: set[int] | None = None
    #: With a scope: the rules whose stored reasons no longer count, and whether the core is as it was.
    outdated_reasons: set[int] = field(default_factory=set)
    has_same_core: bool = False


def solve(kb_id: int, previous: Merge | None, last: LastMerge | None, progress: Progress) -> Solved:
    if last and previous:
        try:
            return _by_the_short_way(kb_id, previous, last)
        except WholeMergeNeededError as error:
            logger.debug("The short way gave up. %s", error)
    return _whole(kb_id, previous, progress)


def acts_between(merge: Merge, mark: Mark) -> set[str]:
    """What the audit log has recorded from a merge's snapshot up to a later one."""
    entries = entries_after(merge.kb_id, merge.last_entry).filter(id__lte=mark.last_entry)
    return set(entries.values_list("action", flat=True).distinct())


def _by_the_short_way(kb_id: int, previous: Merge, last: LastMerge) -> Solved:
    remerger = last.remerger
    known = remerger.lineup.proposals
    changes = take_changes(kb_id, last.mark, last.tallies, known)
    if changes is None:
        raise WholeMergeNeededError("The change is large or deep.")
    readable = [rule.id for rule in changes.proposals if rule.has_formula]
    written = {rule for rule in readable if last.texts.get(rule) != changes.texts[rule]}
    formulas = Formulas(changes.texts, vocabulary_at(changes.mark.vocabulary_id))
    old_core = remerger.core.copy()

    changed = remerger.change(changes.proposals, changes.gone, {rule: formulas[rule] for rule in written})

    last.mark = changes.mark
    last.tallies = changes.tallies
    last.texts |= changes.texts
    for rule in changes.gone:
        last.texts.pop(rule, None)
    has_same_core = remerger.core == old_core and written.isdisjoint(old_core | remerger.lineup.locked)
    if not has_same_core:
        last.orders = replace(last.orders, batches=list(remerger.orders))
    solved = Solved(
        mark=last.mark,
        lineup=remerger.lineup,
        fingerprint=fingerprint(last.mark, [previous.fingerprint, last.mark.revision]),
        verdicts=remerger.verdicts,
        proven=True,
        checks=changed.checks or None,
        orders=last.orders,
        last=last,
        is_short=True,
    )
    if last.turn is None:
        return solved
    scope = changed.verdicts.union(changed.ranks, changes.texts, changes.gone)
    return replace(
        solved, scope=scope, outdated_reasons=changed.outdated_reasons, has_same_core=has_same_core
    )


def _whole(kb_id: int, previous: Merge | None, progress: Progress) -> Solved:
    taken = take_snapshot(kb_id)
    snapshot = taken.snapshot
    lineup = line_up(snapshot)
    question = _fingerprint_of(taken, lineup)
    was_too_hard = previous is not None and not previous.proven and previous.fingerprint == question
    if previous and was_too_hard and Act.MERGE not in acts_between(previous, taken.mark):
        # The same rules in the same order. No short way starts from these, and the time would run out again.
        verdicts = verdicts_of(previous)
        return Solved(
            taken.mark, CurrentLineup(snapshot, lineup), question, verdicts, False, None, taken.orders
        )

    workings = Workings(snapshot.vocabulary)
    result = merge(snapshot, progress=progress, lineup=lineup, workings=workings)
    orders = replace(taken.orders, batches=list(result.orders))
    last = None
    if result.proven:
        remerger = Remerger(snapshot, lineup, workings, result)
        last = LastMerge(remerger, taken.mark, taken.texts, orders, taken.tallies)
    current = last.remerger.lineup if last else CurrentLineup(snapshot, lineup)
    return Solved(taken.mark, current, question, result.verdicts, result.proven, result.checks, orders, last)


def _fingerprint_of(taken: Taken, lineup: Lineup) -> str:
    """A digest of all that the solver is given."""
    meanings = {rule.id: rule.meaning for rule in taken.snapshot.proposals}
    settled = (
        (rule, meanings[rule], verdict.status.value, verdict.is_refuted, verdict.replaced_by)
        for rule, verdict in sorted(lineup.settled.items())
    )
    return fingerprint(taken.mark, [*settled, *map(tuple, lineup.candidates)])
