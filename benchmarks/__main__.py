"""The command that measures the logic, and prints its tables. `make bench ARGS=--help` lists the options."""

import argparse
import os
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from analysis import Algorithm
from benchmarks import experiments
from benchmarks.measuring import Meter
from benchmarks.plot import draw
from benchmarks.race import RIVALS, race
from benchmarks.workloads import Generated, ModelFile, Workload

_PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
#: The workloads that stand in for model files, if none are given.
_DEFAULT_MODEL = Generated(ideas=500, redundancy=0.875)
_DEFAULT_BASE = Generated(ideas=2000)


def main() -> None:
    options = _parser().parse_args()
    plot = _PAGE.with_suffix(".png") if options.save else Path("benchmark.png")
    loads = []
    for name, text in _sections(options, plot):
        _, five_minute_load, _ = os.getloadavg()
        loads.append(five_minute_load)
        _report(name, text, save=options.save)
    _report("machine", _machine(mean(loads)), save=options.save)
    print(f"All the algorithms that finished gave the same cores. The plot is {plot}.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description="Measures the logic.")
    add = parser.add_argument
    add("files", nargs="*", type=_model_file, metavar="FILE", help="models on which to run every algorithm")
    add(
        "--large",
        nargs="+",
        default=[],
        type=_model_file,
        metavar="FILE",
        help="only corediag and sequential",
    )
    add("--base", type=_model_file, metavar="FILE", help="the model on which to merge unapproved proposals")
    add("--repeats", type=int, default=3, help="runs to take the median of (default: 3)")
    add("--limit", type=float, default=60, metavar="SECONDS", help="for one run (default: 60)")
    add("--save", action="store_true", help="rewrite the tables and the plot of docs/performance.md")
    return parser


def _model_file(name: str) -> ModelFile:
    if not Path(name).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {name}")
    return ModelFile(Path(name))


def _sections(options: argparse.Namespace, plot: Path) -> Iterator[tuple[str, str]]:
    """Runs the experiments, and yields the name and the table of each as it ends. Then it draws the plot."""
    meter = Meter(options.repeats, options.limit)
    models: list[Workload] = options.files or [_DEFAULT_MODEL]
    races = [race(model, RIVALS, meter) for model in models]
    races += [race(model, [Algorithm.SEQUENTIAL.value], meter) for model in options.large]
    yield "models", experiments.races_table(races, meter)
    if options.files or options.large:
        yield "reading", experiments.reading_table(races)

    levels = experiments.paper_levels(meter)
    yield "redundancy", experiments.races_table([level.race for level in levels], meter)
    yield "configuring", experiments.configuring_table(levels)
    yield "explaining", experiments.explaining_table(models, meter)
    yield "proposals", experiments.proposals_table(options.base or _DEFAULT_BASE, meter)
    yield "scaling", experiments.scaling_table(meter)
    draw(levels, plot)


def _report(name: str, text: str, *, save: bool) -> None:
    """Prints a section. To save it, it replaces what the page has from `<!-- name -->` to `<!-- end -->`."""
    print(f"## {name.capitalize()}\n\n{text}\n", flush=True)
    if not save:
        return
    old_section = re.compile(rf"<!-- {name} -->\n.*?<!-- end -->", re.DOTALL)
    new_section = f"<!-- {name} -->\n{text}\n<!-- end -->"
    # Given as a function, the replacement is not searched for backslash escapes.
    page = old_section.sub(lambda _: new_section, _PAGE.read_text("utf-8"))
    _PAGE.write_text(page, "utf-8")


def _machine(load: float) -> str:
    return (
        f"{_processor_name()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, python-sat {version('python-sat')}, CPMpy {version('cpmpy')}.\n"
        f"The load average was {load:.1f}, of which the benchmark accounts for 1."
    )


def _processor_name() -> str:
    """The processor's model where Linux tells it, and otherwise its architecture."""
    cpuinfo = Path("/proc/cpuinfo")
    if not cpuinfo.exists():
        return platform.machine()
    match = re.search(r"model name\s*: (.*)", cpuinfo.read_text())
    return match[1] if match else platform.machine()


if __name__ == "__main__":
    main()
