"""A large community: each list for one client, then 50 clients at once while merges run."""

import argparse
import json
import random
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from benchmarks.app.support.made_up_product import Product
from benchmarks.app.support.sites import (
    API,
    DATABASES,
    KB,
    Client,
    Reply,
    inside,
    owner_of,
    running,
    show_times,
    verdict,
)

VARIABLES, FACTS, RULES, PEOPLE, VOTES, CLIENTS, MODERATORS = 400, 2_000, 20_000, 2_000, 200_000, 50, 3
_MOST_ACTIONS, _REPEATS = 5_000, 20
_PAUSES = "a round for each: a client's mean pause between requests, in seconds (default: 3 1 0)"
_FILTERS = ["", "?page=400", "?sort=newest", "?status=core", "?q=part17", "?variable=part3", "?unvoted=on"]
_QUEUES = ["pruned", "conflicts", "held", "flagged", "core", "waiting"]
LISTS = [
    *("/", "/me/rules/", "/me/notifications/"),
    *(KB + query for query in _FILTERS),
    *(KB + page for page in ("vote/", "variables/", "releases/", "desk/", "desk/people/", "desk/audit/")),
    *(f"{KB}desk/{queue}/" for queue in _QUEUES),
    *(
        API + route
        for route in ("rules/", "rules/?page=150", "rules/?status=core", "ideas/", "needs-my-vote/")
    ),
    *(API + route for route in ("desk/", "desk/rules/", "desk/groups/", "people/", "audit/", "merges/")),
]


@dataclass
class Visitor:
    """One client. `votes` is what the site has acknowledged, by the rule's text."""

    client: Client
    rules: list[tuple[int, int, str]]
    product: Product
    votes: dict[str, int]
    is_moderator: bool
    replies: list[tuple[str, Reply]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.chance = random.Random(self.client.name)

    def visit(self, until: float, pause: float) -> None:
        self.replies.clear()
        actions = {self.browse: 35, self.browse_api: 35, self.vote: 12, self.vote_api: 12}
        actions |= {self.propose: 3, self.propose_api: 3}
        for _ in range(_MOST_ACTIONS):
            time.sleep(self.chance.uniform(0, 2 * pause))
            if time.monotonic() > until:
                return
            [action] = self.chance.choices(list(actions), list(actions.values()))
            self.replies.append((action.__name__.replace("_api", ", API"), action()))

    def browse(self) -> Reply:
        rule = f"rules/{self.chance.choice(self.rules)[0]}/"
        desk = ["desk/", "desk/pruned/", "desk/core/"] * self.is_moderator
        page = self.chance.choice(["", self.chance.choice(_FILTERS), "vote/", rule, rule, *desk])
        return self.client.send("GET", KB + page)

    def browse_api(self) -> Reply:
        rule, page = f"rules/{self.chance.choice(self.rules)[0]}/", self.chance.randint(1, 100)
        route = self.chance.choice(["", "merges/latest/", f"rules/?page={page}", "rules/?status=core", rule])
        return self.client.send("GET", API + route)

    def vote(self) -> Reply:
        number, idea, text = self.chance.choice(self.rules)
        reply = self.client.send(
            "POST", f"{KB}rules/{number}/vote/", {"opinion": "prefer", "revision": 10**6}, partial=True
        )
        if reply.status == 200:
            for wording in [other for _, its_idea, other in self.rules if its_idea == idea]:
                self.votes.pop(wording, None)
            self.votes[text] = 1
        return reply

    def vote_api(self) -> Reply:
        (number, _, text), value = self.chance.choice(self.rules), self.chance.choice([1, 1, 1, -1])
        reply = self.client.send("PUT", f"{API}rules/{number}/vote/", {"value": value})
        if reply.status == 200:
            self.votes[text] = value
        return reply

    def propose(self, path: str = KB + "propose/") -> Reply:
        with _drawing:
            text = self.product.special_case() if self.chance.randrange(5) else self.product.new_fact()
        reply = self.client.send("POST", path, {"text": text})
        if reply.status in (201, 302):
            self.votes[text] = 1
        return reply

    def propose_api(self) -> Reply:
        return self.propose(API + "rules/")


_drawing = threading.Lock()


def time_lists(moderator: Client) -> None:
    times = {path: [moderator.ask("GET", path).seconds for _ in range(_REPEATS + 2)][2:] for path in LISTS}
    show_times("One client (ms)", times, 0.150)


def crowd_in(visitors: list[Visitor], seconds: float, pause: float) -> None:
    owner, until = visitors[0].client, time.monotonic() + seconds
    before = owner.read(API + "merges/latest/")["id"]
    with ThreadPoolExecutor(len(visitors)) as pool:
        list(pool.map(lambda visitor: visitor.visit(until, pause), visitors))
    merges = [merge for merge in owner.read(API + "merges/")["results"] if merge["id"] > before]
    times, statuses = defaultdict(list), Counter[int]()
    for action, reply in sorted(
        (pair for visitor in visitors for pair in visitor.replies), key=lambda pair: pair[0]
    ):
        times[action].append(reply.seconds)
        statuses[reply.status] += 1
    every = [seconds for some in times.values() for seconds in some]
    show_times(f"{len(visitors)} clients, pausing {pause} s on average (ms)", {**times, "all": every}, 0.500)
    print(f"{len(every) / seconds:.0f} requests a second")
    print(f"Statuses {json.dumps(statuses)}, with no error: {verdict(max(statuses) < 400)}")
    print(f"Merges meanwhile, in seconds: {[round(merge['seconds'], 1) for merge in merges[::-1]]}")


def check_votes(visitors: list[Visitor], seeded: list[Any], found: dict[str, Any]) -> None:
    acknowledged = Counter((one.client.name, *vote) for one in visitors for vote in one.votes.items())
    stored = Counter(map(tuple, found["votes"]))
    lost, extra = (
        (acknowledged - stored).total(),
        found["total"] - (VOTES - len(seeded) + acknowledged.total()),
    )
    print(f"Votes lost {lost}, surplus {extra}, wrong scores {found['miscounted']}: ", end="")
    print(verdict(stored == acknowledged and not extra and not found["miscounted"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", choices=DATABASES)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--pauses", type=float, nargs="+", default=[3, 1, 0], help=_PAUSES)
    options, product = parser.parse_args(), Product(VARIABLES, FACTS)
    with running(options.database) as site:
        owner = owner_of(site, "crowd.kb", product.file(product.crowd(RULES)))
        seeded = inside(site, "add_crowd", PEOPLE, VOTES, CLIENTS, MODERATORS)
        owner.await_rest()
        inside(site, "keep_house")
        merge = owner.read(API + "merges/latest/")
        print(f"{RULES:,} rules, {PEOPLE:,} people, {VOTES:,} votes")
        print(f"Merged in {merge['seconds']:.1f} s: {merge['counts']}")
        visitors = [
            Visitor(
                Client(site.port, **client),
                seeded["rules"],
                product,
                {text: value for name, text, value in seeded["votes"] if name == client["name"]},
                n < MODERATORS,
            )
            for n, client in enumerate(seeded["clients"])
        ]
        time_lists(visitors[0].client)
        for pause in options.pauses:
            crowd_in(visitors, options.seconds, pause)
        owner.await_merge()
        check_votes(visitors, seeded["votes"], inside(site, "census", CLIENTS))


if __name__ == "__main__":
    main()
