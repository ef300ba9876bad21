"""A worker's memory over 500 merges, and a web process's over 200 active knowledge bases."""

import time
from collections import defaultdict
from contextlib import ExitStack
from itertools import cycle, islice
from statistics import median

import psutil

from benchmarks.app.support.options import Model
from benchmarks.app.support.sites import API, Client, inside, owner_of, running, verdict
from testbed.ports import reserved_port
from testbed.site import Site, eventually

MERGES, _EVERY, _SETTLED, _MOST_GROWTH = 500, 50, 100, 1.05
KNOWLEDGE_BASES, _ROUNDS = 200, 4
_PAGES = ("", "variables/", "rules/1/", "try/")


def sizes_of(site: Site, part: str) -> dict[int, float]:
    """Resident megabytes by process id."""
    family = psutil.Process(site.process.pid).children(recursive=True)
    return {one.pid: one.memory_info().rss / 2**20 for one in family if part in one.cmdline()}


def is_flat(before: dict[int, float], after: dict[int, float]) -> bool:
    return before.keys() == after.keys() and all(after[pid] <= _MOST_GROWTH * before[pid] for pid in after)


def many_knowledge_bases(database: str, variables: int) -> None:
    """They are visited in turn, which is the worst order for a cache. One web process serves them all."""
    with running(database) as site, ExitStack() as stack:
        visitor = Client(reserved_port(), **inside(site, "sign_in", "owner"))
        inside(site, "add_knowledge_bases", KNOWLEDGE_BASES, variables)
        web = stack.enter_context(
            site.start("run", "web", f"--bind=127.0.0.1:{visitor.port}", "--processes=1")
        )
        stack.callback(web.terminate)
        [process] = eventually(psutil.Process(web.pid).children)
        print(f"\n{KNOWLEDGE_BASES} knowledge bases of {variables:,} variables")
        times: dict[tuple[str, bool], list[float]] = defaultdict(list)
        sizes = []
        for turn in range(_ROUNDS):
            for page in _PAGES:
                for number in [*[0] * 30, *range(1, KNOWLEDGE_BASES)]:
                    seconds = visitor.ask("GET", f"/kb/kb{number}/{page}").seconds
                    times[page, number > 0] += [seconds] * (turn > 0)
            sizes.append(process.memory_info().rss / 2**20)
        print("The web process after each round, MB:", *(f"{size:.0f}" for size in sizes))
        print(f"Within 5% from the second round on: {verdict(is_flat({0: sizes[1]}, {0: sizes[-1]}))}")
        for page in _PAGES:
            one, many = (median(times[page, is_many]) * 1000 for is_many in (False, True))
            print(f"/{page:<12} {one:.0f} ms with one, {many:.0f} ms with all: {many / one:.1f} times")
        _merge_each(site, Client(site.port, visitor.name, visitor.token, visitor.session))


def _merge_each(site: Site, owner: Client) -> None:
    for _ in range(_ROUNDS):
        paths = [f"/api/v1/kbs/kb{number}/" for number in range(KNOWLEDGE_BASES)]
        for path in paths:
            owner.ask("POST", path + "merges/", {})
        while paths := [path for path in paths if not owner.read(path)["up_to_date"]]:
            time.sleep(1)
        print("The largest worker after merging each, MB:", f"{max(sizes_of(site, 'worker').values()):.0f}")


def many_merges(model: Model) -> None:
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
                sizes[done] = sizes_of(site, "worker")
                print(
                    f"After {done} merges, MB:", *(f"{size:.1f}" for size in sizes[done].values()), flush=True
                )
        solved = sum(
            merge["checks"] is not None for merge in owner.read(API + "merges/?page_size=500")["results"]
        )
    before, after = sizes[_SETTLED], sizes[MERGES]
    print(f"{solved} of the last 500 merges used the solver.")
    print(f"Each process within 5% of its size after {_SETTLED} merges: {verdict(is_flat(before, after))}")


def main() -> None:
    model = Model.from_arguments(__doc__, 600)
    many_merges(model)
    for variables in (50, 2_000):
        many_knowledge_bases(model.database, variables)


if __name__ == "__main__":
    main()
