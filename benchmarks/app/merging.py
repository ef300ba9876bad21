"""A first merge in the app, database included, beside `community-kb analyze` on the same file."""

import json
import time
from statistics import median
from typing import NamedTuple

from benchmarks.app.support.options import ModelOptions, parse_model_options
from benchmarks.app.support.sites import create_kb, running
from benchmarks.reporting import verdict

_RUNS = 3
_TARGET_RATIO = 1.5


class _Seconds(NamedTuple):
    """The times of one run: of the app's merge, of the whole `analyze` command, and of two parts of that."""

    app: float
    command: float
    reading_and_core: float
    core: float


def main() -> None:
    options = parse_model_options(__doc__, generated_rules=20_000)
    runs = [_measure(options) for _ in range(_RUNS)]
    app_seconds = median(run.app for run in runs)
    command_seconds = median(run.command for run in runs)
    comparisons = {
        "analyze, the whole command": command_seconds,
        "analyze, reading and core": median(run.reading_and_core for run in runs),
        "analyze, core alone": median(run.core for run in runs),
    }
    print(f"\n{options.filename}, medians of {_RUNS}. The app's merge: {app_seconds:.2f} s")
    for name, seconds in comparisons.items():
        print(f"{name}: {seconds:.2f} s. The app takes {app_seconds / seconds:.2f} times that")
    is_met = app_seconds <= _TARGET_RATIO * command_seconds
    print(f"At most {_TARGET_RATIO} times the command: {verdict(is_met)}")


def _measure(options: ModelOptions) -> _Seconds:
    """Runs the command and then the app's merge, on a new site."""
    with running(options.database) as site:
        file = site.folder / options.filename
        file.write_bytes(options.content)
        started = time.monotonic()
        report = json.loads(site.run("analyze", file, "--json"))
        command_seconds = time.monotonic() - started

        owner = create_kb(site, options.filename, options.content)
        owner.await_merge()
        merge = owner.latest_merge()

    core = [rule for rule in report["rules"] if rule["status"] == "core"]
    if merge["counts"]["core"] != len(core):
        raise SystemExit("The app and `analyze` found cores of different sizes.")
    return _Seconds(
        app=merge["seconds"],
        command=command_seconds,
        reading_and_core=sum(report["seconds"].values()),
        core=report["seconds"]["core"],
    )


if __name__ == "__main__":
    main()
