"""Judges a shop's orders by a release."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.names import normalize
from analysis.orders import OrderStatus
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import obstacle_to_order
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice
from community_kb.releases.rule_sets import RuleSet

MOST_ORDERS = 1000
_SECONDS = 20.0
_STATUSES = {
    Answer.YES: OrderStatus.POSSIBLE,
    Answer.NO: OrderStatus.FORBIDDEN,
    Answer.UNKNOWN: OrderStatus.UNDECIDED,
}


@dataclass
class Judged:
    """`unknown` is the part of the order that names no variable, or no value of it."""

    choices: dict[str, str] = field(default_factory=dict)
    unknown: dict[str, str] = field(default_factory=dict)
    status: OrderStatus = OrderStatus.UNKNOWN
    is_complete: bool = False
    obstacle: Obstacle | None = None


def validate_orders(rule_set: RuleSet, orders: Sequence[Mapping[str, str]]) -> list[Judged]:
    """Every order gets its status before any gets its reasons, which are the first to go if time runs out."""
    vocabulary = rule_set.vocabulary

    @cache
    def choice_for(name: str, text: str) -> Choice | None:
        variable = vocabulary.names.find(normalize(name)) or vocabulary.names.find(normalize(name).strip())
        values = values_fitting(normalize(text), vocabulary[variable]) if variable else []
        return Choice(variable, values[0]) if variable and len(values) == 1 else None

    results = [Judged() for _ in orders]
    for order, judged in zip(orders, results, strict=True):
        for name, text in ((name, text) for name, text in order.items() if text):
            choice = choice_for(name, text)
            if choice is None or judged.choices.setdefault(*choice) != choice.value:
                judged.unknown[name] = text
        judged.is_complete = len(judged.choices) == len(vocabulary)
    with rule_set.advisor(_SECONDS) as advisor:
        _judge(advisor, [judged for judged in results if not judged.unknown])
    return results


def _judge(advisor: Advisor, orders: list[Judged]) -> None:
    alike: dict[tuple[Choice, ...], list[Judged]] = {}
    for order in orders:
        alike.setdefault(tuple(Choice(*pair) for pair in order.choices.items()), []).append(order)
    statuses = {
        choices: _STATUSES[advisor.solver.possible(advisor.encoding.chosen(choices))] for choices in alike
    }
    for choices, status in statuses.items():
        has_reasons = status is OrderStatus.FORBIDDEN and advisor.budget.seconds_left > 0
        obstacle = obstacle_to_order(advisor, choices) if has_reasons else None
        for order in alike[choices]:
            order.status, order.obstacle = status, obstacle
