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
from community_kb.database.leases import LEASE, Lease, LeaseLostError, claimed, unclaimed
from community_kb.database.prepared import first, prepared
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.explaining import explain
from community_kb.merging.last_merges import put_back, take_out
from community_kb.merging.models import Merge, MergeState, latest_merge
from community_kb.merging.solving import solve
from community_kb.merging.storing import store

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
    unexplained = MergeState.objects.filter(is_explained=False)
    work = Q(changed_revision__gt=F("merged_revision")) | Q(id__in=unexplained.values("kb"))
    return KnowledgeBase.objects.filter(work, archived_at=None).exclude(id__in=resting.values("kb"))


def is_keeping_up() -> bool:
    """False if a merge has failed, or a change has waited longer than a tick and a worker's death explain."""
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
    merge, last, turn = latest_merge(kb), take_out(kb.id), uuid4()
    if last and not lease.row.filter(turn=last.turn).exists():
        last.turn = None
    lease.row.update(turn=turn)
    if not kb.up_to_date:
        started = time.monotonic()
        with collection_paused():
            solved = solve(kb.id, merge, last, lease.report)
            lease.report("Storing the result", 0, 0)
            merge, last = store(kb, solved, merge, lease, started), solved.last
    elif last and not last.turn:
        last = None
    if merge and lease.row.filter(is_explained=False).exists():
        explain(kb, merge, last, lease)
    if last:
        last.turn = turn
        put_back(kb.id, last)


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
