"""UVL's constraints. From the tightest: `!`, `&`, `|`, `=>`, `<=>`. All group from the left."""

from collections.abc import Callable

from analysis.errors import Problem
from analysis.formats.gathering import unknown
from analysis.formats.uvl.tokens import take_name
from analysis.language.cursor import Cursor
from analysis.language.formulas import Formula, Iff, Implies, Is, Not, all_of, any_of
from analysis.names import as_number
from analysis.vocabulary import YES, Vocabulary

_ARITHMETIC = frozenset(["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"])
_FUNCTIONS = frozenset(["sum", "avg", "len", "floor", "ceil"])
_CHAINED = "This chain of “=>” was read from the left, as (a => b) => c. Other tools read it from the right."
BEYOND = "beyond the Boolean level of UVL, and cannot be represented."


class ConstraintParser:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.warnings: list[Problem] = []
        self._vocabulary = vocabulary
        self._atoms: dict[str, Is] = {}

    def formula(self, cursor: Cursor) -> Formula:
        return self._chain(cursor, "<=>", Iff, self._implication)

    def _implication(self, cursor: Cursor) -> Formula:
        return self._chain(cursor, "=>", Implies, self._disjunction)

    def _chain(
        self, cursor: Cursor, arrow: str, join: type[Implies | Iff], side: Callable[[Cursor], Formula]
    ) -> Formula:
        formula = side(cursor)
        if not cursor.accept(arrow):
            return formula
        formula, links = join(formula, side(cursor)), 0
        while cursor.token == arrow:
            if join is Implies and not links:
                self.warnings.append(cursor.problem(_CHAINED))
            cursor.descend()  # Each further link nests the formula as a bracket would.
            cursor.at += 1
            formula, links = join(formula, side(cursor)), links + 1
        for _ in range(links):
            cursor.ascend()
        return formula

    def _disjunction(self, cursor: Cursor) -> Formula:
        operands = [self._conjunction(cursor)]
        while cursor.accept("|"):
            operands.append(self._conjunction(cursor))
        return any_of(operands)

    def _conjunction(self, cursor: Cursor) -> Formula:
        operands = [self._operand(cursor)]
        while cursor.accept("&"):
            operands.append(self._operand(cursor))
        return all_of(operands)

    def _operand(self, cursor: Cursor) -> Formula:
        token = cursor.token
        if token not in ("!", "("):
            return self._feature(cursor)
        cursor.at += 1
        if token == "!" and cursor.token == "(":
            return Not(self._operand(cursor))
        cursor.descend()
        if token == "!":
            formula: Formula = Not(self._operand(cursor))
        else:
            formula = self.formula(cursor)
            cursor.expect(")", "an operator or a closing bracket")
        cursor.ascend()
        return formula

    def _feature(self, cursor: Cursor) -> Formula:
        token, following = cursor.tokens[cursor.at : cursor.at + 2]
        if following in _ARITHMETIC or (following == "(" and token in _FUNCTIONS):
            cursor.fail(f"Arithmetic and comparisons are {BEYOND}")
        if following == ".":
            cursor.fail(f"References to attributes or imported features are {BEYOND}")
        if atom := self._atoms.get(token):
            cursor.at += 1
            return atom
        if as_number(token) is not None:
            cursor.fail(f"Arithmetic and comparisons are {BEYOND}")
        name = take_name(cursor, "a feature, “!” or “(”")
        if name not in self._vocabulary:
            cursor.fail(unknown("feature", name, self._vocabulary.names.nearest(name)), cursor.at - 1)
        atom = self._atoms[token] = Is(name, YES)
        return atom
