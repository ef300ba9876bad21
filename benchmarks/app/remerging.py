"""What a merge costs after one vote or proposal, and how soon the reasons follow on a busy site."""

import argparse
from pathlib import Path
from statistics import mean, median
from typing import Any

from benchmarks.app.support import communities
from benchmarks.app.support.sites import CHANGES, create_kb, running
from benchmarks.crowd.product import RealProduct
from benchmarks.reporting import millisecond_columns, p95, verdict
from testbed.site import Site

_REASONS_TARGET_SECONDS = 30


def main() -> None:
    options = _options()
    with running("sqlite") as site:
        _fill(site, options)
        _time_single_changes(site, options.steps)
        _time_busy_site(site, options.seconds)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("model", type=Path, nargs="?", help="without one, the load benchmark's proposals")
    add("--orders", type=Path, help="makes a crowd propose rules about the model")
    add("--dense", action="store_true", help="1,100 rules, a third of them held, and no model")
    add("--steps", type=int, default=30, help="so many votes, and so many proposals")
    add("--seconds", type=float, default=40, help="how long four votes come each second")
    return parser.parse_args()


def _fill(site: Site, options: argparse.Namespace) -> None:
    """Gives the site the knowledge base that the options ask for."""
    if options.dense:
        communities.create_dense_community(site)
    elif options.model and options.orders:
        product = RealProduct(options.model, options.orders)
        crowd = communities.create_real_crowd(site, product)
        communities.upload_past_orders(site, crowd.owner, product)
    elif options.model:
        create_kb(site, options.model.name, options.model.read_bytes())
    else:
        owner = communities.create_large_kb(site, communities.large_product())
        owner.await_merge()
        communities.add_large_crowd(site)


def _time_single_changes(site: Site, steps: int) -> None:
    result = site.call(f"{CHANGES}.one_by_one", steps=steps)
    first = result["first_whole_seconds"]
    later = result["later_whole_seconds"]
    print(f"{result['rules']:,} rules, {result['counts']}.")
    print(f"The first whole merge: {first * 1000:.0f} ms. Merge now, later: {later * 1000:.0f} ms")
    print(f"{'':<12}{'count':>6}{'short':>6}{'median':>8}{'share':>8}{'p95':>8}{'mean':>8}{'most':>8}")
    for kind, merges in result["merges_after"].items():
        _print_row(f"A {kind}", merges, whole_seconds=first)


def _print_row(label: str, merges: list[dict[str, Any]], whole_seconds: float) -> None:
    times = [merge["seconds"] for merge in merges]
    short_merges = [merge for merge in merges if merge["is_short"]]
    usual = median(times)
    share = f"1/{whole_seconds / usual:.1f}"
    row = f"{label:<12}{len(merges):>6}{len(short_merges):>6}{usual * 1000:8.1f}{share:>8}"
    row += millisecond_columns(p95(times), mean(times), max(times))
    print(f"{row}  median under a tenth: {verdict(10 * usual <= whole_seconds)}")


def _time_busy_site(site: Site, seconds: float) -> None:
    result = site.call(f"{CHANGES}.four_a_second", seconds=seconds)
    wait = result["longest_wait"]
    print(f"Four votes a second: {result['short_merges']} of {result['merges']} merges were short.", end=" ")
    print(f"The latest reason came after {wait:.1f} s: {verdict(wait <= _REASONS_TARGET_SECONDS)}")


if __name__ == "__main__":
    main()
