"""Measures the processor time and the memory that a piece of work takes.

Each measurement runs in a new process, so that its peak memory owes nothing to earlier ones, and so that it
can be stopped. Processor time is used because other programs on the machine disturb it less than the clock.
"""

import multiprocessing
import re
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

from benchmarks.reporting import with_range

T = TypeVar("T")

#: Once the runs have taken this long together, the figure is steady enough without more repeats.
_REPEAT_WITHIN_SECONDS = 15


@dataclass(frozen=True)
class Measured(Generic[T]):
    """What a piece of work gave and what it cost."""

    value: T
    #: The median of the runs.
    seconds: float
    least_seconds: float
    most_seconds: float
    preparing_seconds: float
    peak_megabytes: float
    #: The peak, less what the interpreter and the imports had taken before the preparation.
    added_megabytes: float

    def in_seconds(self) -> str:
        """The median time as text, with the range if the runs differ."""
        return with_range(self.seconds, self.least_seconds, self.most_seconds, ".3g")

    def in_milliseconds(self) -> str:
        return with_range(1000 * self.seconds, 1000 * self.least_seconds, 1000 * self.most_seconds, ".3g")


@dataclass(frozen=True)
class Meter:
    """Runs work up to `repeats` times, and stops it if the first run takes more than `limit` seconds."""

    repeats: int
    limit: float

    def measure(self, prepare: Callable[[], Callable[[], T]]) -> Measured[T] | None:
        """Times the work that `prepare` returns, or gives `None` if the work goes over the limit.

        `prepare` is pickled for the new process, so it can be a `partial` but not a lambda.
        """
        context = multiprocessing.get_context("spawn")
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=self._measure_in_child, args=(prepare, sender))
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

    def _measure_in_child(self, prepare: Callable[[], Callable[[], Any]], sender: Connection) -> None:
        megabytes_at_start = _peak_megabytes()
        work, preparing_seconds = _timed(prepare)

        # The timer's signal, SIGPROF, ends the process even while it is inside a solver.
        signal.setitimer(signal.ITIMER_PROF, self.limit)
        value, first_seconds = _timed(work)
        signal.setitimer(signal.ITIMER_PROF, 0)
        peak_megabytes = _peak_megabytes()

        times = [first_seconds]
        while len(times) < self.repeats and sum(times) < _REPEAT_WITHIN_SECONDS:
            _, seconds = _timed(work)
            times.append(seconds)
        measured = Measured(
            value=value,
            seconds=median(times),
            least_seconds=min(times),
            most_seconds=max(times),
            preparing_seconds=preparing_seconds,
            peak_megabytes=peak_megabytes,
            added_megabytes=peak_megabytes - megabytes_at_start,
        )
        sender.send(measured)


def _timed(work: Callable[[], T]) -> tuple[T, float]:
    # The work runs in this one thread. While the limit's timer is set, Linux advances `process_time` only in
    # ticks of some milliseconds, so that quick work would seem to take no time.
    started = time.thread_time()
    value = work()
    return value, time.thread_time() - started


def _peak_megabytes() -> float:
    """The most memory that this process has had resident so far."""
    if sys.platform == "linux":
        # On Linux, `getrusage` would start from the parent's peak.
        status = Path("/proc/self/status").read_text()
        [kilobytes] = re.findall(r"VmHWM:\s*(\d+)", status)
        return int(kilobytes) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
