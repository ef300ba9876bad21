"""Finds comparisons that mix units, such as metres with centimetres, and converts those that it can.

A stored rule compares bare numbers and ignores units, so that it never changes its meaning. A conversion is
therefore a factor in the rule's own text, which is put there when the rule is typed or imported.

The terms of a comparison are grouped by unit, and the units by kind, such as length. Within a kind, the
factors must convert the units. Between kinds, a factor must give a rate, such as euros a kilogram. With
`length` in metres and `width` in centimetres:

- `100 * length > width` is fine as it is.
- `length > width` mixes units, and is converted to `100 * length > width`.
- `length + width <= 400` mixes units, and cannot be converted, because the 400 could be in either.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from analysis.errors import InputError, Problem
from analysis.language.arithmetic import as_decimal
from analysis.language.formulas import Atom, Equal, Formula, Linear, Term, as_sum, atoms_of, map_atoms
from analysis.language.quantities import Attributes, Quantity, unit_of_values, units_of
from analysis.language.tokens import quote
from analysis.names import shown
from analysis.units import is_known_unit, same_unit, size_of
from analysis.vocabulary import EXACT, Vocabulary

#: A whole factor up to this one counts things, as in `2 * length`. Any other may be meant to convert.
_LARGEST_COUNT = 9
#: How far a factor may be rounded, as in 2.2 pounds to the kilogram.
_ROUNDING = Fraction(101, 100)
#: With more names than this, searching a text for them is too slow to be a short cut.
_MOST_NAMES_SEARCHED = 500


@dataclass(frozen=True)
class Mixture:
    """A comparison that mixes units: what is wrong with it, and how to mend that."""

    fault: str
    advice: str
    #: The mended comparison, if there is no doubt about what was meant.
    converted: Linear | None = None

    @property
    def warning(self) -> str:
        """What to say about a rule that is kept with its mixed units."""
        return f"{self.fault} The rule does not convert them. {self.advice}"


@dataclass
class _UnitGroup:
    """The terms of a comparison that share a unit."""

    unit: str
    #: The variable or attribute of the first term.
    name: str
    #: The factor of each term, without its sign.
    factors: list[Fraction] = field(default_factory=list)


def mixtures_in(formula: Formula, vocabulary: Vocabulary) -> list[Mixture]:
    mixtures = []
    for atom in atoms_of(formula):
        if mixture := _mixture(atom, vocabulary):
            mixtures.append(mixture)
    return mixtures


def converted(formula: Formula, vocabulary: Vocabulary) -> Formula:
    """The formula with factors in each comparison that can be converted beyond doubt. Others are kept."""

    def convert(atom: Atom) -> Formula:
        mixture = _mixture(atom, vocabulary)
        return mixture.converted if mixture and mixture.converted else atom

    return map_atoms(formula, convert)


def in_one_unit(formula: Formula, vocabulary: Vocabulary, line: int = 1) -> Formula:
    """Like `converted`, but it raises `InputError` if a comparison mixes units and cannot be converted.

    If nothing is mixed, the result is the very same object.
    """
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
    """The names that have a unit, for a quick test that spares most rules the search for mixed units.

    Get it with `vocabulary.derived(MeasuredNames)`.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        variable_units = {}
        for variable in vocabulary:
            unit = unit_of_values(variable)
            if unit and variable.numbers:
                variable_units[variable.name] = unit
        attributes = vocabulary.derived(Attributes)
        units = {*variable_units.values(), *attributes.units.values(), *attributes.units_by_choice.values()}
        self.has_several_units = len(units) > 1
        self._names = _pattern_for([*variable_units, *attributes.units])

    def may_be_mixed_in(self, text: str) -> bool:
        """Whether a rule with this text may mix units. `False` is certain, and `True` needs a closer look."""
        return self.has_several_units and self._names.search(text.casefold()) is not None


def _pattern_for(names: list[str]) -> re.Pattern[str]:
    """A pattern that is found in every case-folded rule that has one of these names, and maybe in others."""
    if len(names) > _MOST_NAMES_SEARCHED:
        return re.compile("")
    spellings = []
    for name in names:
        as_in_quotes = quote(name)[1:-1].casefold()
        # A name that is a number can be typed in other ways, such as 4 for 4.0.
        spellings.append(re.escape(as_in_quotes.rstrip("0.")))
    return re.compile("|".join(spellings))


def _mixture(atom: Atom, vocabulary: Vocabulary) -> Mixture | None:
    comparison = _as_numbers(atom, vocabulary) if isinstance(atom, Equal) else atom
    if not isinstance(comparison, Linear):
        return None
    if mixture := _mixture_within_quantity(comparison, vocabulary):
        return mixture
    kinds = _by_kind(_by_unit(comparison, vocabulary))
    if mixture := _mixture_within_kind(comparison, kinds, vocabulary):
        return mixture
    return _mixture_between_kinds(kinds)


def _mixture_within_quantity(comparison: Linear, vocabulary: Vocabulary) -> Mixture | None:
    """Finds an attribute whose own amounts are in different units, which no factor can mend."""
    for quantity in comparison.quantities:
        units = units_of(quantity, vocabulary)
        if len(units) > 1:
            name = shown(quantity.attribute)
            fault = f"{name} is in {units[0]} for some values, and in {units[1]} for others."
            return Mixture(fault, "A moderator must bring its amounts to one unit.")
    return None


def _mixture_within_kind(
    comparison: Linear, kinds: list[list[_UnitGroup]], vocabulary: Vocabulary
) -> Mixture | None:
    """Finds units of one kind, such as metres and centimetres, whose factors do not convert them."""
    for groups in kinds:
        conversions = _conversions(groups)
        if _is_converted(groups, conversions):
            continue
        mended = None
        if len(kinds) == 1 and _is_safe_to_convert(comparison, vocabulary):
            mended = _with_factors(comparison, conversions, vocabulary)
        return Mixture(_fault(groups[0], groups[1]), _advice(groups, conversions), mended)
    return None


def _mixture_between_kinds(kinds: list[list[_UnitGroup]]) -> Mixture | None:
    """Finds units of different kinds, such as euros and kilograms, with no rate between them."""
    without_rate = [groups[0] for groups in kinds if not _has_rate(groups)]
    only_count_things = not any(is_known_unit(group.unit) for group in without_rate)  # As in `2 doors`.
    if len(without_rate) < 2 or only_count_things:
        return None
    advice = "Give the rate between them as a factor, or list the combinations that you mean."
    return Mixture(_fault(without_rate[0], without_rate[1]), advice)


def _as_numbers(atom: Equal, vocabulary: Vocabulary) -> Linear | None:
    """`x = y` as a comparison of numbers, if both have them. By their names, `2 m` never equals `200 cm`."""
    left = vocabulary[atom.left]
    right = vocabulary[atom.right]
    if not (left.numbers and right.numbers):
        return None
    return Linear(as_sum(Quantity.number(left)), "=", as_sum(Quantity.number(right)))


def _by_unit(atom: Linear, vocabulary: Vocabulary) -> list[_UnitGroup]:
    """The terms that have a unit, grouped by it. A term that is multiplied by 0 is left out."""
    groups: list[_UnitGroup] = []
    for factor, quantity in atom.terms:
        if quantity is None or not factor:
            continue
        for unit in units_of(quantity, vocabulary):
            group = next((group for group in groups if same_unit(group.unit, unit)), None)
            if group is None:
                group = _UnitGroup(unit, quantity.attribute or quantity.subject)
                groups.append(group)
            group.factors.append(abs(Fraction(factor)))
    return groups


def _by_kind(groups: list[_UnitGroup]) -> list[list[_UnitGroup]]:
    """Puts lengths with lengths, and weights with weights. A unit that converts to no other stays alone."""
    kinds: dict[str, list[_UnitGroup]] = {}
    for group in groups:
        size = size_of(group.unit)
        kind = size.kind if size else f"in {group.unit}"
        kinds.setdefault(kind, []).append(group)
    return list(kinds.values())


def _conversions(groups: list[_UnitGroup]) -> dict[str, Fraction]:
    """For each unit of one kind, the factor that brings it to the smallest of them.

    For metres and centimetres, the factors are 100 and 1. If a factor would be no finite decimal, as from
    kilograms to pounds, all units are brought to the kind's base unit instead.
    """
    sizes = {}
    for group in groups:
        size = size_of(group.unit)
        sizes[group.unit] = size.in_base_units if size else Fraction(1)
    smallest = min(sizes.values())
    ratios = {unit: size / smallest for unit, size in sizes.items()}
    is_finite = all(Fraction(as_decimal(ratio)) == ratio for ratio in ratios.values())
    return ratios if is_finite else sizes


def _is_converted(groups: list[_UnitGroup], conversions: Mapping[str, Fraction]) -> bool:
    """Whether the factors in a rule already bring these units of one kind together.

    Take metres and centimetres, whose conversions are 100 and 1. There are two ways to pass:

    - The factors are whole multiples of the conversions, as in `200 * length > 3 * width`. A unit whose
      conversion is 1 may have any factor.
    - Each factor divided by its conversion gives about the same ratio. In `length > 0.01 * width`, these
      ratios are 1 / 100 and 0.01 / 1.
    """
    ratios = []
    are_multiples = True
    for group in groups:
        conversion = conversions[group.unit]
        for factor in group.factors:
            ratios.append(factor / conversion)
            if conversion != 1 and factor % conversion != 0:
                are_multiples = False
    are_in_proportion = max(ratios) <= _ROUNDING * min(ratios)
    return are_multiples or are_in_proportion


def _has_rate(groups: list[_UnitGroup]) -> bool:
    """Whether each term of a kind has a factor, as the weight has in `total(price) <= 2 * total(weight)`."""
    return all(1 not in group.factors for group in groups)


def _is_safe_to_convert(atom: Linear, vocabulary: Vocabulary) -> bool:
    """Whether every term has a unit, and no factor can be meant as a conversion."""
    for factor, quantity in atom.terms:
        has_unit = quantity is not None and units_of(quantity, vocabulary)
        is_count = factor == int(factor) and abs(factor) <= _LARGEST_COUNT
        if factor and not (has_unit and is_count):
            return False
    return True


def _with_factors(atom: Linear, conversions: Mapping[str, Fraction], vocabulary: Vocabulary) -> Linear:
    """The comparison with each term multiplied by the conversion for its unit."""

    def scaled(term: Term) -> Term:
        if term.quantity is None or not term.factor:
            return term
        [unit] = units_of(term.quantity, vocabulary)
        conversion = next(factor for other, factor in conversions.items() if same_unit(other, unit))
        return Term(EXACT.multiply(term.factor, as_decimal(conversion)), term.quantity)

    left = tuple(scaled(term) for term in atom.left)
    right = tuple(scaled(term) for term in atom.right)
    return Linear(left, atom.sign, right)


def _fault(first: _UnitGroup, second: _UnitGroup) -> str:
    return f"{shown(first.name)} is in {first.unit} and {shown(second.name)} in {second.unit}."


def _advice(groups: list[_UnitGroup], conversions: Mapping[str, Fraction]) -> str:
    steps = [
        f"what is in {group.unit} by {as_decimal(conversions[group.unit]):f}"
        for group in groups
        if conversions[group.unit] != 1
    ]
    return f"To bring them to one unit, multiply {' and '.join(steps)}, or by a whole multiple of that."
