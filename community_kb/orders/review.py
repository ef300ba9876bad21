"""The orders as moderators see them: by status, with their values and the reasons."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL

from analysis.orders import positions_in
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import obstacle_to_order
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.merging.judged_orders import book_of
from community_kb.merging.models import latest_merge
from community_kb.merging.retired_orders import advisor_without_retirements, has_retirements, retired_orders
from community_kb.merging.verdicts import ADMITTED
from community_kb.merging.voter_evidence import orders_forbidden_by
from community_kb.merging.warm_solvers import advisor_on
from community_kb.orders.models import Order, OrderStatus
from community_kb.orders.order_book import combinations_of, legends_of
from community_kb.proposals.models import Rule
from community_kb.runtime.database.connections import consistent_read

_SECONDS_FOR_REASONS = 10.0


def orders_in(
    kb: KnowledgeBase,
    *,
    status: str = "",
    is_set_aside: bool = False,
    rule: Rule | None = None,
    is_retired: bool | None = None,
) -> QuerySet[Order]:
    """The orders that match the filters. With a `rule`, only those that it forbids or would forbid.

    `is_retired` keeps just the orders that only a retired value forbids, or just the others.
    """
    orders = Order.objects.filter(upload__kb=kb, is_set_aside=is_set_aside)
    if status:
        orders = orders.filter(combination__status=status)
    if rule:
        orders = orders.filter(having_combinations(_combinations_forbidden_by(rule)))
    if is_retired is not None:
        retired = having_combinations(retired_orders(latest_merge(kb)).combinations)
        orders = orders.filter(retired if is_retired else ~retired)
    return orders.select_related("combination")


def having_combinations(keys: Collection[int]) -> Q:
    """The orders whose combinations have these primary keys.

    The keys are written into the SQL. A query takes only so many parameters, and this one cannot be cut into
    batches, because the caller pages it.
    """
    if not keys:
        return Q(combination__in=[])
    return Q(combination__in=RawSQL(",".join(f"{key:d}" for key in keys), []))


def _combinations_forbidden_by(rule: Rule) -> list[int]:
    """The primary keys of the combinations that the rule forbids, as of the latest merge."""
    merge = latest_merge(rule.kb)
    if merge is None:
        return []
    book = book_of(merge)
    forbidden = orders_forbidden_by(rule, merge)
    if book is None or forbidden is None:
        return []
    return [book.keys[position] for position in positions_in(book.batches, forbidden.sets)]


@dataclass
class OrderReview:
    """An order with all that a moderator is shown of it."""

    order: Order
    filename: str
    choices: list[Choice]
    #: Those of its choices that the variables do not have.
    unknown: list[Choice]
    #: Why it is forbidden. It is `None` if it is not, or if the reasons were not found in time.
    obstacle: Obstacle | None = None
    #: Whether it is forbidden only because a value is retired.
    is_retired: bool = False


def reviews_of(kb: KnowledgeBase, orders: Iterable[Order], rule: Rule | None = None) -> list[OrderReview]:
    """Reads the orders' values, and finds out why the forbidden ones are forbidden.

    With a `rule` that is not in force, the reasons say why it would forbid them.
    """
    vocabulary = vocabulary_of(kb)
    legends = legends_of(kb, vocabulary)
    filenames = dict(kb.order_uploads.values_list("id", "filename"))
    reviews = []
    to_explain = []
    for order in orders:
        # An upload may have been added or removed between these queries.
        if order.upload_id not in legends or order.upload_id not in filenames:
            continue
        legend = legends[order.upload_id]
        choices = legend.choices(order.combination.cells)
        review = OrderReview(order, filenames[order.upload_id], choices, legend.unknown_among(choices))
        reviews.append(review)
        is_forbidden = rule is not None or order.combination.status == OrderStatus.FORBIDDEN
        if is_forbidden and not review.unknown:
            to_explain.append(review)
    if to_explain:
        _add_obstacles(kb, to_explain, rule)
    return reviews


def _add_obstacles(kb: KnowledgeBase, reviews: Sequence[OrderReview], rule: Rule | None) -> None:
    """Fills in each review's `obstacle`, unless the variables have changed since the latest merge."""
    merge = latest_merge(kb)
    if merge is None or merge.vocabulary_id != kb.vocabulary_id:
        return
    extra_formula = None
    if rule and rule.status not in ADMITTED:
        extra_formula = formula_in(rule.text, vocabulary_of(kb))
    # Orders with the same combination have the same reasons, so each combination is asked about once.
    combinations = {review.order.combination_id: review.choices for review in reviews}
    obstacles = {}
    retired = retired_orders(merge).combinations
    if rule is None and has_retirements(merge):
        # An order that breaks a rule too is shown with that rule, which is what a moderator has to look at.
        with advisor_without_retirements(merge, _SECONDS_FOR_REASONS, for_stored_orders=True) as advisor:
            for key in combinations.keys() - retired:
                obstacles[key] = obstacle_to_order(advisor, combinations[key])
    with advisor_on(merge, _SECONDS_FOR_REASONS) as advisor:
        for key, choices in combinations.items():
            obstacles[key] = obstacles.get(key) or obstacle_to_order(advisor, choices, extra_formula)
    for review in reviews:
        review.obstacle = obstacles[review.order.combination_id]
        review.is_retired = review.order.combination_id in retired


def unknown_values(kb: KnowledgeBase) -> list[tuple[Choice, int]]:
    """Each value that orders have and the variables lack, with its number of orders, most frequent first."""
    counts = Counter[Choice]()
    with consistent_read():
        legends = legends_of(kb, vocabulary_of(kb))
        rows = combinations_of(kb).values_list("upload", "cells", "weight").iterator()
        for upload, rows_of_upload in groupby(rows, itemgetter(0)):
            cells_and_weights = ((cells, weight) for _, cells, weight in rows_of_upload)
            counts += legends[upload].unknown_values(cells_and_weights)
    return counts.most_common()
