"""What orders cost: judging a file of them, a crowd's merge, the live check, and ten times as many."""

import argparse
import json
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from analysis import analyze, read_document, validate
from analysis.orders import BLANK
from benchmarks.app.support.asking import time_live_check
from benchmarks.app.support.client import API, Client
from benchmarks.app.support.communities import create_real_crowd, upload_past_orders
from benchmarks.app.support.sites import create_kb, running, upload
from benchmarks.crowd.product import RealProduct
from benchmarks.crowd.proposals import proposals_for
from benchmarks.measuring import Meter
from benchmarks.reporting import verdict
from testbed.site import Site

_MERGE_RUNS = 5
_BLANK_CELLS = 4

# The targets.
_MOST_JUDGING_SECONDS = 10
_MOST_ADDED_MERGE_SECONDS = 1
_MOST_GROWTH = 12


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("orders", type=Path)
    options = parser.parse_args()
    product = RealProduct(options.model, options.orders)
    few_orders = _distinct_orders_file(product, len(product.sold))
    many_orders = _distinct_orders_file(product, 10 * len(product.sold))
    _time_judging(options.model, options.orders, few_orders, many_orders)
    _time_library_growth(options.model, few_orders, many_orders)
    _time_crowd(product)


def _distinct_orders_file(product: RealProduct, count: int) -> bytes:
    """A file of sold orders that are made to differ, by leaving a few random cells of each blank.

    Real orders repeat each other, which makes them cheap to judge.
    """
    chance = random.Random(1)
    orders = []
    for order in chance.choices(product.sold, k=count):
        cells = list(order)
        blank_count = min(_BLANK_CELLS, len(cells) - 1)
        for position in chance.sample(range(len(cells)), blank_count):
            cells[position] = BLANK
        orders.append("".join(cells))
    return product.orders_file(orders)


def _time_judging(model: Path, orders: Path, few_orders: bytes, many_orders: bytes) -> None:
    """Times the `validate` command and the app on the real orders, and then how the app's time grows."""
    with running("sqlite") as site:
        command_seconds = _judge_by_command(site, model, orders)
        owner = create_kb(site, model.name, model.read_bytes())
        owner.await_reasons()
        app_seconds = _judge_in_app(site, owner, orders.read_bytes())
        is_met = max(command_seconds, app_seconds) <= _MOST_JUDGING_SECONDS
        print(f"Each within {_MOST_JUDGING_SECONDS} s: {verdict(is_met)}")

        few_seconds = _judge_in_app(site, owner, few_orders)
        many_seconds = _judge_in_app(site, owner, many_orders)
        growth = many_seconds / few_seconds
        print(
            f"Ten times the orders take the app {growth:.1f} times as long:", verdict(growth <= _MOST_GROWTH)
        )


def _judge_by_command(site: Site, model: Path, orders: Path) -> float:
    """Prints the counts that `validate` reports, and gives the seconds that it took."""
    started = time.monotonic()
    # Its exit code is not 0 if an order is forbidden, as some real ones are.
    result = site.attempt("validate", model, orders, "--json")
    seconds = time.monotonic() - started
    summary = json.loads(result.output)
    del summary["orders"]
    print(f"validate, {seconds:.1f} s:", summary)
    return seconds


def _judge_in_app(site: Site, owner: Client, content: bytes) -> float:
    """Uploads orders and prints their counts, and gives the seconds until those were there.

    The upload is then removed, so that the next one starts from the same state.
    """
    started = time.monotonic()
    uploaded = upload(site, owner, "orders/", "orders.csv", content)
    owner.await_merge()
    seconds = time.monotonic() - started
    print(f"The app, {seconds:.1f} s:", owner.read(API + "orders/summary/"))

    owner.ask("DELETE", f"{API}orders/uploads/{uploaded['id']}/")
    owner.ask("POST", API + "merges/")
    owner.await_reasons()
    return seconds


def _time_library_growth(model: Path, few_orders: bytes, many_orders: bytes) -> None:
    meter = Meter(repeats=3, limit=600)
    few = meter.measure(partial(_validating, model, few_orders))
    many = meter.measure(partial(_validating, model, many_orders))
    if few is None or many is None:
        raise SystemExit("Validating took more than ten minutes.")
    for run in (few, many):
        print(
            f"The library, {run.value['rows']:,} orders: {run.in_seconds()} s, {run.added_megabytes:.0f} MB"
        )
    is_time_met = many.seconds <= _MOST_GROWTH * few.seconds
    is_memory_met = many.added_megabytes <= _MOST_GROWTH * few.added_megabytes
    print(f"At most {_MOST_GROWTH} times the time and memory:", verdict(is_time_met and is_memory_met))


def _validating(model: Path, orders_file: bytes) -> Callable[[], dict[str, int]]:
    """A job for `Meter`, which times the library's `validate` on a model that is already analyzed."""
    analysis = analyze(read_document(model.read_bytes(), model.name))
    return lambda: validate(analysis, orders_file).counts


def _time_crowd(product: RealProduct) -> None:
    """Times the merge of a crowd's proposals without orders and with them, and then the live check."""
    with running("sqlite") as site:
        crowd = create_real_crowd(site, product)
        without_orders = _usual_merge_seconds(crowd.owner)
        order_count = upload_past_orders(site, crowd.owner, product)
        crowd.owner.await_reasons()
        at_first = crowd.owner.latest_merge()["seconds"]
        later = _usual_merge_seconds(crowd.owner)
        print(f"The crowd's merge: {without_orders:.2f} s")
        print(f"With {order_count:,} orders: {at_first:.2f} s at first, then {later:.2f} s")
        is_met = max(at_first, later) <= without_orders + _MOST_ADDED_MERGE_SECONDS
        print(f"At most {_MOST_ADDED_MERGE_SECONDS} s longer: {verdict(is_met)}")

        drafts = proposals_for(product, seed=1) + proposals_for(product, seed=2)
        time_live_check(crowd.author, iter(drafts))


def _usual_merge_seconds(owner: Client) -> float:
    """The median time of a merge that judges all the rules again, as the quorum has gone from 2 to 1."""
    times = []
    for _ in range(_MERGE_RUNS):
        _merge_with_quorum(owner, 2)
        times.append(_merge_with_quorum(owner, 1))
    return median(times)


def _merge_with_quorum(owner: Client, quorum: int) -> float:
    """Sets the quorum, and gives the seconds of the merge that follows."""
    owner.ask("PATCH", API, {"quorum": quorum})
    owner.ask("POST", API + "merges/")
    owner.await_reasons()
    return float(owner.latest_merge()["seconds"])


if __name__ == "__main__":
    main()
