"""A comparison of sums in one normal form, so that `2 * a <= 8` and `a < 5` share their gates."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, gcd, lcm

from analysis.language.arithmetic import Weights
from analysis.language.formulas import Linear
from analysis.vocabulary import Vocabulary

#: For each variable, by name: a whole number for each of its values, the least of them 0.
Shape = tuple[tuple[str, tuple[int, ...]], ...]


@dataclass(frozen=True)
class Range:
    """The sum of `shape` lies from `low` to `high`."""

    shape: Shape
    low: int
    high: int

    @classmethod
    def of(cls, atom: Linear, vocabulary: Vocabulary) -> "Range":
        constant, amounts = Weights.of_difference(atom, vocabulary)
        rows = {name: row for name in sorted(amounts) if len(set(row := list(amounts[name].values()))) > 1}
        denominator = lcm(*(amount.denominator for row in rows.values() for amount in row))
        whole = {name: [int(amount * denominator) for amount in row] for name, row in rows.items()}
        steps = [amount - row[0] for row in whole.values() for amount in row if amount != row[0]]
        # A sum and its negative get the same shape.
        unit = gcd(*steps) * (1 if steps[0] > 0 else -1) if steps else 1
        origins = {name: min(row) if unit > 0 else max(row) for name, row in whole.items()}
        shape = tuple(
            (name, tuple((amount - origins[name]) // unit for amount in row)) for name, row in whole.items()
        )
        constant += sum(next(iter(own.values())) for name, own in amounts.items() if name not in rows)
        limit, most = Fraction(-constant * denominator - sum(origins.values()), unit), largest(shape)
        low, high = {
            "=": (ceil(limit), floor(limit)),
            "<": (0, ceil(limit) - 1),
            "<=": (0, floor(limit)),
            ">": (floor(limit) + 1, most),
            ">=": (ceil(limit), most),
        }[atom.sign if unit > 0 else atom.sign.translate(str.maketrans("<>", "><"))]
        return cls(shape, max(low, 0), min(high, most))


def largest(shape: Shape) -> int:
    return sum(max(row) for _, row in shape)


def follows(one: Shape, reached: int, other: Shape, wanted: int) -> bool:
    """Whether `one >= reached` implies `other >= wanted`, by the least that their difference can be."""
    first, second = dict(one), dict(other)
    shared = next((name for name in first if name in second), None)
    if shared is None:
        return False
    # Each shape was divided by its own greatest common divisor.
    own, its = max(second[shared]), max(first[shared])
    least = 0
    for name, row in first.items():
        least += min(its * b - own * a for a, b in zip(row, second.get(name, [0] * len(row)), strict=True))
    return own * reached + least > its * (wanted - 1)


def flipped(shape: Shape, bound: int) -> tuple[Shape, int]:
    """`shape < bound`, as a sum that reaches a bound."""
    return tuple((name, tuple(max(row) - amount for amount in row)) for name, row in shape), largest(
        shape
    ) - bound + 1
