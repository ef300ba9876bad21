"""Finds the orders that are forbidden only because values are retired: without that, they would be possible.

It is not enough to look for a retired value in an order, which may need one that it does not name. Nor is it
enough to take the retirements out of the core, as they may have made other rules redundant. So the orders are
judged again by the admitted rules, the redundant ones too, without the retirements.

A stored order is judged by the locked and the approved rules alone. An unapproved rule is admitted beside a
forbidden order, but would be held as soon as the value came back and made the order possible.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from analysis.caching import sized_cache
from analysis.merging.completions import Completions
from analysis.orders import positions_in
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from community_kb.knowledge.vocabularies import Formulas, vocabulary_at
from community_kb.merging.judged_orders import book_of, order_counts_of
from community_kb.merging.models import Merge
from community_kb.merging.verdicts import ADMITTED, texts_at
from community_kb.merging.warm_solvers import advisor_for
from community_kb.proposals.models import Rule, Status

_SECONDS = 10.0
_BYTES_A_KEY = 70


@dataclass(frozen=True)
class RetiredOrders:
    """The stored orders that only retirements forbid. One on which time ran out is not among them."""

    count: int = 0
    #: The primary keys of their combinations.
    combinations: frozenset[int] = frozenset()


class _IncompleteError(Exception):
    """Carries an incomplete answer past the cache, which must not keep it."""

    def __init__(self, so_far: RetiredOrders) -> None:
        self.so_far = so_far


def has_retirements(merge: Merge) -> bool:
    return merge.verdicts().filter(status=Status.LOCKED, rule__in=_retirements(merge)).exists()


def _retirements(merge: Merge) -> QuerySet[Rule, int]:
    rules = Rule.objects.filter(kb=merge.kb_id, is_retirement=True).order_by()
    return rules.values_list("number", flat=True)


def rules_without_retirements(merge: Merge, *, for_stored_orders: bool) -> Merged:
    """The rules that would judge an order if no value were retired."""
    verdicts = merge.verdicts().filter(status__in=ADMITTED).exclude(rule__in=_retirements(merge))
    if for_stored_orders:
        verdicts = verdicts.filter(Q(status=Status.LOCKED) | Q(is_approved=True))
    texts = texts_at(merge, list(verdicts.values_list("rule", flat=True)))
    vocabulary = vocabulary_at(merge.vocabulary_id)
    formulas = Formulas(texts, vocabulary)
    return Merged.of(vocabulary, {number: formulas[number] for number in texts})


@contextmanager
def advisor_without_retirements(
    merge: Merge, seconds: float, *, for_stored_orders: bool
) -> Iterator[Advisor]:
    def rules() -> Merged:
        return rules_without_retirements(merge, for_stored_orders=for_stored_orders)

    key = f"{merge.fingerprint} without retirements, for {'stored' if for_stored_orders else 'new'} orders"
    with advisor_for(key, rules, seconds) as advisor:
        yield advisor


def retired_orders(merge: Merge | None) -> RetiredOrders:
    """Those of the orders that the latest merge forbids. Nothing is solved unless a value is retired."""
    if merge is None or not merge.order_counts.get("forbidden") or not has_retirements(merge):
        return RetiredOrders()
    try:
        return _retired_orders(merge.kb_id, merge.fingerprint)
    except _IncompleteError as error:
        return error.so_far


@sized_cache(4, lambda result, *arguments: _BYTES_A_KEY * len(result.combinations))
def _retired_orders(kb: int, fingerprint: str) -> RetiredOrders:
    merge = Merge.objects.filter(kb=kb, fingerprint=fingerprint).latest("number")
    book = book_of(merge)
    if book is None:
        raise _IncompleteError(RetiredOrders())
    with advisor_without_retirements(merge, _SECONDS, for_stored_orders=True) as advisor:
        again = Completions(book.batches, advisor.encoding, advisor.solver)
        again.judge()
    sets = [now.forbidden & then.possible for now, then in zip(book.batches, again.batches, strict=True)]
    count = sum(batch.weight_of(orders) for batch, orders in zip(book.batches, sets, strict=True))
    keys = frozenset(book.keys[position] for position in positions_in(book.batches, sets))
    if any(batch.undecided for batch in again.batches):
        raise _IncompleteError(RetiredOrders(count, keys))
    return RetiredOrders(count, keys)


def order_counts_with_retired(merge: Merge | None) -> dict[str, int]:
    """The merge's order counts, with `forbidden` split into `retired` and `otherwise_forbidden` too."""
    counts = order_counts_of(merge)
    retired = retired_orders(merge).count
    return counts | {"retired": retired, "otherwise_forbidden": counts["forbidden"] - retired}
