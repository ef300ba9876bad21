"""A file of orders as it was read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.errors import Problem
from analysis.formats.sheets.grid import Sheet
from analysis.option_lists import OptionList
from analysis.orders import Column


class OrderRow(NamedTuple):
    """One order, and where in the file it stands."""

    sheet: str
    line: int
    label: str
    #: How many were ordered.
    weight: int
    #: One character for each of the file's columns, and then those of its lists.
    cells: str


class OrderSource(NamedTuple):
    """A file's sheets, and the warnings that came up while they were taken from it."""

    sheets: list[Sheet]
    warnings: list[Problem]


@dataclass
class OrderFile:
    """The orders of all a file's sheets."""

    columns: list[Column] = field(default_factory=list)
    rows: list[OrderRow] = field(default_factory=list)
    #: The headings of the columns that are not read. Nothing else of these columns is kept.
    ignored: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    #: If there is a question for the person, all that is needed to read the file again with the answer.
    source: OrderSource | None = None
    lists: list[OptionList] = field(default_factory=list)

    def distinct(self) -> dict[str, int]:
        """Each distinct `cells` among the rows, with the sum of their weights."""
        weights: dict[str, int] = {}
        for row in self.rows:
            weights[row.cells] = weights.get(row.cells, 0) + row.weight
        return weights
