"""One person's votes on all the wordings of an idea, while they are being changed.

A person opposes an idea, but a change of the variables can split an idea or join two. So opposition is stored
on every wording that the idea has at the time, and each wording takes it along if the idea is split.

If rules 3 and 7 mean the same, disagreeing with their idea stores two `Vote` rows:

    rule 3, the oldest wording:   value=OPPOSES   opposes=True
    rule 7:                       value=NO_VOTE   opposes=True
"""

from collections import defaultdict
from collections.abc import Mapping

from analysis.merging.inputs import Stance
from community_kb.accounts.models import User
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import Act
from community_kb.proposals.lookup import wordings_of
from community_kb.proposals.models import NO_VOTE, Objection, Rule, Vote
from community_kb.runtime.database.queries import in_batches
from community_kb.voting.own_votes import NOT_VOTED, OwnVote, votes_of
from community_kb.voting.tally import tally

_AUDIT_WORDS: dict[int, str] = {
    Stance.PREFERS: "up",
    Stance.AGREES: "agreed",
    Stance.DISLIKES: "down",
    Stance.OPPOSES: "disagreed",
    NO_VOTE: "taken back",
}


class Ballot:
    """The actor's votes on the wordings of one rule's idea. Each wording is known by its number.

    The methods change the votes in memory, and `save` stores those that have come out different.
    """

    def __init__(self, change: Change, rule: Rule) -> None:
        self._change = change
        self._rule = rule
        self._key_of = wordings_of(rule)
        stored = votes_of(change.actor, self._key_of.values())
        self._before = {number: stored.get(key, NOT_VOTED) for number, key in self._key_of.items()}
        self._votes = dict(self._before)

    def stance_on(self, number: int) -> int:
        return self._votes[number].stance(is_on_oldest=number == self._rule.idea)

    def opposes(self, number: int) -> bool:
        return self._votes[number].opposes

    def has(self, *stances: Stance) -> bool:
        """Whether the actor takes one of these stances on any wording."""
        return any(self.stance_on(number) in stances for number in self._votes)

    def mark(self, number: int, value: int) -> None:
        """Sets the vote on one wording to a `Stance` or `NO_VOTE`. It leaves `opposes` as it is."""
        self._votes[number] = self._votes[number]._replace(value=int(value))

    def take_back(self, *stances: Stance) -> None:
        """Sets each vote that has one of these values to `NO_VOTE`, and leaves `opposes` as it is."""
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
        keys_by_vote = defaultdict(list)
        for number, vote in changed.items():
            key = self._key_of[number]
            if self._before[number] == NOT_VOTED:
                new_rows.append(Vote(kb=self._change.kb, rule_id=key, voter=voter, **vote._asdict()))
            else:
                keys_by_vote[vote].append(key)
        Vote.objects.bulk_create(new_rows)
        for vote, keys in keys_by_vote.items():
            for batch in in_batches(keys):
                _overwrite(voter, batch, vote)

    def _record(self, changed: Mapping[int, OwnVote]) -> None:
        """Adds an audit entry for each wording whose vote has a new value.

        If no value has changed, the actor only began or ceased to oppose wordings, and one entry says so.
        """
        cast = {number: vote for number, vote in changed.items() if vote.value != self._before[number].value}
        for number, vote in cast.items():
            self._change.record(Act.VOTE, rule=number, detail=_AUDIT_WORDS[vote.value])
        if not cast:
            stance = Stance.OPPOSES if self.opposes(self._rule.number) else NO_VOTE
            self._change.record(Act.VOTE, rule=self._rule.number, detail=_AUDIT_WORDS[stance])


def _overwrite(voter: User, rule_keys: list[int], vote: OwnVote) -> None:
    """Changes the voter's stored votes on these rules. An objection goes when its voter ceases to oppose."""
    rows = Vote.objects.filter(voter=voter, rule__in=rule_keys)
    if vote == NOT_VOTED:
        rows.delete()
        return
    rows.update(**vote._asdict())
    if not vote.opposes:
        Objection.objects.filter(vote__in=rows).delete()
