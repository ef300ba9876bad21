"""The paper's B, for a few hundred rules that are judged from the lowest rank up."""

from collections.abc import Sequence
from itertools import accumulate

from analysis.merging.oracle import Oracle
from analysis.sat.circuit import TRUE
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Solver


class Block:
    """Knows its rules by their positions. `oracle` holds the part of B that lies outside the block.

    A rule that stays is in every later B, so it becomes a hard clause. The rules still to come are one
    literal, which implies the next of them and the literal for the rest. So a check assumes only that.
    """

    def __init__(self, oracle: Oracle, repair: Repair | None, rules: Sequence[int]) -> None:
        self._oracle = oracle
        self._repair = repair
        self._rules = rules
        self._lits = [oracle.rules[rule] for rule in rules]
        self._all_from = [*accumulate(self._lits[::-1], oracle.solver.circuit.both, initial=TRUE)][::-1]

    def __len__(self) -> int:
        return len(self._rules)

    def rest_implies(self, span: range) -> Answer:
        """Whether the rules that stayed and those after `span` imply all the rules in it."""
        solver, later = self._oracle.solver, [self._all_from[span.stop]]
        every = solver.circuit.all_apart(self._lits[span.start : span.stop])
        if self._repair and len(span) == 1:
            if solver.plainly_implies(every, later):
                return Answer.YES
            if self._repair.finds_witness(every):
                self._note_witness(span, self._repair)
                return Answer.NO
        self._oracle.tally.checks += 1
        if (answer := solver.implies(every, later)) is Answer.NO:
            self._note_witness(span, solver)
        return answer

    def _note_witness(self, span: range, finder: Repair | Solver) -> None:
        """The configuration just found obeys the rest, and breaks a rule in `span`.

        It is kept for the last of them. If that rule stays without a check of its own, the others were all
        dropped as implied, so it is the one that the configuration breaks.
        """
        witnesses = self._oracle.tally.witnesses
        if witnesses:
            witnesses.put(self._rules[span[-1]], [finder.model()])

    def keep(self, position: int, answer: Answer) -> Sequence[int]:
        self._oracle.learn(self._rules[position])
        return self._oracle.keep(self._rules[position], answer)

    def drop(self, span: range) -> Sequence[int]:
        witnesses = self._oracle.tally.witnesses
        for position in span:
            if self._repair:
                self._repair.waive(self._lits[position])
            if witnesses:
                witnesses.put(self._rules[position], None)
        return self._oracle.drop(self._rules[span.start : span.stop])
