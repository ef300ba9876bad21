"""Random actions of people in one knowledge base, with books of what each should have done."""

import random
import re
from dataclasses import dataclass, field, replace
from functools import partial

from community_kb.knowledge.services import change_settings
from community_kb.members import suspensions
from community_kb.moderation.corrections import correct
from community_kb.moderation.examples import add_example, remove_example
from community_kb.orders.uploads import remove_upload
from community_kb.proposals.voting import Opinion, give_opinion
from community_kb.proposals.writing import edit, withdraw
from community_kb.runtime.refusals import InvalidError
from community_kb.transfer.order_import import upload_orders
from community_kb.variables import editing, retiring
from tests.support.community import (
    act,
    kb_from,
    merged,
    person,
    proposal,
    refused,
    rule,
    vote,
)
from tests.support.expected import BACKING, GONE, expected_merge
from tests.support.truth import Rule, World

_ACTIONS = {
    "open": ["approve", "approve", "reject", "refute", "refute", "lock"],
    "approved": ["reopen", "reject", "refute", "lock"],
    "locked": ["unlock"],
    "rejected": ["reopen", "refute"],
    "refuted": ["reopen"],
}
_AFTER = {"approve": "approved", "reject": "rejected", "refute": "refuted", "lock": "locked"}
_AFTER |= {"unlock": "approved", "reopen": "open"}
OWNER = 4
LIVE = ("open", "approved", "locked")


@dataclass(eq=False)
class Entry:
    """What the test itself believes of a rule."""

    rule: object
    author: int
    standing: str = "open"
    votes: dict = field(default_factory=dict)
    before_rejection: str = "open"
    is_moderated: bool = False
    replaces: int | None = None
    retires: tuple | None = None


class History:
    """Does each action through the services, and by the design's words in its own books."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.world = World(
            self.rng, variables=2 if seed % 3 == 0 else 4, tree=seed % 3 == 0, spares=True, sums=seed % 4 == 2
        )
        self.owner, self.people = person("owner"), [person(f"person{n}") for n in range(4)]
        self.people.append(self.owner)
        self.kb = kb_from(self.world.declarations, self.owner)
        self.entries, self.examples, self.suspended, self.quorum = {}, {}, set(), 1
        self.uploads = {}
        self.names = {name: name for name in self.world.domains}

    def step(self):
        weights = {self.propose: 9, self.vote: 5, self.opine: 6, self.decide: 6, self.merge: 6, self.edit: 3}
        weights |= {self.change_values: 4, self.change_orders: 2, self.correct: 6, self.retire: 2}
        weights |= dict.fromkeys([self.withdraw, self.suspend, self.set_quorum, self.example, self.rename], 1)
        [action] = self.rng.choices(list(weights), list(weights.values()))
        self.kb.refresh_from_db()
        self.before = {number: replace(entry) for number, entry in self.entries.items()}
        (action if self.having("open", "approved") else self.propose)()

    def having(self, *standings):
        return [number for number, entry in self.entries.items() if entry.standing in standings]

    def alike(self, entry, *standings):
        """The numbers of the rules that mean the same, oldest first."""
        meaning = self.world.meaning(entry.rule)
        return [n for n in self.having(*standings) if self.world.meaning(self.entries[n].rule) == meaning]

    def idea_of(self, entry):
        return [self.entries[n] for n in self.alike(entry, *(LIVE if entry.standing in LIVE else GONE))]

    def someone(self):
        return self.rng.choice([n for n in range(OWNER) if n not in self.suspended])

    def typed(self, rule):
        return re.sub(r"\b[vf]\d\b", lambda name: self.names[name[0]], rule.text)

    def is_free(self, entry):
        is_corrected = any(self.entries.get(self.entries[n].replaces) is entry for n in self.having(*LIVE))
        return not (entry.is_moderated or is_corrected) and set(entry.votes) <= {entry.author}

    def expected(self):
        """The numbers of the rules that take part, and their merge by its definition."""
        numbers = self.having(*LIVE, *GONE)
        entries = [self.entries[number] for number in numbers]
        return numbers, expected_merge(
            self.world,
            [entry.rule for entry in entries],
            [entry.standing for entry in entries],
            [
                {who: said for who, said in entry.votes.items() if who not in self.suspended}
                for entry in entries
            ],
            list(self.examples.values()),
            self.quorum,
            [order for some in self.uploads.values() for order in some],
            {
                n: numbers.index(entry.replaces)
                for n, entry in enumerate(entries)
                if entry.replaces in numbers
            },
        )

    def with_status(self, *statuses):
        numbers, expected = self.expected()
        return [numbers[n] for n in expected.having(*statuses)]

    def approved_standing(self, new):
        """The replacement of a locked rule is locked."""
        old = new
        while (old := self.entries.get(old.replaces)) and old.standing != "withdrawn":
            if (
                old.standing in LIVE
                and self.world.meaning(old.rule) != self.world.meaning(new.rule)
                and self.alike(old, "locked")
            ):
                return "locked"
        return "approved"

    def attempt(self, action):
        """The books have the action already.

        It is refused, and taken out again, if it spoils the background.
        """
        if self.background_allows([], []):
            return action() or True
        self.entries = self.before
        with refused(self.kb, InvalidError):
            action()
        return False

    def correct(self):
        number, author = (
            self.rng.choice(self.having(*LIVE)),
            self.rng.choice([OWNER, self.someone(), self.someone()]),
        )
        old = self.entries[number]
        new = Entry(
            self.rng.choice([self.world.rule(), self.world.weakened(old.rule)]), author, replaces=number
        )
        action = partial(
            correct, author=self.people[author], rule=rule(self.kb, number), text=self.typed(new.rule)
        )
        idea = self.idea_of(old)
        if number in self.with_status("replaced") + self.alike(new, *LIVE) or any(
            entry.retires for entry in idea
        ):
            with refused(self.kb, InvalidError):
                action()
        elif all(other.rule.text != new.rule.text for other in self.entries.values()):
            new.votes, new.is_moderated = {author: "prefer"}, author == OWNER
            new.standing = self.approved_standing(new) if author == OWNER else "open"
            self.entries[len(self.entries) + 1] = new
            self.attempt(action)

    def retire(self):
        name, value = choice = self.world.choice()
        where = {"moderator": self.owner, "kb": self.kb, "name": self.names[name], "value": value}
        if retired := [self.entries[n] for n in self.having("locked") if self.entries[n].retires == choice]:
            retiring.bring_back(**where)
            retired[0].standing = "withdrawn"
            return
        text = f"not {name}" if value == "yes" else f"{name} != {value}"
        ruling_out, core = (
            Rule(text, self.world.everything - self.world.having([choice])),
            self.with_status("core"),
        )
        self.entries[len(self.entries) + 1] = Entry(
            ruling_out, OWNER, "locked", is_moderated=True, retires=choice
        )
        if self.attempt(partial(retiring.retire, **where)):
            self.note_kept(core)

    def note_kept(self, core):
        """No core rule is held or waiting after a change of the values.

        Only core rules are approved for that.
        """
        for number in self.kb.rules.filter(standing="approved").values_list("number", flat=True):
            if self.entries[number].standing == "open":
                assert number in core + self.with_status("core")
                self.entries[number].standing, self.entries[number].is_moderated = "approved", True
        assert not set(core) & set(self.with_status("held", "waiting"))

    def propose(self):
        world, author = self.world, self.someone()
        earlier = self.rng.choice([world.rule(), *(entry.rule for entry in self.entries.values())])
        new = self.rng.choice(
            [world.rule(), world.rule(), world.reworded(earlier), world.weakened(earlier), earlier]
        )
        standing = self.having(*LIVE) + self.having(*GONE)
        twin = next((number for number in standing if self.entries[number].rule.text == new.text), None)
        number = twin or len(self.entries) + 1
        assert proposal(self.kb, self.people[author], self.typed(new)).number == number
        entry = self.entries.setdefault(number, Entry(new, author))
        if entry.standing in LIVE:
            self.note_vote(entry, author, 1)

    def vote(self):
        number, voter, value = (
            self.rng.choice(self.having(*LIVE)),
            self.someone(),
            self.rng.choice([1, -1, -1, 0]),
        )
        vote(self.kb, self.people[voter], number, value)
        self.note_vote(self.entries[number], voter, value)

    def note_vote(self, entry, voter, value):
        idea, had_opposed = self.idea_of(entry), entry.votes.pop(voter, None) == "oppose"
        if value < 0:
            entry.votes[voter] = "oppose" if had_opposed or entry is idea[0] else "dislike"
        elif had_opposed:
            self.forget(idea, voter, "oppose")
        if value > 0:
            entry.votes[voter] = "prefer"

    def forget(self, idea, voter, *votes):
        for wording in idea:
            if wording.votes.get(voter) in votes:
                del wording.votes[voter]

    def opine(self):
        number, voter, opinion = (
            self.rng.choice(self.having(*LIVE)),
            self.someone(),
            self.rng.choice(list(Opinion)),
        )
        give_opinion(voter=self.people[voter], rule=rule(self.kb, number), opinion=opinion)
        entry = self.entries[number]
        idea = self.idea_of(entry)
        said = {wording.votes.get(voter) for wording in idea}
        if opinion == "agree" and not said & set(BACKING):
            self.forget(idea, voter, "oppose")
            entry.votes[voter] = "agree"
        elif opinion == "disagree":
            self.forget(idea, voter, *BACKING, "dislike")
            idea[0].votes |= {} if "oppose" in said else {voter: "oppose"}
        elif opinion != "agree":
            self.forget(idea, voter, *BACKING, "dislike", "oppose")
            entry.votes |= {voter: "prefer"} if opinion == "prefer" else {}

    def change_values(self):
        """Adding a value can split an idea, and removing it can join two."""
        if not self.world.spares:
            return
        name = self.rng.choice(list(self.world.spares))
        where, value = (
            {"moderator": self.owner, "kb": self.kb, "name": self.names[name]},
            self.world.spares[name],
        )
        opposers = {
            entry: {
                who for other in self.idea_of(entry) for who, said in other.votes.items() if said == "oppose"
            }
            for entry in map(self.entries.get, self.having(*LIVE, *GONE))
        }
        before = {entry: self.idea_of(entry) for entry in opposers}
        core = self.with_status("core")
        self.world.set_added(self.world.added ^ {name})
        if name in self.world.added:
            editing.add_values(**where, values=[value])
        elif self.background_allows([], []):
            editing.remove(**where, value=value)
        else:
            self.world.set_added(self.world.added | {name})
            with refused(self.kb, InvalidError):
                editing.remove(**where, value=value)
        for entry, people in opposers.items():
            part = [other for other in self.idea_of(entry) if other in before[entry]]
            for who in people if entry is part[0] else ():
                if entry.votes.get(who) not in BACKING and all(o.votes.get(who) != "oppose" for o in part):
                    entry.votes[who] = "oppose"
        if name in self.world.added:
            self.note_kept(core)

    def change_orders(self):
        if self.uploads and self.rng.random() < 0.3:
            remove_upload(moderator=self.owner, kb=self.kb, upload_id=self.uploads.popitem()[0])
            return
        orders = [self.world.order() for _ in range(3)]
        rows = [
            [*(dict(choices).get(name, "") for name in self.names), str(weight)] for choices, weight in orders
        ]
        data = "\n".join(map(",".join, [[*self.names.values(), "count"], *rows])).encode()
        upload, _, _ = upload_orders(
            moderator=self.owner, kb=self.kb, filename=f"{self.kb.revision}.csv", data=data
        )
        self.uploads[upload.id] = orders

    def edit(self):
        number = self.rng.choice(self.having(*LIVE))
        entry, earlier = self.entries[number], self.rng.choice(list(self.entries.values()))
        new = self.rng.choice([self.world.rule(), *map(self.world.reworded, (entry.rule, earlier.rule))])
        if (
            entry.retires
            or entry.author in self.suspended
            or any(other.rule.text == new.text for other in self.entries.values())
        ):
            return
        edit(editor=self.people[entry.author], rule=rule(self.kb, number), text=self.typed(new))
        proposed = Entry(new, entry.author, votes={entry.author: "prefer"}, replaces=entry.replaces)
        if self.world.meaning(new) == self.world.meaning(entry.rule):
            entry.rule = new
        elif self.is_free(entry) and not self.alike(proposed, *LIVE, *GONE):
            self.entries[number] = proposed
        else:
            self.entries[len(self.entries) + 1] = proposed

    def withdraw(self):
        number = self.rng.choice(self.having("open", "approved"))
        entry = self.entries[number]
        if entry.author not in self.suspended:
            assert withdraw(author=self.people[entry.author], rule=rule(self.kb, number)) == self.is_free(
                entry
            )
            self.note_vote(entry, entry.author, 0)
            entry.standing = "withdrawn" if self.is_free(entry) else entry.standing

    def decide(self):
        number = self.rng.choice([n for n in self.having(*LIVE, *GONE) if not self.entries[n].retires])
        entry = self.entries[number]
        action = self.rng.choice(_ACTIONS[entry.standing])
        after = None if action == "reopen" and entry.standing in GONE else _AFTER[action]
        after = self.approved_standing(entry) if action == "approve" else after
        along = {"reject": LIVE, "refute": (*LIVE, "rejected")}.get(action, () if after else GONE)
        group = [self.entries[n] for n in self.alike(entry, *along)] or [entry]
        if after in GONE and any(other.standing == "locked" for other in group):
            with refused(self.kb, InvalidError):
                act(self.kb, self.owner, action, number)
            return
        for other in group:
            was_live = other.standing if other.standing in LIVE else other.before_rejection
            other.standing, other.before_rejection, other.is_moderated = after or was_live, was_live, True
        self.attempt(partial(act, self.kb, self.owner, action, number))

    def background_allows(self, rules, examples):
        valid = self.world.valid(
            [*rules, *(self.entries[number].rule for number in self.with_status("locked"))]
        )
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
        merged(self.kb)
