"""Encodes "at least k of these" as a sequential counter.

It goes through the operands, and keeps a unary count of the true ones so far. That takes about k gates for
each operand.
"""

from collections.abc import Sequence

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit


def count_reaches(circuit: Circuit, number: int, operands: Sequence[Lit]) -> Lit:
    # `reached[count]` says that at least `count` of the operands so far are true. It stops short of `number`.
    reached = [TRUE] + [FALSE] * (number - 1)
    completes_the_number = []
    for operand in operands:
        completes_the_number.append(circuit.both(operand, reached[-1]))
        for count in reversed(range(1, number)):
            reaches_it_here = circuit.both(operand, reached[count - 1])
            reached[count] = circuit.either(reached[count], reaches_it_here)
    return circuit.any(completes_the_number)
