"""Encodes "at least k of these" and "at most k of these", by the technique that suits k and their number.

"At least two" is by far the commonest, as it is the negation of "at most one". It gets the pairwise encoding
for a few operands, and the product encoding for more. A higher k gets a sequential counter, or an adder
network if the counter would be too large.
"""

from collections.abc import Sequence
from itertools import combinations
from math import isqrt

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.adder_network import AdderNetwork
from analysis.sat.sums.sequential_counter import count_reaches

_PAIRWISE_UP_TO = 6
_UNARY_GATES_UP_TO = 100_000


def at_least(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    size = len(operands)
    if number <= 0:
        return TRUE
    if number > size:
        return FALSE
    if 2 * number > size + 1:
        # It takes fewer gates to count the false ones.
        return at_most(circuit, size - number, [-operand for operand in operands])
    if number == 1:
        return circuit.any(operands)
    if number == 2 and size <= _PAIRWISE_UP_TO:
        return circuit.any([circuit.both(first, second) for first, second in combinations(operands, 2)])
    if number == 2:
        return _two_by_product_encoding(circuit, operands)
    if number * size <= _UNARY_GATES_UP_TO:
        return count_reaches(circuit, number, operands)
    return AdderNetwork(circuit, [operands]).at_least(number)


def at_most(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    return -at_least(circuit, number + 1, operands)


def _two_by_product_encoding(circuit: Circuit, operands: Sequence[Lit]) -> Lit:
    """Lays the operands out in a grid, where any two of them lie in two rows or in two columns.

    Choosing one operand then changes only a few gates: those of its row and its column.
    """
    width = isqrt(len(operands))
    rows = [circuit.any(operands[start : start + width]) for start in range(0, len(operands), width)]
    columns = [circuit.any(operands[start::width]) for start in range(width)]
    return circuit.any([at_least(circuit, 2, rows), at_least(circuit, 2, columns)])
