"""Reading and merging a made-up order guide of 400 rows, and one of ten times that size."""

import argparse
import csv
import json
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.app.support.client import API
from benchmarks.app.support.made_up_guide import MODELS, NOT_AVAILABLE, MadeUpGuide
from benchmarks.app.support.sites import create_kb, running
from benchmarks.reporting import markdown_table, verdict, with_range
from testbed.site import Site

_ROWS = 400
_TIMES_LARGER = 10
_TARGET_SECONDS = 5
_TARGET_RATIO = 15
_RUNS = 3
#: The cells of about so many rows are checked.
_CHECKED_ROWS = 100


class _Seconds(NamedTuple):
    #: The upload, which reads and stores the file, and then the worker's merge.
    app: float
    #: `community-kb analyze`, without starting Python.
    command: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=_RUNS)
    runs = parser.parse_args().runs
    small_guide = MadeUpGuide(_ROWS)
    large_guide = MadeUpGuide(_ROWS * _TIMES_LARGER)
    small = []
    large = []
    for _ in range(runs):
        small.append(_measure(small_guide))
        large.append(_measure(large_guide))

    rows = [
        _row("In the app", [run.app for run in small], [run.app for run in large]),
        _row("`analyze`", [run.command for run in small], [run.command for run in large]),
    ]
    targets = f"Within {_TARGET_SECONDS} s and {_TARGET_RATIO} times"
    print(markdown_table(["", f"{_ROWS} rows, s", f"{_TIMES_LARGER} times as many", "Ratio", targets], rows))


def _row(title: str, small: list[float], large: list[float]) -> list[str]:
    ratios = [larger / smaller for smaller, larger in zip(small, large, strict=True)]
    is_met = median(small) <= _TARGET_SECONDS and median(ratios) <= _TARGET_RATIO
    figures = [with_range(median(runs), min(runs), max(runs), ".3g") for runs in (small, large, ratios)]
    return [title, *figures, verdict(is_met)]


def _measure(guide: MadeUpGuide) -> _Seconds:
    content = guide.workbook()
    with running("sqlite") as site:
        file = site.folder / "guide.xlsx"
        file.write_bytes(content)
        report = json.loads(site.run("analyze", file, "--json"))
        _require_all_rules(guide, len(report["rules"]))
        _require_right_cells(guide, site, file)

        started = time.monotonic()
        owner = create_kb(site, file.name, content)
        upload_seconds = time.monotonic() - started
        owner.await_merge()
        merge = owner.read(API + "merges/latest/")
    if not merge["proven"]:
        raise SystemExit("The merge is not proven.")
    return _Seconds(upload_seconds + merge["seconds"], sum(report["seconds"].values()))


def _require_all_rules(guide: MadeUpGuide, rule_count: int) -> None:
    """A guide is quick to merge if its footnotes are not read, which must not pass for a result."""
    lacking_on_some_model = sum(NOT_AVAILABLE in option.cells for option in guide.options)
    footnotes = sum(len(option.footnotes) for option in guide.options)
    if rule_count < lacking_on_some_model + footnotes:
        raise SystemExit(f"Only {rule_count:,} rules were read.")


def _require_right_cells(guide: MadeUpGuide, site: Site, file: Path) -> None:
    """Orders one option on one model for each cell of some rows. Just those with a dash must be forbidden."""
    options = guide.options[:: len(guide.options) // _CHECKED_ROWS + 1]
    orders = site.folder / "orders.csv"
    expected = []
    with orders.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, ["Model", *[option.code for option in options]])
        writer.writeheader()
        for option in options:
            for model, cell in zip(MODELS, option.cells, strict=True):
                writer.writerow({"Model": model.replace("\n", " "), option.code: "yes"})
                expected.append("forbidden" if cell == NOT_AVAILABLE else "possible")
    report = json.loads(site.attempt("validate", file, orders, "--json").output)
    if [order["status"] for order in report["orders"]] != expected:
        raise SystemExit("A cell of the guide was misread.")


if __name__ == "__main__":
    main()
