"""Votes on one wording, and on an idea with all its wordings."""

from collections.abc import Mapping
from enum import StrEnum

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act
from community_kb.proposals.browsing import ideas_of
from community_kb.proposals.lookup import reload, rules_numbered, votes_of
from community_kb.proposals.models import Rule, Vote
from community_kb.proposals.tally import tally
from community_kb.runtime.refusals import InvalidError, StaleError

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
    reload(rule)


def give_opinion(*, voter: User, rule: Rule, opinion: Opinion, revision: int | None = None) -> None:
    """Sets the voter's votes on all the wordings of the rule's idea, so that they add up to `opinion`."""
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        _reload_for_voting(rule, revision, is_retraction=opinion is Opinion.NONE)
        [idea] = ideas_of(change.kb, [rule.idea], voter, most=1)
        oldest, *mine = rules_numbered(change.kb, [rule.idea, *idea.votes])
        match opinion:
            case Opinion.AGREE if idea.opinion == 1:
                wanted = {}
            case Opinion.AGREE:
                wanted = {oldest: 0, idea.wordings[0]: 1}
            case Opinion.PREFER:
                wanted = {**dict.fromkeys(mine, 0), rule: 1}
            case Opinion.DISAGREE:
                wanted = {**dict.fromkeys(mine, 0), oldest: -1}
            case Opinion.NONE:
                wanted = dict.fromkeys(mine, 0)
        set_votes(change, wanted)
    reload(rule)


def set_votes(change: Change, values: Mapping[Rule, int]) -> None:
    before, touched = votes_of(change.actor, [rule.id for rule in values]), []
    for rule, value in values.items():
        if value == before.get(rule.id, 0):
            continue
        if rule.id in before:
            Vote.objects.filter(rule=rule, voter=change.actor).delete()
        if value:
            change.kb.votes.create(rule=rule, voter=change.actor, value=value)
        change.record(Act.VOTE, rule=rule.number, detail=_WORDS[value])
        touched.append(rule.meaning)
    tally(change.kb, touched)


def _reload_for_voting(rule: Rule, revision: int | None, *, is_retraction: bool) -> None:
    reload(rule)
    if is_retraction:
        return
    if not rule.is_live:
        raise InvalidError(f"Rule {rule.number} was {rule.standing}, so it takes no more votes.")
    if revision is not None and rule.meaning_revision > revision:
        raise StaleError(
            f"The meaning of rule {rule.number} has changed since you read it. Please read it again."
        )
