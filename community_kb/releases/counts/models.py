from django.db import models

from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.leases import Leased


class Count(models.Model):
    """For the rules in force that have this fingerprint."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="+", db_index=False)
    fingerprint = models.CharField(max_length=64)
    #: Empty if it is not known.
    digits = models.TextField(blank=True)
    #: The time that it was given.
    seconds = models.FloatField()
    #: How often it was started with that much time.
    tries = models.PositiveSmallIntegerField(default=1)
    #: From when on a count that was interrupted may be tried again.
    retry_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kb", "fingerprint"], name="one_count_a_core")]

    def __str__(self) -> str:
        return self.digits or "not known"


class Counter(Leased):
    """One row. Only its lease's holder counts, so counting ties up one process in all."""

    def __str__(self) -> str:
        return "counting" if self.is_running else "idle"
