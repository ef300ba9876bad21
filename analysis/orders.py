"""Orders: configurations, whole or partial, that were really built or sold."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from analysis.vocabulary import Choice, Vocabulary

#: Orders are judged this many at a time. A longer bit set would make the change of one order dearer.
BATCH = 2048
BLANK = " "


class OrderStatus(StrEnum):
    POSSIBLE = "possible"
    FORBIDDEN = "forbidden"
    UNKNOWN = "unknown"
    UNDECIDED = "undecided"


def cell_code(position: int) -> str:
    """The character that stands for the value at this position in a column. No database minds any of them."""
    number = ord(BLANK) + 1 + position
    return chr(number if number < 0xD800 else number + 0x800)


@dataclass
class Column:
    """The values that stand in it, as the variable names them or else as the file did.

    `removed` ones were taken out of the variable since, and `is_removed` says that of the variable itself.
    They do not become something else that is later renamed to the same name.
    """

    variable: str
    values: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    is_removed: bool = False


class Legend:
    """Reads an order's cells, which have one character for each column."""

    def __init__(self, columns: Sequence[Column], vocabulary: Vocabulary) -> None:
        self._choices: list[dict[str, Choice]] = []
        self._unknown: set[Choice] = set()
        for column in columns:
            values = column.values if column.variable in vocabulary and not column.is_removed else []
            own = {cell_code(at): Choice(column.variable, value) for at, value in enumerate(values)}
            self._choices.append(own)
            self._unknown |= {c for c in own.values() if not vocabulary.has(c)}

    def choices(self, cells: str) -> list[Choice]:
        return list(filter(None, map(dict.get, self._choices, cells)))

    def unknown_among(self, choices: Sequence[Choice]) -> list[Choice]:
        return [] if self._unknown.isdisjoint(choices) else [c for c in choices if c in self._unknown]

    def unknown_values(self, orders: Iterable[tuple[str, int]]) -> Counter[Choice]:
        """How many orders hold each, given their cells and counts."""
        found = Counter[Choice]()
        for cells, count in orders if self._unknown else ():
            found.update(dict.fromkeys(self.unknown_among(self.choices(cells)), count))
        return found


class Order(NamedTuple):
    choices: Sequence[Choice]
    weight: int = 1


@dataclass(frozen=True)
class Batch:
    """Orders with known values. A set of them is an integer with one bit for each.

    `given` has the orders that say something of each variable, and `values` those that have each value. A
    judged batch has values for the other variables too, with which each possible order is valid.
    """

    weights: Sequence[int]
    given: Mapping[str, int]
    values: Mapping[Choice, int]
    forbidden: int = 0
    undecided: int = 0

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> "Batch":
        """What was ordered, as one batch without statuses or completions."""
        weights: list[int] = []
        values, given = defaultdict[Choice, int](int), defaultdict[str, int](int)
        for batch in batches:
            for choice in batch.values:
                if ordered := batch.ordered(choice) << len(weights):
                    values[choice] |= ordered
                    given[choice.variable] |= ordered
            weights += batch.weights
        return cls(weights, dict(given), dict(values))

    @property
    def possible(self) -> int:
        return ((1 << len(self.weights)) - 1) & ~self.forbidden & ~self.undecided

    def ordered(self, choice: Choice) -> int:
        return self.values.get(choice, 0) & self.given.get(choice.variable, 0)

    def weight_of(self, orders: int) -> int:
        return sum((orders & plane).bit_count() << place for place, plane in enumerate(self._planes))

    @cached_property
    def _planes(self) -> list[int]:
        """For each binary digit, the orders whose weight has it."""
        places, last_first = range(max(self.weights, default=0).bit_length()), self.weights[::-1]
        return [int("".join(["01"[weight >> place & 1] for weight in last_first]), 2) for place in places]


def batches_of(orders: Iterable[Order]) -> list[Batch]:
    batches, rest = [], iter(orders)
    while some := list(islice(rest, BATCH)):
        values, given = defaultdict[Choice, int](int), defaultdict[str, int](int)
        for at, order in enumerate(some):
            bit = 1 << at
            for choice in order.choices:
                values[choice] |= bit
        for choice, having in values.items():
            given[choice.variable] |= having
        batches.append(Batch([order.weight for order in some], dict(given), dict(values)))
    return batches


def positions_in(batches: Sequence[Batch], sets: Iterable[int]) -> Iterator[int]:
    """Takes a set of orders for each batch, and counts positions through all the batches."""
    start = 0
    for batch, orders in zip(batches, sets, strict=True):
        yield from (start + at for at, digit in enumerate(reversed(f"{orders:b}")) if digit == "1")
        start += len(batch.weights)


def order_at(batches: Sequence[Batch], position: int) -> list[Choice]:
    batch, at = batches[position // len(batches[0].weights)], position % len(batches[0].weights)
    return [choice for choice in batch.values if batch.ordered(choice) >> at & 1]


def statuses_of(batches: Sequence[Batch]) -> list[OrderStatus]:
    """By position, once they are judged."""
    statuses = [OrderStatus.POSSIBLE] * sum(len(batch.weights) for batch in batches)
    for position in positions_in(batches, (batch.forbidden for batch in batches)):
        statuses[position] = OrderStatus.FORBIDDEN
    for position in positions_in(batches, (batch.undecided for batch in batches)):
        statuses[position] = OrderStatus.UNDECIDED
    return statuses
