"""UVL's constraints. From the tightest: `!`, `&`, `|`, `=>`, `<=>`. All group from the left."""

from collections.abc import Callable

from analysis.errors import Problem
from analysis.formats.gathering import unknown
from analysis.formats.uvl.sums import SIGNS, SumReader, at_comparison
from analysis.formats.uvl.tokens import take_name
from analysis.language.cursor import END, Cursor, refuse_unquoted
from analysis.language.formulas import And, Formula, Iff, Implies, Is, Not, Or
from analysis.names import as_number
from analysis.vocabulary import YES, Vocabulary

_ARITHMETIC = frozenset("+-*/")
_AFTER_A_FEATURE = frozenset(["&", "|", "=>", "<=>", ")", END])
_FUNCTIONS = frozenset(["sum", "avg", "len", "floor", "ceil"])
_CHAINED = "This chain of “=>” was read from the left, as (a => b) => c. Other tools read it from the right."
BEYOND = "among the parts of UVL that cannot be represented."


class ConstraintParser:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.warnings: list[Problem] = []
        self._vocabulary = vocabulary
        # Features recur all the time, so each one's formula and its negation are made once.
        self._atoms: dict[str, Is] = {}
        self._negated: dict[str, Not] = {}
        self._has_sums = True

    def whole(self, cursor: Cursor) -> Formula:
        self._has_sums = not SIGNS.isdisjoint(cursor.tokens)
        formula = self.formula(cursor)
        cursor.expect_end("an operator or the end of the constraint")
        return formula

    def formula(self, cursor: Cursor) -> Formula:
        formula = self._implication(cursor)
        if cursor.tokens[cursor.at] != "<=>":
            return formula
        return self._chain(cursor, formula, Iff, self._implication)

    def _implication(self, cursor: Cursor) -> Formula:
        formula = self._disjunction(cursor)
        if cursor.tokens[cursor.at] != "=>":
            return formula
        return self._chain(cursor, formula, Implies, self._disjunction)

    def _chain(
        self, cursor: Cursor, first: Formula, join: type[Implies | Iff], side: Callable[[Cursor], Formula]
    ) -> Formula:
        arrow = cursor.take()
        formula, links = join(first, side(cursor)), 0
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
        """Reads the conjunctions, and the features seen before, too. A call for each would cost the most."""
        tokens, atoms = cursor.tokens, self._atoms
        alternatives: list[Formula] = []
        operands: list[Formula] = []
        while True:
            at = cursor.at
            if tokens[at] in atoms and tokens[at + 1] in _AFTER_A_FEATURE:
                operands.append(atoms[tokens[at]])
                at += 1
            else:
                operands.append(self._operand(cursor))
                at = cursor.at
            if tokens[at] != "&":
                alternatives.append(And(tuple(operands)) if len(operands) > 1 else operands[0])
                operands = []
                if tokens[at] != "|":
                    cursor.at = at
                    return Or(tuple(alternatives)) if len(alternatives) > 1 else alternatives[0]
            cursor.at = at + 1

    def _operand(self, cursor: Cursor) -> Formula:
        tokens, at = cursor.tokens, cursor.at
        token, following = tokens[at], tokens[at + 1]
        if token != "!" and self._has_sums and at_comparison(cursor):
            return SumReader(cursor, self._vocabulary).comparison()
        if token not in ("!", "("):
            return self._feature(cursor)
        if (
            token == "!"
            and following in self._negated
            and tokens[at + 2] in _AFTER_A_FEATURE
            and cursor.has_room()
        ):
            cursor.at += 2
            return self._negated[following]
        cursor.at += 1
        if token == "!" and following == "(":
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
        if following == ".":
            cursor.fail(f"An attribute needs a comparison, and imported features are {BEYOND}")
        if (
            following in _ARITHMETIC
            or (following == "(" and token in _FUNCTIONS)
            or as_number(token) is not None
        ):
            cursor.fail("A number needs a comparison, as in sum(price) <= 100.")
        name = take_name(cursor, "a feature, “!” or “(”")
        if name not in self._vocabulary:
            refuse_unquoted(cursor)
            cursor.fail(unknown("feature", name, self._vocabulary.names.nearest(name)), cursor.at - 1)
        atom = self._atoms[token] = Is(name, YES)
        self._negated[token] = Not(atom)
        return atom
