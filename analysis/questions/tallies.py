"""What the sums in a rule come to, and the running totals of some choices."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from analysis.language.arithmetic import Weights, as_decimal
from analysis.language.english import sum_in_english
from analysis.language.formulas import Formula, Linear, Sum, sums_in
from analysis.language.mixed_units import unit_of
from analysis.language.quantities import Attributes
from analysis.vocabulary import Vocabulary


def with_unit(number: Decimal, unit: str) -> str:
    return f"{number:,f} {unit}".strip()


def tallies(formula: Formula, choices: Mapping[str, str], vocabulary: Vocabulary) -> list[str]:
    """A sentence for each of its sums: what that comes to with these choices, and its limit."""
    return [_tally(atom, choices, vocabulary) for atom in sums_in(formula)]


def _tally(atom: Linear, choices: Mapping[str, str], vocabulary: Vocabulary) -> str:
    left, sign, right = atom.left, atom.sign, atom.right
    if len(left) == 1 and left[0].quantity is None:
        left, sign, right = right, sign.translate(str.maketrans("<>", "><")), left
    unit = unit_of(atom, vocabulary)

    def reckoned(terms: Sum, *, at_least: bool) -> str:
        low, high = map(as_decimal, Weights.of(terms, vocabulary).bounds(choices))
        if low == high or sign == "=":
            return with_unit(low, unit) if low == high else f"between {low:,f} and {with_unit(high, unit)}"
        return f"at least {with_unit(low, unit)}" if at_least else f"at most {with_unit(high, unit)}"

    is_cap, limit = (
        sign.startswith("<"),
        {"<": "The limit", ">": "The minimum", "=": "What it must be"}[sign[0]],
    )
    named = f", {sum_in_english(right, vocabulary)}," if any(term.quantity for term in right) else ""
    total = f"Here {sum_in_english(left, vocabulary)} comes to {reckoned(left, at_least=is_cap)}."
    return f"{total} {limit}{named} is {reckoned(right, at_least=not is_cap)}."


@dataclass(frozen=True)
class Total:
    """It `is_final` if every variable that can change it has its value."""

    attribute: str
    amount: Decimal
    unit: str
    is_final: bool

    def __str__(self) -> str:
        return with_unit(self.amount, self.unit)


def totals(choices: Mapping[str, str], vocabulary: Vocabulary) -> Iterator[Total]:
    attributes = vocabulary.derived(Attributes)
    for name, amounts in attributes.amounts.items():
        amount = sum(
            (Fraction(own.get(choices.get(variable, ""), 0)) for variable, own in amounts.items()), Fraction()
        )
        yield Total(
            name, as_decimal(amount), attributes.units.get(name, ""), amounts.keys() <= choices.keys()
        )
