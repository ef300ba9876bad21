"""Merges what a file says of a variable's section, defaults and further amounts with what is stored.

The file wins where both say something. What it does not mention stays, unless it is `outdated`: its sheet
used to say it, and no longer does.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple, TypeVar

from analysis.names import Names
from analysis.vocabulary import Choice, ConditionalAmounts, Default, Variable
from community_kb.transfer.earlier.contents import Statement

_T = TypeVar("_T")


class _Place(NamedTuple):
    value: str
    when: Choice
    attribute: str


def respelt(by_attribute: Mapping[str, _T], known_names: Names) -> dict[str, _T]:
    """The mapping with known attributes in their known spelling, so that `Price` updates `price`."""
    return {known_names.find(name) or name: entry for name, entry in by_attribute.items()}


def with_listed_details(
    stored: Variable, listed: Variable, outdated: Collection[Statement], known_names: Names
) -> Variable:
    return replace(
        stored,
        section=listed.section or stored.section,
        defaults=_defaults(stored, listed, outdated),
        each={**stored.each, **respelt(listed.each, known_names)},
        conditional_amounts=_conditional_amounts(stored, listed, outdated, known_names),
    )


def _defaults(stored: Variable, listed: Variable, outdated: Collection[Statement]) -> tuple[Default, ...]:
    theirs = {default.when: default.value for default in listed.defaults}
    ours = {}
    for value, when in stored.defaults:
        if when in theirs or Statement(Choice(stored.name, value), when) not in outdated:
            ours[when] = value
    values = ours | theirs
    conditions = _merged_order(list(ours), list(theirs))
    plain_last = sorted(conditions, key=lambda when: when is None)
    return tuple(Default(values[when], when) for when in plain_last)


def _conditional_amounts(
    stored: Variable, listed: Variable, outdated: Collection[Statement], known_names: Names
) -> tuple[ConditionalAmounts, ...]:
    """Merges amount by amount, as two lines with one condition can stand on either side of another."""
    theirs = _by_place(listed.conditional_amounts, known_names)
    ours = {}
    for place, amount in _by_place(stored.conditional_amounts, known_names).items():
        value, when, attribute = place
        if place in theirs or Statement(Choice(stored.name, value), when, attribute, amount) not in outdated:
            ours[place] = amount
    amounts = ours | theirs
    lines = []
    order = _merged_order(list(ours), theirs)
    for (value, when), places in groupby(order, key=lambda place: (place.value, place.when)):
        lines.append(ConditionalAmounts(value, when, {place.attribute: amounts[place] for place in places}))
    return tuple(lines)


def _by_place(lines: Iterable[ConditionalAmounts], known_names: Names) -> dict[_Place, Decimal]:
    """Of two amounts in one place, only the first can count."""
    by_place: dict[_Place, Decimal] = {}
    for value, when, amounts in lines:
        for attribute, amount in respelt(amounts, known_names).items():
            by_place.setdefault(_Place(value, when, attribute), amount)
    return by_place


def _merged_order(ours: Sequence[_T], theirs: Iterable[_T]) -> list[_T]:
    """Our lines stay in order, as the first that holds wins. A new one goes before its successor."""
    new_before: dict[_T, list[_T]] = {line: [] for line in ours}
    waiting: list[_T] = []
    for line in theirs:
        if line in new_before:
            new_before[line] += waiting
            waiting = []
        else:
            waiting.append(line)
    merged = []
    for line in ours:
        merged += [*new_before[line], line]
    return merged + waiting
