"""A client of the load benchmark, who browses, votes and proposes at random."""

import random
import threading
import time
from http import HTTPStatus
from typing import NamedTuple

from benchmarks.app.support.client import API, KB, Client, Reply
from benchmarks.app.support.made_up_product import MadeUpProduct

#: Queries that page, sort and filter the list of rules.
RULE_FILTERS = [
    "",
    "?page=400",
    "?sort=newest",
    "?status=core",
    "?q=part17",
    "?variable=part3",
    "?unvoted=on",
]
_DESK_PAGES = ["desk/", "desk/pruned/", "desk/core/"]
_API_PAGES = 100
_MOST_ACTIONS = 5_000
_PROPOSALS_PER_NEW_FACT = 5
#: A vote on a page is refused if the rule has changed since the revision shown. This one is never outdated.
_FUTURE_REVISION = 10**6

#: The visitors run in threads and share one product, which notes each rule that it has written.
_product_lock = threading.Lock()


class SeededRule(NamedTuple):
    number: int
    idea: int
    text: str


class Visitor:
    def __init__(
        self,
        client: Client,
        rules: list[SeededRule],
        product: MadeUpProduct,
        votes: dict[str, int],
        *,
        is_moderator: bool,
    ) -> None:
        self.client = client
        #: This person's votes as the site has acknowledged them, by the rule's text.
        self.votes = votes
        self._rules = rules
        self._product = product
        self._is_moderator = is_moderator
        self._chance = random.Random(client.name)

    def visit(self, until: float, mean_pause: float) -> list[tuple[str, Reply]]:
        """Does random actions until that time of `time.monotonic`. It gives each one's name and reply."""
        actions = {
            "browse": self._browse_pages,
            "browse, API": self._browse_api,
            "vote": self._vote_on_page,
            "vote, API": self._vote_by_api,
            "propose": self._propose_on_page,
            "propose, API": self._propose_by_api,
        }
        percentages = [35, 35, 12, 12, 3, 3]
        replies = []
        for _ in range(_MOST_ACTIONS):
            time.sleep(self._chance.uniform(0, 2 * mean_pause))
            if time.monotonic() > until:
                break
            [name] = self._chance.choices(list(actions), weights=percentages)
            action = actions[name]
            replies.append((name, action()))
        return replies

    def _browse_pages(self) -> Reply:
        rule = self._chance.choice(self._rules)
        rule_page = f"rules/{rule.number}/"
        filtered_list = self._chance.choice(RULE_FILTERS)
        # A rule's page is listed twice, to be opened twice as often.
        pages = ["", filtered_list, "vote/", rule_page, rule_page]
        if self._is_moderator:
            pages += _DESK_PAGES
        return self.client.send("GET", KB + self._chance.choice(pages))

    def _browse_api(self) -> Reply:
        rule = self._chance.choice(self._rules)
        page = self._chance.randint(1, _API_PAGES)
        routes = ["", "merges/latest/", f"rules/?page={page}", "rules/?status=core", f"rules/{rule.number}/"]
        return self.client.send("GET", API + self._chance.choice(routes))

    def _vote_on_page(self) -> Reply:
        """Prefers one wording, which withdraws this person's votes on the other wordings of its idea."""
        rule = self._chance.choice(self._rules)
        form = {"opinion": "prefer", "revision": _FUTURE_REVISION}
        reply = self.client.send("POST", f"{KB}rules/{rule.number}/vote/", form, partial=True)
        if reply.status == HTTPStatus.OK:
            for wording in self._rules:
                if wording.idea == rule.idea:
                    self.votes.pop(wording.text, None)
            self.votes[rule.text] = 1
        return reply

    def _vote_by_api(self) -> Reply:
        """Votes on one rule. One vote in four is against."""
        rule = self._chance.choice(self._rules)
        value = self._chance.choice([1, 1, 1, -1])
        reply = self.client.send("PUT", f"{API}rules/{rule.number}/vote/", {"value": value})
        if reply.status == HTTPStatus.OK:
            self.votes[rule.text] = value
        return reply

    def _propose_on_page(self) -> Reply:
        return self._propose(KB + "propose/")

    def _propose_by_api(self) -> Reply:
        return self._propose(API + "rules/")

    def _propose(self, path: str) -> Reply:
        """Proposes a rule that nobody has yet, which counts as a vote for it."""
        is_new_fact = self._chance.randrange(_PROPOSALS_PER_NEW_FACT) == 0
        with _product_lock:
            text = self._product.new_fact() if is_new_fact else self._product.special_case()
        reply = self.client.send("POST", path, {"text": text})
        # The API answers that it has created the rule, and the page redirects.
        if reply.status in (HTTPStatus.CREATED, HTTPStatus.FOUND):
            self.votes[text] = 1
        return reply
