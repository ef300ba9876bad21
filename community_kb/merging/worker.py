"""Which knowledge bases are due, and one worker's turn at one of them."""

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
from analysis.merging.terms import ImpossibleBackgroundError, VerificationError
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.merging.cross_check import (
    check_against,
    check_by_replay,
    is_of_the_same_rules,
    overdue,
    quiet_for_long,
)
from community_kb.merging.finding_reasons import explain
from community_kb.merging.last_merges import LastMerge, put_back, take_out
from community_kb.merging.models import Merge, MergeState, latest_merge
from community_kb.merging.short_or_whole import acts_between, solve
from community_kb.merging.storing import store
from community_kb.runtime.database.leases import LEASE, Lease, LeaseLostError, claimed, unclaimed
from community_kb.runtime.database.prepared import first, prepared

RETRY_AFTER_FAILURE = timedelta(minutes=5)
_LONGEST_MERGE = timedelta(minutes=5)

logger = logging.getLogger(__name__)


@prepared
def _states(kb: int) -> QuerySet[MergeState]:
    return MergeState.objects.filter(kb=kb)


def state_of(kb: KnowledgeBase) -> MergeState:
    return first(_states(kb.id)) or MergeState(kb=kb)


def due() -> QuerySet[KnowledgeBase]:
    """Those with work left, unless a worker has them, or the same merge has only just failed."""
    failed = Q(failed_at__gt=Now() - RETRY_AFTER_FAILURE, failed_revision__gte=F("kb__changed_revision"))
    resting = MergeState.objects.filter(~unclaimed() | failed)
    unfinished = MergeState.objects.filter(Q(is_explained=False) | quiet_for_long() | overdue())
    work = Q(changed_revision__gt=F("merged_revision")) | Q(id__in=unfinished.values("kb"))
    return KnowledgeBase.objects.filter(work, archived_at=None).exclude(id__in=resting.values("kb"))


def is_keeping_up() -> bool:
    """False if a merge or a check has failed, or a change has waited too long.

    That is longer than a tick and a worker's death explain.
    """
    unchecked = MergeState.objects.filter(last_short_at__isnull=False, kb__archived_at=None)
    if unchecked.exclude(failed_at=None).exists():
        return False
    patience = timedelta(seconds=2 * settings.MERGE_SECONDS) + LEASE
    latest = Subquery(Merge.objects.filter(kb=OuterRef("id")).values("finished_at")[:1])
    behind = KnowledgeBase.objects.filter(changed_revision__gt=F("merged_revision"), archived_at=None).alias(
        since=Greatest("unmerged_since", Coalesce(latest, "unmerged_since"))
    )
    failed = Q(id__in=MergeState.objects.exclude(failed_at=None).values("kb"))
    running = Q(id__in=MergeState.objects.exclude(unclaimed()).values("kb"))
    late = Q(since__lt=timezone.now() - patience) & ~running
    return not behind.filter(failed | late | Q(since__lt=timezone.now() - patience - _LONGEST_MERGE)).exists()


def take_turn(kb_id: int) -> None:
    """Harmless to call at any time, any number of times, from any number of workers."""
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
    merge = latest_merge(kb)
    is_check_due = lease.row.filter(overdue() | quiet_for_long() if kb.up_to_date else overdue()).exists()
    last = _remembered(kb)
    turn = uuid4()
    lease.row.update(turn=turn)
    if merge and is_check_due:
        merge, last = _merge(kb, merge, None, lease, is_check_due=True)
    elif not kb.up_to_date:
        merge, last = _merge(kb, merge, last, lease, is_check_due=False)
    elif last and not last.turn:
        last = None
    if merge and lease.row.filter(is_explained=False).exists():
        explain(kb, merge, last, lease)
    if last:
        last.turn = turn
        put_back(kb.id, last)


def _remembered(kb: KnowledgeBase) -> LastMerge | None:
    """This process's last merge, unless a short merge has since turned out to be wrong."""
    last = take_out(kb.id)
    state = state_of(kb)
    if last is None or (state.differed_at and state.differed_at >= last.mark.at):
        return None
    if last.turn != state.turn:
        last.turn = None
    return last


def _merge(
    kb: KnowledgeBase, previous: Merge | None, last: LastMerge | None, lease: Lease, *, is_check_due: bool
) -> tuple[Merge, LastMerge | None]:
    """Gives the merge that is then the latest. A whole merge also checks the short one before it.

    Not so where the short way gave up on a change. That is common in a dense knowledge base, and the check
    would take a second whole merge each time.
    """
    started = time.monotonic()
    with collection_paused():
        solved = solve(kb.id, previous, last, lease.report)
        to_replay = None
        if previous and not solved.is_short and not previous.is_checked and not previous.is_wrong:
            if is_of_the_same_rules(previous, solved.mark):
                check_against(previous, solved)
            elif is_check_due or Act.MERGE in acts_between(previous, solved.mark):
                to_replay = previous
        lease.report("Storing the result", 0, 0)
        merge = store(kb, solved, previous, lease, started)
        if to_replay:
            lease.report("Checking the merge before", 0, 0)
            check_by_replay(to_replay)
    return merge, solved.last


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
