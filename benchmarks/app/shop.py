"""What a shop waits for: one order validated, a thousand at once, and the number of configurations."""

import argparse
import json
import random
import time
from collections import Counter
from pathlib import Path

from analysis import read_document
from analysis.formats.reading import read_orders
from analysis.orders import Legend
from benchmarks.app.support.sites import API, owner_of, running, show_times

_WARMING, _SINGLE = 40, 600


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("orders", type=Path)
    options = parser.parse_args()
    vocabulary = read_document(options.model.read_bytes(), options.model.name).vocabulary
    file = read_orders(options.orders.read_bytes(), vocabulary)
    legend = Legend(file.columns, vocabulary)
    orders = [dict(legend.choices(row.cells)) for row in random.Random(1).choices(file.rows, k=1000)]
    with running("sqlite") as site:
        owner, path = owner_of(site, options.model.name, options.model.read_bytes()), API + "releases/latest/"
        owner.await_rest()
        owner.ask("POST", API + "releases/", {"merge": owner.read(API + "merges/latest/")["id"]})
        times: dict[str, list[float]] = {"any order": []}
        for order in orders[: _WARMING + _SINGLE]:
            reply = owner.ask("POST", path + "validation/", {"orders": [order]})
            times["any order"].append(reply.seconds)
            if len(times["any order"]) > _WARMING:
                times.setdefault(json.loads(reply.body)["results"][0]["status"], []).append(reply.seconds)
        show_times("One order (ms)", times | {"any order": times["any order"][_WARMING:]}, 0.05)
        reply = owner.ask("POST", path + "validation/", {"orders": orders})
        print(
            f"1,000 orders, {reply.seconds:.2f} s:",
            dict(Counter(it["status"] for it in json.loads(reply.body)["results"])),
        )
        started = time.monotonic()
        while owner.read(path)["configurations"]["state"] == "counting":
            time.sleep(1)
        print(
            f"Configurations, after {time.monotonic() - started:.0f} s:", owner.read(path)["configurations"]
        )


if __name__ == "__main__":
    main()
