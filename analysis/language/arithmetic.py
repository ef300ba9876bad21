"""Exact arithmetic on the sums in rules, and the limits on their size."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from operator import add

from analysis import limits
from analysis.language.cases import Cases, cases_of
from analysis.language.formulas import Linear, Sum, Term
from analysis.language.quantities import Quantity
from analysis.vocabulary import EXACT, Variable, Vocabulary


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
        numbers.update(line.amount for line in quantity.conditional_lines)
    return numbers


def has_too_many_digits(number: Decimal) -> bool:
    """Whether the number is too long when it is written out. The zeros of 1000 and of 0.001 count."""
    _, digits, exponent = EXACT.normalize(number).as_tuple()
    before_point = len(digits) + int(exponent)
    after_point = -int(exponent)
    return max(len(digits), before_point, after_point) > limits.DIGITS


@dataclass
class Weights:
    """A sum in the form that a solver needs: a constant, and what each value of each variable adds to it."""

    constant: Fraction = Fraction()
    #: By variable and value. Every value of those variables is there.
    amounts: dict[str, dict[str, Fraction]] = field(default_factory=dict)
    #: What is added in each case, for the amounts that depend on a choice. It comes on top of `amounts`.
    by_case: dict[Cases, list[Fraction]] = field(default_factory=dict)

    @classmethod
    def of(cls, terms: Sum, vocabulary: Vocabulary) -> "Weights":
        weights = cls()
        for term in terms:
            if term.quantity:
                weights._add_quantity(Fraction(term.factor), term.quantity, vocabulary)
            else:
                weights.constant += Fraction(term.factor)
        return weights

    @classmethod
    def of_difference(cls, atom: Linear, vocabulary: Vocabulary) -> "Weights":
        """The weights of a comparison's left side minus its right side."""
        return cls.of(atom.left + negated(atom.right), vocabulary)

    def _add_quantity(self, factor: Fraction, quantity: Quantity, vocabulary: Vocabulary) -> None:
        for name, by_value in quantity.amounts.items():
            if name not in quantity.conditional:
                self._add_values(factor, vocabulary[name], by_value)
                continue
            cases, amounts = cases_of(vocabulary[name], by_value, quantity.conditional[name], vocabulary)
            values = vocabulary[name].values
            if len(amounts) == len(values):  # None of its conditions makes a difference.
                self._add_values(factor, vocabulary[name], dict(zip(values, amounts, strict=True)))
            else:
                self._add_cases(factor, cases, amounts)

    def _add_values(self, factor: Fraction, variable: Variable, by_value: Mapping[str, Decimal]) -> None:
        if variable.name not in self.amounts:
            self.amounts[variable.name] = dict.fromkeys(variable.values, Fraction())
        for value, amount in by_value.items():
            self.amounts[variable.name][value] += factor * Fraction(amount)

    def _add_cases(self, factor: Fraction, cases: Cases, amounts: Sequence[Decimal]) -> None:
        row = [factor * Fraction(amount) for amount in amounts]
        if cases in self.by_case:
            row = list(map(add, self.by_case[cases], row))
        self.by_case[cases] = row

    def bounds(self, choices: Mapping[str, str]) -> tuple[Fraction, Fraction]:
        """With these choices, the sum is no less than the first and no more than the second.

        It ignores the rules, and takes each variable's amount by itself. So while a condition is open that
        several amounts depend on, the sum may be unable to reach the two.
        """
        least = most = self.constant
        for possible in self._possible_amounts(choices):
            least += min(possible)
            most += max(possible)
        return least, most

    def _possible_amounts(self, choices: Mapping[str, str]) -> Iterator[list[Fraction]]:
        for name, by_value in self.amounts.items():
            chosen = choices.get(name)
            yield [by_value[chosen]] if chosen in by_value else list(by_value.values())
        for cases, row in self.by_case.items():
            yield [row[position] for position in cases.possible(choices)]


def as_decimal(number: Fraction) -> Decimal:
    """The fraction as a decimal without needless zeros. One that never ends, such as 1/3, is rounded."""
    return EXACT.normalize(EXACT.divide(number.numerator, number.denominator))
