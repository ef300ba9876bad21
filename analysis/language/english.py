"""A formula read aloud, for people who do not read logic. What it says can be typed back in."""

from collections.abc import Sequence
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
    all_of,
    any_of,
)
from analysis.language.mixed_units import unit_of
from analysis.language.phrases import CURRENCIES, WORDS
from analysis.language.quantities import Kind, Quantity
from analysis.language.quoting import Quoting
from analysis.numerals import unambiguously
from analysis.vocabulary import Choice, Vocabulary

_ORDERS = {"<": "less than", "<=": "at most", ">": "more than", ">=": "at least"}
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_BOUNDS = {"atmost": "at most", "atleast": "at least", "exactly": "exactly"}
_ROWS_READ = 4


def in_english(formula: Formula, vocabulary: Vocabulary) -> str:
    """A whole sentence. It opens with a word of its own, so that no name changes its case."""
    reader = _Reader(vocabulary)
    formula = _as_people_say_it(formula, vocabulary) if isinstance(formula, Or) else formula
    if isinstance(formula, Implies):
        return f"If {reader.side(formula.left)}, then {reader.side(formula.right)}."
    if isinstance(formula, Not) and isinstance(formula.operand, And):
        return f"It never happens that {reader.clause(formula.operand)}."
    return f"In every configuration, {reader.clause(formula)}."


def _as_people_say_it(clause: Or, vocabulary: Vocabulary) -> Formula:
    """`not a or b` as "if a, then b", and `not a or not b` as "never a and b"."""
    conditions: list[Formula] = []
    consequences: list[Formula] = []
    for part in clause.operands:
        if isinstance(part, Not):
            conditions.append(part.operand)
        elif isinstance(part, Is) and (yes := vocabulary[part.variable].yes) not in (None, part.value):
            conditions.append(Is(part.variable, yes or ""))
        else:
            consequences.append(part)
    if not conditions:
        return clause
    return Implies(all_of(conditions), any_of(consequences)) if consequences else Not(all_of(conditions))


def choice_in_english(choice: Choice, vocabulary: Vocabulary) -> str:
    return _Reader(vocabulary).clause(Is(*choice))


def sum_in_english(terms: Sum, vocabulary: Vocabulary) -> str:
    return _Reader(vocabulary).sum(terms)


def listed(words: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


class _Reader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, quoting = vocabulary, vocabulary.derived(Quoting)
        self._variable, self._value = quoting.variable, quoting.value

    def clause(self, formula: Formula, negated: bool = False) -> str:
        verb = "is not" if negated else "is"
        match formula:
            case Not():
                return self.clause(formula.operand, not negated)
            case Constant():
                return "anything goes" if formula.value != negated else "something impossible holds"
            case Is():
                return self._is(formula, negated)
            case In():
                return self._in(formula, negated)
            case Compare():
                sign = _OPPOSITE[formula.sign] if negated else formula.sign
                unit = self._unit(self._vocabulary[formula.variable].unit)
                number = unambiguously(formula.number)
                return f"{self._variable(formula.variable)} is {_ORDERS[sign]} {number}{unit}"
            case Equal():
                return f"{self._variable(formula.left)} {verb} the same as {self._variable(formula.right)}"
            case Table():
                return self._table(formula, negated)
            case Linear():
                return self._comparison(formula, negated)
            case And() | Or() | Implies() | Iff() | Count() if negated:
                return f"it is not so that ({self.clause(formula)})"
            case And() | Or():
                word = " and " if isinstance(formula, And) else " or "
                return word.join([self._inner(part) for part in formula.operands])
            case Implies():
                return f"if {self.side(formula.left)}, then {self.side(formula.right)}"
            case Iff():
                return f"{self._inner(formula.left)} exactly when {self._inner(formula.right)}"
            case Count():
                parts = "; ".join([self._inner(part) for part in formula.operands])
                holds = "holds" if formula.number == 1 else "hold"
                return f"{_BOUNDS[formula.bound]} {formula.number} of these {holds}: {parts}"

    def side(self, formula: Formula) -> str:
        return self.clause(formula) if isinstance(formula, And | Or) else self._inner(formula)

    def _inner(self, formula: Formula) -> str:
        text = self.clause(formula)
        plain = formula
        while isinstance(plain, Not) and isinstance(plain.operand, Not):
            plain = plain.operand.operand
        return f"({text})" if isinstance(plain, And | Or | Implies | Iff | Count) else text

    def _is(self, atom: Is, negated: bool) -> str:
        yes = self._vocabulary[atom.variable].yes
        if yes is None:
            return (
                f"{self._variable(atom.variable)} {'is not' if negated else 'is'} {self._value(atom.value)}"
            )
        return (
            f"{self._variable(atom.variable)} {'is' if (atom.value == yes) != negated else 'is not'} chosen"
        )

    def _in(self, atom: In, negated: bool) -> str:
        if not atom.values:
            return self.clause(Constant(False), negated)
        if len(atom.values) == 1:
            return self._is(Is(atom.variable, atom.values[0]), negated)
        name, values = self._variable(atom.variable), list(map(self._value, atom.values))
        return (
            f"{name} is neither {listed(values, 'nor')}" if negated else f"{name} is {listed(values, 'or')}"
        )

    def _table(self, table: Table, negated: bool) -> str:
        columns = listed(list(map(self._variable, table.variables)))
        subject = f"the combination of {columns} is {'none' if negated else 'one'} of"
        if not 0 < len(table.rows) <= _ROWS_READ:
            return f"{subject} the {len(table.rows):,} listed"
        rows = [
            ", ".join("any" if value is None else self._value(value) for value in row) for row in table.rows
        ]
        return f"{subject} ({'), ('.join(rows)})"

    def _comparison(self, atom: Linear, negated: bool) -> str:
        if atom.sign == "=":
            relation = "not exactly" if negated else "exactly"
        else:
            relation = _ORDERS[_OPPOSITE[atom.sign] if negated else atom.sign]
        unit = (
            self._unit(unit_of(atom, self._vocabulary))
            if len(atom.right) == 1 and not atom.right[0].quantity
            else ""
        )
        return f"{self.sum(atom.left)} is {relation} {self.sum(atom.right)}{unit}"

    def sum(self, terms: Sum) -> str:
        first, *rest = terms
        return self._term(*first) + "".join(
            f" {'minus' if k < 0 else 'plus'} {self._term(k.copy_abs(), it)}" for k, it in rest
        )

    def _term(self, factor: Decimal, quantity: Quantity | None) -> str:
        if quantity is None:
            return unambiguously(factor)
        text = self._variable(quantity.subject) if quantity.subject else ""
        if quantity.kind is not Kind.NUMBER:
            total = "total " * (quantity.kind is Kind.TOTAL)
            text = f"the {total}{self._variable(quantity.attribute)}{' of ' * bool(text)}{text}"
        return text if factor == 1 else f"{unambiguously(factor)} times {text}"

    def _unit(self, unit: str) -> str:
        return f" {unit}" if (unit.isalpha() and unit.casefold() not in WORDS) or unit in CURRENCIES else ""
