"""Admission after a small change. It rests on two facts.

1. The admitted rules are harmless together. They leave a configuration and every example possible, and all
   the values and orders that the approved ones alone do, and they revive no refuted rule. Fewer rules do no
   more harm, so each of them would be admitted in any turn. An admitted rule is thus never judged again.
2. The verdict on a rule that is set aside depends only on the admitted rules before it. It stands while its
   reasons are among them, which show that its cause applies, and while they obey its evidence, which shows
   that no earlier cause does.

Every other candidate is judged again. Where that would break the first fact, the short way gives up.
"""

from analysis.merging.admission import objection
from analysis.merging.admitted_rules import Gate
from analysis.merging.completions import Completions
from analysis.merging.lineup import Candidate
from analysis.merging.terms import Result, Status, Verdict
from analysis.merging.workings import Workings
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup, Moves, Turn
from analysis.remerging.reasons import KnownReasons
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


class Admission:
    def __init__(
        self,
        lineup: CurrentLineup,
        workings: Workings,
        result: Result,
        background: Solver,
        implied_by: KnownReasons,
        set_aside_by: KnownReasons,
    ) -> None:
        self.admitted = {*result.having(Status.CORE), *result.having(Status.REDUNDANT)}
        self.set_aside = {rule: result.verdicts[rule] for rule in lineup.candidates.keys() - self.admitted}
        #: These two hold all the admitted rules.
        self.gate = workings.gate
        self.completions = Completions(result.orders, workings.encoding, self.gate.solver)
        self._lineup = lineup
        self._encoding = workings.encoding
        self._lits = workings.rules
        self._evidence = workings.evidence
        self._background = background
        self._implied_by = implied_by
        self._set_aside_by = set_aside_by

    def follow(self, moves: Moves) -> set[int]:
        """Gives the rules that it judged."""
        turns = self._lineup.turns
        doubtful = self._remove(moves.departed)
        doubtful |= moves.arrived
        for rule, old_turn in moves.moved.items():
            if rule in self.set_aside:
                doubtful.add(rule)
            elif turns[rule] < old_turn:
                doubtful |= self._upset_by_gaining(rule, self._set_aside_between(turns[rule], old_turn))
            else:
                doubtful |= self._upset_by_losing(self._set_aside_between(old_turn, turns[rule]))

        return self._judge(doubtful)

    def admitted_before(self, rule: int) -> set[int]:
        turns = self._lineup.turns
        turn = turns[rule]
        self._encoding.circuit.effort.spend(len(self.admitted))
        return {other for other in self.admitted if turns[other] < turn}

    def implies(self, rule: int) -> bool:
        """Whether the admitted rules do."""
        answer = self.gate.solver.implies(self._lits[rule])
        if answer is Answer.UNKNOWN:
            raise WholeMergeNeededError("Time ran out on whether a rule holds.")
        return answer is Answer.YES

    def _remove(self, departed: dict[int, Turn]) -> set[int]:
        """Gives the rules whose verdicts that puts in doubt."""
        for rule in departed:
            self.set_aside.pop(rule, None)
        leaving = departed.keys() & self.admitted
        if not leaving:
            return set()
        first_turn = min(departed[rule] for rule in leaving)
        if not first_turn.is_unapproved:
            raise WholeMergeNeededError("An approved rule has left, which may make more values possible.")
        self.admitted -= leaving
        solver = self._background.given(self._enough_for(self.admitted, self.admitted))
        self.gate = self.gate.over(solver)
        self.completions = self._completions_over(solver)
        return self._upset_by_losing(self._set_aside_between(first_turn, None))

    def _judge(self, doubtful: set[int]) -> set[int]:
        """Takes the rules in turn, so that all before each of them are decided. Gives all that it judged."""
        turns = self._lineup.turns
        judged = set()
        gate_so_far = None
        in_gate: set[int] = set()
        while doubtful:
            rule = min(doubtful, key=turns.__getitem__)
            doubtful.remove(rule)
            judged.add(rule)
            if self._is_harmless(rule):
                self._admit(rule)
                doubtful |= self._upset_by_gaining(rule, self._set_aside_between(turns[rule], None))
                continue
            gate_so_far = gate_so_far or self.gate.over(self._background.given([]))
            earlier = self.admitted_before(rule)
            for lit in self._enough_for(earlier - in_gate, earlier):
                gate_so_far.admit(lit)
            in_gate = earlier
            self._set_aside(rule, gate_so_far)
        return judged

    def _is_harmless(self, rule: int) -> bool:
        """Whether the first fact holds with it. For that, even an approved rule must take nothing away."""
        candidate = self._lineup.candidates[rule]._replace(approved=False)
        if candidate.twin is not None:
            return False
        lit = self._lits[rule]
        if self.gate.solver.plainly_implies(lit):
            return True
        return _objection(candidate, lit, self.gate, self.completions) is None

    def _admit(self, rule: int) -> None:
        self.set_aside.pop(rule, None)
        self._evidence.put(rule, None)
        self.admitted.add(rule)
        self.gate.admit(self._lits[rule])

    def _set_aside(self, rule: int, gate: Gate) -> None:
        """Judges it as a whole merge would. The gate holds the admitted rules before it."""
        lit = self._lits[rule]
        verdict = _objection(self._lineup.candidates[rule], lit, gate, self._completions_over(gate.solver))
        if verdict is None:
            raise WholeMergeNeededError("A rule gets in that takes something away, or a later rule's place.")
        self.set_aside[rule] = verdict
        self._evidence.put(rule, gate.evidence(lit, verdict))

    def _set_aside_between(self, first: Turn, last: Turn | None) -> list[int]:
        turns = self._lineup.turns
        self._encoding.circuit.effort.spend(len(self.set_aside))
        later = [rule for rule in self.set_aside if first <= turns[rule]]
        return [rule for rule in later if last is None or turns[rule] <= last]

    def _upset_by_gaining(self, gained: int, rules: list[int]) -> set[int]:
        """Those of the rules whose verdict may change, now that one more admitted rule comes before them."""
        broken = self._evidence.broken_by(self._lits[gained], rules)
        return broken.union(filter(self._may_forbid_other_orders, rules))

    def _upset_by_losing(self, rules: list[int]) -> set[int]:
        """The same for an admitted rule less. Reasons that cited it have been forgotten by now."""
        unexplained = {rule for rule in rules if rule not in self._set_aside_by.of}
        without_cause = {rule for rule in unexplained if self.set_aside[rule].twin is None}
        return without_cause.union(filter(self._may_forbid_other_orders, rules))

    def _may_forbid_other_orders(self, rule: int) -> bool:
        """An order that gives all of a rule's variables breaks it or not, whatever the other rules say."""
        for batch in self.completions.batches:
            for variable in self._encoding.variables_in(self._lits[rule]):
                if batch.possible & ~batch.given.get(variable, 0):
                    return True
        return False

    def _enough_for(self, rules: set[int], premises: set[int]) -> list[Lit]:
        """Leaves out the rules that are known to follow from the premises.

        Reasons cite only core rules, which have no reasons themselves, so no premise is left out in turn.
        """
        self._encoding.circuit.effort.spend(len(rules))
        needed = [rule for rule in sorted(rules) if not self._implied_by.are_among(rule, premises)]
        return [self._lits[rule] for rule in needed]

    def _completions_over(self, solver: Solver) -> Completions:
        """For some of the admitted rules. The completions obey them all, and so any part of them."""
        return Completions(self.completions.completed(), self._encoding, solver)


def _objection(candidate: Candidate, lit: Lit, gate: Gate, completions: Completions) -> Verdict | None:
    verdict = objection(candidate, lit, gate, completions)
    is_undecided = verdict is not None and verdict.undecided
    if is_undecided or gate.has_doubts or gate.refutations.has_doubts:
        raise WholeMergeNeededError("Time ran out in admission.")
    return verdict
