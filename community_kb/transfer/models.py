"""An import that is under way, its file, and the rows that people settled in earlier ones."""

import uuid
from dataclasses import dataclass, field
from typing import Any

from django.db import models

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.models import Rule
from community_kb.runtime.database.leases import Leased


class Step(models.TextChoices):
    READING = "reading"
    PREVIEW = "preview"
    APPLYING = "applying"
    DONE = "done"
    REFUSED = "refused"


#: The steps that a worker takes. At the others, the import waits for the person or is over.
BUSY = (Step.READING, Step.APPLYING)


@dataclass
class Wishes:
    """What the person has said in the preview."""

    #: How to read each sheet: the fields of `Answers`, by the sheet's name.
    sheets: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: The values that may be retired, each as a variable and a value. `None` until the import is confirmed.
    retiring: list[list[str]] | None = None
    #: Whether rules that cannot be read become requests for help.
    asks_for_help: bool = False
    #: Where the unread rules in view begin: the position of a sheet, and a line in it.
    unread_from: list[int] = field(default_factory=lambda: [0, 0])
    #: Whether the person pressed “Import” with changed answers, and got a new preview instead.
    was_put_off: bool = False
    #: What is ticked in the preview so far. Only the page reads it, in `pages/files/decisions.py`.
    decisions: dict[str, Any] = field(default_factory=dict)


class Import(Leased):
    """A file on its way in. For a new knowledge base, `settings` describes it and `kb` is set at the end."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="imports")
    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, null=True, related_name="imports")
    settings = models.JSONField(null=True)
    filename = models.CharField(max_length=255)
    #: Whether it holds orders, and not rules.
    has_orders = models.BooleanField(default=False)
    size = models.PositiveIntegerField()
    step = models.CharField(max_length=8, choices=Step, default=Step.READING)
    #: How often a worker has begun the present step.
    attempts = models.PositiveSmallIntegerField(default=0)
    #: What the preview shows, or why the file was refused: the fields of `report.Report`.
    report = models.JSONField(null=True)
    #: The fields of `Wishes`. Null if nobody can be asked about the file, as when it came through the API.
    wishes = models.JSONField(null=True)
    #: The `Fate` chosen for imported rules that the file has changed or dropped, by each one's number.
    fates = models.JSONField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.filename

    @property
    def is_busy(self) -> bool:
        return self.step in BUSY


class Upload(models.Model):
    """An import's file. It is in the database so that any worker can read it, until it is of no more use.

    Of a file of orders, only what was read from it is stored.
    """

    job = models.OneToOneField(Import, models.CASCADE, primary_key=True, related_name="upload")
    data = models.BinaryField()
    #: A digest of each write that the preview showed, packed by `planned_writes.packed_digests`. Applying the
    #: file is refused if it would write anything else.
    deeds = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return str(self.job_id)


class SettledRow(models.Model):
    """A row of a rule list that someone picked a rule for, turned round or reworded. See `settled_rows`."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="settled_rows")
    #: The `row_key` of what the file said.
    words = models.TextField()
    #: Null if the row was emptied, or its new words could not be read.
    rule = models.ForeignKey(Rule, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return self.words


class ImportedSheet(models.Model):
    """A sheet as it was last imported, by which next year's version is known. See `earlier.sheets`."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="imported_sheets")
    #: Whether a moderator imported it. A contributor's is kept apart, and serves only contributors.
    is_settled = models.BooleanField()
    filename = models.CharField(max_length=255)
    #: It is the same for the sheets that came in one file, and greater for a later file.
    edition = models.PositiveIntegerField()
    #: The fields of its `Outline`, and of the `Answers` that it was read with.
    outline = models.JSONField()
    answers = models.JSONField()
    #: The fields of `earlier.contents.Contents`, in the names of the vocabulary version `version`.
    contents = models.JSONField()
    version = models.UUIDField()

    def __str__(self) -> str:
        return str(self.outline["name"])


class RuleOrigin(models.Model):
    """Says that a rule came from a sheet that a moderator imported. See `earlier.rule_changes`."""

    sheet = models.ForeignKey(ImportedSheet, models.CASCADE, related_name="origins", db_index=False)
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="origins")
    #: The `topic` that the file gave the rule.
    topic = models.TextField(blank=True)
    #: Whether an import has asked what to do with the rule, and had an answer. If the rule is in force all
    #: the same, a moderator wants it so. `offered_text` is the rule that the file then had in its place.
    was_decided = models.BooleanField(default=False)
    offered_text = models.TextField(blank=True)
    #: The reason with which an import rejected the rule. If the rule has another, a person rejected it.
    rejection = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sheet", "rule"], name="one_origin_a_sheet")]

    def __str__(self) -> str:
        return f"{self.rule} from {self.sheet}"
