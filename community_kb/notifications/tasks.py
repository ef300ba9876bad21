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

_GAPS = {Digest.HOURLY: timedelta(hours=1), Digest.DAILY: timedelta(days=1)}
_LISTED = 50


@app.task
def send_digests() -> None:
    with_news = Notification.objects.filter(is_read=False, is_mailed=False).values("user")
    for digest, gap in _GAPS.items():
        due = Q(digest_sent_at=None) | Q(digest_sent_at__lte=timezone.now() - gap)
        for user in User.objects.filter(due, digest=digest, is_active=True, id__in=with_news).exclude(
            email=""
        ):
            _send_digest(user)


@transaction.atomic
def _send_digest(user: User) -> None:
    """The mail goes into the outbox in the same transaction, so a digest is neither lost nor doubled."""
    news = notifications_of(user).filter(is_read=False, is_mailed=False)
    listed, row = list(news[:_LISTED]), User.objects.filter(id=user.id)
    # Claimed by a conditional update, so that two workers do not both send it.
    if not listed or not row.filter(digest_sent_at=user.digest_sent_at).update(digest_sent_at=timezone.now()):
        return
    news = news.filter(id__lte=listed[0].id)
    context = {"user": user, "news": listed, "more": news.count() - len(listed), "site": settings.SITE_URL}
    send_mail(
        "[Community KB] News of your rules", render_to_string("mail/digest.txt", context), None, [user.email]
    )
    news.update(is_mailed=True)
