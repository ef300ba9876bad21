from django.contrib.auth.models import AbstractUser
from django.db import models


class Digest(models.TextChoices):
    NEVER = "never", "Never"
    HOURLY = "hourly", "At most once an hour"
    DAILY = "daily", "At most once a day"


class User(AbstractUser):
    digest = models.CharField(max_length=6, choices=Digest, default=Digest.NEVER)
    digest_sent_at = models.DateTimeField(null=True, blank=True)


class ApiToken(models.Model):
    """Only a hash is kept. The token is random and long, so a fast hash is enough."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    is_read_only = models.BooleanField(default=False)
    #: The only one that it works for, if it is limited.
    kb = models.ForeignKey("knowledge.KnowledgeBase", models.CASCADE, null=True, related_name="+")
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
