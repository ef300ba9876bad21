"""The shapes that a rule with two sides can have, and the cues that speak for each.

Every shape has a cost to begin with. Each cue adds to that or takes from it, by where it stands: before the
left side, between the two, or after the right one. So "A only with B" makes `A -> B` the cheapest, and "only
A can have B" the other way round.
"""

from collections.abc import Callable
from enum import Enum, auto
from math import fsum, inf
from typing import NamedTuple, TypeAlias

from analysis.language.formulas import Formula, Iff, Implies, opposite_of
from analysis.sentences.offers.clauses import Gap
from analysis.sentences.offers.lists import Role
from analysis.sentences.offers.senses import VERBS, Sense


class Shape(Enum):
    NEEDS = auto()
    IS_NEEDED = auto()
    EXCLUDES = auto()
    EXACTLY_WHEN = auto()
    #: Without the one, the other is needed.
    AT_LEAST_ONE = auto()
    ONE_OR_THE_OTHER = auto()


class Form(NamedTuple):
    """How a shape is built from its two sides, and their roles."""

    build: Callable[[Formula, Formula], Formula]
    left: Role
    right: Role


FORMS = {
    Shape.NEEDS: Form(Implies, Role.SUBJECT, Role.NEEDED),
    Shape.IS_NEEDED: Form(lambda a, b: Implies(b, a), Role.NEEDED, Role.SUBJECT),
    Shape.EXCLUDES: Form(lambda a, b: Implies(a, opposite_of(b)), Role.SUBJECT, Role.SUBJECT),
    Shape.EXACTLY_WHEN: Form(Iff, Role.SUBJECT, Role.NEEDED),
    Shape.AT_LEAST_ONE: Form(lambda a, b: Implies(opposite_of(a), b), Role.SUBJECT, Role.NEEDED),
    Shape.ONE_OR_THE_OTHER: Form(lambda a, b: Iff(a, opposite_of(b)), Role.SUBJECT, Role.SUBJECT),
}

_Costs: TypeAlias = dict[Shape, float]

_WITHOUT_CUES: _Costs = {
    Shape.NEEDS: 0,
    Shape.IS_NEEDED: 1,
    Shape.EXCLUDES: 1.2,
    Shape.EXACTLY_WHEN: 1.8,
    Shape.AT_LEAST_ONE: 5,
    Shape.ONE_OR_THE_OTHER: 5.5,
}
#: However clear the cues are, these shapes cost no more than this above the cheapest.
_AT_MOST: _Costs = {Shape.NEEDS: 3.4, Shape.IS_NEEDED: 3.8, Shape.EXCLUDES: 4.4, Shape.EXACTLY_WHEN: 3.9}
#: In a sentence with a "not", "excludes" is at least so much cheaper than these, whatever the other cues.
_DENIAL_LEADS_BY: _Costs = {Shape.NEEDS: 1, Shape.IS_NEEDED: 2, Shape.EXACTLY_WHEN: 1}

_ANYWHERE: dict[Sense, _Costs] = {
    Sense.NOT: {
        Shape.EXCLUDES: -4.7,
        Shape.AT_LEAST_ONE: -2,
        Shape.ONE_OR_THE_OTHER: -2,
        Shape.IS_NEEDED: -0.5,
    },
    Sense.IFF: {Shape.EXACTLY_WHEN: -4.5, Shape.ONE_OR_THE_OTHER: -3},
    Sense.TOGETHER: {Shape.EXACTLY_WHEN: -1},
    Sense.EACH_OTHER: {Shape.EXCLUDES: -3, Shape.EXACTLY_WHEN: -1.5, Shape.ONE_OR_THE_OTHER: -3},
}
_BEFORE: dict[Sense, _Costs] = {
    Sense.IF: {Shape.IS_NEEDED: 2.5, Shape.EXACTLY_WHEN: 0.7, Shape.EXCLUDES: 1},
    Sense.UNLESS: {Shape.IS_NEEDED: 2.5},
    Sense.FOR: {Shape.IS_NEEDED: 1.5},
    Sense.WITH: {Shape.IS_NEEDED: 1},
    Sense.ONLY: {Shape.IS_NEEDED: -4, Shape.EXACTLY_WHEN: -1.5},
    Sense.NEEDS: {Shape.IS_NEEDED: -1.2},
    # "No sunroof on Base" denies the left side because of the right one.
    Sense.NO: {Shape.IS_NEEDED: -2.4},
}
_BETWEEN: dict[Sense, _Costs] = {
    Sense.ONLY: {Shape.NEEDS: -2.5, Shape.EXACTLY_WHEN: -1.7},
    Sense.NEEDS: {Shape.NEEDS: -1},
    Sense.NEEDED: {Shape.IS_NEEDED: -2.2, Shape.EXACTLY_WHEN: -1},
    Sense.POSSIBLE: {Shape.NEEDS: -0.5},
    Sense.ALLOWS: {Shape.IS_NEEDED: -1.3},
    Sense.IF: {Shape.IS_NEEDED: -2, Shape.EXACTLY_WHEN: -0.7},
    Sense.UNLESS: {Shape.IS_NEEDED: -2, Shape.EXACTLY_WHEN: -1},
    Sense.FOR: {Shape.IS_NEEDED: -1.1},
    Sense.THEN: {Shape.NEEDS: -0.5},
}
_AFTER: dict[Sense, _Costs] = {
    Sense.ONLY: {Shape.NEEDS: -2.5, Shape.EXACTLY_WHEN: -1.5},
    Sense.NEEDED: {Shape.NEEDS: -1},
}


def shape_costs(first: Gap, middle: Gap, last: Gap) -> _Costs:
    """What each shape costs with these gaps around its two sides. The cheapest costs 0."""
    before, between = _telling_senses(first, middle)
    anywhere = before | between | last.senses
    effects = [
        _WITHOUT_CUES,
        *_effects(anywhere, _ANYWHERE),
        *_effects(before, _BEFORE),
        *_effects(between, _BETWEEN),
        *_effects(last.senses, _AFTER),
    ]
    costs = {}
    for shape in Shape:
        costs[shape] = fsum(effect.get(shape, 0) for effect in effects)
    if Sense.NOT in anywhere:
        for shape, lead in _DENIAL_LEADS_BY.items():
            costs[Shape.EXCLUDES] = min(costs[Shape.EXCLUDES], costs[shape] - lead)
    least = min(costs.values())
    return {shape: min(cost - least, _AT_MOST.get(shape, inf)) for shape, cost in costs.items()}


def _effects(senses: frozenset[Sense], table: dict[Sense, _Costs]) -> list[_Costs]:
    return [table[sense] for sense in senses if sense in table]


def _telling_senses(first: Gap, middle: Gap) -> tuple[frozenset[Sense], frozenset[Sense]]:
    """The senses before the two sides and between them, without those that another cue overrules."""
    before = first.senses
    between = middle.senses
    if Sense.IF in before:  # In "if A is included, B is required", neither verb says which way it points.
        between -= {Sense.NEEDED, Sense.FOR}
        before -= {Sense.NEEDS, Sense.NO}
    if Sense.THEN in between:  # The same in "A, precondition: B".
        between -= {Sense.NEEDED}
        before -= {Sense.NO}
    if between >= {Sense.POSSIBLE, Sense.UNLESS}:  # In "A is available except on B", nothing needs A.
        between -= {Sense.UNLESS, Sense.FOR}
    if Sense.ONLY in before and (first.has_words or before & (VERBS - {Sense.ONLY})):
        between |= {Sense.ONLY}  # "We only sell A with B" can point either way.
        before -= {Sense.ONLY}
    return before, between
