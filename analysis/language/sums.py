"""Parses a comparison of two sums. The rule language and UVL share this grammar:

    comparison = sum sign sum
    sum        = product, then any number of "+" or "-" and a product
    product    = factor, then any number of "*" and a factor
    factor     = number | quantity | "(" sum ")"

Brackets are multiplied out as they are read, so each side becomes a flat list of terms.
"""

from abc import ABC, abstractmethod
from decimal import Decimal
from typing import ClassVar, NamedTuple

from analysis.language.arithmetic import has_too_many_digits, limit_fault, negated, times
from analysis.language.cursor import Cursor
from analysis.language.formulas import Formula, Linear, Not, Sum, Term, as_sum
from analysis.language.quantities import Attributes, Quantity
from analysis.vocabulary import Vocabulary

_NOT_LINEAR = "One side of a “*” must be a number. Two variables cannot be multiplied."


class SumMessages(NamedTuple):
    """How a language words the refusals that all of them have."""

    #: What is expected after a sum in brackets.
    closing_bracket: str
    too_many_digits: str
    division: str


class SumParser(ABC):
    """A subclass says how its language spells signs, numbers and quantities."""

    messages: ClassVar[SumMessages]
    #: Whether a minus can stand before any factor, as in `-(a + b)`.
    has_unary_minus: ClassVar[bool]

    def __init__(self, cursor: Cursor, vocabulary: Vocabulary) -> None:
        self.cursor = cursor
        self.vocabulary = vocabulary

    @property
    def attributes(self) -> Attributes:
        return self.vocabulary.derived(Attributes)

    @abstractmethod
    def take_sign(self) -> str:
        """Reads the sign between the two sums, and gives it as `=`, `!=` or one of `ORDERS`."""

    @abstractmethod
    def take_operator(self) -> str | None:
        """Reads the `+` or `-` before a further product, or gives `None` if the sum ends here."""

    @abstractmethod
    def peek_number(self) -> Decimal | None:
        """The number that the next token stands for, if any. The cursor does not move."""

    @abstractmethod
    def take_quantity(self) -> Quantity:
        """Reads a factor that is neither a number nor in brackets."""

    def comparison(self) -> Formula:
        start = self.cursor.at
        left = self._sum()
        sign = self.take_sign()
        right = self._sum()
        atom = Linear(left, "=" if sign == "!=" else sign, right)
        if fault := limit_fault(atom):
            self.cursor.fail(fault, start)
        return Not(atom) if sign == "!=" else atom

    def _sum(self) -> Sum:
        terms = list(self._product())
        while operator := self.take_operator():
            product = self._product()
            terms += negated(product) if operator == "-" else product
        return tuple(terms)

    def _product(self) -> Sum:
        cursor = self.cursor
        terms = self._factor()
        while cursor.accept("*"):
            star = cursor.at - 1
            product = times(terms, self._factor())
            if product is None:
                cursor.fail(_NOT_LINEAR, star)
            if any(has_too_many_digits(term.factor) for term in product):
                cursor.fail(self.messages.too_many_digits, star)
            terms = product
        if cursor.token == "/":
            cursor.fail(self.messages.division)
        return terms

    def _factor(self) -> Sum:
        number = self.peek_number()
        if number is not None:
            self.cursor.at += 1
            return (Term(number),)
        if self.cursor.token == "(":
            return self._bracketed()
        if self.cursor.token == "-" and self.has_unary_minus:
            return self._negation()
        return as_sum(self.take_quantity())

    def _bracketed(self) -> Sum:
        self.cursor.descend()
        self.cursor.expect("(")
        terms = self._sum()
        self.cursor.expect(")", self.messages.closing_bracket)
        self.cursor.ascend()
        return terms

    def _negation(self) -> Sum:
        self.cursor.descend()
        self.cursor.expect("-")
        terms = negated(self._factor())
        self.cursor.ascend()
        return terms
