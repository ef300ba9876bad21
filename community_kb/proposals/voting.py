"""Votes on one wording, and on an idea with all its wordings."""

from collections.abc import Mapping
from enum import StrEnum

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act
from community_kb.proposals.models import RANK_ORDER, Rule, Vote
from community_kb.proposals.tally import tally
from community_kb.refusals import InvalidError, StaleError

_WORDS = {1: "up", -1: "down", 0: "taken back"}


class Opinion(StrEnum):
    AGREE = "agree"
    DISAGREE = "disagree"
    PREFER = "prefer"
    NONE = "none"


def cast_vote(*, voter: User, rule: Rule, value: int, revision: int | None = None) -> None:
    """A `value` of 0 takes the vote back. `revision` is the one at which the voter read the rule."""
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        _reload_for_voting(rule, revision, is_retraction=not value)
        set_votes(change, {rule: value})
    rule.refresh_from_db()


def give_opinion(*, voter: User, rule: Rule, opinion: Opinion, revision: int | None = None) -> None:
    """Sets the voter's votes on all the wordings of the rule's idea, so that they add up to `opinion`."""
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        _reload_for_voting(rule, revision, is_retraction=opinion is Opinion.NONE)
        wordings = rule.kb.rules.filter(idea=rule.idea)
        mine = {
            vote.rule: vote.value for vote in voter.votes.filter(rule__in=wordings).select_related("rule")
        }
        oldest = wordings.get(number=rule.idea)
        match opinion:
            case Opinion.AGREE if 1 in mine.values():
                wanted = {}
            case Opinion.AGREE:
                wanted = {oldest: 0, wordings.order_by(*RANK_ORDER)[0]: 1}
            case Opinion.PREFER:
                wanted = {**dict.fromkeys(mine, 0), rule: 1}
            case Opinion.DISAGREE:
                wanted = {**dict.fromkeys(mine, 0), oldest: -1}
            case Opinion.NONE:
                wanted = dict.fromkeys(mine, 0)
        set_votes(change, wanted)
    rule.refresh_from_db()


def set_votes(change: Change, values: Mapping[Rule, int]) -> None:
    touched = []
    for rule, value in values.items():
        vote = Vote.objects.filter(rule=rule, voter=change.actor)
        before = vote.values_list("value", flat=True).first() or 0
        if value == before:
            continue
        vote.delete()
        if value:
            Vote.objects.create(rule=rule, voter=change.actor, value=value)
        change.record(Act.VOTE, rule=rule.number, detail=_WORDS[value])
        touched.append(rule.meaning)
    tally(change.kb, touched)


def _reload_for_voting(rule: Rule, revision: int | None, *, is_retraction: bool) -> None:
    rule.refresh_from_db()
    if is_retraction:
        return
    if not rule.is_live:
        raise InvalidError(f"Rule {rule.number} was {rule.standing}, so it takes no more votes.")
    if revision is not None and rule.meaning_revision > revision:
        raise StaleError(
            f"The meaning of rule {rule.number} has changed since you read it. Please read it again."
        )
