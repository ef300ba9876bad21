"""Loads a knowledge base's stored orders into the batches of bit sets that a merge judges.

Equal orders of one upload are stored as one `Combination`, whose weight is their number.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.db.models import QuerySet

from analysis.orders import Batch, Legend, Order, batches_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.orders.models import Combination


@dataclass
class OrderBook:
    """A knowledge base's combinations as the logic takes them, each as one order with a weight.

    A merge stores its book as JSON with the fields' names as keys, so those must not change.
    """

    batches: list[Batch] = field(default_factory=list)
    #: The primary key of each combination in the batches, by its position.
    keys: list[int] = field(default_factory=list)
    #: The primary keys of the combinations that have an unknown value. They are in no batch.
    unknown_keys: list[int] = field(default_factory=list)
    #: The weight of those combinations.
    unknown: int = 0


def combinations_of(kb: KnowledgeBase) -> QuerySet[Combination]:
    """The combinations that take part in a merge, which are those with an order that is not set aside."""
    return Combination.objects.filter(upload__kb=kb, weight__gt=0).order_by("id")


def legends_of(kb: KnowledgeBase, vocabulary: Vocabulary) -> dict[int, Legend]:
    """The legend that reads each upload's cells, by the upload's primary key."""
    return {upload.id: Legend(upload.columns, vocabulary, upload.lists) for upload in kb.order_uploads.all()}


def read_book(
    kb: KnowledgeBase, vocabulary: Vocabulary, among: QuerySet[Combination] | None = None
) -> OrderBook:
    """Loads the combinations that take part in a merge or, if `among` is given, those instead.

    Call it inside a consistent read, as an upload between its two queries would bring rows without a legend.
    """
    book = OrderBook()
    legends = legends_of(kb, vocabulary)
    if legends:
        combinations = combinations_of(kb) if among is None else among
        book.batches = batches_of(_known_orders(combinations, legends, book))
    return book


def _known_orders(
    combinations: QuerySet[Combination], legends: Mapping[int, Legend], book: OrderBook
) -> Iterator[Order]:
    """Gives each combination whose values are all known. As it goes, it fills in the book's other fields.

    They come one at a time, so that only one batch's values are in memory at once.
    """
    for key, upload, cells, weight in combinations.values_list("id", "upload", "cells", "weight"):
        legend = legends[upload]
        order = legend.order(cells, weight)
        if legend.unknown_among(order.choices):
            book.unknown_keys.append(key)
            book.unknown += weight
        else:
            book.keys.append(key)
            yield order
