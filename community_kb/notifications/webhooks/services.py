"""An owner's webhooks."""

import base64
import secrets
from urllib.parse import urlsplit

from django.utils import timezone

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.notifications.webhooks.addresses import objection_to
from community_kb.notifications.webhooks.models import Delivery, DeliveryState, Webhook
from community_kb.notifications.webhooks.sending import SECRET_PREFIX
from community_kb.notifications.webhooks.tasks import enqueue
from community_kb.runtime.refusals import InvalidError, MissingError

MOST_URL, MOST_WEBHOOKS = 2000, 10
_TEST = "webhook.test"


def webhook_in(kb: KnowledgeBase, webhook_id: int) -> Webhook:
    found = kb.webhooks.filter(id=webhook_id).first()
    if found is None:
        raise MissingError("There is no such webhook.")
    return found


def add_webhook(*, owner: User, kb: KnowledgeBase, url: str) -> Webhook:
    with changing(kb, owner, Need.OWN) as change:
        if objection := objection_to(url):
            raise InvalidError(objection, "url")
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
    """Undoes a receiver's 410. If it has missed the newest release, it is told of that one."""
    with changing(kb, owner, Need.OWN) as change:
        webhook = webhook_in(kb, webhook_id)
        if webhook.stopped_at is None:
            return webhook
        change.record(Act.SETTINGS, detail=f"Resumed a webhook to {urlsplit(webhook.url).netloc}")
        webhook.stopped_at = None
        webhook.save(update_fields=["stopped_at"])
        newest = webhook.deliveries.exclude(event__type=_TEST).first()
        if newest and newest.state == DeliveryState.FAILED:
            enqueue(webhook, newest.event)
        return webhook


def send_test(*, owner: User, kb: KnowledgeBase, webhook_id: int) -> Delivery:
    """While one test waits, there is no second."""
    spend(owner, "import")
    with changing(kb, owner, Need.OWN):
        webhook = webhook_in(kb, webhook_id)
        if webhook.stopped_at:
            raise InvalidError("This webhook is stopped, as its receiver asked. Resume it first.")
        waiting = webhook.deliveries.filter(event__type=_TEST).exclude(due_at=None).first()
        event = {"type": _TEST, "timestamp": timezone.now().isoformat(), "data": {"kb": kb.slug}}
        return waiting or enqueue(webhook, event)
