"""Judges the orders that a shop sends by a release or the current core. Nothing is stored."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from analysis.orders import OrderStatus
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import obstacle_to_order
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.merging.retired_orders import advisor_without_retirements, has_retirements
from community_kb.releases.rule_sets import RuleSet
from community_kb.releases.shop_orders import ShopOrder, ShopOrderReader

MOST_ORDERS = 1000
_SECONDS = 20.0
_STATUSES = {
    Answer.YES: OrderStatus.POSSIBLE,
    Answer.NO: OrderStatus.FORBIDDEN,
    Answer.UNKNOWN: OrderStatus.UNDECIDED,
}


@dataclass
class Judged:
    """One order, as it was read and judged."""

    choices: dict[str, str] = field(default_factory=dict)
    #: The part of the order that names no variable, or no value of it. An order with any is not judged.
    unknown: dict[str, str] = field(default_factory=dict)
    status: OrderStatus = OrderStatus.UNKNOWN
    #: Whether it has a value for every variable.
    is_complete: bool = False
    #: What forbids it, if there was time to find that out.
    obstacle: Obstacle | None = None
    #: Whether it is forbidden only because a value is retired.
    is_retired: bool = False


def validate_orders(rule_set: RuleSet, orders: Sequence[ShopOrder]) -> list[Judged]:
    """Judges each order, which is spelt as a shop spells it."""
    vocabulary = rule_set.vocabulary
    reader = ShopOrderReader(vocabulary)
    results = []
    for order in orders:
        choices, unknown = reader.read(order)
        results.append(Judged(choices, unknown, is_complete=len(choices) == len(vocabulary)))
    with rule_set.advisor(_SECONDS) as advisor:
        _judge(advisor, [order for order in results if not order.unknown])
        seconds_left = advisor.budget.seconds_left
    forbidden = [order for order in results if order.status is OrderStatus.FORBIDDEN]
    if forbidden and has_retirements(rule_set.merge):
        with advisor_without_retirements(rule_set.merge, seconds_left, for_stored_orders=False) as advisor:
            _mark_retired(advisor, forbidden)
    return results


def _mark_retired(without_retirements: Advisor, forbidden: list[Judged]) -> None:
    for order in forbidden:
        choices = [Choice(variable, value) for variable, value in order.choices.items()]
        answer = without_retirements.solver.possible(without_retirements.encoding.chosen(choices))
        order.is_retired = answer is Answer.YES


def _judge(advisor: Advisor, orders: list[Judged]) -> None:
    """Sets each order's status and obstacle. Equal orders are judged once.

    Every order gets its status before any gets its obstacle, so a lack of time costs obstacles first.
    """
    by_choices = defaultdict(list)
    for order in orders:
        choices = tuple(Choice(variable, value) for variable, value in order.choices.items())
        by_choices[choices].append(order)
    statuses = {}
    for choices in by_choices:
        answer = advisor.solver.possible(advisor.encoding.chosen(choices))
        statuses[choices] = _STATUSES[answer]
    for choices, status in statuses.items():
        obstacle = None
        if status is OrderStatus.FORBIDDEN and advisor.budget.seconds_left > 0:
            obstacle = obstacle_to_order(advisor, choices)
        for order in by_choices[choices]:
            order.status = status
            order.obstacle = obstacle
