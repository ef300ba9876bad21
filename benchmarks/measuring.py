"""Runs each measurement in a process of its own, so that its memory is its own and it can be stopped."""

import multiprocessing
import resource
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median
from typing import Any, Generic, TypeVar

T = TypeVar("T")

# A run that takes longer than this is steady enough without repeats.
_REPEAT_WITHIN_SECONDS = 15


@dataclass(frozen=True)
class Measured(Generic[T]):
    """Seconds are processor time, which other programs on the machine disturb less than the clock's."""

    value: T
    seconds: float
    least_seconds: float
    most_seconds: float
    preparing_seconds: float
    #: The process's peak, and the part of it that the interpreter and the imports had not already taken.
    megabytes: float
    own_megabytes: float

    def spread(self, per_second: int = 1) -> str:
        """The median, and the range if there was more than one run."""
        median, least, most = (
            f"{per_second * s:.3g}" for s in (self.seconds, self.least_seconds, self.most_seconds)
        )
        return median if least == most else f"{median} ({least}–{most})"


@dataclass(frozen=True)
class Meter:
    repeats: int
    limit: float

    def measure(self, prepare: Callable[[], Callable[[], T]]) -> Measured[T] | None:
        """Times the work that `prepare` returns. `None` if it went over the limit."""
        context = multiprocessing.get_context("spawn")
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=self._run, args=(prepare, sender))
        process.start()
        sender.close()
        try:
            measured: Measured[T] | None = receiver.recv()
        except EOFError:
            measured = None
        process.join()
        if measured is None and process.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"A measurement failed with exit code {process.exitcode}.")
        return measured

    def _run(self, prepare: Callable[[], Callable[[], Any]], sender: Connection) -> None:
        at_start = _peak_megabytes()
        work, preparing = _timed(prepare)
        # The signal ends the process even while it is inside a solver.
        signal.setitimer(signal.ITIMER_PROF, self.limit)
        value, first = _timed(work)
        signal.setitimer(signal.ITIMER_PROF, 0)
        peak, times = _peak_megabytes(), [first]
        while len(times) < self.repeats and sum(times) < _REPEAT_WITHIN_SECONDS:
            times.append(_timed(work)[1])
        sender.send(Measured(value, median(times), min(times), max(times), preparing, peak, peak - at_start))


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def _peak_megabytes() -> float:
    if sys.platform == "linux":
        # Here `getrusage` would start from the parent's peak.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
