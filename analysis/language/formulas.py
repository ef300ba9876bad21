"""A rule as a tree. Names in it are exact: the parser has resolved them against a vocabulary."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from analysis.language.quantities import Quantity
from analysis.vocabulary import Variable

Bound: TypeAlias = Literal["atmost", "atleast", "exactly"]
Row: TypeAlias = tuple[str | None, ...]

ORDERS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True, slots=True)
class Constant:
    value: bool


@dataclass(frozen=True, slots=True)
class Is:
    variable: str
    value: str


@dataclass(frozen=True, slots=True)
class In:
    variable: str
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Compare:
    variable: str
    sign: str
    number: Decimal

    def matching(self, variable: Variable) -> list[str]:
        holds = ORDERS[self.sign]
        return [value for value, number in (variable.numbers or {}).items() if holds(number, self.number)]


@dataclass(frozen=True, slots=True)
class Equal:
    left: str
    right: str


@dataclass(frozen=True, slots=True)
class Table:
    """True when the variables match a row. `None` in a row is any value."""

    variables: tuple[str, ...]
    rows: tuple[Row, ...]


class Term(NamedTuple):
    """A number, or a number times a quantity."""

    factor: Decimal
    quantity: Quantity | None = None


Sum: TypeAlias = tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Linear:
    """`sign` is one of `ORDERS`, or `=`."""

    left: Sum
    sign: str
    right: Sum

    @property
    def quantities(self) -> list[Quantity]:
        return [term.quantity for term in (*self.left, *self.right) if term.quantity]

    def map_quantities(self, change: Callable[[Quantity], Quantity]) -> "Linear":
        left, right = (
            tuple(Term(k, it and change(it)) for k, it in side) for side in (self.left, self.right)
        )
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
    bound: Bound
    number: int
    operands: tuple["Formula", ...]


Atom: TypeAlias = Constant | Is | In | Compare | Equal | Table | Linear
Formula: TypeAlias = Atom | Not | And | Or | Implies | Iff | Count


def all_of(operands: list[Formula]) -> Formula:
    return And(tuple(operands)) if len(operands) > 1 else operands[0] if operands else Constant(True)


def any_of(operands: list[Formula]) -> Formula:
    return Or(tuple(operands)) if len(operands) > 1 else operands[0] if operands else Constant(False)


def atoms_of(formula: Formula) -> Iterator[Atom]:
    """From left to right."""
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


def variables_of(formula: Formula) -> list[str]:
    """In the order in which they are first written."""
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
                names += (name for quantity in atom.quantities for name in quantity.amounts)
            case Constant():
                pass
    return list(dict.fromkeys(names))


def sums_in(formula: Formula) -> list[Linear]:
    return [atom for atom in atoms_of(formula) if type(atom) is Linear]


def attributes_in(formula: Formula) -> set[str]:
    """The names of the attributes that it calculates with."""
    return {quantity.attribute for atom in sums_in(formula) for quantity in atom.quantities} - {""}


def map_atoms(formula: Formula, change: Callable[[Atom], Formula]) -> Formula:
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
