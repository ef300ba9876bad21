"""The layout of `parts/diagram.html`: some core rules on the left, and those that they imply on the right."""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_NODES = 4
_ROW_HEIGHT = 30
#: A node has room for only two digits, so a larger count is shown as "99+ more".
_LARGEST_COUNT = 99


@dataclass(frozen=True)
class Node:
    label: str
    y: int


@dataclass(frozen=True)
class Diagram:
    height: int
    covering: list[Node]
    pruned: list[Node]

    @classmethod
    def of(cls, covering: Sequence[int], pruned: Sequence[int], pruned_in_all: int) -> "Diagram":
        """Lays out the rules with these numbers. `pruned` may list only a few of the `pruned_in_all`."""
        left = _labels(covering, len(covering)) or ["always"]
        right = _labels(pruned, pruned_in_all)
        height = _ROW_HEIGHT * max(len(left), len(right))
        return cls(height, _centred(left, height), _centred(right, height))

    @property
    def middle(self) -> int:
        return self.height // 2


def _labels(numbers: Sequence[int], in_all: int) -> list[str]:
    """A label for each rule. If they do not all fit, the last label counts the rest."""
    all_fit = len(numbers) == in_all <= _MOST_NODES
    named = numbers if all_fit else numbers[: _MOST_NODES - 1]
    labels = [f"#{number}" for number in named]
    left_out = in_all - len(named)
    if left_out > _LARGEST_COUNT:
        labels.append(f"{_LARGEST_COUNT}+ more")
    elif left_out > 0:
        labels.append(f"{left_out} more")
    return labels


def _centred(labels: list[str], height: int) -> list[Node]:
    margin = (height - _ROW_HEIGHT * len(labels)) // 2
    first_y = margin + _ROW_HEIGHT // 2
    return [Node(label, first_y + _ROW_HEIGHT * row) for row, label in enumerate(labels)]
