"""A product on which a crowd's rules get in each other's way, as truth tables. It imports nothing of ours.

Eight variables have three values each, and most rules forbid one pair. So many rules are held, and the order
of the votes decides which. It can stand in for a `World` in a history.
"""

import itertools
from dataclasses import dataclass, field
from functools import cache

from tests.support.truth import Rule

DOMAINS = {f"v{n}": [f"a{n}", f"b{n}", f"c{n}"] for n in range(8)}
#: Values that are not declared at first, and that no rule names.
SPARES = {"v0": "d0", "v1": "d1"}
CHOICES = [*((name, value) for name, values in DOMAINS.items() for value in values), *SPARES.items()]
PRICES = {("v0", "b0"): 100, ("v0", "c0"): 200, ("v2", "b2"): 150, ("v2", "c2"): 300, ("v3", "c3"): 600}
#: This value's price is at times mistyped, which makes the higher limits mean the same.
MISTYPED, MISTYPED_PRICE = ("v3", "c3"), 60


@dataclass(frozen=True, slots=True)
class Rows:
    """A set of rows of the truth table, as bits."""

    bits: int = field(repr=False)

    def __and__(self, other):
        return Rows(self.bits & other.bits)

    def __or__(self, other):
        return Rows(self.bits | other.bits)

    def __sub__(self, other):
        return Rows(self.bits & ~other.bits)

    def __le__(self, other):
        return not self.bits & ~other.bits

    def __bool__(self):
        return bool(self.bits)


@cache
def _table():
    """Each row is a configuration, with spare values too, under either of the two prices."""
    columns = {
        name: [*values, *([SPARES[name]] if name in SPARES else [])] for name, values in DOMAINS.items()
    }
    columns["is mistyped"] = [False, True]
    return [dict(zip(columns, row, strict=True)) for row in itertools.product(*columns.values())]


def _where(test):
    return Rows(int("".join("1" if test(row) else "0" for row in _table()), 2))


@cache
def _having(name, value):
    return _where(lambda row: row[name] == value)


@cache
def _costing_at_most(limit):
    def cost(row):
        prices = PRICES | {MISTYPED: MISTYPED_PRICE} if row["is mistyped"] else PRICES
        return sum(price for (name, value), price in prices.items() if row[name] == value)

    return _where(lambda row: cost(row) <= limit)


class DenseWorld:
    def __init__(self, rng):
        self.rng = rng
        self.domains = DOMAINS
        self.spares = SPARES
        self.everything = _having("is mistyped", False) | _having("is mistyped", True)
        self.is_mistyped = False
        self.set_added(set())
        self.declarations = "variables\n"
        for name, values in DOMAINS.items():
            self.declarations += f"  {name}: {', '.join(values)}\n"
            for value in values:
                if (name, value) in PRICES:
                    self.declarations += f"    @value {value} {{price {PRICES[name, value]}}}\n"

    def set_added(self, names):
        """These variables have their spare value now, and the others do not."""
        self.added = names
        self.declared = _having("is mistyped", self.is_mistyped)
        for name in SPARES.keys() - names:
            self.declared -= _having(name, SPARES[name])

    def switch_price(self):
        """Mistypes the price, or puts it right. Gives the value and its price."""
        self.is_mistyped = not self.is_mistyped
        self.set_added(self.added)
        return MISTYPED, MISTYPED_PRICE if self.is_mistyped else PRICES[MISTYPED]

    def has(self, choice):
        return choice[1] in DOMAINS[choice[0]] or choice[0] in self.added

    def meaning(self, rule):
        return rule.holds & self.declared

    def having(self, choices):
        rows = self.everything
        for choice in choices:
            rows &= _having(*choice)
        return rows

    def valid(self, rules):
        bits = self.declared.bits
        for rule in rules:
            bits &= rule.holds.bits
        return Rows(bits)

    def values_in(self, rows):
        return {choice for choice in CHOICES if rows.bits & _having(*choice).bits}

    def choice(self):
        name = self.rng.choice(list(DOMAINS))
        return name, self.rng.choice(DOMAINS[name])

    def order(self):
        names = self.rng.sample(list(DOMAINS), self.rng.choice([1, 2, 2, 3]))
        choices = []
        for name in names:
            is_spare = name in SPARES and self.rng.random() < 0.2
            choices.append((name, SPARES[name] if is_spare else self.rng.choice(DOMAINS[name])))
        return choices, self.rng.choice([1, 1, 2, 7])

    def rule(self):
        kind = self.rng.random()
        if kind < 0.4:
            limit = self.rng.choice([400, 600, 700, 750, 800, 900, 1000])
            return Rule(f"total(price) <= {limit}", _costing_at_most(limit))
        if kind < 0.5:
            name, value = self.choice()
            return Rule(f"{name} != {value}", self.everything - _having(name, value))
        return self.forbidden_pair()

    def forbidden_pair(self):
        x, y = self.rng.sample(list(DOMAINS), 2)
        a, b = self.rng.choice(DOMAINS[x]), self.rng.choice(DOMAINS[y])
        return Rule(f"{x} = {a} -> {y} != {b}", self.everything - self.having([(x, a), (y, b)]))

    def reworded(self, rule):
        """It means the same for now. If it lists values, a spare one parts the two."""
        name = self.rng.choice(list(DOMAINS))
        if self.rng.random() < 0.3:
            return Rule(f"not not ({rule.text})", rule.holds)
        if self.rng.random() < 0.7:
            name = self.rng.choice(list(SPARES))
        listed = self.everything - _having(name, SPARES.get(name))
        values = ", ".join(DOMAINS[name])
        return Rule(f"{name} in {{{values}}} -> ({rule.text})", (self.everything - listed) | rule.holds)

    def weakened(self, rule):
        name, value = self.choice()
        return Rule(f"({rule.text}) or {name} = {value}", rule.holds | _having(name, value))
