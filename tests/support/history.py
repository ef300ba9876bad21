"""Random actions of people in one knowledge base, each done through the services and noted in the books."""

import random
import re
from functools import partial

from community_kb.accounts.models import User
from community_kb.knowledge.settings import change_settings
from community_kb.moderation.corrections import correct
from community_kb.moderation.examples import add_example, remove_example
from community_kb.orders.importing import upload_orders
from community_kb.orders.uploads import remove_upload
from community_kb.people import suspensions
from community_kb.people.forgetting import delete_account
from community_kb.proposals.writing import edit, withdraw
from community_kb.runtime.refusals import InvalidError
from community_kb.variables import editing, retiring
from community_kb.variables.attributes import TypedAttributes, set_attributes
from community_kb.voting.objections import object_to
from community_kb.voting.votes import Opinion, give_opinion
from tests.support.books import LIVE, Books, Entry
from tests.support.community import act, kb_from, merged, person, proposal, refused, rule, vote
from tests.support.dense import DenseWorld
from tests.support.expected import GONE
from tests.support.truth import Rule, World

_ACTIONS = {
    "open": ["approve", "approve", "reject", "refute", "refute", "lock", "discard"],
    "approved": ["reopen", "reject", "refute", "lock"],
    "locked": ["unlock"],
    "rejected": ["reopen", "reopen", "refute"],
    "refuted": ["reopen"],
}
OWNER = 0


class History:
    """A person is known by their place in `people`. A subclass checks the product against the books."""

    def __init__(self, seed, is_dense=False, conditions=False):
        self.rng = random.Random(seed)
        self.is_dense = is_dense
        if is_dense:
            self.world = DenseWorld(self.rng)
        elif conditions:
            self.world = World(self.rng, 3, spares=True, sums=True, conditions=True)
        else:
            has_tree = seed % 3 == 0
            variables = 2 if has_tree else 4
            self.world = World(self.rng, variables, tree=has_tree, spares=True, sums=seed % 4 == 2)
        self.books = Books(self.world)
        self.owner = person("owner")
        self.people = [self.owner]
        self.crowd = [self.sign_up() for _ in range(9 if is_dense else 4)]
        self.kb = kb_from(self.world.declarations, self.owner)
        #: The present name of each variable or value that has been renamed, by its first one.
        self.names = {}

    def step(self):
        weights = {
            self.propose: 9,
            self.vote: 5,
            self.opine: 6,
            self.decide: 7,
            self.correct: 5,
            self.edit: 3,
        }
        weights |= {self.merge: 4, self.change_variables: 7, self.there_and_back: 3, self.change_orders: 2}
        weights |= dict.fromkeys([self.withdraw, self.suspend, self.leave, self.set_quorum, self.example], 1)
        weights[self.rush] = 3 if self.is_dense else 0
        [action] = self.rng.choices(list(weights), list(weights.values()))
        self.kb.refresh_from_db()
        print(f"At revision {self.kb.revision}: {action.__name__}")
        if self.books.having("open", "approved"):
            action()
        else:
            self.propose()

    def merge(self):
        merged(self.kb)

    def sign_up(self):
        self.people.append(User.objects.create(username=f"person{len(self.people)}"))
        return len(self.people) - 1

    def voters(self):
        return [who for who in self.crowd if who not in self.books.suspended]

    def someone(self):
        return self.rng.choice(self.voters())

    def some_rule(self, *standings):
        """Often one that has other wordings or has to do with a correction, as the hard cases are there."""
        numbers = self.books.having(*standings)
        corrected = {old for entry in self.books.entries.values() for old in entry.corrects}
        if self.rng.random() < 0.3:
            numbers = [n for n in numbers if n in corrected or self.books[n].replaces] or numbers
        elif self.rng.random() < 0.4:
            numbers = [n for n in numbers if len(self.books.idea_of(n)) > 1] or numbers
        return self.rng.choice(numbers)

    def named(self, name):
        return self.names.get(name, name)

    def typed(self, written):
        return re.sub(r"\w+", lambda word: self.named(word[0]), written.text)

    def is_written_already(self, new):
        return any(entry.rule.text == new.text for entry in self.books.entries.values())

    def attempt(self, note, action):
        """`note` writes the action into the books. It must be refused if they say so, or allow nothing."""
        before = {number: entry.copy() for number, entry in self.books.entries.items()}
        if note() and self.books.background_allows():
            action()
            return True
        self.books.entries = before
        with refused(self.kb, InvalidError):
            action()
        return False

    # Contributors

    def propose(self):
        world, books = self.world, self.books
        earlier = books[self.some_rule(*LIVE, *GONE)].rule if books.having(*LIVE, *GONE) else world.rule()
        choices = [world.rule(), world.rule(), world.reworded(earlier), world.weakened(earlier), earlier]
        self.propose_with_votes(self.rng.choice([*choices, world.reworded(earlier)]))

    def rush(self):
        """Several rules and votes arrive between two merges."""
        for _ in range(self.rng.choice([1, 3, 5, 8])):
            is_a_pair = self.is_dense and self.rng.random() < 0.9
            self.propose_with_votes(self.world.forbidden_pair() if is_a_pair else self.world.rule())
            if self.rng.random() < 0.3:
                self.vote()

    def propose_with_votes(self, new):
        books = self.books
        author, *backers = self.rng.sample(self.voters(), self.rng.randint(1, 7) if self.is_dense else 1)
        repeated = [n for n in books.having(*LIVE) + books.having(*GONE) if books[n].rule.text == new.text]
        number = repeated[0] if repeated else books.add(new, author)
        assert proposal(self.kb, self.people[author], self.typed(new)).number == number
        if books[number].standing in LIVE:
            if repeated:
                books.vote(number, author, 1)
            for backer in backers:
                self.cast(number, backer, 1)

    def vote(self):
        self.cast(self.some_rule(*LIVE), self.someone(), self.rng.choice([1, -1, -1, 0]))

    def cast(self, number, voter, value):
        vote(self.kb, self.people[voter], number, value)
        self.books.vote(number, voter, value)

    def opine(self):
        number = self.some_rule(*LIVE)
        for voter in self.rng.sample(self.voters(), 2):
            opinion = self.rng.choice([*Opinion, Opinion.DISAGREE])
            given = {"voter": self.people[voter], "rule": rule(self.kb, number)}
            if opinion is Opinion.DISAGREE and self.rng.random() < 0.6:
                reason = f"Reason {self.kb.revision:06}"
                object_to(**given, reason=reason)
                self.books.opine(number, voter, opinion, reason)
            else:
                give_opinion(**given, opinion=opinion)
                self.books.opine(number, voter, opinion)

    def correct(self):
        books, number = self.books, self.some_rule(*LIVE)
        author = self.rng.choice([OWNER, self.someone(), self.someone()])
        old = books[number]
        earlier = books[old.replaces or number].rule
        new = self.rng.choice(
            [self.world.rule(), self.world.weakened(old.rule), self.world.reworded(earlier)]
        )
        if self.is_written_already(new):
            return

        def note():
            if number in books.meaning_the_same(new, *LIVE) or number in books.with_status("replaced"):
                return False
            if any(wording.retires for wording in books.idea_of(number)):
                return False
            correction = books.add(new, author, replaces=number)
            return author != OWNER or books.decide(correction, "approve")

        given = {"author": self.people[author], "rule": rule(self.kb, number), "text": self.typed(new)}
        if self.attempt(note, partial(correct, **given)) and self.is_dense:
            for backer in self.rng.sample(self.voters(), self.rng.randrange(8)):
                self.cast(len(books.entries), backer, 1)

    def edit(self):
        books, number = self.books, self.some_rule(*LIVE)
        entry, other = books[number], books[self.some_rule(*LIVE, *GONE)]
        new = self.rng.choice([self.world.rule(), *map(self.world.reworded, (entry.rule, other.rule))])
        if entry.retires or entry.author not in [OWNER, *self.voters()] or self.is_written_already(new):
            return
        edit(editor=self.people[entry.author], rule=rule(self.kb, number), text=self.typed(new))
        twins = books.meaning_the_same(new, *LIVE, *GONE)
        if number in twins:
            entry.rule = new
        elif books.is_free(number) and not twins:
            books.change_meaning(number, new)
        else:
            books.add(new, entry.author, None if entry.replaces in twins else entry.replaces)

    def withdraw(self):
        number = self.some_rule("open", "approved")
        entry = self.books[number]
        if entry.author in self.voters():
            is_free = self.books.is_free(number)
            assert withdraw(author=self.people[entry.author], rule=rule(self.kb, number)) == is_free
            self.books.vote(number, entry.author, 0)
            if is_free:
                entry.standing = "withdrawn"

    def leave(self):
        """Their votes count as before, or not at all if they are suspended, which may have just happened."""
        who = self.rng.choice(self.crowd[:2])
        if who not in self.books.suspended and self.rng.random() < 0.6:
            self.suspend(who)
        delete_account(user=self.people[who])
        self.crowd.remove(who)
        self.crowd.append(self.sign_up())

    # Moderators

    def decide(self):
        number = self.some_rule(*LIVE, *GONE)
        entry = self.books[number]
        action = self.rng.choice(_ACTIONS[entry.standing])
        if entry.replaces and entry.standing in LIVE and self.rng.random() < 0.4:
            self.merge()
            if rule(self.kb, number).status != "waiting":
                action = "undo"

        def note():
            return not entry.retires and self.books.decide(number, action)

        self.attempt(note, partial(act, self.kb, self.owner, action, number))

    def suspend(self, who=None):
        who = who or self.rng.choice(self.crowd[:2])
        given = {"moderator": self.owner, "kb": self.kb, "person": self.people[who]}
        self.books.suspended ^= {who}
        if who in self.books.suspended:
            suspensions.suspend(**given, reason="A reason.")
        else:
            suspensions.reinstate(**given)

    def set_quorum(self):
        self.books.quorum = self.rng.choice([1, 1, 2])
        change_settings(owner=self.owner, kb=self.kb, quorum=self.books.quorum)

    def example(self):
        examples = self.books.examples
        if examples and self.rng.random() < 0.3:
            remove_example(moderator=self.owner, kb=self.kb, example_id=examples.popitem()[0])
            return
        choices = list(dict([self.world.choice(), self.world.choice()]).items())
        named = [(self.named(name), self.named(value)) for name, value in choices]
        add = partial(
            add_example, moderator=self.owner, kb=self.kb, name=f"at {self.kb.revision}", choices=named
        )
        if self.books.background_allows(choices):
            examples[add().id] = choices
        else:
            with refused(self.kb, InvalidError):
                add()

    def change_orders(self):
        uploads = self.books.uploads
        if uploads and self.rng.random() < 0.3:
            remove_upload(moderator=self.owner, kb=self.kb, upload_id=uploads.popitem()[0])
            return
        orders = [self.world.order() for _ in range(3)]
        rows = [[*map(self.named, self.world.domains), "count"]]
        for choices, weight in orders:
            values = [dict(choices).get(name, "") for name in self.world.domains]
            rows.append([*map(self.named, values), str(weight)])
        data = "\n".join(map(",".join, rows)).encode()
        upload, *_ = upload_orders(
            moderator=self.owner, kb=self.kb, filename=f"{self.kb.revision}.csv", data=data
        )
        uploads[upload.id] = orders

    # The variables. Each switch is its own inverse, and tells whether it went through.

    def change_variables(self):
        self.some_switch()()

    def there_and_back(self):
        """The books have no say here. What is stored is compared with itself."""
        switch = self.some_switch(must_be_off=True)
        self.merge()
        figures = self.kb.rules.filter(number__lte=self.kb.last_rule_number)
        before = list(figures.values_list("status", "standing", "support", "score"))
        if switch():
            if self.rng.random() < 0.7:
                self.merge()
            assert switch()
            self.merge()
            assert list(figures.values_list("status", "standing", "support", "score")) == before

    def some_switch(self, must_be_off=False):
        """Removing a value and bringing one back have no exact inverse, as adding and retiring approve."""
        world = self.world
        switches = [partial(self.switch_name, self.rng.choice(list(world.domains)), None)]
        for name in world.spares:
            if not (must_be_off and name in world.added):
                switches.append(partial(self.switch_spare, name))
        retired = self.retirements()
        if retired and not must_be_off:
            switches.append(partial(self.switch_retirement, self.rng.choice(list(retired))))
        choice = world.choice()
        if choice not in retired:
            switches.append(partial(self.switch_retirement, choice))
        if self.is_dense:
            switches += [self.switch_price, self.switch_price, partial(self.switch_name, *world.choice())]
        return self.rng.choice(switches)

    def retirements(self):
        return {self.books[n].retires: n for n in self.books.having("locked") if self.books[n].retires}

    def place(self, name, value):
        return {"moderator": self.owner, "kb": self.kb, "name": self.named(name), "value": self.named(value)}

    def switch_name(self, name, value):
        first = value or name
        to = first if self.named(first) != first else f"{first}_renamed"
        editing.rename(**self.place(name, value), to=to)
        self.names[first] = to
        return True

    def switch_price(self):
        (name, value), price = self.world.switch_price()
        wanted = TypedAttributes({(self.named(name), self.named(value)): {"price": str(price)}})
        if self.attempt(
            lambda: True, partial(set_attributes, moderator=self.owner, kb=self.kb, wanted=wanted)
        ):
            return True
        self.world.switch_price()
        return False

    def switch_spare(self, name):
        """Adding a value can split an idea, and removing it can join two."""
        world, value = self.world, self.world.spares[name]
        core = self.books.with_status("core")
        world.set_added(world.added ^ {name})
        if name in world.added:
            editing.add_values(moderator=self.owner, kb=self.kb, name=self.named(name), values=[value])
            self.note_kept(core, ("added", name))
        elif self.attempt(lambda: True, partial(editing.remove, **self.place(name, value))):
            self.books.undo_change(("added", name))
        else:
            world.set_added(world.added | {name})
            return False
        return True

    def switch_retirement(self, choice):
        books, (name, value) = self.books, choice
        if choice in self.retirements():
            retiring.bring_back(**self.place(name, value))
            books[self.retirements()[choice]].standing = "withdrawn"
            books.undo_change(("retired", choice))
            return True
        core = books.with_status("core")
        text = f"not {name}" if value == "yes" else f"{name} != {value}"
        ruling_out = Rule(text, self.world.everything - self.world.having([choice]))

        def note():
            books.entries[len(books.entries) + 1] = Entry(
                ruling_out, OWNER, "locked", is_moderated=True, retires=choice
            )
            return True

        if not self.attempt(note, partial(retiring.retire, **self.place(name, value))):
            return False
        self.note_kept(core, ("retired", choice))
        return True

    def note_kept(self, core, change):
        """No core rule is held or waiting after a change of the values, and only core rules are approved."""
        approved = self.kb.rules.filter(standing="approved").values_list("number", flat=True)
        kept = [number for number in approved if self.books[number].standing == "open"]
        in_force = set(core + self.books.with_status("core"))
        self.books.keep(kept, change)
        assert set(kept) <= in_force | set(self.books.with_status("core"))
        assert not set(core) & set(self.books.with_status("held", "waiting"))
