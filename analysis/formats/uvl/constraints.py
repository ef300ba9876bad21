"""Parses UVL's constraints, by recursive descent.

From the tightest, the operators are `!`, `&`, `|`, `=>` and `<=>`. All group from the left. A large model has
hundreds of thousands of operands, so the commonest two have short cuts: a feature that was seen before, and
its negation.
"""

from collections.abc import Callable

from analysis.errors import Problem
from analysis.formats.rule_collection import no_such_name
from analysis.formats.uvl.sum_parser import SIGNS, UvlSumParser, at_comparison
from analysis.formats.uvl.tokens import take_name
from analysis.language.cursor import END, Cursor, refuse_unquoted
from analysis.language.formulas import And, Formula, Iff, Implies, Is, Not, Or
from analysis.names import as_number
from analysis.vocabulary import YES, Vocabulary

_ARITHMETIC = frozenset("+-*/")
#: Before one of these, a name is a whole operand, and not the start of a sum.
_AFTER_A_FEATURE = frozenset(["&", "|", "=>", "<=>", ")", END])
_FUNCTIONS = frozenset(["sum", "avg", "len", "floor", "ceil"])
_CHAINED = "This chain of “=>” was read from the left, as (a => b) => c. Other tools read it from the right."
#: The end of each message about something that UVL has and the app has not.
BEYOND = "among the parts of UVL that cannot be represented."


class ConstraintParser:
    """Reads all the constraints of one file, and gathers the `warnings` about them."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.warnings: list[Problem] = []
        self._vocabulary = vocabulary
        # Features recur all the time, so the formula for each token, and its negation, are made once.
        self._known_features: dict[str, Is] = {}
        self._known_negations: dict[str, Not] = {}
        # Looking ahead for a comparison is slow, so it is skipped in a line that has no sign for one.
        self._may_have_sums = True

    def whole_line(self, cursor: Cursor) -> Formula:
        """Reads a constraint that takes up all the cursor's tokens."""
        self._may_have_sums = not SIGNS.isdisjoint(cursor.tokens)
        formula = self.formula(cursor)
        cursor.expect_end("an operator or the end of the constraint")
        return formula

    def formula(self, cursor: Cursor) -> Formula:
        """Reads a constraint, and stops at the first token that cannot go on with it."""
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
        self,
        cursor: Cursor,
        first: Formula,
        join: type[Implies | Iff],
        read_side: Callable[[Cursor], Formula],
    ) -> Formula:
        """Reads the rest of `a => b => c` or `a <=> b <=> c`, with the cursor at the first arrow."""
        arrow = cursor.take()
        formula = join(first, read_side(cursor))
        further_arrows = 0
        while cursor.token == arrow:
            if join is Implies and further_arrows == 0:
                self.warnings.append(cursor.problem(_CHAINED))
            cursor.descend()  # Each further arrow nests the formula as a bracket would.
            cursor.at += 1
            formula = join(formula, read_side(cursor))
            further_arrows += 1
        for _ in range(further_arrows):
            cursor.ascend()
        return formula

    def _disjunction(self, cursor: Cursor) -> Formula:
        """Reads `|`, `&` and known features in one loop, as a call for each would take most of the time."""
        tokens = cursor.tokens
        known_features = self._known_features
        alternatives: list[Formula] = []
        conjuncts: list[Formula] = []
        while True:
            at = cursor.at
            if tokens[at] in known_features and tokens[at + 1] in _AFTER_A_FEATURE:
                conjuncts.append(known_features[tokens[at]])
                cursor.at += 1
            else:
                conjuncts.append(self._operand(cursor))
            operator = tokens[cursor.at]
            if operator != "&":
                alternatives.append(And(tuple(conjuncts)) if len(conjuncts) > 1 else conjuncts[0])
                conjuncts = []
                if operator != "|":
                    return Or(tuple(alternatives)) if len(alternatives) > 1 else alternatives[0]
            cursor.at += 1

    def _operand(self, cursor: Cursor) -> Formula:
        token = cursor.tokens[cursor.at]
        if token == "!":
            return self._negation(cursor)
        if self._may_have_sums and at_comparison(cursor):
            return UvlSumParser(cursor, self._vocabulary).comparison()
        if token == "(":
            return self._bracketed(cursor)
        return self._feature(cursor)

    def _negation(self, cursor: Cursor) -> Formula:
        cursor.at += 1
        token = cursor.tokens[cursor.at]
        is_known_feature = token in self._known_negations and cursor.tokens[cursor.at + 1] in _AFTER_A_FEATURE
        if is_known_feature and cursor.has_room():
            cursor.at += 1
            return self._known_negations[token]
        if token == "(":  # The bracket counts as the level of nesting.
            return Not(self._operand(cursor))
        cursor.descend()
        operand = self._operand(cursor)
        cursor.ascend()
        return Not(operand)

    def _bracketed(self, cursor: Cursor) -> Formula:
        cursor.at += 1
        cursor.descend()
        formula = self.formula(cursor)
        cursor.expect(")", "an operator or a closing bracket")
        cursor.ascend()
        return formula

    def _feature(self, cursor: Cursor) -> Formula:
        _refuse_lone_amount(cursor)
        token = cursor.token
        name = take_name(cursor, "a feature, “!” or “(”")
        if name not in self._vocabulary:
            refuse_unquoted(cursor)
            nearest = self._vocabulary.names.nearest(name)
            cursor.fail(no_such_name("feature", name, nearest), cursor.at - 1)
        atom = Is(name, YES)
        self._known_features[token] = atom
        self._known_negations[token] = Not(atom)
        return atom


def _refuse_lone_amount(cursor: Cursor) -> None:
    """Fails if a sum begins at the cursor. It is called where no comparison follows."""
    following = cursor.next_token
    if following == ".":
        cursor.fail(f"An attribute needs a comparison, and imported features are {BEYOND}")
    is_function = following == "(" and cursor.token in _FUNCTIONS
    if is_function or following in _ARITHMETIC or as_number(cursor.token) is not None:
        cursor.fail("A number needs a comparison, as in sum(price) <= 100.")
