"""How long each page takes, from its first opening on, and confirming all prunings at once."""

from urllib.parse import urlencode

from benchmarks.app.support.options import Model
from benchmarks.app.support.sites import API, KB, Client, owner_of, running, show_times, verdict

_OPENINGS = 5
_PLAIN = [
    "",
    "?status=redundant",
    "vote/",
    "propose/",
    "vocabulary/",
    "try/",
    "try/?complete=1",
    "variables/",
]
_PLAIN += [
    "files/",
    "releases/",
    "releases/1/",
    "releases/1/try/",
    "releases/new/",
    "releases/compare/?old=1",
]
_DESK = ["", "pruned/", "conflicts/", "held/", "flagged/", "core/", "waiting/", "locked/", "rejected/"]
_DESK += ["health/", "examples/", "people/", "audit/", "settings/"]


def addresses(client: Client) -> list[str]:
    rules = [client.read(f"{API}rules/?status={status}")["results"][:2] for status in ("core", "redundant")]
    variable = urlencode({"name": client.read(API + "variables/")["results"][0]["name"]})
    own = [*(f"rules/{rule['id']}/" for some in rules for rule in some), f"variables/edit/?{variable}"]
    return ["/", *(KB + page for page in [*_PLAIN, *own]), *(f"{KB}desk/{page}" for page in _DESK)]


def confirm_all(client: Client) -> None:
    def awaiting() -> int:
        count: int = client.read(API + "desk/rules/?queue=pruned&review=open&page_size=1")["count"]
        return count

    before, form = awaiting(), {"do": "confirm:all", "revision": client.read(API)["revision"]}
    reply = client.ask("POST", f"{KB}desk/decide/?queue=pruned&review=open", form)
    left = awaiting()
    print(f"\nOne action confirmed {before - left:,} prunings in {reply.seconds:.2f} s.")
    print(f"{left} are left: {verdict(not left)}")


def main() -> None:
    model = Model.from_arguments(__doc__, 7_000)
    with running(model.database) as site:
        client = owner_of(site, model.name, model.content)
        client.await_rest()
        print(model.name, client.read(API + "merges/latest/")["counts"])
        client.ask("POST", API + "releases/", {"merge": 1})
        client.ask("POST", API + "rules/1/decision/", {"action": "reject", "reason": "To have a change."})
        client.ask("POST", API + "merges/", {})
        client.await_rest()
        times = {
            path: [client.ask("GET", path).seconds for _ in range(_OPENINGS)] for path in addresses(client)
        }
        show_times("Pages, the first opening included (ms)", times, 1.0)
        confirm_all(client)


if __name__ == "__main__":
    main()
