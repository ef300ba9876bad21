"""Work, counted rather than timed, so that the same work always comes to the same figure.

The unit is one value that a solver assigns. The other costs are about as many times as long as that takes.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

#: Writing a clause and handing it to a solver.
CLAUSE = 30
#: Asking a solver, apart from what it then does.
CALL = 100
#: Each literal that a call assumes.
ASSUMPTION = 2
#: Evaluating one gate or input on a set of configurations.
GATE = 10


class EffortSpentError(Exception):
    """The work has passed its limit, and was broken off."""


class Effort:
    def __init__(self) -> None:
        self.spent = 0
        self._limit = math.inf

    def spend(self, units: int) -> None:
        self.spent += units
        if self.spent > self._limit:
            raise EffortSpentError

    @contextmanager
    def limited_to(self, units: int) -> Iterator[None]:
        self._limit = self.spent + units
        try:
            yield
        finally:
            self._limit = math.inf
