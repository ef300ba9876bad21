"""Keeps a *refuted* rule, one that a moderator rejected as false, from coming back through other rules.

If `a -> c` is refuted and `a -> b` is admitted, then `b -> c` would *revive* it: together they imply it.

For each refuted rule this keeps a counterexample: a valid configuration that breaks it. If the counterexample
obeys a new rule, that rule cannot revive the refuted one. The solver is asked only about the other cases.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from analysis.merging.results import UNDECIDED, Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.configurations import Configurations
from analysis.sat.solver import Answer, Solver


class _Refuted(NamedTuple):
    id: int
    lit: Lit
    #: Its bit in a set of counterexamples.
    bit: int


class Refutations:
    def __init__(self, refuted: Mapping[int, Lit], solver: Solver) -> None:
        #: Whether some refuted rule is no longer watched, because time ran out on whether it is implied.
        self.has_doubts = False
        self._solver = solver
        self._watched = [
            _Refuted(rule, lit, bit=1 << position) for position, (rule, lit) in enumerate(refuted.items())
        ]
        self._counterexamples = Configurations(solver.circuit, len(refuted))
        #: The set of counterexamples that have been found, and obey all the admitted rules.
        self._valid = 0

    def revived_by(self, rule: Lit, search: Callable[[list[Lit]], Answer]) -> Verdict | None:
        """The verdict on `rule` if, with it, a refuted rule would be implied that is not implied so far.

        `search` must answer as the solver does, and leave its model there.
        """
        safe = self._valid_with(rule)
        at_risk = [refuted for refuted in self._watched if not refuted.bit & safe]
        for refuted in at_risk:
            with_rule = search([rule, -refuted.lit])
            if with_rule is Answer.YES:
                self._counterexamples.put({refuted.bit: self._solver.model()})
                self._valid |= refuted.bit
                continue
            without_rule = Answer.YES if refuted.bit & self._valid else search([-refuted.lit])
            if without_rule is Answer.YES:
                return Verdict(Status.HELD, revives=refuted.id) if with_rule is Answer.NO else UNDECIDED
            if without_rule is Answer.UNKNOWN:
                if self._solver.budget.seconds_left <= 0:
                    return UNDECIDED
                self.has_doubts = True
            # The refuted rule is implied already, or is too hard to decide even without `rule`. Either way no
            # later rule is to blame for it.
            self._watched.remove(refuted)
        return None

    def admit(self, rule: Lit) -> None:
        """Notes that `rule` is admitted, so the counterexamples that break it are no longer valid."""
        self._valid = self._valid_with(rule)

    def _valid_with(self, rule: Lit) -> int:
        if not self._valid:
            return 0
        return self._valid & self._counterexamples.satisfying([rule])
