"""Accounts, and their API tokens."""

from django.contrib.auth.models import AbstractUser
from django.db import models


class Digest(models.TextChoices):
    """How often a person wants their notifications by e-mail."""

    NEVER = "never", "Never"
    HOURLY = "hourly", "At most once an hour"
    DAILY = "daily", "At most once a day"


class User(AbstractUser):
    digest = models.CharField(max_length=6, choices=Digest, default=Digest.NEVER)
    digest_sent_at = models.DateTimeField(null=True, blank=True)


class ApiToken(models.Model):
    """What a program signs in with. Only its secret's hash is kept.

    The secret is random and long, so a fast hash is enough.
    """

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    is_read_only = models.BooleanField(default=False)
    #: The one knowledge base that the token works for. Null if it works for all.
    kb = models.ForeignKey("knowledge.KnowledgeBase", models.CASCADE, null=True, related_name="+")
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
