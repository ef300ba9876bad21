from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.merging.worker import due, state_of, take_turn
from community_kb.runtime.broker import app, send_each, send_soon

_SLOW_SECONDS = 3.0
_MANY_RULES = 5000


@app.task
def start_merges() -> None:
    send_each(merge_kb, [((kb.id,), queue_for(kb)) for kb in due().order_by("unmerged_since")])


@app.task
def merge_kb(kb_id: int) -> None:
    take_turn(kb_id)


def queue_for(kb: KnowledgeBase) -> str:
    """Slow merges have a queue of their own, so that quick ones never wait behind them."""
    is_slow = kb.last_rule_number > _MANY_RULES or (state_of(kb).seconds or 0) > _SLOW_SECONDS
    return "slow-merges" if is_slow else "merges"


def merge_soon(kb: KnowledgeBase) -> None:
    transaction.on_commit(lambda: send_soon(merge_kb, kb.id, queue=queue_for(kb)))


def request_merge(*, moderator: User, kb: KnowledgeBase) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        change.record(Act.MERGE)
        merge_soon(kb)
