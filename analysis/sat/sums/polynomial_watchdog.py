"""Encodes "the sum is at least k" as a polynomial watchdog.

Each column of binary digits is counted in unary, by a sorting network. Every second digit of a count is
carried into the next column. A constant is added to the sum and the bound alike, so that the bound has only
zeros in the columns. The sum then reaches it just if the last column has enough carries.

This is larger than an adder network. But a solver sees that a budget is spent as soon as it is, and not only
once everything is chosen.
"""

from collections.abc import Sequence

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.sorting_network import merge_counts, unary_count


class PolynomialWatchdog:
    def __init__(self, circuit: Circuit, columns: Sequence[Sequence[Lit]]) -> None:
        """Each true literal in column n adds 2^n to the sum."""
        self._circuit = circuit
        self._counts = [unary_count(circuit, column) for column in columns]

    def at_least(self, bound: int) -> Lit:
        worth_of_last_carry = 1 << len(self._counts)
        top_up = -bound % worth_of_last_carry
        carries: list[Lit] = []
        for place, count in enumerate(self._counts):
            total = merge_counts(self._circuit, count, carries)
            if (top_up >> place) & 1:
                total = [TRUE, *total]
            carries = total[1::2]

        needed = (bound + top_up) // worth_of_last_carry
        if needed <= 0:
            return TRUE
        if needed > len(carries):
            return FALSE
        return carries[needed - 1]
