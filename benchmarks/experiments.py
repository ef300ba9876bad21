"""Each experiment, and the table that reports it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from analysis import Status
from benchmarks import jobs
from benchmarks.measuring import Measured, Meter
from benchmarks.race import RIVALS, Race, race
from benchmarks.workloads import Generated, ModelFile, Workload

REDUNDANCIES = (0.0, 0.5, 0.75, 0.875)
_IDEAS = 200
_CONFIGURING_REPEATS = 25


@dataclass(frozen=True)
class Level:
    """Both of the paper's experiments at one rate of redundancy."""

    redundancy: float
    race: Race
    configuring_all: Measured[Any]
    configuring_core: Measured[Any]


def paper_levels(meter: Meter) -> list[Level]:
    levels, often = [], replace(meter, repeats=_CONFIGURING_REPEATS)
    for redundancy in REDUNDANCIES:
        found = race(Generated(_IDEAS, redundancy), RIVALS, meter)
        every, core = (
            _finished(often.measure(partial(jobs.configuring, found.workload, rules)))
            for rules in (found.rules, found.ours.value.core)
        )
        levels.append(Level(redundancy, found, every, core))
    return levels


def races_table(races: Iterable[Race], meter: Meter) -> str:
    rows = []
    for found in races:
        share = len(found.ours.value.redundant) / max(len(found.rules), 1)
        heading = [found.workload.name, f"{len(found.rules):,}", f"{share:.1%}"]
        for name, run in found.runs.items():
            seconds = run.seconds if run else meter.limit
            over = "" if run else "over "
            times = [
                run.spread() if run else f"over {seconds:.3g}",
                f"{over}{seconds / found.ours.seconds:.1f}",
            ]
            counts = [f"{run.value.checks:,}", f"{run.megabytes:.0f}"] if run else ["", ""]
            rows.append([*heading, name, *times, *counts])
            heading = [""] * len(heading)
    return _table("Workload|Rules|Redundant|Algorithm|Seconds|Times corediag|Checks|Peak MB", rows)


def configuring_table(levels: Iterable[Level]) -> str:
    rows = (
        [
            f"{level.redundancy:.1%}",
            level.configuring_all.spread(1000),
            level.configuring_core.spread(1000),
        ]
        for level in levels
    )
    return _table("Redundant|With all rules, ms|With the core, ms", rows)


def reading_table(races: Iterable[Race]) -> str:
    rows = (
        [
            found.workload.name,
            f"{found.workload.path.stat().st_size / 1e6:.1f}",
            f"{found.ours.preparing_seconds:.2f}",
        ]
        for found in races
        if isinstance(found.workload, ModelFile)
    )
    return _table("File|MB|Seconds to read", rows)


def explaining_table(workloads: Iterable[Workload], meter: Meter) -> str:
    runs = (
        (workload, _finished(meter.measure(partial(jobs.explaining, workload)))) for workload in workloads
    )
    rows = ([workload.name, f"{run.value:,}", run.spread()] for workload, run in runs)
    return _table("Workload|Rules explained|Seconds", rows)


def proposals_table(base: Workload, meter: Meter) -> str:
    statuses = (Status.CORE, Status.REDUNDANT, Status.HELD, Status.CONFLICT)
    rows = []
    for new in (0.2, 0.95):
        run = _finished(meter.measure(partial(jobs.merging, base, 2000, new, 0.05)))
        rows.append([base.name, f"{new:.0%}", *(f"{run.value[s]:,}" for s in statuses), run.spread()])
    return _table("On top of|New ideas|Core|Redundant|Held|Conflict|Seconds", rows)


def scaling_table(meter: Meter) -> str:
    runs = {
        proposals: _finished(meter.measure(partial(jobs.merging, Generated(1000), proposals, 0, 0)))
        for proposals in (20_000, 200_000)
    }
    rows = [[f"{size:,}", run.spread(), f"{run.own_megabytes:.0f}"] for size, run in runs.items()]
    few, many = runs.values()
    rows.append(
        ["Ratio", f"{many.seconds / few.seconds:.1f}", f"{many.own_megabytes / few.own_megabytes:.1f}"]
    )
    return _table("Proposals|Seconds|MB, with the snapshot", rows)


def _finished(run: Measured[Any] | None) -> Measured[Any]:
    if run is None:
        raise SystemExit("A measurement went over the time limit. Raise --limit.")
    return run


def _table(header: str, rows: Iterable[Sequence[str]]) -> str:
    columns = header.split("|")
    return "\n".join(f"| {' | '.join(row)} |" for row in (columns, ["---"] * len(columns), *rows))
