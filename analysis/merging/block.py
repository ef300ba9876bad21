"""Answers CoreDiag's checks for one block: a few hundred rules, which are judged from the lowest rank up.

A check asks whether the other rules imply some of the block's. The paper calls those others B. To assume
them one by one would make every check slow, so a check assumes just one literal:

- The part of B outside the block, and the block's rules that have stayed in the core, are in the B of every
  later check. So the solver requires them for good, as hard clauses.
- The block's rules that are still to be judged form a chain of AND gates. For r1, r2 and r3, the gates are
  g3 = r3, g2 = r2 and g3, g1 = r1 and g2. The check of r1 assumes just g2.

A *witness* is a configuration that obeys a rule's B and breaks the rule, and so proves that the rule stays.
"""

from collections.abc import Sequence
from itertools import accumulate

from analysis.merging.oracle import Oracle
from analysis.sat.circuit import TRUE
from analysis.sat.repair import Repair
from analysis.sat.solver import Answer, Solver


class Block:
    """Its methods take positions in `rules`. `oracle` must already require the part of B outside the block.

    A `repair` looks for a witness by flipping a few values of a known configuration, which spares a search.
    """

    def __init__(self, oracle: Oracle, repair: Repair | None, rules: Sequence[int]) -> None:
        self._oracle = oracle
        self._repair = repair
        self._rules = rules
        self._lits = [oracle.rules[rule] for rule in rules]
        self._witnesses = oracle.log.witnesses
        from_the_end = list(accumulate(reversed(self._lits), oracle.solver.circuit.both, initial=TRUE))
        #: For each position, the literal which says that all the rules from there on are true.
        self._all_from = from_the_end[::-1]

    def __len__(self) -> int:
        return len(self._rules)

    def rest_implies(self, span: range) -> Answer:
        """Whether the rules that stayed and those after `span` imply all the rules in it."""
        solver = self._oracle.solver
        later_rules = [self._all_from[span.stop]]
        conclusion = solver.circuit.all_apart(self._lits[span.start : span.stop])
        if self._repair and len(span) == 1:
            if solver.plainly_implies(conclusion, later_rules):
                return Answer.YES
            if self._repair.finds_witness(conclusion):
                self._note_witness(span, self._repair)
                return Answer.NO
        self._oracle.log.checks += 1
        answer = solver.implies(conclusion, later_rules)
        if answer is Answer.NO:
            self._note_witness(span, solver)
        return answer

    def keep(self, position: int, answer: Answer) -> Sequence[int]:
        """Notes that the rule stays in the core, and makes it a hard clause. Gives a list of just it."""
        rule = self._rules[position]
        self._oracle.learn(rule)
        return self._oracle.keep(rule, answer)

    def drop(self, span: range) -> Sequence[int]:
        """Notes that the rules are redundant, so later witnesses need not obey them. Gives no rules."""
        for position in span:
            if self._repair:
                self._repair.waive(self._lits[position])
            if self._witnesses:
                self._witnesses.forget(self._rules[position])
        return self._oracle.drop(self._rules[span.start : span.stop])

    def _note_witness(self, span: range, finder: Repair | Solver) -> None:
        """Keeps the configuration that was just found, which obeys the rest and breaks a rule in `span`.

        It is kept as the witness of the last rule in `span`, the only one that can stay without a check of
        its own. That happens if all the others are dropped as implied, and then the last rule must be the one
        that the configuration breaks. Otherwise a later check replaces the witness, or drops the rule.
        """
        if self._witnesses:
            self._witnesses.put(self._rules[span[-1]], [finder.model()])
