"""Circuits that say whether some amounts add up to a bound."""

from bisect import bisect_left
from itertools import accumulate, starmap
from typing import TypeAlias

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.cardinality import binary_digits, merged, reaches, sorted_down

#: One addend: each amount that it can have, from 0 up, with a literal for having it. Exactly one is true.
Part: TypeAlias = dict[int, Lit]


class Diagram:
    """A decision diagram, through which a solver propagates far better than through columns.

    It can be large.
    """

    def __init__(self, circuit: Circuit, parts: list[Part]) -> None:
        self._circuit, self._nodes = circuit, dict[tuple[int, int], Lit]()
        self._most = [sum(map(max, parts[at:])) for at in range(len(parts) + 1)]
        self._amounts = [list(part) for part in parts]
        #: For each amount of each part, the literal for having at least that.
        self._ladders = [list(accumulate(reversed(part.values()), circuit.either))[::-1] for part in parts]

    @staticmethod
    def branches(parts: list[Part]) -> int:
        states, reach, branches = 1, 0, 0
        for part in parts[:-1]:
            branches, reach = branches + states * len(part), reach + max(part)
            states = min(states * len(part), reach + 1)
        return branches

    def at_least(self, bound: int, start: int = 0) -> Lit:
        """For the parts from `start` on."""
        if not 0 < bound <= self._most[start]:
            return TRUE if bound <= 0 else FALSE
        amounts, ladder = self._amounts[start], self._ladders[start]
        if start == len(self._amounts) - 1:
            return ladder[bisect_left(amounts, bound)]
        if (start, bound) not in self._nodes:
            rests = [self.at_least(bound - amount, start + 1) for amount in amounts]
            # Whatever this part has, the rest must reach what it leaves. A higher amount leaves less.
            steps = zip(rests, [*ladder[1:], FALSE], strict=True)
            self._nodes[start, bound] = self._circuit.all_apart(
                starmap(self._circuit.either, dict(steps).items())
            )
        return self._nodes[start, bound]


class Columns:
    """Adds up by binary digits.

    Where it `sorts`, each column is counted in unary, which is larger than adders. But a solver then sees
    that a budget is spent as soon as it is, and not only once everything is chosen.
    """

    def __init__(self, circuit: Circuit, parts: list[Part], *, sorts: bool) -> None:
        self._circuit, self._sorts, self._most = circuit, sorts, sum(map(max, parts))
        # Most amounts are small and a few large. Counting them that way round keeps the high columns nearly
        # empty.
        self._is_turned = (
            sum(2 * sum(part) - max(part) * len(part) for part in parts) + sum(map(_leans, parts)) > 0
        )
        if self._is_turned:
            parts = [{max(part) - amount: lit for amount, lit in part.items()} for part in parts]
        columns = [
            [circuit.any([lit for amount, lit in part.items() if amount >> place & 1]) for part in parts]
            for place in range(max(map(max, parts)).bit_length())
        ]
        columns = [[lit for lit in column if lit != FALSE] for column in columns]
        self._counts = (
            [sorted_down(circuit, column) for column in columns]
            if sorts
            else [binary_digits(circuit, columns)]
        )

    def at_least(self, bound: int) -> Lit:
        return -self._reaches(self._most - bound + 1) if self._is_turned else self._reaches(bound)

    def _reaches(self, bound: int) -> Lit:
        if not self._sorts:
            return reaches(self._circuit, self._counts[0], bound)
        # Topped up to a round bound, the sum reaches it if the last column's carries do.
        places, carries = len(self._counts), list[Lit]()
        top_up = -bound % (1 << places)
        for place, count in enumerate(self._counts):
            carries = ([TRUE] * (top_up >> place & 1) + merged(self._circuit, count, carries))[1::2]
        needed = (bound + top_up) >> places
        return TRUE if needed <= 0 else carries[needed - 1] if needed <= len(carries) else FALSE


def _leans(part: Part) -> int:
    """Positive if the part is at its highest when nothing is chosen."""
    return max(part) * ((part[max(part)] < 0) - (part[0] < 0)) if len(part) == 2 else 0
