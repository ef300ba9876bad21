"""Stores the orders' statuses and completions after a merge, and gives them back."""

import json
import zlib
from dataclasses import replace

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

COUNTS = ("rows", "possible", "forbidden", "unknown", "undecided")


def orders_key(kb: KnowledgeBase) -> str:
    """It changes whenever the orders, or what their cells mean, may have."""
    return f"{kb.orders_revision} {logic_of(kb.vocabulary_id)}" if kb.orders_revision else ""


def book_for_merge(kb: KnowledgeBase) -> OrderBook:
    """Call it inside a consistent read."""
    if not kb.orders_revision:
        return OrderBook()
    stored = JudgedOrders.objects.filter(kb=kb, orders_key=orders_key(kb)).first()
    return _unpacked(stored.data) if stored else read_book(kb, vocabulary_of(kb))


def book_of(merge: Merge) -> OrderBook | None:
    """`None` if there are no orders, or a later merge has judged them by other rules."""
    rows = JudgedOrders.objects.filter(kb=merge.kb_id, core_fingerprint=merge.core_fingerprint)
    stored = rows.first() if merge.order_counts else None
    return _unpacked(stored.data) if stored else None


def orders_at(advisor: Advisor, merge: Merge) -> Completions | None:
    """The advisor must be on this merge. It keeps them for the next question."""
    if advisor.orders is None and (book := book_of(merge)):
        advisor.know_orders(book.batches)
    return advisor.orders


def counts_in(book: OrderBook) -> dict[str, int]:
    counts = {
        status: sum(batch.weight_of(getattr(batch, status)) for batch in book.batches)
        for status in ("possible", "forbidden", "undecided")
    } | {"unknown": book.unknown}
    return {"rows": sum(counts.values()), **counts} if any(counts.values()) else {}


def summary_of(merge: Merge | None) -> dict[str, int]:
    return {name: merge.order_counts.get(name, 0) if merge else 0 for name in COUNTS}


class PendingOrders:
    """What a merge has to store of the orders. It is worked out before the lock, and saved under it."""

    def __init__(self, merge: Merge, key: str, book: OrderBook, *, has_same_statuses: bool) -> None:
        self._row = JudgedOrders(
            kb_id=merge.kb_id, orders_key=key, core_fingerprint=merge.core_fingerprint, data=_packed(book)
        )
        self._moved: dict[str, list[int]] = {}
        if has_same_statuses:
            return
        statuses: dict[int, str] = dict(zip(book.keys, statuses_of(book.batches), strict=True))
        statuses |= dict.fromkeys(book.unknown_keys, OrderStatus.UNKNOWN)
        for pk, before in Combination.objects.filter(upload__kb=merge.kb_id).values_list("id", "status"):
            if (status := statuses.get(pk, before)) != before:
                self._moved.setdefault(str(status), []).append(pk)

    def save(self) -> None:
        self._row.save()
        for status, keys in self._moved.items():
            for batch in in_batches(keys):
                Combination.objects.filter(id__in=batch).update(status=status)


def _packed(book: OrderBook) -> bytes:
    batches = [
        [
            batch.weights,
            {variable: hex(orders) for variable, orders in batch.given.items()},
            [[*choice, hex(orders)] for choice, orders in batch.values.items() if orders],
            hex(batch.forbidden),
            hex(batch.undecided),
        ]
        for batch in book.batches
    ]
    return zlib.compress(json.dumps(vars(book) | {"batches": batches}).encode(), 1)


def _unpacked(data: bytes | memoryview) -> OrderBook:
    stored = json.loads(zlib.decompress(data))
    batches = [
        Batch(
            weights,
            {variable: int(orders, 16) for variable, orders in given.items()},
            {Choice(variable, value): int(orders, 16) for variable, value, orders in values},
            int(forbidden, 16),
            int(undecided, 16),
        )
        for weights, given, values, forbidden, undecided in stored["batches"]
    ]
    return replace(OrderBook(**stored), batches=batches)
