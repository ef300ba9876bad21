"""Suggestions for variables and values."""

from django.db import models

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase


class Answer(models.TextChoices):
    OPEN = "open"
    ACCEPTED = "accepted"
    DECLINED = "declined"


class Suggestion(models.Model):
    """A new variable, or new values for one that exists."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="suggestions")
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="suggestions")
    variable = models.TextField()
    #: The variable's name as the author gave it. It is empty until a rename changes `variable`.
    first_name = models.TextField(blank=True)
    values = models.JSONField()
    note = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    answer = models.CharField(max_length=8, choices=Answer, default=Answer.OPEN)
    #: What the moderator said with their answer.
    reason = models.TextField(blank=True)

    class Meta:
        # Stored databases and backups have the table under this name.
        db_table = "moderation_suggestion"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.variable}: {', '.join(self.values)}"
