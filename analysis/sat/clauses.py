"""Clauses for the parts of a circuit that one solver needs."""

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
        self._numbers: dict[Lit, int] = {}
        self._undefined: list[Lit] = []
        self._last = circuit.inputs

    def copy(self) -> "Clauses":
        twin = Clauses(self.circuit)
        twin.written, twin.required = self.written.copy(), self.required.copy()
        twin._numbers, twin._last = self._numbers.copy(), self._last
        return twin

    def afresh(self) -> "Clauses":
        """Only what is required, without the gates that were defined for the sake of past checks."""
        clean = Clauses(self.circuit)
        for lit in sorted(self.required):
            clean.require(lit)
        return clean

    def require(self, lit: Lit) -> None:
        if lit not in self.required:
            self.required.add(lit)
            self._write([], lit)
            self._define()

    def number(self, lit: Lit) -> int:
        """The solver's literal that, when assumed, makes `lit` hold."""
        number = self._number(lit)
        if self._undefined:
            self._define()
        return number

    def _number(self, lit: Lit) -> int:
        if abs(lit) <= self.circuit.inputs:
            return lit
        number = self._numbers.get(lit)
        if number is None:
            if -lit in self._numbers:
                number = -self._numbers[-lit]
            else:
                # Positive in its first direction, so that the solver's first guess, false, obliges nothing.
                number = self._last = self._last + 1
            self._numbers[lit] = number
            self._undefined.append(lit)
        return number

    def _define(self) -> None:
        while self._undefined:
            lit = self._undefined.pop()
            self._write([-self._numbers[lit]], lit)

    def _write(self, unless: Clause, lit: Lit) -> None:
        gates, number = self.circuit.gates, self._number
        for part in self.circuit.conjuncts(lit):
            # A shared disjunction is spelled out in each place only if it is short, or is the whole of `lit`.
            if -part in gates and (part == lit or not unless or len(gates[-part]) <= 3):
                self.written.append(unless + [number(-operand) for operand in gates[-part]])
            else:
                self.written.append([*unless, number(part)])
