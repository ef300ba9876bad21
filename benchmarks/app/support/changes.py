"""Runs with a site's database, through `sites.inside`: votes and proposals for its worker to merge."""

import random
import time
from statistics import median
from typing import Any

from django.db.models import Q

from analysis.language.formulas import And, Is, Not, Or
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.models import Merge
from community_kb.merging.outdated_reasons import EXPLAINED
from community_kb.merging.tasks import merge_soon, request_merge
from community_kb.merging.worker import state_of
from community_kb.proposals.writing import propose
from community_kb.voting.votes import cast_vote
from testbed.site import eventually

_NEW_IDEAS = 1 / 3


class _Crowd:
    def __init__(self, seed: int) -> None:
        self.kb, self.chance = KnowledgeBase.objects.get(), random.Random(seed)
        self._people = [User.objects.get_or_create(username=f"voter{n}")[0] for n in range(20)]
        self._vocabulary = vocabulary_of(self.kb)

    def vote(self) -> None:
        """On any rule. One vote in seven is against."""
        rule = self.kb.rules.get(number=self.chance.randint(1, self.kb.last_rule_number))
        cast_vote(
            voter=self.chance.choice(self._people), rule=rule, value=1 if self.chance.randrange(7) else -1
        )

    def proposal(self) -> None:
        """Either two values picked at random exclude each other, or it is a special case of some rule."""
        chance, vocabulary = self.chance, self._vocabulary
        one, other = (
            Is(it.name, it.yes or chance.choice(it.values)) for it in chance.sample(list(vocabulary), 2)
        )
        old = parse_rule(
            self.kb.rules.get(number=chance.randint(1, self.kb.last_rule_number)).text, vocabulary
        )
        formula = Not(And((one, other))) if chance.random() < _NEW_IDEAS else Or((Not(one), old))
        propose(author=chance.choice(self._people), kb=self.kb, text=print_rule(formula, vocabulary))

    def is_at_rest(self) -> bool:
        self.kb.refresh_from_db()
        return self.kb.up_to_date and (state := state_of(self.kb)).is_explained and not state.is_running

    def rested(self) -> Merge:
        if not self.is_at_rest():
            merge_soon(self.kb)
            eventually(self.is_at_rest, 600)
        return self.kb.merges.latest("number")

    def merged_whole(self) -> Merge:
        request_merge(moderator=User.objects.get(username="owner"), kb=self.kb)
        return self.rested()


def one_by_one(steps: int) -> dict[str, Any]:
    crowd = _Crowd(1)
    first = last = crowd.rested()
    found = []
    for kind in ["vote", "proposal"] * steps:
        getattr(crowd, kind)()
        before, last = last, crowd.rested()
        if last != before:
            found.append({"kind": kind, "seconds": last.seconds, "is_short": last.is_short})
    again = median(crowd.merged_whole().seconds for _ in range(3))
    return {
        "first": first.seconds,
        "again": again,
        "rules": first.rule_count,
        "counts": first.counts,
        "steps": found,
    }


def four_a_second(seconds: float) -> dict[str, float]:
    """`lag` is the longest that a rule was without its reasons, as seen once a second, and so rounded up."""
    crowd, waiting, lag, votes = _Crowd(2), dict[int, float](), 0.0, 0
    before, started = crowd.rested().number, time.monotonic()
    unexplained = crowd.kb.rules.filter(
        Q(status__in=[status.value for status in EXPLAINED]), explanation=None
    )
    while (now := time.monotonic() - started) < seconds or not crowd.is_at_rest():
        if now < seconds:
            crowd.vote()
        if (votes := votes + 1) % 4 == 0:
            lag = max([lag, *(now - since for since in waiting.values())])
            waiting = {
                rule: waiting.get(rule, now - 1) for rule in unexplained.values_list("number", flat=True)
            }
        time.sleep(max(votes / 4 - (time.monotonic() - started), 0))
    merges = crowd.kb.merges.filter(number__gt=before)
    lag = max([lag, 1, *(now - since for since in waiting.values())])
    return {"merges": merges.count(), "short": merges.filter(is_short=True).count(), "lag": lag}
