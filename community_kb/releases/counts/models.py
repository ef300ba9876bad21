"""Stored counts, and the row whose lease lets one process count at a time."""

from django.db import models

from community_kb.knowledge.models import KnowledgeBase
from community_kb.runtime.database.leases import Leased


class Count(models.Model):
    """The number of configurations, or a failed try at it, for all merges with one `core_fingerprint`."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="+", db_index=False)
    fingerprint = models.CharField(max_length=64)
    #: The number in decimal, as it can be larger than any integer column. Empty if it is not known.
    digits = models.TextField(blank=True)
    #: The time limit that the count had.
    seconds = models.FloatField()
    #: How often it was started with that much time.
    tries = models.PositiveSmallIntegerField(default=1)
    #: When an interrupted count may be tried again. Null if it is finished, or was given up.
    retry_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kb", "fingerprint"], name="one_count_a_core")]

    def __str__(self) -> str:
        return self.digits or "not known"


class Counter(Leased):
    """The table has one row. Only its lease's holder counts, so counting never ties up two processes."""

    def __str__(self) -> str:
        return "counting" if self.is_running else "idle"
