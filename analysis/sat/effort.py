"""Counts work rather than timing it, so that the same work always comes to the same figure.

The unit is the time in which a solver assigns one value. The constants say roughly how many units the other
kinds of work take.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

#: Writing a clause and handing it to a solver.
CLAUSE = 30
#: One call of a solver, without the values that it then assigns.
CALL = 100
#: Each literal that a call assumes.
ASSUMPTION = 2
#: Evaluating one gate or input on a set of configurations.
GATE = 10


class EffortSpentError(Exception):
    """The work has passed its limit, and was broken off."""


class Effort:
    """A running total of work, on which a limit can be put for a while."""

    def __init__(self) -> None:
        self.spent = 0
        self._limit = math.inf

    def spend(self, units: int) -> None:
        self.spent += units
        if self.spent > self._limit:
            raise EffortSpentError

    @contextmanager
    def limited_to(self, units: int) -> Iterator[None]:
        """Inside it, `spend` raises `EffortSpentError` once that many more units are spent."""
        self._limit = self.spent + units
        try:
            yield
        finally:
            self._limit = math.inf
