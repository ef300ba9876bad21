"""The coordinates of the two drawings: which rules imply which, and the redundancy rate over time."""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_NODES, _ROW = 4, 30


@dataclass(frozen=True)
class Node:
    label: str
    y: int


@dataclass(frozen=True)
class Diagram:
    height: int
    middle: int
    covering: list[Node]
    pruned: list[Node]

    @classmethod
    def of(cls, covering: Sequence[int], pruned: Sequence[int], pruned_in_all: int) -> "Diagram":
        sides = _labels(covering, len(covering)) or ["always"], _labels(pruned, pruned_in_all)
        height = _ROW * max(map(len, sides))
        left, right = (
            [Node(label, (height + _ROW * (2 * row + 1 - len(side))) // 2) for row, label in enumerate(side)]
            for side in sides
        )
        return cls(height, height // 2, left, right)


def _labels(numbers: Sequence[int], in_all: int) -> list[str]:
    named = numbers if len(numbers) == in_all <= _MOST_NODES else numbers[: _MOST_NODES - 1]
    return [f"#{number}" for number in named] + [
        f"{min(in_all - len(named), 99)}{'+' * (in_all > 102)} more"
    ] * (in_all > len(named))
