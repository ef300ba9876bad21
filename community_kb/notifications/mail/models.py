"""The outbox, and the lease of the worker that empties it."""

from django.db import models
from django.utils import timezone

from community_kb.runtime.database.leases import Leased


class Mail(models.Model):
    """A plain-text message to one address. It is deleted once it is sent."""

    recipient = models.TextField()
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject


class Delivery(Leased):
    """One row. Only its lease's holder sends, so a mail server that hangs ties up one process in all."""

    def __str__(self) -> str:
        return "sending" if self.is_running else "idle"
