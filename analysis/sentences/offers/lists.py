"""The formulas that a run of items can stand for: all of them, any of them, or a count.

"A and B" is most often both. But "A and B need C" and "C excludes A and B" speak of each, which is `A or B`.
So what a joining word costs depends on the role of the list.
"""

from enum import Enum, auto
from typing import NamedTuple

from analysis.language.formulas import Bound, Count, Formula, Or, all_of, any_of, opposite_of
from analysis.sentences.offers.clauses import Clause, Gap, Item, Quota
from analysis.sentences.offers.senses import Sense
from analysis.sentences.offers.values import values_in


class Role(Enum):
    #: What follows "if".
    CONDITION = auto()
    #: What needs or excludes something, or is excluded.
    SUBJECT = auto()
    NEEDED = auto()


class _Link(Enum):
    AND = auto()
    OR = auto()
    #: A comma in a list that has no "and" or "or".
    COMMA = auto()
    #: A word such as "with" or "in", or none at all.
    BESIDE = auto()


class Reading(NamedTuple):
    formula: Formula
    cost: float = 0


#: For each role and link, the cost of reading it as "and", and that of reading it as "or".
_COSTS: dict[Role, dict[_Link, tuple[float, float]]] = {
    Role.CONDITION: {_Link.AND: (0, 2.2), _Link.COMMA: (0.5, 0), _Link.OR: (5, 0), _Link.BESIDE: (0, 3.5)},
    Role.SUBJECT: {_Link.AND: (0.8, 0), _Link.COMMA: (2, 0), _Link.OR: (5, 0), _Link.BESIDE: (0, 3)},
    Role.NEEDED: {_Link.AND: (0, 2.2), _Link.COMMA: (0, 0.6), _Link.OR: (4, 0), _Link.BESIDE: (0, 3)},
}
#: Reading "A and B or C" as `(A and B) or C`. It is the other way round if a variable comes twice.
_AND_BINDS_TIGHTER = 0.9
#: Reading "without A and B" as `not (A and B)`, or "no A or B" as `not A or B`.
_OTHER_SCOPE = 1.8
#: Reading "except Base coupes", with no word between the two, as `not (Base and coupe)`.
_ONE_PHRASE = -0.5
_COUNT_IGNORED = 3
_OTHER_COUNT = 1.2
_EITHER_IS_EXCLUSIVE = 1.5
_MOST_READINGS = 4


def readings_of(clause: Clause, start: int, end: int, role: Role) -> list[Reading]:
    """The likeliest readings of the items from `start` to before `end`. The first costs 0."""
    gaps = clause.gaps[start + 1 : end]
    items = [clause.items[start]]
    for item, gap in zip(clause.items[start + 1 : end], gaps, strict=True):
        items.append(Item(item.formula, item.is_negated != (Sense.NOT in gap.senses)))
    readings = _joined(items, _links(gaps), role)
    if _is_denied_as_a_whole(items) and not any(gap.senses or gap.has_words for gap in gaps):
        readings.append(Reading(opposite_of(all_of([item.formula for item in items])), _ONE_PHRASE))

    before = clause.gaps[start]
    quota = before.quota or (clause.gaps[end].quota if end == len(clause.items) else None)
    operands = operands_of(items)
    if quota and len(operands) > 1 and quota.number <= len(operands):
        readings = [Reading(formula, cost + _COUNT_IGNORED) for formula, cost in readings]
        readings += _counted(quota, operands)
    elif Sense.EITHER in before.senses and len(items) > 1:
        readings = [Reading(formula, cost + _OTHER_COUNT) for formula, cost in readings]
        readings += [Reading(any_of(operands)), Reading(_count("exactly", 1, operands), _EITHER_IS_EXCLUSIVE)]
    readings.sort(key=lambda reading: reading.cost)
    return [Reading(formula, cost - readings[0].cost) for formula, cost in readings[:_MOST_READINGS]]


def operands_of(items: list[Item]) -> list[Formula]:
    """What a count over these items counts. A lone item may stand for several things, as "packs" does."""
    first = items[0].formula
    if len(items) == 1 and isinstance(first, Or):
        return list(first.operands)
    return [signed(item) for item in items]


def signed(item: Item) -> Formula:
    return opposite_of(item.formula) if item.is_negated else item.formula


def _count(bound: Bound, number: int, operands: list[Formula]) -> Formula:
    return Count(bound, number, tuple(operands))


def _counted(quota: Quota, operands: list[Formula]) -> list[Reading]:
    at_most = _count("atmost", quota.number, operands)
    at_least = any_of(operands) if quota.number == 1 else _count("atleast", quota.number, operands)
    exactly = _count("exactly", quota.number, operands)
    likeliest_first = {
        "atmost": [at_most, exactly],
        "atleast": [at_least],
        "exactly": [exactly, at_least, at_most],
        "more": [_count("atleast", quota.number + 1, operands)],
    }
    return [Reading(it, place * _OTHER_COUNT) for place, it in enumerate(likeliest_first[quota.bound])]


def _links(gaps: list[Gap]) -> list[_Link]:
    """The link of each gap. A comma is the "and" or "or" that ends its list."""
    links = []
    ending = _Link.COMMA
    for gap in reversed(gaps):
        if Sense.OR in gap.senses or Sense.SLASH in gap.senses:
            ending = _Link.OR
            links.append(ending)
        elif Sense.AND in gap.senses:
            ending = _Link.AND
            links.append(ending)
        elif Sense.COMMA in gap.senses and Sense.BUT not in gap.senses:
            links.append(ending)
        else:
            links.append(_Link.BESIDE)
    return links[::-1]


def _joined(items: list[Item], links: list[_Link], role: Role) -> list[Reading]:
    """The items with each link read in the likelier way, and then with one kind read the other way."""
    costs = _COSTS[role]
    is_or = {link: costs[link][1] < costs[link][0] for link in links}
    readings = _with_precedences(items, [is_or[link] for link in links], 0)
    for turned in is_or:
        alternatives = [is_or[link] != (link is turned) for link in links]
        readings += _with_precedences(items, alternatives, max(costs[turned]))
    return readings


def _with_precedences(items: list[Item], is_or: list[bool], cost: float) -> list[Reading]:
    """The readings where `is_or` says of each link whether it is an "or"."""
    alternatives = _runs(items, is_or)
    readings = [Reading(all_of([_any(run) for run in alternatives]), cost)]
    if any(is_or) and not all(is_or):
        together = _runs(items, [not link for link in is_or])
        formula = any_of([_all(run) for run in together])
        is_likelier = _repeats_a_variable(items) or min(map(len, together)) > 1
        precedence_cost = -_AND_BINDS_TIGHTER if is_likelier else _AND_BINDS_TIGHTER
        readings.append(Reading(formula, cost + precedence_cost))
    elif _is_denied_as_a_whole(items):
        plain = [item.formula for item in items]
        if all(is_or):
            readings.append(Reading(any_of([signed(item) for item in items]), cost + _OTHER_SCOPE))
        else:
            readings.append(Reading(opposite_of(all_of(plain)), cost + _OTHER_SCOPE))
    return readings


def _runs(items: list[Item], goes_on: list[bool]) -> list[list[Item]]:
    runs = [[items[0]]]
    for item, is_in_run in zip(items[1:], goes_on, strict=True):
        if is_in_run:
            runs[-1].append(item)
        else:
            runs.append([item])
    return runs


def _is_denied_as_a_whole(items: list[Item]) -> bool:
    return len(items) > 1 and items[0].is_negated and not any(item.is_negated for item in items[1:])


def _all(items: list[Item]) -> Formula:
    return all_of([signed(item) for item in items])


def _any(items: list[Item]) -> Formula:
    """Any of the items. In "without A or B", the first one's negation covers all."""
    if _is_denied_as_a_whole(items):
        return opposite_of(any_of([item.formula for item in items]))
    return any_of([signed(item) for item in items])


def _repeats_a_variable(items: list[Item]) -> bool:
    listed = [values_in(item.formula) for item in items]
    variables = [pair[0] for pair in listed if pair]
    return len(set(variables)) < len(variables)
