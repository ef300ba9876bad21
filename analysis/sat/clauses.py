"""Writes the clauses for the parts of a circuit that one solver needs.

This is the Plaisted-Greenbaum encoding. A gate gets a variable, and clauses which say that the variable
implies the gate. The other direction is written only if the gate is also used negated.

A `Lit` is a literal of the circuit, and a "number" is a literal of the solver. Inputs are the same in both.
Gates are numbered afresh, as a solver pays for every number up to the highest that it is given.

For example, to require `a or (b and c)`, the gate `b and c` gets a number g. The clauses are `[g, a]`,
`[-g, b]` and `[-g, c]`. Nothing says that b and c make g true, because no clause needs g to be false.
"""

from collections.abc import Sequence
from typing import TypeAlias

from analysis.sat.circuit import TRUE, Circuit, Lit

Clause: TypeAlias = list[int]

#: A longer disjunction gets a variable of its own, rather than being repeated in each gate that uses it.
_LONGEST_INLINED = 3


class Clauses:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        # The second clause says nothing. It makes the solver give every input a value.
        self.written: list[Clause] = [[TRUE], [circuit.inputs, -circuit.inputs]]
        #: The literals that the clauses force to be true.
        self.required: set[Lit] = {TRUE}
        #: The highest number in use.
        self.last = circuit.inputs
        self._numbers: dict[Lit, int] = {}
        #: Gates that have a number, and whose clauses are still to be written.
        self._undefined: list[Lit] = []

    def copy(self) -> "Clauses":
        copy = Clauses(self.circuit)
        copy.written = self.written.copy()
        copy.required = self.required.copy()
        copy.last = self.last
        copy._numbers = self._numbers.copy()
        return copy

    def afresh(self) -> "Clauses":
        """A copy with only what is required, and without the gates that were defined for past checks."""
        clean = Clauses(self.circuit)
        for lit in sorted(self.required):
            clean.require(lit)
        return clean

    def extension(self) -> "Clauses":
        """An empty set of clauses that can be used together with these, as its gates get higher numbers."""
        extension = Clauses(self.circuit)
        extension.written = []
        extension.last = self.last
        return extension

    def require(self, lit: Lit) -> None:
        """Writes clauses that say `lit`, apart from those of its conjuncts that are required already."""
        if lit in self.required:
            return
        for conjunct in self.circuit.conjuncts(lit):
            if conjunct not in self.required:
                self.required.add(conjunct)
                self.written.append(self._clause(conjunct))
        self.required.add(lit)
        self._define_gates()

    def write_unshared(self, lit: Lit) -> list[Clause]:
        """Writes clauses that say `lit`, even if the same ones are written already, and gives them.

        They are not noted as `required`, so nothing else relies on them. `Repair` changes them in place to
        switch one rule off.
        """
        clauses = [self._clause(conjunct) for conjunct in self.circuit.conjuncts(lit)]
        self.written += clauses
        self._define_gates()
        return clauses

    def numbers(self, lits: Sequence[Lit]) -> Sequence[int]:
        """The solver's literals that, when assumed, make `lits` hold."""
        # A check can assume thousands of rules, so the two usual cases are handled here without a call of
        # `_number`: a gate that has a number already, and an input, whose number is its literal.
        inputs = self.circuit.inputs
        known = self._numbers.get
        numbers = [known(lit) or (lit if -inputs <= lit <= inputs else self._number(lit)) for lit in lits]
        if self._undefined:
            self._define_gates()
        return numbers

    def _clause(self, lit: Lit) -> Clause:
        """One clause that implies `lit`."""
        inputs = self.circuit.inputs
        if lit > inputs:
            return [self._number(lit)]
        if lit >= -inputs:
            return [lit]
        # A negated AND gate is the disjunction of its negated operands.
        operands = self.circuit.gates[-lit]
        return [-operand if -inputs <= operand <= inputs else self._number(-operand) for operand in operands]

    def _number(self, gate: Lit) -> int:
        """The number that implies a gate, or a negated gate. `_define_gates` must follow."""
        number = self._numbers.get(gate)
        if number is not None:
            return number
        if -gate in self._numbers:
            number = -self._numbers[-gate]
        else:
            # The first of the gate and its negation to be used gets the positive number. A solver guesses
            # false first, and that guess then satisfies all the clauses that define the number.
            self.last += 1
            number = self.last
        self._numbers[gate] = number
        self._undefined.append(gate)
        return number

    def _define_gates(self) -> None:
        """Writes that each new number implies its gate. That can give further gates a number in turn."""
        gates = self.circuit.gates
        while self._undefined:
            gate = self._undefined.pop()
            number = self._numbers[gate]
            for conjunct in self.circuit.conjuncts(gate):
                is_long_disjunction = len(gates.get(-conjunct, ())) > _LONGEST_INLINED
                if is_long_disjunction and conjunct != gate:
                    self.written.append([-number, self._number(conjunct)])
                else:
                    self.written.append([-number, *self._clause(conjunct)])
