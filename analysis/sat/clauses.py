"""Clauses for the parts of a circuit that one solver needs."""

from collections.abc import Sequence
from typing import TypeAlias

from analysis.sat.circuit import TRUE, Circuit, Lit

Clause: TypeAlias = list[int]


class Clauses:
    """Inputs keep their numbers. Gates are numbered afresh, as a solver pays for every number it is given.

    A gate is defined only in the direction in which it is used, and in the other once it is negated.
    """

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.written: list[Clause] = [[TRUE], [circuit.inputs, -circuit.inputs]]
        self.required: set[Lit] = {TRUE}
        #: The highest number in use.
        self.last = circuit.inputs
        self._numbers: dict[Lit, int] = {}
        self._undefined: list[Lit] = []

    def copy(self) -> "Clauses":
        twin = Clauses(self.circuit)
        twin.written, twin.required = self.written.copy(), self.required.copy()
        twin._numbers, twin.last = self._numbers.copy(), self.last
        return twin

    def afresh(self) -> "Clauses":
        """Only what is required, without the gates that were defined for the sake of past checks."""
        clean = Clauses(self.circuit)
        for lit in sorted(self.required):
            clean.require(lit)
        return clean

    def annex(self) -> "Clauses":
        """An empty set of clauses that can be laid beside these, as its gates get higher numbers."""
        annex = Clauses(self.circuit)
        annex.written, annex.last = [], self.last
        return annex

    def require(self, lit: Lit) -> None:
        if lit in self.required:
            return
        for part in self.circuit.conjuncts(lit):
            if part not in self.required:
                self.required.add(part)
                self.written.append(self._clause(part))
        self.required.add(lit)
        self._define()

    def state(self, lit: Lit) -> list[Clause]:
        """Writes clauses that say `lit` and serve nothing else, and gives them."""
        own = list(map(self._clause, self.circuit.conjuncts(lit)))
        self.written += own
        self._define()
        return own

    def numbers(self, lits: Sequence[Lit]) -> Sequence[int]:
        """The solver's literals that, when assumed, make `lits` hold."""
        inputs, known = self.circuit.inputs, self._numbers.get
        numbers = [known(lit) or (lit if -inputs <= lit <= inputs else self._number(lit)) for lit in lits]
        if self._undefined:
            self._define()
        return numbers

    def _clause(self, lit: Lit) -> Clause:
        inputs = self.circuit.inputs
        if lit >= -inputs:
            return [lit if lit <= inputs else self._number(lit)]
        return [-no if -inputs <= no <= inputs else self._number(-no) for no in self.circuit.gates[-lit]]

    def _number(self, gate: Lit) -> int:
        number = self._numbers.get(gate)
        if number is None:
            if -gate in self._numbers:
                number = -self._numbers[-gate]
            else:
                # Positive in its first direction, so that the solver's first guess, false, obliges nothing.
                number = self.last = self.last + 1
            self._numbers[gate] = number
            self._undefined.append(gate)
        return number

    def _define(self) -> None:
        gates = self.circuit.gates
        while self._undefined:
            gate = self._undefined.pop()
            unless = -self._numbers[gate]
            for part in self.circuit.conjuncts(gate):
                # A shared disjunction is spelled out in each place only if it is short.
                if part != gate and len(gates.get(-part, ())) > 3:
                    self.written.append([unless, self._number(part)])
                else:
                    self.written.append([unless, *self._clause(part)])
