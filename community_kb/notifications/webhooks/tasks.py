"""Sends the deliveries that are due, and tries again later if one fails."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.webhooks.models import Delivery, DeliveryState, Sender, Webhook
from community_kb.notifications.webhooks.sending import TIMEOUT_SECONDS, Outcome, attempt
from community_kb.runtime.broker import app, send_soon
from community_kb.runtime.database.leases import alone_in

#: The seconds between the attempts. They add up to a little over three days.
PAUSES = (5, 60, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400)
_MOST_LOGGED = 100


def announce(kb: KnowledgeBase, event: dict[str, Any]) -> None:
    """Queues a message for each webhook of the knowledge base.

    Call it in the transaction of what happened, so that neither is stored without the other.
    """
    for webhook in kb.webhooks.all():
        enqueue(webhook, event)


def enqueue(webhook: Webhook, event: dict[str, Any]) -> Delivery:
    """Adds a delivery, which is sent as soon as the transaction commits and the receiver allows."""
    _shorten_log(webhook)
    if webhook.stopped_at:
        # Logged all the same, so that the owner sees what the receiver has missed.
        return webhook.deliveries.create(event=event, state=DeliveryState.FAILED, due_at=None)
    if webhook.is_paused:
        return webhook.deliveries.create(event=event, due_at=webhook.paused_until)
    transaction.on_commit(lambda: send_soon(send_webhook, queue="webhooks"))
    return webhook.deliveries.create(event=event)


def _shorten_log(webhook: Webhook) -> None:
    finished_newest_first = webhook.deliveries.filter(due_at=None).values_list("id", flat=True)
    too_old = list(finished_newest_first[_MOST_LOGGED:])
    webhook.deliveries.filter(id__in=too_old).delete()


# A receiver that answers a byte at a time never trips the socket's time-out.
@app.task(time_limit=3 * TIMEOUT_SECONDS)
def send_webhook() -> None:
    """Sends the delivery that has been due longest, and starts itself again if there are more."""
    due = Delivery.objects.filter(due_at__lte=timezone.now()).order_by("due_at", "id")
    if not due.exists():
        return
    with alone_in(Sender) as lease:
        if not lease:
            return
        delivery = due.select_related("webhook").first()
        if delivery is None:
            return
        _deliver(delivery)
    if due.exists():
        send_soon(send_webhook, queue="webhooks")


def _deliver(delivery: Delivery) -> None:
    # Logged as failed first, in case this process does not live to say otherwise.
    _log(delivery, Outcome("The receiver did not finish its answer."))
    outcome = attempt(delivery)
    _log(delivery, outcome)
    if outcome.is_gone:
        _stop(delivery.webhook)
    elif outcome.paused_until:
        _pause(delivery.webhook, outcome.paused_until)


def _log(delivery: Delivery, outcome: Outcome) -> None:
    """Stores an attempt's outcome, and when the next attempt is due.

    It adds to the attempts that `delivery` had when it was read, so a second call corrects the first.
    """
    now = timezone.now()
    earlier = delivery.attempts
    due_at = None
    if outcome.has_arrived:
        state = DeliveryState.DELIVERED
    elif len(earlier) >= len(PAUSES):
        state = DeliveryState.FAILED
    else:
        state = DeliveryState.PENDING
        due_at = now + timedelta(seconds=PAUSES[len(earlier)])
    entry = {"at": now.isoformat(timespec="seconds"), "outcome": outcome.words}
    Delivery.objects.filter(id=delivery.id).update(attempts=[*earlier, entry], state=state, due_at=due_at)


def _stop(webhook: Webhook) -> None:
    with _holding_announcements(webhook):
        Webhook.objects.filter(id=webhook.id).update(stopped_at=timezone.now())
        webhook.deliveries.exclude(due_at=None).update(state=DeliveryState.FAILED, due_at=None)


def _pause(webhook: Webhook, until: datetime) -> None:
    with _holding_announcements(webhook):
        Webhook.objects.filter(id=webhook.id).update(paused_until=until)
        webhook.deliveries.filter(due_at__lt=until).update(due_at=until)


@contextmanager
def _holding_announcements(webhook: Webhook) -> Iterator[None]:
    """Locks the knowledge base, so that a release's message cannot slip past a change to the webhook."""
    with transaction.atomic():
        KnowledgeBase.objects.select_for_update(no_key=True).filter(id=webhook.kb_id).first()
        yield
