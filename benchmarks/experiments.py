"""Each experiment on the logic, and the Markdown table that reports it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from analysis import Status
from benchmarks import jobs
from benchmarks.jobs import Pruned
from benchmarks.measuring import Measured, Meter
from benchmarks.race import RIVALS, Race, race
from benchmarks.reporting import markdown_table
from benchmarks.workloads import Generated, ModelFile, Workload

T = TypeVar("T")

# The experiments of the CoreDiag paper.
_REDUNDANCIES = (0.0, 0.5, 0.75, 0.875)
_IDEAS = 200
_CONFIGURING_REPEATS = 25

# The merge of unapproved proposals.
_PROPOSALS = 2000
_NEW_SHARES = (0.2, 0.95)
_CARELESS_SHARE = 0.05

# How a merge grows with the number of proposals.
_SCALING_BASE = Generated(ideas=1000)
_FEW_PROPOSALS = 20_000
_MANY_PROPOSALS = 200_000


@dataclass(frozen=True)
class Level:
    """Both of the paper's experiments at one rate of redundancy: finding the core, and configuring."""

    redundancy: float
    race: Race
    configuring_all: Measured[None]
    configuring_core: Measured[None]


def paper_levels(meter: Meter) -> list[Level]:
    # Finding a configuration takes only milliseconds, so it needs more repeats.
    configuring_meter = replace(meter, repeats=_CONFIGURING_REPEATS)
    levels = []
    for redundancy in _REDUNDANCIES:
        workload = Generated(_IDEAS, redundancy)
        result = race(workload, RIVALS, meter)
        core = result.ours.value.core
        with_all = _measure(configuring_meter, partial(jobs.configuring, workload, result.admitted))
        with_core = _measure(configuring_meter, partial(jobs.configuring, workload, core))
        levels.append(Level(redundancy, result, with_all, with_core))
    return levels


def races_table(races: Iterable[Race], meter: Meter) -> str:
    """A row for each algorithm in each race. Only the first row of a race describes the workload."""
    rows = []
    for result in races:
        rule_count = len(result.admitted)
        redundant_share = len(result.ours.value.redundant) / max(rule_count, 1)
        workload_cells = [result.workload.name, f"{rule_count:,}", f"{redundant_share:.1%}"]
        for algorithm, run in result.runs.items():
            run_cells = _run_cells(run, result.ours.seconds, meter.limit)
            rows.append([*workload_cells, algorithm, *run_cells])
            workload_cells = ["", "", ""]
    headings = [
        "Workload",
        "Rules",
        "Redundant",
        "Algorithm",
        "Seconds",
        "Times corediag",
        "Checks",
        "Peak MB",
    ]
    return markdown_table(headings, rows)


def _run_cells(run: Measured[Pruned] | None, our_seconds: float, limit: float) -> list[str]:
    """A run's seconds, their ratio to ours, its checks and its memory. A stopped run has only bounds."""
    if run is None:
        return [f"over {limit:.3g}", f"over {limit / our_seconds:.1f}", "", ""]
    ratio = run.seconds / our_seconds
    return [run.in_seconds(), f"{ratio:.1f}", f"{run.value.checks:,}", f"{run.peak_megabytes:.0f}"]


def configuring_table(levels: Iterable[Level]) -> str:
    rows = []
    for level in levels:
        with_all = level.configuring_all.in_milliseconds()
        with_core = level.configuring_core.in_milliseconds()
        rows.append([f"{level.redundancy:.1%}", with_all, with_core])
    return markdown_table(["Redundant", "With all rules, ms", "With the core, ms"], rows)


def reading_table(races: Iterable[Race]) -> str:
    """How long each model file took to read, which is all the preparation that a race needs."""
    rows = []
    for result in races:
        if isinstance(result.workload, ModelFile):
            megabytes = result.workload.path.stat().st_size / 1e6
            rows.append([result.workload.name, f"{megabytes:.1f}", f"{result.ours.preparing_seconds:.2f}"])
    return markdown_table(["File", "MB", "Seconds to read"], rows)


def explaining_table(workloads: Iterable[Workload], meter: Meter) -> str:
    rows = []
    for workload in workloads:
        run = _measure(meter, partial(jobs.explaining, workload))
        rows.append([workload.name, f"{run.value:,}", run.in_seconds()])
    return markdown_table(["Workload", "Rules explained", "Seconds"], rows)


def proposals_table(base: Workload, meter: Meter) -> str:
    """Merges unapproved proposals on top of `base`, once with few new ideas among them and once with many."""
    statuses = (Status.CORE, Status.REDUNDANT, Status.HELD, Status.CONFLICT)
    rows = []
    for new_share in _NEW_SHARES:
        job = partial(jobs.merging, base, _PROPOSALS, new_share=new_share, careless_share=_CARELESS_SHARE)
        run = _measure(meter, job)
        counts = [f"{run.value[status]:,}" for status in statuses]
        rows.append([base.name, f"{new_share:.0%}", *counts, run.in_seconds()])
    headings = ["On top of", "New ideas", "Core", "Redundant", "Held", "Conflict", "Seconds"]
    return markdown_table(headings, rows)


def scaling_table(meter: Meter) -> str:
    """Compares the time and the memory of a merge with those of one that has ten times the proposals."""
    few = _measure(meter, partial(jobs.merging, _SCALING_BASE, _FEW_PROPOSALS))
    many = _measure(meter, partial(jobs.merging, _SCALING_BASE, _MANY_PROPOSALS))
    time_ratio = many.seconds / few.seconds
    memory_ratio = many.added_megabytes / few.added_megabytes
    rows = [
        [f"{_FEW_PROPOSALS:,}", few.in_seconds(), f"{few.added_megabytes:.0f}"],
        [f"{_MANY_PROPOSALS:,}", many.in_seconds(), f"{many.added_megabytes:.0f}"],
        ["Ratio", f"{time_ratio:.1f}", f"{memory_ratio:.1f}"],
    ]
    return markdown_table(["Proposals", "Seconds", "MB, with the snapshot"], rows)


def _measure(meter: Meter, job: Callable[[], Callable[[], T]]) -> Measured[T]:
    """Measures a job that has to finish. It ends the benchmark if the job goes over the time limit."""
    run = meter.measure(job)
    if run is None:
        raise SystemExit("A measurement went over the time limit. Raise --limit.")
    return run
