"""Uploaded orders, and the gaps that people have dismissed.

An `OrderUpload` is one file. Each of its rows is an `Order`, and the orders with the same values share one
`Combination`. A `weight` is always a number of orders, as one row can stand for many.
"""

from dataclasses import asdict

from django.db import models

from analysis.option_lists import OptionList
from analysis.orders import Column
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.orders.stored_columns import columns_among, lists_among


class OrderStatus(models.TextChoices):
    POSSIBLE = "possible"
    FORBIDDEN = "forbidden"
    UNKNOWN = "unknown"
    UNDECIDED = "undecided"
    PENDING = "pending", "Not merged yet"


class OrderUpload(models.Model):
    """One file. Its orders name their values through `columns`, so a rename changes only this row."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="order_uploads")
    filename = models.CharField(max_length=255)
    #: A digest of the orders as they were read, so that a file that is sent twice counts once.
    digest = models.CharField(max_length=32)
    #: Each `Column` and `OptionList` as a dictionary. Use it through `columns` and `lists`.
    stored_columns = models.JSONField()
    #: The headings of the columns that were left out.
    ignored = models.JSONField()
    row_count = models.PositiveIntegerField()
    weight = models.PositiveBigIntegerField()
    uploaded_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="order_uploads")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.filename

    @property
    def columns(self) -> list[Column]:
        return columns_among(self.stored_columns)

    @property
    def lists(self) -> list[OptionList]:
        return lists_among(self.stored_columns)

    def set_columns(self, columns: list[Column], lists: list[OptionList]) -> None:
        self.stored_columns = [*map(asdict, columns), *map(asdict, lists)]

    @property
    def variables(self) -> list[str]:
        return [column.variable for column in self.columns if not column.is_removed]

    @property
    def list_headings(self) -> list[str]:
        return [option_list.heading for option_list in self.lists]


class Combination(models.Model):
    """The values that some of a file's orders share. A merge judges these, as most orders repeat others."""

    upload = models.ForeignKey(OrderUpload, models.CASCADE, related_name="combinations", db_index=False)
    #: One character for each of the upload's columns, and then its lists. A `Legend` reads them as values.
    cells = models.TextField()
    #: The weight of those of its orders that are not set aside.
    weight = models.PositiveBigIntegerField()
    status = models.CharField(max_length=9, choices=OrderStatus, default=OrderStatus.PENDING)

    class Meta:
        indexes = [models.Index(fields=["upload", "status"])]

    def __str__(self) -> str:
        return self.status


class Order(models.Model):
    """One row of a file. `sheet` and `line` say where it stood, and `label` is what the file calls it."""

    upload = models.ForeignKey(OrderUpload, models.CASCADE, related_name="orders", db_index=False)
    # Orders and combinations are deleted with their upload. With no cascade between the two, Django need not
    # load them to do that.
    combination = models.ForeignKey(Combination, models.DO_NOTHING, related_name="orders")
    sheet = models.TextField(blank=True)
    line = models.PositiveIntegerField()
    label = models.TextField(blank=True)
    weight = models.PositiveIntegerField()
    is_set_aside = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["upload", "is_set_aside"])]

    def __str__(self) -> str:
        return self.label or f"{self.sheet} row {self.line}".strip()


class Dismissal(models.Model):
    """Someone has said that the two values of a gap do go together."""

    kb = models.ForeignKey(KnowledgeBase, models.CASCADE, related_name="dismissals")
    #: Two [variable, value] pairs.
    choices = models.JSONField()
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="dismissals")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return " with ".join(f"{variable} = {value}" for variable, value in self.choices)
