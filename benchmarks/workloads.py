"""Seeded knowledge bases, written as a crowd writes them: the same few ideas in many forms."""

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

#: At least one of these holds. Each is a choice or its negation.
Clause: TypeAlias = list[Formula]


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
    """`ideas` rules with none to spare, shuffled among consequences of them that make up `redundancy`."""

    ideas: int
    redundancy: float = 0.0

    @property
    def name(self) -> str:
        return f"generated, {self.ideas} ideas"

    def load(self) -> Document:
        rng = random.Random(self.ideas)
        base = _product(self.ideas, rng)
        crowd = Crowd(base, rng)
        formulas = [rule.formula for rule in base.rules]
        formulas += [
            crowd.consequence() for _ in range(round(self.ideas / (1 - self.redundancy)) - self.ideas)
        ]
        rng.shuffle(formulas)
        return _document(base.vocabulary, formulas)


Workload: TypeAlias = ModelFile | Generated


class Crowd:
    """Writes proposals for a knowledge base."""

    def __init__(self, document: Document, rng: random.Random) -> None:
        self._rng = rng
        self._variables = list(document.vocabulary)
        self._clauses = [clause for rule in document.rules if (clause := _as_clause(rule.formula))]
        if not self._clauses:
            raise ValueError("The model has no rule of the form “a and b -> c or d” to vary.")
        self._holding: defaultdict[Formula, list[Clause]] = defaultdict(list)
        for clause in self._clauses:
            for part in clause:
                self._holding[part].append(clause)

    def consequence(self) -> Formula:
        """A rewording, a special case, a chained consequence or a bundle of the existing rules."""
        rng = self._rng
        clause = rng.choice(self._clauses)
        match rng.choice(["rewording", "special case", "chain", "bundle"]):
            case "special case":
                clause = [*clause, *(_negated(self._choice()) for _ in range(rng.randint(1, 2)))]
            case "chain":
                clause = self._chained(clause)
            case "bundle":
                return And((self._worded(clause), self._worded(rng.choice(self._clauses))))
            case _:
                pass
        return self._worded(clause)

    def idea(self) -> Formula:
        """A rule between values picked at random, which is likely to be new."""
        conclusion = self._rng.choice([self._choice(), _negated(self._choice())])
        return Implies(all_of([self._choice() for _ in range(self._rng.randint(1, 2))]), conclusion)

    def careless(self) -> Formula:
        """Its author left out the condition."""
        return self._rng.choice([self._choice(), _negated(self._choice())])

    def _choice(self) -> Formula:
        variable = self._rng.choice(self._variables)
        return Is(variable.name, variable.yes or self._rng.choice(variable.values))

    def _chained(self, clause: Clause) -> Clause:
        link = self._rng.choice(clause)
        if not (others := self._holding[_negated(link)]):
            return clause
        rest = [part for part in self._rng.choice(others) if part != _negated(link)]
        return [part for part in clause if part != link] + rest

    def _worded(self, clause: Clause) -> Formula:
        parts = self._rng.sample(clause, len(clause))
        cut = self._rng.randint(0, len(parts))
        conditions = all_of([_negated(part) for part in parts[:cut]])
        if cut == 0:
            return any_of(parts)
        return Not(conditions) if cut == len(parts) else Implies(conditions, any_of(parts[cut:]))


def _product(ideas: int, rng: random.Random) -> Document:
    """Options that need or exclude earlier ones, and models that bring some. The plain car is valid."""
    options = [Variable(f"option{n}") for n in range(ideas)]
    models = [Variable(f"part{n}", ("plain", "b", "c", "d", "e")) for n in range(ideas // 10 + 1)]
    formulas: list[Formula] = []
    for _ in range(2 * ideas):
        first, second, last = (Is(options[n].name, YES) for n in sorted(rng.sample(range(ideas), 3)))
        model = Is(rng.choice(models).name, rng.choice("bcde"))
        formulas.append(
            rng.choice(
                [
                    Implies(last, first),
                    Implies(last, Or((first, second))),
                    Implies(And((last, second)), Not(first)),
                    Implies(model, last),
                ]
            )
        )
    vocabulary = Vocabulary([*options, *models])
    core = analyze(_document(vocabulary, formulas)).result.having(Status.CORE)
    return _document(vocabulary, [formulas[rule] for rule in core[:ideas]])


def _document(vocabulary: Vocabulary, formulas: Sequence[Formula]) -> Document:
    rules = (SourceRule(formula, print_rule(formula, vocabulary)) for formula in formulas)
    return Document(vocabulary, tuple(rules))


def _negated(formula: Formula) -> Formula:
    return formula.operand if isinstance(formula, Not) else Not(formula)


def _as_clause(formula: Formula) -> Clause | None:
    match formula:
        case Is() | Not(Is()):
            return [formula]
        case Or():
            parts = list(formula.operands)
        case Implies():
            parts = [_negated(formula.left), formula.right]
        case Not(And(operands)):
            parts = list(map(_negated, operands))
        case _:
            return None
    clauses = list(map(_as_clause, parts))
    return None if None in clauses else [part for clause in clauses for part in clause or ()]
