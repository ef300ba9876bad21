from django.db import models
from django.db.models import Q, QuerySet

from community_kb.knowledge.models import KnowledgeBase, VocabularyVersion
from community_kb.proposals.models import Rule, Status
from community_kb.runtime.database.leases import Leased
from community_kb.runtime.database.prepared import first, prepared


class MergeState(Leased):
    """Whoever holds the lease on this row is the one worker that merges the knowledge base."""

    kb = models.OneToOneField(KnowledgeBase, models.CASCADE, primary_key=True, related_name="+")
    #: Whether the reasons for the latest merge are all worked out.
    is_explained = models.BooleanField(default=True)
    #: New at each turn of a worker, which can thus tell whether another has had one since its own.
    turn = models.UUIDField(null=True)
    #: How long the last whole merge took. A slow one goes to a queue of its own.
    seconds = models.FloatField(null=True)
    #: When the first and the last short merge since the last whole one were stored. Null if there are none.
    first_short_at = models.DateTimeField(null=True)
    last_short_at = models.DateTimeField(null=True)
    #: When a whole merge last differed from a short one.
    differed_at = models.DateTimeField(null=True)
    failure = models.TextField(blank=True)
    failed_at = models.DateTimeField(null=True)
    failed_revision = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return self.stage or "idle"


class Outcome(models.TextChoices):
    """What came of checking a short merge by a whole one."""

    AGREED = "agreed"
    DIFFERED = "differed"
    #: The whole merge ran out of time, which says nothing either way.
    UNDECIDED = "undecided"


class Merge(models.Model):
    """Known to the API by its `number`. It saw every change up to the knowledge base's `revision`."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="merges", db_index=False)
    number = models.PositiveIntegerField()
    revision = models.PositiveBigIntegerField()
    #: The last entry of the audit log that it saw, or 0 if that is not known.
    last_entry = models.PositiveBigIntegerField(default=0)
    vocabulary = models.ForeignKey(VocabularyVersion, models.PROTECT, related_name="+")
    #: Each example's name and choices.
    examples = models.JSONField()
    #: Digests of all that the solver was given, and of the rules in force and the refuted ones.
    fingerprint = models.CharField(max_length=32)
    core_fingerprint = models.CharField(max_length=32)
    proven = models.BooleanField()
    #: Null if earlier answers were enough for the pruning.
    checks = models.PositiveIntegerField(null=True)
    #: Whether it started from the merge before, and looked only at what had changed.
    is_short = models.BooleanField(default=False)
    #: Blank for a whole merge, and for a short one that has not been checked.
    outcome = models.CharField(max_length=9, choices=Outcome, blank=True, default="")
    seconds = models.FloatField()
    #: The number of rules with each status.
    counts = models.JSONField()
    ideas = models.PositiveIntegerField()
    #: The weight of all orders as `rows`, and of those with each status. Empty if there are none.
    order_counts = models.JSONField(default=dict)
    finished_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["kb", "number"], name="one_merge_a_number")]

    def __str__(self) -> str:
        return f"merge {self.number}"

    @property
    def is_checked(self) -> bool:
        """Whether it is whole, or a whole merge has given the same result."""
        return not self.is_short or self.outcome == Outcome.AGREED

    @property
    def is_wrong(self) -> bool:
        return self.outcome == Outcome.DIFFERED

    @property
    def rule_count(self) -> int:
        """The rules that took part."""
        total: int = sum(count for status, count in self.counts.items() if status != Status.REJECTED)
        return total

    @property
    def redundancy(self) -> float:
        pruned: int = self.counts.get(Status.REDUNDANT, 0)
        return pruned / max(self.rule_count, 1)

    def verdicts(self) -> QuerySet["Verdict"]:
        lasting = Q(until=None) | Q(until__gt=self.number)
        return Verdict.objects.filter(lasting, kb=self.kb_id, since__lte=self.number)


@prepared
def _latest(kb: int) -> QuerySet[Merge]:
    return Merge.objects.filter(kb=kb)[:1]


def latest_merge(kb: KnowledgeBase) -> Merge | None:
    if merge := first(_latest(kb.id)):
        merge.kb = kb
    return merge


class Verdict(models.Model):
    """What the merges from `since` up to but not including `until` made of one rule.

    A merge adds rows only for the rules on which it differs from the one before.
    """

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="+", db_index=False)
    rule = models.PositiveIntegerField()
    since = models.PositiveIntegerField()
    until = models.PositiveIntegerField(null=True)
    status = models.CharField(max_length=9, choices=Status)
    is_approved = models.BooleanField()
    idea = models.PositiveIntegerField()
    support = models.IntegerField()
    score = models.IntegerField()
    #: What is at stake, as `verdicts.columns_of` writes it.
    cause = models.TextField(blank=True)
    #: These three are as in the logic's `Verdict`.
    holds = models.BooleanField(null=True, default=False)
    orders_forbidden = models.PositiveBigIntegerField(null=True)
    is_refuted = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["kb", "rule", "until"]), models.Index(fields=["kb", "until"])]

    def __str__(self) -> str:
        return f"rule {self.rule}: {self.status}"


class Explanation(models.Model):
    """Why a rule is pruned, set aside or enforced in the latest merge.

    A cache, which the merging worker alone writes.
    """

    rule = models.OneToOneField(Rule, models.CASCADE, primary_key=True, related_name="explanation")
    #: Rule numbers between spaces, or `NOT_FOUND`. Rules with equal text here are shown together.
    because = models.TextField(blank=True)
    is_minimal = models.BooleanField()

    NOT_FOUND = "?"

    def __str__(self) -> str:
        return self.because


def numbers_in(because: str | None) -> list[int] | None:
    return None if because in (None, Explanation.NOT_FOUND) else list(map(int, (because or "").split()))


class Cover(models.Model):
    """One member of a pruned rule's `because`, so that it can be asked which rules a rule covers."""

    pruned = models.ForeignKey(Rule, models.CASCADE, related_name="covered_by")
    by = models.ForeignKey(Rule, models.CASCADE, related_name="covers", db_index=False)
    #: The pruned rule's, at the latest merge. An index then tells whether a rule displaces a better one.
    support = models.IntegerField()

    class Meta:
        indexes = [models.Index(fields=["by", "support"])]

    def __str__(self) -> str:
        return f"{self.pruned_id} by {self.by_id}"


class Enforcement(models.Model):
    """One of the rules in force that make a rule hold although it was not admitted."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="enforced_by")
    by = models.ForeignKey(Rule, models.CASCADE, related_name="enforces")

    def __str__(self) -> str:
        return f"{self.rule_id} by {self.by_id}"


class JudgedOrders(models.Model):
    """The orders as the latest merge left them, so that pages and the next merge need not start afresh."""

    kb = models.OneToOneField(KnowledgeBase, models.CASCADE, primary_key=True, related_name="+")
    #: Which orders and variables it is of, and which rules judged them.
    orders_key = models.CharField(max_length=64)
    core_fingerprint = models.CharField(max_length=32)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.orders_key
