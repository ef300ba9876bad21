"""Lets a process's threads work one after another, rather than all at once.

Only one of them can run Python anyway. A thread gives up the interpreter at each row that it reads, and
among busy threads it then waits to get it back, perhaps with the database locked.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """In order of arrival. A turn lasts at most `seconds`, and longer work goes on beside the next."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._changed = threading.Condition()
        self._line: deque[object] = deque()
        self._holder: object = None
        self._ends = 0.0

    @contextmanager
    def taken(self) -> Iterator[None]:
        ticket = object()
        with self._changed:
            self._line.append(ticket)
            self._changed.wait_for(lambda: self._line[0] is ticket)
            self._changed.wait_for(lambda: self._holder is None, self._ends - time.monotonic())
            self._holder, self._ends = self._line.popleft(), time.monotonic() + self._seconds
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                if self._holder is ticket:
                    self._holder = None
                    self._changed.notify_all()
