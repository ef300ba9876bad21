"""Which rules hold without having been admitted, after a small change.

That depends only on what the admitted rules allow. A rule that holds goes on holding unless a core rule is
lost, and even then if it still has reasons. A rule that does not hold has a counterexample, a valid
configuration that breaks it, and that stays valid unless a new core rule forbids it.
"""

from collections.abc import Collection

from analysis.merging.enforcement import share_of
from analysis.merging.workings import Workings
from analysis.remerging.reasons import KnownReasons
from analysis.sat.solver import Answer, Solver


class Enforcement:
    def __init__(self, workings: Workings, holds: dict[int, bool | None], implied_by: KnownReasons) -> None:
        #: For each rule that might hold. `None` if time ran out.
        self.holds = holds
        self._lits = workings.rules
        self._counterexamples = workings.counterexamples
        self._implied_by = implied_by

    def in_doubt(self, gained: Collection[int], has_lost: bool) -> set[int]:
        """Takes the newly admitted rules of the core, and whether a core rule is no longer admitted."""
        doubtful = set()
        if has_lost:
            maybe_holding = {rule for rule, holds in self.holds.items() if holds is not False}
            doubtful |= maybe_holding - self._implied_by.of.keys()
        if gained:
            not_holding = [rule for rule, holds in self.holds.items() if not holds]
            for rule in gained:
                doubtful |= self._counterexamples.broken_by(self._lits[rule], not_holding)
        return doubtful

    def decide(self, rules: Collection[int], in_force: Solver) -> None:
        """Takes a solver of its own that holds the rules in force, and gives it the whole merge's budget."""
        in_force.budget = share_of(in_force.budget)
        for rule in sorted(rules):
            answer = in_force.implies(self._lits[rule])
            self.holds[rule] = None if answer is Answer.UNKNOWN else answer is Answer.YES
            self._counterexamples.put(rule, [in_force.model()] if answer is Answer.NO else None)

    def forget(self, rule: int) -> None:
        self.holds.pop(rule, None)
        self._counterexamples.put(rule, None)
