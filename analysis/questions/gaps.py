"""Pairs of values that the rules allow and that no order has. Many are rules that nobody has written yet."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from analysis.language.formulas import Formula, Implies, Is, Not
from analysis.orders import Batch
from analysis.questions.advisor import Advisor
from analysis.sat.solver import Answer
from analysis.vocabulary import Choice, Vocabulary

#: Pairs grow with the square of the values, and chance gives few orders to a pair with a rare value.
VALUES_PAIRED = 1000
_PAIRS_TRIED = 50_000


@dataclass(frozen=True, slots=True)
class Gap:
    """`expected` is how many orders would have both values, if people chose the two independently."""

    first: Choice
    second: Choice
    expected: float

    @property
    def choices(self) -> tuple[Choice, Choice]:
        return self.first, self.second

    def rule(self, vocabulary: Vocabulary) -> Formula:
        """Says that the two do not go together. Its condition is something chosen, if one of them is."""
        condition, other = sorted(self.choices, key=lambda choice: _is_no(choice, vocabulary))
        return Implies(_said(condition, vocabulary, holds=True), _said(other, vocabulary, holds=False))


@dataclass(frozen=True)
class Gaps:
    best: list[Gap]
    #: False if time ran out, so that some are missing.
    is_complete: bool


def gaps(advisor: Advisor, orders: Sequence[Batch], most: int) -> Gaps:
    best: list[Gap] = []
    is_complete = True
    for gap in heapq.nsmallest(
        _PAIRS_TRIED, _never_together(orders), key=lambda gap: (-gap.expected, gap.first, gap.second)
    ):
        answer = _is_allowed(advisor, gap)
        is_complete &= answer is not Answer.UNKNOWN
        best += [gap] * (answer is Answer.YES)
        if len(best) == most or advisor.budget.seconds_left <= 0:
            return Gaps(best, is_complete and len(best) == most)
    return Gaps(best, is_complete)


def _never_together(orders: Sequence[Batch]) -> Iterator[Gap]:
    """Only orders that give both variables say anything of a pair."""
    whole = Batch.joined(orders)
    having = {choice: found for choice in whole.values if (found := whole.ordered(choice))}
    weights = Counter({choice: whole.weight_of(found) for choice, found in having.items()})
    everything = whole.possible
    total = whole.weight_of(everything)
    for first, second in combinations(sorted(choice for choice, _ in weights.most_common(VALUES_PAIRED)), 2):
        if first.variable == second.variable or having[first] & having[second]:
            continue
        both = whole.given[first.variable] & whole.given[second.variable]
        if both == everything:
            yield Gap(first, second, weights[first] * weights[second] / total)
        elif product := whole.weight_of(having[first] & both) * whole.weight_of(having[second] & both):
            yield Gap(first, second, product / whole.weight_of(both))


def _is_allowed(advisor: Advisor, gap: Gap) -> Answer:
    pair = advisor.encoding.chosen(gap.choices)
    return Answer.NO if advisor.solver.forced_by(pair) is None else advisor.solver.possible(pair)


def _is_no(choice: Choice, vocabulary: Vocabulary) -> bool:
    return vocabulary[choice.variable].yes not in (None, choice.value)


def _said(choice: Choice, vocabulary: Vocabulary, *, holds: bool) -> Formula:
    atom = Is(choice.variable, vocabulary[choice.variable].yes or choice.value)
    return atom if holds != _is_no(choice, vocabulary) else Not(atom)
