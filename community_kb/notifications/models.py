"""The notifications that a person sees in the app."""

from django.db import models
from django.urls import reverse

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase


class Kind(models.TextChoices):
    STATUS = "status"
    COMMENT = "comment"
    SUGGESTION = "suggestion"
    RELEASE = "release"


class Notification(models.Model):
    """One piece of news for one person.

    `text` names nobody, so that a deleted account leaves no name in it. A comment's text goes on from the
    name of its `actor`.
    """

    user = models.ForeignKey(User, models.CASCADE, related_name="notifications")
    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind)
    rule = models.PositiveIntegerField(null=True)
    release = models.PositiveIntegerField(null=True)
    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    text = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    is_read = models.BooleanField(default=False)
    is_mailed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["user", "is_read"])]

    def __str__(self) -> str:
        if self.kind == Kind.COMMENT:
            return f"{self.actor or 'Someone'} {self.text}"
        return self.text

    def get_absolute_url(self) -> str:
        if self.release:
            return reverse("release", args=[self.kb.slug, self.release])
        if self.rule is None:
            return reverse("variables", args=[self.kb.slug])
        return reverse("rule", args=[self.kb.slug, self.rule])
