"""What a merge costs after one vote or proposal, and how soon the reasons follow on a busy site."""

import argparse
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.app import load
from benchmarks.app.harness import inside, owner_of, p95, running, verdict
from benchmarks.app.orders import add_real_crowd
from benchmarks.app.site import Site
from benchmarks.app.workload import Product
from benchmarks.crowd.product import RealProduct

_LARGE = 20_000


def seed(site: Site, model: Path | None, orders: Path | None) -> None:
    if model and orders:
        add_real_crowd(site, RealProduct(model, orders), has_orders=True)
    elif model:
        owner_of(site, model.name, model.read_bytes())
    else:
        product = Product(load.VARIABLES, load.FACTS)
        owner_of(site, "crowd.kb", product.file(product.crowd(load.RULES))).await_merge()
        inside(site, "add_crowd", load.PEOPLE, load.VOTES, 0, 0)


def report(found: dict[str, Any]) -> None:
    first, steps = found["first"], found["steps"]
    print(f"{found['rules']:,} rules, {found['counts']}. The whole merge: {first:.2f} s")
    kinds = {
        f"A {kind}{label}": [it for it in steps if it["kind"] == kind and it["alters"] in alters]
        for kind in ("vote", "proposal")
        for label, alters in {"": (False, True), ", same core": (False,), ", other core": (True,)}.items()
    }
    print(f"{'':<24}{'count':>6}{'short':>6}{'median ms':>10}{'ratio':>7}{'p95 ms':>8}{'ratio':>8}")
    for name, some in filter(lambda pair: pair[1], kinds.items()):
        usual, high = (figure([it["seconds"] for it in some]) for figure in (median, p95))
        counts = f"{len(some):>6}{sum(it['is_short'] for it in some):>6}"
        times = (
            f"{usual * 1000:10.0f}{f'1/{first / usual:.0f}':>7}{high * 1000:8.0f}{f'1/{first / high:.1f}':>8}"
        )
        print(
            f"{name:<24}{counts}{times}",
            verdict(10 * usual <= first) * (found["rules"] >= _LARGE and "," not in name),
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, nargs="?", help="without one, the load benchmark's proposals")
    parser.add_argument("--orders", type=Path, help="makes a crowd propose rules about the model")
    parser.add_argument("--steps", type=int, default=30, help="so many votes, and so many proposals")
    parser.add_argument("--seconds", type=float, default=40, help="how long four votes come each second")
    options = parser.parse_args()
    with running("sqlite") as site:
        seed(site, options.model, options.orders)
        report(inside(site, "one_by_one", options.steps, module="voting"))
        busy = inside(site, "four_a_second", options.seconds, module="voting")
        print(f"Four votes a second: {busy['short']} of {busy['merges']} merges were short.", end=" ")
        print(f"The latest reason came after {busy['lag']:.1f} s:", verdict(busy["lag"] <= 30))


if __name__ == "__main__":
    main()
