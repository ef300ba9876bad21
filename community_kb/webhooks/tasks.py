"""Sends the deliveries that are due, and tries again later if one fails."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from community_kb.database.leases import alone_in
from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.broker import app, send_soon
from community_kb.webhooks.models import Delivery, DeliveryState, Sender, Webhook
from community_kb.webhooks.sending import TIMEOUT_SECONDS, attempt

#: Between the attempts, in seconds. They add up to a little over three days.
PAUSES = (5, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400)
_LOGGED = 100


def announce(kb: KnowledgeBase, event: dict[str, Any]) -> None:
    """In the transaction of what happened, so that neither is stored without the other."""
    for webhook in kb.webhooks.all():
        enqueue(webhook, event)


def enqueue(webhook: Webhook, event: dict[str, Any]) -> Delivery:
    old = list(webhook.deliveries.filter(due_at=None).values_list("id", flat=True)[_LOGGED:])
    webhook.deliveries.filter(id__in=old).delete()
    transaction.on_commit(lambda: send_soon(send_webhook, queue="webhooks"))
    return webhook.deliveries.create(event=event)


# A receiver that answers a byte at a time never trips the socket's time-out.
@app.task(time_limit=3 * TIMEOUT_SECONDS)
def send_webhook() -> None:
    due = (
        Delivery.objects.filter(due_at__lte=timezone.now()).select_related("webhook").order_by("due_at", "id")
    )
    if not due.exists():
        return
    with alone_in(Sender) as lease:
        if not (lease and (delivery := due.first())):
            return
        earlier = delivery.attempts
        # Logged as failed first, in case this process does not live to say otherwise.
        _log(delivery, earlier, False, "The receiver did not finish its answer.")
        _log(delivery, earlier, *attempt(delivery))
    if due.exists():
        send_soon(send_webhook, queue="webhooks")


def _log(delivery: Delivery, earlier: list[dict[str, str]], has_arrived: bool, outcome: str) -> None:
    now, state = timezone.now(), DeliveryState.DELIVERED if has_arrived else DeliveryState.FAILED
    due_at = (
        None if has_arrived or len(earlier) >= len(PAUSES) else now + timedelta(seconds=PAUSES[len(earlier)])
    )
    Delivery.objects.filter(id=delivery.id).update(
        attempts=[*earlier, {"at": now.isoformat(timespec="seconds"), "outcome": outcome}],
        state=DeliveryState.PENDING if due_at else state,
        due_at=due_at,
    )
