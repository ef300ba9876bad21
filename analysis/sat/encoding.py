"""Gives each value of a vocabulary a literal over the inputs of a circuit, and each formula a literal.

A variable with two values is one input, which is true for the one value and false for the other. A variable
with more has an input for each value (the one-hot encoding), and `domains` says that exactly one is true.

For example, with a yes/no `rack` and a `colour` of red, green or blue, `rack` is 2, `not rack` is -2, and the
colours are 3, 4 and 5. The rule `rack -> colour = red` is -6, where gate 6 is the AND of 2 and -3.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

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
from analysis.sat.sums.encoder import SumEncoder
from analysis.sat.sums.inequalities import SumRange
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES_NO, Choice, Vocabulary

#: One node of a table's diagram: each literal for the later columns, with the cells that lead to it.
_Branches: TypeAlias = dict[Lit, set[str | None]]


class Encoding:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        #: The literal of each value, by variable.
        self.values: dict[str, dict[str, Lit]] = {}
        last_input = TRUE
        for variable in vocabulary:
            values = variable.values
            if len(values) == 1:
                literals = {values[0]: TRUE}
            elif len(values) == 2:
                last_input += 1
                # The input stands for "yes", since a solver tries false first, and not choosing a feature is
                # the likelier to work. Comparing with `YES_NO` is only a short cut for the usual case.
                is_yes_second = values is not YES_NO and variable.yes == values[1]
                first = -last_input if is_yes_second else last_input
                literals = {values[0]: first, values[1]: -first}
            else:
                literals = {value: lit for lit, value in enumerate(values, last_input + 1)}
                last_input += len(values)
            self.values[variable.name] = literals
        self.circuit = Circuit(last_input)

    @cached_property
    def choices(self) -> dict[Lit, Choice]:
        """The value that each literal over an input stands for."""
        choices = {}
        for variable, literals in self.values.items():
            for value, lit in literals.items():
                if lit != TRUE:
                    choices[lit] = Choice(variable, value)
        return choices

    @cached_property
    def domains(self) -> list[Lit]:
        """Literals which together say that every variable has exactly one value."""
        domains = []
        for literals in self.values.values():
            if len(literals) > 2:
                inputs = list(literals.values())
                domains.append(self.circuit.any(inputs))
                domains.append(at_most(self.circuit, 1, inputs))
        return domains

    @cached_property
    def tree(self) -> list[Lit]:
        """Literals which together say that the feature tree holds.

        Encoding the formulas from `tree_rules` would give the same literals, but takes several times as long.
        """
        tree = self.vocabulary.structure
        if tree is None:
            return []
        literals = [self._feature(tree.root)]
        for group in tree.groups:
            literals += self._group(group)
        return literals

    def chosen(self, choices: Iterable[Choice]) -> list[Lit]:
        """The literal of each choice."""
        return [self.values[variable][value] for variable, value in choices]

    def variables_in(self, lit: Lit) -> list[str]:
        """The variables whose inputs lead to `lit`, in the vocabulary's order."""
        choices = self.choices
        variables = [choices[node].variable for node in self.circuit.cone(lit) if node in choices]
        return list(dict.fromkeys(variables))

    def values_in(self, model: bytes, variables: Iterable[str]) -> dict[str, str]:
        """The value that a solver's model gives to each of these variables."""
        configuration = {}
        for variable in variables:
            for value, lit in self.values[variable].items():
                if model[abs(lit)] == (lit > 0):
                    configuration[variable] = value
                    break
        return configuration

    def of(self, formula: Formula) -> Lit:
        """The literal that is true just where the formula holds."""
        conjuncts: set[Lit] = set()
        if type(formula) is And:
            self._gather((formula,), True, conjuncts)
            return self.circuit.gate(conjuncts)
        # Most rules are disjunctions, and a disjunction is the negation of a gate which says that it fails.
        self._gather((formula,), False, conjuncts)
        return -self.circuit.gate(conjuncts)

    def _gather(self, formulas: Iterable[Formula], all_hold: bool, conjuncts: set[Lit]) -> None:
        """Adds to `conjuncts` the literals which together say that the formulas all hold, or else all fail.

        Nested conjunctions are taken apart, so that they need no gates of their own. This runs for every
        part of every rule, which is why it compares types rather than using `match`.
        """
        for formula in formulas:
            holds = all_hold
            if type(formula) is Not:
                formula = formula.operand
                holds = not holds
            if type(formula) is Is:
                lit = self.values[formula.variable][formula.value]
                conjuncts.add(lit if holds else -lit)
            elif (type(formula) is And and holds) or (type(formula) is Or and not holds):
                self._gather(formula.operands, holds, conjuncts)
            elif type(formula) is Implies and not holds:
                self._gather((formula.left,), True, conjuncts)
                self._gather((formula.right,), False, conjuncts)
            else:
                lit = self._literal(formula)
                conjuncts.update(self.circuit.conjuncts(lit if holds else -lit))

    def _literal(self, formula: Formula) -> Lit:
        """The literal for a formula that `_gather` cannot take apart."""
        match formula:
            case Is() | And() | Or() | Implies():
                return self.of(formula)
            case Not():
                return -self.of(formula.operand)
            case Iff():
                return self.circuit.same(self.of(formula.left), self.of(formula.right))
            case In():
                return self._among(formula.variable, set(formula.values))
            case Compare():
                matching = formula.matching(self.vocabulary[formula.variable])
                return self._among(formula.variable, set(matching))
            case Equal():
                pairs = self.vocabulary[formula.left].shared_values(self.vocabulary[formula.right])
                return self._table((formula.left, formula.right), pairs)
            case Table():
                return self._table(formula.variables, formula.rows)
            case Linear():
                return self._sums.within(SumRange.of(formula, self.vocabulary))
            case Count():
                return self._count(formula)
            case Constant():
                return TRUE if formula.value else FALSE

    def _among(self, variable: str, values: Collection[str | None]) -> Lit:
        """Says that the variable has one of the values. `None` is a table's cell for any value."""
        literals = self.values[variable]
        if None in values:
            return TRUE
        if 2 * len(values) > len(literals):
            # It is shorter to rule out the others.
            return self.circuit.all([-lit for value, lit in literals.items() if value not in values])
        return self.circuit.any([literals[value] for value in values if value is not None])

    def _count(self, count: Count) -> Lit:
        operands = [self.of(operand) for operand in count.operands]
        bounds = []
        if count.bound in ("atleast", "exactly"):
            bounds.append(at_least(self.circuit, count.number, operands))
        if count.bound in ("atmost", "exactly"):
            bounds.append(at_most(self.circuit, count.number, operands))
        return self.circuit.all(bounds)

    def _table(self, variables: tuple[str, ...], rows: Iterable[Row]) -> Lit:
        """Encodes a table as a decision diagram, in which rows share their equal endings.

        It takes the columns off from the last to the first. `endings` maps the start of a row, which is what
        is left of it, to a literal. That literal says that the columns taken off so far complete some row
        with this start.

        For example, the rows (A, 7), (B, 7) and (C, 11) leave the starts A, B and C. A and B have the same
        ending, "is 7", so they share a branch: "(A or B) and 7, or C and 11".
        """
        endings = dict.fromkeys(rows, TRUE)
        for variable in reversed(variables):
            nodes: dict[Row, _Branches] = {}
            for start, ending in endings.items():
                branches = nodes.setdefault(start[:-1], {})
                branches.setdefault(ending, set()).add(start[-1])
            endings = {start: self._table_node(variable, branches) for start, branches in nodes.items()}
        return endings.get((), FALSE)

    def _table_node(self, variable: str, branches: _Branches) -> Lit:
        circuit = self.circuit
        matches = [circuit.both(self._among(variable, cells), ending) for ending, cells in branches.items()]
        return circuit.any(matches)

    @cached_property
    def _sums(self) -> SumEncoder:
        return SumEncoder(self.circuit, self.values, self.vocabulary.structure)

    def _feature(self, name: str) -> Lit:
        # Whichever way round a yes/no variable lists its values, the positive literal stands for yes.
        return max(self.values[name].values())

    def _group(self, group: Group) -> Iterator[Lit]:
        circuit = self.circuit
        parent = self._feature(group.parent)
        children = [self._feature(child) for child in group.children]
        for child in children:
            yield circuit.either(-child, parent)
        fewest, most = group.bounds
        if group.kind is GroupKind.MANDATORY:
            for child in children:
                yield circuit.either(-parent, child)
        elif fewest:
            yield circuit.any([-parent, at_least(circuit, fewest, children)])
        if most < len(children):
            yield at_most(circuit, most, children)
