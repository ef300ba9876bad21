"""Django's mail backend for a site with a mail server. No request waits for that server, or fails with it."""

from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction

from community_kb.notifications.mail.models import Mail
from community_kb.notifications.mail.tasks import send_mail
from community_kb.runtime.broker import send_soon


class OutboxBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        mails = []
        for message in email_messages:
            for recipient in message.recipients():
                mails.append(Mail(recipient=recipient, subject=str(message.subject), body=str(message.body)))
        Mail.objects.bulk_create(mails)
        transaction.on_commit(lambda: send_soon(send_mail, queue="mail"))
        return len(email_messages)
