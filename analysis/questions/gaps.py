"""Pairs of values that the rules allow and that no order has. Many are rules that nobody has written yet."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from analysis.language.formulas import Formula, Implies, Is, Not, opposite_of
from analysis.orders import Batch
from analysis.questions.advisor import Advisor
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary

#: Only this many of the most-ordered values are paired. Pairs grow with the square of the values, and chance
#: would give few orders to a pair with a rare value anyway.
VALUES_PAIRED = 1000
#: No more pairs than this are put to the solver.
_PAIRS_TRIED = 50_000


@dataclass(frozen=True, slots=True)
class Gap:
    first: Choice
    second: Choice
    #: How many orders would have both values, if people chose the two independently.
    expected: float

    @property
    def choices(self) -> tuple[Choice, Choice]:
        return self.first, self.second

    def rule(self, vocabulary: Vocabulary) -> Formula:
        """The rule that the two values do not go together.

        A "no" goes after the arrow if it can: `rack -> lights` reads better than `not lights -> not rack`.
        """
        condition, excluded = sorted(self.choices, key=lambda choice: _is_no(choice, vocabulary))
        return Implies(_having(condition, vocabulary), _not_having(excluded, vocabulary))


@dataclass(frozen=True)
class Gaps:
    best: list[Gap]
    #: False if time ran out, so that some are missing.
    is_complete: bool


def gaps(advisor: Advisor, orders: Sequence[Batch], most: int) -> Gaps:
    """Up to `most` gaps, starting with those to which chance would give the most orders."""
    pairs = heapq.nsmallest(_PAIRS_TRIED, _never_together(orders), key=_most_expected_first)
    best: list[Gap] = []
    is_complete = True
    for gap in pairs:
        answer = _is_allowed(advisor, gap)
        if answer is Answer.YES:
            best.append(gap)
        elif answer is Answer.UNKNOWN:
            is_complete = False
        if len(best) == most:
            break
        if advisor.budget.seconds_left <= 0:
            return Gaps(best, is_complete=False)
    return Gaps(best, is_complete)


def _most_expected_first(gap: Gap) -> tuple[float, Choice, Choice]:
    return -gap.expected, gap.first, gap.second


def _never_together(batches: Sequence[Batch]) -> Iterator[Gap]:
    """The pairs of values that no order has, whether or not the rules allow them."""
    orders = Batch.joined(batches)
    # Each set of orders is an integer with a bit for each order. A weight is a number of orders.
    having = {choice: orders.ordered(choice) for choice in orders.values}
    weights = Counter({choice: orders.weight_of(having[choice]) for choice in having})
    most_ordered = sorted(choice for choice, _ in weights.most_common(VALUES_PAIRED))
    everything = orders.possible
    total_weight = orders.weight_of(everything)

    for first, second in combinations(most_ordered, 2):
        if first.variable == second.variable or having[first] & having[second]:
            continue
        # Only the orders that give both variables say anything of the pair.
        giving_both = orders.given[first.variable] & orders.given[second.variable]
        if giving_both == everything:
            yield Gap(first, second, weights[first] * weights[second] / total_weight)
            continue
        first_weight = orders.weight_of(having[first] & giving_both)
        second_weight = orders.weight_of(having[second] & giving_both)
        if first_weight and second_weight:
            yield Gap(first, second, first_weight * second_weight / orders.weight_of(giving_both))


def _is_allowed(advisor: Advisor, gap: Gap) -> Answer:
    pair = advisor.encoding.chosen(gap.choices)
    if advisor.solver.forced_by(pair) is None:  # Unit propagation finds a clash, which spares a search.
        return Answer.NO
    return advisor.solver.possible(pair)


def _is_no(choice: Choice, vocabulary: Vocabulary) -> bool:
    """Whether it is the "no" of a yes/no variable."""
    yes = vocabulary[choice.variable].yes
    return yes is not None and choice.value != yes


def _having(choice: Choice, vocabulary: Vocabulary) -> Formula:
    """Says that the choice is made. A "no" is written as people would: `not pdc`, rather than `pdc = no`."""
    yes = vocabulary[choice.variable].yes
    if yes is None or choice.value == yes:
        return Is(choice.variable, choice.value)
    return Not(Is(choice.variable, yes))


def _not_having(choice: Choice, vocabulary: Vocabulary) -> Formula:
    having = _having(choice, vocabulary)
    return opposite_of(having)
