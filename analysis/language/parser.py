"""Parses a strict rule, such as `fuel = 4l -> type = city`, into its formula, by recursive descent.

A rule is first read by `_Parser`, which knows neither sums nor `else`. Only if that fails is it read again by
`_ParserWithSumsAndElse`. This way `total` and `else` remain usable as names, and the many rules without sums
do not pay for the look-ahead that sums need.
"""

from analysis.errors import InputError
from analysis.language.atoms import AtomParser
from analysis.language.cursor import END, Cursor, read_text
from analysis.language.formulas import (
    Bound,
    Constant,
    Count,
    Formula,
    Iff,
    Implies,
    Not,
    all_of,
    any_of,
    if_then_else,
)
from analysis.language.rule_sums import RuleSumParser
from analysis.language.tokens import TOKENS
from analysis.names import normalize
from analysis.vocabulary import Vocabulary

#: A second reading is tried only if one of these stands before the error, or a few tokens after it.
_SIGNS_OF_SUM_OR_ELSE = frozenset("else + - * / ( < <= > >= ≤ ≥ = == != <> ≠".split())
_TOKENS_AFTER_ERROR = 8
_CHAIN_OF_ARROWS = (
    "A chain of arrows needs brackets, because it can be read in two ways. "
    "Write a -> (b -> c) or (a -> b) -> c."
)
_COMPOUND_AFTER_EXCLUDES = (
    "What follows “excludes” needs brackets, because it can be read in two ways. "
    "a excludes (b or c) forbids each of them; a excludes (b and c) forbids only both together."
)


def parse_rule(text: str, vocabulary: Vocabulary) -> Formula:
    """The formula of a strict rule. Raises `InputError`, with the place and the cause."""
    return read_text(lambda cursor: read_rule(cursor, vocabulary), normalize(text), TOKENS)


def read_rule(cursor: Cursor, vocabulary: Vocabulary) -> Formula:
    """Like `parse_rule`, for the tokens from the cursor to the end."""
    start = cursor.at
    try:
        return _Parser(cursor, vocabulary).whole_rule()
    except InputError:
        tokens_near_error = cursor.tokens[start : cursor.at + _TOKENS_AFTER_ERROR]
        if not any(token.lower() in _SIGNS_OF_SUM_OR_ELSE for token in tokens_near_error):
            raise
    cursor.rewind(start)
    return _ParserWithSumsAndElse(cursor, vocabulary).whole_rule()


class _Parser(AtomParser):
    """Has one method for each level of precedence, from the loosest operator to the tightest."""

    def whole_rule(self) -> Formula:
        cursor = self.cursor
        formula = self.equivalence()
        if cursor.token == "." and cursor.next_token == END:
            cursor.fail("A rule ends without a full stop.")
        cursor.expect_end("“and”, “or”, “->” or the end of the rule")
        return formula

    def equivalence(self) -> Formula:
        formula = self.implication()
        if self.accept("<->"):
            formula = Iff(formula, self.implication())
            self._refuse_next(_CHAIN_OF_ARROWS, "<->")
        return formula

    def implication(self) -> Formula:
        if self.accept("if"):
            return self.conditional()
        left = self.disjunction()
        if self.accept("->"):
            right = self.disjunction()
        elif self.accept("excludes"):
            right = Not(self.operand())
            self._refuse_next(_COMPOUND_AFTER_EXCLUDES, "and", "or")
        else:
            return left
        self._refuse_further_arrow()
        return Implies(left, right)

    def conditional(self) -> Formula:
        """Reads what follows an `if`."""
        return self._condition_and_consequence()

    def _condition_and_consequence(self) -> Implies:
        condition = self.disjunction()
        self._refuse_further_arrow()
        self.accept(",")
        if not self.accept("then"):
            self.cursor.expected("“then”")
        consequence = self.disjunction()
        self._refuse_further_arrow()
        return Implies(condition, consequence)

    def disjunction(self) -> Formula:
        """Reads both `or` and `and`. Most of a rule is these, and a call for each conjunction is slow."""
        cursor = self.cursor
        symbols = self.symbols
        alternatives: list[Formula] = []
        while True:
            operands = [self.operand()]
            while symbols[cursor.at] == "and":
                cursor.at += 1
                operands.append(self.operand())
            alternatives.append(all_of(operands))
            if symbols[cursor.at] != "or":
                return any_of(alternatives)
            cursor.at += 1

    def operand(self) -> Formula:
        symbol = self.symbols[self.cursor.at]
        match symbol:
            case None:  # A name is by far the commonest, so it is tried first.
                return self.statement()
            case "not":
                return self._negation()
            case "(":
                return self.table() if self.at_table() else self._bracketed()
            case "true" | "false":
                self.cursor.at += 1
                return Constant(symbol == "true")
            case "atmost" | "atleast" | "exactly" if self.symbols[self.cursor.at + 1] == "(":
                return self._count(symbol)
            case "if":
                self.cursor.fail("An “if … then …” inside a rule needs brackets around it.")
            case _:
                return self.statement()

    def _negation(self) -> Formula:
        cursor = self.cursor
        cursor.at += 1
        if cursor.token == "(":  # The bracket counts as the level of nesting.
            return Not(self.operand())
        cursor.descend()
        operand = self.operand()
        cursor.ascend()
        return Not(operand)

    def _bracketed(self) -> Formula:
        cursor = self.cursor
        cursor.descend()
        cursor.at += 1
        inner = self.equivalence()
        cursor.expect(")", "“and”, “or”, “->” or a closing bracket")
        cursor.ascend()
        return inner

    def _count(self, bound: Bound) -> Formula:
        """Reads `atmost(1, a, b)`."""
        cursor = self.cursor
        cursor.descend()
        cursor.at += 2  # The bound and its bracket.
        if cursor.token.startswith("-"):
            cursor.fail("A count cannot be negative.")
        number = cursor.whole_number(f"how many, as in {bound}(1, a, b)")
        cursor.expect(",", "“,” and the things to count")
        if cursor.token == ")":
            cursor.expected("the things to count")
        operands = tuple(cursor.items(self.equivalence, ")"))
        cursor.ascend()
        return Count(bound, number, operands)

    def _refuse_further_arrow(self) -> None:
        self._refuse_next(_CHAIN_OF_ARROWS, "->", "excludes")

    def _refuse_next(self, message: str, *symbols: str) -> None:
        """Fails if one of these symbols is at the cursor."""
        if self.symbols[self.cursor.at] in symbols:
            self.cursor.fail(message)


class _ParserWithSumsAndElse(_Parser):
    def __init__(self, cursor: Cursor, vocabulary: Vocabulary) -> None:
        super().__init__(cursor, vocabulary)
        # Handing it `self` would make a reference cycle, which keeps the tokens alive until a collection.
        self._sums = RuleSumParser(AtomParser(cursor, vocabulary))

    def operand(self) -> Formula:
        if self._sums.at_comparison():
            return self._sums.comparison()
        return super().operand()

    def conditional(self) -> Formula:
        cursor = self.cursor
        if_then = self._condition_and_consequence()
        if cursor.token.lower() != "else":
            return if_then
        cursor.at += 1
        cursor.descend()
        otherwise = self.conditional() if self.accept("if") else self.disjunction()
        cursor.ascend()
        self._refuse_further_arrow()
        return if_then_else(if_then.left, if_then.right, otherwise)
