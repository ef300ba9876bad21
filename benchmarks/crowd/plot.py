"""Draws the wrong rules in the core against the votes cast."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure


def draw(crowds: Mapping[str, Sequence[Sequence[Mapping[str, float]]]], title: str, path: Path) -> None:
    """For each kind of crowd: a line for the mean of its seeds, and a band for their range."""
    figure = Figure(figsize=(7.5, 3.8), layout="constrained")
    axes = figure.subplots()
    for (name, runs), marker in zip(crowds.items(), "os^D", strict=False):
        votes = [figures["votes"] for figures in runs[0]]
        wrong = [[figures["wrong"] for figures in moment] for moment in zip(*runs, strict=True)]
        axes.plot(votes, list(map(mean, wrong)), marker=marker, markersize=4, label=name)
        axes.fill_between(votes, list(map(min, wrong)), list(map(max, wrong)), alpha=0.15)
    axes.set(title=title, xlabel="Votes", ylabel="Wrong rules in the core", ylim=(0, None))
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
