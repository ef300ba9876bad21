"""Bridges between the oracle's world and the product's logic."""

import itertools
import random
from dataclasses import dataclass
from pathlib import Path

from analysis import read_document
from analysis.language.parser import parse_rule
from analysis.merging.inputs import Example, Proposal, Snapshot, Stance, Standing
from analysis.orders import Order, batches_of
from analysis.questions.merged import Merged
from analysis.sat.encoding import Encoding
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice
from tests.support.expected import Expected, expected_merge, wordings_to_replace
from tests.support.truth import World

STANCES = {
    "along": Stance.OPPOSES_ALONG,
    "prefer": Stance.PREFERS,
    "agree": Stance.AGREES,
    "dislike": Stance.DISLIKES,
    "oppose": Stance.OPPOSES,
}
_STANDINGS = ["open"] * 7 + ["approved"] * 3 + ["rejected", "refuted"]
DATA = Path(__file__).parent.parent / "data"


def kb(text):
    return read_document(text.encode(), "test.kb")


def yes_no(*names):
    return "variables\n" + "".join(f"  {name}: yes, no\n" for name in names)


def holds_in(formula, vocabulary, configuration):
    """What the product's circuit makes of the formula in one configuration."""
    encoding = Encoding(vocabulary)
    true = set(encoding.chosen(configuration.items()))
    return bool(encoding.circuit.evaluate(encoding.of(formula), lambda node: node in true, 1))


def pigeonhole(holes):
    """Names and a rule: more pigeons than holes, one a hole. It never holds, which is very hard to show."""
    seats = [[f"p{pigeon}h{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    parts = [f"({' or '.join(row)})" for row in seats]
    parts += [
        f"not ({a} and {b})" for hole in zip(*seats, strict=True) for a, b in itertools.combinations(hole, 2)
    ]
    return [name for row in seats for name in row], " and ".join(parts)


@dataclass
class Case:
    world: World
    rules: list
    examples: list
    orders: list
    snapshot: Snapshot
    expected: Expected

    def merged(self, result):
        snapshot = self.snapshot
        approved = frozenset(p.id for p in snapshot.proposals if p.standing is Standing.APPROVED)
        return Merged(
            snapshot.vocabulary,
            snapshot.formulas,
            result.verdicts,
            self.expected.order,
            approved,
            snapshot.examples,
            result.orders,
        )


def random_case(seed, size=12, conditions=False):
    """A crowd with votes, contradictions, examples, orders and decisions, over a possible background."""
    rng = random.Random(seed)
    tree = seed % 3 == 0
    has_sums = conditions or seed % 4 == 2
    world = World(rng, variables=2 if tree else 4, tree=tree, sums=has_sums, conditions=conditions)
    rules = world.crowd(size)
    # A refuted rule that is weaker than a proposal is one that the proposal may bring back.
    weaker = [world.weakened(rule) for rule in rules[-4:]] * (seed % 2)
    anchor = rng.choice(sorted(world.allowed))
    examples = [
        rng.sample(list(world.configurations[anchor].items()), 2) for _ in range(rng.choice([0, 0, 1]))
    ]
    standings = [rng.choice([*_STANDINGS, *["locked"] * (anchor in rule.holds)]) for rule in rules]
    rules, standings = rules + weaker, standings + ["refuted"] * len(weaker)
    votes = [
        {p: rng.choice(["prefer", "prefer", *STANCES]) for p in rng.sample(range(5), rng.randrange(5))}
        for _ in rules
    ]
    corrects = {}
    for n in range(1, len(rules)):
        if seed % 5 == 1 and rng.random() < 0.4:
            corrects[n] = wordings_to_replace(list(map(world.meaning, rules)), corrects, n, rng.randrange(n))
    quorum = rng.choice([1, 1, 2])
    vocabulary = kb(world.declarations).vocabulary
    formulas = {n: parse_rule(rule.text, vocabulary) for n, rule in enumerate(rules)}
    proposals = [
        Proposal(
            n,
            meaning_of(formulas[n], vocabulary),
            Standing(standings[n].replace("refuted", "rejected")),
            {person: STANCES[vote] for person, vote in votes[n].items()},
            is_refuted=standings[n] == "refuted",
            corrects=corrects.get(n),
        )
        for n in formulas
    ]
    named = [Example("example", tuple(Choice(*choice) for choice in example)) for example in examples]
    orders = [world.order() for _ in range(rng.choice([0, 2, 6]))]
    batches = batches_of(Order([Choice(*choice) for choice in choices], weight) for choices, weight in orders)
    snapshot = Snapshot(vocabulary, proposals, formulas, named, quorum, batches)
    expected = expected_merge(world, rules, standings, votes, examples, quorum, orders, corrects)
    return Case(world, rules, examples, orders, snapshot, expected)
