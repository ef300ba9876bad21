"""Steers admission's searches towards configurations that also obey the rules which are still to come.

Admission keeps the configurations that it finds as *samples*, to spare later searches. A sample is lost as
soon as an admitted rule breaks it. So each search first assumes the later rules that are *expected* to be
admitted, and the sample that it finds outlasts them. If that fails, it searches again without them.

This only picks among the configurations that the solver allows anyway. A wrong guess costs nothing but time.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver

#: A thorough lookahead assumes no more of the expected rules than this, as each adds to a search's cost.
LOOK_AHEAD = 8192
#: The same limit for a lookahead that is not thorough, and simply expects every rule.
GLANCE = 128


class _Expected(NamedTuple):
    position: int
    rule: Lit


class Lookahead:
    def __init__(self, solver: Solver, queue: Sequence[Lit] = (), *, thorough: bool = False) -> None:
        """`queue` has the rules that admission will judge. With none, `possible` just asks the solver.

        A `thorough` lookahead first goes through the queue to guess which rules will be admitted. That pays
        only where many samples are needed.
        """
        #: The position in the queue of the rule that is being judged. `admission` moves it on.
        self.position = 0
        self._solver = solver
        self._queue = queue
        self._thorough = thorough
        self._most_assumed = LOOK_AHEAD if thorough else GLANCE

    def possible(self, assuming: list[Lit]) -> Answer:
        """Answers as `Solver.possible` does, with a model that obeys the expected rules too if it can."""
        solver = self._solver
        expected = self._expected
        while expected and expected[-1].position <= self.position:
            expected.pop()
        # `forced_by` gives `None` if the assumptions clash by themselves. Then there is no sample to steer.
        if not expected or solver.forced_by(assuming) is None:
            return solver.possible(assuming)

        start = max(len(expected) - self._most_assumed, 0)
        next_rules = [entry.rule for entry in reversed(expected[start:])]
        answer = solver.possible([*assuming, *next_rules])
        if answer is Answer.YES:
            return answer
        if answer is Answer.UNKNOWN:
            expected.clear()  # Looking ahead is too hard here, so it ends for good.
            return solver.possible(assuming)

        blamed = solver.blamed().difference(assuming)
        if not blamed:
            return Answer.NO  # No expected rule had a part in the clash.
        answer = solver.possible(assuming)
        if answer is Answer.YES:
            # The blamed rules clash, so admission will probably set aside the last of them in the queue.
            # That one is no longer expected. `expected` runs backwards, so it is the first to be found.
            last_in_queue = next(
                index for index in range(start, len(expected)) if expected[index].rule in blamed
            )
            del expected[last_in_queue]
        return answer

    @cached_property
    def _expected(self) -> list[_Expected]:
        """The rules that are expected to be admitted, as a stack with the next one on top."""
        if self._thorough:
            next_first = self._rehearsed()
        else:
            next_first = [_Expected(position, rule) for position, rule in enumerate(self._queue)]
        return next_first[::-1]

    def _rehearsed(self) -> list[_Expected]:
        """Rehearses the rest of admission with unit propagation alone, leaving out rules that add nothing."""
        rehearsal = self._solver.given([])
        expected = []
        seen = set()
        for position in range(self.position, len(self._queue)):
            rule = self._queue[position]
            if rule in seen:
                continue
            seen.add(rule)
            if not rehearsal.plainly_implies(rule) and not _looks_harmful(rule, rehearsal):
                rehearsal.require([rule])
                expected.append(_Expected(position, rule))
        return expected


def _looks_harmful(rule: Lit, solver: Solver) -> bool:
    """Whether unit propagation suggests that admission will set the rule aside.

    It does if the rule forbids one member of a combination outright. With `a -> b` among the rules so far,
    `not (a and b)` forbids `a` itself, and would be held for that.
    """
    circuit = solver.circuit
    for conjunct in circuit.conjuncts(rule):
        if solver.plainly_implies(conjunct):
            continue
        # For the conjunct `not (a and b)`, this is a and b.
        forbidden_combination = circuit.conjuncts(-conjunct)
        if any(solver.forced_by([rule, member]) is None for member in forbidden_combination):
            return True
    return False
