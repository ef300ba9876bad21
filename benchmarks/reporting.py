"""How all the benchmarks print their figures."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import median

_NAME_WIDTH = 58


def verdict(is_met: bool) -> str:
    """Says whether a target is met, so that a miss stands out."""
    return "met" if is_met else "MISSED"


def p95(seconds: Sequence[float]) -> float:
    """The 95th percentile, by nearest rank."""
    rank = math.ceil(0.95 * len(seconds))
    return sorted(seconds)[rank - 1]


def with_range(middle: float, least: float, most: float, number_format: str) -> str:
    """A figure followed by its range in brackets. A range whose ends print alike is left out."""
    figure = format(middle, number_format)
    lower_end = format(least, number_format)
    upper_end = format(most, number_format)
    if lower_end == upper_end:
        return figure
    return f"{figure} ({lower_end}–{upper_end})"


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [markdown_row(headings), markdown_row(["---"] * len(headings))]
    lines += [markdown_row(row) for row in rows]
    return "\n".join(lines)


def markdown_row(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cells) + " |"


def millisecond_columns(*figures: float) -> str:
    """Shows figures that are given in seconds as whole milliseconds, in columns of 8 characters."""
    return "".join(f"{seconds * 1000:8.0f}" for seconds in figures)


def show_times(title: str, times: Mapping[str, Sequence[float]], *, target_seconds: float) -> None:
    """Prints a row for each kind of request in `times`, and says whether its p95 is under the target."""
    headings = f"{'':<{_NAME_WIDTH}}{'count':>6}{'median':>8}{'p95':>8}{'most':>8}"
    print(f"\n{title}")
    print(f"{headings}  p95 under {target_seconds * 1000:.0f} ms")
    for name, seconds in times.items():
        label = name[: _NAME_WIDTH - 1].ljust(_NAME_WIDTH)
        figures = millisecond_columns(median(seconds), p95(seconds), max(seconds))
        is_met = p95(seconds) < target_seconds
        print(f"{label}{len(seconds):>6}{figures}  {verdict(is_met)}", flush=True)
