"""What a crowd proposes: true facts about sold products, in many forms, and a tenth of them spoiled."""

import random
from dataclasses import dataclass, replace

from analysis.language.tokens import spell
from analysis.vocabulary import Choice
from benchmarks.crowd.product import RealProduct

FACTS, PROPOSALS, _SPOILED = 100, 600, 0.1
_MOST_TRIES = 50_000


@dataclass(frozen=True)
class Fact:
    """The `conditions`, which are values of the `sold` product, rule out these values of a variable."""

    sold: tuple[Choice, ...]
    conditions: tuple[Choice, ...]
    variable: str
    ruled_out: tuple[str, ...]
    is_turned: bool = False

    def __str__(self) -> str:
        conditions = " and ".join(f"{spell(name)} = {spell(value)}" for name, value in self.conditions)
        consequence = f"{spell(self.variable)} not in {{{', '.join(map(spell, self.ruled_out))}}}"
        sides = (consequence, conditions) if self.is_turned else (conditions, consequence)
        return " -> ".join(filter(None, sides))


def proposals_for(product: RealProduct, seed: int) -> list[str]:
    chance = random.Random(seed)
    facts = _facts(product, chance)
    said = (_variant(chance.choice(facts), chance) for _ in range(PROPOSALS))
    return [str(_spoiled(fact, product, chance) if chance.random() < _SPOILED else fact) for fact in said]


def _facts(product: RealProduct, chance: random.Random) -> list[Fact]:
    found: dict[str, Fact] = {}
    for _ in range(_MOST_TRIES):
        sold = tuple(product.legend.choices(chance.choice(product.sold)))
        conditions, name = (
            chance.sample(sold, min(chance.randint(1, 2), len(sold))),
            chance.choice(product.variables),
        )
        values = [value for value in product.vocabulary[name].values if product.allows([Choice(name, value)])]
        ruled_out = tuple(value for value in values if not product.allows([*conditions, Choice(name, value)]))
        if ruled_out and name not in dict(conditions):
            fact = Fact(sold, tuple(conditions), name, ruled_out)
            found[str(fact)] = fact
        if len(found) == FACTS:
            break
    if not found:
        raise SystemExit("The model rules out nothing that goes with one or two values of an order.")
    return list(found.values())


def _variant(fact: Fact, chance: random.Random) -> Fact:
    """The fact as it is, a part of it, or a special case."""
    part = chance.sample(fact.ruled_out, chance.randint(1, len(fact.ruled_out)))
    more = [one for one in fact.sold if one not in fact.conditions and one.variable != fact.variable]
    special = replace(fact, conditions=(*fact.conditions, *chance.sample(more, min(len(more), 1))))
    return chance.choice([fact, replace(fact, ruled_out=tuple(sorted(part))), special])


def _spoiled(fact: Fact, product: RealProduct, chance: random.Random) -> Fact:
    """A condition forgotten, one value too many ruled out, or the arrow turned round."""
    others = [value for value in product.vocabulary[fact.variable].values if value not in fact.ruled_out]
    return chance.choice(
        [
            replace(fact, conditions=tuple(chance.sample(fact.conditions, len(fact.conditions) - 1))),
            replace(fact, ruled_out=(*fact.ruled_out, chance.choice(others))),
            replace(fact, is_turned=True),
        ]
    )
