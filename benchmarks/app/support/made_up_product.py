"""A made-up product, and the rules that a crowd would write about it."""

import random
from collections.abc import Iterator
from itertools import islice

_Atom = tuple[str, str]
_WORDINGS = (
    "{0} = {1} -> {2} != {3}",
    "if {2} = {3} then {0} != {1}",
    "not ({0} = {1} and {2} = {3})",
    "{0} = {1} excludes {2} = {3}",
)


class Product:
    """Its facts are pairs of values that do not go together. Each variable's first value goes with all."""

    def __init__(self, variables: int, facts: int) -> None:
        self.chance = random.Random(1)
        self.domains = {
            f"part{n}": [f"v{k}" for k in range(self.chance.randint(3, 7))] for n in range(variables)
        }
        self._names = list(self.domains)
        self._said: set[frozenset[_Atom]] = set()
        self.facts = list(islice(self._unsaid_pairs(), facts))

    def crowd(self, count: int) -> list[str]:
        """Each fact in one to four wordings, and then special cases of the facts."""
        rules = [
            wording.format(*one, *other)
            for one, other in self.facts
            for wording in self.chance.sample(_WORDINGS, self.chance.randint(1, 4))
        ]
        rules = rules[:count] + [self.special_case() for _ in range(count - len(rules))]
        self.chance.shuffle(rules)
        return rules

    def file(self, rules: list[str]) -> bytes:
        variables = (f"  {name}: {', '.join(values)}" for name, values in self.domains.items())
        return "\n".join(["variables", *variables, "rules", *(f"  {rule}" for rule in rules), ""]).encode()

    def special_case(self) -> str:
        """Follows from a fact, and means something that no rule so far does."""
        while True:
            atoms = (self._atom(), *self.chance.choice(self.facts))
            if self._is_new(atoms):
                return "{} = {} and {} = {} -> {} != {}".format(*(name for atom in atoms for name in atom))

    def new_fact(self) -> str:
        one, other = next(self._unsaid_pairs())
        return _WORDINGS[0].format(*one, *other)

    def _unsaid_pairs(self) -> Iterator[tuple[_Atom, _Atom]]:
        while True:
            if self._is_new(pair := (self._atom(), self._atom())):
                yield pair

    def _atom(self) -> _Atom:
        name = self.chance.choice(self._names)
        return name, self.chance.choice(self.domains[name][1:])

    def _is_new(self, atoms: tuple[_Atom, ...]) -> bool:
        is_new = len(dict(atoms)) == len(atoms) and frozenset(atoms) not in self._said
        self._said.add(frozenset(atoms))
        return is_new
