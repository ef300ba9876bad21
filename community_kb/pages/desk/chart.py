"""The points of `desk/chart.html`, which draws the share of pruned rules over time."""

from collections.abc import Sequence
from dataclasses import dataclass

from community_kb.merging.models import Merge

# The edges of the plot, in the units of the template's SVG.
_LEFT = 44
_RIGHT = 630
_TOP = 10
_BOTTOM = 150


@dataclass(frozen=True)
class Point:
    x: int
    y: int
    merge: Merge


def chart_points(merges: Sequence[Merge]) -> list[Point]:
    """A point for each merge, with the last at the right edge.

    They stand evenly apart, as a quiet month would otherwise squeeze a busy day into a line.
    """
    last = len(merges) - 1
    spacing = (_RIGHT - _LEFT) / max(last, 1)
    points = []
    for position, merge in enumerate(merges):
        x = _RIGHT - spacing * (last - position)
        y = _BOTTOM - merge.redundancy * (_BOTTOM - _TOP)
        points.append(Point(round(x), round(y), merge))
    return points
