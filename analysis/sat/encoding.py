"""Gives each value an input of a circuit, and each formula a literal."""

from collections.abc import Collection, Iterable
from functools import cached_property

from analysis.language.formulas import (
    And,
    Compare,
    Constant,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    In,
    Is,
    Not,
    Or,
    Row,
    Table,
)
from analysis.language.tree_rules import tree_rules
from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.counting import at_least, at_most
from analysis.vocabulary import Choice, Vocabulary


class Encoding:
    """A variable with two values is one input. One with more has an input for each value."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.values: dict[str, dict[str, Lit]] = {}
        #: The value that each literal over an input stands for.
        self.choices: dict[Lit, Choice] = {}
        last = TRUE
        for variable in vocabulary:
            lits: list[Lit]
            match len(variable.values):
                case 1:
                    lits = [TRUE]
                case 2:
                    # A solver tries false first. Not choosing a feature is the likelier to work.
                    lits = (
                        [-last - 1, last + 1] if variable.yes == variable.values[1] else [last + 1, -last - 1]
                    )
                case size:
                    lits = list(range(last + 1, last + 1 + size))
            last = max(last, *lits)
            self.values[variable.name] = own = dict(zip(variable.values, lits, strict=True))
            self.choices.update(
                (lit, Choice(variable.name, value)) for value, lit in own.items() if lit != TRUE
            )
        self.circuit = Circuit(last)

    @cached_property
    def domains(self) -> list[Lit]:
        """Every variable has exactly one value."""
        wide = (list(own.values()) for own in self.values.values() if len(own) > 2)
        return [lit for lits in wide for lit in (self.circuit.any(lits), at_most(self.circuit, 1, lits))]

    @cached_property
    def tree(self) -> list[Lit]:
        return [self.of(rule.formula) for rule in tree_rules(self.vocabulary)]

    def chosen(self, choices: Iterable[Choice]) -> list[Lit]:
        return [self.values[variable][value] for variable, value in choices]

    def of(self, formula: Formula) -> Lit:
        circuit = self.circuit
        match formula:
            case Is():
                return self.values[formula.variable][formula.value]
            case Not():
                return -self.of(formula.operand)
            case Or():
                return circuit.any([self.of(part) for part in formula.operands])
            case And():
                return circuit.all([self.of(part) for part in formula.operands])
            case Implies():
                return -circuit.all([self.of(formula.left), -self.of(formula.right)])
            case Iff():
                return circuit.same(self.of(formula.left), self.of(formula.right))
            case In():
                return self._among(formula.variable, set(formula.values))
            case Compare():
                return self._among(formula.variable, set(formula.matching(self.vocabulary[formula.variable])))
            case Equal():
                pairs = self.vocabulary[formula.left].shared_values(self.vocabulary[formula.right])
                return self._table((formula.left, formula.right), pairs)
            case Table():
                return self._table(formula.variables, formula.rows)
            case Count():
                return self._count(formula)
            case Constant():
                return TRUE if formula.value else FALSE

    def _among(self, variable: str, values: Collection[str | None]) -> Lit:
        own = self.values[variable]
        if None in values:
            return TRUE
        if 2 * len(values) > len(own):
            return self.circuit.all([-lit for value, lit in own.items() if value not in values])
        return self.circuit.any([own[value] for value in values if value is not None])

    def _count(self, count: Count) -> Lit:
        operands = [self.of(part) for part in count.operands]
        enough = TRUE if count.bound == "atmost" else at_least(self.circuit, count.number, operands)
        few = TRUE if count.bound == "atleast" else at_most(self.circuit, count.number, operands)
        return self.circuit.all([enough, few])

    def _table(self, variables: tuple[str, ...], rows: Iterable[Row]) -> Lit:
        """A decision diagram, built from the last column up, in which rows share their equal endings."""
        endings = dict.fromkeys(rows, TRUE)
        for variable in reversed(variables):
            branches: dict[Row, dict[Lit, set[str | None]]] = {}
            for start, ending in endings.items():
                branches.setdefault(start[:-1], {}).setdefault(ending, set()).add(start[-1])
            endings = {start: self._branch(variable, ways) for start, ways in branches.items()}
        return endings.get((), FALSE)

    def _branch(self, variable: str, ways: dict[Lit, set[str | None]]) -> Lit:
        circuit = self.circuit
        return circuit.any(
            [circuit.both(self._among(variable, values), rest) for rest, values in ways.items()]
        )
