"""What an owner does with webhooks: adding, removing, resuming and testing them."""

import base64
import secrets
from urllib.parse import urlsplit

from django.utils import timezone

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.notifications.webhooks.addresses import reason_not_to_call
from community_kb.notifications.webhooks.models import Delivery, DeliveryState, Webhook
from community_kb.notifications.webhooks.sending import SECRET_PREFIX
from community_kb.notifications.webhooks.tasks import enqueue
from community_kb.runtime.refusals import InvalidError, MissingError

#: The length of an address.
MOST_URL = 2000
MOST_WEBHOOKS = 10
_TEST_EVENT = "webhook.test"


def webhook_in(kb: KnowledgeBase, webhook_id: int) -> Webhook:
    webhook = kb.webhooks.filter(id=webhook_id).first()
    if webhook is None:
        raise MissingError("There is no such webhook.")
    return webhook


def add_webhook(*, owner: User, kb: KnowledgeBase, url: str) -> Webhook:
    with changing(kb, owner, Need.OWN) as change:
        if reason := reason_not_to_call(url):
            raise InvalidError(reason, "url")
        if kb.webhooks.filter(url=url).exists():
            raise InvalidError("There is a webhook with this address already.", "url")
        if kb.webhooks.count() >= MOST_WEBHOOKS:
            raise InvalidError(
                f"A knowledge base can have {MOST_WEBHOOKS} webhooks. Remove one first.", "url"
            )
        # Moderators read the log, and a path may hold a secret.
        change.record(Act.SETTINGS, detail=f"Added a webhook to {urlsplit(url).netloc}")
        secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
        return kb.webhooks.create(url=url, secret=secret)


def remove_webhook(*, owner: User, kb: KnowledgeBase, webhook_id: int) -> None:
    with changing(kb, owner, Need.OWN) as change:
        webhook = webhook_in(kb, webhook_id)
        change.record(Act.SETTINGS, detail=f"Removed a webhook to {urlsplit(webhook.url).netloc}")
        webhook.delete()


def resume_webhook(*, owner: User, kb: KnowledgeBase, webhook_id: int) -> Webhook:
    """Starts a webhook again that its receiver had stopped by answering 410.

    If it has missed the newest release, it is told of that one.
    """
    with changing(kb, owner, Need.OWN) as change:
        webhook = webhook_in(kb, webhook_id)
        if webhook.stopped_at is None:
            return webhook
        change.record(Act.SETTINGS, detail=f"Resumed a webhook to {urlsplit(webhook.url).netloc}")
        webhook.stopped_at = None
        webhook.save(update_fields=["stopped_at"])
        newest = webhook.deliveries.exclude(event__type=_TEST_EVENT).first()
        if newest and newest.state == DeliveryState.FAILED:
            enqueue(webhook, newest.event)
        return webhook


def send_test(*, owner: User, kb: KnowledgeBase, webhook_id: int) -> Delivery:
    """Queues a test message. While one waits, it gives that one and queues no second."""
    spend(owner, "import")
    with changing(kb, owner, Need.OWN):
        webhook = webhook_in(kb, webhook_id)
        if webhook.stopped_at:
            raise InvalidError("This webhook is stopped, as its receiver asked. Resume it first.")
        waiting = webhook.deliveries.filter(event__type=_TEST_EVENT).exclude(due_at=None).first()
        if waiting:
            return waiting
        event = {"type": _TEST_EVENT, "timestamp": timezone.now().isoformat(), "data": {"kb": kb.slug}}
        return enqueue(webhook, event)
