"""A crowd that says too much about a small product, so that the order decides which rules get in.

It keeps what it has said twice: in the logic's terms, and as truth tables for the oracle.
"""

import random
from dataclasses import dataclass, field

from analysis.language.parser import parse_rule
from analysis.merging.inputs import Example, Proposal, Snapshot, Standing
from analysis.orders import Order, batches_of
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice
from tests.support.expected import expected_merge
from tests.support.logic import STANCES, kb
from tests.support.truth import Rule, World

PEOPLE = range(7)


class SquareWorld(World):
    """So many variables of three values each."""

    def __init__(self, rng, variables):
        self.rng = rng
        self.domains = {f"v{n}": ["a", "b", "c"] for n in range(variables)}
        self.declarations = "variables\n" + "".join(f"  {name}: a, b, c\n" for name in self.domains)
        self.prices = {}
        self.configurations = [{}]
        for name, values in self.domains.items():
            self.configurations = [some | {name: value} for some in self.configurations for value in values]
        self.everything = self._by_tree = frozenset(range(len(self.configurations)))
        self.set_added(set())
        self._values = {
            (name, value): World.having(self, [(name, value)]) for name in self.domains for value in "abc"
        }

    def having(self, choices):
        return self.everything.intersection(*(self._values[tuple(choice)] for choice in choices))

    def values_in(self, configurations):
        return {choice for choice, having in self._values.items() if not having.isdisjoint(configurations)}


@dataclass
class Said:
    rule: Rule
    standing: str = "open"
    votes: dict = field(default_factory=dict)
    corrects: frozenset | None = None


class DenseCrowd:
    """The seed decides whether there is a tree, sums, examples, orders, approved, locked or refuted rules."""

    def __init__(self, seed, size=30, conditions=False):
        self.rng = rng = random.Random(seed)
        if conditions:
            self.world = World(rng, variables=4, sums=True, conditions=True)
        elif seed % 4 == 3:
            self.world = World(rng, variables=3, tree=seed % 8 == 3, sums=seed % 3 == 0)
        else:
            self.world = SquareWorld(rng, variables=rng.choice([4, 5]))
        self.vocabulary = kb(self.world.declarations).vocabulary
        self.quorum = rng.choice([1, 1, 2])
        anchor = rng.choice(sorted(self.world.allowed))
        choices = list(self.world.configurations[anchor].items())
        self.examples = [rng.sample(choices, 2) for _ in range(rng.choice([0, 1, 2]))]
        self.orders = [self.world.order() for _ in range(rng.choice([0, 0, 3, 6]))]
        if seed % 3 == 1:
            self.orders = [(list(rng.choice(self.world.configurations).items()), 2) for _ in self.orders]
        self.said = {}
        self.formulas = {}
        self._last_number = 0
        standings = ["open"] * 20 + ["rejected"] + rng.choice([[], ["approved"] * 3, ["approved"] * 30])
        standings += rng.choice([[], ["refuted"] * 2, ["locked"]])
        for _ in range(size):
            said = self.said[self.propose()]
            said.standing = rng.choice(standings)
            if said.standing == "locked" and anchor not in said.rule.holds:
                said.standing = "open"

    def act(self):
        """Gives the number of the rule that it acts on."""
        deeds = [self.vote] * 8 + [self.propose] * 5 + [self.correct, self.decide, self.withdraw, self.edit]
        return self.rng.choice(deeds)()

    def propose(self):
        self._last_number += 1
        backers = self.rng.sample(PEOPLE, self.rng.randint(1, len(PEOPLE)))
        self.said[self._last_number] = Said(self._new_rule(), votes=dict.fromkeys(backers, "prefer"))
        return self._parsed(self._last_number)

    def correct(self):
        old = self._any_rule()
        number = self.propose()
        meaning = self.world.meaning(self.said[old].rule)
        wordings = {other for other, said in self.said.items() if self.world.meaning(said.rule) == meaning}
        self.said[number].corrects = frozenset(wordings.union(self.said[old].corrects or ()) - {number})
        return number

    def vote(self):
        number = self._any_rule()
        vote = self.rng.choice(["prefer", "oppose", *STANCES])
        voters = self.rng.sample(PEOPLE, self.rng.choice([1, 2, 4]))
        self.said[number].votes |= dict.fromkeys(voters, vote)
        return number

    def decide(self):
        number = self._any_rule()
        self.said[number].standing = self.rng.choice(["open", "approved", "approved", "rejected", "refuted"])
        return number

    def withdraw(self):
        number = self._any_rule()
        del self.said[number]
        return number

    def edit(self):
        number = self._any_rule()
        said = self.said[number]
        said.rule = self.rng.choice([self._new_rule(), self.world.reworded(said.rule)])
        return self._parsed(number)

    def _any_rule(self):
        return self.rng.choice([number for number, said in self.said.items() if said.standing != "locked"])

    def _parsed(self, number):
        self.formulas[number] = parse_rule(self.said[number].rule.text, self.vocabulary)
        return number

    def _new_rule(self):
        world = self.world
        kind = self.rng.choice(["excludes"] * 10 + ["needs", "both", "any", "reworded", "weakened"])
        if kind == "any":
            return world.rule()
        if kind in ("reworded", "weakened") and self.said:
            return getattr(world, kind)(self.rng.choice(list(self.said.values())).rule)
        x, y = self.rng.sample(list(world.domains), 2)
        a = self.rng.choice(world.domains[x])
        b = self.rng.choice(world.domains[y])
        first = world.having([(x, a)])
        second = world.having([(y, b)])
        if kind == "needs":
            return Rule(f"({x} = {a} -> {y} = {b})", world.everything - (first - second))
        if kind == "both":
            return Rule(f"({x} = {a} and {y} = {b})", first & second)
        return Rule(f"({x} = {a} -> {y} != {b})", world.everything - (first & second))

    def proposal(self, number):
        said = self.said[number]
        return Proposal(
            number,
            meaning_of(self.formulas[number], self.vocabulary),
            Standing(said.standing.replace("refuted", "rejected")),
            {person: STANCES[vote] for person, vote in said.votes.items()},
            is_refuted=said.standing == "refuted",
            corrects=said.corrects,
        )

    def snapshot(self):
        examples = [
            Example(f"example {n}", tuple(Choice(*choice) for choice in choices))
            for n, choices in enumerate(self.examples)
        ]
        orders = [Order([Choice(*choice) for choice in choices], weight) for choices, weight in self.orders]
        proposals = [self.proposal(number) for number in self.said]
        return Snapshot(self.vocabulary, proposals, self.formulas, examples, self.quorum, batches_of(orders))

    def expected(self):
        """The oracle knows the rules by their positions in `said`."""
        numbers = list(self.said)
        saids = list(self.said.values())
        corrects = {}
        for n, said in enumerate(saids):
            if said.corrects is not None:
                corrects[n] = {numbers.index(old) for old in said.corrects if old in self.said}
        return expected_merge(
            self.world,
            [said.rule for said in saids],
            [said.standing for said in saids],
            [said.votes for said in saids],
            self.examples,
            self.quorum,
            self.orders,
            corrects,
        )
