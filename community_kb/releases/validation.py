"""Judges the orders that a shop sends by a release or the current core. Nothing is stored."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.names import normalize
from analysis.orders import OrderStatus
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import obstacle_to_order
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary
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
    """One order, as it was read and judged."""

    choices: dict[str, str] = field(default_factory=dict)
    #: The part of the order that names no variable, or no value of it. An order with any is not judged.
    unknown: dict[str, str] = field(default_factory=dict)
    status: OrderStatus = OrderStatus.UNKNOWN
    #: Whether it has a value for every variable.
    is_complete: bool = False
    #: What forbids it, if there was time to find that out.
    obstacle: Obstacle | None = None


def validate_orders(rule_set: RuleSet, orders: Sequence[Mapping[str, str]]) -> list[Judged]:
    """Judges each order, which maps variables to values as a shop spells them."""
    vocabulary = rule_set.vocabulary
    # Orders repeat the same few spellings, so each is looked up once.
    choice_for = cache(lambda name, text: _choice_for(name, text, vocabulary))
    results = [_read_order(order, choice_for, vocabulary) for order in orders]
    with rule_set.advisor(_SECONDS) as advisor:
        _judge(advisor, [order for order in results if not order.unknown])
    return results


def _choice_for(name: str, text: str, vocabulary: Vocabulary) -> Choice | None:
    """Gives `None` unless the name is a variable's, and the text fits exactly one of its values."""
    name = normalize(name)
    variable = vocabulary.names.find(name) or vocabulary.names.find(name.strip())
    if not variable:
        return None
    values = values_fitting(normalize(text), vocabulary[variable])
    return Choice(variable, values[0]) if len(values) == 1 else None


def _read_order(
    order: Mapping[str, str], choice_for: Callable[[str, str], Choice | None], vocabulary: Vocabulary
) -> Judged:
    judged = Judged()
    for name, text in order.items():
        if not text:
            continue
        choice = choice_for(name, text)
        if choice is None:
            judged.unknown[name] = text
        elif choice.variable not in judged.choices:
            judged.choices[choice.variable] = choice.value
        elif judged.choices[choice.variable] != choice.value:
            # Another spelling of this variable's name has given it a different value already.
            judged.unknown[name] = text
    judged.is_complete = len(judged.choices) == len(vocabulary)
    return judged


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
