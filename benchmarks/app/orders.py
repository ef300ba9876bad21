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
from benchmarks.app.questions import time_checks
from benchmarks.app.support.sites import API, Client, inside, owner_of, running, verdict
from benchmarks.crowd.product import RealProduct
from benchmarks.crowd.proposals import proposals_for
from benchmarks.measuring import Meter
from testbed.site import Api, Site

_RUNS, _BLANKED = 5, 4


def upload(site: Site, client: Client, path: str, name: str, content: bytes) -> dict[str, str]:
    response = Api(site.url, client.token).post(
        f"kbs/bench/{path}", files={"file": (name, content)}, timeout=600
    )
    if not response.ok:
        raise SystemExit(f"{name}: {response.text[:500]}")
    return dict(response.json())


def seconds_to_judge(site: Site, owner: Client, content: bytes) -> float:
    """From the start of the upload until the summary has its counts. The upload is then removed."""
    started, made = time.monotonic(), upload(site, owner, "orders/", "orders.csv", content)
    owner.await_merge()
    seconds = time.monotonic() - started
    print(f"The app, {seconds:.1f} s:", owner.read(API + "orders/summary/"))
    owner.ask("DELETE", f"{API}orders/uploads/{made['id']}/")
    owner.ask("POST", API + "merges/")
    owner.await_rest()
    return seconds


def time_judging(model: Path, orders: Path, sheets: list[bytes]) -> None:
    with running("sqlite") as site:
        started, (_, output, _) = time.monotonic(), site.attempt("validate", model, orders, "--json")
        seconds = time.monotonic() - started
        print(f"validate, {seconds:.1f} s:", {k: v for k, v in json.loads(output).items() if k != "orders"})
        owner = owner_of(site, model.name, model.read_bytes())
        owner.await_rest()
        print(
            "Each within 10 s:",
            verdict(max(seconds, seconds_to_judge(site, owner, orders.read_bytes())) <= 10),
        )
        few, many = (seconds_to_judge(site, owner, sheet) for sheet in sheets)
        print(f"Ten times the orders take the app {many / few:.1f} times as long:", verdict(many <= 12 * few))


def _validating(model: Path, sheet: bytes) -> Callable[[], dict[str, int]]:
    analysis = analyze(read_document(model.read_bytes(), model.name))
    return lambda: validate(analysis, sheet).counts


def time_growth(model: Path, sheets: list[bytes]) -> None:
    few, many = (Meter(3, 600).measure(partial(_validating, model, sheet)) for sheet in sheets)
    if few is None or many is None:
        raise SystemExit("Validating took more than ten minutes.")
    for run in (few, many):
        print(
            f"The library, {run.value['rows']:,} orders: {run.in_seconds()} s, {run.added_megabytes:.0f} MB"
        )
    is_met = many.seconds <= 12 * few.seconds and many.added_megabytes <= 12 * few.added_megabytes
    print("At most 12 times the time and memory:", verdict(is_met))


def merge_seconds(owner: Client) -> list[float]:
    """Each merge follows a change of the quorum from 2 to 1, and so judges all the rules again."""
    seconds = []
    for quorum in [2, 1] * _RUNS:
        owner.ask("PATCH", API, {"quorum": quorum})
        owner.ask("POST", API + "merges/")
        owner.await_rest()
        seconds += [owner.read(API + "merges/latest/")["seconds"]] * (quorum == 1)
    return seconds


def add_real_crowd(site: Site, product: RealProduct, *, has_orders: bool) -> tuple[Client, Client]:
    """Gives the owner, and the author of the proposals."""
    owner = owner_of(site, "variables.kb", product.variables_file())
    author = Client(site.port, **inside(site, "sign_in", "author"))
    job = upload(
        site, author, "imports/", "crowd.kb", "\n  ".join(["rules", *proposals_for(product, 0)]).encode()
    )
    author.ask("POST", f"/api/v1/imports/{job['id']}/confirmation/")
    if has_orders:
        upload(site, owner, "orders/", "past.csv", product.orders_file(product.split_orders(0).past))
    return owner, author


def time_crowd(product: RealProduct) -> None:
    past = product.split_orders(0).past
    with running("sqlite") as site:
        owner, author = add_real_crowd(site, product, has_orders=False)
        without = median(merge_seconds(owner))
        upload(site, owner, "orders/", "past.csv", product.orders_file(past))
        owner.await_rest()
        first, later = owner.read(API + "merges/latest/")["seconds"], median(merge_seconds(owner))
        print(f"The crowd's merge: {without:.2f} s")
        print(f"With {len(past):,} orders: {first:.2f} s at first, then {later:.2f} s")
        print("At most 1 s longer:", verdict(max(first, later) <= without + 1))
        time_checks(author, iter(proposals_for(product, 1) + proposals_for(product, 2)))


def all_different(product: RealProduct, count: int) -> bytes:
    """Real orders repeat each other, which makes them cheap. These each have a few cells left blank."""
    chance, orders = random.Random(1), []
    for sold in chance.choices(product.sold, k=count):
        blanked = chance.sample(range(len(sold)), min(_BLANKED, len(sold) - 1))
        orders.append("".join(BLANK if at in blanked else cell for at, cell in enumerate(sold)))
    return product.orders_file(orders)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("orders", type=Path)
    options = parser.parse_args()
    product = RealProduct(options.model, options.orders)
    sheets = [all_different(product, times * len(product.sold)) for times in (1, 10)]
    time_judging(options.model, options.orders, sheets)
    time_growth(options.model, sheets)
    time_crowd(product)


if __name__ == "__main__":
    main()
