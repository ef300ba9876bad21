"""From a formula to text that reads back with the same meaning."""

from collections.abc import Iterable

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
    Table,
)
from analysis.language.tokens import spell
from analysis.vocabulary import Vocabulary

_ARROWS = (Implies, Iff)
_COMPOUND = (And, Or, *_ARROWS)


def print_rule(formula: Formula, vocabulary: Vocabulary) -> str:
    """One line. It brackets `and` inside `or` too, so that nobody has to know which binds tighter."""
    match formula:
        case Is():
            return _is(formula, vocabulary, negated=False)
        case Not():
            return _negation(formula.operand, vocabulary)
        case And():
            return " and ".join([_inner(part, vocabulary, _COMPOUND) for part in formula.operands])
        case Or():
            return " or ".join([_inner(part, vocabulary, _COMPOUND) for part in formula.operands])
        case Implies() | Iff():
            arrow = "->" if isinstance(formula, Implies) else "<->"
            left, right = (_inner(side, vocabulary, _ARROWS) for side in (formula.left, formula.right))
            return f"{left} {arrow} {right}"
        case Count():
            operands = ", ".join([print_rule(part, vocabulary) for part in formula.operands])
            return f"{formula.bound}({formula.number}, {operands})"
        case Constant():
            return "true" if formula.value else "false"
        case Compare():
            return f"{spell(formula.variable)} {formula.sign} {formula.number:f}"
        case In() | Table():
            return _membership(formula, "in")
        case Equal():
            return _equal(formula, vocabulary, negated=False)


def _inner(formula: Formula, vocabulary: Vocabulary, bracketed: tuple[type, ...]) -> str:
    # Most of a large file is bare names and their negations, and `match` is slow to find them.
    atom = formula.operand if type(formula) is Not and Not not in bracketed else formula
    if type(atom) is Is:
        return _is(atom, vocabulary, negated=atom is not formula)
    text = print_rule(formula, vocabulary)
    return f"({text})" if isinstance(formula, bracketed) else text


def _negation(operand: Formula, vocabulary: Vocabulary) -> str:
    match operand:
        case Is():
            return _is(operand, vocabulary, negated=True)
        case In() | Table():
            return _membership(operand, "not in")
        case Equal():
            return _equal(operand, vocabulary, negated=True)
        case Constant() | Compare() | Not() | And() | Or() | Implies() | Iff() | Count():
            return "not " + _inner(operand, vocabulary, (*_COMPOUND, Compare, Not))


def _is(atom: Is, vocabulary: Vocabulary, *, negated: bool) -> str:
    if atom.value == vocabulary[atom.variable].yes:
        return "not " * negated + spell(atom.variable)
    return f"{spell(atom.variable)} {'!=' if negated else '='} {spell(atom.value)}"


def _equal(atom: Equal, vocabulary: Vocabulary, *, negated: bool) -> str:
    # On the right of "=", a value wins over a variable of the same name.
    for left, right in ((atom.left, atom.right), (atom.right, atom.left)):
        if right not in vocabulary[left].value_names:
            return f"{spell(left)} {'!=' if negated else '='} {spell(right)}"
    rows = tuple(vocabulary[atom.left].shared_values(vocabulary[atom.right]))
    return _membership(Table((atom.left, atom.right), rows), "not in" if negated else "in")


def _membership(atom: In | Table, word: str) -> str:
    if isinstance(atom, In):
        return f"{spell(atom.variable)} {word} {{{_listed(atom.values)}}}"
    rows = ", ".join(f"({_listed(row)})" for row in atom.rows)
    return f"({_listed(atom.variables)}) {word} {{{rows}}}"


def _listed(names: Iterable[str | None]) -> str:
    return ", ".join(["*" if name is None else spell(name) for name in names])
