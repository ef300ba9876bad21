"""On the demo, how long a vote takes to show in the core."""

import json
import time
from functools import partial

from benchmarks.app.harness import Client, inside, running, verdict
from benchmarks.app.site import eventually

INTERVAL, VOTES = 10, 8
_KB = "/api/v1/kbs/demo-camper/"


def main() -> None:
    with running("sqlite", "--demo", merge_seconds=INTERVAL) as site:
        author, voter = (Client(site.port, **inside(site, "sign_in", name)) for name in ("author", "voter"))
        eventually(lambda: voter.read(_KB)["up_to_date"])
        rule, waits = _one_vote_short(author), []
        # Each vote follows the merge of the one before, and so waits for a whole interval.
        for turn in range(VOTES):
            method, status = ("DELETE", "waiting") if turn % 2 else ("PUT", "core")
            started = time.monotonic()
            voter.ask(method, f"{rule}vote/", {"value": 1})
            eventually(partial(_has_status, voter, rule, status))
            waits.append(time.monotonic() - started)
        print("Seconds until the rule entered or left the core:", *(f"{wait:.1f}" for wait in waits))
        print(f"At most {INTERVAL} + 2: {verdict(max(waits) <= INTERVAL + 2)}")


def _has_status(client: Client, rule: str, status: str) -> bool:
    return bool(client.read(rule)["status"] == status)


def _one_vote_short(author: Client) -> str:
    """Proposes a rule that says something new. The demo's quorum is 2."""
    first, *others = author.read(_KB + "variables/")["results"]
    for other in others:
        atoms = (f'"{variable["name"]}" = "{variable["values"][0]}"' for variable in (first, other))
        draft = {"text": " excludes ".join(atoms)}
        if json.loads(author.ask("POST", _KB + "check/", draft).body)["verdict"] == "new":
            return f"{_KB}rules/{json.loads(author.ask('POST', _KB + 'rules/', draft).body)['id']}/"
    raise SystemExit("No new rule was found for the demo.")


if __name__ == "__main__":
    main()
