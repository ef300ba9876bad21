"""The two ways to vote: up or down on one wording, or with an opinion of an idea and all its wordings."""

from enum import StrEnum

from analysis.merging.inputs import Stance
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.proposals.lookup import reload
from community_kb.proposals.models import NO_VOTE, Rule
from community_kb.runtime.refusals import InvalidError, StaleError
from community_kb.voting.ballot import Ballot


class Opinion(StrEnum):
    AGREE = "agree"
    DISAGREE = "disagree"
    #: Agrees with the idea, and picks this wording of it.
    PREFER = "prefer"
    NONE = "none"


def cast_vote(*, voter: User, rule: Rule, value: int, revision: int | None = None) -> None:
    """Votes a rule up with a `value` of 1, or down with -1. With 0 it takes the vote back.

    `revision` is the one at which the voter read the rule. A later change of meaning refuses the vote.
    """
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        _reload_for_voting(rule, revision, is_retraction=not value)
        vote_on(change, rule, value)
    reload(rule)


def vote_on(change: Change, rule: Rule, value: int) -> None:
    """Casts the actor's vote of 1, -1 or 0 inside a change.

    A down-vote opposes the whole idea if the rule is its oldest wording, and otherwise dislikes that wording.
    """
    ballot = Ballot(change, rule)
    # A vote is on the whole idea if this is the oldest wording. It is so too if the actor opposed the idea
    # here while this was the oldest wording, and the idea has joined an older one since.
    is_on_the_idea = rule.number == rule.idea or ballot.stance_on(rule.number) == Stance.OPPOSES
    if value >= 0:
        if is_on_the_idea and ballot.opposes(rule.number):
            ballot.stop_opposing()
        ballot.mark(rule.number, Stance.PREFERS if value else NO_VOTE)
    elif is_on_the_idea:
        if ballot.stance_on(rule.number) != Stance.OPPOSES:
            ballot.mark(rule.number, Stance.OPPOSES)
        ballot.oppose_all_wordings()
    else:
        ballot.mark(rule.number, Stance.DISLIKES)
    ballot.save()


def give_opinion(*, voter: User, rule: Rule, opinion: Opinion, revision: int | None = None) -> None:
    """Votes on the rule's whole idea. `revision` is the one at which the voter read the rule."""
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        set_opinion(change, rule, opinion, revision)
    reload(rule)


def set_opinion(change: Change, rule: Rule, opinion: Opinion, revision: int | None) -> None:
    """Sets the actor's votes on all the wordings of the rule's idea, so that they add up to `opinion`."""
    _reload_for_voting(rule, revision, is_retraction=opinion is Opinion.NONE)
    ballot = Ballot(change, rule)
    # `rule.number` is the wording that the actor is looking at, and `rule.idea` is the oldest wording.
    match opinion:
        case Opinion.AGREE:
            if not ballot.has(Stance.PREFERS, Stance.AGREES):
                ballot.stop_opposing()
                ballot.mark(rule.number, Stance.AGREES)
        case Opinion.PREFER:
            ballot.clear()
            ballot.mark(rule.number, Stance.PREFERS)
        case Opinion.DISAGREE:
            ballot.take_back(Stance.PREFERS, Stance.AGREES, Stance.DISLIKES)
            if not ballot.has(Stance.OPPOSES):
                ballot.mark(rule.idea, Stance.OPPOSES)
            ballot.oppose_all_wordings()
        case Opinion.NONE:
            ballot.clear()
    ballot.save()


def _reload_for_voting(rule: Rule, revision: int | None, *, is_retraction: bool) -> None:
    """Reloads the rule, and refuses a new vote on one that is rejected, withdrawn or changed in meaning."""
    reload(rule)
    if is_retraction:
        return
    if not rule.is_live:
        raise InvalidError(f"Rule {rule.number} was {rule.standing}, so it takes no more votes.")
    if revision is not None and rule.meaning_revision > revision:
        raise StaleError(
            f"The meaning of rule {rule.number} has changed since you read it. Please read it again."
        )
