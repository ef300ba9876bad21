"""The orders as moderators see them: by status, with their values and the reasons."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from django.db.models import QuerySet

from analysis.orders import positions_in
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import obstacle_to_order
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.merging.judged_orders import book_of
from community_kb.merging.models import latest_merge
from community_kb.merging.voter_evidence import ADMITTED, orders_forbidden_by
from community_kb.merging.warm_solvers import advisor_on
from community_kb.orders.models import Order, OrderStatus
from community_kb.orders.order_book import combinations_of, legends_of
from community_kb.proposals.models import Rule
from community_kb.runtime.database.connections import consistent_read

#: Of the different orders that one rule forbids, no more than this are listed.
MOST_OF_A_RULE = 900
_SECONDS = 10.0


def orders_in(
    kb: KnowledgeBase, *, status: str = "", is_set_aside: bool = False, rule: Rule | None = None
) -> QuerySet[Order]:
    """With a `rule`, those that it forbids or would forbid."""
    orders = Order.objects.filter(upload__kb=kb, is_set_aside=is_set_aside)
    if status:
        orders = orders.filter(combination__status=status)
    if rule:
        orders = orders.filter(combination__in=_forbidden_by(rule)[:MOST_OF_A_RULE])
    return orders.select_related("combination")


def _forbidden_by(rule: Rule) -> list[int]:
    merge = latest_merge(rule.kb)
    book, found = (book_of(merge), orders_forbidden_by(rule, merge)) if merge else (None, None)
    return [book.keys[at] for at in positions_in(book.batches, found.sets)] if book and found else []


@dataclass
class Reviewed:
    """`obstacle` is `None` unless the order is forbidden and its reasons were found in time."""

    order: Order
    filename: str
    choices: list[Choice]
    unknown: list[Choice]
    obstacle: Obstacle | None = None


def reviewed(kb: KnowledgeBase, orders: Iterable[Order], rule: Rule | None = None) -> list[Reviewed]:
    """With a `rule` that is not in force, the reasons say why it would forbid them."""
    vocabulary = vocabulary_of(kb)
    legends, names, found = (
        legends_of(kb, vocabulary),
        dict(kb.order_uploads.values_list("id", "filename")),
        [],
    )
    for order in orders:
        if (legend := legends.get(order.upload_id)) and order.upload_id in names:
            choices = legend.choices(order.combination.cells)
            found.append(Reviewed(order, names[order.upload_id], choices, legend.unknown_among(choices)))
    wanted = [
        one
        for one in found
        if not one.unknown and (rule or one.order.combination.status == OrderStatus.FORBIDDEN)
    ]
    merge = latest_merge(kb) if wanted else None
    if merge and merge.vocabulary_id == kb.vocabulary_id:
        draft = formula_in(rule.text, vocabulary) if rule and rule.status not in ADMITTED else None
        with advisor_on(merge, _SECONDS) as advisor:
            distinct = {one.order.combination_id: one.choices for one in wanted}
            obstacles = {key: obstacle_to_order(advisor, choices, draft) for key, choices in distinct.items()}
        for one in wanted:
            one.obstacle = obstacles[one.order.combination_id]
    return found


def unknown_values(kb: KnowledgeBase) -> list[tuple[Choice, int]]:
    """With the number of orders that hold each, the most frequent first."""
    found = Counter[Choice]()
    with consistent_read():
        legends = legends_of(kb, vocabulary_of(kb))
        rows = combinations_of(kb).values_list("upload", "cells", "weight").iterator()
        for upload, some in groupby(rows, itemgetter(0)):
            found += legends[upload].unknown_values(row[1:] for row in some)
    return found.most_common()
