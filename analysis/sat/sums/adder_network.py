"""Encodes "the sum is at least k" as an adder network.

Full adders reduce each column of binary digits to one digit, and pass their carries to the next column. The
resulting binary number is compared with k. This is the smallest of the encodings, and its size does not grow
with k, but a solver finds it the hardest.
"""

from collections import deque
from collections.abc import Sequence

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit


class AdderNetwork:
    def __init__(self, circuit: Circuit, columns: Sequence[Sequence[Lit]]) -> None:
        """Each true literal in column n adds 2^n to the sum."""
        self._circuit = circuit
        #: The sum as a binary number, with the lowest digit first.
        self._digits: list[Lit] = []
        carries: list[Lit] = []
        for column in columns:
            digit, carries = _add_column(circuit, [*column, *carries])
            self._digits.append(digit)
        while carries:
            digit, carries = _add_column(circuit, carries)
            self._digits.append(digit)

    def at_least(self, bound: int) -> Lit:
        if bound <= 0:
            return TRUE
        if bound.bit_length() > len(self._digits):
            return FALSE
        # Says that the digits so far, as a number, are at least the bound's digits so far.
        is_enough = TRUE
        for place, digit in enumerate(self._digits):
            if (bound >> place) & 1:
                is_enough = self._circuit.both(digit, is_enough)
            else:
                is_enough = self._circuit.either(digit, is_enough)
        return is_enough


def _add_column(circuit: Circuit, column: Sequence[Lit]) -> tuple[Lit, list[Lit]]:
    """Gives the column's digit of the sum, and its carries."""
    if not column:
        return FALSE, []
    waiting = deque(column)
    carries = []
    while len(waiting) > 1:
        first = waiting.popleft()
        second = waiting.popleft()
        third = waiting.popleft() if waiting else FALSE
        digit, carry = _full_adder(circuit, first, second, third)
        waiting.append(digit)
        carries.append(carry)
    return waiting[0], carries


def _full_adder(circuit: Circuit, first: Lit, second: Lit, third: Lit) -> tuple[Lit, Lit]:
    """Gives the digit and the carry."""
    one_of_two = -circuit.same(first, second)
    digit = -circuit.same(one_of_two, third)
    carry = circuit.either(circuit.both(first, second), circuit.both(one_of_two, third))
    return digit, carry
