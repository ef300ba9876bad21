"""Makes votes and proposals through the app's services, and watches the site's worker merge them.

This module needs Django, so a benchmark does not import it, but runs its functions with `Site.call`.
"""

import random
import time
from statistics import median
from typing import Any

from analysis.language.formulas import And, Formula, Is, Not, Or
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.vocabulary import Variable
from benchmarks.app.support.seeding import random_vote
from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.models import Merge
from community_kb.merging.outdated_reasons import EXPLAINED
from community_kb.merging.tasks import merge_soon, request_merge
from community_kb.merging.worker import state_of
from community_kb.proposals.models import Rule
from community_kb.proposals.writing import propose
from community_kb.voting.votes import cast_vote
from testbed.site import eventually

_PEOPLE = 20
_NEW_IDEA_SHARE = 1 / 3
_WHOLE_MERGES = 3
_VOTES_PER_SECOND = 4


def one_by_one(steps: int) -> dict[str, Any]:
    """Makes so many votes and so many proposals in turn, and times the merge that follows each.

    For comparison, it gives the times of the first whole merge and of later ones too.
    """
    crowd = _Crowd(seed=1)
    first_merge = crowd.await_rest()
    previous_merge = first_merge
    changes = {"vote": crowd.vote, "proposal": crowd.propose}
    merges_after: dict[str, list[dict[str, Any]]] = {kind: [] for kind in changes}
    for _ in range(steps):
        for kind, make_change in changes.items():
            make_change()
            merge = crowd.await_rest()
            # A vote that repeats an earlier one changes nothing, and no merge follows it.
            if merge != previous_merge:
                merges_after[kind].append({"seconds": merge.seconds, "is_short": merge.is_short})
            previous_merge = merge

    whole_merges = [crowd.merge_whole() for _ in range(_WHOLE_MERGES)]
    return {
        "rules": first_merge.rule_count,
        "counts": first_merge.counts,
        "first_whole_seconds": first_merge.seconds,
        "later_whole_seconds": median(merge.seconds for merge in whole_merges),
        "merges_after": merges_after,
    }


def four_a_second(seconds: float) -> dict[str, float]:
    """Casts four votes a second for so long, and goes on watching until the worker has caught up.

    It gives the number of merges, how many of them took the short way, and the longest time for which a rule
    was without its reasons.
    """
    crowd = _Crowd(seed=2)
    merge_before = crowd.await_rest()
    waits = _WaitsForReasons(crowd.kb)
    started = time.monotonic()
    ticks = 0
    while True:
        now = time.monotonic() - started
        if now < seconds:
            crowd.vote()
        elif crowd.is_at_rest():
            break
        ticks += 1
        if ticks % _VOTES_PER_SECOND == 0:
            waits.look(now)
        next_tick = started + ticks / _VOTES_PER_SECOND
        time.sleep(max(next_tick - time.monotonic(), 0))

    merges = crowd.kb.merges.filter(number__gt=merge_before.number)
    return {
        "merges": merges.count(),
        "short_merges": merges.filter(is_short=True).count(),
        "longest_wait": waits.longest(now),
    }


class _Crowd:
    """A few people who vote and propose at random in the site's only knowledge base."""

    def __init__(self, seed: int) -> None:
        self.kb = KnowledgeBase.objects.get()
        self._chance = random.Random(seed)
        self._vocabulary = vocabulary_of(self.kb)
        self._people = []
        for number in range(_PEOPLE):
            person, _ = User.objects.get_or_create(username=f"voter{number}")
            self._people.append(person)

    def vote(self) -> None:
        rule = self._random_rule()
        voter = self._chance.choice(self._people)
        cast_vote(voter=voter, rule=rule, value=random_vote(self._chance))

    def propose(self) -> None:
        """Proposes either that two random values exclude each other, or a special case of some rule."""
        variables = self._chance.sample(list(self._vocabulary), 2)
        first, second = [self._random_choice(variable) for variable in variables]
        existing = parse_rule(self._random_rule().text, self._vocabulary)
        formula: Formula
        if self._chance.random() < _NEW_IDEA_SHARE:
            formula = Not(And((first, second)))
        else:
            formula = Or((Not(first), existing))
        author = self._chance.choice(self._people)
        propose(author=author, kb=self.kb, text=print_rule(formula, self._vocabulary))

    def is_at_rest(self) -> bool:
        """Whether every change is merged, and the worker has finished the reasons too."""
        self.kb.refresh_from_db()
        if not self.kb.up_to_date:
            return False
        state = state_of(self.kb)
        return state.is_explained and not state.is_running

    def await_rest(self) -> Merge:
        """Has any changes merged without waiting for the scheduler, and gives the latest merge."""
        if not self.is_at_rest():
            merge_soon(self.kb)
            eventually(self.is_at_rest, seconds=600)
        return self.kb.merges.latest("number")

    def merge_whole(self) -> Merge:
        """Does what the owner's **Merge now** does, and gives that merge."""
        request_merge(moderator=User.objects.get(username="owner"), kb=self.kb)
        return self.await_rest()

    def _random_rule(self) -> Rule:
        return self.kb.rules.get(number=self._chance.randint(1, self.kb.last_rule_number))

    def _random_choice(self, variable: Variable) -> Is:
        value = variable.yes or self._chance.choice(variable.values)
        return Is(variable.name, value)


class _WaitsForReasons:
    """Follows how long rules are without their reasons. It looks once a second, so it rounds waits up."""

    def __init__(self, kb: KnowledgeBase) -> None:
        statuses = [status.value for status in EXPLAINED]
        self._unexplained = kb.rules.filter(status__in=statuses, explanation=None)
        self._waiting_since: dict[int, float] = {}
        # A wait between two looks is never seen, so less than a second cannot be claimed.
        self._longest = 1.0

    def look(self, now: float) -> None:
        self._longest = self.longest(now)
        last_look = now - 1
        numbers = self._unexplained.values_list("number", flat=True)
        self._waiting_since = {number: self._waiting_since.get(number, last_look) for number in numbers}

    def longest(self, now: float) -> float:
        """The longest wait so far. The rules that were waiting at the last look count as still waiting."""
        earliest_start = min(self._waiting_since.values(), default=now)
        return max(self._longest, now - earliest_start)
