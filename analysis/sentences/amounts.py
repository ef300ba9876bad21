"""Sentences about numbers: "the total weight must not exceed 20 kg"."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.arithmetic import limit_fault, negated, times
from analysis.language.formulas import ORDERS, And, Compare, Formula, Is, Linear, Not, Sum, Term
from analysis.language.mixed_units import mixtures_in, unit_of
from analysis.language.quantities import Attributes, Kind, Quantity, units_of
from analysis.sentences.scanner import Scanner, Way, remembered
from analysis.units import convert

_ONE = Decimal(1)
_MIRRORED = str.maketrans("<>", "><")
_UNIT_NAMES = say.CURRENCIES | {
    "euro": "eur",
    "euros": "eur",
    "dollars": "usd",
    "kilos": "kg",
    "kilograms": "kg",
}
#: Where no unit is declared, these are taken on trust.
_COMMON_UNITS = {
    *_UNIT_NAMES.values(),
    "g",
    "t",
    "lb",
    "lbs",
    "mm",
    "cm",
    "m",
    "l",
    "w",
    "kw",
    "wh",
    "kwh",
    "chf",
}


class Amount(NamedTuple):
    """With the units that were typed beside its numbers."""

    terms: Sum
    units: frozenset[str] = frozenset()


class Amounts(Scanner):
    @remembered
    def comparison(self, at: int) -> Iterator[Way[Formula]]:
        for left, middle, cost in self.amount(at):
            for is_negated, start in self._verbs(middle):
                for formula, end, own in self._predicates(left, start, has_verb=start > middle):
                    yield Not(formula) if is_negated else formula, end, cost + own
            for phrases, sign in (
                ([say.EXCEEDS], ">"),
                ([say.DOES_NOT_EXCEED], "<="),
                ([say.CAN_BE, say.RELATIONS["<="]], "<="),
            ):
                for right, end, own in (
                    way for start in self.after(middle, *phrases) for way in self.amount(start)
                ):
                    yield from ((formula, end, cost + own) for formula in self._compared(left, sign, right))
        yield from self._before_the_variable(at)

    def _verbs(self, at: int) -> Iterator[tuple[bool, int]]:
        yield from ((False, end) for end in self.perhaps(at, say.IS))
        yield from ((True, end) for end in self.after(at, say.IS_NOT))

    def _predicates(self, left: Amount, at: int, *, has_verb: bool) -> Iterator[Way[Formula]]:
        for sign, right, end, cost in self._bounds(at):
            for formula in self._compared(left, sign, right):
                yield formula, end, cost
                # As in 3 < gears <= 11.
                for next_sign, last, later, own in self._bounds(end) if not has_verb and sign != "=" else ():
                    if next_sign[0] == sign[0]:
                        yield from (
                            (And((formula, it)), later, cost + own)
                            for it in self._compared(right, next_sign, last)
                        )
        for low, high, end, cost in self._ranges(at):
            low = low._replace(units=low.units or high.units)
            for first in self._compared(left, ">=", low):
                yield from ((And((first, second)), end, cost) for second in self._compared(left, "<=", high))
        for right, end, cost in self.amount(at) if has_verb else ():
            # A variable against a plain number is read by its values, where a slip is noticed.
            if not (_variable_in(left) and _number_in(right) is not None):
                yield from ((formula, end, cost + 1) for formula in self._compared(left, "=", right))

    def _bounds(self, at: int) -> Iterator[tuple[str, Amount, int, int]]:
        for sign, phrase in say.RELATIONS.items():
            yield from ((sign, *way) for start in self.after(at, phrase) for way in self.amount(start))
        for number, middle, cost in self.number(at):
            for sign, phrase in say.AFTER_A_NUMBER.items():
                yield from ((sign, number, end, cost) for end in self.after(middle, phrase))

    def _ranges(self, at: int) -> Iterator[tuple[Amount, Amount, int, int]]:
        for opening, link in ((say.BETWEEN, say.AND), (say.FROM, say.TO)):
            for low, middle, cost in (way for start in self.after(at, opening) for way in self.amount(start)):
                for high, end, own in (
                    way for start in self.after(middle, link) for way in self.amount(start)
                ):
                    yield low, high, end, cost + own

    def _before_the_variable(self, at: int) -> Iterator[Way[Formula]]:
        """As in "at least 3 gears"."""
        for sign, number, middle, cost in self._bounds(at):
            for name, end, own in self.variable(middle) if _number_in(number) is not None else ():
                if self.vocabulary[name].numbers:
                    left = Amount((Term(_ONE, Quantity.number(self.vocabulary[name])),))
                    yield from ((formula, end, cost + own) for formula in self._compared(left, sign, number))

    def _compared(self, left: Amount, sign: str, right: Amount) -> Iterator[Formula]:
        """Nothing if a unit is not that of what is measured, and cannot be converted to it."""
        if _number_in(left) is not None and _variable_in(right):
            left, sign, right = right, sign.translate(_MIRRORED), left
        unit = unit_of(Linear(left.terms, sign, right.terms), self.vocabulary)
        left = _in_unit(left, unit)
        right = _in_unit(right, unit)
        atom = Linear(left.terms, sign, right.terms)
        if limit_fault(atom) or not self._has_units(atom, left.units | right.units):
            return
        name, number = _variable_in(left), _number_in(right)
        if name and number is not None and sign in ORDERS:
            yield Compare(name, sign, number)
        else:
            values = (
                [v for v, own in (self.vocabulary[name].numbers or {}).items() if own == number]
                if name
                else []
            )
            yield Is(name, values[0]) if len(values) == 1 else atom

    def _has_units(self, atom: Linear, typed: frozenset[str]) -> bool:
        """Whether the units that were typed beside the numbers are that of the comparison."""
        if len(typed) != 1:
            return not typed
        if mixtures_in(atom, self.vocabulary):
            return True  # It is refused for that, with a reason that says more.
        if any(units_of(quantity, self.vocabulary) for quantity in atom.quantities):
            return typed == {_unit(unit_of(atom, self.vocabulary))}
        return typed <= _COMMON_UNITS

    @remembered
    def amount(self, at: int) -> Iterator[Way[Amount]]:
        ways = list(self._product(at))
        for found, middle, cost in ways:
            yield found, middle, cost
            for phrase in (say.PLUS, say.MINUS):
                for more, end, own in (
                    way for start in self.after(middle, phrase) for way in self._product(start)
                ):
                    terms = more.terms if phrase is say.PLUS else negated(more.terms)
                    ways.append((Amount(found.terms + terms, found.units | more.units), end, cost + own))

    @remembered
    def _product(self, at: int) -> Iterator[Way[Amount]]:
        firsts = self._factor(at)
        yield from firsts
        starts = [(found, start, cost) for found, end, cost in firsts for start in self.after(end, say.TIMES)]
        starts += [(Amount((Term(Decimal(2)),)), start, 0) for start in self.after(at, say.TWICE)]
        for found, start, cost in starts:
            for other, end, own in self._factor(start):
                if terms := times(found.terms, other.terms):
                    yield Amount(terms, found.units | other.units), end, cost + own

    @remembered
    def _factor(self, at: int) -> Iterator[Way[Amount]]:
        yield from self.number(at)
        for found, middle, cost in (way for start in self.after(at, say.OPEN) for way in self.amount(start)):
            yield from ((found, end, cost) for end in self.after(middle, say.CLOSE))
        for start in self.perhaps(at, say.THE):
            yield from ((Amount((Term(_ONE, it),)), end, cost) for it, end, cost in self._quantities(start))

    def _quantities(self, at: int) -> Iterator[Way[Quantity]]:
        vocabulary, attributes, tree = (
            self.vocabulary,
            self.vocabulary.derived(Attributes),
            self.vocabulary.structure,
        )
        for start in self.perhaps(at, say.NUMBER_OF):
            names = self.named(start, self.lexicon.variables, lambda name: bool(vocabulary[name].numbers))
            yield from ((Quantity.number(vocabulary[name]), end, cost) for name, end, cost in names)
        for start in self.perhaps(at, say.TOTAL):
            for attribute, middle, cost in self.named(start, self.lexicon.attributes):
                yield attributes.total(attribute), middle, cost + (start == at)
                for name, end, own in (
                    way for after in self.after(middle, say.OF) for way in self.variable(after)
                ):
                    is_total = start > at and tree is not None and name in tree.features
                    yield (attributes.total if is_total else attributes.of)(attribute, name), end, cost + own
        for name, middle, cost in self.variable(at):
            for attribute, end, own in self.named(middle, self.lexicon.attributes):
                yield attributes.of(attribute, name), end, cost + own + 1

    @remembered
    def number(self, at: int) -> Iterator[Way[Amount]]:
        words, units = self.words, frozenset[str]()
        is_negative = words[at].key == "-" and words[at].end == words[at + 1].start
        at += is_negative
        if words[at].key in say.CURRENCIES:
            units, at = frozenset([_unit(words[at].key)]), at + 1
        numeral = self.numeral(at)
        if numeral is None or words[at].is_glued:
            return
        number, at = numeral
        terms = (Term(number.copy_negate() if is_negative else number),)
        if not words[at].is_glued:
            yield Amount(terms, units), self.reached(at), 0
        if (
            at < self.size
            and not words[at + 1].is_glued
            and (words[at].key.isalpha() or words[at].key in '€$£¥%"°')
        ):
            yield Amount(terms, units | {_unit(words[at].key)}), at + 1, 0


def _unit(typed: str) -> str:
    return _UNIT_NAMES.get(typed.casefold(), typed.casefold())


def _in_unit(amount: Amount, unit: str) -> Amount:
    """A lone number is converted, if that is exact. Anything else stays as it is."""
    number = _number_in(amount)
    if number is None or len(amount.units) != 1:
        return amount
    [typed] = amount.units
    result = convert(number, typed, unit)
    return amount if result is None else Amount((Term(result),), frozenset([_unit(unit)]))


def _number_in(amount: Amount) -> Decimal | None:
    return amount.terms[0].factor if len(amount.terms) == 1 and amount.terms[0].quantity is None else None


def _variable_in(amount: Amount) -> str:
    factor, quantity = amount.terms[0]
    return (
        quantity.subject
        if len(amount.terms) == factor == 1 and quantity and quantity.kind is Kind.NUMBER
        else ""
    )
