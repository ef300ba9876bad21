"""The vote queue: the ideas on which a person has not voted, with those first where a vote matters most.

A true rule is often implied by other true rules, and is then pruned. A wrong rule is never implied by true
ones. So nearly every admitted mistake is in the core, and a vote on a pruned rule seldom changes anything.

The queue therefore starts with the *deciding* ideas, on which a vote can change what the product allows.
These are the unapproved ideas that are in the core, or that are not admitted and not implied by the rules in
force, and the corrections that wait for votes. The nearer an idea's support is to the quorum, the sooner it
is asked about. All other ideas follow.
"""

from enum import Enum
from functools import cache, cached_property
from typing import NamedTuple

from django.db.models import Q, QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Verdict
from community_kb.moderation.flags import flagged_by_votes
from community_kb.proposals.browsing import IS_OLDEST
from community_kb.proposals.models import Rule, Standing, Status

#: An idea outside the core whose support is this low, or lower, does not count as deciding.
_VOTED_DOWN = -3
#: A core rule that is flagged for moderators (`moderation.flags`) counts as this many votes more doubtful.
_DOUBT_OF_A_FLAG = 2
#: A rule with one of these statuses is not in force, and a vote may change that.
_OUTSIDE_THE_CORE = (Status.WAITING, Status.CONFLICT, Status.HELD, Status.PENDING)


class Matter(Enum):
    """Why a vote on an idea matters, in the words that the voter is shown."""

    DOUBTED = "It is in force, but it overrides ideas that people have judged otherwise."
    BARELY_IN = "It is in force, and one vote could change that."
    IN_FORCE = "It is in force, and nothing else says what it says."
    NEARLY_IN = "One more vote brings it to the quorum."
    WAITING = "It needs more votes before it counts."
    CLASHING = "It clashes with other rules, and votes decide which side stays."
    HELD = "It is held for review, and votes help the moderators to decide."
    CORRECTION = "It corrects another rule, and takes its place if it gets more support."
    NEW = "It is new."
    WORDING = "Its wordings are close. Your vote can decide which one is used."
    SETTLED = "You have not voted on it yet."
    APPROVED = "It is approved already. Your vote affects its rank."


_MATTER_BY_STATUS = {Status.CONFLICT: Matter.CLASHING, Status.HELD: Matter.HELD, Status.PENDING: Matter.NEW}
#: The order of the ideas that come after the deciding ones.
_ORDER_OF_THE_REST = [Matter.CLASHING, Matter.WORDING, Matter.SETTLED, Matter.APPROVED]


class Ask(NamedTuple):
    """One entry of the queue: the number of an idea, and why the voter is asked about it."""

    idea: int
    matter: Matter


class _Candidate(NamedTuple):
    """A deciding idea. `distance` is from `_doubt_of`: the lower it is, the more doubtful is the idea."""

    idea: int
    matter: Matter
    distance: int
    is_core: bool

    def sort_key(self) -> tuple[int, bool, int]:
        """The most doubtful come first. Among equals, core ideas come before others, and then newer ones."""
        return self.distance, not self.is_core, -self.idea


class VoteQueue:
    """One voter's queue, as a sequence that a paginator can count and slice.

    Most pages need only the deciding ideas, which are few. The rest are read when a page reaches past them.
    """

    def __init__(self, kb: KnowledgeBase, voter: User) -> None:
        self._kb = kb
        voted_ideas = kb.votes.filter(voter=voter).values("rule__idea")
        rules = kb.rules.filter(standing__in=[Standing.OPEN, Standing.APPROVED]).order_by()
        self._unvoted = rules.exclude(idea__in=voted_ideas)

    def __len__(self) -> int:
        return self._unvoted.filter(IS_OLDEST).count()

    def __getitem__(self, page: slice) -> list[Ask]:
        if page.stop <= len(self._deciding):
            return self._deciding[page]
        return (self._deciding + self._rest)[page]

    @cached_property
    def _approved_ideas(self) -> set[int]:
        decided = self._kb.rules.filter(standing__in=[Standing.APPROVED, Standing.LOCKED]).order_by()
        return set(decided.exclude(status=Status.REPLACED).values_list("idea", flat=True))

    @cached_property
    def _deciding(self) -> list[Ask]:
        """The unapproved ideas that decide what the product allows, with the most doubtful first."""
        rows = self._deciding_rules().values_list("id", "idea", "status", "support", "replaces")
        if not rows:
            return []
        flagged = flagged_by_votes(self._kb)
        # There can be thousands of rules, and most of them have the same few statuses and supports.
        doubt_of = cache(self._doubt_of)
        candidates: dict[int, _Candidate] = {}
        for key, idea, status, support, replaces in rows:
            if idea in self._approved_ideas:
                continue
            is_core = status == Status.CORE
            # An idea is judged by its wording in the core, if it has one.
            if idea in candidates and not is_core:
                continue
            if replaces and status == Status.WAITING:
                candidates[idea] = _Candidate(idea, Matter.CORRECTION, distance=0, is_core=False)
            else:
                distance, matter = doubt_of(status, support, key in flagged)
                candidates[idea] = _Candidate(idea, matter, distance, is_core)
        in_order = sorted(candidates.values(), key=_Candidate.sort_key)
        return [Ask(candidate.idea, candidate.matter) for candidate in in_order]

    def _deciding_rules(self) -> QuerySet[Rule]:
        """The rules of the deciding ideas. It may include ideas of which another wording is approved."""
        implied = Verdict.objects.filter(kb=self._kb, until=None, holds=True).values("rule")
        is_outside = Q(IS_OLDEST, status__in=_OUTSIDE_THE_CORE, support__gt=_VOTED_DOWN)
        is_not_implied = ~Q(number__in=implied)
        is_waiting_correction = Q(replaces__isnull=False, status=Status.WAITING, support__gt=_VOTED_DOWN)
        # Naming the statuses once more lets an index pass over the many pruned rules.
        rules = self._unvoted.filter(status__in=[Status.CORE, *_OUTSIDE_THE_CORE], standing=Standing.OPEN)
        return rules.filter(Q(status=Status.CORE) | (is_outside & is_not_implied) | is_waiting_correction)

    def _doubt_of(self, status: str, support: int, is_flagged: bool) -> tuple[int, Matter]:
        """Gives a rule's distance from the quorum, and why a vote on it matters.

        The distance is 0 if one vote would take it across the quorum, in either direction. With a quorum of
        3, a support of 2 or 3 has the distance 0, and a support of 1 or 4 has the distance 1.
        """
        above_quorum = support - self._kb.quorum
        distance = above_quorum if above_quorum >= 0 else -above_quorum - 1
        if status == Status.CORE:
            if is_flagged:
                return distance - _DOUBT_OF_A_FLAG, Matter.DOUBTED
            if above_quorum > 0:
                return distance, Matter.IN_FORCE
            return distance, Matter.BARELY_IN
        if status != Status.WAITING:
            return distance, _MATTER_BY_STATUS[Status(status)]
        if above_quorum == -1:
            return distance, Matter.NEARLY_IN
        return distance, Matter.WAITING

    @cached_property
    def _rest(self) -> list[Ask]:
        """All the other ideas without a vote, in `_ORDER_OF_THE_REST` and then newest first."""
        deciding = {ask.idea for ask in self._deciding}
        asks = []
        rows = self._unvoted.filter(IS_OLDEST).values_list("idea", "status", "is_close")
        for idea, status, is_close in rows:
            if idea in deciding:
                continue
            is_approved = idea in self._approved_ideas
            if is_approved and status == Status.CONFLICT:
                asks.append(Ask(idea, Matter.CLASHING))
            elif is_close:
                asks.append(Ask(idea, Matter.WORDING))
            elif is_approved:
                asks.append(Ask(idea, Matter.APPROVED))
            else:
                asks.append(Ask(idea, Matter.SETTLED))
        return sorted(asks, key=lambda ask: (_ORDER_OF_THE_REST.index(ask.matter), -ask.idea))
