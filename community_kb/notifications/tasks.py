"""The e-mail digest, for those who asked for it."""

from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone

from community_kb.accounts.models import Digest, User
from community_kb.notifications.models import Notification
from community_kb.notifications.services import notifications_of
from community_kb.runtime.broker import app

_INTERVALS = {Digest.HOURLY: timedelta(hours=1), Digest.DAILY: timedelta(days=1)}
_MOST_LISTED = 50


@app.task
def send_digests() -> None:
    with_news = Notification.objects.filter(is_read=False, is_mailed=False).values("user")
    recipients = User.objects.filter(is_active=True, id__in=with_news).exclude(email="")
    for digest, interval in _INTERVALS.items():
        is_due = Q(digest_sent_at=None) | Q(digest_sent_at__lte=timezone.now() - interval)
        for user in recipients.filter(is_due, digest=digest):
            _send_digest(user)


@transaction.atomic
def _send_digest(user: User) -> None:
    """Puts a digest into the outbox, and marks its news, in one transaction: none is lost or doubled."""
    news = notifications_of(user).filter(is_read=False, is_mailed=False)
    listed = list(news[:_MOST_LISTED])
    if not listed or not _claim_digest(user):
        return
    newest = listed[0]
    news = news.filter(id__lte=newest.id)
    context = {"user": user, "news": listed, "more": news.count() - len(listed), "site": settings.SITE_URL}
    body = render_to_string("mail/digest.txt", context)
    send_mail("[Community KB] News of your rules", body, from_email=None, recipient_list=[user.email])
    news.update(is_mailed=True)


def _claim_digest(user: User) -> bool:
    """Whether this worker is the one to send it. The update is conditional, so only one of two succeeds."""
    unchanged = User.objects.filter(id=user.id, digest_sent_at=user.digest_sent_at)
    return unchanged.update(digest_sent_at=timezone.now()) > 0
