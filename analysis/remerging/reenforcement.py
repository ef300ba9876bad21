"""Which rules hold without having been admitted, after a small change."""

from collections.abc import Collection

from analysis.merging.enforcement import share_of
from analysis.remerging.proofs import Proofs
from analysis.sat.solver import Answer, Solver
from analysis.sat.witnesses import Witnesses


class Reenforcement:
    def __init__(self, proofs: Proofs, holds: dict[int, bool | None]) -> None:
        #: For each rule that might hold. `None` if time ran out.
        self.holds = holds
        self.witnesses = Witnesses(proofs.explainer.encoding.circuit)
        self._proofs = proofs
        self._solver: Solver | None = None

    def change(self, came: set[int], went: set[int], gained: Collection[int], has_lost: bool) -> set[int]:
        """Gives the rules that were checked.

        `came` might hold now, and `went` no longer. The core has `gained` rules that it did not imply before.
        """
        lits, holds, doubtful = self._proofs.lits, self.holds, set(came)
        for rule in went:
            del holds[rule]
            self.witnesses.put(rule, None)
        if has_lost:
            self._solver = None
            doubtful.update(
                rule for rule, it in holds.items() if it is not False and rule not in self._proofs.reasons
            )
        for new in gained:
            if self._solver:
                self._solver.require([lits[new]])
            doubtful |= self.witnesses.broken_by(lits[new], [rule for rule, it in holds.items() if not it])
        for rule in sorted(doubtful):
            holds[rule] = rule in self._proofs.reasons or self._ask(rule)
        return doubtful

    def _ask(self, rule: int) -> bool | None:
        proofs = self._proofs
        if self._solver is None:
            self._solver = proofs.explainer.background.given(proofs.essence(proofs.core))
            self._solver.budget = share_of(self._solver.budget)
        answer = self._solver.implies(proofs.lits[rule])
        self.witnesses.put(rule, [self._solver.model()] if answer is Answer.NO else None)
        return None if answer is Answer.UNKNOWN else answer is Answer.YES
