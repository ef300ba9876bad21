"""Judges a file of orders by the rules of a model."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from analysis.errors import Problem
from analysis.file_analysis import Analysis
from analysis.formats.reading import read_orders
from analysis.orders import Legend, OrderStatus
from analysis.questions.advisor import Advisor
from analysis.questions.configuration import Obstacle
from analysis.questions.orders import judge_cells, obstacle_to_order
from analysis.vocabulary import Choice


@dataclass(frozen=True, slots=True)
class JudgedOrder:
    """`row` is the line or the row in the file, and `id` is `None` where the file gives none."""

    sheet: str
    row: int
    id: str | None
    count: int
    status: OrderStatus
    cells: str = field(repr=False)


@dataclass(frozen=True)
class Validation:
    orders: list[JudgedOrder]
    warnings: list[Problem]
    _legend: Legend
    _advisor: Advisor
    _obstacles: dict[str, Obstacle | None] = field(default_factory=dict)

    @cached_property
    def counts(self) -> dict[str, int]:
        """Of weighed rows: all of them as `rows`, and those with each status."""
        weights = Counter[OrderStatus]()
        for order in self.orders:
            weights[order.status] += order.count
        return {"rows": weights.total(), **{status.value: weights[status] for status in OrderStatus}}

    def unknown_values(self) -> list[tuple[Choice, int]]:
        """With the number of orders that hold each, the most frequent first."""
        unknown = (order for order in self.orders if order.status is OrderStatus.UNKNOWN)
        return self._legend.unknown_values((order.cells, order.count) for order in unknown).most_common()

    def because(self, order: JudgedOrder) -> list[int] | None:
        """The rules that forbid it, with none to spare. `None` if it is not forbidden, or time ran out."""
        obstacle = self.obstacle_to(order)
        return sorted(obstacle.rules) if obstacle else None

    def causes(self) -> Iterator[tuple[Obstacle | None, list[JudgedOrder]]]:
        """The forbidden orders, in groups that share the values at fault. Each group costs a few searches."""
        left = [order for order in self.orders if order.status is OrderStatus.FORBIDDEN]
        while left:
            obstacle = self.obstacle_to(left[0])
            sharing = {
                cells
                for cells in {order.cells for order in left}
                if obstacle and set(obstacle.choices) <= set(self._legend.choices(cells))
            } | {left[0].cells}
            yield obstacle, [order for order in left if order.cells in sharing]
            left = [order for order in left if order.cells not in sharing]

    def obstacle_to(self, order: JudgedOrder) -> Obstacle | None:
        if order.status is OrderStatus.FORBIDDEN and order.cells not in self._obstacles:
            self._obstacles[order.cells] = obstacle_to_order(self._advisor, self._legend.choices(order.cells))
        return self._obstacles.get(order.cells)


def validate(analysis: Analysis, orders: bytes) -> Validation:
    """By the core and the locked rules. Raises `InputError` if the file of orders cannot be read."""
    vocabulary = analysis.document.vocabulary
    file, advisor = read_orders(orders, vocabulary), Advisor(analysis.merged, analysis.budget)
    legend = Legend(file.columns, vocabulary)
    statuses = judge_cells(advisor, legend, list(file.distinct()))
    judged = [
        JudgedOrder(row.sheet, row.line, row.label or None, row.weight, statuses[row.cells], row.cells)
        for row in file.rows
    ]
    return Validation(judged, file.warnings, legend, advisor)
