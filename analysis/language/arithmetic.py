"""Exact arithmetic on sums."""

from collections.abc import Mapping
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from analysis import limits
from analysis.language.formulas import Linear, Sum, Term
from analysis.vocabulary import Vocabulary

#: It rounds nothing that is within the limits.
EXACT = Context(prec=10 * limits.DIGITS)
NOT_LINEAR = "One side of a “*” must be a number. Two variables cannot be multiplied."


def times(one: Sum, other: Sum) -> Sum | None:
    """`None` unless one of them is a number."""
    for factor, terms in ((one, other), (other, one)):
        if not any(term.quantity for term in factor):
            number = Decimal(0)
            for term in factor:
                number = EXACT.add(number, term.factor)
            return tuple(Term(EXACT.multiply(number, term.factor), term.quantity) for term in terms)
    return None


def negated(terms: Sum) -> Sum:
    return tuple(Term(EXACT.minus(term.factor), term.quantity) for term in terms)


def limit_fault(atom: Linear) -> str | None:
    if not atom.quantities:
        return "This compares two numbers, and says nothing about the product."
    if len(atom.left) + len(atom.right) > limits.TERMS:
        return f"A comparison can have at most {limits.TERMS:,} terms."
    amounts = (own.values() for quantity in set(atom.quantities) for own in quantity.amounts.values())
    numbers = {*(term.factor for term in (*atom.left, *atom.right)), *(n for some in amounts for n in some)}
    if too_long := next((number for number in numbers if has_too_many_digits(number)), None):
        return f"A number in a sum can have at most {limits.DIGITS} digits, and {too_long:.3g} has more."
    return None


def has_too_many_digits(number: Decimal) -> bool:
    _, digits, exponent = EXACT.normalize(number).as_tuple()
    return max(len(digits), len(digits) + int(exponent), -int(exponent)) > limits.DIGITS


class Weights(NamedTuple):
    """A sum as a constant, and an amount for each value of each of its variables."""

    constant: Fraction
    amounts: dict[str, dict[str, Fraction]]

    @classmethod
    def of(cls, terms: Sum, vocabulary: Vocabulary) -> "Weights":
        constant, amounts = Fraction(), dict[str, dict[str, Fraction]]()
        for number, quantity in terms:
            factor = Fraction(number)
            constant += 0 if quantity else factor
            for name, own in quantity.amounts.items() if quantity else ():
                if name not in amounts:
                    amounts[name] = dict.fromkeys(vocabulary[name].values, Fraction())
                for value, amount in own.items():
                    amounts[name][value] += factor * Fraction(amount)
        return cls(constant, amounts)

    @classmethod
    def of_difference(cls, atom: Linear, vocabulary: Vocabulary) -> "Weights":
        return cls.of(atom.left + negated(atom.right), vocabulary)

    def bounds(self, choices: Mapping[str, str]) -> tuple[Fraction, Fraction]:
        """The least and the most that it can come to with these choices, whatever the rules say."""
        left = [
            [own[choices[name]]] if choices.get(name) in own else own.values()
            for name, own in self.amounts.items()
        ]
        return self.constant + sum(map(min, left)), self.constant + sum(map(max, left))


def as_decimal(number: Fraction) -> Decimal:
    return EXACT.normalize(EXACT.divide(number.numerator, number.denominator))
