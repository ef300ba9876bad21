"""What a shop waits for: one order validated, a thousand at once, and the number of configurations."""

import argparse
import random
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import TypeAlias

from analysis import read_document
from analysis.formats.reading import read_orders
from analysis.orders import Legend
from benchmarks.app.support.client import API, Client
from benchmarks.app.support.sites import create_kb, running
from benchmarks.reporting import show_times

#: An order as the API takes it, with a value for each of its variables.
_Order: TypeAlias = dict[str, str]

_ORDERS = 1000
_WARMING_ORDERS = 40
_SINGLE_ORDERS = 600
_RELEASE = API + "releases/latest/"
_VALIDATION = _RELEASE + "validation/"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("orders", type=Path)
    options = parser.parse_args()
    orders = _draw_orders(options.model, options.orders)
    with running("sqlite") as site:
        owner = create_kb(site, options.model.name, options.model.read_bytes())
        owner.await_reasons()
        owner.ask("POST", API + "releases/", {"merge": owner.latest_merge()["id"]})
        _time_single_orders(owner, orders)
        _time_all_at_once(owner, orders)
        _await_count(owner)


def _draw_orders(model: Path, orders: Path) -> list[_Order]:
    vocabulary = read_document(model.read_bytes(), model.name).vocabulary
    file = read_orders(orders.read_bytes(), vocabulary)
    legend = Legend(file.columns, vocabulary)
    rows = random.Random(1).choices(file.rows, k=_ORDERS)
    return [dict(legend.choices(row.cells)) for row in rows]


def _time_single_orders(client: Client, orders: list[_Order]) -> None:
    """Prints the times of all orders together, and then by the status that they were given."""
    warming_orders = orders[:_WARMING_ORDERS]
    timed_orders = orders[_WARMING_ORDERS : _WARMING_ORDERS + _SINGLE_ORDERS]
    for order in warming_orders:
        client.ask("POST", _VALIDATION, {"orders": [order]})

    times = defaultdict(list)
    for order in timed_orders:
        reply = client.ask("POST", _VALIDATION, {"orders": [order]})
        [result] = reply.json()["results"]
        times["any order"].append(reply.seconds)
        times[result["status"]].append(reply.seconds)
    show_times("One order (ms)", times, target_seconds=0.05)


def _time_all_at_once(client: Client, orders: list[_Order]) -> None:
    reply = client.ask("POST", _VALIDATION, {"orders": orders})
    statuses = Counter(result["status"] for result in reply.json()["results"])
    print(f"{len(orders):,} orders, {reply.seconds:.2f} s:", dict(statuses))


def _await_count(client: Client) -> None:
    """Prints the release's number of configurations, and how much longer the counting took."""
    started = time.monotonic()
    while client.read(_RELEASE)["configurations"]["state"] == "counting":
        time.sleep(1)
    waited = time.monotonic() - started
    print(f"Configurations, after {waited:.0f} s:", client.read(_RELEASE)["configurations"])


if __name__ == "__main__":
    main()
