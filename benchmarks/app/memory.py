"""The memory of a real worker over 500 merges, each of which needs the solver."""

from itertools import cycle, islice

import psutil

from benchmarks.app.harness import API, owner_of, running, verdict
from benchmarks.app.models import Model
from tests.support.site import Site

MERGES, _EVERY, _SETTLED, _MOST_GROWTH = 500, 50, 100, 1.05


def workers(site: Site) -> dict[int, float]:
    """Resident megabytes by process id."""
    family = psutil.Process(site.process.pid).children(recursive=True)
    return {one.pid: one.memory_info().rss / 2**20 for one in family if "worker" in one.cmdline()}


def main() -> None:
    model = Model.from_arguments(__doc__, 600)
    with running(model.database) as site:
        owner, sizes = owner_of(site, model.name, model.content), {}
        owner.await_rest()
        core = [rule["id"] for rule in owner.read(API + "rules/?status=core")["results"]]
        turns = cycle((rule, action) for rule in core for action in ("reject", "reopen"))
        for done, (rule, action) in enumerate(islice(turns, MERGES), 1):
            owner.ask(
                "POST", f"{API}rules/{rule}/decision/", {"action": action, "reason": "To have a change."}
            )
            owner.ask("POST", API + "merges/", {})
            owner.await_rest()
            if done % _EVERY == 0:
                sizes[done] = workers(site)
                print(
                    f"After {done} merges, MB:", *(f"{size:.1f}" for size in sizes[done].values()), flush=True
                )
        solved = sum(
            merge["checks"] is not None for merge in owner.read(API + "merges/?page_size=500")["results"]
        )
    before, after = sizes[_SETTLED], sizes[MERGES]
    is_flat = before.keys() == after.keys() and all(after[pid] <= _MOST_GROWTH * before[pid] for pid in after)
    print(f"{solved} of the last 500 merges used the solver.")
    print(f"The same processes, each within 5% of its size after {_SETTLED} merges: {verdict(is_flat)}")


if __name__ == "__main__":
    main()
