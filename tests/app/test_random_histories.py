"""Whatever people do, in any order, what is stored is what the truth tables say."""

import random
import re
from dataclasses import dataclass, field

import pytest

from community_kb.knowledge.services import change_settings
from community_kb.members import suspensions
from community_kb.merging.reasons import full_reasons, known_reasons
from community_kb.moderation.examples import add_example, remove_example
from community_kb.proposals.browsing import rank_of
from community_kb.proposals.writing import edit, withdraw
from community_kb.runtime.refusals import InvalidError
from community_kb.variables import editing
from tests.support.community import (
    act,
    kb_from,
    merged,
    person,
    proposal,
    refused,
    rule,
    statuses,
    vote,
)
from tests.support.truth import World, expected_merge

STEPS = 45


@dataclass
class Entry:
    """What the test itself believes of a rule."""

    rule: object
    author: int
    standing: str = "open"
    votes: dict = field(default_factory=dict)
    before_rejection: str = "open"
    is_moderated: bool = False


class History:
    """Does each action through the services, and by the design's words in its own books."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.world = World(self.rng, variables=2 if seed % 3 == 0 else 4, tree=seed % 3 == 0)
        self.owner, self.people = person("owner"), [person(f"person{n}") for n in range(4)]
        self.kb = kb_from(self.world.declarations, self.owner)
        self.entries, self.examples, self.suspended, self.quorum = {}, {}, set(), 1
        self.names = {name: name for name in self.world.domains}

    def step(self):
        weights = {self.propose: 8, self.vote: 8, self.decide: 7, self.merge: 6, self.edit: 2}
        weights |= dict.fromkeys([self.withdraw, self.suspend, self.set_quorum, self.example, self.rename], 1)
        [action] = self.rng.choices(list(weights), list(weights.values()))
        self.kb.refresh_from_db()
        (action if self.having("open", "approved") else self.propose)()

    def having(self, *standings):
        return [number for number, entry in self.entries.items() if entry.standing in standings]

    def someone(self):
        return self.rng.choice([n for n in range(len(self.people)) if n not in self.suspended])

    def typed(self, rule):
        return re.sub(r"\b[vf]\d\b", lambda name: self.names[name[0]], rule.text)

    def is_free(self, entry):
        return not entry.is_moderated and set(entry.votes) <= {entry.author}

    def propose(self):
        world, author = self.world, self.someone()
        earlier = self.rng.choice([world.rule(), *(entry.rule for entry in self.entries.values())])
        new = self.rng.choice(
            [world.rule(), world.rule(), world.reworded(earlier), world.weakened(earlier), earlier]
        )
        standing = self.having("open", "approved", "locked") + self.having("rejected")
        twin = next((number for number in standing if self.entries[number].rule.text == new.text), None)
        number = twin or len(self.entries) + 1
        assert proposal(self.kb, self.people[author], self.typed(new)).number == number
        entry = self.entries.setdefault(number, Entry(new, author))
        if entry.standing != "rejected":
            entry.votes[author] = 1

    def vote(self):
        number, voter = self.rng.choice(self.having("open", "approved", "locked")), self.someone()
        value, votes = self.rng.choice([1, 1, -1, 0]), self.entries[number].votes
        vote(self.kb, self.people[voter], number, value)
        votes[voter] = value
        if not value:
            del votes[voter]

    def edit(self):
        number = self.rng.choice(self.having("open", "approved", "locked"))
        entry = self.entries[number]
        new = self.world.rule() if self.is_free(entry) else self.world.reworded(entry.rule)
        if entry.author in self.suspended or any(
            other.rule.text == new.text for other in self.entries.values()
        ):
            return
        edit(editor=self.people[entry.author], rule=rule(self.kb, number), text=self.typed(new))
        if new.holds != entry.rule.holds:
            entry.votes[entry.author] = 1
        entry.rule = new

    def withdraw(self):
        number = self.rng.choice(self.having("open", "approved"))
        entry = self.entries[number]
        if entry.author not in self.suspended:
            assert withdraw(author=self.people[entry.author], rule=rule(self.kb, number)) == self.is_free(
                entry
            )
            entry.standing = "withdrawn" if self.is_free(entry) else entry.standing
            entry.votes.pop(entry.author, None)

    def decide(self):
        number = self.rng.choice(self.having("open", "approved", "locked", "rejected"))
        entry = self.entries[number]
        action, after = self.rng.choice(
            {
                "open": [
                    ("approve", "approved"),
                    ("approve", "approved"),
                    ("reject", "rejected"),
                    ("lock", "locked"),
                ],
                "approved": [("reopen", "open"), ("reject", "rejected"), ("lock", "locked")],
                "locked": [("unlock", "approved")],
                "rejected": [("reopen", None)],
            }[entry.standing]
        )
        alike = [other for other in self.entries.values() if other.rule.holds == entry.rule.holds]
        group = [entry]
        if action == "reject":
            group = [other for other in alike if other.standing in ("open", "approved", "locked")]
        elif after is None:
            group = [other for other in alike if other.standing == "rejected"]
        takes_locked = action == "reject" and any(other.standing == "locked" for other in group)
        if takes_locked or (action == "lock" and not self.background_allows([entry.rule], [])):
            with refused(self.kb, InvalidError):
                act(self.kb, self.owner, action, number)
            return
        act(self.kb, self.owner, action, number)
        for other in group:
            other.standing, other.before_rejection = after or other.before_rejection, other.standing
            other.is_moderated = True

    def background_allows(self, rules, examples):
        valid = self.world.valid([*rules, *(self.entries[number].rule for number in self.having("locked"))])
        return all(valid & self.world.having(choices) for choices in [[], *examples, *self.examples.values()])

    def example(self):
        if self.examples and self.rng.random() < 0.3:
            remove_example(moderator=self.owner, kb=self.kb, example_id=self.examples.popitem()[0])
            return
        choices = list(dict([self.world.choice(), self.world.choice()]).items())
        given = {
            "name": f"at {self.kb.revision}",
            "choices": [(self.names[name], value) for name, value in choices],
        }
        if self.background_allows([], [choices]):
            self.examples[add_example(moderator=self.owner, kb=self.kb, **given).id] = choices
        else:
            with refused(self.kb, InvalidError):
                add_example(moderator=self.owner, kb=self.kb, **given)

    def suspend(self):
        who = self.rng.randrange(2)
        self.suspended ^= {who}
        if who in self.suspended:
            suspensions.suspend(moderator=self.owner, kb=self.kb, person=self.people[who], reason="A reason.")
        else:
            suspensions.reinstate(moderator=self.owner, kb=self.kb, person=self.people[who])

    def set_quorum(self):
        self.quorum = self.rng.choice([1, 1, 2])
        change_settings(owner=self.owner, kb=self.kb, quorum=self.quorum)

    def rename(self):
        name = self.rng.choice(list(self.names))
        old, self.names[name] = self.names[name], f"{self.names[name]}x"
        editing.rename(moderator=self.owner, kb=self.kb, name=old, value=None, to=self.names[name])

    def merge(self):
        numbers = self.having("open", "approved", "locked", "rejected")
        entries = [self.entries[number] for number in numbers]
        votes = [
            {who: value for who, value in entry.votes.items() if who not in self.suspended}
            for entry in entries
        ]
        rules, standings = [entry.rule for entry in entries], [entry.standing for entry in entries]
        expected = expected_merge(
            self.world, rules, standings, votes, list(self.examples.values()), self.quorum
        )
        stored = {found.number: found for found in merged(self.kb).rules.all()}
        wanted = {numbers[n]: status for n, status in expected.status.items()}
        assert self.kb.up_to_date
        assert statuses(self.kb) == wanted | dict.fromkeys(self.having("withdrawn"), "withdrawn")
        assert dict(self.kb.merges.first().verdicts().values_list("rule", "status")) == wanted
        reasons = known_reasons(self.kb, stored.values())
        in_force = [numbers[n] for n in expected.having("locked", "core")]
        for place, n in enumerate(expected.order, 1):
            found = stored[numbers[n]]
            assert rank_of(found) == (place, len(expected.order))
            assert set(found.covered_by.values_list("support", flat=True)) <= {expected.support[n]}
            assert (found.support, found.score) == (expected.support[n], sum(votes[n].values()))
            earlier = [numbers[m] for m in expected.earlier.get(n, [])]
            self.check_reasons(
                found, reasons[found.number], in_force if found.status == "redundant" else earlier
            )
        if core := [numbers[n] for n in expected.having("core")]:
            self.check_witness(stored[self.rng.choice(core)], in_force)

    def valid(self, numbers):
        return self.world.valid(self.entries[number].rule for number in numbers)

    def originally(self, choices):
        original = {now: name for name, now in self.names.items()}
        return self.world.having([(original[name], value) for name, value in choices])

    def check_reasons(self, found, why, candidates):
        holds, verdict = self.entries[found.number].rule.holds, why.verdict
        if found.status not in ("redundant", "conflict", "held"):
            assert why.because is None
        elif verdict.twin:
            twin = self.entries[verdict.twin]
            assert (twin.standing, twin.rule.holds) == ("rejected", holds)
        else:
            at_stake = (
                verdict.example.choices if verdict.example else [verdict.value] if verdict.value else []
            )
            goal = (
                self.world.everything - holds
                if found.status == "redundant"
                else holds & self.originally(at_stake)
            )
            assert set(why.because) <= set(candidates)
            assert not goal & self.valid(why.because)
            assert all(goal & self.valid(set(why.because) - {spare}) for spare in why.because)

    def check_witness(self, found, in_force):
        shown = self.originally(full_reasons(found).witness.items())
        assert not shown & self.entries[found.number].rule.holds
        assert shown & self.valid(set(in_force) - {found.number})


@pytest.mark.parametrize("seed", range(9))
def test_statuses_supports_and_reasons_match_the_truth_tables(db, seed):
    history = History(seed)
    for _ in range(STEPS):
        history.step()
    history.merge()
    assert history.kb.merges.count() > 2
