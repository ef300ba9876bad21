"""The knowledge bases on which the logic is measured: model files, and generated ones.

A generated one is written as a crowd writes, with the same few ideas in many forms. It is seeded, so a change
to the order of the random draws changes the workload, and with it the published figures.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from analysis import Document, Status, analyze, read_document
from analysis.formats.document import SourceRule
from analysis.language.formulas import And, Formula, Implies, Is, Not, Or, all_of, any_of
from analysis.language.printer import print_rule
from analysis.vocabulary import YES, Variable, Vocabulary

#: A disjunction of literals. A literal is a choice, such as `colour = red`, or its negation.
Clause: TypeAlias = list[Formula]

#: The values of each part of a generated product, apart from "plain", which no rule mentions.
_SPECIAL_VALUES = ("b", "c", "d", "e")
_OPTIONS_PER_PART = 10


@dataclass(frozen=True)
class ModelFile:
    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    def load(self) -> Document:
        return read_document(self.path.read_bytes(), self.name)


@dataclass(frozen=True)
class Generated:
    """As many rules as `ideas`, none of them redundant, shuffled among consequences of them.

    `redundancy` is the share of all the rules that are such consequences.
    """

    ideas: int
    redundancy: float = 0.0

    @property
    def name(self) -> str:
        return f"generated, {self.ideas} ideas"

    def load(self) -> Document:
        chance = random.Random(self.ideas)
        product = _made_up_product(self.ideas, chance)
        crowd = Crowd(product, chance)
        rule_count = round(self.ideas / (1 - self.redundancy))
        formulas = [rule.formula for rule in product.rules]
        formulas += [crowd.consequence() for _ in range(rule_count - self.ideas)]
        chance.shuffle(formulas)
        return _document(product.vocabulary, formulas)


Workload: TypeAlias = ModelFile | Generated


class Crowd:
    """Writes proposals for a knowledge base. Its consequences come from the rules that are clauses."""

    def __init__(self, document: Document, chance: random.Random) -> None:
        self._chance = chance
        self._variables = list(document.vocabulary)
        self._clauses: list[Clause] = []
        for rule in document.rules:
            if clause := _as_clause(rule.formula):
                self._clauses.append(clause)
        if not self._clauses:
            raise ValueError("The model has no rule of the form “a and b -> c or d” to vary.")

        self._clauses_with: defaultdict[Formula, list[Clause]] = defaultdict(list)
        for clause in self._clauses:
            for literal in clause:
                self._clauses_with[literal].append(clause)

    def consequence(self) -> Formula:
        """A rewording, a special case, a chained consequence or a bundle of the existing rules."""
        clause = self._chance.choice(self._clauses)
        kind = self._chance.choice(["rewording", "special case", "chain", "bundle"])
        if kind == "rewording":
            return self._worded(clause)
        if kind == "special case":
            conditions = self._conditions()
            return self._worded(clause + _each_negated(conditions))
        if kind == "chain":
            return self._worded(self._resolvent(clause))
        first = self._worded(clause)
        second = self._worded(self._chance.choice(self._clauses))
        return And((first, second))

    def idea(self) -> Formula:
        """A rule between values picked at random, which is likely to be new."""
        conclusion = self._literal()
        return Implies(all_of(self._conditions()), conclusion)

    def careless(self) -> Formula:
        """A rule whose author left out the condition, so that it demands or forbids a value outright."""
        return self._literal()

    def _choice(self) -> Formula:
        variable = self._chance.choice(self._variables)
        value = variable.yes or self._chance.choice(variable.values)
        return Is(variable.name, value)

    def _literal(self) -> Formula:
        return self._chance.choice([self._choice(), Not(self._choice())])

    def _conditions(self) -> list[Formula]:
        count = self._chance.randint(1, 2)
        return [self._choice() for _ in range(count)]

    def _resolvent(self, clause: Clause) -> Clause:
        """Resolves the clause with another on a random literal, or leaves it if none has the opposite."""
        pivot = self._chance.choice(clause)
        opposite = _negated(pivot)
        partners = self._clauses_with[opposite]
        if not partners:
            return clause
        partner = self._chance.choice(partners)
        from_clause = [literal for literal in clause if literal != pivot]
        from_partner = [literal for literal in partner if literal != opposite]
        return from_clause + from_partner

    def _worded(self, clause: Clause) -> Formula:
        """Writes the clause in a random order, with a random number of its literals as conditions."""
        literals = self._chance.sample(clause, len(clause))
        condition_count = self._chance.randint(0, len(literals))
        conditions = _each_negated(literals[:condition_count])
        conclusions = literals[condition_count:]
        if not conditions:
            return any_of(conclusions)
        if not conclusions:
            return Not(all_of(conditions))
        return Implies(all_of(conditions), any_of(conclusions))


def _made_up_product(ideas: int, chance: random.Random) -> Document:
    """A product with as many rules as `ideas`, none of them redundant.

    Twice as many are drawn, and the first of their core are kept. They cannot conflict, since the product
    with plain parts and no options obeys them all.
    """
    options = [Variable(f"option{number}") for number in range(ideas)]
    part_count = ideas // _OPTIONS_PER_PART + 1
    parts = [Variable(f"part{number}", ("plain", *_SPECIAL_VALUES)) for number in range(part_count)]
    vocabulary = Vocabulary(options + parts)
    formulas = [_made_up_rule(options, parts, chance) for _ in range(2 * ideas)]
    core = analyze(_document(vocabulary, formulas)).result.having(Status.CORE)
    return _document(vocabulary, [formulas[rule] for rule in core[:ideas]])


def _made_up_rule(options: list[Variable], parts: list[Variable], chance: random.Random) -> Formula:
    """A rule by which an option needs or excludes earlier ones, or a part's value brings an option."""
    positions = sorted(chance.sample(range(len(options)), 3))
    first, second, last = [Is(options[position].name, YES) for position in positions]
    part = chance.choice(parts)
    special_part = Is(part.name, chance.choice(_SPECIAL_VALUES))
    candidates = [
        Implies(last, first),
        Implies(last, Or((first, second))),
        Implies(And((last, second)), Not(first)),
        Implies(special_part, last),
    ]
    return chance.choice(candidates)


def _document(vocabulary: Vocabulary, formulas: Sequence[Formula]) -> Document:
    rules = tuple(SourceRule(formula, print_rule(formula, vocabulary)) for formula in formulas)
    return Document(vocabulary, rules)


def _negated(formula: Formula) -> Formula:
    return formula.operand if isinstance(formula, Not) else Not(formula)


def _each_negated(formulas: Sequence[Formula]) -> list[Formula]:
    return [_negated(formula) for formula in formulas]


def _as_clause(formula: Formula) -> Clause | None:
    """The formula's literals, or `None` if it is not plainly a disjunction of literals."""
    match formula:
        case Is() | Not(Is()):
            return [formula]
        case Or():
            alternatives = list(formula.operands)
        case Implies():
            alternatives = [_negated(formula.left), formula.right]
        case Not(And(operands)):
            alternatives = _each_negated(operands)
        case _:
            return None
    clause: Clause = []
    for alternative in alternatives:
        literals = _as_clause(alternative)
        if literals is None:
            return None
        clause += literals
    return clause
