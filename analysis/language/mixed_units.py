"""Finds comparisons that mix units, such as metres with centimetres, and converts those that it can.

A strict rule compares bare numbers, so that a stored one never changes its meaning. A conversion is a factor
in the rule's own text, as in `100 * length > width`. It is put there when the rule is typed or imported.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from analysis.errors import InputError, Problem
from analysis.language.arithmetic import EXACT, as_decimal
from analysis.language.formulas import Atom, Equal, Formula, Linear, Sum, Term, atoms_of, map_atoms
from analysis.language.quantities import Attributes, Quantity, unit_of_values, units_of
from analysis.language.tokens import quote
from analysis.names import shown
from analysis.units import is_known_unit, same_unit, size_of
from analysis.vocabulary import Vocabulary

#: A whole factor up to this one counts things, as in `2 * length`. Any other may be meant to convert.
_LARGEST_COUNT = 9
#: How far a factor may be rounded, as in 2.2 pounds to the kilogram.
_ROUNDING = Fraction(101, 100)
_MOST_NAMES_SEARCHED = 500


@dataclass(frozen=True)
class Mixture:
    """What is wrong with one comparison, and how to mend it. `converted` is there if that leaves no doubt."""

    fault: str
    advice: str
    converted: Linear | None = None

    @property
    def warning(self) -> str:
        """For a rule that stays as it is."""
        return f"{self.fault} The rule does not convert them. {self.advice}"


@dataclass
class _InOneUnit:
    """The terms of a comparison that share a unit. `name` is the first one's variable or attribute."""

    unit: str
    name: str
    factors: list[Fraction] = field(default_factory=list)


def mixtures_in(formula: Formula, vocabulary: Vocabulary) -> list[Mixture]:
    found = (_mixture(atom, vocabulary) for atom in atoms_of(formula))
    return [mixture for mixture in found if mixture]


def converted(formula: Formula, vocabulary: Vocabulary) -> Formula:
    """With factors in the comparisons that can be converted beyond doubt. The others stay as they are."""

    def convert(atom: Atom) -> Formula:
        mixture = _mixture(atom, vocabulary)
        return mixture.converted if mixture and mixture.converted else atom

    return map_atoms(formula, convert)


def in_one_unit(formula: Formula, vocabulary: Vocabulary, line: int = 1) -> Formula:
    """The formula itself, unless it mixes units. Raises `InputError` if they cannot be converted."""
    mixtures = mixtures_in(formula, vocabulary)
    for mixture in mixtures:
        if mixture.converted is None:
            raise InputError(Problem(f"{mixture.fault} {mixture.advice}", line))
    return converted(formula, vocabulary) if mixtures else formula


def unit_of(atom: Linear, vocabulary: Vocabulary) -> str:
    """The unit of both sides, if that can be told. In `100 * length > width`, it is the width's."""
    groups = _by_unit(atom, vocabulary)
    if len(groups) > 1:
        groups = [group for group in groups if 1 in group.factors]
    return groups[0].unit if len(groups) == 1 else ""


class MeasuredNames:
    """Tells most rules that mix no units by their text. Get it with `vocabulary.derived(MeasuredNames)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        attributes = vocabulary.derived(Attributes)
        variables = {it.name: unit_of_values(it) for it in vocabulary if unit_of_values(it) and it.numbers}
        units = {*variables.values(), *attributes.units.values(), *attributes.own_units.values()}
        self.has_several_units = len(units) > 1
        names = [*variables, *attributes.units]
        # A name that is a number can be typed in other ways, such as 4.0 for 4.
        spellings = [re.escape(quote(name)[1:-1].casefold().rstrip("0.")) for name in names]
        self._search = re.compile("|".join(spellings) if len(names) <= _MOST_NAMES_SEARCHED else "").search

    def may_be_mixed_in(self, text: str) -> bool:
        return self.has_several_units and self._search(text.casefold()) is not None


def _mixture(atom: Atom, vocabulary: Vocabulary) -> Mixture | None:
    comparison = _as_numbers(atom, vocabulary) if isinstance(atom, Equal) else atom
    if not isinstance(comparison, Linear):
        return None
    for quantity in comparison.quantities:
        units = units_of(quantity, vocabulary)
        if len(units) > 1:
            fault = (
                f"{shown(quantity.attribute)} is in {units[0]} for some values, and in {units[1]} for others."
            )
            return Mixture(fault, "A moderator must bring its amounts to one unit.")
    kinds = _by_kind(_by_unit(comparison, vocabulary))
    for groups in kinds:
        conversions = _conversions(groups)
        if not _is_converted(groups, conversions):
            is_plain = len(kinds) == 1 and _is_plain(comparison, vocabulary)
            result = _with_factors(comparison, conversions, vocabulary) if is_plain else None
            return Mixture(_fault(groups[0], groups[1]), _advice(groups, conversions), result)
    without_rate = [groups[0] for groups in kinds if not _has_rate(groups)]
    are_counts = not any(is_known_unit(group.unit) for group in without_rate)  # As in `2 doors`.
    if len(without_rate) > 1 and not are_counts:
        advice = "Give the rate between them as a factor, or list the combinations that you mean."
        return Mixture(_fault(without_rate[0], without_rate[1]), advice)
    return None


def _as_numbers(atom: Equal, vocabulary: Vocabulary) -> Linear | None:
    """By their names, `2 m` would never equal `200 cm`."""
    left = vocabulary[atom.left]
    right = vocabulary[atom.right]
    if not (left.numbers and right.numbers):
        return None
    return Linear(
        (Term(Decimal(1), Quantity.number(left)),), "=", (Term(Decimal(1), Quantity.number(right)),)
    )


def _by_unit(atom: Linear, vocabulary: Vocabulary) -> list[_InOneUnit]:
    groups: list[_InOneUnit] = []
    for factor, quantity in (*atom.left, *atom.right):
        if quantity is None or not factor:
            continue
        for unit in units_of(quantity, vocabulary):
            group = next((group for group in groups if same_unit(group.unit, unit)), None)
            if group is None:
                group = _InOneUnit(unit, quantity.attribute or quantity.subject)
                groups.append(group)
            group.factors.append(abs(Fraction(factor)))
    return groups


def _by_kind(groups: list[_InOneUnit]) -> list[list[_InOneUnit]]:
    """Lengths with lengths, and weights with weights. A unit that converts to none is a kind of its own."""
    kinds: dict[str, list[_InOneUnit]] = {}
    for group in groups:
        size = size_of(group.unit)
        kinds.setdefault(size.kind if size else f"in {group.unit}", []).append(group)
    return list(kinds.values())


def _conversions(groups: list[_InOneUnit]) -> dict[str, Fraction]:
    """For each unit of one kind, the factor that brings it to the smallest of them.

    Where that is no finite decimal, as from kilograms to pounds, it brings it to the kind's base unit.
    """
    sizes = {}
    for group in groups:
        size = size_of(group.unit)
        sizes[group.unit] = size.in_base_units if size else Fraction(1)
    smallest = min(sizes.values())
    ratios = {unit: size / smallest for unit, size in sizes.items()}
    is_finite = all(Fraction(as_decimal(ratio)) == ratio for ratio in ratios.values())
    return ratios if is_finite else sizes


def _is_converted(groups: list[_InOneUnit], conversions: Mapping[str, Fraction]) -> bool:
    """Whether the factors are whole multiples of the conversions, or in the same proportion as they are."""
    shares = []
    are_multiples = True
    for group in groups:
        conversion = conversions[group.unit]
        for factor in group.factors:
            shares.append(factor / conversion)
            are_multiples &= conversion == 1 or factor % conversion == 0
    return are_multiples or max(shares) <= _ROUNDING * min(shares)


def _has_rate(groups: list[_InOneUnit]) -> bool:
    """Whether each term of a kind has a factor, as the weight has in `total(price) <= 2 * total(weight)`."""
    return all(1 not in group.factors for group in groups)


def _is_plain(atom: Linear, vocabulary: Vocabulary) -> bool:
    """Whether every term has a unit, and no factor can be meant as a conversion."""
    for factor, quantity in (*atom.left, *atom.right):
        has_unit = quantity is not None and units_of(quantity, vocabulary)
        is_count = factor == int(factor) and abs(factor) <= _LARGEST_COUNT
        if factor and not (has_unit and is_count):
            return False
    return True


def _with_factors(atom: Linear, conversions: Mapping[str, Fraction], vocabulary: Vocabulary) -> Linear:
    def scaled(term: Term) -> Term:
        if term.quantity is None or not term.factor:
            return term
        [unit] = units_of(term.quantity, vocabulary)
        conversion = next(factor for other, factor in conversions.items() if same_unit(other, unit))
        return Term(EXACT.multiply(term.factor, as_decimal(conversion)), term.quantity)

    left: Sum = tuple(map(scaled, atom.left))
    right: Sum = tuple(map(scaled, atom.right))
    return Linear(left, atom.sign, right)


def _fault(one: _InOneUnit, other: _InOneUnit) -> str:
    return f"{shown(one.name)} is in {one.unit} and {shown(other.name)} in {other.unit}."


def _advice(groups: list[_InOneUnit], conversions: Mapping[str, Fraction]) -> str:
    steps = [
        f"what is in {group.unit} by {as_decimal(conversions[group.unit]):f}"
        for group in groups
        if conversions[group.unit] != 1
    ]
    return f"To bring them to one unit, multiply {' and '.join(steps)}, or by a whole multiple of that."
