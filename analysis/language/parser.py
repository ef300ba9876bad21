"""From a rule's text to its formula."""

from analysis.errors import InputError
from analysis.language.atoms import AtomParser
from analysis.language.cursor import END, Cursor, read_text
from analysis.language.formulas import And, Bound, Constant, Count, Formula, Iff, Implies, Not, all_of, any_of
from analysis.language.sums import SumParser
from analysis.language.tokens import TOKENS
from analysis.names import normalize
from analysis.vocabulary import Vocabulary

_SIGNS_OF_MORE = frozenset("else + - * / ( < <= > >= ≤ ≥ = == != <> ≠".split())
_LOOK_AHEAD = 8
_CHAIN = (
    "A chain of arrows needs brackets, because it can be read in two ways. "
    "Write a -> (b -> c) or (a -> b) -> c."
)
_COMPOUND = (
    "What follows “excludes” needs brackets, because it can be read in two ways. "
    "a excludes (b or c) forbids each of them; a excludes (b and c) forbids only both together."
)


def parse_rule(text: str, vocabulary: Vocabulary) -> Formula:
    """Raises `InputError`, with the place and the cause."""
    return read_text(lambda cursor: read_rule(cursor, vocabulary), normalize(text), TOKENS)


def read_rule(cursor: Cursor, vocabulary: Vocabulary) -> Formula:
    """The rule that runs from the cursor to the end."""
    start = cursor.at
    try:
        return _whole(_Parser(cursor, vocabulary))
    except InputError:
        if _SIGNS_OF_MORE.isdisjoint(map(str.lower, cursor.tokens[start : cursor.at + _LOOK_AHEAD])):
            raise
    # Sums and `else` get their turn only now. So they reserve no word, and cost other rules no time.
    cursor.rewind(start)
    return _whole(_FullParser(cursor, vocabulary))


def _whole(parser: "_Parser") -> Formula:
    cursor, formula = parser.cursor, parser.equivalence()
    if cursor.token == "." and cursor.tokens[cursor.at + 1] == END:
        cursor.fail("A rule ends without a full stop.")
    cursor.expect_end("“and”, “or”, “->” or the end of the rule")
    return formula


class _Parser(AtomParser):
    """One method for each level of binding, from the loosest to the tightest."""

    def equivalence(self) -> Formula:
        formula = self.implication()
        if self.accept("<->"):
            formula = Iff(formula, self.implication())
            self._refuse(_CHAIN, "<->")
        return formula

    def implication(self) -> Formula:
        conditional = self.accept("if")
        left = self.disjunction()
        if conditional:
            self._refuse(_CHAIN, "->", "excludes")
            self.accept(",")
            if not self.accept("then"):
                self.cursor.expected("“then”")
            right = self.disjunction()
            self._refuse(_CHAIN, "->", "excludes")
            return self.conditional(left, right)
        if self.accept("->"):
            right = self.disjunction()
        elif self.accept("excludes"):
            right = Not(self.operand())
            self._refuse(_COMPOUND, "and", "or")
        else:
            return left
        self._refuse(_CHAIN, "->", "excludes")
        return Implies(left, right)

    def conditional(self, condition: Formula, consequence: Formula) -> Formula:
        return Implies(condition, consequence)

    def disjunction(self) -> Formula:
        """Reads the conjunctions too. Rules are mostly these, and a call for each would cost most."""
        cursor, symbols = self.cursor, self.symbols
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
        match symbol := self.symbols[self.cursor.at]:
            case None:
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
        cursor = self.cursor
        cursor.descend()
        cursor.at += 2
        if cursor.token.startswith("-"):
            cursor.fail("A count cannot be negative.")
        number = cursor.whole_number(f"how many, as in {bound}(1, a, b)")
        cursor.expect(",", "“,” and the things to count")
        if cursor.token == ")":
            cursor.expected("the things to count")
        operands = tuple(cursor.items(self.equivalence, ")"))
        cursor.ascend()
        return Count(bound, number, operands)

    def _refuse(self, message: str, *symbols: str) -> None:
        if self.symbols[self.cursor.at] in symbols:
            self.cursor.fail(message)


class _FullParser(_Parser, SumParser):
    def operand(self) -> Formula:
        return self.comparison() if self.at_comparison() else super().operand()

    def conditional(self, condition: Formula, consequence: Formula) -> Formula:
        cursor = self.cursor
        if cursor.token.lower() != "else":
            return Implies(condition, consequence)
        cursor.at += 1
        cursor.descend()
        otherwise = self.implication() if self.symbols[cursor.at] == "if" else self.disjunction()
        cursor.ascend()
        self._refuse(_CHAIN, "->", "excludes")
        return And((Implies(condition, consequence), Implies(Not(condition), otherwise)))
