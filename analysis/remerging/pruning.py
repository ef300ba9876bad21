"""Brings the core up to date after a small change, and checks as few rules again as it can.

A whole merge visits the admitted rules from the lowest rank up, and prunes each that the remaining ones
imply. So it judges a core rule against its *premises*: the rest of the core, and the pruned rules that
outrank it. (CoreDiag calls them B.) That visit arrives at a given set of admitted rules exactly if

1. the set implies all the admitted rules, and
2. no rule in the set is implied by its premises.

The first condition is kept true throughout. Newly admitted rules join the core, and a rule is pruned only
when the solver has shown that the remaining ones imply it. For the second, each core rule has a *witness*: a
configuration that breaks the rule and obeys its premises. A core rule that has no witness, or whose witness
may break a new premise, is a *suspect* and is checked. When no suspect is left, the core is right.

Take these rules, from the highest rank down, of which #1 has just been admitted:

    #1  a -> c          new
    #2  a -> b          pruned, as #3 implies it
    #3  a -> b and c    core, with the witness "a and b, but not c"

#1 joins the core. The witness of #3 breaks #1, so #3 is a suspect. Its premises #1 and #2 imply it, so it is
pruned, and #2 returns to the core because it was needed for that. #2 and #1 are checked too, and stay.
"""

from collections.abc import Collection

from analysis.merging.proofs import MergeProofs
from analysis.merging.results import Result, Status
from analysis.remerging import WholeMergeNeededError
from analysis.remerging.lineup import CurrentLineup, Moves
from analysis.remerging.reasons import ReasonIndex
from analysis.sat.circuit import Lit
from analysis.sat.solver import Answer, Solver


class Pruning:
    def __init__(
        self,
        lineup: CurrentLineup,
        proofs: MergeProofs,
        result: Result,
        background: Solver,
        implied_by: ReasonIndex,
    ) -> None:
        self.core = set(result.having(Status.CORE))
        self._places = lineup.places
        self._lits = proofs.rules
        self._witnesses = proofs.witnesses
        self._solver = background.given([])
        self._implied_by = implied_by

    def follow(self, moves: Moves, admitted: set[int], entered: set[int]) -> int:
        """Brings the core up to date with a change, and gives the number of checks that it made.

        `admitted` has all the admitted rules, and `entered` those of them that are newly admitted.
        """
        lost = self.core & moves.departed.keys()
        self.core -= lost
        suspects = self._outranked(moves, admitted) | self._join(entered)
        if not suspects and not lost:
            return 0

        # A pruned rule *depends* on the core rules that imply it, which are its reasons. If those are not
        # known, it may depend on any core rule. So if one is lost, it returns to the core to be checked.
        unexplained = admitted.difference(self._implied_by.by_rule, self.core)
        if lost:
            suspects |= self._join(unexplained)
        checks = 0
        while suspects:
            # Take the lowest-ranked suspect, which has the greatest key. A check brings only higher-ranked
            # rules into the core, so no rule is checked twice.
            rule = max(suspects, key=self._rank_key)
            suspects.remove(rule)
            checks += 1
            dependants = self._implied_by.citing([rule]) & admitted
            returning = self._check(rule, dependants | unexplained)
            if returning is not None:
                self.core.remove(rule)
                unexplained |= dependants | {rule}
                suspects |= self._join(returning)
        return checks

    def _outranked(self, moves: Moves, admitted: set[int]) -> set[int]:
        """The core rules that become suspects because ranks have changed.

        A pruned rule becomes a core rule's premise only if the pruned rule rises, or the core rule falls.
        """
        suspects = set()
        for rule, old_place in moves.moved.items():
            rank = self._rank_key(rule)
            has_fallen = rank > old_place.rank
            has_risen = rank < old_place.rank
            if has_fallen and rule in self.core:
                suspects.add(rule)
            elif has_risen and rule in admitted and rule not in self.core:
                broken = self._witnesses.broken_by(self._lits[rule], self.core)
                suspects.update(other for other in broken if self._rank_key(other) > rank)
        return suspects

    def _join(self, rules: Collection[int]) -> set[int]:
        """Puts rules into the core, which makes them premises of every other core rule.

        Gives the new suspects: these rules, and the core rules whose witness breaks one of them.
        """
        if not rules:
            return set()
        all_of_them = self._solver.circuit.all_apart(self._lits[rule] for rule in rules)
        broken = self._witnesses.broken_by(all_of_them, self.core)
        self.core.update(rules)
        return broken.union(rules)

    def _check(self, suspect: int, dependants: set[int]) -> list[int] | None:
        """Checks whether a suspect's premises imply it.

        If they do not, the suspect gets a new witness, and the result is `None`. If they do, the result is
        the pruned premises that were needed to show it, if any. Those must return to the core.

        `dependants` has all the pruned rules that may depend on the suspect. The rest of the core implies the
        other pruned rules, so they need not be assumed.
        """
        rank = self._rank_key(suspect)
        outranking = [rule for rule in dependants - self.core if self._rank_key(rule) < rank]
        self._solver.circuit.effort.spend(len(dependants))
        # Many rules can share one literal. The highest-ranked of them stands for it.
        pruned_premises: dict[Lit, int] = {}
        for rule in sorted(outranking, key=self._rank_key):
            pruned_premises.setdefault(self._lits[rule], rule)
        rest_of_core = [self._lits[rule] for rule in self.core if rule != suspect]

        answer = self._solver.possible([-self._lits[suspect], *rest_of_core, *pruned_premises])
        if answer is Answer.UNKNOWN:
            raise WholeMergeNeededError("Time ran out in pruning.")
        if answer is Answer.YES:
            self._witnesses.put(suspect, [self._solver.model()])
            return None
        needed = self._solver.blamed().difference(rest_of_core)
        return [rule for lit, rule in pruned_premises.items() if lit in needed]

    def _rank_key(self, rule: int) -> tuple[int, ...]:
        """A key that is lower for a rule that ranks higher."""
        return self._places[rule].rank
