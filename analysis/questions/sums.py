"""What the sums in a rule come to, and the running totals of some choices."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from analysis.language.arithmetic import Weights, as_decimal
from analysis.language.formulas import Formula, Linear, sums_in
from analysis.language.mixed_units import unit_of
from analysis.language.quantities import Attributes
from analysis.sat.sums.inequalities import MIRRORED_SIGNS
from analysis.sentences.english import sum_in_english
from analysis.vocabulary import Choice, Vocabulary

#: What the right side of a comparison is called, by its sign.
_LIMIT_NAMES = {
    "<": "The limit",
    "<=": "The limit",
    ">": "The minimum",
    ">=": "The minimum",
    "=": "What it must be",
}


def with_unit(number: Decimal, unit: str) -> str:
    return f"{number:,f} {unit}".strip()


def sums_in_words(formula: Formula, choices: Mapping[str, str], vocabulary: Vocabulary) -> list[str]:
    """A sentence for each sum in the rule: what it comes to with these choices, and what its limit is."""
    return [_tally(comparison, choices, vocabulary) for comparison in sums_in(formula)]


def _tally(comparison: Linear, choices: Mapping[str, str], vocabulary: Vocabulary) -> str:
    unit = unit_of(comparison, vocabulary)
    comparison = _with_the_sum_first(comparison)
    sign = comparison.sign
    total = _amount_in_words(Weights.of(comparison.left, vocabulary), choices, unit, sign)
    limit = _amount_in_words(Weights.of(comparison.right, vocabulary), choices, unit, MIRRORED_SIGNS[sign])

    limit_name = _LIMIT_NAMES[sign]
    if any(term.quantity for term in comparison.right):
        limit_name += f", {sum_in_english(comparison.right, vocabulary)},"
    return f"Here {sum_in_english(comparison.left, vocabulary)} comes to {total}. {limit_name} is {limit}."


def _with_the_sum_first(comparison: Linear) -> Linear:
    """Turns `100 >= total(price)` round."""
    starts_with_a_number = len(comparison.left) == 1 and comparison.left[0].quantity is None
    if starts_with_a_number:
        return Linear(comparison.right, MIRRORED_SIGNS[comparison.sign], comparison.left)
    return comparison


def _amount_in_words(side: Weights, choices: Mapping[str, str], unit: str, sign: str) -> str:
    """What one side comes to, where `sign` says how it must compare with the other.

    If the choices leave that open, it gives the best case: the least for a side that must be the smaller.
    """
    least, most = side.bounds(choices)
    low = as_decimal(least)
    high = as_decimal(most)
    if low == high:
        return with_unit(low, unit)
    if sign == "=":
        return f"between {low:,f} and {with_unit(high, unit)}"
    if sign in ("<", "<="):
        return f"at least {with_unit(low, unit)}"
    return f"at most {with_unit(high, unit)}"


@dataclass(frozen=True)
class Total:
    """What an attribute, such as the price, adds up to over some choices."""

    attribute: str
    amount: Decimal
    unit: str
    #: Whether every variable that can change it has its value, be it through an amount or a condition.
    is_final: bool

    def __str__(self) -> str:
        return with_unit(self.amount, self.unit)


def totals(choices: Mapping[str, str], vocabulary: Vocabulary) -> Iterator[Total]:
    """The running total of each attribute that has amounts. A condition that is still open does not hold."""
    attributes = vocabulary.derived(Attributes)
    for attribute, amounts in attributes.amounts.items():
        total = Fraction()
        for variable in amounts.keys() & choices.keys():
            choice = Choice(variable, choices[variable])
            total += Fraction(attributes.amount_of(attribute, choice, choices) or 0)
        is_final = amounts.keys() <= choices.keys() and not _awaits_condition(attribute, choices, vocabulary)
        yield Total(attribute, as_decimal(total), attributes.units.get(attribute, ""), is_final)


def _awaits_condition(attribute: str, choices: Mapping[str, str], vocabulary: Vocabulary) -> bool:
    """Whether the amount of one of the choices depends on a variable that has no value yet."""
    attributes = vocabulary.derived(Attributes)
    for variable in attributes.conditional.get(attribute, ()):
        choice = Choice(variable, choices[variable])
        so_far = attributes.amount_of(attribute, choice, choices) or 0
        for when, amount in attributes.lines_of(attribute, choice):
            if choices.get(when.variable) == when.value:
                break
            if when.variable not in choices and amount != so_far:
                return True
    return False
