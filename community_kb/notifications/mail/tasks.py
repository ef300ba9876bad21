"""Hands waiting mail to the mail server, and tries again later if that fails."""

import logging
import smtplib
import ssl
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import forbid_multi_line_headers, sanitize_address
from django.db.models import QuerySet
from django.utils import timezone

from community_kb.notifications.mail.models import Delivery, Mail
from community_kb.notifications.mail.replies import is_bad_mailbox
from community_kb.runtime.broker import app
from community_kb.runtime.database.leases import Lease, alone_in

#: The links in a mail have expired by then.
GIVE_UP_AFTER = timedelta(days=3)
_LONGEST_PAUSE_SECONDS = 300
_MOST_DOUBLINGS = 20

logger = logging.getLogger(__name__)


@app.task
def send_mail() -> None:
    if not _due_mail().exists():
        return
    with alone_in(Delivery) as lease:
        if lease:
            _drop_expired()
            _send_all(lease)


def _due_mail() -> QuerySet[Mail]:
    return Mail.objects.filter(due_at__lte=timezone.now()).order_by("due_at")


def _drop_expired() -> None:
    dropped, _ = Mail.objects.filter(created_at__lt=timezone.now() - GIVE_UP_AFTER).delete()
    if dropped:
        logger.error("%d mails could not be sent in three days, and were dropped.", dropped)


def _send_all(lease: Lease) -> None:
    server = EmailBackend()
    try:
        while mail := _due_mail().first():
            lease.renew()
            try:
                server.open()
                _send(mail, server)
            except (OSError, ValueError) as error:
                # The fault may not be this mail's, so the others wait for the next tick too.
                _postpone(mail, error)
                return
    finally:
        with suppress(OSError):
            server.close()


def _send(mail: Mail, server: EmailBackend) -> None:
    """Sends one mail and deletes it. If the server refuses it, it is postponed or dropped.

    Raises `OSError` if the connection fails, and `ValueError` if the site's sender cannot be written.
    """
    if not _can_be_written(mail):
        logger.warning("A mail has a recipient or a subject that cannot be written, and was dropped.")
        mail.delete()
        return
    try:
        # The sender is today's, so that correcting it frees the mail that waits.
        server.send_messages([EmailMessage(mail.subject, mail.body, to=[mail.recipient])])
    except smtplib.SMTPRecipientsRefused as error:
        [(code, text)] = error.recipients.values()
        if not is_bad_mailbox(code, text.decode(errors="replace")):
            _postpone(mail, error)
            return
        logger.warning("The mail server knows no such recipient, so a mail was dropped: %s", error)
    mail.delete()


def _can_be_written(mail: Mail) -> bool:
    try:
        sanitize_address(mail.recipient, "utf-8")
        forbid_multi_line_headers("Subject", mail.subject, "utf-8")
    except ValueError:
        return False
    return True


def _postpone(mail: Mail, error: Exception) -> None:
    """Tries again after a pause that doubles with each attempt (exponential backoff)."""
    doublings = min(mail.attempts, _MOST_DOUBLINGS)
    pause = min(settings.MERGE_SECONDS * 2**doublings, _LONGEST_PAUSE_SECONDS)
    logger.warning("A mail could not be sent, and is tried again in %.0f s: %s", pause, _explained(error))
    due_at = timezone.now() + timedelta(seconds=pause)
    Mail.objects.filter(id=mail.id).update(attempts=mail.attempts + 1, due_at=due_at)


def _explained(error: Exception) -> str:
    if isinstance(error, ssl.SSLError) and "WRONG_VERSION_NUMBER" in str(error):
        return "The server does not speak TLS from the start. For STARTTLS, begin EMAIL_URL with smtp+tls://."
    return str(error)
