"""Reads how a visitor has voted."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import QuerySet

from analysis.merging.inputs import Stance
from community_kb.accounts.models import User
from community_kb.knowledge.access import Visitor
from community_kb.proposals.models import NO_VOTE, Rule, Vote
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches


class OwnVote(NamedTuple):
    """One person's vote on one wording. The fields are those of `Vote`."""

    value: int
    opposes: bool

    def stance(self, *, is_on_oldest: bool) -> int:
        """The `Stance` that the voter is shown on this wording, or `NO_VOTE`.

        Opposition to an idea is shown on the idea's oldest wording. After an idea has been split, that may be
        a wording on which the voter cast no vote, and which has only `opposes` set.
        """
        if self.value == NO_VOTE and self.opposes and is_on_oldest:
            return Stance.OPPOSES
        return self.value


NOT_VOTED = OwnVote(NO_VOTE, opposes=False)


@prepared
def _votes(voter: int, rules: Collection[int]) -> QuerySet[Vote, tuple[int, int, bool]]:
    return Vote.objects.filter(voter=voter, rule__in=rules).values_list("rule", "value", "opposes")


def votes_of(visitor: Visitor, rule_keys: Collection[int]) -> dict[int, OwnVote]:
    """The visitor's own votes, by the rule's primary key."""
    if not isinstance(visitor, User):
        return {}
    votes = {}
    for batch in in_batches(rule_keys):
        for key, value, opposes in _votes(visitor.id, batch):
            votes[key] = OwnVote(value, opposes)
    return votes


def stances_of(visitor: Visitor, rules: Collection[Rule]) -> dict[int, int]:
    """The visitor's `Stance` on each rule, or `NO_VOTE`, by the rule's number."""
    votes = votes_of(visitor, [rule.id for rule in rules])
    stances = {}
    for rule in rules:
        vote = votes.get(rule.id, NOT_VOTED)
        stances[rule.number] = vote.stance(is_on_oldest=rule.number == rule.idea)
    return stances
