"""Runs the algorithms on one workload, and holds them to the same core."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from analysis import Algorithm
from benchmarks import jobs, peer
from benchmarks.jobs import Pruned
from benchmarks.measuring import Measured, Meter
from benchmarks.workloads import Workload

PEER = "CPMpy"
RIVALS = (Algorithm.SEQUENTIAL.value, Algorithm.TEXTBOOK.value, PEER)


@dataclass(frozen=True)
class Race:
    """A rival that went over the time limit has `None`."""

    workload: Workload
    ours: Measured[Pruned]
    rivals: dict[str, Measured[Pruned] | None]

    @property
    def runs(self) -> dict[str, Measured[Pruned] | None]:
        return {Algorithm.COREDIAG.value: self.ours, **self.rivals}

    @property
    def rules(self) -> list[int]:
        return sorted(self.ours.value.core + self.ours.value.redundant)


def race(workload: Workload, rivals: Sequence[str], meter: Meter) -> Race:
    """Exits if two cores differ."""
    print(f"Measuring {workload.name}", file=sys.stderr)
    ours = meter.measure(partial(jobs.pruning, workload, Algorithm.COREDIAG))
    if ours is None:
        sys.exit(f"{workload.name}: no core within {meter.limit:g} s. Raise --limit.")
    found = Race(workload, ours, {})
    for name in rivals:
        found.rivals[name] = run = meter.measure(
            partial(peer.quickxplain, workload, frozenset(found.rules))
            if name == PEER
            else partial(jobs.pruning, workload, Algorithm(name))
        )
        if run and run.value.core != ours.value.core:
            differing = sorted(rule + 1 for rule in set(run.value.core) ^ set(ours.value.core))
            sys.exit(f"{workload.name}: {name} and corediag disagree on rules {differing}.")
    return found
