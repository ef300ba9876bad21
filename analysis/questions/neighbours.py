"""Narrows thousands of rules down to those near a goal, so that a check need not assume them all.

It starts with the rules that share the most inputs with the goal. While unit propagation does not rule the
goal out, it adds the rules that name an input to which propagation has given a value.

For example, the goal is `a and not e`, and the rules are `a -> b`, `b -> c`, `c -> d`, `d -> e` and `x -> y`.
It starts with the first and the fourth, which force b and `not d`. So it adds the rules that name b or d.
Propagation then finds a clash, and `x -> y` was never looked at.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.solver import Solver

#: The number of rules that it starts with.
_CLOSEST = 12


class Neighbours:
    """An index of rules by the inputs of the circuit that they name."""

    def __init__(self, rules: Iterable[tuple[int, Lit]], circuit: Circuit) -> None:
        self._circuit = circuit
        self._lits: dict[int, Lit] = {}
        #: Numbers the rules in the order in which they were added.
        self._arrivals: dict[int, int] = {}
        self._counter = count()
        self._rules_by_input: dict[int, list[int]] = {}
        for rule, lit in rules:
            self.add(rule, lit)

    def add(self, rule: int, lit: Lit) -> None:
        self._lits[rule] = lit
        self._arrivals[rule] = next(self._counter)
        for node in self._inputs_of(lit):
            self._rules_by_input.setdefault(node, []).append(rule)

    def remove(self, rule: int) -> None:
        del self._arrivals[rule]
        for node in self._inputs_of(self._lits.pop(rule)):
            self._rules_by_input[node].remove(rule)

    def against(
        self, goal: Sequence[Lit], solver: Solver, is_eligible: Callable[[int], bool] | None = None
    ) -> Sequence[tuple[int, Lit]]:
        """The rules near `goal` that suffice to rule it out, each with its literal. Some may be spare.

        If propagation cannot rule the goal out, it gives all the rules, so that a search can decide.
        With `is_eligible`, only the rules for which that is true are considered.
        """

        def eligible(rules: Iterable[int]) -> Iterable[int]:
            return rules if is_eligible is None else filter(is_eligible, rules)

        def rules_naming(inputs: set[int]) -> Iterable[int]:
            return eligible(chain.from_iterable(self._rules_by_input.get(node, ()) for node in inputs))

        seen = set(chain.from_iterable(self._inputs_of(lit) for lit in goal))
        # The goal often comes from a rewording or a special case of one rule, and shares most inputs with it.
        near = {rule for rule, _ in Counter(rules_naming(seen)).most_common(_CLOSEST)}
        # The inputs whose rules are to be added next.
        frontier = seen.copy()
        while True:
            rules = sorted(near, key=self._arrivals.__getitem__)
            lits = [self._lits[rule] for rule in rules]
            forced = solver.forced_by([*goal, *lits])
            if forced is None:
                return list(zip(rules, lits, strict=True))
            frontier |= forced - seen
            if not frontier:
                return [(rule, self._lits[rule]) for rule in eligible(self._lits)]
            near.update(rules_naming(frontier))
            seen |= frontier
            frontier = set()

    def _inputs_of(self, lit: Lit) -> list[int]:
        return [node for node in self._circuit.cone(lit) if node <= self._circuit.inputs]
