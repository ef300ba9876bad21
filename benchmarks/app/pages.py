"""How long each page takes, from its first opening on, and confirming all prunings at once."""

from urllib.parse import urlencode

from benchmarks.app.support.client import API, KB, Client
from benchmarks.app.support.options import parse_model_options
from benchmarks.app.support.sites import create_kb, running
from benchmarks.reporting import show_times, verdict

_OPENINGS = 5
_RULES_PER_STATUS = 2
_KB_PAGES = [
    "",
    "?status=redundant",
    "vote/",
    "propose/",
    "vocabulary/",
    "try/",
    "try/?complete=1",
    "variables/",
    "files/",
    "releases/",
    "releases/1/",
    "releases/1/try/",
    "releases/new/",
    "releases/compare/?old=1",
]
_DESK_PAGES = [
    "",
    "pruned/",
    "conflicts/",
    "held/",
    "flagged/",
    "core/",
    "waiting/",
    "locked/",
    "rejected/",
    "health/",
    "examples/",
    "people/",
    "audit/",
    "settings/",
]
_UNREVIEWED_PRUNINGS = "queue=pruned&review=open"


def main() -> None:
    options = parse_model_options(__doc__, generated_rules=7_000)
    with running(options.database) as site:
        owner = create_kb(site, options.filename, options.content)
        owner.await_reasons()
        print(options.filename, owner.latest_merge()["counts"])
        _publish_and_change(owner)

        times = {}
        for path in _paths(owner):
            times[path] = [owner.ask("GET", path).seconds for _ in range(_OPENINGS)]
        show_times("Pages, the first opening included (ms)", times, target_seconds=1)
        _confirm_all_prunings(owner)


def _publish_and_change(owner: Client) -> None:
    """Publishes a release and then rejects a rule, so that the pages have something to compare."""
    owner.ask("POST", API + "releases/", {"merge": 1})
    owner.ask("POST", API + "rules/1/decision/", {"action": "reject", "reason": "To have a change."})
    owner.ask("POST", API + "merges/", {})
    owner.await_reasons()


def _paths(owner: Client) -> list[str]:
    """The paths of the pages that every knowledge base has, and of a few of its rules and one variable."""
    paths = ["/"]
    paths += [KB + page for page in _KB_PAGES]
    for status in ("core", "redundant"):
        rules = owner.read(f"{API}rules/?status={status}")["results"]
        paths += [f"{KB}rules/{rule['id']}/" for rule in rules[:_RULES_PER_STATUS]]
    variables = owner.read(API + "variables/")["results"]
    query = urlencode({"name": variables[0]["name"]})
    paths.append(f"{KB}variables/edit/?{query}")
    paths += [f"{KB}desk/{page}" for page in _DESK_PAGES]
    return paths


def _confirm_all_prunings(owner: Client) -> None:
    before = _count_unreviewed_prunings(owner)
    form = {"do": "confirm:all", "revision": owner.read(API)["revision"]}
    reply = owner.ask("POST", f"{KB}desk/decide/?{_UNREVIEWED_PRUNINGS}", form)
    left = _count_unreviewed_prunings(owner)
    print(f"\nOne action confirmed {before - left:,} prunings in {reply.seconds:.2f} s.")
    print(f"{left} are left: {verdict(left == 0)}")


def _count_unreviewed_prunings(owner: Client) -> int:
    page = owner.read(f"{API}desk/rules/?{_UNREVIEWED_PRUNINGS}&page_size=1")
    return int(page["count"])


if __name__ == "__main__":
    main()
