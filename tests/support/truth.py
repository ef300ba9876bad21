"""An oracle by truth tables, and random inputs for it. It imports nothing from the product.

A random rule is made as text together with the set of configurations in which it holds, so neither
the parser nor the encoder has any say in what it means.
"""

import itertools
import operator
from dataclasses import dataclass
from fractions import Fraction

DOMAINS = [
    ["yes", "no"],
    ["yes", "no"],
    ["no", "yes"],
    ["red", "green"],
    ["red", "green", "blue"],
    ["2", "3", "10", "-1.5"],
    ["3", "10", "40"],
    ["only"],
]
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SIGNS = ORDERS | {"=": operator.eq, "!=": operator.ne}
AMOUNTS = ["0", "1", "2", "3", "7", "0.1", "0.2", "-0.25", "-4", "120.5"]


@dataclass(frozen=True)
class Rule:
    text: str
    holds: frozenset


class World:
    """Variables, and perhaps a feature tree. A configuration is its index in `configurations`.

    Some variables can have a spare value, which is not declared at first and which no rule names.
    With `conditions`, there are weights too, amounts for each unit, and amounts that depend on a choice.
    """

    def __init__(self, rng, variables=4, tree=False, spares=False, sums=False, conditions=False):
        self.rng = rng
        self.domains = {f"v{n}": rng.choice(DOMAINS) for n in range(variables)}
        self.prices, self.has_sums = {}, sums
        self.has_conditions = conditions
        #: Whether a "no" may have an amount with a condition.
        self.charges_for_no = conditions and rng.random() < 0.3
        #: By attribute and variable, the amount for each unit.
        self.each = {}
        #: By attribute, variable and value, the conditions with their amounts. The first that holds wins.
        self.lines = {}
        self._features = [f"f{n}" for n in range(5)] if tree else []
        self.declarations = "variables\n" + "".join(
            f"  {v}: {', '.join(d)}\n{self._priced(v, d, 4)}" for v, d in self.domains.items()
        )
        groups = self._grow_tree() if tree else None
        roomy = [name for name, domain in self.domains.items() if spares and "yes" not in domain]
        self.spares, self.added = dict.fromkeys(roomy, "77"), set()
        rows = itertools.product(*(d + ["77"] * (name in roomy) for name, d in self.domains.items()))
        self.configurations = [dict(zip(self.domains, row, strict=True)) for row in rows]
        self.everything = frozenset(range(len(self.configurations)))
        self._by_tree = self.where(lambda c: _fits_tree(c, groups)) if tree else self.everything
        self.set_added(set())

    def set_added(self, names):
        """These variables have their spare value now, and the others do not."""
        self.added = names
        self.declared = self.where(lambda c: all(self.has(choice) for choice in c.items()))
        self.allowed = self._by_tree & self.declared

    def has(self, choice):
        return choice[1] in self.domains[choice[0]] or choice[0] in self.added

    def meaning(self, rule):
        return rule.holds & self.declared

    def order(self):
        """The choices of a whole or a partial order, and its weight."""
        choices = list(self.rng.choice(self.configurations).items())
        size = self.rng.choice([1, 2, 2, 3, len(choices)])
        return self.rng.sample(choices, min(size, len(choices))), self.rng.choice([1, 1, 2, 7])

    def _grow_tree(self):
        groups = []
        self.declarations += "structure\n  f0\n" + self._priced("f0", ["yes"], 4)
        for parent, children, indent in (("f0", ["f1", "f2"], 4), ("f2", ["f3", "f4"], 8)):
            kind, low, high = self.rng.choice(
                [
                    ("optional", 0, 2),
                    ("mandatory", 2, 2),
                    ("or", 1, 2),
                    ("alternative", 1, 1),
                    ("[0..1]", 0, 1),
                ]
            )
            groups.append((parent, children, low, high))
            self.declarations += (
                " " * indent
                + kind
                + "\n"
                + "".join(f"{' ' * indent}  {c}\n{self._priced(c, ['yes'], indent + 4)}" for c in children)
            )
        self.domains |= {f"f{n}": ["yes", "no"] for n in range(5)}
        return groups

    def _priced(self, name, values, indent):
        """Gives some of the values a price, and the lines that say so."""
        lines = []
        for value in [value for value in values if value != "no"] if self.has_sums else ():
            if not self.prices or self.rng.random() < 0.8:
                price = self.prices[name, value] = self.rng.choice(AMOUNTS)
                lines.append(f"{'@attributes' if value == 'yes' else f'@value {value}'} {{price {price}}}")
        if self.has_conditions:
            lines += self._dependent_amounts(name, values)
        return "".join(f"{' ' * indent}{line}\n" for line in lines)

    def _dependent_amounts(self, name, values):
        """The lines for a variable's amounts for each unit, and for those with a condition."""
        rng = self.rng
        texts = []
        if "10" in values and rng.random() < 0.7:
            attribute = rng.choice(["price", "weight"])
            self.each[attribute, name] = rng.choice(AMOUNTS)
            texts.append(f"@each {{{attribute} {self.each[attribute, name]}}}")
        domains = self.domains | {feature: ["yes", "no"] for feature in self._features}
        others = [other for other in domains if other != name]
        # Conditions on few variables often repeat each other, or name all the values of one.
        others = rng.sample(others, min(len(others), rng.choice([1, 2, 3])))
        for _ in range(rng.choice([0, 1, 2, 4, 7])):
            value = rng.choice([value for value in domains[name] if value != "no" or self.charges_for_no])
            other = rng.choice(others)
            condition = (other, rng.choice(domains[other]))
            amounts = []
            for attribute in rng.choice([["price"], ["price"], ["weight"], ["price", "weight"]]):
                amount = rng.choice([*AMOUNTS, self.prices.get((name, value), "0")])
                self.lines.setdefault((attribute, name, value), []).append((condition, amount))
                amounts.append(f"{attribute} {amount}")
            texts.append(f"@value {value} when {other} = {condition[1]} {{{', '.join(amounts)}}}")
        return texts

    def amount(self, attribute, name, configuration):
        """What one variable adds to the attribute's total."""
        value = configuration[name]
        for (other, wanted), amount in self.lines.get((attribute, name, value), ()):
            if configuration[other] == wanted:
                return Fraction(amount)
        if attribute == "price" and (name, value) in self.prices:
            return Fraction(self.prices[name, value])
        if (attribute, name) in self.each:
            return Fraction(self.each[attribute, name]) * Fraction(value)
        return Fraction(0)

    def total(self, attribute, configuration):
        return sum(self.amount(attribute, name, configuration) for name in self.domains)

    @property
    def attributes(self):
        return sorted({"price", *(key[0] for key in [*self.each, *self.lines])})

    def _term(self):
        """Its text, and how to work it out for a configuration."""
        rng, name = self.rng, self.choice()[0]
        attribute = rng.choice(["price", *self.attributes]) if self.has_conditions else "price"
        kinds = [(f"total({attribute})", list(self.domains))] * 2 + [(f"{attribute}({name})", [name])]
        kinds += [(f"total({attribute}, f2)", ["f2", "f3", "f4"])] * ("f2" in self.domains)
        kinds += [(name, None)] * 3 * ("10" in self.domains[name])
        (text, names), factor = rng.choice(kinds), rng.choice(["1", "1", "1", "2", "-0.5", "1.25"])

        def amount(c):
            own = sum(self.amount(attribute, n, c) for n in names) if names else Fraction(c[name])
            return own * Fraction(factor)

        return text if factor == "1" else f"{factor} * {text}", amount

    def comparison(self):
        """Its limit is what some configuration comes to, so that `=` and `<` are put to the test."""
        (a, first), (b, second), (c, third) = (self._term() for _ in range(3))
        text, difference = self.rng.choice(
            [
                (f"({a}) {{}} {{}}", first),
                (f"{a} + {b} {{}} {{}}", lambda it: first(it) + second(it)),
                (f"{a} - ({b} - 1) {{}} {c} + {{}}", lambda it: first(it) - second(it) + 1 - third(it)),
            ]
        )
        sign, limit = self.rng.choice(list(SIGNS)), difference(self.rng.choice(self.configurations))
        return Rule(
            text.format(sign, f"{float(limit):f}"), self.where(lambda it: SIGNS[sign](difference(it), limit))
        )

    def where(self, test):
        return frozenset(n for n, configuration in enumerate(self.configurations) if test(configuration))

    def having(self, choices):
        return self.where(lambda c: all(c[variable] == value for variable, value in choices))

    def valid(self, rules):
        return self.allowed.intersection(*(rule.holds for rule in rules))

    def values_in(self, configurations):
        return {choice for n in configurations for choice in self.configurations[n].items()}

    def choice(self):
        variable = self.rng.choice(list(self.domains))
        return variable, self.rng.choice(self.domains[variable])

    def rule(self, depth=2):
        rng = self.rng
        if depth == 0:
            return self._atom()
        a, b = (self.rule(rng.randrange(depth)) for _ in range(2))
        match rng.choice(["->", "->", "->", "or", "or", "and", "<->", "not", "if", "excludes", "count"]):
            case "->":
                return Rule(
                    f"({a.text} {rng.choice(['->', '=>', 'requires'])} {b.text})", self._not(a) | b.holds
                )
            case "if":
                return Rule(f"(if {a.text} then {b.text})", self._not(a) | b.holds)
            case "excludes":
                return Rule(f"({a.text} excludes {b.text})", self._not(a) | self._not(b))
            case "or":
                return Rule(f"({a.text} or {b.text})", a.holds | b.holds)
            case "and":
                return Rule(f"({a.text} and {b.text})", a.holds & b.holds)
            case "<->":
                return Rule(f"({a.text} <-> {b.text})", self.everything - (a.holds ^ b.holds))
            case "not":
                return Rule(f"not {a.text}", self._not(a))
        return self._count([a, b, *(self._atom() for _ in range(rng.randrange(4)))])

    def reworded(self, rule):
        noise = self._atom()
        text = self.rng.choice(["not not ({0})", "({0}) and ({1} or not {1})", "not ({0}) -> false"])
        return Rule(f"({text.format(rule.text, noise.text)})", rule.holds)

    def weakened(self, rule):
        other = self._atom()
        return Rule(f"({rule.text} or {other.text})", rule.holds | other.holds)

    def crowd(self, size):
        """Rules as a crowd writes them: some new, some said before, some special cases."""
        rules = [self.rule()]
        while len(rules) < size:
            earlier = self.rng.choice(rules)
            rules.append(
                self.rng.choice([self.rule(), self.rule(), self.reworded(earlier), self.weakened(earlier)])
            )
        self.rng.shuffle(rules)
        return rules

    def _not(self, rule):
        return self.everything - rule.holds

    def _count(self, parts):
        word, test = self.rng.choice(
            [("atmost", operator.le), ("atleast", operator.ge), ("exactly", operator.eq)]
        )
        k = self.rng.randrange(len(parts) + 2)
        holds = frozenset(n for n in self.everything if test(sum(n in part.holds for part in parts), k))
        return Rule(f"{word}({k}, {', '.join(part.text for part in parts)})", holds)

    def _atom(self):
        rng = self.rng
        if self.prices and rng.random() < 0.4:
            return self.comparison()
        x, value = self.choice()
        y, domain = rng.choice(list(self.domains)), self.domains[x]
        match rng.choice(["=", "!=", "in", "same", "table", "special", "special"]):
            case "!=":
                return Rule(f"{x} != {value}", self.where(lambda c: c[x] != value))
            case "in":
                some = rng.sample(domain, rng.randint(1, len(domain)))
                return Rule(f"{x} not in {{{', '.join(some)}}}", self.where(lambda c: c[x] not in some))
            case "same" if set(domain) & set(self.domains[y]):
                return Rule(f"{x} = {y}", self.where(lambda c: c[x] == c[y]))
            case "table":
                rows = [
                    [rng.choice([*self.domains[v], "*"]) for v in (x, y)] for _ in range(rng.randrange(5))
                ]
                text = f"({x}, {y}) in {{{', '.join(f'({a}, {b})' for a, b in rows)}}}"
                return Rule(
                    text, self.where(lambda c: any(a in ("*", c[x]) and b in ("*", c[y]) for a, b in rows))
                )
            case "special" if "yes" in domain:
                return Rule(x, self.where(lambda c: c[x] == "yes"))
            case "special" if "10" in domain:
                sign, bound = rng.choice(list(ORDERS)), rng.choice([-2, 3, 9.5, 10])
                return Rule(f"{x} {sign} {bound}", self.where(lambda c: ORDERS[sign](float(c[x]), bound)))
        return Rule(f"{x} = {value}", self.where(lambda c: c[x] == value))


def _fits_tree(configuration, groups):
    for parent, children, low, high in groups:
        chosen = sum(configuration[child] == "yes" for child in children)
        if not (low <= chosen <= high if configuration[parent] == "yes" else chosen == 0):
            return False
    return configuration["f0"] == "yes"
