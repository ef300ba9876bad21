"""Draws the two experiments of the CoreDiag paper: finding the core, and finding a configuration."""

from collections.abc import Sequence
from math import nan
from pathlib import Path

from benchmarks.experiments import Level

#: matplotlib's circle, square, triangle and diamond.
_MARKERS = "os^D"


def draw(levels: Sequence[Level], path: Path) -> None:
    # Imported only here, so that the measuring processes do not pay for it in memory.
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 3.6), layout="constrained")
    checks_axes, seconds_axes, configuring_axes = figure.subplots(1, 3)
    rates = [f"{level.redundancy * 100:g}%" for level in levels]

    algorithms = levels[0].race.runs.keys()
    for algorithm, marker in zip(algorithms, _MARKERS, strict=False):
        runs = [level.race.runs[algorithm] for level in levels]
        # A run that went over the time limit leaves a gap in its line.
        checks = [run.value.checks if run else nan for run in runs]
        seconds = [run.seconds if run else nan for run in runs]
        checks_axes.plot(rates, checks, marker=marker, label=algorithm)
        seconds_axes.plot(rates, seconds, marker=marker)
    checks_axes.set(title="Checks to the core", xlabel="Redundant rules", ylim=(0, None))
    checks_axes.legend(frameon=False)
    seconds_axes.set(title="Seconds to the core", xlabel="Redundant rules", yscale="log")

    with_all = [level.configuring_all.seconds * 1000 for level in levels]
    with_core = [level.configuring_core.seconds * 1000 for level in levels]
    configuring_axes.plot(rates, with_all, color="black", marker="x", linestyle="dashed", label="all rules")
    configuring_axes.plot(rates, with_core, color="black", marker=".", label="the core")
    configuring_axes.set(title="Milliseconds to a configuration", xlabel="Redundant rules", ylim=(0, None))
    configuring_axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
