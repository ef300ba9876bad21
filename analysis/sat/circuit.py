"""A Boolean circuit of AND gates, in which equal gates are one gate.

A literal is a signed integer. 1 is the constant true, the next numbers are inputs, and the rest
are gates. A gate's number is higher than those of its operands. A minus sign negates, so no OR
gate is needed: `a or b` is the negation of the gate for `not a and not b`.
"""

from collections.abc import Callable, Collection, Iterable
from functools import reduce
from operator import and_, neg
from typing import TypeAlias

from analysis.sat.effort import GATE, Effort

Lit: TypeAlias = int
TRUE, FALSE = 1, -1


class Circuit:
    def __init__(self, inputs: int) -> None:
        """`inputs` is the highest number that is not a gate."""
        self.inputs = inputs
        self.gates: dict[int, tuple[Lit, ...]] = {}
        #: The work done on it so far, by all its solvers and by evaluation.
        self.effort = Effort()
        self._numbers: dict[tuple[Lit, ...], int] = {}

    def all(self, operands: Iterable[Lit]) -> Lit:
        parts: set[Lit] = set()
        for lit in operands:
            if lit > self.inputs:
                parts.update(self.gates[lit])
            else:
                parts.add(lit)
        return self.gate(parts)

    def any(self, operands: Iterable[Lit]) -> Lit:
        return -self.all(map(neg, operands))

    def all_apart(self, operands: Iterable[Lit]) -> Lit:
        """Unlike `all`, it does not absorb its operands' operands, so a long chain stays linear."""
        return self.gate(set(operands))

    def both(self, first: Lit, second: Lit) -> Lit:
        return self.gate({first, second})

    def either(self, first: Lit, second: Lit) -> Lit:
        return -self.gate({-first, -second})

    def same(self, first: Lit, second: Lit) -> Lit:
        return self.both(self.either(-first, second), self.either(first, -second))

    def conjuncts(self, lit: Lit) -> tuple[Lit, ...]:
        return self.gates[lit] if lit > self.inputs else (lit,)

    def cone(self, *lits: Lit) -> list[int]:
        """The inputs and gates that the literals depend on, each after its operands."""
        seen = set(map(abs, lits))
        stack = list(seen)
        while stack:
            for operand in map(abs, self.gates.get(stack.pop(), ())):
                if operand not in seen:
                    seen.add(operand)
                    stack.append(operand)
        return sorted(seen)

    def evaluate(self, lit: Lit, column: Callable[[int], int], everything: int) -> int:
        """Evaluates `lit` for many configurations at once, and gives those in which it is true.

        A set of these cases is an integer with a bit for each. `everything` is the set of all cases,
        and `column(node)` gives the cases in which that input is true.
        """
        return self.evaluate_all([lit], column, everything)

    def evaluate_all(self, lits: Collection[Lit], column: Callable[[int], int], everything: int) -> int:
        """Like `evaluate`, but gives the cases in which all the literals are true."""
        truth = {TRUE: everything, FALSE: 0}
        cone = self.cone(*lits)
        self.effort.spend(GATE * len(cone))
        for node in cone:
            if node > self.inputs:
                bits = everything
                for operand in self.gates[node]:
                    bits &= truth[operand]
            else:
                bits = everything if node == TRUE else column(node)
            truth[node], truth[-node] = bits, everything ^ bits
        return reduce(and_, map(truth.__getitem__, lits), everything)

    def gate(self, parts: set[Lit]) -> Lit:
        """The conjunction of `parts` as they are. It may change the set."""
        parts.discard(TRUE)
        if len(parts) < 2:
            return parts.pop() if parts else TRUE
        operands = tuple(sorted(parts))
        number = self._numbers.get(operands)
        if number is None:
            if FALSE in parts or not parts.isdisjoint(map(neg, parts)):
                return FALSE
            number = self._numbers[operands] = self.inputs + len(self.gates) + 1
            self.gates[number] = operands
        return number
