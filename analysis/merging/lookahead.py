"""Guesses which rules will be admitted, so that a sample found early outlasts the rules that come late."""

from collections.abc import Sequence
from functools import cached_property

from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver

#: A search assumes no more of the expected rules than this, as each one adds to its cost.
LOOK_AHEAD = 8192
#: The same, where the rules are expected without a look at them.
GLANCE = 128


class Forecast:
    """It only picks among the configurations that `solver` allows. A wrong guess costs nothing but time."""

    def __init__(self, solver: Solver, queue: Sequence[Lit] = (), *, thorough: bool = False) -> None:
        """Being `thorough` costs a pass over the queue, which pays only where many samples are needed."""
        self._thorough = thorough
        self._solver = solver
        self.reach = LOOK_AHEAD if thorough else GLANCE
        self._queue = queue
        #: The position in the queue of the rule that is being judged.
        self.position = 0

    def possible(self, assuming: list[Lit]) -> Answer:
        """The solver's answer. Its model then obeys the expected rules too, if it can."""
        solver, expected = self._solver, self._expected
        while expected and expected[-1][0] <= self.position:
            expected.pop()
        if not expected or solver.forced_by(assuming) is None:
            return solver.possible(assuming)
        start = max(len(expected) - self.reach, 0)
        answer = solver.possible([*assuming, *[rule for _, rule in reversed(expected[start:])]])
        if answer is Answer.YES:
            return answer
        if answer is Answer.UNKNOWN:
            expected.clear()
            return solver.possible(assuming)
        blamed = solver.blamed().difference(assuming)
        if not blamed:
            return answer
        answer = solver.possible(assuming)
        if answer is Answer.YES:
            # Of rules that clash, admission sets the last aside.
            del expected[next(at for at in range(start, len(expected)) if expected[at][1] in blamed)]
        return answer

    @cached_property
    def _expected(self) -> list[tuple[int, Lit]]:
        """With their positions, the last first. If thorough, those that are news and look harmless."""
        if not self._thorough:
            return list(enumerate(self._queue))[::-1]
        ahead, expected, seen = self._solver.given([]), [], set()
        for position, rule in enumerate(self._queue[self.position :], self.position):
            if rule not in seen and not ahead.plainly_implies(rule) and not _looks_harmful(rule, ahead):
                ahead.require([rule])
                expected.append((position, rule))
            seen.add(rule)
        return expected[::-1]


def _looks_harmful(rule: Lit, solver: Solver) -> bool:
    """Whether a rule that forbids a combination would plainly forbid one of its members alone."""
    conjuncts = solver.circuit.conjuncts
    return any(
        solver.forced_by([rule, member]) is None
        for part in conjuncts(rule)
        if not solver.plainly_implies(part)
        for member in conjuncts(-part)
    )
