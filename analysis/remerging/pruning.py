"""The preferred core after a small change.

A core rule's B is the rest of the core, and the pruned rules that outrank it. A set of admitted rules is the
preferred core if it implies them all, and none of its rules is implied by its B: visited from the lowest rank
up, each rule outside the set is then dropped, and each rule in it stays.

The first half is kept true throughout. New rules join the core, and a rule is dropped only when the solver
has shown that the remaining ones imply it. For the second half, each core rule has a witness: a
configuration that breaks it and obeys its B. A core rule whose witness may no longer do so is a suspect.
When no suspect is left, the core is the preferred one.
"""

from collections.abc import Collection

from analysis.merging.terms import Result, Status
from analysis.merging.workings import Workings
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup, Moves
from analysis.remerging.reasons import KnownReasons
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


class Pruning:
    def __init__(
        self,
        lineup: CurrentLineup,
        workings: Workings,
        result: Result,
        background: Solver,
        implied_by: KnownReasons,
    ) -> None:
        self.core = set(result.having(Status.CORE))
        self._turns = lineup.turns
        self._lits = workings.rules
        self._witnesses = workings.witnesses
        self._solver = background.given([])
        self._implied_by = implied_by

    def follow(self, moves: Moves, admitted: set[int], entered: set[int]) -> int:
        """Takes all the admitted rules, and those that are newly so. Gives the number of checks it made."""
        lost = self.core & moves.departed.keys()
        self.core -= lost
        suspects = self._outranked(moves, admitted) | self._join(entered)
        if not suspects and not lost:
            return 0

        # A pruned rule without reasons may rest on any core rule, also on one that is lost.
        unexplained = admitted.difference(self._implied_by.of, self.core)
        if lost:
            suspects |= self._join(unexplained)
        checks = 0
        while suspects:
            # A check brings in only higher-ranked rules, so from the lowest up no rule is checked twice.
            rule = max(suspects, key=self._rank)
            suspects.remove(rule)
            checks += 1
            resting = self._implied_by.citing([rule]) & admitted
            replacements = self._replacements(rule, resting | unexplained)
            if replacements is not None:
                self.core.remove(rule)
                unexplained |= resting | {rule}
                suspects |= self._join(replacements)
        return checks

    def _outranked(self, moves: Moves, admitted: set[int]) -> set[int]:
        """The suspects that a change of ranks makes.

        A pruned rule comes into a core rule's B only if the one rises, or the other falls.
        """
        suspects = set()
        for rule, old_turn in moves.moved.items():
            rank = self._rank(rule)
            if rule in self.core and rank > old_turn.rank:
                suspects.add(rule)
            elif rule in admitted and rule not in self.core and rank < old_turn.rank:
                broken = self._witnesses.broken_by(self._lits[rule], self.core)
                suspects.update(other for other in broken if self._rank(other) > rank)
        return suspects

    def _join(self, rules: Collection[int]) -> set[int]:
        """Puts rules into the core, and so into every core rule's B. Gives the suspects that this makes."""
        if not rules:
            return set()
        all_of_them = self._solver.circuit.all_apart(self._lits[rule] for rule in rules)
        broken = self._witnesses.broken_by(all_of_them, self.core)
        self.core.update(rules)
        return broken.union(rules)

    def _replacements(self, rule: int, resting: set[int]) -> list[int] | None:
        """Pruned rules of its B that imply it together with the rest of the core. `None` if it stays.

        `resting` has all the pruned rules that may rest on it. The rest of the core implies the others.
        """
        rank = self._rank(rule)
        higher = [other for other in resting - self.core if self._rank(other) < rank]
        self._solver.circuit.effort.spend(len(resting))
        # Many rules are one literal. The highest-ranked of them stands for it.
        wordings: dict[Lit, int] = {}
        for other in sorted(higher, key=self._rank):
            wordings.setdefault(self._lits[other], other)
        rest = [self._lits[other] for other in self.core if other != rule]

        answer = self._solver.possible([-self._lits[rule], *rest, *wordings])
        if answer is Answer.UNKNOWN:
            raise WholeMergeNeededError("Time ran out in pruning.")
        if answer is Answer.YES:
            self._witnesses.put(rule, [self._solver.model()])
            return None
        needed = self._solver.blamed().difference(rest)
        return [other for lit, other in wordings.items() if lit in needed]

    def _rank(self, rule: int) -> tuple[int, ...]:
        return self._turns[rule].rank
