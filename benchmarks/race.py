"""Races CoreDiag against its rivals on one workload, and checks that all find the same core."""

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
    """The runs on one workload. `ours` is CoreDiag's, and a rival that went over the limit has `None`."""

    workload: Workload
    ours: Measured[Pruned]
    rivals: dict[str, Measured[Pruned] | None]

    @property
    def runs(self) -> dict[str, Measured[Pruned] | None]:
        """All the runs by the name of their algorithm, with ours first."""
        return {Algorithm.COREDIAG.value: self.ours, **self.rivals}

    @property
    def admitted(self) -> list[int]:
        """The rules that took part in pruning, which leaves out those that admission turned away."""
        return sorted(self.ours.value.core + self.ours.value.redundant)


def race(workload: Workload, rivals: Sequence[str], meter: Meter) -> Race:
    """Measures CoreDiag and then each rival. It ends the benchmark if two cores differ."""
    print(f"Measuring {workload.name}", file=sys.stderr)
    ours = meter.measure(partial(jobs.pruning, workload, Algorithm.COREDIAG))
    if ours is None:
        sys.exit(f"{workload.name}: no core within {meter.limit:g} s. Raise --limit.")

    result = Race(workload, ours, rivals={})
    for name in rivals:
        if name == PEER:
            job = partial(peer.quickxplain, workload, frozenset(result.admitted))
        else:
            job = partial(jobs.pruning, workload, Algorithm(name))
        run = meter.measure(job)
        if run and run.value.core != ours.value.core:
            in_one_core_only = set(run.value.core) ^ set(ours.value.core)
            numbers = sorted(position + 1 for position in in_one_core_only)
            sys.exit(f"{workload.name}: {name} and corediag disagree on rules {numbers}.")
        result.rivals[name] = run
    return result
