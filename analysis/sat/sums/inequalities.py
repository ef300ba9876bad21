"""The normal form of a comparison of sums, so that `2 * a <= 8` and `a < 5` share gates and a meaning.

All variables are brought to one side. Their coefficients are scaled to whole numbers with no common divisor,
and shifted so that each variable's lowest is 0. What is left of the comparison is a range for that sum.

If `a` is 2, 4 or 6, both comparisons above become the term `("a", (0, 1, 2))` with the range from 0 to 1.

A variable whose amounts depend on other choices has its `Cases` in place of its name, and a coefficient for
each case. All the reasoning here holds for any values of the terms, so it does not matter that such terms are
not independent of each other.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from math import ceil, floor, gcd, lcm
from typing import NamedTuple, TypeAlias

from analysis.language.arithmetic import Weights
from analysis.language.cases import Cases
from analysis.language.formulas import Linear
from analysis.vocabulary import Vocabulary

#: What a term's amount depends on: the value of the variable with this name, or which of these cases holds.
Subject: TypeAlias = str | Cases
#: A subject, and a coefficient for each of its values or cases: what the sum gains with that one.
#: This must stay a plain tuple, since a rule's stored meaning is a digest of how it prints.
Term: TypeAlias = tuple[Subject, tuple[int, ...]]
#: A sum in normal form. Its terms are sorted by name, and those with cases come last.
Terms: TypeAlias = tuple[Term, ...]

#: The sign that says the same once the two sides have changed places.
MIRRORED_SIGNS = {"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


def highest_sum(terms: Terms) -> int:
    """The most that the sum can come to. The least is 0."""
    return sum(max(coefficients) for _, coefficients in terms)


@dataclass(frozen=True)
class SumRange:
    """Says that the sum of `terms` lies from `low` to `high`. It can never hold if `low` is the higher."""

    terms: Terms
    low: int
    high: int

    @classmethod
    def of(cls, comparison: Linear, vocabulary: Vocabulary) -> "SumRange":
        # Whatever is done to the amounts on the left is done to the limit on the right too.
        amounts, limit = _variables_to_the_left(comparison, vocabulary)

        denominator = lcm(*[amount.denominator for amount in chain.from_iterable(amounts.values())])
        whole_amounts = {variable: _scaled(row, denominator) for variable, row in amounts.items()}
        limit *= denominator

        divisor = _common_step(whole_amounts.values())
        terms = []
        for variable, row in whole_amounts.items():
            origin = min(row) if divisor > 0 else max(row)
            terms.append((variable, tuple((amount - origin) // divisor for amount in row)))
            limit -= origin
        limit /= divisor

        sign = comparison.sign if divisor > 0 else MIRRORED_SIGNS[comparison.sign]
        return cls._compared(tuple(terms), sign, limit)

    @classmethod
    def _compared(cls, terms: Terms, sign: str, limit: Fraction) -> "SumRange":
        most = highest_sum(terms)
        ranges = {
            "=": (ceil(limit), floor(limit)),
            "<": (0, ceil(limit) - 1),
            "<=": (0, floor(limit)),
            ">": (floor(limit) + 1, most),
            ">=": (ceil(limit), most),
        }
        low, high = ranges[sign]
        return cls(terms, max(low, 0), min(high, most))


def _variables_to_the_left(
    comparison: Linear, vocabulary: Vocabulary
) -> tuple[dict[Subject, list[Fraction]], Fraction]:
    """Gives each variable's amounts on the left side, and the number that is then on the right."""
    difference = Weights.of_difference(comparison, vocabulary)
    limit = -difference.constant
    rows: list[tuple[Subject, list[Fraction]]] = []
    for variable in sorted(difference.amounts):
        rows.append((variable, list(difference.amounts[variable].values())))
    rows += sorted(difference.by_case.items())

    amounts = {}
    for subject, row in rows:
        if any(amount != row[0] for amount in row):
            amounts[subject] = row
        else:
            limit -= row[0]  # It adds the same whatever its value.
    return amounts, limit


def _scaled(amounts: list[Fraction], denominator: int) -> list[int]:
    return [amount.numerator * (denominator // amount.denominator) for amount in amounts]


def _common_step(rows: Iterable[list[int]]) -> int:
    """The greatest common divisor of the steps between the amounts of each variable.

    A step is the difference between an amount and the variable's first amount. The divisor takes the sign of
    the first step, so that a sum and its negative get the same terms.
    """
    steps = []
    for row in rows:
        steps += [amount - row[0] for amount in row if amount != row[0]]
    if not steps:
        return 1
    return gcd(*steps) if steps[0] > 0 else -gcd(*steps)


class AtLeast(NamedTuple):
    """Says that the sum of `terms` is at least `bound`."""

    terms: Terms
    bound: int

    def negated(self) -> "AtLeast":
        """Says that the sum is below the bound, by counting how far each term is below its highest."""
        shortfalls = []
        for variable, coefficients in self.terms:
            highest = max(coefficients)
            shortfalls.append((variable, tuple(highest - coefficient for coefficient in coefficients)))
        return AtLeast(tuple(shortfalls), highest_sum(self.terms) - self.bound + 1)

    def plainly_implies(self, other: "AtLeast") -> bool:
        """Whether the coefficients alone show that this inequality implies `other`. `False` says nothing.

        It works out, variable by variable, the least that the other sum minus this sum can be. If this bound
        plus that difference reaches the other bound, the implication is sure. For example, `2a >= 2` implies
        `2a + b >= 2`, since the difference is b, which is at least 0.
        """
        premise = dict(self.terms)
        conclusion = dict(other.terms)
        shared = next((variable for variable in premise if variable in conclusion), None)
        if shared is None:
            return False
        # The normal form has scaled each sum by itself. A shared variable brings them back to one scale.
        premise_scale = max(conclusion[shared])
        conclusion_scale = max(premise[shared])

        # A variable that only the conclusion has can only add to the difference.
        least_difference = 0
        for variable, coefficients in premise.items():
            counterparts = conclusion.get(variable, [0] * len(coefficients))
            least_difference += min(
                conclusion_scale * counterpart - premise_scale * coefficient
                for coefficient, counterpart in zip(coefficients, counterparts, strict=True)
            )
        least_conclusion = premise_scale * self.bound + least_difference
        # The other sum is a whole number, so it reaches its bound if it exceeds the number below that.
        return least_conclusion > conclusion_scale * (other.bound - 1)
