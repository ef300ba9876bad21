"""Orders: configurations, whole or partial, that were really built or sold.

They have two forms. To be stored, an order is a short text of cells: one character for each `Column`, which a
`Legend` turns back into values. To be judged, many orders are one `Batch`, which is a bitmap index: for each
value, an integer with a bit for each order. One `&` or `|` then evaluates a gate for all of these orders.

For example, take the columns colour (red, blue) and rack (yes, no). A column's first value has the cell `!`,
and its second `"`. So `"!` is a blue one with a rack, and `! ` a red one that says nothing of the rack. In a
batch of a red, a blue and another red order, red has the bits 0b101 and blue 0b010.

If the file has `OptionList`s, the cells go on after those of the columns. Each list adds `!`, a character for
each of its phrases that the order has, and a blank. It adds just the blank if the order's sheet lacks it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from analysis.option_lists import OptionList, reconciled
from analysis.vocabulary import Choice, Vocabulary

#: Orders are judged this many at a time. A longer bit set would make the change of one order dearer.
BATCH = 2048
#: The cell of an order that says nothing of a column's variable.
BLANK = " "
#: Begins the cells of a list, so that an empty list differs from none.
_LIST_START = "!"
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


def list_cells(positions: Iterable[int] | None) -> str:
    """The cells of a list that has the phrases at these positions. `None` says that there is no list."""
    if positions is None:
        return BLANK
    return _LIST_START + "".join(map(cell_code, sorted(set(positions)))) + BLANK


class Order(NamedTuple):
    choices: Sequence[Choice]
    #: How many times it was ordered.
    weight: int = 1
    #: Further choices, for those of their variables that `choices` says nothing of. Many orders share one
    #: such set, so an order that lists three of 400 options costs no more than its three.
    otherwise: frozenset[Choice] = frozenset()


class Legend:
    """Reads an order's cells: one character for each column, and then those of the lists."""

    def __init__(
        self, columns: Sequence[Column], vocabulary: Vocabulary, lists: Sequence[OptionList] = ()
    ) -> None:
        self._choices_by_column = [_choices_by_cell(column, vocabulary) for column in columns]
        self._choices_by_list = [_phrases_by_cell(option_list) for option_list in lists]
        self._unless_named = [option_list.unless_named(vocabulary) for option_list in lists]
        #: The union of `_unless_named`, by the positions of the lists that an order has.
        self._otherwise: dict[tuple[int, ...], frozenset[Choice]] = {}
        self._vocabulary = vocabulary
        readable: set[Choice] = set().union(*self._unless_named)
        for choices in self._choices_by_column:
            readable.update(choices.values())
        for phrases in self._choices_by_list:
            readable.update(*phrases.values())
        self._known = set(filter(vocabulary.has, readable))
        self._can_be_unknown = bool(lists) or len(self._known) < len(readable)

    def order(self, cells: str, weight: int = 1) -> Order:
        """What an order says, without its blank cells and the columns whose variable is gone."""
        # This runs for every order, and `map` looks each cell up in its column without a loop in Python.
        choices = list(filter(None, map(dict.get, self._choices_by_column, cells)))
        if not self._choices_by_list:
            return Order(choices, weight)
        present = []
        for position, of_list in enumerate(cells[len(self._choices_by_column) :].split(BLANK)):
            if of_list:
                present.append(position)
            for cell in of_list.removeprefix(_LIST_START):
                choices += self._choices_by_list[position][cell]
        return Order(reconciled(choices, self._vocabulary), weight, self._otherwise_with(tuple(present)))

    def _otherwise_with(self, lists: tuple[int, ...]) -> frozenset[Choice]:
        if lists not in self._otherwise:
            of_lists = [self._unless_named[position] for position in lists]
            self._otherwise[lists] = frozenset[Choice]().union(*of_lists)
        return self._otherwise[lists]

    def choices(self, cells: str) -> list[Choice]:
        """All that an order says, with a "no" for each option that its lists leave out."""
        choices, _weight, otherwise = self.order(cells)
        stated = dict(choices) if otherwise else {}
        return [*choices, *sorted(choice for choice in otherwise if choice.variable not in stated)]

    def unknown_among(self, choices: Sequence[Choice]) -> list[Choice]:
        """The choices that the vocabulary does not have."""
        if not self._can_be_unknown or self._known.issuperset(choices):
            return []
        return [choice for choice in choices if choice not in self._known]

    def unknown_values(self, orders: Iterable[tuple[str, int]]) -> Counter[Choice]:
        """How many orders hold each unknown value. An order is given as its cells and its count."""
        counts = Counter[Choice]()
        if not self._can_be_unknown:
            return counts
        for cells, count in orders:
            unknown = self.unknown_among(self.order(cells).choices)
            counts.update(dict.fromkeys(unknown, count))
        return counts


def _choices_by_cell(column: Column, vocabulary: Vocabulary) -> dict[str, Choice]:
    if column.is_removed or column.variable not in vocabulary:
        return {}
    return {
        cell_code(position): Choice(column.variable, value) for position, value in enumerate(column.values)
    }


def _phrases_by_cell(option_list: OptionList) -> dict[str, list[Choice]]:
    numbered = enumerate(option_list.phrases)
    return {cell_code(position): option_list.choices_in(phrase) for position, phrase in numbered}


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
    sharing = defaultdict[frozenset[Choice], int](int)
    for position, order in enumerate(orders):
        bit = 1 << position
        if order.otherwise:
            sharing[order.otherwise] |= bit
        for choice in order.choices:
            values[choice] |= bit
    given = defaultdict[str, int](int)
    for choice, orders_with_choice in values.items():
        given[choice.variable] |= orders_with_choice
    for otherwise, sharing_orders in sharing.items():
        for choice in sorted(otherwise):
            if silent := sharing_orders & ~given[choice.variable]:
                values[choice] |= silent
                given[choice.variable] |= silent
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
