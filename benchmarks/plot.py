"""Draws the paper's two experiments."""

from collections.abc import Sequence
from math import nan
from pathlib import Path

from benchmarks.experiments import Level

_MARKERS = "os^D"


def draw(levels: Sequence[Level], path: Path) -> None:
    # Imported only here, so that the measuring processes do not pay for it in memory.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.6), layout="constrained")
    checks, seconds, configuring = figure.subplots(1, 3)
    rates = [f"{level.redundancy * 100:g}%" for level in levels]
    for name, marker in zip(levels[0].race.runs, _MARKERS, strict=False):
        runs = [level.race.runs[name] for level in levels]
        checks.plot(rates, [run.value.checks if run else nan for run in runs], marker=marker, label=name)
        seconds.plot(rates, [run.seconds if run else nan for run in runs], marker=marker)
    configuring.plot(
        rates, [level.configuring_all.seconds * 1000 for level in levels], "kx--", label="all rules"
    )
    configuring.plot(
        rates, [level.configuring_core.seconds * 1000 for level in levels], "k.-", label="the core"
    )
    checks.set(title="Checks to the core", xlabel="Redundant rules", ylim=(0, None))
    seconds.set(title="Seconds to the core", xlabel="Redundant rules", yscale="log")
    configuring.set(title="Milliseconds to a configuration", xlabel="Redundant rules", ylim=(0, None))
    checks.legend(frameon=False)
    configuring.legend(frameon=False)
    figure.savefig(path, dpi=110)
