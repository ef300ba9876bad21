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
    sheet: str
    #: The line or the row in the file.
    row: int
    #: `None` where the file gives none.
    id: str | None
    #: The number of orders that the row stands for.
    count: int
    status: OrderStatus
    #: The order's values in their stored form, one character for each column. A `Legend` reads them.
    cells: str = field(repr=False)


@dataclass(frozen=True)
class Validation:
    """The orders of a file with their statuses. Why one is forbidden is worked out when it is asked for."""

    orders: list[JudgedOrder]
    warnings: list[Problem]
    _legend: Legend
    _advisor: Advisor
    _obstacles: dict[str, Obstacle | None] = field(default_factory=dict)

    @cached_property
    def counts(self) -> dict[str, int]:
        """The number of orders in all, as `rows`, and with each status. A row counts as its `count` says."""
        weights = Counter[OrderStatus]()
        for order in self.orders:
            weights[order.status] += order.count
        by_status = {status.value: weights[status] for status in OrderStatus}
        return {"rows": weights.total(), **by_status}

    def unknown_values(self) -> list[tuple[Choice, int]]:
        """The values that the model lacks, each with the number of its orders, the most frequent first."""
        unknown = [(order.cells, order.count) for order in self.orders if order.status is OrderStatus.UNKNOWN]
        return self._legend.unknown_values(unknown).most_common()

    def because(self, order: JudgedOrder) -> list[int] | None:
        """The rules that forbid the order, with none to spare. The list is empty if the tree alone does.

        It is `None` if the order is not forbidden, or time ran out.
        """
        obstacle = self.obstacle_to(order)
        return sorted(obstacle.rules) if obstacle else None

    def causes(self) -> Iterator[tuple[Obstacle | None, list[JudgedOrder]]]:
        """The forbidden orders, in groups that share the values at fault. Each group costs a few searches."""
        remaining = [order for order in self.orders if order.status is OrderStatus.FORBIDDEN]
        while remaining:
            first = remaining[0]
            obstacle = self.obstacle_to(first)
            in_group = {first.cells}
            if obstacle:
                in_group |= self._cells_with(obstacle.choices, remaining)
            yield obstacle, [order for order in remaining if order.cells in in_group]
            remaining = [order for order in remaining if order.cells not in in_group]

    def obstacle_to(self, order: JudgedOrder) -> Obstacle | None:
        """The values and rules that forbid the order. `None` if it is not forbidden, or time ran out."""
        if order.status is not OrderStatus.FORBIDDEN:
            return None
        if order.cells not in self._obstacles:
            choices = self._legend.choices(order.cells)
            self._obstacles[order.cells] = obstacle_to_order(self._advisor, choices)
        return self._obstacles[order.cells]

    def _cells_with(self, choices: list[Choice], orders: list[JudgedOrder]) -> set[str]:
        """The cells of those orders that have all the choices."""
        wanted = set(choices)
        distinct = {order.cells for order in orders}
        return {cells for cells in distinct if wanted.issubset(self._legend.choices(cells))}


def validate(analysis: Analysis, orders: bytes) -> Validation:
    """Judges a file of orders by the core and the locked rules. Raises `InputError` if it cannot be read."""
    vocabulary = analysis.document.vocabulary
    file = read_orders(orders, vocabulary)
    legend = Legend(file.columns, vocabulary, file.lists)
    advisor = Advisor(analysis.merged, analysis.budget)
    statuses = judge_cells(advisor, legend, list(file.distinct()))
    judged = [
        JudgedOrder(row.sheet, row.line, row.label or None, row.weight, statuses[row.cells], row.cells)
        for row in file.rows
    ]
    return Validation(judged, file.warnings, legend, advisor)
