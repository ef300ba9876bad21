"""Finds a configuration by changing a known one in a few places, where a solver assigns every variable.

It can only ever say "there is one". The known model satisfies every clause, and a clause can break only
when one of its literals is flipped, so looking at those clauses checks them all.
"""

from collections import defaultdict
from collections.abc import Iterable
from operator import neg

from analysis.sat.circuit import TRUE, Lit
from analysis.sat.clauses import Clause
from analysis.sat.solver import Answer, Model, Solver

# A repair gives up before it has cost as much as a search, which assigns some 50 variables in a flip's time.
_VARIABLES_PER_FLIP = 100
_FLIPS_AT_LEAST = 60


class Repair:
    """Holds a model of what `background` requires and of `rules`, no two of which are the same literal."""

    def __init__(self, background: Solver, rules: Iterable[Lit] = ()) -> None:
        self._clauses = clauses = background.clauses.copy()
        self._own = {rule: clauses.state(rule) for rule in rules}
        solver = Solver(clauses, background.budget)
        self._true = set(solver.assignment() if solver.possible() is Answer.YES else ())
        self._start = solver.model() if self._true else b""
        self._flips: list[int] = []
        self._most_flips = max(clauses.last // _VARIABLES_PER_FLIP, _FLIPS_AT_LEAST)
        self._holding: defaultdict[int, list[Clause]] = defaultdict(list)
        self._index(clauses.written)

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        return 50 * len(self._clauses.written) + 350 * self._clauses.last

    def waive(self, rule: Lit) -> None:
        """From now on, a configuration need not obey `rule`."""
        for clause in self._own[rule]:
            clause.append(TRUE)

    def finds_witness(self, rule: Lit) -> bool:
        """Whether it finds a configuration that breaks `rule` and nothing else. `False` says nothing."""
        self.waive(rule)
        found = self.finds([-rule])
        for clause in self._own[rule]:
            clause.pop()
        return found

    def finds(self, lits: Iterable[Lit]) -> bool:
        """Whether it finds a configuration in which `lits` hold too. `False` says nothing."""
        if not self._true:
            return False
        goal = self._clauses.annex()
        for lit in lits:
            goal.require(lit)
        self._true.update(range(-goal.last, -self._clauses.last))
        self._index(goal.written)
        flips = self._flips = []
        found = self._mend(goal.written, flips)
        self._true.difference_update(flips)
        self._true.update(map(neg, flips))
        for clause in goal.written:
            for number in clause:
                self._holding[number].pop()
        return found

    def model(self) -> Model:
        """The configuration that it has just found."""
        model = bytearray(self._start)
        for number in self._flips:
            if abs(number) < len(model):
                model[abs(number)] = number > 0
        return bytes(model)

    def _mend(self, goal: list[Clause], flips: list[int]) -> bool:
        """Flips each variable at most once: those that are forced first, and then the least entangled."""
        true, holding, is_broken = self._true, self._holding, self._true.isdisjoint
        barred = {-clause[0] for clause in goal if len(clause) == 1}
        broken = goal.copy()
        postponed: list[Clause] = []
        while broken or postponed:
            is_last_resort = not broken
            clause = (broken or postponed).pop()
            if not is_broken(clause):
                continue
            free = [number for number in clause if number not in barred]
            if not free or len(flips) == self._most_flips:
                return False
            if len(free) > 1 and not is_last_resort:
                postponed.append(clause)
                continue
            number = min(free, key=self._at_risk) if len(free) > 1 else free[0]
            true.remove(-number)
            true.add(number)
            flips.append(number)
            barred.add(-number)
            broken += filter(is_broken, holding[-number])
        return True

    def _at_risk(self, number: int) -> int:
        return len(self._holding[-number])

    def _index(self, clauses: Iterable[Clause]) -> None:
        holding = self._holding
        for clause in clauses:
            for number in clause:
                holding[number].append(clause)
