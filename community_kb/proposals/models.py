"""Rules, with the votes, objections, corrections, edits and comments on them, and requests for help."""

from collections.abc import Iterable
from uuid import UUID

from django.db import models
from django.db.models import Q, Value
from django.db.models.functions import StrIndex
from django.db.models.lookups import GreaterThan
from django.utils import timezone

from analysis.merging import ranking
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase


class Standing(models.TextChoices):
    """What people have said of a rule. It goes into a merge."""

    OPEN = "open"
    APPROVED = "approved"
    LOCKED = "locked"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"


class Status(models.TextChoices):
    """What became of a rule. Most of these come out of a merge."""

    CORE = "core", "In the core"
    REDUNDANT = "redundant", "Already covered"
    CONFLICT = "conflict", "In conflict"
    HELD = "held", "Held for review"
    WAITING = "waiting", "Needs votes"
    PENDING = "pending", "Not merged yet"
    LOCKED = "locked", "Locked"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    REPLACED = "replaced", "Replaced"


#: The standings of rules that are *gone*. All other rules are *live*, and only live ones compete in a merge.
GONE = (Standing.REJECTED, Standing.WITHDRAWN)
#: The largest `Rule.number` that the database can store. Numbers are never reused, so they can grow past the
#: limit on live rules.
LARGEST_NUMBER = 2**31 - 1
#: The first word of `meaning` for a rejected or withdrawn rule that names a removed variable or value.
UNREADABLE = "unreadable"
#: The value of a `Vote` whose voter opposes the wording along with its idea, and gave it no vote of its own.
NO_VOTE = 0
#: The arguments for `order_by` that put rules in the merge's order, best first.
RANK_ORDER = tuple(term.replace("rule", "number") for term in ranking.ORDER)


class Rule(models.Model):
    """One wording of an idea. People and the API know it by its `number`, which also gives its age."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="rules", db_index=False)
    number = models.PositiveIntegerField()
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="rules")
    created_at = models.DateTimeField(default=timezone.now)

    standing = models.CharField(max_length=9, choices=Standing, default=Standing.OPEN)
    #: Whether a rejected rule was approved or even locked, so that reopening undoes just the rejection.
    was_approved = models.BooleanField(default=False)
    was_locked = models.BooleanField(db_default=False)
    #: A revision, not a time. It is set if the rule was approved only to keep it in force through the change
    #: of the values at that revision. `variables.keeping_in_force` ends such an approval again.
    kept_at = models.PositiveBigIntegerField(null=True)
    #: Whether it was rejected as false. A merge then holds any unapproved rule that would bring it back.
    is_refuted = models.BooleanField(default=False)
    #: For a correction, the number of the rule that it corrects. `Replacement` rows name each wording.
    replaces = models.PositiveIntegerField(null=True)
    #: Whether it is the locked rule that retires a value.
    is_retirement = models.BooleanField(default=False)
    #: Whether a moderator has ever acted on it.
    is_moderated = models.BooleanField(default=False)
    status = models.CharField(max_length=9, choices=Status, default=Status.PENDING)
    #: Whether a moderator has confirmed its present status.
    is_confirmed = models.BooleanField(default=False)

    #: The knowledge base's revision at the last change of its text, standing or status.
    revision = models.PositiveBigIntegerField()
    #: The revision at which its meaning last changed, or a change of the variables split or joined its idea.
    meaning_revision = models.PositiveBigIntegerField()

    # The next four follow from the votes. `tally` keeps them current, so that lists need not count.
    #: The number of the oldest rule with the same meaning.
    idea = models.PositiveIntegerField()
    #: How many people back its idea, less those who oppose it.
    support = models.IntegerField(default=0)
    #: What the votes say of this wording. It ranks the wordings of one idea.
    score = models.IntegerField(default=0)
    #: Whether one vote could change which of the idea's wordings leads.
    is_close = models.BooleanField(default=False)

    #: A digest that rules share only if they mean the same. It is worked out again when the variables change.
    meaning = models.CharField(max_length=32)
    #: The name of the file that it was imported from, and its label there.
    source = models.CharField(max_length=255, blank=True)
    label = models.TextField(blank=True)
    #: The moderator's reason, if it was rejected.
    rejection = models.TextField(blank=True)
    note = models.TextField(blank=True)
    #: The variables that it names, each between line feeds.
    mentions = models.TextField()
    #: What was typed, if that was a sentence or had its units converted. A rename leaves it as it is.
    #: It need not mean what `text` does, so `headlines` decides how it is shown.
    sentence = models.TextField(blank=True)
    #: The text in the app's English, for searching. Pages work it out afresh.
    english = models.TextField(blank=True, db_default="")
    #: Null, unless an upgrade found that the grammar no longer reads the sentence as this rule alone. It then
    #: lists the strict texts that the sentence can mean. See `moderation.misreadings`.
    readings = models.JSONField(null=True)
    #: Whoever asked for help with writing it.
    asked_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    text = models.TextField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["kb", "number"], name="one_rule_a_number")]
        indexes = [
            models.Index(fields=["kb", "meaning"]),
            # These two hold all that a list needs to group, count and rank, so it reads no rule's row.
            models.Index(
                fields=["kb", "idea", "number", "standing", "status", "support", "score", "is_close"]
            ),
            models.Index(fields=["kb", *RANK_ORDER, "standing"]),
            models.Index(fields=["kb", "status", "is_confirmed", "standing"]),
            models.Index(fields=["kb", "replaces"], condition=Q(replaces__isnull=False), name="corrections"),
            models.Index(fields=["kb"], condition=Q(readings__isnull=False), name="misread"),
        ]

    def __str__(self) -> str:
        return f"rule {self.number}"

    @property
    def is_live(self) -> bool:
        return self.standing not in GONE

    @property
    def version(self) -> UUID:
        """The version of the vocabulary that its text is written in."""
        return self.kb.vocabulary_id

    @property
    def corrections(self) -> "models.QuerySet[Rule]":
        """The live rules that were proposed as corrections of this one, oldest first."""
        # If these were ordered by number, SQLite would go through all rules in that order.
        return self.kb.rules.filter(replaces=self.number).exclude(standing__in=GONE).order_by("id")


def mentions_of(variables: Iterable[str]) -> str:
    """The text for `Rule.mentions`, given the variables that a rule names."""
    return "\n" + "".join(f"{variable}\n" for variable in variables)


def mentioning(variable: str) -> Q:
    """Matches the rules that name this variable."""
    # Not `contains`, which ignores case on SQLite.
    position = StrIndex("mentions", Value(mentions_of([variable])))
    return Q(GreaterThan(position, 0))


class Replacement(models.Model):
    """A wording whose place a correction takes, whenever that correction is in effect."""

    correction = models.ForeignKey(Rule, models.CASCADE, related_name="replacements", db_index=False)
    wording = models.ForeignKey(Rule, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["correction", "wording"], name="replaced_once")]

    def __str__(self) -> str:
        return f"{self.correction} replaces {self.wording}"


class ValueChange(models.Model):
    """A value that was added, retired, given another amount, or tied to a condition.

    The row is deleted when the change is undone. Until then, each rule whose `kept_at` is at most this
    `revision` stays approved. `variables.keeping_in_force` explains why.
    """

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="value_changes")
    revision = models.PositiveBigIntegerField()
    variable = models.TextField()
    value = models.TextField()
    is_retirement = models.BooleanField(default=False)
    #: If the value got another amount: the attribute, such as price, and the amount that it had before.
    attribute = models.TextField(blank=True)
    earlier_amount = models.TextField(blank=True)
    #: The amounts that it had with conditions, in their order, each as a variable, a value and an amount.
    earlier_conditional_amounts = models.JSONField(null=True)
    #: If its variable was made to apply only with a condition: the number of the locked rule that says so.
    lock = models.PositiveIntegerField(null=True)

    def __str__(self) -> str:
        return f"{self.variable} = {self.value}"


class Vote(models.Model):
    """One person's vote on one wording. `voting.ballot` explains how opposition to an idea is stored."""

    #: The rule's knowledge base. It is repeated here so that an index finds one person's votes in it.
    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="votes", db_index=False)
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="votes", db_index=False)
    voter = models.ForeignKey(User, models.CASCADE, related_name="votes", db_index=False)
    #: A `Stance`, or `NO_VOTE`. It is positive if the person backs the rule.
    value = models.SmallIntegerField()
    #: Whether the person opposed an idea while the rule was one of its wordings.
    opposes = models.BooleanField(db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["rule", "voter"], name="one_vote_a_person"),
            models.CheckConstraint(
                condition=Q(value__in=[-1, 1, 2]) | Q(value__in=[-2, 0], opposes=True),
                name="vote_is_a_stance",
            ),
        ]
        indexes = [models.Index(fields=["voter", "kb", "rule"])]

    def __str__(self) -> str:
        return f"{self.value:+}"


class Objection(models.Model):
    """Why someone opposes an idea. It is public. Their `Vote` on each wording has a copy of it."""

    vote = models.OneToOneField(Vote, models.CASCADE, related_name="objection")
    reason = models.TextField(blank=True)
    #: [variable, value] pairs that the rule forbids, and that the voter says can be built.
    counter_example = models.JSONField(default=list)
    #: The pairs as the voter gave them. It is null until a rename changes `counter_example`.
    first_counter_example = models.JSONField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.reason[:60]

    def copy_for(self, vote_key: int) -> "Objection":
        """The same objection, not yet saved, for the voter's opposition to another wording."""
        return Objection(
            vote_id=vote_key,
            reason=self.reason,
            counter_example=self.counter_example,
            first_counter_example=self.first_counter_example,
            created_at=self.created_at,
        )


class EditKind(models.TextChoices):
    REWORDED = "reworded", "reworded it"
    CHANGED = "changed", "changed its meaning"
    RENAMED = "renamed", "renamed a variable or value in it"


class Edit(models.Model):
    """One change of a rule's text. The texts that a past merge saw are found again through these rows."""

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="edits")
    revision = models.PositiveBigIntegerField(db_index=True)
    editor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=8, choices=EditKind)
    at = models.DateTimeField(default=timezone.now)
    old_text = models.TextField()
    new_text = models.TextField()
    #: What was typed for each text, if that was a sentence. Both are empty for a rename.
    old_sentence = models.TextField(blank=True)
    new_sentence = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.kind} at revision {self.revision}"


class Comment(models.Model):
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="comments")
    text = models.TextField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text[:60]


class HelpRequest(models.Model):
    """A sentence that could not be read. `answer` is the number of the rule that someone wrote for it."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="help_requests")
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="help_requests")
    text = models.TextField()
    note = models.TextField(blank=True)
    answer = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.text[:60]
