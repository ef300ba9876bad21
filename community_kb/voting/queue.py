"""The ideas on which a person has not voted, with those first that decide what the product allows.

True rules cover each other, and nothing covers a wrong one. So nearly every admitted mistake is in the core,
and a vote on a pruned rule seldom changes anything.
"""

from enum import Enum
from functools import cache, cached_property
from typing import NamedTuple

from django.db.models import Q

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Verdict
from community_kb.moderation.flags import flagged_by_votes
from community_kb.proposals.browsing import IS_OLDEST
from community_kb.proposals.models import Standing, Status

#: An idea that the crowd has voted down this far is settled.
_VOTED_DOWN = -3
#: A flagged core rule counts as this many votes nearer to the quorum.
_DOUBT_OF_A_FLAG = 2


class Matter(Enum):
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


_BY_STATUS = {Status.CONFLICT: Matter.CLASHING, Status.HELD: Matter.HELD, Status.PENDING: Matter.NEW}
_LATER = [Matter.CLASHING, Matter.WORDING, Matter.SETTLED, Matter.APPROVED]


class Ask(NamedTuple):
    idea: int
    matter: Matter


class VoteQueue:
    """For a paginator. Most pages need only the ideas that decide, which are few."""

    def __init__(self, kb: KnowledgeBase, voter: User) -> None:
        self._kb = kb
        rules = kb.rules.filter(standing__in=[Standing.OPEN, Standing.APPROVED]).order_by()
        self._unvoted = rules.exclude(idea__in=kb.votes.filter(voter=voter).values("rule__idea"))

    def __len__(self) -> int:
        return self._unvoted.filter(IS_OLDEST).count()

    def __getitem__(self, page: slice) -> list[Ask]:
        return (self._deciding if page.stop <= len(self._deciding) else self._deciding + self._later)[page]

    @cached_property
    def _approved(self) -> set[int]:
        decided = self._kb.rules.filter(standing__in=[Standing.APPROVED, Standing.LOCKED]).order_by()
        return set(decided.exclude(status=Status.REPLACED).values_list("idea", flat=True))

    @cached_property
    def _deciding(self) -> list[Ask]:
        """Unapproved ideas in the core, or outside it and not implied by it. The most doubtful come first."""
        enforced = Verdict.objects.filter(kb=self._kb, until=None, holds=True).values("rule")
        outside = Q(IS_OLDEST, status__in=[Status.WAITING, *_BY_STATUS], support__gt=_VOTED_DOWN) & ~Q(
            number__in=enforced
        )
        correcting = Q(replaces__isnull=False, status=Status.WAITING, support__gt=_VOTED_DOWN)
        # With the statuses named once more, an index passes over the many pruned rules.
        rules = self._unvoted.filter(
            status__in=[Status.CORE, Status.WAITING, *_BY_STATUS], standing=Standing.OPEN
        )
        rules = rules.filter(Q(status=Status.CORE) | outside | correcting)
        rows = rules.values_list("id", "idea", "status", "support", "replaces")
        flagged = flagged_by_votes(self._kb) if rows else {}
        found: dict[int, tuple[int, bool, int, Matter]] = {}
        doubt_of, core = cache(self._doubt), Status.CORE.value
        for key, idea, status, support, replaces in rows:
            is_core = status == core
            if idea not in self._approved and (is_core or idea not in found):
                doubt, matter = doubt_of(status, support, key in flagged)
                if replaces and status == Status.WAITING:
                    doubt, matter = 0, Matter.CORRECTION
                found[idea] = doubt, not is_core, -idea, matter
        return [Ask(-newest, matter) for _, _, newest, matter in sorted(found.values())]

    def _doubt(self, status: str, support: int, is_flagged: bool) -> tuple[int, Matter]:
        """How many votes, less one, would take the idea across the quorum."""
        spare = support - self._kb.quorum
        distance = spare if spare >= 0 else -spare - 1
        if status == Status.CORE and is_flagged:
            return distance - _DOUBT_OF_A_FLAG, Matter.DOUBTED
        if status == Status.CORE:
            return distance, Matter.IN_FORCE if spare > 0 else Matter.BARELY_IN
        return distance, _BY_STATUS.get(Status(status), Matter.NEARLY_IN if spare == -1 else Matter.WAITING)

    @cached_property
    def _later(self) -> list[Ask]:
        asked, asks = {ask.idea for ask in self._deciding}, []
        for idea, status, is_close in self._unvoted.filter(IS_OLDEST).values_list(
            "idea", "status", "is_close"
        ):
            rest = Matter.APPROVED if idea in self._approved else Matter.SETTLED
            is_clashing = status == Status.CONFLICT and rest is Matter.APPROVED
            if idea not in asked:
                asks.append(
                    Ask(idea, Matter.CLASHING if is_clashing else Matter.WORDING if is_close else rest)
                )
        return sorted(asks, key=lambda ask: (_LATER.index(ask.matter), -ask.idea))
