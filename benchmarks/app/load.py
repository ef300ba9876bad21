"""A large community: each list for one client, then 50 clients at once while merges run."""

import argparse
import json
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from http import HTTPStatus
from typing import Any

from benchmarks.app.support import communities
from benchmarks.app.support.client import API, KB, Client, Reply
from benchmarks.app.support.communities import LARGE_PEOPLE, LARGE_RULES, LARGE_VOTES
from benchmarks.app.support.made_up_product import MadeUpProduct
from benchmarks.app.support.sites import DATABASES, SEEDING, running
from benchmarks.app.support.visitors import RULE_FILTERS, SeededRule, Visitor
from benchmarks.reporting import show_times, verdict
from testbed.site import Site

_CLIENTS = 50
_MODERATORS = 3
_WARMING_OPENINGS = 2
_OPENINGS = 20

_SITE_LISTS = ["/", "/me/rules/", "/me/notifications/"]
_KB_LISTS = ["vote/", "variables/", "releases/", "desk/", "desk/people/", "desk/audit/"]
_DESK_QUEUES = ["pruned", "conflicts", "held", "flagged", "core", "waiting"]
_API_LISTS = [
    "rules/",
    "rules/?page=150",
    "rules/?status=core",
    "ideas/",
    "needs-my-vote/",
    "desk/",
    "desk/rules/",
    "desk/groups/",
    "people/",
    "audit/",
    "merges/",
]


def main() -> None:
    options = _options()
    product = communities.large_product()
    with running(options.database) as site:
        owner = communities.create_large_kb(site, product)
        seeded = communities.add_large_crowd(site, clients=_CLIENTS, moderators=_MODERATORS)
        owner.await_reasons()
        site.call(f"{SEEDING}.vacuum")
        merge = owner.latest_merge()
        print(f"{LARGE_RULES:,} rules, {LARGE_PEOPLE:,} people, {LARGE_VOTES:,} votes")
        print(f"Merged in {merge['seconds']:.1f} s: {merge['counts']}")

        visitors = _visitors(site, product, seeded)
        moderator = visitors[0].client
        _time_lists(moderator)
        for pause in options.pauses:
            _time_round(visitors, moderator, options.seconds, pause)
        owner.await_merge()
        _check_votes(site, visitors, votes_of_others=LARGE_VOTES - len(seeded["client_votes"]))


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", choices=DATABASES)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument(
        "--pauses",
        type=float,
        nargs="+",
        default=[3, 1, 0],
        help="a round for each: a client's mean pause between requests, in seconds (default: 3 1 0)",
    )
    return parser.parse_args()


def _visitors(site: Site, product: MadeUpProduct, seeded: dict[str, Any]) -> list[Visitor]:
    """A visitor for each client that `seeding.add_crowd` has made. The moderators come first."""
    rules = [SeededRule(number, idea, text) for number, idea, text in seeded["rules"]]
    votes_by_name: dict[str, dict[str, int]] = defaultdict(dict)
    for name, text, value in seeded["client_votes"]:
        votes_by_name[name][text] = value

    visitors = []
    for position, credentials in enumerate(seeded["clients"]):
        client = Client(site.port, **credentials)
        votes = votes_by_name[client.name]
        visitors.append(Visitor(client, rules, product, votes, is_moderator=position < _MODERATORS))
    return visitors


def _time_lists(moderator: Client) -> None:
    paths = list(_SITE_LISTS)
    paths += [KB + query for query in RULE_FILTERS]
    paths += [KB + page for page in _KB_LISTS]
    paths += [f"{KB}desk/{queue}/" for queue in _DESK_QUEUES]
    paths += [API + route for route in _API_LISTS]
    times = {}
    for path in paths:
        for _ in range(_WARMING_OPENINGS):
            moderator.ask("GET", path)
        times[path] = [moderator.ask("GET", path).seconds for _ in range(_OPENINGS)]
    show_times("One client (ms)", times, target_seconds=0.15)


def _time_round(visitors: list[Visitor], moderator: Client, seconds: float, pause: float) -> None:
    """Lets all visitors work at once for so long, and prints their times and the merges meanwhile."""
    until = time.monotonic() + seconds
    merge_before = moderator.latest_merge()
    replies_by_action = _visit_at_once(visitors, until, pause)
    newest_first = moderator.read(API + "merges/")["results"]
    merges = [merge for merge in reversed(newest_first) if merge["id"] > merge_before["id"]]

    times = {}
    all_replies = []
    for action, replies in sorted(replies_by_action.items()):
        times[action] = [reply.seconds for reply in replies]
        all_replies += replies
    times["all"] = [reply.seconds for reply in all_replies]
    show_times(f"{len(visitors)} clients, pausing {pause} s on average (ms)", times, target_seconds=0.5)
    print(f"{len(all_replies) / seconds:.0f} requests a second")

    statuses = Counter(reply.status for reply in all_replies)
    has_no_error = max(statuses) < HTTPStatus.BAD_REQUEST
    print(f"Statuses {json.dumps(statuses)}, with no error: {verdict(has_no_error)}")
    print("Merges meanwhile, in seconds:", [round(merge["seconds"], 1) for merge in merges])


def _visit_at_once(visitors: list[Visitor], until: float, pause: float) -> dict[str, list[Reply]]:
    """Runs each visitor in a thread, and gives all their replies by the name of the action."""
    with ThreadPoolExecutor(len(visitors)) as pool:
        visits = [pool.submit(visitor.visit, until, pause) for visitor in visitors]
    replies_by_action = defaultdict(list)
    for visit in visits:
        for action, reply in visit.result():
            replies_by_action[action].append(reply)
    return replies_by_action


def _check_votes(site: Site, visitors: list[Visitor], votes_of_others: int) -> None:
    """Prints whether the database holds just the votes that were acknowledged, and the right scores."""
    acknowledged = Counter[tuple[str, str, int]]()
    for visitor in visitors:
        for text, value in visitor.votes.items():
            acknowledged[visitor.client.name, text, value] += 1
    counted = site.call(f"{SEEDING}.count_votes", clients=_CLIENTS)
    stored = Counter((name, text, value) for name, text, value in counted["client_votes"])

    lost = (acknowledged - stored).total()
    surplus = counted["total"] - votes_of_others - acknowledged.total()
    wrong_scores = counted["wrong_scores"]
    is_met = stored == acknowledged and surplus == 0 and wrong_scores == 0
    print(f"Votes lost {lost}, surplus {surplus}, wrong scores {wrong_scores}: {verdict(is_met)}")


if __name__ == "__main__":
    main()
