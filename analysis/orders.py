"""Orders: configurations, whole or partial, that were really built or sold.

They have two forms. To be stored, an order is a short text of cells: one character for each `Column`, which a
`Legend` turns back into values. To be judged, many orders are one `Batch`, which is a bitmap index: for each
value, an integer with a bit for each order. One `&` or `|` then evaluates a gate for all of these orders.

For example, take the columns colour (red, blue) and rack (yes, no). A column's first value has the cell `!`,
and its second `"`. So `"!` is a blue one with a rack, and `! ` a red one that says nothing of the rack. In a
batch of a red, a blue and another red order, red has the bits 0b101 and blue 0b010.
"""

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
#: The cell of an order that says nothing of a column's variable.
BLANK = " "
_SURROGATES = range(0xD800, 0xE000)


class OrderStatus(StrEnum):
    POSSIBLE = "possible"
    FORBIDDEN = "forbidden"
    UNKNOWN = "unknown"
    UNDECIDED = "undecided"


def cell_code(position: int) -> str:
    """The cell that stands for the value at this position in a column.

    It is never NUL or a surrogate, so any database can store it.
    """
    code_point = ord(BLANK) + 1 + position
    if code_point >= _SURROGATES.start:
        code_point += len(_SURROGATES)
    return chr(code_point)


@dataclass
class Column:
    """A column of a file of orders. Its names are changed when the variable or a value is renamed.

    It notes what was removed from the vocabulary. Another variable or value may take that name later, and a
    rename of the newcomer must not change what the old orders say.
    """

    variable: str
    #: The values that stand in the column, as the variable names them, or else as the file did.
    values: list[str] = field(default_factory=list)
    #: Those of the values that were taken out of the variable since.
    removed: list[str] = field(default_factory=list)
    #: Whether the variable itself was removed since.
    is_removed: bool = False


class Legend:
    """Reads an order's cells, which have one character for each column."""

    def __init__(self, columns: Sequence[Column], vocabulary: Vocabulary) -> None:
        self._choices_by_column = [_choices_by_cell(column, vocabulary) for column in columns]
        self._unknown: set[Choice] = set()
        for choices in self._choices_by_column:
            self._unknown |= {choice for choice in choices.values() if not vocabulary.has(choice)}

    def choices(self, cells: str) -> list[Choice]:
        """What an order says, without its blank cells and the columns whose variable is gone."""
        # This runs for every order, and `map` looks each cell up in its column without a loop in Python.
        choices = map(dict.get, self._choices_by_column, cells)
        return list(filter(None, choices))

    def unknown_among(self, choices: Sequence[Choice]) -> list[Choice]:
        """The choices whose value the variable does not have."""
        if self._unknown.isdisjoint(choices):
            return []
        return [choice for choice in choices if choice in self._unknown]

    def unknown_values(self, orders: Iterable[tuple[str, int]]) -> Counter[Choice]:
        """How many orders hold each unknown value. An order is given as its cells and its count."""
        counts = Counter[Choice]()
        if not self._unknown:
            return counts
        for cells, count in orders:
            unknown = self.unknown_among(self.choices(cells))
            counts.update(dict.fromkeys(unknown, count))
        return counts


def _choices_by_cell(column: Column, vocabulary: Vocabulary) -> dict[str, Choice]:
    if column.is_removed or column.variable not in vocabulary:
        return {}
    return {
        cell_code(position): Choice(column.variable, value) for position, value in enumerate(column.values)
    }


class Order(NamedTuple):
    choices: Sequence[Choice]
    #: How many times it was ordered.
    weight: int = 1


@dataclass(frozen=True)
class Batch:
    """Orders whose values are all in the vocabulary. A set of them is an integer with one bit for each.

    To *judge* a batch is to find out which of its orders the rules allow.
    """

    #: How many times each order was ordered.
    weights: Sequence[int]
    #: For each variable, the orders that say something of it.
    given: Mapping[str, int]
    #: For each value, the orders that have it. Judging fills in the variables that a possible order leaves
    #: open, so that the order becomes a valid configuration. `ordered` leaves those values out.
    values: Mapping[Choice, int]
    #: The orders that judging found to be impossible, and those on which time ran out.
    forbidden: int = 0
    undecided: int = 0

    @classmethod
    def joined(cls, batches: Sequence["Batch"]) -> "Batch":
        """The orders of all these batches as one, without the statuses and values that judging added."""
        weights: list[int] = []
        values = defaultdict[Choice, int](int)
        given = defaultdict[str, int](int)
        for batch in batches:
            for choice in batch.values:
                orders = batch.ordered(choice) << len(weights)
                if orders:
                    values[choice] |= orders
                    given[choice.variable] |= orders
            weights += batch.weights
        return cls(weights, dict(given), dict(values))

    @property
    def possible(self) -> int:
        all_orders = (1 << len(self.weights)) - 1
        return all_orders & ~self.forbidden & ~self.undecided

    def ordered(self, choice: Choice) -> int:
        """The orders that name this value themselves, and did not get it from judging."""
        return self.values.get(choice, 0) & self.given.get(choice.variable, 0)

    def weight_of(self, orders: int) -> int:
        """The sum of the weights of a set of orders, added up one binary digit at a time."""
        return sum((orders & plane).bit_count() << place for place, plane in enumerate(self._bit_planes))

    @cached_property
    def _bit_planes(self) -> list[int]:
        """For each binary digit from the lowest up, the orders whose weight has a 1 there."""
        planes = []
        for place in range(max(self.weights, default=0).bit_length()):
            digits = ["1" if weight >> place & 1 else "0" for weight in reversed(self.weights)]
            planes.append(int("".join(digits), 2))
        return planes


def batches_of(orders: Iterable[Order]) -> list[Batch]:
    batches = []
    remaining = iter(orders)
    while chunk := list(islice(remaining, BATCH)):
        batches.append(_batch_of(chunk))
    return batches


def _batch_of(orders: Sequence[Order]) -> Batch:
    values = defaultdict[Choice, int](int)
    for position, order in enumerate(orders):
        bit = 1 << position
        for choice in order.choices:
            values[choice] |= bit
    given = defaultdict[str, int](int)
    for choice, orders_with_choice in values.items():
        given[choice.variable] |= orders_with_choice
    return Batch([order.weight for order in orders], dict(given), dict(values))


def positions_in(batches: Sequence[Batch], sets: Iterable[int]) -> Iterator[int]:
    """The positions of some orders, given as a set for each batch. Positions count through all batches."""
    start = 0
    for batch, orders in zip(batches, sets, strict=True):
        lowest_first = reversed(f"{orders:b}")
        yield from (position for position, digit in enumerate(lowest_first, start) if digit == "1")
        start += len(batch.weights)


def order_at(batches: Sequence[Batch], position: int) -> list[Choice]:
    """What the order at this position says. All batches but the last must have the same size."""
    index, bit = divmod(position, len(batches[0].weights))
    batch = batches[index]
    return [choice for choice in batch.values if batch.ordered(choice) >> bit & 1]


def statuses_of(batches: Sequence[Batch]) -> list[OrderStatus]:
    """The status of each order in these judged batches, by its position."""
    statuses = [OrderStatus.POSSIBLE] * sum(len(batch.weights) for batch in batches)
    forbidden = [batch.forbidden for batch in batches]
    for position in positions_in(batches, forbidden):
        statuses[position] = OrderStatus.FORBIDDEN
    undecided = [batch.undecided for batch in batches]
    for position in positions_in(batches, undecided):
        statuses[position] = OrderStatus.UNDECIDED
    return statuses
