"""Statements about numbers: "the total weight must not exceed 20 kg", "gears is between 3 and 7"."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.arithmetic import limit_fault
from analysis.language.formulas import ORDERS, And, Compare, Formula, Is, Linear, Not, Term, as_sum
from analysis.language.mixed_units import mixtures_in, unit_of
from analysis.language.quantities import Attributes, Quantity, units_of
from analysis.sat.sums.inequalities import MIRRORED_SIGNS
from analysis.sentences import costs
from analysis.sentences.amounts import UNIT_SPELLINGS, Amount, amount, number_with_unit, usual_spelling
from analysis.sentences.names import values_with_number, variable_name
from analysis.sentences.parsing import Parse, Parser, memoised
from analysis.units import convert, measure_the_same, same_unit
from analysis.vocabulary import Variable, Vocabulary

#: Where the vocabulary declares no unit, these are taken on trust.
_COMMON_UNITS = {*UNIT_SPELLINGS.values(), *"g t lb lbs mm cm m l w kw wh kwh chf".split()}
#: A number that differs from all of a variable's values by this factor is likely to be about something else.
_FAR = 2


class _Limit(NamedTuple):
    """The right half of a comparison, such as "at most 20 kg"."""

    sign: str
    amount: Amount


@memoised
def comparison(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """Any statement that compares amounts."""
    for left in amount(parser, at):
        for predicate in _predicate(parser, left.end, left.value):
            yield Parse(predicate.value, predicate.end, left.cost + predicate.cost)
    yield from _limit_before_variable(parser, at)
    yield from _limit_with_unit(parser, at)


def _predicate(parser: Parser, at: int, left: Amount) -> Iterator[Parse[Formula]]:
    """All that can be said of the amount `left`, from the verb on. The verb "is" can be left out."""
    for start in parser.after_optional(at, say.IS):
        yield from _complement(parser, start, left, has_verb=start > at)
    for start in parser.after(at, say.OF):  # "A range of at least 450".
        yield from _complement(parser, start, left, has_verb=False)
    for start in parser.after(at, say.IS_NOT):
        for denied, end, cost in _complement(parser, start, left, has_verb=True):
            yield Parse(Not(denied), end, cost)
    for limit in _verb_with_limit(parser, at):
        if formula := _compared(left, limit.value, parser.vocabulary):
            yield Parse(formula, limit.end, limit.cost)


def _verb_with_limit(parser: Parser, at: int) -> Iterator[Parse[_Limit]]:
    """A verb that sets a limit by itself, and its amount: "must not exceed 20 kg"."""
    at_most = parser.after(at, say.DOES_NOT_EXCEED) + parser.after_both(at, say.CAN_BE, say.RELATIONS["<="])
    starts_by_sign = {">": parser.after(at, say.EXCEEDS), "<=": at_most}
    for sign, starts in starts_by_sign.items():
        for start in starts:
            for right in amount(parser, start):
                yield Parse(_Limit(sign, right.value), right.end, right.cost)


def _complement(parser: Parser, at: int, left: Amount, *, has_verb: bool) -> Iterator[Parse[Formula]]:
    """What follows "is": a limit, a range or just an amount."""
    for limit in _limit(parser, at):
        formula = _compared(left, limit.value, parser.vocabulary)
        if formula is None:
            continue
        # "Children under 18" is not about the number of children.
        if not has_verb and isinstance(formula, Compare) and _is_out_of_range(formula, parser.vocabulary):
            continue
        yield Parse(formula, limit.end, limit.cost)
        if not has_verb and limit.value.sign != "=":
            yield from _chain(parser, formula, limit)
    yield from _range(parser, at, left)
    if has_verb:
        yield from _equal_amount(parser, at, left)


def _limit(parser: Parser, at: int) -> Iterator[Parse[_Limit]]:
    """A limit with its words before or after the amount: "at least 3" or "3 or more"."""
    for sign, phrase in say.RELATIONS.items():
        for right in parser.parse_after(at, phrase, amount):
            yield Parse(_Limit(sign, right.value), right.end, right.cost)
    for number in number_with_unit(parser, at):
        for sign, phrase in say.AFTER_A_NUMBER.items():
            for end in parser.after(number.end, phrase):
                yield Parse(_Limit(sign, number.value), end, number.cost)


def _chain(parser: Parser, first_half: Formula, first: Parse[_Limit]) -> Iterator[Parse[Formula]]:
    """All of `3 < gears <= 11`, once `3 < gears` has been read. Both signs must point the same way."""
    direction = first.value.sign.removesuffix("=")
    for second in _limit(parser, first.end):
        if not second.value.sign.startswith(direction):
            continue
        if second_half := _compared(first.value.amount, second.value, parser.vocabulary):
            yield Parse(And((first_half, second_half)), second.end, first.cost + second.cost)


def _range(parser: Parser, at: int, left: Amount) -> Iterator[Parse[Formula]]:
    """A range with both its ends: "between 3 and 7" or "from 10 to 20 kg", where the 10 is in kg too."""
    for opening, link in say.RANGES:
        for low in parser.parse_after(at, opening, amount):
            for high in parser.parse_after(low.end, link, amount):
                lowest = Amount(low.value.terms, low.value.units or high.value.units)
                above = _compared(left, _Limit(">=", lowest), parser.vocabulary)
                below = _compared(left, _Limit("<=", high.value), parser.vocabulary)
                if above and below:
                    yield Parse(And((above, below)), high.end, low.cost + high.cost)


def _equal_amount(parser: Parser, at: int, left: Amount) -> Iterator[Parse[Formula]]:
    """The amount in "the total weight is 20 kg"."""
    for right in amount(parser, at):
        # "Gears is 8" is left to `statements`, which notices if there is no such value.
        if left.lone_variable and right.value.lone_number is not None:
            continue
        if formula := _compared(left, _Limit("=", right.value), parser.vocabulary):
            yield Parse(formula, right.end, right.cost + costs.IS_FOR_EXACTLY)


def _limit_before_variable(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A whole comparison with the variable last: "at least 3 gears"."""
    for limit in _limit(parser, at):
        if limit.value.amount.lone_number is None:
            continue
        for name in variable_name(parser, limit.end) + parser.parse_after(limit.end, say.OF, variable_name):
            variable = parser.vocabulary[name.value]
            if not variable.numbers:
                continue
            left = Amount(as_sum(Quantity.number(variable)))
            if formula := _compared(left, limit.value, parser.vocabulary):
                yield Parse(formula, name.end, limit.cost + name.cost)


def _limit_with_unit(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A limit alone, as in "at least 200 Ah", if its unit can be that of only one variable."""
    for limit in _limit(parser, at):
        typed = limit.value.amount
        if typed.lone_number is None or len(typed.units) != 1:
            continue
        [unit] = typed.units
        if variable := _only_variable_in(unit, parser):
            left = Amount(as_sum(Quantity.number(variable)))
            if formula := _compared(left, limit.value, parser.vocabulary):
                yield Parse(formula, limit.end, limit.cost + costs.LONE_NUMBER)


def _only_variable_in(unit: str, parser: Parser) -> Variable | None:
    """The variable whose values measure what the unit does, if no other variable and no attribute does."""

    def is_alike(other: str) -> bool:
        return same_unit(unit, other) or measure_the_same(unit, other)

    names = []
    for other, names_with_it in parser.lexicon.by_unit.items():
        if is_alike(other):
            names += names_with_it
    has_attribute = any(map(is_alike, parser.vocabulary.derived(Attributes).units.values()))
    return parser.vocabulary[names[0]] if len(names) == 1 and not has_attribute else None


def _compared(left: Amount, limit: _Limit, vocabulary: Vocabulary) -> Formula | None:
    """The formula for a comparison, with a lone number converted to the unit of what it is compared with.

    `None` if a typed unit does not fit and cannot be converted, or if the strict language has no such rule.
    """
    sign, right = limit
    if left.lone_number is not None and right.lone_variable:
        return _compared(right, _Limit(MIRRORED_SIGNS[sign], left), vocabulary)
    unit = unit_of(Linear(left.terms, sign, right.terms), vocabulary)
    left = _in_unit(left, unit)
    right = _in_unit(right, unit)
    atom = Linear(left.terms, sign, right.terms)
    if limit_fault(atom) or not _units_fit(left.units | right.units, atom, vocabulary):
        return None

    # One variable against one number has simpler formulas than a comparison of sums.
    name = left.lone_variable
    number = right.lone_number
    if name is None or number is None:
        return atom
    if sign in ORDERS:
        compare = Compare(name, sign, number)
        has_unchecked_unit = bool(right.units) and not unit
        return None if has_unchecked_unit and _is_out_of_range(compare, vocabulary) else compare
    values = values_with_number(vocabulary[name], number)
    return Is(name, values[0]) if len(values) == 1 else atom


def _is_out_of_range(compare: Compare, vocabulary: Vocabulary) -> bool:
    """Whether the number is far from all values, as 2 is from 120, 150 and 180."""
    numbers = (vocabulary[compare.variable].numbers or {}).values()
    sizes = [abs(number) for number in numbers]
    return not min(sizes) / _FAR <= abs(compare.number) <= max(sizes) * _FAR


def _in_unit(side: Amount, unit: str) -> Amount:
    """A lone number converted to the unit, if that is exact. Any other amount stays as it is."""
    number = side.lone_number
    if number is None or len(side.units) != 1:
        return side
    [typed_unit] = side.units
    converted = convert(number, typed_unit, unit)
    if converted is None:
        return side
    return Amount((Term(converted),), frozenset([usual_spelling(unit)]))


def _units_fit(typed_units: frozenset[str], atom: Linear, vocabulary: Vocabulary) -> bool:
    """Whether the units that were typed beside the numbers agree with the unit of what is compared."""
    if not typed_units:
        return True
    if len(typed_units) > 1:
        return False
    if mixtures_in(atom, vocabulary):
        return True  # The sum itself mixes units. `in_one_unit` deals with that, and can say what is wrong.
    if any(units_of(quantity, vocabulary) for quantity in atom.quantities):
        return typed_units == {usual_spelling(unit_of(atom, vocabulary))}
    return typed_units <= _COMMON_UNITS
