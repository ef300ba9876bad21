"""Gives each value an input of a circuit, and each formula a literal."""

from collections.abc import Collection, Iterable, Iterator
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
    Linear,
    Not,
    Or,
    Row,
    Table,
)
from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.cardinality import at_least, at_most
from analysis.sat.sums.encoder import Sums
from analysis.sat.sums.inequalities import Range
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES_NO, Choice, Vocabulary


class Encoding:
    """A variable with two values is one input. One with more has an input for each value."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.values: dict[str, dict[str, Lit]] = {}
        last = TRUE
        for variable in vocabulary:
            values = variable.values
            if len(values) == 2:
                last += 1
                # A solver tries false first. Not choosing a feature is the likelier to work.
                first = last if values is YES_NO or variable.yes != values[1] else -last
                self.values[variable.name] = {values[0]: first, values[1]: -first}
            elif len(values) == 1:
                self.values[variable.name] = {values[0]: TRUE}
            else:
                self.values[variable.name] = {value: lit for lit, value in enumerate(values, last + 1)}
                last += len(values)
        self.circuit = Circuit(last)

    @cached_property
    def choices(self) -> dict[Lit, Choice]:
        """The value that each literal over an input stands for."""
        return {
            lit: Choice(variable, value)
            for variable, own in self.values.items()
            for value, lit in own.items()
            if lit != TRUE
        }

    @cached_property
    def domains(self) -> list[Lit]:
        """Every variable has exactly one value."""
        wide = (list(own.values()) for own in self.values.values() if len(own) > 2)
        return [lit for lits in wide for lit in (self.circuit.any(lits), at_most(self.circuit, 1, lits))]

    @cached_property
    def tree(self) -> list[Lit]:
        """What `tree_rules` says. A large tree is encoded several times faster without their formulas."""
        tree = self.vocabulary.structure
        if tree is None:
            return []
        return [self._feature(tree.root), *(lit for group in tree.groups for lit in self._group(group))]

    @cached_property
    def _sums(self) -> Sums:
        return Sums(self.circuit, self.values, self.vocabulary.structure)

    def _feature(self, name: str) -> Lit:
        # Whichever way round a yes/no variable lists its values, its input stands for yes.
        return max(self.values[name].values())

    def _group(self, group: Group) -> Iterator[Lit]:
        circuit, parent = self.circuit, self._feature(group.parent)
        children = list(map(self._feature, group.children))
        yield from [circuit.either(-child, parent) for child in children]
        low, high = group.bounds
        if group.kind is GroupKind.MANDATORY:
            yield from [circuit.either(-parent, child) for child in children]
        elif low:
            yield circuit.any([-parent, at_least(circuit, low, children)])
        if high < len(children):
            yield at_most(circuit, high, children)

    def chosen(self, choices: Iterable[Choice]) -> list[Lit]:
        return [self.values[variable][value] for variable, value in choices]

    def variables_in(self, lit: Lit) -> list[str]:
        choices = self.choices
        return list(
            dict.fromkeys(choices[node].variable for node in self.circuit.cone(lit) if node in choices)
        )

    def values_in(self, model: bytes, variables: Iterable[str]) -> dict[str, str]:
        """What a solver's model says of these variables."""
        return {
            name: next(value for value, lit in self.values[name].items() if model[abs(lit)] == (lit > 0))
            for name in variables
        }

    def of(self, formula: Formula) -> Lit:
        parts: set[Lit] = set()
        # Most rules are disjunctions, which are negated gates.
        holds = type(formula) is And
        self._gather((formula,), holds, parts)
        return self.circuit.gate(parts) if holds else -self.circuit.gate(parts)

    def _gather(self, formulas: Iterable[Formula], all_hold: bool, parts: set[Lit]) -> None:
        """Adds the literals that together say that the formulas all hold, or all fail, without a gate."""
        for formula in formulas:
            holds = all_hold
            if type(formula) is Not:
                formula, holds = formula.operand, not holds
            if type(formula) is Is:
                lit = self.values[formula.variable][formula.value]
                parts.add(lit if holds else -lit)
            elif (type(formula) is And and holds) or (type(formula) is Or and not holds):
                self._gather(formula.operands, holds, parts)
            elif type(formula) is Implies and not holds:
                self._gather((formula.left,), True, parts)
                self._gather((formula.right,), False, parts)
            else:
                lit = self._literal(formula)
                parts.update(self.circuit.conjuncts(lit if holds else -lit))

    def _literal(self, formula: Formula) -> Lit:
        circuit = self.circuit
        match formula:
            case Is() | And() | Or() | Implies():
                return self.of(formula)
            case Not():
                return -self.of(formula.operand)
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
            case Linear():
                return self._sums.within(Range.of(formula, self.vocabulary))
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
