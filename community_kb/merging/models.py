"""Merges, their verdicts and reasons, and how far the work on each knowledge base has come."""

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
    #: A random id that a worker writes at each turn. If it finds another id later, another worker has run.
    turn = models.UUIDField(null=True)
    #: How long the last whole merge took. A slow one goes to a queue of its own.
    seconds = models.FloatField(null=True)
    #: When the first and the last short merge since the last whole one were stored. Null if there are none.
    first_short_at = models.DateTimeField(null=True)
    last_short_at = models.DateTimeField(null=True)
    #: When a whole merge last differed from a short one.
    differed_at = models.DateTimeField(null=True)
    #: Why, when and at which revision the last turn failed. A merge clears `failure` and `failed_at`.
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
    """One stored merge, which saw every change up to `revision`. The API knows it by its `number`."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="merges", db_index=False)
    number = models.PositiveIntegerField()
    revision = models.PositiveBigIntegerField()
    #: The last entry of the audit log that it saw, or 0 if that is not known.
    last_entry = models.PositiveBigIntegerField(default=0)
    vocabulary = models.ForeignKey(VocabularyVersion, models.PROTECT, related_name="+")
    #: Each example's name and choices.
    examples = models.JSONField()
    #: Two merges with the same fingerprint gave the solver the same. For a whole merge, it is a digest of
    #: that input. For a short one, it is a digest of the previous fingerprint and the revision, which is
    #: cheaper. So different fingerprints do not prove that anything has changed.
    fingerprint = models.CharField(max_length=32)
    #: A digest of the rules in force, those rejected as wrong, and the variables, examples and orders. Merges
    #: that share it also share their warm solvers, judged orders and count of configurations.
    core_fingerprint = models.CharField(max_length=32)
    #: False if time ran out on any rule.
    proven = models.BooleanField()
    #: How many searches pruning needed. Null if earlier answers were enough.
    checks = models.PositiveIntegerField(null=True)
    #: Whether it started from the merge before, and looked only at what had changed.
    is_short = models.BooleanField(default=False)
    #: Blank for a whole merge, and for a short one that has not been checked.
    outcome = models.CharField(max_length=9, choices=Outcome, blank=True, default="")
    seconds = models.FloatField()
    #: The number of rules with each status.
    counts = models.JSONField()
    #: The number of different meanings among the ranked rules.
    ideas = models.PositiveIntegerField()
    #: The number of orders with each status, and their sum as `rows`. Empty if there are no orders.
    order_counts = models.JSONField(default=dict)
    finished_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["kb", "number"], name="one_merge_a_number")]

    def __str__(self) -> str:
        return f"merge {self.number}"

    @property
    def is_checked(self) -> bool:
        """Whether this is a whole merge, or a short one that a whole merge has agreed with."""
        return not self.is_short or self.outcome == Outcome.AGREED

    @property
    def is_wrong(self) -> bool:
        return self.outcome == Outcome.DIFFERED

    @property
    def needs_check(self) -> bool:
        """Whether it is short, and no whole merge has yet shown it to be right or wrong."""
        return not self.is_checked and not self.is_wrong

    @property
    def rule_count(self) -> int:
        """How many rules took part."""
        total: int = sum(count for status, count in self.counts.items() if status != Status.REJECTED)
        return total

    @property
    def redundancy(self) -> float:
        """The share of the rules that were pruned."""
        pruned: int = self.counts.get(Status.REDUNDANT, 0)
        return pruned / max(self.rule_count, 1)

    def verdicts(self) -> QuerySet["Verdict"]:
        """Gives this merge's `Verdict` rows, one for each rule."""
        has_not_ended = Q(until=None) | Q(until__gt=self.number)
        return Verdict.objects.filter(has_not_ended, kb=self.kb_id, since__lte=self.number)


@prepared
def _latest(kb: int) -> QuerySet[Merge]:
    return Merge.objects.filter(kb=kb)[:1]


def latest_merge(kb: KnowledgeBase) -> Merge | None:
    if merge := first(_latest(kb.id)):
        merge.kb = kb
    return merge


class Verdict(models.Model):
    """What the merges from `since` up to but not including `until` made of one rule.

    A merge adds rows only for the rules on which it differs from the one before. The rows of the latest merge
    have no `until`. `rule` and `idea` are rule numbers, and `since` and `until` merge numbers.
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
    #: `analysis.merging.results.Verdict` says what these three mean. There, `holds` is `holds_anyway`.
    holds = models.BooleanField(null=True, default=False)
    orders_forbidden = models.PositiveBigIntegerField(null=True)
    is_refuted = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["kb", "rule", "until"]), models.Index(fields=["kb", "until"])]

    def __str__(self) -> str:
        return f"rule {self.rule}: {self.status}"


class Explanation(models.Model):
    """Why a rule is pruned, set aside or enforced in the latest merge.

    It is a cache, which the merging worker alone writes.
    """

    rule = models.OneToOneField(Rule, models.CASCADE, primary_key=True, related_name="explanation")
    #: The rules responsible, such as "1 2", or `NOT_FOUND`. Rules with equal text here are shown together.
    because = models.TextField(blank=True)
    is_minimal = models.BooleanField()

    NOT_FOUND = "?"

    def __str__(self) -> str:
        return self.because


def text_of(because: list[int] | None) -> str:
    """Gives the text for `Explanation.because`. `None` means that no reasons were found."""
    if because is None:
        return Explanation.NOT_FOUND
    return " ".join(str(number) for number in sorted(because))


def numbers_in(because: str | None) -> list[int] | None:
    """Reads an `Explanation.because`. Gives `None` if there is none yet, or no reasons were found."""
    if because is None or because == Explanation.NOT_FOUND:
        return None
    return [int(number) for number in because.split()]


class Cover(models.Model):
    """Says that the rule `by` is among the reasons of a pruned rule: it covers that rule, or helps to.

    This repeats `Explanation.because`, a row for each number, so that a query can find what a rule covers.
    """

    pruned = models.ForeignKey(Rule, models.CASCADE, related_name="covered_by")
    by = models.ForeignKey(Rule, models.CASCADE, related_name="covers", db_index=False)
    #: A copy of the pruned rule's support, so that an index tells if `by` covers a better-supported rule.
    support = models.IntegerField()

    class Meta:
        indexes = [models.Index(fields=["by", "support"])]

    def __str__(self) -> str:
        return f"{self.pruned_id} by {self.by_id}"


class Enforcement(models.Model):
    """Says that `by` is among the rules in force that imply `rule`, although `rule` was not admitted."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="enforced_by")
    by = models.ForeignKey(Rule, models.CASCADE, related_name="enforces")

    def __str__(self) -> str:
        return f"{self.rule_id} by {self.by_id}"


class JudgedOrders(models.Model):
    """The orders as the latest merge left them, so that pages and the next merge need not start afresh."""

    kb = models.OneToOneField(KnowledgeBase, models.CASCADE, primary_key=True, related_name="+")
    #: Identifies the orders and the variables, as `judged_orders.orders_key` does.
    orders_key = models.CharField(max_length=64)
    #: Identifies the rules that judged them.
    core_fingerprint = models.CharField(max_length=32)
    #: An `OrderBook`, as `judged_orders` packs it.
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.orders_key
