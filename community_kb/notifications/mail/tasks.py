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
from django.utils import timezone

from community_kb.notifications.mail.models import Delivery, Mail
from community_kb.notifications.mail.replies import is_bad_mailbox
from community_kb.runtime.broker import app
from community_kb.runtime.database.leases import Lease, alone_in

#: The links in a mail have expired by then.
GIVE_UP_AFTER = timedelta(days=3)
_LONGEST_PAUSE_SECONDS = 300

logger = logging.getLogger(__name__)


@app.task
def send_mail() -> None:
    if not Mail.objects.filter(due_at__lte=timezone.now()).exists():
        return
    with alone_in(Delivery) as lease:
        if lease:
            _send_all(lease)


def _send_all(lease: Lease) -> None:
    if expired := Mail.objects.filter(created_at__lt=timezone.now() - GIVE_UP_AFTER).delete()[0]:
        logger.error("%d mails could not be sent in three days, and were dropped.", expired)
    server = EmailBackend()
    try:
        while mail := Mail.objects.filter(due_at__lte=timezone.now()).order_by("due_at").first():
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
    """Raises `OSError` if the connection fails, and `ValueError` if the site's sender cannot be written."""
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
    pause = min(settings.MERGE_SECONDS * 2 ** min(mail.attempts, 20), _LONGEST_PAUSE_SECONDS)
    logger.warning("A mail could not be sent, and is tried again in %.0f s: %s", pause, _explained(error))
    due_at = timezone.now() + timedelta(seconds=pause)
    Mail.objects.filter(id=mail.id).update(attempts=mail.attempts + 1, due_at=due_at)


def _explained(error: Exception) -> str:
    if isinstance(error, ssl.SSLError) and "WRONG_VERSION_NUMBER" in str(error):
        return "The server does not speak TLS from the start. For STARTTLS, begin EMAIL_URL with smtp+tls://."
    return str(error)
