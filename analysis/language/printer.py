"""From a formula to text that reads back with the same meaning."""

from collections.abc import Iterable
from decimal import Decimal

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
    Sum,
    Table,
    Term,
)
from analysis.language.quantities import Kind, Quantity
from analysis.language.tokens import quote, spell
from analysis.names import as_number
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
        case Linear():
            return _comparison(formula, formula.sign)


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
        case Linear(sign="="):
            return _comparison(operand, "!=")
        case Constant() | Compare() | Linear() | Not() | And() | Or() | Implies() | Iff() | Count():
            return "not " + _inner(operand, vocabulary, (*_COMPOUND, Compare, Linear, Not))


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


def _comparison(atom: Linear, sign: str) -> str:
    left, right = _sum(atom.left), _sum(atom.right)
    is_bare = all(
        len(side) == 1 and (side[0].quantity is None or _is_bare(side[0])) for side in (atom.left, atom.right)
    )
    # Without the brackets, `=` would compare the names of values, and a number could name a variable.
    needs_brackets = is_bare and (atom.sign == "=" or atom.left[0].quantity is None)
    return f"({left}) {sign} {right}" if needs_brackets else f"{left} {sign} {right}"


def _is_bare(term: Term) -> bool:
    return term.factor == 1 and term.quantity is not None and term.quantity.kind is Kind.NUMBER


def _sum(terms: Sum) -> str:
    first, *rest = terms
    return _term(*first) + "".join(f" {'-' if k < 0 else '+'} {_term(k.copy_abs(), it)}" for k, it in rest)


def _term(factor: Decimal, quantity: Quantity | None) -> str:
    if quantity is None:
        return f"{factor:f}"
    subject = quote(quantity.subject) if as_number(quantity.subject) is not None else spell(quantity.subject)
    attribute = (
        quote(quantity.attribute) if quantity.attribute.lower() == "total" else spell(quantity.attribute)
    )
    match quantity.kind:
        case Kind.NUMBER:
            text = subject
        case Kind.ATTRIBUTE:
            text = f"{attribute}({subject})"
        case Kind.TOTAL:
            text = f"total({attribute}, {subject})" if quantity.subject else f"total({attribute})"
    return text if factor == 1 else f"{factor:f} * {text}"
