"""Finds a configuration by local search: it takes a known model, and flips a few variables to suit a goal.

In a large product that is far quicker than a solver, which assigns every variable in each search. The known
model satisfies every clause, and a clause can break only when one of its literals is flipped. So looking at
those clauses checks them all.

A repair can only ever say "there is one". If it fails, a solver must decide.
"""

from collections import defaultdict
from collections.abc import Iterable

from analysis.sat.circuit import TRUE, Lit
from analysis.sat.clauses import Clause
from analysis.sat.solver import Answer, Model, Solver

# A repair gives up before it has cost as much as a search, which assigns some 50 variables in a flip's time.
_VARIABLES_PER_FLIP = 100
_FLIPS_AT_LEAST = 60
_BYTES_A_CLAUSE = 50
_BYTES_A_VARIABLE = 350


class Repair:
    """Holds a model of what `background` requires and of `rules`, no two of which may be the same literal."""

    def __init__(self, background: Solver, rules: Iterable[Lit] = ()) -> None:
        self._clauses = background.clauses.copy()
        self._clauses_of_rule = {rule: self._clauses.write_unshared(rule) for rule in rules}
        self._most_flips = max(self._clauses.last // _VARIABLES_PER_FLIP, _FLIPS_AT_LEAST)

        #: The known model, as the solver's true literals and as a configuration. Empty if none was found.
        self._true: set[int] = set()
        self._known_model = b""
        solver = Solver(self._clauses, background.budget)
        if solver.possible() is Answer.YES:
            self._true = set(solver.assignment())
            self._known_model = solver.model()

        #: The literals that the last repair made true.
        self._flips: list[int] = []
        self._clauses_with: defaultdict[int, list[Clause]] = defaultdict(list)
        self._index(self._clauses.written)

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds."""
        return _BYTES_A_CLAUSE * len(self._clauses.written) + _BYTES_A_VARIABLE * self._clauses.last

    def waive(self, rule: Lit) -> None:
        """From now on, a configuration need not obey `rule`."""
        for clause in self._clauses_of_rule[rule]:
            clause.append(TRUE)

    def finds_witness(self, rule: Lit) -> bool:
        """Whether it finds a configuration that breaks `rule` and nothing else. `False` says nothing."""
        self.waive(rule)
        is_found = self.finds([-rule])
        self._reinstate(rule)
        return is_found

    def finds(self, lits: Iterable[Lit]) -> bool:
        """Whether it finds a configuration in which `lits` hold too. `False` says nothing."""
        if not self._true:
            return False
        goal = self._clauses.extension()
        for lit in lits:
            goal.require(lit)
        # The goal's own gates start as false.
        self._true.update(range(-goal.last, -self._clauses.last))

        self._index(goal.written)
        self._flips = []
        is_found = self._flip_until_satisfied(goal.written)
        self._undo_flips()
        self._unindex(goal.written)
        return is_found

    def model(self) -> Model:
        """The configuration that it has just found."""
        model = bytearray(self._known_model)
        for number in self._flips:
            if abs(number) < len(model):
                model[abs(number)] = number > 0
        return bytes(model)

    def _flip_until_satisfied(self, goal: list[Clause]) -> bool:
        """Mends the goal's clauses, and those that break on the way. No variable is flipped twice.

        Clauses that only one flip can mend come first. Where there is a choice, it takes the flip that puts
        the fewest clauses at risk.
        """
        true = self._true
        flips = self._flips
        is_broken = true.isdisjoint
        barred = {-clause[0] for clause in goal if len(clause) == 1}
        urgent = goal.copy()
        postponed: list[Clause] = []
        while urgent or postponed:
            can_wait = bool(urgent)
            clause = urgent.pop() if urgent else postponed.pop()
            if not is_broken(clause):
                continue
            options = [number for number in clause if number not in barred]
            if not options or len(flips) == self._most_flips:
                return False
            if len(options) == 1:
                number = options[0]
            elif can_wait:
                postponed.append(clause)
                continue
            else:
                number = min(options, key=self._clauses_at_risk)
            true.remove(-number)
            true.add(number)
            flips.append(number)
            barred.add(-number)
            urgent += filter(is_broken, self._clauses_with[-number])
        return True

    def _clauses_at_risk(self, number: int) -> int:
        return len(self._clauses_with[-number])

    def _undo_flips(self) -> None:
        self._true.difference_update(self._flips)
        self._true.update([-number for number in self._flips])

    def _reinstate(self, rule: Lit) -> None:
        """Undoes `waive`."""
        for clause in self._clauses_of_rule[rule]:
            clause.pop()

    def _index(self, clauses: Iterable[Clause]) -> None:
        clauses_with = self._clauses_with
        for clause in clauses:
            for number in clause:
                clauses_with[number].append(clause)

    def _unindex(self, clauses: Iterable[Clause]) -> None:
        """Undoes the last `_index`, which must have been of the same clauses."""
        for clause in clauses:
            for number in clause:
                self._clauses_with[number].pop()
