"""The chart of redundancy over time."""

from collections.abc import Sequence
from dataclasses import dataclass

from community_kb.merging.models import Merge

_LEFT, _RIGHT, _TOP, _BOTTOM = 44, 630, 10, 150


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
