"""Sets of values as integers, so that `&` and `|` work on thousands of values at once.

A value is an input of the circuit, or a negated input. A set has one byte for each input, with one bit for
the input and one for its negation. So a solver's model, which has a byte for each input too, becomes a set
without a loop in Python. For example, the set of 2, -2 and -3 has the bytes 0, 0, 3, 2, from the lowest up.
"""

from collections.abc import Iterable, Iterator
from itertools import compress

from analysis.sat.circuit import Lit
from analysis.sat.solver import Model

_POSITIVE = 1
_NEGATIVE = 2
#: A table for `bytes.translate`, from a model's 0 and 1.
_BITS_OF_MODEL = bytes.maketrans(b"\0\1", bytes([_NEGATIVE, _POSITIVE]))


def value_set(lits: Iterable[Lit]) -> int:
    bits = bytearray()
    for lit in lits:
        node = abs(lit)
        if node >= len(bits):
            bits += bytes(node + 1 - len(bits))
        bits[node] |= _POSITIVE if lit > 0 else _NEGATIVE
    return int.from_bytes(bits, "little")


def value_set_of_model(model: Model) -> int:
    return int.from_bytes(model.translate(_BITS_OF_MODEL), "little")


def has_value(values: int, lit: Lit) -> bool:
    bit = _POSITIVE if lit > 0 else _NEGATIVE
    return bool((values >> (8 * abs(lit))) & bit)


def literals_in(values: int) -> Iterator[Lit]:
    bits = values.to_bytes((values.bit_length() + 7) // 8, "little")
    nodes = compress(range(len(bits)), bits)
    for node in nodes:
        if bits[node] & _POSITIVE:
            yield node
        if bits[node] & _NEGATIVE:
            yield -node
