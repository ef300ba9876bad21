"""Counts literals in unary, with Batcher's odd-even merge sort as a sorting network.

A unary count is a list of literals with the true ones first. So its n-th literal says "at least n".
For example, two out of four is true, true, false, false.
"""

from collections.abc import Sequence

from analysis.sat.circuit import Circuit, Lit


def unary_count(circuit: Circuit, operands: Sequence[Lit]) -> list[Lit]:
    """Counts the true operands, by sorting them to the front."""
    if len(operands) <= 1:
        return list(operands)
    half = len(operands) // 2
    left = unary_count(circuit, operands[:half])
    right = unary_count(circuit, operands[half:])
    return merge_counts(circuit, left, right)


def merge_counts(circuit: Circuit, left: list[Lit], right: list[Lit]) -> list[Lit]:
    """Adds two unary counts."""
    if not left:
        return right
    if not right:
        return left
    if len(left) == len(right) == 1:
        return _comparator(circuit, left[0], right[0])

    # Merge the 1st, 3rd, 5th… literals of both counts, and likewise the 2nd, 4th, 6th… Interleaved, the two
    # results are sorted except within neighbouring pairs, and one comparator for each pair mends that.
    first, *odds = merge_counts(circuit, left[::2], right[::2])
    evens = merge_counts(circuit, left[1::2], right[1::2])
    merged = [first]
    for odd, even in zip(odds, evens, strict=False):
        merged += _comparator(circuit, odd, even)
    paired = min(len(odds), len(evens))
    return merged + odds[paired:] + evens[paired:]


def _comparator(circuit: Circuit, first: Lit, second: Lit) -> list[Lit]:
    """Sorts two literals."""
    return [circuit.either(first, second), circuit.both(first, second)]
