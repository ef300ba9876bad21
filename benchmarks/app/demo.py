"""On the demo, how long a vote takes to show in the core."""

import json
import time
from functools import partial

from benchmarks.app.support.sites import Client, inside, running, verdict
from testbed.site import eventually

INTERVAL, VOTES = 2, 8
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
    """Proposes the rule for the best gap, which is new and forbids no order. The demo's quorum is 2."""
    draft = {"text": author.read(_KB + "gaps/")["results"][0]["text"]}
    return f"{_KB}rules/{json.loads(author.ask('POST', _KB + 'rules/', draft).body)['id']}/"


if __name__ == "__main__":
    main()
