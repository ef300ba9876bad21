"""The Celery tasks that run merges, and the ways to ask for one."""

from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.merging.worker import due, state_of, take_turn
from community_kb.runtime.broker import app, send_each, send_soon

#: A knowledge base counts as slow if a whole merge took longer than this, or if it has more rules than this.
_SLOW_SECONDS = 3.0
_MANY_RULES = 5000


@app.task
def start_merges() -> None:
    """Queues a task for each knowledge base that is due. Celery beat calls this at every tick."""
    due_kbs = due().order_by("unmerged_since")
    send_each(merge_kb, [((kb.id,), queue_for(kb)) for kb in due_kbs])


@app.task
def merge_kb(kb_id: int) -> None:
    take_turn(kb_id)


def queue_for(kb: KnowledgeBase) -> str:
    """Names the Celery queue. Slow merges have one of their own, so that quick ones never wait for them."""
    is_slow = kb.last_rule_number > _MANY_RULES or (state_of(kb).seconds or 0) > _SLOW_SECONDS
    return "slow-merges" if is_slow else "merges"


def merge_soon(kb: KnowledgeBase) -> None:
    """Queues a merge as soon as the transaction commits, so that it need not wait for the next tick."""
    transaction.on_commit(lambda: send_soon(merge_kb, kb.id, queue=queue_for(kb)))


def request_merge(*, moderator: User, kb: KnowledgeBase) -> None:
    """Does what "Merge now" does. The entry in the audit log makes the worker merge everything afresh."""
    with changing(kb, moderator, Need.MODERATE) as change:
        change.record(Act.MERGE)
        merge_soon(kb)
