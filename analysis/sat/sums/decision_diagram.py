"""Encodes "the sum is at least k" as a multi-valued decision diagram.

A node says that the addends from some position on reach some bound. It branches on the amount of the addend
at that position, and each branch leads to the node for what the later addends must still reach. Equal nodes
are shared, also between bounds.

For example, take 3a + 2b + 4c >= 5, where a, b and c are 0 or 1. The top node branches on a. Without a, it
leads to the node for 2b + 4c >= 5, and with a to the node for 2b + 4c >= 2.

A solver propagates far better through a diagram than through binary digits, but a diagram can be very large.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.addends import Addend


def most_branches(addends: Sequence[Addend]) -> int:
    """An upper bound on the size of the diagram for one bound, found without building it."""
    branches = 0
    nodes = 1
    most_so_far = 0
    for addend in addends[:-1]:
        branches += nodes * len(addend)
        most_so_far += max(addend)
        # The next level has a node for each branch, or for each total so far if those are fewer.
        nodes = min(nodes * len(addend), most_so_far + 1)
    return branches


class DecisionDiagram:
    def __init__(self, circuit: Circuit, addends: Sequence[Addend]) -> None:
        self._circuit = circuit
        self._amounts = [list(addend) for addend in addends]
        #: For each amount of each addend, the literal for having at least that amount.
        self._has_at_least = [_order_encoding(circuit, addend) for addend in addends]
        highest = [max(addend) for addend in addends]
        #: For each position, the most that the addends from there on can come to.
        self._most_from = [sum(highest[position:]) for position in range(len(addends) + 1)]
        self._nodes: dict[tuple[int, int], Lit] = {}

    def at_least(self, bound: int) -> Lit:
        return self._node(0, bound)

    def _node(self, position: int, bound: int) -> Lit:
        """The literal which says that the addends from `position` on come to at least `bound`."""
        if bound <= 0:
            return TRUE
        if bound > self._most_from[position]:
            return FALSE
        if position == len(self._amounts) - 1:
            first_that_suffices = bisect_left(self._amounts[position], bound)
            return self._has_at_least[position][first_that_suffices]
        if (position, bound) not in self._nodes:
            self._nodes[position, bound] = self._branches(position, bound)
        return self._nodes[position, bound]

    def _branches(self, position: int, bound: int) -> Lit:
        """Builds a node as a conjunction, with one condition for each amount of the addend at `position`.

        The condition is: either this addend has more than the amount, or the later addends reach the bound
        less the amount.
        """
        children = [self._node(position + 1, bound - amount) for amount in self._amounts[position]]
        has_more = [*self._has_at_least[position][1:], FALSE]
        # Where several amounts lead to one child, the condition of the highest implies those of the others.
        # The amounts ascend, so the dict keeps just that condition.
        branches = dict(zip(children, has_more, strict=True))
        return self._circuit.all_apart(self._circuit.either(child, more) for child, more in branches.items())


def _order_encoding(circuit: Circuit, addend: Addend) -> list[Lit]:
    """For each amount from the lowest up, the literal for having that amount or a higher one."""
    from_the_highest = list(accumulate(reversed(addend.values()), circuit.either))
    return from_the_highest[::-1]
