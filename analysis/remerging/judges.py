"""Admission's own checks, set up for any point in its order, with what is known of all the admitted rules."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.merging.admission import objection
from analysis.merging.completions import Completions
from analysis.merging.forecast import LOOK_AHEAD, Forecast
from analysis.merging.gate import Gate
from analysis.merging.lineup import Candidate
from analysis.merging.terms import Example, Verdict
from analysis.merging.trail import Trail
from analysis.orders import Batch
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.proofs import Proofs

_MOST_SAMPLES = 1000


@dataclass
class Judge:
    gate: Gate
    orders: Completions


class Judges:
    """The samples and the completions obey all the admitted rules, and so any part of them."""

    def __init__(
        self, proofs: Proofs, trail: Trail, examples: Sequence[Example], orders: Sequence[Batch]
    ) -> None:
        self.samples, self._impossible = trail.samples, trail.impossible
        self._proofs, self._examples, self._orders = proofs, examples, orders
        self._refuted = {rule: proofs.lits[rule] for rule in trail.lineup.refuted}
        self._of_all: Judge | None = None

    @property
    def orders(self) -> Sequence[Batch]:
        return self._of_all.orders.completed() if self._of_all and self._orders else self._orders

    def of_all(self, admitted: set[int]) -> Judge:
        if self._of_all is None:
            self._of_all = self.of_some(admitted, admitted)
            self._of_all.gate.samples = self.samples
        return self._of_all

    def of_some(self, earlier: set[int], admitted: set[int]) -> Judge:
        proofs, encoding = self._proofs, self._proofs.explainer.encoding
        solver = proofs.explainer.background.given(proofs.essence(earlier))
        gate = Gate(encoding, solver, self._examples, self._refuted)
        gate.samples, gate.impossible = self.samples.copy(), self._impossible
        # Evidence that obeys the later rules too is not broken when one of them moves up.
        gate.forecast = Forecast(
            solver, [proofs.lits[rule] for rule in sorted(proofs.core & admitted - earlier)]
        )
        gate.forecast.position, gate.forecast.reach = -1, LOOK_AHEAD
        return Judge(gate, Completions(self.orders, encoding, solver))

    def ask(self, judge: Judge, candidate: Candidate) -> Verdict | None:
        gate = judge.gate
        if len(gate.samples) > _MOST_SAMPLES:
            gate.samples.thin_out()
        verdict = objection(candidate, self._proofs.lits[candidate.id], gate, judge.orders)
        if gate.has_doubts or gate.refutations.has_doubts or (verdict and verdict.undecided):
            raise WholeMergeNeededError
        self._impossible |= gate.impossible
        return verdict

    def tighten(self, rule: int) -> None:
        """For a rule that says something new, and that the judge of all has just let pass."""
        if self._of_all:
            self._of_all.gate.admit(self._proofs.lits[rule])

    def loosen(self, *, may_free_values: bool = False) -> None:
        """For when a rule leaves that the others may not imply."""
        self._orders, self._of_all = self.orders, None
        if may_free_values:
            self._impossible = 0
