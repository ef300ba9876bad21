"""Keeps the rules that moderators called false from coming to hold again."""

from collections.abc import Callable, Mapping

from analysis.merging.terms import UNDECIDED, Status, Verdict
from analysis.sat.circuit import Lit
from analysis.sat.configurations import Configurations
from analysis.sat.solver import Answer, Solver


class Refutations:
    """Holds a valid configuration that breaks each refuted rule.

    A rule that it obeys cannot revive that one.
    """

    def __init__(self, refuted: Mapping[int, Lit], solver: Solver) -> None:
        #: Whether some rule is left unguarded, because it is not known if it holds already.
        self.has_doubts = False
        self._solver = solver
        self._guarded = {1 << at: pair for at, pair in enumerate(refuted.items())}
        self._breaking = Configurations(solver.circuit, len(refuted))
        self._valid = 0

    def revived_by(self, rule: Lit, search: Callable[[list[Lit]], Answer]) -> Verdict | None:
        """The verdict on `rule` if, with it, a refuted rule would hold that does not so far."""
        safe = self._valid and self._valid & self._breaking.satisfying([rule])
        for place in [place for place in self._guarded if not place & safe]:
            refuted, lit = self._guarded[place]
            with_rule = search([rule, -lit])
            if with_rule is Answer.YES:
                self._breaking.put({place: self._solver.model()})
                self._valid |= place
                continue
            so_far = Answer.YES if place & self._valid else search([-lit])
            if so_far is Answer.YES:
                return Verdict(Status.HELD, revives=refuted) if with_rule is Answer.NO else UNDECIDED
            if so_far is Answer.UNKNOWN:
                if self._solver.budget.seconds_left <= 0:
                    return UNDECIDED
                self.has_doubts = True
            del self._guarded[place]
        return None

    def admit(self, rule: Lit) -> None:
        self._valid = self._valid and self._valid & self._breaking.satisfying([rule])
