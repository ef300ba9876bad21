"""How true the core gets, through votes and through orders, when a tenth of the proposals are mistakes."""

import argparse
import json
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.app.support.sites import verdict
from testbed.site import Installation

_VOTES, _ORDERS = "Votes alone", "Past orders too"
#: Whether each has past orders, and whether its voters share a misconception.
_CROWDS = {
    _VOTES: (False, False),
    "Votes alone, with a misconception": (False, True),
    _ORDERS: (True, False),
    "Past orders, with a misconception": (True, True),
}
_Runs = list[list[dict[str, float]]]


def main() -> None:
    options = _options()
    with (
        tempfile.TemporaryDirectory(prefix="kb-crowd-") as folder,
        ThreadPoolExecutor(os.cpu_count()) as pool,
    ):
        files = [str(path.resolve()) for path in options.files] or [f"{folder}/demo.kb", f"{folder}/demo.csv"]
        if not options.files:
            _call("write_demo", *files)
        started = {
            name: [
                pool.submit(_call, "simulate", *files, seed, options.rounds, *kind)
                for seed in range(options.seeds)
            ]
            for name, kind in _CROWDS.items()
        }
        crowds = {name: [run.result() for run in runs] for name, runs in started.items()}
    title = f"{Path(files[0]).name}, {options.seeds} seed{'s' * (options.seeds > 1)}"
    _report(title, crowds)
    if options.plot:
        # matplotlib is installed for benchmarks only.
        from benchmarks.crowd.plot import draw

        draw(crowds, title, options.plot)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crowd", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="MODEL ORDERS", help="default: the demo's van")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--rounds", type=int, default=12, help="of 100 votes each")
    parser.add_argument("--plot", type=Path, help="draw wrong rules against votes into this image file")
    options = parser.parse_args()
    if len(options.files) not in (0, 2) or not all(map(Path.is_file, options.files)):
        parser.error("Give two files, a model and its orders, or none.")
    return options


def _call(function: str, *arguments: object) -> Any:
    """Calls a function of `simulation` in a process with a new database."""
    script = (
        "import json; from django.core.management import call_command; call_command('migrate', verbosity=0)\n"
    )
    script += (
        f"from benchmarks.crowd import simulation; print(json.dumps(simulation.{function}(*{arguments!r})))"
    )
    with tempfile.TemporaryDirectory(prefix="kb-crowd-") as folder:
        return json.loads(Installation(Path(folder)).run("shell", "--no-imports", "-c", script))


def _report(title: str, crowds: dict[str, _Runs]) -> None:
    print(f"{title}: the mean, and the range\n")
    print("| Crowd | Votes | Core | Wrong rules in it | Future orders refused | True proposals lost |")
    print("|---" * 6 + "|")
    for name, runs in crowds.items():
        for at in [-1] if _CROWDS[name][1] else [0, -1]:
            shown = [
                _spread(runs, at, *column)
                for column in (("wrong", ".3g"), ("refused", ".1%"), ("lost", ".1%"))
            ]
            core = mean(run[at]["core"] for run in runs)
            print(f"| {name} | {runs[0][at]['votes']:,} | {core:.0f} | {' | '.join(shown)} |")
    voted, ordered = [run[-1] for run in crowds[_VOTES]], [run[0] for run in crowds[_ORDERS]]
    is_met = mean(run["wrong"] for run in voted) <= 1 and mean(run["lost"] for run in voted) <= 0.02
    print(
        f"\nVotes alone leave at most 1 wrong rule, and lose at most 2% of true proposals: {verdict(is_met)}"
    )
    is_met = mean(run["wrong"] for run in ordered) <= 2 and mean(run["refused"] for run in ordered) <= 0.005
    print(f"Orders alone leave at most 2, and refuse at most 0.5% of future orders: {verdict(is_met)}")


def _spread(runs: _Runs, at: int, figure: str, form: str) -> str:
    values = [run[at][figure] for run in runs]
    middle, least, most = (format(pick(values), form) for pick in (mean, min, max))
    return middle if least == most else f"{middle} ({least}–{most})"


if __name__ == "__main__":
    main()
