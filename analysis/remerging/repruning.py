"""The preferred core after a small change.

A core rule stays unless a rule comes into its B that does not follow from the rest of the core. That is a
rule with this one among its reasons, or one that the core does not imply and that breaks this one's witness.
Such a core rule is a suspect. Only the suspects, and the rules that rest on a lower-ranked one, are pruned
again, with the rest of the core as the background.
"""

from collections.abc import Collection, Iterable, Mapping

from analysis.merging.corediag import corediag
from analysis.merging.oracle import Oracle, Tally
from analysis.merging.terms import silently
from analysis.remerging.detour import WholeMergeNeededError
from analysis.remerging.proofs import Proofs
from analysis.remerging.seating import Key, Seat
from analysis.sat.solver import Answer
from analysis.sat.witnesses import Witnesses

#: With no more suspects than this, asking a warm solver about each is quicker than building CoreDiag's.
FEW = 30


class Repruning:
    def __init__(self, seats: Mapping[int, Seat], proofs: Proofs) -> None:
        self.checks = 0
        self.witnesses = Witnesses(proofs.explainer.encoding.circuit)
        self._seats, self._proofs, self._lits = seats, proofs, proofs.lits

    def core_of(self, admitted: set[int], came: set[int], before: Mapping[int, Seat | None]) -> set[int]:
        """`came` are newly admitted. `before` has the old seat of each rule that has a different one now."""
        proofs, self.checks = self._proofs, 0
        core, went = proofs.core & admitted, proofs.core - admitted
        moved = {
            rule: seat.rank for rule, seat in before.items() if seat and rule in admitted and rule not in came
        }
        news = {rule for rule in came if not proofs.find(rule)}
        for rule in moved.keys() - core:
            if not proofs.find(rule):
                raise WholeMergeNeededError
        unexplained = admitted.difference(core, proofs.reasons, news)
        suspects = self._passed(core, admitted, came - news, moved, unexplained)
        for rule in news:
            suspects |= self.witnesses.broken_by(self._lits[rule], core)
        loose = news | {rule for old in went for rule in proofs.resting_on(old) if rule in admitted}
        loose |= unexplained if went else set()
        for rule in went:
            self.witnesses.put(rule, None)
        while True:
            doubtful = loose | suspects | self._above(suspects, admitted, unexplained)
            kept = self._prune(doubtful, core - suspects, suspects | loose | (doubtful & unexplained))
            # A rule that was pruned and now stays comes into the B of its higher-ranked reasons.
            more = {
                it for rule in kept - core - news for it in self._reasons_of(rule) if it in core
            } - suspects
            if not more:
                return (core - suspects) | kept
            suspects |= more

    def _reasons_of(self, rule: int) -> list[int]:
        if (reasons := self._proofs.find(rule)) is None:
            raise WholeMergeNeededError
        return reasons.members

    def _passed(
        self,
        core: set[int],
        admitted: set[int],
        came: set[int],
        moved: Mapping[int, Key],
        unexplained: set[int],
    ) -> set[int]:
        """The core rules that a rule which may rest on them outranks now, and did not before."""
        seats = self._seats

        def passes(rule: int, other: int) -> bool:
            if seats[rule].rank > seats[other].rank:
                return False
            return rule in came or moved.get(rule, seats[rule].rank) > moved.get(other, seats[other].rank)

        suspects = {
            it
            for rule in (came | moved.keys()) - core
            for it in self._reasons_of(rule)
            if it in core and passes(rule, it)
        }
        for rule in moved.keys() & core:
            resting = [it for it in self._proofs.resting_on(rule) if it in admitted]
            if any(passes(it, rule) for it in [*resting, *unexplained]):
                suspects.add(rule)
        return suspects

    def _above(self, suspects: Collection[int], admitted: set[int], unexplained: Iterable[int]) -> set[int]:
        """The pruned rules that outrank a suspect on which they may rest."""
        seats, resting_on = self._seats, self._proofs.resting_on
        above = {
            it
            for rule in suspects
            for it in resting_on(rule)
            if it in admitted and seats[it].rank < seats[rule].rank
        }
        lowest = max((seats[rule].rank for rule in suspects), default=None)
        return above.union(rule for rule in unexplained if seats[rule].rank < lowest) if lowest else above

    def _prune(self, rules: set[int], sure: set[int], unproven: set[int]) -> set[int]:
        if not rules:
            return set()
        lowest_first = sorted(rules, key=lambda rule: self._seats[rule].rank, reverse=True)
        background = sorted(sure | self._proofs.locked)
        for rule in rules:
            self.witnesses.put(rule, None)
        if len(unproven) <= FEW:
            return self._one_by_one(lowest_first, background)
        tally = Tally(len(rules), silently, witnesses=self.witnesses)
        solver = self._proofs.explainer.background.given(self._lits[rule] for rule in background)
        kept = corediag(lowest_first, Oracle(solver, self._lits, tally))
        self.checks += tally.checks
        if tally.undecided:
            raise WholeMergeNeededError
        return set(kept)

    def _one_by_one(self, lowest_first: list[int], background: list[int]) -> set[int]:
        solver, left = self._proofs.explainer.solver(), dict.fromkeys([*background, *lowest_first])
        for rule in lowest_first:
            del left[rule]
            if self._proofs.follows_from(rule, left):
                continue
            self.checks += 1
            answer = solver.implies(self._lits[rule], list(map(self._lits.__getitem__, left)))
            if answer is Answer.UNKNOWN:
                raise WholeMergeNeededError
            if answer is Answer.NO:
                left[rule] = None
                self.witnesses.put(rule, [solver.model()])
        return left.keys() & lowest_first
