"""How true the core gets, through votes and through orders, when a tenth of the proposals are mistakes."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from benchmarks.crowd.figures import Figures, Rounds
from benchmarks.reporting import markdown_row, verdict, with_range
from testbed.site import Installation


class _CrowdKind(NamedTuple):
    name: str
    has_orders: bool
    has_misconception: bool


_VOTES_ALONE = "Votes alone"
_WITH_ORDERS = "Past orders too"
_KINDS = (
    _CrowdKind(_VOTES_ALONE, has_orders=False, has_misconception=False),
    _CrowdKind("Votes alone, with a misconception", has_orders=False, has_misconception=True),
    _CrowdKind(_WITH_ORDERS, has_orders=True, has_misconception=False),
    _CrowdKind("Past orders, with a misconception", has_orders=True, has_misconception=True),
)
_HEADINGS = ["Crowd", "Votes", "Core", "Wrong rules in it", "Future orders refused", "True proposals lost"]


def main() -> None:
    options = _options()
    with tempfile.TemporaryDirectory(prefix="kb-crowd-") as folder:
        if options.files:
            model, orders = [path.resolve() for path in options.files]
        else:
            model = Path(folder, "demo.kb")
            orders = Path(folder, "demo.csv")
            _on_new_database("write_demo", model=str(model), orders=str(orders))
        crowds = _simulate_all(model, orders, options.seeds, options.rounds)

    noun = "seeds" if options.seeds > 1 else "seed"
    title = f"{model.name}, {options.seeds} {noun}"
    _print_table(title, crowds)
    _print_verdicts(crowds)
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
    all_exist = all(path.is_file() for path in options.files)
    if len(options.files) not in (0, 2) or not all_exist:
        parser.error("Give two files, a model and its orders, or none.")
    return options


def _simulate_all(model: Path, orders: Path, seeds: int, rounds: int) -> dict[str, Rounds]:
    """Simulates each kind of crowd with each seed, as many at a time as there are cores."""

    def simulate(kind: _CrowdKind, seed: int) -> Any:
        return _on_new_database(
            "simulate",
            model=str(model),
            orders=str(orders),
            seed=seed,
            rounds=rounds,
            has_orders=kind.has_orders,
            has_misconception=kind.has_misconception,
        )

    runs = {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for kind in _KINDS:
            runs[kind] = [pool.submit(simulate, kind, seed) for seed in range(seeds)]

    crowds = {}
    for kind in _KINDS:
        by_seed = [run.result() for run in runs[kind]]
        by_round = zip(*by_seed, strict=True)
        crowds[kind.name] = [list(figures) for figures in by_round]
    return crowds


def _on_new_database(function: str, **arguments: object) -> Any:
    """Calls a function of the module `simulation`, in a process with a database of its own."""
    with tempfile.TemporaryDirectory(prefix="kb-crowd-") as folder:
        installation = Installation(Path(folder))
        return installation.call(f"benchmarks.crowd.simulation.{function}", **arguments)


def _print_table(title: str, crowds: dict[str, Rounds]) -> None:
    print(f"{title}: the mean, and the range\n")
    print(markdown_row(_HEADINGS))
    print("|---" * len(_HEADINGS) + "|")
    for kind in _KINDS:
        rounds = crowds[kind.name]
        # A misconception makes no difference before the first vote, so that row would be a repeat.
        if not kind.has_misconception:
            print(_row(kind.name, rounds[0]))
        print(_row(kind.name, rounds[-1]))


def _row(name: str, seeds: list[Figures]) -> str:
    votes = seeds[0]["votes"]
    core_rules = mean(figures["core_rules"] for figures in seeds)
    wrong = _mean_with_range([figures["wrong_rules"] for figures in seeds], ".3g")
    refused = _mean_with_range([figures["refused_share"] for figures in seeds], ".1%")
    lost = _mean_with_range([figures["lost_share"] for figures in seeds], ".1%")
    return markdown_row([name, f"{votes:,}", f"{core_rules:.0f}", wrong, refused, lost])


def _mean_with_range(values: list[float], number_format: str) -> str:
    return with_range(mean(values), min(values), max(values), number_format)


def _print_verdicts(crowds: dict[str, Rounds]) -> None:
    after_all_votes = crowds[_VOTES_ALONE][-1]
    wrong = mean(figures["wrong_rules"] for figures in after_all_votes)
    lost = mean(figures["lost_share"] for figures in after_all_votes)
    is_met = wrong <= 1 and lost <= 0.02
    print("\nVotes alone leave at most 1 wrong rule, and lose at most 2% of true proposals:", verdict(is_met))

    before_any_vote = crowds[_WITH_ORDERS][0]
    wrong = mean(figures["wrong_rules"] for figures in before_any_vote)
    refused = mean(figures["refused_share"] for figures in before_any_vote)
    is_met = wrong <= 2 and refused <= 0.005
    print("Orders alone leave at most 2, and refuse at most 0.5% of future orders:", verdict(is_met))


if __name__ == "__main__":
    main()
