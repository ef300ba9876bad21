"""What a merge costs after one vote or proposal, and how soon the reasons follow on a busy site."""

import argparse
import random
from pathlib import Path
from statistics import mean, median
from typing import Any

from benchmarks.app import load
from benchmarks.app.orders import add_real_crowd
from benchmarks.app.support.made_up_product import Product
from benchmarks.app.support.sites import inside, owner_of, p95, running, verdict
from benchmarks.crowd.product import RealProduct
from testbed.site import Site

_DENSE_VARIABLES = 20
_DENSE_RULES = 1100
_DENSE_PEOPLE = 28


def dense_file() -> bytes:
    """Random pairs of values that exclude each other. There are so many that a third of them are held."""
    chance = random.Random(1)
    names = [f"part{number}" for number in range(_DENSE_VARIABLES)]
    rules: set[str] = set()
    while len(rules) < _DENSE_RULES:
        one, other = sorted(chance.sample(names, 2))
        rules.add(f"  {one} = {chance.choice('abcd')} -> {other} != {chance.choice('abcd')}")
    variables = [f"  {name}: a, b, c, d" for name in names]
    shuffled = chance.sample(sorted(rules), len(rules))
    return "\n".join(["variables", *variables, "rules", *shuffled, ""]).encode()


def seed(site: Site, options: argparse.Namespace) -> None:
    model = options.model
    if options.dense:
        owner_of(site, "dense.kb", dense_file()).await_merge()
        inside(site, "add_crowd", _DENSE_PEOPLE, 4 * _DENSE_RULES, 0, 0)
    elif model and options.orders:
        add_real_crowd(site, RealProduct(model, options.orders), has_orders=True)
    elif model:
        owner_of(site, model.name, model.read_bytes())
    else:
        product = Product(load.VARIABLES, load.FACTS)
        owner_of(site, "crowd.kb", product.file(product.crowd(load.RULES))).await_merge()
        inside(site, "add_crowd", load.PEOPLE, load.VOTES, 0, 0)


def report(found: dict[str, Any]) -> None:
    whole = found["first"]
    print(f"{found['rules']:,} rules, {found['counts']}.")
    print(f"The first whole merge: {whole * 1000:.0f} ms. Merge now, later: {found['again'] * 1000:.0f} ms")
    print(f"{'':<12}{'count':>6}{'short':>6}{'median':>8}{'share':>8}{'p95':>8}{'mean':>8}{'most':>8}")
    for kind in ("vote", "proposal"):
        steps = [step for step in found["steps"] if step["kind"] == kind]
        seconds = [step["seconds"] for step in steps]
        short = sum(step["is_short"] for step in steps)
        usual = median(seconds)
        share = f"1/{whole / usual:.1f}"
        others = "".join(f"{figure(seconds) * 1000:8.0f}" for figure in (p95, mean, max))
        row = f"{'A ' + kind:<12}{len(steps):>6}{short:>6}{usual * 1000:8.1f}{share:>8}{others}"
        print(row, " median under a tenth:", verdict(10 * usual <= whole))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, nargs="?", help="without one, the load benchmark's proposals")
    parser.add_argument("--orders", type=Path, help="makes a crowd propose rules about the model")
    parser.add_argument(
        "--dense", action="store_true", help="1,100 rules, a third of them held, and no model"
    )
    parser.add_argument("--steps", type=int, default=30, help="so many votes, and so many proposals")
    parser.add_argument("--seconds", type=float, default=40, help="how long four votes come each second")
    options = parser.parse_args()
    with running("sqlite") as site:
        seed(site, options)
        report(inside(site, "one_by_one", options.steps, module="changes"))
        busy = inside(site, "four_a_second", options.seconds, module="changes")
        print(f"Four votes a second: {busy['short']} of {busy['merges']} merges were short.", end=" ")
        print(f"The latest reason came after {busy['lag']:.1f} s:", verdict(busy["lag"] <= 30))


if __name__ == "__main__":
    main()
