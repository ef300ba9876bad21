"""Encodes "the sum is at least k" as a polynomial watchdog.

The true literals of each column of binary digits are counted by a sorting network. A count is in unary: a
list of literals that say "at least 1", "at least 2" and so on. Every pair that is counted makes one carry
into the next column.

A constant, the *top-up*, is added to the sum and the bound alike, so that the bound becomes a multiple of
what a carry out of the last column is worth. The remainders in the columns then do not matter: the sum
reaches the bound just if the last column gives enough carries.

For example, take columns worth 1 and 2, and k = 5. A last carry is worth 4, so the top-up is 3, and two last
carries are needed. The top-up puts one more true literal into each column. For the sum 1 + 2 + 2, the first
column then counts 2 and carries 1. The second counts 4 with that carry, and carries 2, which is enough.

This is larger than an adder network. But a solver sees that a limit is passed as soon as it is, and not only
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
                total = [TRUE, *total]  # This adds one to the count.
            carries = total[1::2]  # This halves the count: "at least 2" is one carry, "at least 4" is two.

        needed = (bound + top_up) // worth_of_last_carry
        if needed <= 0:
            return TRUE
        if needed > len(carries):
            return FALSE
        return carries[needed - 1]
