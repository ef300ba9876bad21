"""Formulas: the syntax tree of a rule, and ways to walk it.

An atom says something about variables, and the other nodes join formulas. Names in a formula are exact, as
the parser has resolved them against a vocabulary.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from analysis.language.quantities import Quantity
from analysis.vocabulary import Variable

Bound: TypeAlias = Literal["atmost", "atleast", "exactly"]
#: A row of a table has a value for each of its variables, or `None` for any value.
Row: TypeAlias = tuple[str | None, ...]

#: The order relations: the signs that compare numbers by size. They have nothing to do with sales orders.
ORDERS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True, slots=True)
class Constant:
    """`true` or `false`."""

    value: bool


@dataclass(frozen=True, slots=True)
class Is:
    """`variable = value`. A bare yes/no variable is this too, with its "yes" as the value."""

    variable: str
    value: str


@dataclass(frozen=True, slots=True)
class In:
    """`variable in {a, b}`."""

    variable: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Compare:
    """`variable < 4`, for a variable whose values are numbers. `sign` is one of `ORDERS`."""

    variable: str
    sign: str
    number: Decimal

    def matching(self, variable: Variable) -> list[str]:
        """The values of the variable for which the comparison holds."""
        holds = ORDERS[self.sign]
        numbers = variable.numbers or {}
        return [value for value, number in numbers.items() if holds(number, self.number)]


@dataclass(frozen=True, slots=True)
class Equal:
    """`left = right`: two variables have values of the same name."""

    left: str
    right: str


@dataclass(frozen=True, slots=True)
class Table:
    """`(x, y) in {(a, b), (c, *)}`: the variables match one of the rows."""

    variables: tuple[str, ...]
    rows: tuple[Row, ...]


class Term(NamedTuple):
    """A number, or a number times a quantity."""

    factor: Decimal
    quantity: Quantity | None = None


Sum: TypeAlias = tuple[Term, ...]


def as_sum(quantity: Quantity) -> Sum:
    """The sum whose only term is this quantity."""
    return (Term(Decimal(1), quantity),)


@dataclass(frozen=True, slots=True)
class Linear:
    """A comparison of two sums, such as `2800 + total(weight) <= class`. `sign` is in `ORDERS`, or is `=`."""

    left: Sum
    sign: str
    right: Sum

    @property
    def terms(self) -> Sum:
        """The terms of both sides."""
        return self.left + self.right

    @property
    def quantities(self) -> list[Quantity]:
        return [term.quantity for term in self.terms if term.quantity]

    def map_quantities(self, change: Callable[[Quantity], Quantity]) -> "Linear":
        """The same comparison, with each quantity replaced by what `change` gives for it."""

        def changed(term: Term) -> Term:
            return Term(term.factor, change(term.quantity)) if term.quantity else term

        left = tuple(changed(term) for term in self.left)
        right = tuple(changed(term) for term in self.right)
        return Linear(left, self.sign, right)


@dataclass(frozen=True, slots=True)
class Not:
    operand: "Formula"


@dataclass(frozen=True, slots=True)
class And:
    operands: tuple["Formula", ...]


@dataclass(frozen=True, slots=True)
class Or:
    operands: tuple["Formula", ...]


@dataclass(frozen=True, slots=True)
class Implies:
    left: "Formula"
    right: "Formula"


@dataclass(frozen=True, slots=True)
class Iff:
    left: "Formula"
    right: "Formula"


@dataclass(frozen=True, slots=True)
class Count:
    """`atmost(2, a, b, c)`: a bound on how many of the operands hold."""

    bound: Bound
    number: int
    operands: tuple["Formula", ...]


Atom: TypeAlias = Constant | Is | In | Compare | Equal | Table | Linear
Formula: TypeAlias = Atom | Not | And | Or | Implies | Iff | Count


def all_of(operands: Sequence[Formula]) -> Formula:
    """The conjunction of any number of formulas. A single one stands for itself, and none is `true`."""
    if len(operands) > 1:
        return And(tuple(operands))
    return operands[0] if operands else Constant(True)


def any_of(operands: Sequence[Formula]) -> Formula:
    """The disjunction of any number of formulas. A single one stands for itself, and none is `false`."""
    if len(operands) > 1:
        return Or(tuple(operands))
    return operands[0] if operands else Constant(False)


def negated_if(is_negated: bool, formula: Formula) -> Formula:
    return Not(formula) if is_negated else formula


def opposite_of(formula: Formula) -> Formula:
    """The negation, without a double "not"."""
    return formula.operand if isinstance(formula, Not) else Not(formula)


def if_then_else(condition: Formula, consequence: Formula, otherwise: Formula) -> Formula:
    return And((Implies(condition, consequence), Implies(Not(condition), otherwise)))


def atoms_of(formula: Formula) -> Iterator[Atom]:
    """The formula's atoms from left to right, each as often as it occurs."""
    stack = [formula]
    while stack:
        top = stack.pop()
        match top:
            case Not():
                stack.append(top.operand)
            case And() | Or() | Count():
                stack += reversed(top.operands)
            case Implies() | Iff():
                stack += top.right, top.left
            case Constant() | Is() | In() | Compare() | Equal() | Table() | Linear():
                yield top


def count_conditions(formula: Formula) -> int:
    """The number of its atoms, as a measure of its size."""
    return sum(1 for _ in atoms_of(formula))


def variables_of(formula: Formula) -> list[str]:
    """The names of the variables that the formula depends on, in the order in which they first occur."""
    names: list[str] = []
    for atom in atoms_of(formula):
        match atom:
            case Is() | In() | Compare():
                names.append(atom.variable)
            case Equal():
                names += atom.left, atom.right
            case Table():
                names += atom.variables
            case Linear():
                for quantity in atom.quantities:
                    names += quantity.variables
            case Constant():
                pass
    return list(dict.fromkeys(names))


def sums_in(formula: Formula) -> list[Linear]:
    """The formula's comparisons of sums."""
    return [atom for atom in atoms_of(formula) if type(atom) is Linear]


def quantities_in(formula: Formula) -> Iterator[Quantity]:
    for atom in sums_in(formula):
        yield from atom.quantities


def attributes_in(formula: Formula) -> set[str]:
    """The names of the attributes that the formula calculates with."""
    return {quantity.attribute for quantity in quantities_in(formula) if quantity.attribute}


def map_atoms(formula: Formula, change: Callable[[Atom], Formula]) -> Formula:
    """The same formula, with each atom replaced by what `change` gives for it."""
    match formula:
        case Not():
            return Not(map_atoms(formula.operand, change))
        case And() | Or():
            return type(formula)(tuple([map_atoms(part, change) for part in formula.operands]))
        case Count():
            operands = tuple([map_atoms(part, change) for part in formula.operands])
            return Count(formula.bound, formula.number, operands)
        case Implies() | Iff():
            return type(formula)(map_atoms(formula.left, change), map_atoms(formula.right, change))
        case Constant() | Is() | In() | Compare() | Equal() | Table() | Linear():
            return change(formula)
