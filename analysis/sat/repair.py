"""Finds a configuration by local search: it takes a known model, and flips a few variables to suit a goal.

In a large product that is far quicker than a solver, which assigns every variable in each search. The known
model satisfies every clause, and a clause can break only when one of its literals is flipped. So only the
clauses of the flipped variables need a look.

For example, the rules are `a -> b` and `b -> c`, the known model has nothing chosen, and the goal is `a`.
Flipping a breaks the first rule, so b is flipped. That breaks the second, so c is flipped, and all is well.
The flips are then undone, so that every repair starts from the same known model.

A repair can show that a configuration exists, but never that none does. If it fails, a solver must decide.
"""

from collections import defaultdict
from collections.abc import Iterable

from analysis.sat.circuit import TRUE, Lit
from analysis.sat.clauses import Clause
from analysis.sat.solver import Answer, Model, Solver

# A search assigns some 50 variables in the time of one flip. With one flip allowed for each 100 variables, a
# repair in a large product gives up when it has cost about half a search.
_VARIABLES_PER_FLIP = 100
_FLIPS_AT_LEAST = 60
_BYTES_A_CLAUSE = 50
_BYTES_A_VARIABLE = 350


class Repair:
    """Finds configurations that obey `rules` and all that the solver `background` requires.

    Only the `rules` can be waived. No two of them may be the same literal.
    """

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
        # A clause with `TRUE` in it never breaks. The index has these very lists, so it sees the change too.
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
        # The gates that only the goal has are not in the known model. They start as false. Their numbers
        # run from just above the highest number of the other clauses up to the goal's highest, `goal.last`.
        self._true.update(range(-goal.last, -self._clauses.last))

        self._index(goal.written)
        self._flips = []
        is_found = self._flip_until_satisfied(goal.written)
        self._undo_flips()
        self._unindex(goal.written)
        return is_found

    def model(self) -> Model:
        """The configuration that the last repair found: the known model with that repair's flips."""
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
        is_broken = true.isdisjoint  # A clause is broken if none of its literals is true.
        # No flip may make these true, as that would undo an earlier flip or a value that the goal demands.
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
        """How many clauses lose a true literal if `number` is made true."""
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
