"""A first merge in the app, database included, beside `community-kb analyze` on the same file."""

import json
import statistics
import time

from benchmarks.app.support.options import Model
from benchmarks.app.support.sites import API, owner_of, running, verdict

_RUNS = 3


def measure(model: Model) -> dict[str, float]:
    with running(model.database) as site:
        file = site.folder / model.name
        file.write_bytes(model.content)
        started = time.monotonic()
        report = json.loads(site.run("analyze", file, "--json"))
        command = time.monotonic() - started
        owner = owner_of(site, model.name, model.content)
        owner.await_merge()
        merge = owner.read(API + "merges/latest/")
    if merge["counts"]["core"] != sum(rule["status"] == "core" for rule in report["rules"]):
        raise SystemExit("The app and `analyze` found cores of different sizes.")
    return {
        "the app's merge": merge["seconds"],
        "analyze, the whole command": command,
        "analyze, reading and core": sum(report["seconds"].values()),
        "analyze, core alone": report["seconds"]["core"],
    }


def main() -> None:
    model = Model.from_arguments(__doc__, 20_000)
    runs = [measure(model) for _ in range(_RUNS)]
    (_, ours), *others = ((name, statistics.median(run[name] for run in runs)) for name in runs[0])
    print(f"\n{model.name}, medians of {_RUNS}. The app's merge: {ours:.2f} s")
    for name, seconds in others:
        print(f"{name}: {seconds:.2f} s. The app takes {ours / seconds:.2f} times that")
    print("At most 1.5 times the command:", verdict(ours <= 1.5 * others[0][1]))


if __name__ == "__main__":
    main()
