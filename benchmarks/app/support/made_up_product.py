"""A made-up product, and the rules that a crowd would write about it.

It is seeded, so a change to the order of the random draws changes the workloads and their published figures.
"""

import random
from collections.abc import Iterable, Mapping, Sequence

from analysis.vocabulary import Choice

#: Ways to say that the choices `a` and `b` do not go together.
_IMPLICATION = "{a.variable} = {a.value} -> {b.variable} != {b.value}"
_WORDINGS = (
    _IMPLICATION,
    "if {b.variable} = {b.value} then {a.variable} != {a.value}",
    "not ({a.variable} = {a.value} and {b.variable} = {b.value})",
    "{a.variable} = {a.value} excludes {b.variable} = {b.value}",
)
_FEWEST_VALUES = 3
_MOST_VALUES = 7


class MadeUpProduct:
    """A product whose facts are pairs of choices that do not go together.

    No fact mentions the first value of a variable, so the facts cannot conflict.
    """

    def __init__(self, variables: int, facts: int) -> None:
        self._chance = random.Random(1)
        self._domains: dict[str, list[str]] = {}
        for number in range(variables):
            value_count = self._chance.randint(_FEWEST_VALUES, _MOST_VALUES)
            self._domains[f"part{number}"] = [f"v{position}" for position in range(value_count)]
        self._names = list(self._domains)
        #: Each set of choices that some rule forbids.
        self._forbidden: set[frozenset[Choice]] = set()
        self._facts = [self._new_pair() for _ in range(facts)]

    def crowd_file(self, rule_count: int) -> bytes:
        """A .kb file with each fact in one to four wordings, filled up to `rule_count` with special cases."""
        rules = []
        for first, second in self._facts:
            wording_count = self._chance.randint(1, len(_WORDINGS))
            for wording in self._chance.sample(_WORDINGS, wording_count):
                rules.append(wording.format(a=first, b=second))
        del rules[rule_count:]
        while len(rules) < rule_count:
            rules.append(self.special_case())
        self._chance.shuffle(rules)
        return kb_file(self._domains, rules)

    def special_case(self) -> str:
        """A rule that follows from a fact, and means something that no rule so far does."""
        while True:
            condition = self._random_choice()
            first, second = self._chance.choice(self._facts)
            if self._forbid_if_new(condition, first, second):
                fact = _IMPLICATION.format(a=first, b=second)
                return f"{condition.variable} = {condition.value} and {fact}"

    def new_fact(self) -> str:
        """A rule that forbids a pair of choices which no rule so far does."""
        first, second = self._new_pair()
        return _IMPLICATION.format(a=first, b=second)

    def _new_pair(self) -> tuple[Choice, Choice]:
        while True:
            first = self._random_choice()
            second = self._random_choice()
            if self._forbid_if_new(first, second):
                return first, second

    def _random_choice(self) -> Choice:
        name = self._chance.choice(self._names)
        _, *later_values = self._domains[name]
        return Choice(name, self._chance.choice(later_values))

    def _forbid_if_new(self, *choices: Choice) -> bool:
        """Notes the choices as forbidden together, unless they already are or two are of one variable."""
        variables = {choice.variable for choice in choices}
        combination = frozenset(choices)
        if len(variables) < len(choices) or combination in self._forbidden:
            return False
        self._forbidden.add(combination)
        return True


def kb_file(domains: Mapping[str, Sequence[str]], rules: Iterable[str]) -> bytes:
    """A .kb file with these variables, each with its values, and these rules."""
    lines = ["variables"]
    for name, values in domains.items():
        lines.append(f"  {name}: {', '.join(values)}")
    variables_section = "\n".join(lines).encode()
    return variables_section + b"\n" + rules_section(rules) + b"\n"


def rules_section(rules: Iterable[str]) -> bytes:
    """The part of a .kb file that holds these rules."""
    lines = ["rules"] + [f"  {rule}" for rule in rules]
    return "\n".join(lines).encode()
