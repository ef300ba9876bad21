"""Prints a formula as a strict rule, which reads back with the same meaning."""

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
)
from analysis.language.quantities import Kind, Quantity
from analysis.language.tokens import quote, spell
from analysis.names import as_number
from analysis.vocabulary import Vocabulary

# The kinds of formula that get brackets as an operand of each operator.
_BRACKETED_BESIDE_ARROW = (Implies, Iff)
_BRACKETED_IN_AND_OR = (And, Or, Implies, Iff)
_BRACKETED_AFTER_NOT = (And, Or, Implies, Iff, Compare, Linear, Not)


def print_rule(formula: Formula, vocabulary: Vocabulary) -> str:
    """The rule on one line. An `and` in an `or` gets brackets, so nobody need know which binds tighter."""
    match formula:
        case Is():
            return _is(formula, vocabulary, negated=False)
        case Not():
            return _negation(formula.operand, vocabulary)
        case And():
            return " and ".join(
                [_operand(part, vocabulary, _BRACKETED_IN_AND_OR) for part in formula.operands]
            )
        case Or():
            return " or ".join(
                [_operand(part, vocabulary, _BRACKETED_IN_AND_OR) for part in formula.operands]
            )
        case Implies() | Iff():
            arrow = "->" if isinstance(formula, Implies) else "<->"
            left = _operand(formula.left, vocabulary, _BRACKETED_BESIDE_ARROW)
            right = _operand(formula.right, vocabulary, _BRACKETED_BESIDE_ARROW)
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


def _operand(formula: Formula, vocabulary: Vocabulary, bracketed: tuple[type, ...]) -> str:
    """An operand's text, in brackets if it is of one of the `bracketed` kinds."""
    # Short cuts: most of a large file is bare names and their negations, and `match` is slow to find them.
    if type(formula) is Is:
        return _is(formula, vocabulary, negated=False)
    if type(formula) is Not and type(formula.operand) is Is and Not not in bracketed:
        return _is(formula.operand, vocabulary, negated=True)
    text = print_rule(formula, vocabulary)
    return f"({text})" if isinstance(formula, bracketed) else text


def _negation(operand: Formula, vocabulary: Vocabulary) -> str:
    """The text of `not operand`, with `!=` or `not in` where the language has that."""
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
            return "not " + _operand(operand, vocabulary, _BRACKETED_AFTER_NOT)


def _is(atom: Is, vocabulary: Vocabulary, *, negated: bool) -> str:
    name = spell(atom.variable)
    if atom.value == vocabulary[atom.variable].yes:
        return f"not {name}" if negated else name
    sign = "!=" if negated else "="
    return f"{name} {sign} {spell(atom.value)}"


def _equal(atom: Equal, vocabulary: Vocabulary, *, negated: bool) -> str:
    """`x = y`, unless `y` would be read as a value of `x`. Then it is `y = x`, or at worst a table."""
    sign = "!=" if negated else "="
    left = vocabulary[atom.left]
    right = vocabulary[atom.right]
    if right.name not in left.value_names:
        return f"{spell(left.name)} {sign} {spell(right.name)}"
    if left.name not in right.value_names:
        return f"{spell(right.name)} {sign} {spell(left.name)}"
    table = Table((left.name, right.name), tuple(left.shared_values(right)))
    return _membership(table, "not in" if negated else "in")


def _membership(atom: In | Table, operator: str) -> str:
    if isinstance(atom, In):
        return f"{spell(atom.variable)} {operator} {{{_listed(atom.values)}}}"
    rows = ", ".join(f"({_listed(row)})" for row in atom.rows)
    return f"({_listed(atom.variables)}) {operator} {{{rows}}}"


def _listed(names: Iterable[str | None]) -> str:
    return ", ".join(["*" if name is None else spell(name) for name in names])


def _comparison(atom: Linear, sign: str) -> str:
    left = _sum(atom.left)
    right = _sum(atom.right)
    # Without brackets, `x = y` would compare the names of values, and the 4 of `4 < x` could name a variable.
    could_be_misread = atom.sign == "=" or atom.left[0].quantity is None
    if could_be_misread and _is_one_token(atom.left) and _is_one_token(atom.right):
        return f"({left}) {sign} {right}"
    return f"{left} {sign} {right}"


def _is_one_token(side: Sum) -> bool:
    """Whether this side of a comparison is only a number, or only a variable."""
    if len(side) > 1:
        return False
    factor, quantity = side[0]
    return quantity is None or (factor == 1 and quantity.kind is Kind.NUMBER)


def _sum(terms: Sum) -> str:
    first, *rest = terms
    pieces = [_term(first.factor, first.quantity)]
    for factor, quantity in rest:
        pieces.append("-" if factor < 0 else "+")
        pieces.append(_term(factor.copy_abs(), quantity))
    return " ".join(pieces)


def _term(factor: Decimal, quantity: Quantity | None) -> str:
    if quantity is None:
        return f"{factor:f}"
    text = _quantity(quantity)
    return text if factor == 1 else f"{factor:f} * {text}"


def _quantity(quantity: Quantity) -> str:
    # In a sum, a bare `4` is a number and a bare `total` is the function, so such names go in quotes.
    is_like_number = as_number(quantity.subject) is not None
    subject = quote(quantity.subject) if is_like_number else spell(quantity.subject)
    is_like_total = quantity.attribute.lower() == "total"
    attribute = quote(quantity.attribute) if is_like_total else spell(quantity.attribute)
    match quantity.kind:
        case Kind.NUMBER:
            return subject
        case Kind.ATTRIBUTE:
            return f"{attribute}({subject})"
        case Kind.TOTAL:
            return f"total({attribute}, {subject})" if quantity.subject else f"total({attribute})"
