"""Exact arithmetic on the sums in rules, and the limits on their size."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from analysis import limits
from analysis.language.formulas import Linear, Sum, Term
from analysis.vocabulary import EXACT, Vocabulary


def times(left: Sum, right: Sum) -> Sum | None:
    """The product of two sums, multiplied out. `None` if both have a quantity, as that is not linear."""
    if _is_constant(left):
        return _scaled(right, left)
    if _is_constant(right):
        return _scaled(left, right)
    return None


def _is_constant(terms: Sum) -> bool:
    return not any(term.quantity for term in terms)


def _scaled(terms: Sum, constants: Sum) -> Sum:
    multiplier = Decimal(0)
    for constant in constants:
        multiplier = EXACT.add(multiplier, constant.factor)
    return tuple(Term(EXACT.multiply(multiplier, term.factor), term.quantity) for term in terms)


def negated(terms: Sum) -> Sum:
    return tuple(Term(EXACT.minus(term.factor), term.quantity) for term in terms)


def limit_fault(atom: Linear) -> str | None:
    """Why a rule cannot have this comparison, if it cannot."""
    if not atom.quantities:
        return "This compares two numbers, and says nothing about the product."
    if len(atom.terms) > limits.TERMS:
        return f"A comparison can have at most {limits.TERMS:,} terms."
    for number in _numbers_in(atom):
        if has_too_many_digits(number):
            return f"A number in a sum can have at most {limits.DIGITS} digits, and {number:.3g} has more."
    return None


def _numbers_in(atom: Linear) -> set[Decimal]:
    """The factors of a comparison, and every amount that its quantities can add."""
    numbers = {term.factor for term in atom.terms}
    for quantity in set(atom.quantities):
        for by_value in quantity.amounts.values():
            numbers.update(by_value.values())
    return numbers


def has_too_many_digits(number: Decimal) -> bool:
    """Whether the number is too long when it is written out. The zeros of 1000 and of 0.001 count."""
    _, digits, exponent = EXACT.normalize(number).as_tuple()
    before_point = len(digits) + int(exponent)
    after_point = -int(exponent)
    return max(len(digits), before_point, after_point) > limits.DIGITS


class Weights(NamedTuple):
    """A sum in the form that a solver needs: a constant, and what each value of each variable adds to it."""

    constant: Fraction
    #: By variable and value. Every value of those variables is there.
    amounts: dict[str, dict[str, Fraction]]

    @classmethod
    def of(cls, terms: Sum, vocabulary: Vocabulary) -> "Weights":
        constant = Fraction()
        amounts: dict[str, dict[str, Fraction]] = {}
        for term in terms:
            factor = Fraction(term.factor)
            if term.quantity is None:
                constant += factor
                continue
            for name, by_value in term.quantity.amounts.items():
                if name not in amounts:
                    amounts[name] = dict.fromkeys(vocabulary[name].values, Fraction())
                for value, amount in by_value.items():
                    amounts[name][value] += factor * Fraction(amount)
        return cls(constant, amounts)

    @classmethod
    def of_difference(cls, atom: Linear, vocabulary: Vocabulary) -> "Weights":
        """The weights of a comparison's left side minus its right side."""
        return cls.of(atom.left + negated(atom.right), vocabulary)

    def bounds(self, choices: Mapping[str, str]) -> tuple[Fraction, Fraction]:
        """The least and the most that the sum can come to with these choices, whatever the rules say."""
        least = most = self.constant
        for name, by_value in self.amounts.items():
            chosen = choices.get(name)
            possible = [by_value[chosen]] if chosen in by_value else list(by_value.values())
            least += min(possible)
            most += max(possible)
        return least, most


def as_decimal(number: Fraction) -> Decimal:
    """The fraction as a decimal without needless zeros. One that never ends, such as 1/3, is rounded."""
    return EXACT.normalize(EXACT.divide(number.numerator, number.denominator))
