"""Votes on one wording, and on an idea with all its wordings.

Opposition is to an idea, but an idea lasts only until the variables change. So it is stored on each of the
wordings that the idea has when the person disagrees, and stays on them if they part.
"""

from collections.abc import Mapping
from enum import StrEnum

from analysis.merging.terms import Stance
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act
from community_kb.proposals.lookup import reload, wordings_of
from community_kb.proposals.models import NO_VOTE, Objection, Rule, Vote
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError, StaleError
from community_kb.voting.own_votes import NOT_VOTED, OwnVote, votes_of
from community_kb.voting.tally import tally

_WORDS: dict[int, str] = {
    Stance.PREFERS: "up",
    Stance.AGREES: "agreed",
    Stance.DISLIKES: "down",
    Stance.OPPOSES: "disagreed",
    NO_VOTE: "taken back",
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
    ballot = _Ballot(change, rule)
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
    spend(voter, "vote")
    with changing(rule.kb, voter, Need.CONTRIBUTE) as change:
        set_opinion(change, rule, opinion, revision)
    reload(rule)


def set_opinion(change: Change, rule: Rule, opinion: Opinion, revision: int | None) -> None:
    """Sets the actor's votes on all the wordings of the rule's idea, so that they add up to `opinion`."""
    _reload_for_voting(rule, revision, is_retraction=opinion is Opinion.NONE)
    ballot = _Ballot(change, rule)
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


class _Ballot:
    """The actor's votes on all the wordings of one rule's idea, by rule number. `save` stores the changes."""

    def __init__(self, change: Change, rule: Rule) -> None:
        self._change = change
        self._rule = rule
        self._keys = wordings_of(rule)
        stored = votes_of(change.actor, self._keys.values())
        self._before = {number: stored.get(key, NOT_VOTED) for number, key in self._keys.items()}
        self._votes = dict(self._before)

    def stance_on(self, number: int) -> int:
        return self._votes[number].stance(is_on_oldest=number == self._rule.idea)

    def opposes(self, number: int) -> bool:
        return self._votes[number].opposes

    def has(self, *stances: Stance) -> bool:
        return any(self.stance_on(number) in stances for number in self._votes)

    def mark(self, number: int, value: int) -> None:
        self._votes[number] = self._votes[number]._replace(value=int(value))

    def take_back(self, *stances: Stance) -> None:
        for number, vote in self._votes.items():
            if vote.value in stances:
                self.mark(number, NO_VOTE)

    def oppose_all_wordings(self) -> None:
        self._votes = {number: OwnVote(vote.value, opposes=True) for number, vote in self._votes.items()}

    def stop_opposing(self) -> None:
        self.take_back(Stance.OPPOSES)
        self._votes = {number: OwnVote(vote.value, opposes=False) for number, vote in self._votes.items()}

    def clear(self) -> None:
        self._votes = dict.fromkeys(self._votes, NOT_VOTED)

    def save(self) -> None:
        changed = {number: vote for number, vote in self._votes.items() if vote != self._before[number]}
        if changed:
            self._write(changed)
            self._record(changed)
            tally(self._change.kb, [self._rule.meaning])

    def _write(self, changed: Mapping[int, OwnVote]) -> None:
        voter = self._change.actor
        new_rows = []
        keys_by_vote: dict[OwnVote, list[int]] = {}
        for number, vote in changed.items():
            key = self._keys[number]
            if self._before[number] == NOT_VOTED:
                new_rows.append(Vote(kb=self._change.kb, rule_id=key, voter=voter, **vote._asdict()))
            else:
                keys_by_vote.setdefault(vote, []).append(key)
        Vote.objects.bulk_create(new_rows)
        for vote, keys in keys_by_vote.items():
            for batch in in_batches(keys):
                _overwrite(voter, batch, vote)

    def _record(self, changed: Mapping[int, OwnVote]) -> None:
        """The audit log gets each vote on a wording. Opposition that only spread or went is one entry."""
        cast = {number: vote for number, vote in changed.items() if vote.value != self._before[number].value}
        for number, vote in cast.items():
            self._change.record(Act.VOTE, rule=number, detail=_WORDS[vote.value])
        if not cast:
            stance = Stance.OPPOSES if self.opposes(self._rule.number) else NO_VOTE
            self._change.record(Act.VOTE, rule=self._rule.number, detail=_WORDS[stance])


def _overwrite(voter: User, rule_keys: list[int], vote: OwnVote) -> None:
    rows = Vote.objects.filter(voter=voter, rule__in=rule_keys)
    if vote == NOT_VOTED:
        rows.delete()
        return
    rows.update(**vote._asdict())
    if not vote.opposes:
        Objection.objects.filter(vote__in=rows).delete()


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
