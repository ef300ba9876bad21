"""Circuits that count. Being circuits, they are right under negation too."""

from collections import deque
from collections.abc import Sequence
from itertools import combinations
from math import isqrt

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit

_PAIRWISE_UP_TO = 6
_UNARY_GATES_UP_TO = 100_000


def at_least(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    size = len(operands)
    if number <= 0 or number > size:
        return TRUE if number <= 0 else FALSE
    if 2 * number > size + 1:
        return -at_least(circuit, size - number + 1, [-lit for lit in operands])
    if number == 1:
        return circuit.any(operands)
    if number == 2 and size <= _PAIRWISE_UP_TO:
        return circuit.any([circuit.both(*pair) for pair in combinations(operands, 2)])
    if number == 2:
        return _two_in_a_grid(circuit, operands)
    if number * size <= _UNARY_GATES_UP_TO:
        return _unary(circuit, number, operands)
    # The size of adders does not grow with `number`, but a solver finds them harder than a counter.
    return reaches(circuit, binary_digits(circuit, [operands]), number)


def at_most(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    return -at_least(circuit, number + 1, operands)


def _two_in_a_grid(circuit: Circuit, operands: Sequence[Lit]) -> Lit:
    """Two cells lie in two rows or in two columns. Choosing one value then moves few helpers."""
    width = isqrt(len(operands))
    rows = [circuit.any(operands[start : start + width]) for start in range(0, len(operands), width)]
    columns = [circuit.any(operands[start::width]) for start in range(width)]
    return circuit.any([at_least(circuit, 2, rows), at_least(circuit, 2, columns)])


def _unary(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    """A sequential counter: `reached[j]` says that at least j of the operands so far are true."""
    reached = [TRUE] + [FALSE] * (number - 1)
    completions = []
    for lit in operands:
        completions.append(circuit.both(lit, reached[-1]))
        for j in range(number - 1, 0, -1):
            reached[j] = circuit.either(reached[j], circuit.both(lit, reached[j - 1]))
    return circuit.any(completions)


def binary_digits(circuit: Circuit, columns: Sequence[Sequence[Lit]]) -> list[Lit]:
    """Adds up literals, each worth 2 to the power of its column. The lowest digit comes first."""
    digits, carries = list[Lit](), deque[Lit]()
    while carries or len(digits) < len(columns):
        column = deque([*(columns[len(digits)] if len(digits) < len(columns) else ()), *carries])
        carries = deque()
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
            odd = -circuit.same(a, b)
            column.append(-circuit.same(odd, c))
            carries.append(circuit.either(circuit.both(a, b), circuit.both(odd, c)))
        digits.append(column[0] if column else FALSE)
    return digits


def reaches(circuit: Circuit, digits: Sequence[Lit], number: int) -> Lit:
    if number <= 0 or number >> len(digits):
        return TRUE if number <= 0 else FALSE
    enough = TRUE
    for place, digit in enumerate(digits):
        enough = (circuit.both if number >> place & 1 else circuit.either)(digit, enough)
    return enough


def sorted_down(circuit: Circuit, operands: Sequence[Lit]) -> list[Lit]:
    """Batcher's sorting network. The n-th literal says that at least n operands are true."""
    half = len(operands) // 2
    return (
        merged(circuit, sorted_down(circuit, operands[:half]), sorted_down(circuit, operands[half:]))
        if half
        else list(operands)
    )


def merged(circuit: Circuit, one: list[Lit], other: list[Lit]) -> list[Lit]:
    """Of two lists that are sorted already."""
    if not (one and other):
        return one or other
    if len(one) == len(other) == 1:
        return [circuit.either(*one, *other), circuit.both(*one, *other)]
    (first, *odd), even = merged(circuit, one[::2], other[::2]), merged(circuit, one[1::2], other[1::2])
    pairs = [
        lit for pair in zip(odd, even, strict=False) for lit in (circuit.either(*pair), circuit.both(*pair))
    ]
    return [first, *pairs, *odd[len(even) :], *even[len(odd) :]]
