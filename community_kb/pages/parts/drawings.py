"""The coordinates of the two drawings: which rules imply which, and the redundancy rate over time."""

from collections.abc import Sequence
from dataclasses import dataclass

from community_kb.merging.models import Merge

_MOST_NODES, _ROW = 4, 30
_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 630, 10, 150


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


@dataclass(frozen=True)
class Point:
    x: int
    y: int
    merge: Merge


def chart_points(merges: Sequence[Merge]) -> list[Point]:
    """Merges stand evenly apart, as a quiet month would otherwise squeeze a busy day into a line."""
    step = (_RIGHT - _LEFT) / max(len(merges) - 1, 1)
    return [
        Point(
            round(_RIGHT - step * (len(merges) - 1 - at)),
            round(_BOTTOM - merge.redundancy * (_BOTTOM - _TOP)),
            merge,
        )
        for at, merge in enumerate(merges)
    ]
