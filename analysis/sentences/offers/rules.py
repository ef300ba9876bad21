"""The rules that one clause may state: with two sides, as one list, or as several pairs."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from analysis.language.formulas import And, Count, Formula, Iff, Implies, Not, all_of, any_of, opposite_of
from analysis.sentences.offers.clauses import Clause
from analysis.sentences.offers.cuts import (
    OPENS_CONTEXT,
    Layout,
    ends_opening_context,
    layouts_of,
    likeliest_cuts,
    strengths_of,
)
from analysis.sentences.offers.lists import Reading, Role, operands_of, readings_of, signed
from analysis.sentences.offers.senses import CONDITIONS, Sense
from analysis.sentences.offers.shapes import FORMS, shape_costs
from analysis.sentences.offers.values import variable_of

#: A guess that costs more is not worth building.
_TOO_COSTLY = 6.5
#: A rule about one thing alone, which is rare.
_ONE_ITEM = 1.5
#: That all of several things are always chosen, or none of them ever, which is rarer still.
_ALL_FIXED = 2.0
#: A shape of one list that has no cue for it, or one against it.
_UNSPOKEN = 3.0
#: A shape of one list whose cue may well mean another.
_LESS_LIKELY = 1.5
#: With a clear cue, a shape of one list costs no more than this, whatever verb stands within the list.
_WITH_CLEAR_CUE = 0.5
_LIST_IN_CONTEXT = 0.7
_PAIRS = -1.5


class Guess(NamedTuple):
    """A rule that a clause may state, and what it is about: the next clause may leave that subject out."""

    formula: Formula
    cost: float
    subject: Formula | None = None


class _Context(NamedTuple):
    """What stands before the two sides and after them, under which they hold."""

    opening: tuple[Formula, ...] = ()
    closing: tuple[Formula, ...] = ()
    cost: float = 0

    def around(self, rule: Formula) -> Formula:
        """The rule where the context holds, with one arrow if that is enough."""
        parts = [*self.opening, *self.closing]
        if not parts:
            return rule
        if isinstance(rule, Implies):
            return Implies(_all([*self.opening, rule.left, *self.closing]), rule.right)
        return Implies(_all(parts), rule)


def _all(parts: list[Formula]) -> Formula:
    """The conjunction, with no "and" inside another."""
    operands: list[Formula] = []
    for part in parts:
        operands += part.operands if isinstance(part, And) else [part]
    return all_of(operands)


def guesses_at(clause: Clause, cost: float) -> list[Guess]:
    """The guesses at a clause, each with this `cost` added to its own."""
    strengths = strengths_of(clause)
    sides = _Sides(clause)
    guesses: list[Guess] = []
    for layout in layouts_of(clause, strengths):
        guesses += _with_two_sides(sides, layout, _TOO_COSTLY - cost)
    guesses += _as_one_list(sides, 0, len(clause.items), max(strengths.values(), default=_ONE_ITEM))
    for cut in likeliest_cuts(strengths):
        guesses += _as_list_in_context(sides, cut, strengths)
    guesses += _as_pairs(clause)
    return [Guess(guess.formula, guess.cost + cost, guess.subject) for guess in guesses]


class _Sides:
    """Gives the readings of each run of a clause's items, and works them out only once."""

    def __init__(self, clause: Clause) -> None:
        self.clause = clause
        self._known: dict[tuple[int, int, Role], list[Reading]] = {}

    def of(self, start: int, end: int, role: Role) -> list[Reading]:
        if role is Role.SUBJECT and self._means_all_together(start, end):
            role = Role.CONDITION
        if (start, end, role) not in self._known:
            self._known[start, end, role] = readings_of(self.clause, start, end, role)
        return self._known[start, end, role]

    def _means_all_together(self, start: int, end: int) -> bool:
        gaps = self.clause.gaps
        is_together = Sense.TOGETHER in gaps[start].senses | gaps[end].senses
        return is_together or bool(gaps[start].senses & CONDITIONS)

    def contexts(self, start: int, end: int) -> Iterator[_Context]:
        """The readings of the items before `start` and from `end` on."""
        for opening, opening_cost in self._as_context(0, start):
            for closing, closing_cost in self._as_context(end, len(self.clause.items)):
                yield _Context(opening, closing, opening_cost + closing_cost)

    def _as_context(self, start: int, end: int) -> list[tuple[tuple[Formula, ...], float]]:
        if start == end:
            return [((), 0)]
        return [((formula,), cost) for formula, cost in self.of(start, end, Role.SUBJECT)[:2]]


def _with_two_sides(sides: _Sides, layout: Layout, most_cost: float) -> Iterator[Guess]:
    start, cut, end, _ = layout
    gaps = sides.clause.gaps
    contexts = list(sides.contexts(start, end))
    for shape, shape_cost in shape_costs(gaps[start], gaps[cut], gaps[end]).items():
        if layout.cost + shape_cost > most_cost:
            continue
        form = FORMS[shape]
        for left, right, context in product(
            sides.of(start, cut, form.left), sides.of(cut, end, form.right), contexts
        ):
            cost = layout.cost + shape_cost + left.cost + right.cost + context.cost
            if cost <= most_cost:
                rule = context.around(form.build(left.formula, right.formula))
                yield Guess(rule, cost, _all([*context.opening, left.formula]))


def _as_one_list(sides: _Sides, start: int, end: int, cost: float) -> Iterator[Guess]:
    """The shapes that have no two sides. `cost` is the strength of the verb that they pass over."""
    gaps = sides.clause.gaps
    is_denied = Sense.NOT in gaps[start].senses | gaps[end].senses
    for formula, list_cost in sides.of(start, end, Role.NEEDED):
        fixed_cost = _ALL_FIXED if isinstance(formula, And) and end > start + 1 else 0
        yield Guess(formula, cost + list_cost + fixed_cost + (_UNSPOKEN if is_denied else 0), formula)
    for formula, list_cost in sides.of(start, end, Role.SUBJECT):
        fixed_cost = _ALL_FIXED / 2 if end > start + 1 else 0
        yield Guess(
            opposite_of(formula), cost + list_cost + fixed_cost + (0 if is_denied else _UNSPOKEN), formula
        )
    operands = operands_of(sides.clause.items[start:end])
    if len(operands) > 1:
        senses = frozenset[Sense]().union(*(gap.senses for gap in gaps[start : end + 1]))
        yield from _among(operands, senses, cost)


def _among(operands: list[Formula], senses: frozenset[Sense], cost: float) -> Iterator[Guess]:
    """Never all together, at most one, exactly one, at least one, and all or none."""
    is_denied = Sense.NOT in senses
    clear_cost = min(cost, _WITH_CLEAR_CUE)
    if is_denied:
        says_together = Sense.TOGETHER in senses or Sense.EACH_OTHER in senses
        yield Guess(
            Not(all_of(operands)), clear_cost - _WITH_CLEAR_CUE if says_together else min(cost, _LESS_LIKELY)
        )
    else:
        yield Guess(Not(all_of(operands)), cost + _LESS_LIKELY)

    one_cost = cost + (_LESS_LIKELY if is_denied else _UNSPOKEN)
    if Sense.EACH_OTHER in senses:
        one_cost = clear_cost - _LESS_LIKELY
    elif Sense.OR in senses:
        one_cost = cost + _LESS_LIKELY
    yield Guess(Count("atmost", 1, tuple(operands)), one_cost)
    yield Guess(
        Count("exactly", 1, tuple(operands)),
        one_cost + (_WITH_CLEAR_CUE if Sense.OR in senses else _LESS_LIKELY),
    )
    if Sense.EITHER in senses and not is_denied:
        yield Guess(any_of(operands), min(cost, _LESS_LIKELY))

    says_alike = senses & {Sense.TOGETHER, Sense.IFF} and not is_denied
    all_or_none = all_of([Iff(operands[0], other) for other in operands[1:]])
    yield Guess(all_or_none, cost + (0 if says_alike else _UNSPOKEN))


def _as_list_in_context(sides: _Sides, cut: int, strengths: dict[int, float]) -> Iterator[Guess]:
    """One list under a context: "on Base, A and B exclude each other", "only one of A and B on Base"."""
    clause = sides.clause
    spans = []
    if ends_opening_context(clause, cut):
        spans.append((cut, len(clause.items)))
    if clause.gaps[cut].senses & OPENS_CONTEXT:
        spans.append((0, cut))
    for start, end in spans:
        if end - start < 2:
            continue
        inner_strength = max(strengths[at] for at in range(start + 1, end))
        cut_cost = _LIST_IN_CONTEXT + max(strengths.values()) - strengths[cut]
        for guess in _as_one_list(sides, start, end, inner_strength):
            for context in sides.contexts(start, end):
                subject = _all([*context.opening, *context.closing])
                yield Guess(context.around(guess.formula), cut_cost + guess.cost + context.cost, subject)


def _as_pairs(clause: Clause) -> Iterator[Guess]:
    """Items that take turns between two variables: "Base has 300, Sport 450 and Luxury 600"."""
    formulas = [signed(item) for item in clause.items]
    lefts = formulas[::2]
    rights = formulas[1::2]
    if len(rights) < 2 or len(lefts) != len(rights):
        return
    if len(set(map(variable_of, lefts))) > 1 and len(set(map(variable_of, rights))) > 1:
        return
    if any(gap.senses.isdisjoint([Sense.COMMA, Sense.AND, Sense.BUT]) for gap in clause.gaps[2:-1:2]):
        return
    for shape, cost in shape_costs(*clause.gaps[:3]).items():
        rules = [FORMS[shape].build(left, right) for left, right in zip(lefts, rights, strict=True)]
        yield Guess(all_of(rules), cost + _PAIRS)
