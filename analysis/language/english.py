"""Says a formula in English, for people who do not read logic.

What it says can be typed back in, so every wording here needs a reading in `analysis.sentences`, and each
word that it puts between names belongs in `quoting.PRINTED_WORDS`.
"""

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
    Row,
    Sum,
    Table,
    all_of,
    any_of,
)
from analysis.language.mixed_units import unit_of
from analysis.language.phrases import CURRENCIES, WORDS
from analysis.language.quantities import Kind, Quantity
from analysis.language.quoting import Quoting
from analysis.names import listed
from analysis.numerals import unambiguously
from analysis.vocabulary import Choice, Vocabulary

_WORDS_FOR_SIGN = {"<": "less than", "<=": "at most", ">": "more than", ">=": "at least", "=": "exactly"}
_WORDS_FOR_NEGATED_SIGN = {
    "<": "at least",
    "<=": "more than",
    ">": "at most",
    ">=": "less than",
    "=": "not exactly",
}
_WORDS_FOR_BOUND = {"atmost": "at most", "atleast": "at least", "exactly": "exactly"}
#: Of a longer table, only the number of rows is said.
_MOST_ROWS_SAID = 4


def in_english(formula: Formula, vocabulary: Vocabulary) -> str:
    """The formula as a whole sentence. That opens with a fixed word, so that no name needs a capital."""
    writer = _EnglishWriter(vocabulary)
    if isinstance(formula, Or):
        formula = _as_people_say_it(formula, vocabulary)
    if isinstance(formula, Implies):
        return f"If {writer.side(formula.left)}, then {writer.side(formula.right)}."
    if isinstance(formula, Not) and isinstance(formula.operand, And):
        return f"It never happens that {writer.clause(formula.operand)}."
    return f"In every configuration, {writer.clause(formula)}."


def _as_people_say_it(disjunction: Or, vocabulary: Vocabulary) -> Formula:
    """Turns `not a or b` into "if a, then b", and `not a or not b` into "never a and b"."""
    conditions: list[Formula] = []
    consequences: list[Formula] = []
    for part in disjunction.operands:
        if denied := _denied_by(part, vocabulary):
            conditions.append(denied)
        else:
            consequences.append(part)
    if not conditions:
        return disjunction
    if not consequences:
        return Not(all_of(conditions))
    return Implies(all_of(conditions), any_of(consequences))


def _denied_by(formula: Formula, vocabulary: Vocabulary) -> Formula | None:
    """The `a` of `not a`, or of `a = no`. `None` if the formula is no such denial."""
    if isinstance(formula, Not):
        return formula.operand
    if isinstance(formula, Is):
        yes = vocabulary[formula.variable].yes
        if yes is not None and formula.value != yes:
            return Is(formula.variable, yes)
    return None


def choice_in_english(choice: Choice, vocabulary: Vocabulary) -> str:
    """A part of a sentence, such as "Motor is Speed" or "Lights is not chosen"."""
    return _EnglishWriter(vocabulary).clause(Is(choice.variable, choice.value))


def sum_in_english(terms: Sum, vocabulary: Vocabulary) -> str:
    """A part of a sentence, such as "2800 plus the total weight"."""
    return _EnglishWriter(vocabulary).sum(terms)


class _EnglishWriter:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._names = vocabulary.derived(Quoting)

    def clause(self, formula: Formula, negated: bool = False) -> str:
        """The words for a formula or for its negation, with no brackets around them."""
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
                return self._compare(formula, negated)
            case Equal():
                return self._equal(formula, negated)
            case Table():
                return self._table(formula, negated)
            case Linear():
                return self._linear(formula, negated)
            case And() | Or() | Implies() | Iff() | Count() if negated:
                return f"it is not so that ({self.clause(formula)})"
            case And():
                return " and ".join([self._operand(part) for part in formula.operands])
            case Or():
                return " or ".join([self._operand(part) for part in formula.operands])
            case Implies():
                return f"if {self.side(formula.left)}, then {self.side(formula.right)}"
            case Iff():
                return f"{self._operand(formula.left)} exactly when {self._operand(formula.right)}"
            case Count():
                return self._count(formula)

    def side(self, formula: Formula) -> str:
        """The words for one side of "if …, then …", where an "and" or an "or" needs no brackets."""
        return self.clause(formula) if isinstance(formula, And | Or) else self._operand(formula)

    def _operand(self, formula: Formula) -> str:
        """The words for a part of a larger formula, in brackets if it has parts of its own."""
        # A double negation is not said, so it is what stands under it that counts.
        while isinstance(formula, Not) and isinstance(formula.operand, Not):
            formula = formula.operand.operand
        text = self.clause(formula)
        return f"({text})" if isinstance(formula, And | Or | Implies | Iff | Count) else text

    def _count(self, count: Count) -> str:
        parts = "; ".join([self._operand(part) for part in count.operands])
        verb = "holds" if count.number == 1 else "hold"
        return f"{_WORDS_FOR_BOUND[count.bound]} {count.number} of these {verb}: {parts}"

    def _is(self, atom: Is, negated: bool) -> str:
        name = self._names.variable(atom.variable)
        yes = self._vocabulary[atom.variable].yes
        if yes is None:
            return f"{name} {_is_or_is_not(negated)} {self._names.value(atom.value)}"
        is_chosen = atom.value != yes if negated else atom.value == yes
        return f"{name} is chosen" if is_chosen else f"{name} is not chosen"

    def _in(self, atom: In, negated: bool) -> str:
        if not atom.values:
            return self.clause(Constant(False), negated)
        if len(atom.values) == 1:
            return self._is(Is(atom.variable, atom.values[0]), negated)
        name = self._names.variable(atom.variable)
        values = [self._names.value(value) for value in atom.values]
        if negated:
            return f"{name} is neither {listed(values, 'nor')}"
        return f"{name} is {listed(values, 'or')}"

    def _compare(self, atom: Compare, negated: bool) -> str:
        name = self._names.variable(atom.variable)
        number = _with_unit(unambiguously(atom.number), self._vocabulary[atom.variable].unit)
        return f"{name} is {_relation(atom.sign, negated)} {number}"

    def _equal(self, atom: Equal, negated: bool) -> str:
        left = self._names.variable(atom.left)
        right = self._names.variable(atom.right)
        return f"{left} {_is_or_is_not(negated)} the same as {right}"

    def _table(self, table: Table, negated: bool) -> str:
        columns = listed([self._names.variable(name) for name in table.variables])
        how_many = "none" if negated else "one"
        if 0 < len(table.rows) <= _MOST_ROWS_SAID:
            rows = ", ".join(self._row(row) for row in table.rows)
        else:
            rows = f"the {len(table.rows):,} listed"
        return f"the combination of {columns} is {how_many} of {rows}"

    def _row(self, row: Row) -> str:
        cells = ["any" if value is None else self._names.value(value) for value in row]
        return f"({', '.join(cells)})"

    def _linear(self, atom: Linear, negated: bool) -> str:
        right = self.sum(atom.right)
        is_lone_number = len(atom.right) == 1 and atom.right[0].quantity is None
        if is_lone_number:
            right = _with_unit(right, unit_of(atom, self._vocabulary))
        return f"{self.sum(atom.left)} is {_relation(atom.sign, negated)} {right}"

    def sum(self, terms: Sum) -> str:
        first, *rest = terms
        pieces = [self._term(first.factor, first.quantity)]
        for factor, quantity in rest:
            pieces.append("minus" if factor < 0 else "plus")
            pieces.append(self._term(factor.copy_abs(), quantity))
        return " ".join(pieces)

    def _term(self, factor: Decimal, quantity: Quantity | None) -> str:
        if quantity is None:
            return unambiguously(factor)
        text = self._quantity(quantity)
        return text if factor == 1 else f"{unambiguously(factor)} times {text}"

    def _quantity(self, quantity: Quantity) -> str:
        if quantity.kind is Kind.NUMBER:
            return self._names.variable(quantity.subject)
        attribute = self._names.variable(quantity.attribute)
        text = f"the total {attribute}" if quantity.kind is Kind.TOTAL else f"the {attribute}"
        if quantity.subject:
            return f"{text} of {self._names.variable(quantity.subject)}"
        return text


def _is_or_is_not(negated: bool) -> str:
    return "is not" if negated else "is"


def _relation(sign: str, negated: bool) -> str:
    return _WORDS_FOR_NEGATED_SIGN[sign] if negated else _WORDS_FOR_SIGN[sign]


def _with_unit(number: str, unit: str) -> str:
    """The number and its unit. A unit that would not be read back as one, such as "in", is left out."""
    is_plain_word = unit.isalpha() and unit.casefold() not in WORDS
    return f"{number} {unit}" if is_plain_word or unit in CURRENCIES else number
