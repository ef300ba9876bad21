"""What a crowd proposes: true facts about sold products, in many forms, and a tenth of them spoiled."""

import random
from dataclasses import dataclass, replace

from analysis.language.tokens import spell
from analysis.vocabulary import Choice
from benchmarks.crowd.product import RealProduct

_FACTS = 100
_PROPOSALS = 600
_SPOILED_SHARE = 0.1
#: A small model may not have that many facts, so the search for them ends after this many tries.
_MOST_TRIES = 50_000


@dataclass(frozen=True)
class Fact:
    """A claim that the `conditions` rule out some values of a `variable`."""

    #: The sold product from whose values the conditions were drawn.
    order: tuple[Choice, ...]
    conditions: tuple[Choice, ...]
    variable: str
    ruled_out: tuple[str, ...]
    #: Whether it is written with the arrow the wrong way round.
    is_turned: bool = False

    def as_rule(self) -> str:
        values = ", ".join(spell(value) for value in self.ruled_out)
        consequence = f"{spell(self.variable)} not in {{{values}}}"
        if not self.conditions:
            return consequence
        conditions = " and ".join(f"{spell(name)} = {spell(value)}" for name, value in self.conditions)
        if self.is_turned:
            return f"{consequence} -> {conditions}"
        return f"{conditions} -> {consequence}"


def proposals_for(product: RealProduct, seed: int) -> list[str]:
    """The texts of the rules that one crowd proposes."""
    chance = random.Random(seed)
    facts = _true_facts(product, chance)
    texts = []
    for _ in range(_PROPOSALS):
        fact = _variant(chance.choice(facts), chance)
        if chance.random() < _SPOILED_SHARE:
            fact = _spoiled(fact, product, chance)
        texts.append(fact.as_rule())
    return texts


def _true_facts(product: RealProduct, chance: random.Random) -> list[Fact]:
    facts_by_text: dict[str, Fact] = {}
    for _ in range(_MOST_TRIES):
        if fact := _draw_fact(product, chance):
            facts_by_text[fact.as_rule()] = fact
        if len(facts_by_text) == _FACTS:
            break
    if not facts_by_text:
        raise SystemExit("The model rules out nothing that goes with one or two values of an order.")
    return list(facts_by_text.values())


def _draw_fact(product: RealProduct, chance: random.Random) -> Fact | None:
    """What one or two values of a random order rule out of a random other variable, if anything."""
    cells = chance.choice(product.sold)
    order = tuple(product.legend.choices(cells))
    condition_count = min(chance.randint(1, 2), len(order))
    conditions = tuple(chance.sample(order, condition_count))
    variable = chance.choice(product.variables)
    if any(condition.variable == variable for condition in conditions):
        return None

    ruled_out = []
    for value in product.vocabulary[variable].values:
        choice = Choice(variable, value)
        if product.allows([choice]) and not product.allows([*conditions, choice]):
            ruled_out.append(value)
    if not ruled_out:
        return None
    return Fact(order, conditions, variable, tuple(ruled_out))


def _variant(fact: Fact, chance: random.Random) -> Fact:
    """The fact as it is, a part of it that rules out fewer values, or a special case with more conditions."""
    value_count = chance.randint(1, len(fact.ruled_out))
    fewer_values = sorted(chance.sample(fact.ruled_out, value_count))
    part = replace(fact, ruled_out=tuple(fewer_values))

    unused = [
        choice for choice in fact.order if choice not in fact.conditions and choice.variable != fact.variable
    ]
    special_case = fact
    if unused:
        special_case = replace(fact, conditions=(*fact.conditions, chance.choice(unused)))
    return chance.choice([fact, part, special_case])


def _spoiled(fact: Fact, product: RealProduct, chance: random.Random) -> Fact:
    """The fact with a mistake: a condition forgotten, one value too many ruled out, or the arrow turned."""
    remembered = chance.sample(fact.conditions, len(fact.conditions) - 1)
    condition_forgotten = replace(fact, conditions=tuple(remembered))

    values = product.vocabulary[fact.variable].values
    other_values = [value for value in values if value not in fact.ruled_out]
    one_value_too_many = replace(fact, ruled_out=(*fact.ruled_out, chance.choice(other_values)))

    arrow_turned = replace(fact, is_turned=True)
    return chance.choice([condition_forgotten, one_value_too_many, arrow_turned])
