"""Webhooks, their deliveries, and the lease of the worker that sends them."""

import uuid

from django.db import models
from django.utils import timezone

from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.leases import Leased


class Webhook(models.Model):
    """An address that is told of a knowledge base's releases."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="webhooks")
    url = models.TextField()
    #: Signing needs the secret itself, so a hash would not do.
    secret = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    #: When its receiver answered 410. Nothing is sent until an owner resumes it.
    stopped_at = models.DateTimeField(null=True)
    #: The end of the last pause that its receiver asked for. It holds for all messages.
    paused_until = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.url

    @property
    def is_paused(self) -> bool:
        return self.paused_until is not None and self.paused_until > timezone.now()


class DeliveryState(models.TextChoices):
    PENDING = "pending", "Will be tried"
    DELIVERED = "delivered", "Delivered"
    FAILED = "failed", "Given up"


class Delivery(models.Model):
    """One message to one webhook, with the log of its attempts."""

    #: The same in every attempt, so that a receiver can tell a repeat.
    message_id = models.UUIDField(default=uuid.uuid4)
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    event = models.JSONField()
    state = models.CharField(max_length=9, choices=DeliveryState, default=DeliveryState.PENDING)
    #: Each has a time `at`, and an `outcome` in words.
    attempts = models.JSONField(default=list)
    #: Null once it is delivered or given up.
    due_at = models.DateTimeField(default=timezone.now, null=True, db_index=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"msg_{self.message_id.hex}"


class Sender(Leased):
    """One row. Only its lease's holder sends, so receivers that hang tie up one process in all."""

    def __str__(self) -> str:
        return "sending" if self.is_running else "idle"
