"""Works out the verdicts: by the short way if it can, and otherwise by a whole merge.

The short way (`analysis.remerging`) goes on from a merge that this process remembers, and looks only at what
has changed since. Nothing is written here, and no transaction is open while the solver runs.
"""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from analysis.language.formulas import Formula
from analysis.merging.lineup import Lineup, line_up
from analysis.merging.merge import merge
from analysis.merging.progress import Progress
from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Verdict
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup
from analysis.remerging.remerger import Remerger
from community_kb.knowledge.models import Act
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.last_merges import LastMerge
from community_kb.merging.models import Merge
from community_kb.merging.snapshots import (
    Changes,
    FullRead,
    Mark,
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
    """A merge that has been worked out, and is not stored yet."""

    #: How far the knowledge base had come when it was read for this merge.
    mark: Mark
    #: The rules that took part, with their ranks.
    lineup: CurrentLineup
    #: Equal fingerprints mean that the solver was given the same. See `Merge.fingerprint`.
    fingerprint: str
    verdicts: Mapping[int, Verdict]
    #: False if time ran out on any rule.
    proven: bool
    #: How many searches pruning needed. `None` if earlier answers were enough.
    checks: int | None
    orders: OrderBook
    #: What the process should remember. `None` if no short way can start from this merge.
    remembered: LastMerge | None = None
    is_short: bool = False
    #: The only rules whose verdicts or ranks can differ from the stored ones. `None` if any rule's can, as
    #: after a whole merge, or after another worker's turn.
    scope: set[int] | None = None
    #: The rules whose stored reasons no longer count. It is set only together with `scope`.
    outdated_reasons: set[int] = field(default_factory=set)
    #: True if the rules in force are known to be the stored ones. It is set only together with `scope`.
    has_same_core: bool = False


def solve(kb_id: int, previous: Merge | None, remembered: LastMerge | None, progress: Progress) -> Solved:
    """Merges the present rules. `previous` is the latest stored merge, and `remembered` the one in memory."""
    if remembered and previous:
        try:
            return _merge_the_short_way(kb_id, previous, remembered)
        except WholeMergeNeededError as error:
            logger.debug("The short way gave up. %s", error)
    return _merge_whole(kb_id, previous, progress)


def acts_between(merge: Merge, mark: Mark) -> set[str]:
    """Gives the kinds of action that the audit log has recorded after the merge, up to the mark."""
    entries = entries_after(merge.kb_id, merge.last_entry).filter(id__lte=mark.last_entry)
    return set(entries.values_list("action", flat=True).distinct())


def _merge_the_short_way(kb_id: int, previous: Merge, remembered: LastMerge) -> Solved:
    """Brings `remembered` up to date in place. After a `WholeMergeNeededError` it must not be used again."""
    remerger = remembered.remerger
    changes = take_changes(kb_id, remembered.mark, remembered.tallies, remerger.lineup.proposals)
    if changes is None:
        raise WholeMergeNeededError("Many rules or the settings changed, or a whole merge was asked for.")
    new_formulas = _new_formulas(changes, remembered.texts)
    old_core = remerger.core.copy()

    effects = remerger.change(changes.proposals, changes.gone, new_formulas)

    remembered.note(changes)
    in_force_with_new_text = new_formulas.keys() & (old_core | remerger.lineup.locked)
    has_same_core = remerger.core == old_core and not in_force_with_new_text
    if not has_same_core:
        remembered.orders = replace(remembered.orders, batches=list(remerger.orders))
    # A digest of the content would mean going through every rule. So this one is chained to the merge before.
    chained_fingerprint = fingerprint(remembered.mark, [previous.fingerprint, remembered.mark.revision])
    solved = Solved(
        mark=remembered.mark,
        lineup=remerger.lineup,
        fingerprint=chained_fingerprint,
        verdicts=remerger.verdicts,
        proven=True,
        checks=effects.checks or None,
        orders=remembered.orders,
        remembered=remembered,
        is_short=True,
    )
    if remembered.has_other_worker_run:
        # `effects` is relative to the remembered merge, but the other worker may have stored a later one.
        return solved
    scope = effects.verdicts.union(effects.ranks, changes.texts, changes.gone)
    return replace(
        solved, scope=scope, outdated_reasons=effects.outdated_reasons, has_same_core=has_same_core
    )


def _new_formulas(changes: Changes, old_texts: Mapping[int, str]) -> dict[int, Formula]:
    """Parses the rules that are new or have another text."""
    readable = [proposal.id for proposal in changes.proposals if proposal.has_formula]
    with_new_text = {rule for rule in readable if old_texts.get(rule) != changes.texts[rule]}
    formulas = Formulas(changes.texts, vocabulary_at(changes.mark.vocabulary_id))
    return {rule: formulas[rule] for rule in with_new_text}


def _merge_whole(kb_id: int, previous: Merge | None, progress: Progress) -> Solved:
    full_read = take_snapshot(kb_id)
    snapshot = full_read.snapshot
    lineup = line_up(snapshot)
    new_fingerprint = _content_fingerprint(full_read, lineup)
    if previous and _would_run_out_of_time_again(previous, new_fingerprint, full_read.mark):
        # The previous verdicts are taken over, with the new ranks.
        return Solved(
            mark=full_read.mark,
            lineup=CurrentLineup(snapshot, lineup),
            fingerprint=new_fingerprint,
            verdicts=verdicts_of(previous),
            proven=False,
            checks=None,
            orders=full_read.orders,
        )

    proofs = MergeProofs(snapshot.vocabulary)
    result = merge(snapshot, progress=progress, lineup=lineup, proofs=proofs)
    orders = replace(full_read.orders, batches=list(result.orders))
    remembered = None
    if result.proven:
        remerger = Remerger(snapshot, lineup, proofs, result)
        remembered = LastMerge(remerger, full_read.mark, full_read.texts, orders, full_read.tallies)
    return Solved(
        mark=full_read.mark,
        lineup=remembered.remerger.lineup if remembered else CurrentLineup(snapshot, lineup),
        fingerprint=new_fingerprint,
        verdicts=result.verdicts,
        proven=result.proven,
        checks=result.checks,
        orders=orders,
        remembered=remembered,
    )


def _would_run_out_of_time_again(previous: Merge, new_fingerprint: str, mark: Mark) -> bool:
    """Whether time ran out on the same rules in the same order, and no moderator has asked for a new try.

    The short way cannot start from a merge that ran out of time. So without this test, every vote would lead
    to a whole merge that uses up its time again.
    """
    if previous.proven or previous.fingerprint != new_fingerprint:
        return False
    return Act.MERGE not in acts_between(previous, mark)


def _content_fingerprint(full_read: FullRead, lineup: Lineup) -> str:
    """Gives a digest of all that the solver is given.

    Vote counts are not in it. So a vote that changes neither the ranking nor a status leaves it as it is.
    """
    meanings = {proposal.id: proposal.meaning for proposal in full_read.snapshot.proposals}
    settled = [
        (rule, meanings[rule], verdict.status.value, verdict.is_refuted, verdict.replaced_by)
        for rule, verdict in sorted(lineup.settled.items())
    ]
    candidates = [tuple(candidate) for candidate in lineup.candidates]
    return fingerprint(full_read.mark, [*settled, *candidates])
