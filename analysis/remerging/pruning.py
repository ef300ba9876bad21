"""The preferred core after a small change.

Pruning judges a core rule against its *premises*: the rest of the core, and the pruned rules that outrank it.
(CoreDiag calls them B.) A set of admitted rules is the preferred core if

1. it implies all the admitted rules, and
2. none of its rules is implied by its premises.

For when the rules are visited from the lowest rank up, each one outside such a set is dropped, and each one
in it stays.

The first condition is kept true throughout. New rules join the core, and a rule is dropped only when the
solver has shown that the remaining ones imply it. For the second, each core rule has a witness: a
configuration that breaks it and obeys its premises. A core rule whose witness may no longer do so is a
*suspect*, and is checked. When no suspect is left, the core is the preferred one.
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

        # A pruned rule whose reasons are not known may depend on any core rule, also on one that is lost.
        unexplained = admitted.difference(self._implied_by.by_rule, self.core)
        if lost:
            suspects |= self._join(unexplained)
        checks = 0
        while suspects:
            # A check brings in only higher-ranked rules, so from the lowest up no rule is checked twice.
            rule = max(suspects, key=self._rank)
            suspects.remove(rule)
            checks += 1
            dependants = self._implied_by.citing([rule]) & admitted
            replacements = self._replacements(rule, dependants | unexplained)
            if replacements is not None:
                self.core.remove(rule)
                unexplained |= dependants | {rule}
                suspects |= self._join(replacements)
        return checks

    def _outranked(self, moves: Moves, admitted: set[int]) -> set[int]:
        """The suspects that a change of ranks makes.

        A pruned rule becomes a core rule's premise only if the pruned rule rises, or the core rule falls.
        """
        suspects = set()
        for rule, old_place in moves.moved.items():
            rank = self._rank(rule)
            has_fallen = rank > old_place.rank
            has_risen = rank < old_place.rank
            if has_fallen and rule in self.core:
                suspects.add(rule)
            elif has_risen and rule in admitted and rule not in self.core:
                broken = self._witnesses.broken_by(self._lits[rule], self.core)
                suspects.update(other for other in broken if self._rank(other) > rank)
        return suspects

    def _join(self, rules: Collection[int]) -> set[int]:
        """Puts rules into the core, and so among every core rule's premises. Gives the new suspects."""
        if not rules:
            return set()
        all_of_them = self._solver.circuit.all_apart(self._lits[rule] for rule in rules)
        broken = self._witnesses.broken_by(all_of_them, self.core)
        self.core.update(rules)
        return broken.union(rules)

    def _replacements(self, suspect: int, dependants: set[int]) -> list[int] | None:
        """Checks a suspect. If it stays, it gets a new witness, and this gives `None`.

        If its premises imply it, this gives the pruned ones among them that are needed for that.
        `dependants` has all the pruned rules that may depend on the suspect. The rest of the core implies the
        other pruned rules, so they need not be assumed.
        """
        rank = self._rank(suspect)
        outranking = [rule for rule in dependants - self.core if self._rank(rule) < rank]
        self._solver.circuit.effort.spend(len(dependants))
        # Many rules can share one literal. The highest-ranked of them stands for it.
        pruned_premises: dict[Lit, int] = {}
        for rule in sorted(outranking, key=self._rank):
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

    def _rank(self, rule: int) -> tuple[int, ...]:
        """A key that is lower for a rule that ranks higher."""
        return self._places[rule].rank
