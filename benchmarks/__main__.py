"""`make bench ARGS=--help` lists the options."""

import argparse
import os
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from benchmarks import experiments
from benchmarks.measuring import Meter
from benchmarks.plot import draw
from benchmarks.race import RIVALS, race
from benchmarks.workloads import Generated, ModelFile, Workload

_PAGE = Path(__file__).parent.parent / "docs" / "performance.md"


def main() -> None:
    options = _parser().parse_args()
    plot = _PAGE.with_suffix(".png") if options.save else Path("benchmark.png")
    loads = []
    for name, text in _sections(options, plot):
        loads.append(os.getloadavg()[1])
        _report(name, text, save=options.save)
    _report("machine", _machine(mean(loads)), save=options.save)
    print(f"All the algorithms that finished gave the same cores. The plot is {plot}.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description="Measures the logic.")
    add = parser.add_argument
    add("files", nargs="*", type=_model, metavar="FILE", help="models on which to run every algorithm")
    add("--large", nargs="+", default=[], type=_model, metavar="FILE", help="only corediag and sequential")
    add("--base", type=_model, metavar="FILE", help="the model on which to merge unapproved proposals")
    add("--repeats", type=int, default=3, help="runs to take the median of (default: 3)")
    add("--limit", type=float, default=60, metavar="SECONDS", help="for one run (default: 60)")
    add("--save", action="store_true", help="rewrite the tables and the plot of docs/performance.md")
    return parser


def _model(name: str) -> ModelFile:
    if not Path(name).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {name}")
    return ModelFile(Path(name))


def _sections(options: argparse.Namespace, plot: Path) -> Iterator[tuple[str, str]]:
    meter = Meter(options.repeats, options.limit)
    full: list[Workload] = options.files or [Generated(500, 0.875)]
    races = [race(workload, RIVALS, meter) for workload in full]
    races += [race(workload, RIVALS[:1], meter) for workload in options.large]
    yield "models", experiments.races_table(races, meter)
    if options.files or options.large:
        yield "reading", experiments.reading_table(races)
    levels = experiments.paper_levels(meter)
    yield "redundancy", experiments.races_table([level.race for level in levels], meter)
    yield "configuring", experiments.configuring_table(levels)
    yield "explaining", experiments.explaining_table(full, meter)
    yield "proposals", experiments.proposals_table(options.base or Generated(2000), meter)
    yield "scaling", experiments.scaling_table(meter)
    draw(levels, plot)


def _report(name: str, text: str, *, save: bool) -> None:
    print(f"## {name.capitalize()}\n\n{text}\n", flush=True)
    if save:
        place = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
        page = place.sub(lambda found: f"{found[1]}{text}\n{found[2]}", _PAGE.read_text("utf-8"))
        _PAGE.write_text(page, "utf-8")


def _machine(load: float) -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    return (
        f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, python-sat {version('python-sat')}, CPMpy {version('cpmpy')}.\n"
        f"The load average was {load:.1f}, of which the benchmark accounts for 1."
    )


if __name__ == "__main__":
    main()
