"""A worker's memory over 500 merges, and a web process's over 200 active knowledge bases."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import cycle, product
from statistics import median

import psutil

from benchmarks.app.support.client import API, Client
from benchmarks.app.support.options import ModelOptions, parse_model_options
from benchmarks.app.support.sites import SEEDING, create_kb, running, sign_in
from benchmarks.reporting import verdict
from testbed.ports import reserved_port
from testbed.site import Site, eventually

#: A process counts as flat if it grows by no more than this factor once it has settled.
_MOST_GROWTH = 1.05

_MERGES = 500
_MERGES_PER_READING = 50
_MERGES_TO_SETTLE = 100

_KNOWLEDGE_BASES = 200
_VARIABLE_COUNTS = (50, 2_000)
_ROUNDS = 4
_PAGES = ("", "variables/", "rules/1/", "try/")
_OPENINGS_OF_ONE = 30


@dataclass
class _PageTimes:
    """A page's seconds when one knowledge base is opened again and again, and when all are opened in turn."""

    with_one: list[float] = field(default_factory=list)
    with_all: list[float] = field(default_factory=list)


def main() -> None:
    options = parse_model_options(__doc__, generated_rules=600)
    _many_merges(options)
    for variables in _VARIABLE_COUNTS:
        _many_knowledge_bases(options.database, variables)


def _many_merges(options: ModelOptions) -> None:
    """Follows the workers' memory while core rules are rejected and reopened, with a merge after each."""
    sizes_after = {}
    with running(options.database) as site:
        owner = create_kb(site, options.filename, options.content)
        owner.await_reasons()
        core = owner.read(API + "rules/?status=core")["results"]
        decisions = cycle(product(core, ["reject", "reopen"]))
        for merge_count in range(1, _MERGES + 1):
            rule, action = next(decisions)
            decision = {"action": action, "reason": "To have a change."}
            owner.ask("POST", f"{API}rules/{rule['id']}/decision/", decision)
            owner.ask("POST", API + "merges/", {})
            owner.await_reasons()
            if merge_count % _MERGES_PER_READING == 0:
                sizes = _worker_megabytes(site)
                sizes_after[merge_count] = sizes
                print(f"After {merge_count} merges, MB:", _listed(sizes.values(), ".1f"), flush=True)
        merges = owner.read(f"{API}merges/?page_size={_MERGES}")["results"]

    with_solver = [merge for merge in merges if merge["checks"] is not None]
    print(f"{len(with_solver)} of the last {_MERGES} merges used the solver.")
    is_met = _are_flat(sizes_after[_MERGES_TO_SETTLE], sizes_after[_MERGES])
    print(f"Each process within 5% of its size after {_MERGES_TO_SETTLE} merges: {verdict(is_met)}")


def _are_flat(before: dict[int, float], after: dict[int, float]) -> bool:
    """Whether the same processes are still running, and none has grown too much."""
    if before.keys() != after.keys():
        return False
    return all(after[pid] <= _MOST_GROWTH * before[pid] for pid in after)


def _many_knowledge_bases(database: str, variables: int) -> None:
    """Follows the memory of one web process that serves many knowledge bases, and then of the workers."""
    with running(database) as site:
        owner = sign_in(site, "owner")
        site.call(f"{SEEDING}.add_knowledge_bases", count=_KNOWLEDGE_BASES, variables=variables)
        port = reserved_port()
        with _single_web_process(site, port) as process:
            print(f"\n{_KNOWLEDGE_BASES} knowledge bases of {variables:,} variables")
            _browse_in_rounds(replace(owner, port=port), process)
            for _ in range(_ROUNDS):
                _merge_each(owner)
                largest = max(_worker_megabytes(site).values())
                print(f"The largest worker after merging each, MB: {largest:.0f}")


@contextmanager
def _single_web_process(site: Site, port: int) -> Iterator[psutil.Process]:
    """Starts a second web server for the site, and gives the one process that answers all its requests."""
    with site.start("run", "web", f"--bind=127.0.0.1:{port}", "--processes=1") as server:
        try:
            [process] = eventually(psutil.Process(server.pid).children)
            yield process
        finally:
            server.terminate()


def _browse_in_rounds(client: Client, web_process: psutil.Process) -> None:
    # The first round fills the caches, so its times are left out and its size is not yet the settled one.
    _browse(client, {page: _PageTimes() for page in _PAGES})
    sizes = [_megabytes(web_process)]
    times = {page: _PageTimes() for page in _PAGES}
    for _ in range(_ROUNDS - 1):
        _browse(client, times)
        sizes.append(_megabytes(web_process))

    print("The web process after each round, MB:", _listed(sizes, ".0f"))
    print("Within 5% from the second round on:", verdict(sizes[-1] <= _MOST_GROWTH * sizes[1]))
    for page in _PAGES:
        with_one = median(times[page].with_one) * 1000
        with_all = median(times[page].with_all) * 1000
        ratio = with_all / with_one
        print(f"/{page:<12} {with_one:.0f} ms with one, {with_all:.0f} ms with all: {ratio:.1f} times")


def _browse(client: Client, times: dict[str, _PageTimes]) -> None:
    """Opens each page in every knowledge base in turn, the worst order for a cache, and adds to `times`."""
    for page in _PAGES:
        for _ in range(_OPENINGS_OF_ONE):
            reply = client.ask("GET", f"/kb/kb0/{page}")
            times[page].with_one.append(reply.seconds)
        for number in range(1, _KNOWLEDGE_BASES):
            reply = client.ask("GET", f"/kb/kb{number}/{page}")
            times[page].with_all.append(reply.seconds)


def _merge_each(owner: Client) -> None:
    """Asks for a merge of every knowledge base, and waits until all are done."""
    unmerged = [f"/api/v1/kbs/kb{number}/" for number in range(_KNOWLEDGE_BASES)]
    for path in unmerged:
        owner.ask("POST", path + "merges/", {})
    while True:
        unmerged = [path for path in unmerged if not owner.read(path)["up_to_date"]]
        if not unmerged:
            return
        time.sleep(1)


def _worker_megabytes(site: Site) -> dict[int, float]:
    """The resident size of each of the site's worker processes, by process id."""
    processes = psutil.Process(site.process.pid).children(recursive=True)
    return {process.pid: _megabytes(process) for process in processes if "worker" in process.cmdline()}


def _megabytes(process: psutil.Process) -> float:
    return process.memory_info().rss / 2**20


def _listed(sizes: Iterable[float], number_format: str) -> str:
    return " ".join(format(size, number_format) for size in sizes)


if __name__ == "__main__":
    main()
