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
    return _binary(circuit, number, operands)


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


def _binary(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    """Adders, whose size does not grow with `number`. A solver finds them harder than a counter."""
    enough, column, place = TRUE, deque(operands), 0
    while column:
        carries: deque[Lit] = deque()
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
            odd = -circuit.same(a, b)
            column.append(-circuit.same(odd, c))
            carries.append(circuit.either(circuit.both(a, b), circuit.both(odd, c)))
        compare = circuit.both if number >> place & 1 else circuit.either
        enough, column, place = compare(column[0], enough), carries, place + 1
    return enough
