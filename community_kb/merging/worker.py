"""Which knowledge bases are due, and one worker's turn at one of them.

In a turn, the worker takes the lease, merges if there is a change or a cross-check is due, stores the result,
and then works out the missing reasons. A cross-check compares a short merge with a whole one.
"""

import logging
import time
from datetime import timedelta
from uuid import uuid4

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.db.models import F, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce, Greatest, Now
from django.utils import timezone

from analysis.gc_pause import collection_paused
from analysis.merging.results import ImpossibleBackgroundError, VerificationError
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.merging.cross_check import (
    check_against,
    check_by_replay,
    is_of_the_same_rules,
    overdue,
    quiet_for_long,
)
from community_kb.merging.finding_reasons import find_missing_reasons
from community_kb.merging.last_merges import LastMerge, put_back, take_out
from community_kb.merging.models import Merge, MergeState, latest_merge
from community_kb.merging.short_or_whole import acts_between, solve
from community_kb.merging.storing import store
from community_kb.runtime.database.leases import LEASE, Lease, LeaseLostError, claimed, unclaimed
from community_kb.runtime.database.prepared import first, prepared

RETRY_AFTER_FAILURE = timedelta(minutes=5)
#: A merge that runs for longer than this makes the site count as not keeping up.
_LONGEST_MERGE = timedelta(minutes=5)

logger = logging.getLogger(__name__)


@prepared
def _states(kb: int) -> QuerySet[MergeState]:
    return MergeState.objects.filter(kb=kb)


def state_of(kb: KnowledgeBase) -> MergeState:
    """Gives the stored state, or an unsaved idle one if no worker has had a turn yet."""
    return first(_states(kb.id)) or MergeState(kb=kb)


def due() -> QuerySet[KnowledgeBase]:
    """Gives the knowledge bases that have an unmerged change, missing reasons, or a cross-check due.

    A knowledge base is left out while a worker holds its lease. It is also left out for some minutes after a
    failure, unless it has changed since.
    """
    has_just_failed = Q(
        failed_at__gt=Now() - RETRY_AFTER_FAILURE, failed_revision__gte=F("kb__changed_revision")
    )
    left_alone = MergeState.objects.filter(~unclaimed() | has_just_failed)
    unfinished = MergeState.objects.filter(Q(is_explained=False) | quiet_for_long() | overdue())
    has_work = Q(changed_revision__gt=F("merged_revision")) | Q(id__in=unfinished.values("kb"))
    return KnowledgeBase.objects.filter(has_work, archived_at=None).exclude(id__in=left_alone.values("kb"))


def is_keeping_up() -> bool:
    """Whether no merge or cross-check has failed, and no change has waited too long for its merge."""
    unchecked = MergeState.objects.filter(last_short_at__isnull=False, kb__archived_at=None)
    if unchecked.exclude(failed_at=None).exists():
        return False

    behind = KnowledgeBase.objects.filter(changed_revision__gt=F("merged_revision"), archived_at=None)
    last_finished = Subquery(Merge.objects.filter(kb=OuterRef("id")).values("finished_at")[:1])
    behind = behind.alias(waiting_since=Greatest("unmerged_since", Coalesce(last_finished, "unmerged_since")))
    # A change may have to wait for the scheduler's ticks, and for a dead worker's lease to run out.
    deadline = timezone.now() - timedelta(seconds=2 * settings.MERGE_SECONDS) - LEASE
    has_failed = Q(id__in=MergeState.objects.exclude(failed_at=None).values("kb"))
    is_running = Q(id__in=MergeState.objects.exclude(unclaimed()).values("kb"))
    is_not_started = Q(waiting_since__lt=deadline) & ~is_running
    is_stuck = Q(waiting_since__lt=deadline - _LONGEST_MERGE)
    return not behind.filter(has_failed | is_not_started | is_stuck).exists()


def take_turn(kb_id: int) -> None:
    """Does whatever work is due. Any number of workers may call this at any time, any number of times."""
    if not due().filter(id=kb_id).exists():
        return
    MergeState.objects.get_or_create(kb_id=kb_id)
    with claimed(MergeState.objects.filter(kb=kb_id)) as lease:
        if lease is None:
            return
        kb = KnowledgeBase.objects.get(id=kb_id)
        revision = kb.revision
        try:
            _merge_and_explain(kb, lease)
        except (LeaseLostError, OperationalError, InterfaceError):
            raise  # The knowledge base is not at fault, so it is tried again at the next tick.
        except Exception as error:
            logger.exception("The merge of %s failed.", kb.slug)
            lease.row.update(
                failure=_in_plain_words(error), failed_at=timezone.now(), failed_revision=revision
            )


def _merge_and_explain(kb: KnowledgeBase, lease: Lease) -> None:
    """Does the turn's work. `merge` is the latest stored merge, and `remembered` the one in memory."""
    merge = latest_merge(kb)
    is_check_due = _is_check_due(kb, lease)
    remembered = _take_last_merge(kb)
    turn = uuid4()
    lease.row.update(turn=turn)

    if merge and is_check_due:
        # With no remembered merge to go on from, the merge is a whole one.
        merge, remembered = _merge(kb, merge, None, lease, is_check_due=True)
    elif not kb.up_to_date:
        merge, remembered = _merge(kb, merge, remembered, lease, is_check_due=False)
    elif remembered and remembered.has_other_worker_run:
        # The remembered verdicts may not be the stored ones, which are the ones to explain.
        remembered = None

    if merge and lease.row.filter(is_explained=False).exists():
        find_missing_reasons(kb, merge, remembered, lease)
    if remembered:
        remembered.turn = turn
        put_back(kb.id, remembered)


def _is_check_due(kb: KnowledgeBase, lease: Lease) -> bool:
    """Whether this turn must cross-check. A waiting change goes first, unless the check is overdue."""
    calls_for_check = overdue()
    if kb.up_to_date:
        calls_for_check |= quiet_for_long()
    return bool(lease.row.filter(calls_for_check).exists())


def _take_last_merge(kb: KnowledgeBase) -> LastMerge | None:
    """Gives the merge that this process remembers, unless a short merge has since turned out to be wrong."""
    remembered = take_out(kb.id)
    state = state_of(kb)
    if remembered is None:
        return None
    if state.differed_at and state.differed_at >= remembered.mark.at:
        return None
    remembered.has_other_worker_run = remembered.turn != state.turn
    return remembered


def _merge(
    kb: KnowledgeBase,
    previous: Merge | None,
    remembered: LastMerge | None,
    lease: Lease,
    *,
    is_check_due: bool,
) -> tuple[Merge, LastMerge | None]:
    """Merges and stores. Gives the merge that is then the latest, and what the process should remember.

    A whole merge also cross-checks the short merge before it. That is cheap if both are of the same rules.
    If not, the check takes a replay, which is a second whole merge, of the rules as they were. A replay is
    run only if the check is due or a moderator asked for the merge. Otherwise a knowledge base in which the
    short way often gives up would pay for two whole merges each time.
    """
    started = time.monotonic()
    with collection_paused():
        solved = solve(kb.id, previous, remembered, lease.report)
        to_replay = None
        if previous and previous.needs_check and not solved.is_short:
            if is_of_the_same_rules(previous, solved.mark):
                check_against(previous, solved)
            elif is_check_due or Act.MERGE in acts_between(previous, solved.mark):
                to_replay = previous
        lease.report("Storing the result", 0, 0)
        merge = store(kb, solved, previous, lease, started)
        if to_replay:
            lease.report("Checking the merge before", 0, 0)
            check_by_replay(to_replay)
    return merge, solved.remembered


def _in_plain_words(error: Exception) -> str:
    match error:
        case ImpossibleBackgroundError():
            return f"{error} Unlock a rule or remove the example."
        case VerificationError():
            return "The result did not pass its own verification, so it was thrown away. Please report this."
        case MemoryError():
            return "The server ran out of memory."
        case _:
            return "Something went wrong on the server. Its log has the details."
