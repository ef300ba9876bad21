"""A knowledge base's orders in the logic's terms."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import QuerySet

from analysis.orders import Batch, Legend, Order, batches_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.orders.models import Combination


@dataclass
class OrderBook:
    """`keys` has the primary key of each combination in the batches, by position."""

    batches: list[Batch] = field(default_factory=list)
    keys: list[int] = field(default_factory=list)
    #: The combinations that hold an unknown value, and their weight.
    unknown_keys: list[int] = field(default_factory=list)
    unknown: int = 0


def combinations_of(kb: KnowledgeBase) -> QuerySet[Combination]:
    """Those that take part."""
    return Combination.objects.filter(upload__kb=kb, weight__gt=0).order_by("id")


def legends_of(kb: KnowledgeBase, vocabulary: Vocabulary) -> dict[int, Legend]:
    """By upload."""
    return {upload.id: Legend(upload.columns, vocabulary) for upload in kb.order_uploads.all()}


def read_book(
    kb: KnowledgeBase, vocabulary: Vocabulary, among: QuerySet[Combination] | None = None
) -> OrderBook:
    """Call it inside a consistent read."""
    book, legends = OrderBook(), legends_of(kb, vocabulary)

    def known() -> Iterator[Order]:
        rows = (combinations_of(kb) if among is None else among).values_list(
            "id", "upload", "cells", "weight"
        )
        for key, upload, cells, weight in rows if legends else ():
            choices = legends[upload].choices(cells)
            if legends[upload].unknown_among(choices):
                book.unknown_keys.append(key)
                book.unknown += weight
            else:
                book.keys.append(key)
                yield Order(choices, weight)

    book.batches = batches_of(known())
    return book
