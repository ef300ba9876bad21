"""Draws the wrong rules in the core against the votes cast."""

from collections.abc import Mapping
from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure

from benchmarks.crowd.figures import Rounds

#: matplotlib's circle, square, triangle and diamond.
_MARKERS = "os^D"


def draw(crowds: Mapping[str, Rounds], title: str, path: Path) -> None:
    """Draws each kind of crowd as a line for the mean of its seeds, in a band for their range."""
    figure = Figure(figsize=(7.5, 3.8), layout="constrained")
    axes = figure.subplots()
    for name, marker in zip(crowds, _MARKERS, strict=False):
        votes = []
        wrong_by_round = []
        for seeds in crowds[name]:
            votes.append(seeds[0]["votes"])
            wrong_by_round.append([figures["wrong_rules"] for figures in seeds])
        means = [mean(counts) for counts in wrong_by_round]
        lowest = [min(counts) for counts in wrong_by_round]
        highest = [max(counts) for counts in wrong_by_round]
        axes.plot(votes, means, marker=marker, markersize=4, label=name)
        axes.fill_between(votes, lowest, highest, alpha=0.15)
    axes.set(title=title, xlabel="Votes", ylabel="Wrong rules in the core", ylim=(0, None))
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
