"""Stores what a merge made of the orders, and gives it back.

A merge gives each order a status, and each possible one a completion: a valid configuration that agrees with
the order. An `OrderBook` has all of that in memory. Its compressed JSON is kept in one `JudgedOrders` row, so
that pages and the next merge need not start afresh. Each status is also written to the order's `Combination`,
the row that equal orders share.
"""

import json
import zlib
from collections import defaultdict
from typing import Any

from analysis.merging.completions import Completions
from analysis.orders import Batch, statuses_of
from analysis.questions.advisor import Advisor
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import logic_of, vocabulary_of
from community_kb.merging.models import JudgedOrders, Merge
from community_kb.orders.models import Combination, OrderStatus
from community_kb.orders.order_book import OrderBook, read_book
from community_kb.runtime.database.queries import in_batches

#: The keys of `Merge.order_counts`.
COUNTS = ("rows", "possible", "forbidden", "unknown", "undecided")


def orders_key(kb: KnowledgeBase) -> str:
    """Gives a text that changes whenever the orders, or what their cells mean, may have changed.

    It is empty if the knowledge base has never had orders.
    """
    if not kb.orders_revision:
        return ""
    return f"{kb.orders_revision} {logic_of(kb.vocabulary_id)}"


def book_for_merge(kb: KnowledgeBase) -> OrderBook:
    """Gives the present orders. Call it in a consistent read.

    If neither they nor the variables have changed, they come with their last statuses and completions.
    """
    if not kb.orders_revision:
        return OrderBook()
    stored = JudgedOrders.objects.filter(kb=kb, orders_key=orders_key(kb)).first()
    return _unpacked(stored.data) if stored else read_book(kb, vocabulary_of(kb))


def book_of(merge: Merge) -> OrderBook | None:
    """Gives the orders as the merge judged them.

    Gives `None` if there are none, or a later merge has judged them by other rules.
    """
    if not merge.order_counts:
        return None
    stored = JudgedOrders.objects.filter(kb=merge.kb_id, core_fingerprint=merge.core_fingerprint).first()
    return _unpacked(stored.data) if stored else None


def orders_at(advisor: Advisor, merge: Merge) -> Completions | None:
    """Loads the merge's orders into an advisor on that merge, which keeps them for the next question."""
    if advisor.orders is None:
        book = book_of(merge)
        if book:
            advisor.know_orders(book.batches)
    return advisor.orders


def counts_in(book: OrderBook) -> dict[str, int]:
    """Counts the orders with each status, for `Merge.order_counts`."""
    counts = {
        "possible": sum(batch.weight_of(batch.possible) for batch in book.batches),
        "forbidden": sum(batch.weight_of(batch.forbidden) for batch in book.batches),
        "undecided": sum(batch.weight_of(batch.undecided) for batch in book.batches),
        "unknown": book.unknown,
    }
    total = sum(counts.values())
    return {"rows": total, **counts} if total else {}


def order_counts_of(merge: Merge | None) -> dict[str, int]:
    """Gives the merge's order counts with every key, also where there is no merge or there are no orders."""
    counts = merge.order_counts if merge else {}
    return {name: counts.get(name, 0) for name in COUNTS}


class PendingOrders:
    """What a merge has to store of the orders. It is worked out before the lock, and saved under it."""

    def __init__(self, merge: Merge, key: str, book: OrderBook, *, has_same_statuses: bool) -> None:
        self._row = JudgedOrders(
            kb_id=merge.kb_id, orders_key=key, core_fingerprint=merge.core_fingerprint, data=_packed(book)
        )
        self._new_statuses = {} if has_same_statuses else _new_statuses(merge.kb_id, book)

    def save(self) -> None:
        self._row.save()
        for status, keys in self._new_statuses.items():
            for batch in in_batches(keys):
                Combination.objects.filter(id__in=batch).update(status=status)


def _new_statuses(kb_id: int, book: OrderBook) -> dict[str, list[int]]:
    """Gives the primary keys of the combinations whose status changes, by their new status."""
    judged: dict[int, str] = dict(zip(book.keys, statuses_of(book.batches), strict=True))
    judged |= dict.fromkeys(book.unknown_keys, OrderStatus.UNKNOWN)
    by_status = defaultdict(list)
    for key, stored in Combination.objects.filter(upload__kb=kb_id).values_list("id", "status"):
        if key in judged and judged[key] != stored:
            by_status[str(judged[key])].append(key)
    return by_status


def _packed(book: OrderBook) -> bytes:
    """Gives the book as compressed JSON, with each bit set of orders in hexadecimal."""
    fields = vars(book) | {"batches": [_batch_as_json(batch) for batch in book.batches]}
    return zlib.compress(json.dumps(fields).encode(), level=zlib.Z_BEST_SPEED)


def _unpacked(data: bytes | memoryview) -> OrderBook:
    fields = json.loads(zlib.decompress(data))
    fields["batches"] = [_batch_from(stored) for stored in fields["batches"]]
    return OrderBook(**fields)


def _batch_as_json(batch: Batch) -> list[Any]:
    given = {variable: hex(orders) for variable, orders in batch.given.items()}
    values = [[variable, value, hex(orders)] for (variable, value), orders in batch.values.items() if orders]
    return [batch.weights, given, values, hex(batch.forbidden), hex(batch.undecided)]


def _batch_from(stored: list[Any]) -> Batch:
    weights, given, values, forbidden, undecided = stored
    return Batch(
        weights=weights,
        given={variable: int(orders, 16) for variable, orders in given.items()},
        values={Choice(variable, value): int(orders, 16) for variable, value, orders in values},
        forbidden=int(forbidden, 16),
        undecided=int(undecided, 16),
    )
