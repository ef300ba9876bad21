"""Votes on one wording, and on an idea with all its wordings."""

from collections.abc import Mapping
from enum import StrEnum

from analysis.merging.terms import Stance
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

_WORDS = {
    Stance.PREFERS: "up",
    Stance.AGREES: "agreed",
    Stance.DISLIKES: "down",
    Stance.OPPOSES: "disagreed",
    None: "taken back",
}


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
        vote_on(change, rule, value)
    reload(rule)


def vote_on(change: Change, rule: Rule, value: int) -> None:
    """A down-vote opposes the idea if the rule is its oldest wording, and otherwise dislikes that wording."""
    before = votes_of(change.actor, [rule.id]).get(rule.id)
    opposes = rule.number == rule.idea or before == Stance.OPPOSES
    wanted = {rule: {1: Stance.PREFERS, -1: Stance.OPPOSES if opposes else Stance.DISLIKES, 0: None}[value]}
    if before == Stance.OPPOSES and value >= 0:
        # Since ideas were joined, the same opposition may stand on other wordings too.
        wanted = dict.fromkeys(_own_votes(change, rule, Stance.OPPOSES)) | wanted
    _set_stances(change, wanted)


def give_opinion(*, voter: User, rule: Rule, opinion: Opinion, revision: int | None = None) -> None:
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        set_opinion(change, rule, opinion, revision)
    reload(rule)


def set_opinion(change: Change, rule: Rule, opinion: Opinion, revision: int | None) -> None:
    """Sets the actor's votes on all the wordings of the rule's idea, so that they add up to `opinion`."""
    _reload_for_voting(rule, revision, is_retraction=opinion is Opinion.NONE)
    mine = _own_votes(change, rule, *Stance)
    opposing = [other for other, stance in mine.items() if stance == Stance.OPPOSES]
    wanted: dict[Rule, Stance | None] = dict.fromkeys(mine)
    match opinion:
        case Opinion.AGREE if max(mine.values(), default=0) > 0:
            wanted = {}
        case Opinion.AGREE:
            wanted = {**dict.fromkeys(opposing), rule: Stance.AGREES}
        case Opinion.PREFER:
            wanted[rule] = Stance.PREFERS
        case Opinion.DISAGREE:
            wanted |= dict.fromkeys(opposing or rules_numbered(change.kb, [rule.idea]), Stance.OPPOSES)
        case Opinion.NONE:
            pass
    _set_stances(change, wanted)


def _own_votes(change: Change, rule: Rule, *stances: Stance) -> dict[Rule, int]:
    """The actor's, on the wordings of the rule's idea."""
    [idea] = ideas_of(change.kb, [rule.idea], change.actor, most=1)
    numbers = [number for number, stance in idea.votes.items() if stance in stances]
    return {other: idea.votes[other.number] for other in rules_numbered(change.kb, numbers)}


def _set_stances(change: Change, stances: Mapping[Rule, Stance | None]) -> None:
    before, touched = votes_of(change.actor, [rule.id for rule in stances]), []
    for rule, stance in stances.items():
        if stance == before.get(rule.id):
            continue
        if rule.id in before:
            Vote.objects.filter(rule=rule, voter=change.actor).delete()
        if stance:
            change.kb.votes.create(rule=rule, voter=change.actor, value=stance.value)
        change.record(Act.VOTE, rule=rule.number, detail=_WORDS[stance])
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
