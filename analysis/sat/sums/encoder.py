"""Gives a comparison of sums its literal, by the technique that suits the size of the sum.

A small sum becomes a decision diagram, a larger one a polynomial watchdog, and one with very many addends an
adder network. Each sum is built once, and serves all the bounds that rules put on it.

A *bound* is one inequality on a sum. A solver cannot see in good time that a bound on one large sum implies a
bound on another: that "the total price is at most 900" implies "the price of the frame is at most 900", say.
So where the coefficients show this plainly, the new bound is *linked* to the known one. Its literal becomes
"the known bound or the new bound". That means the same as the new bound alone, but the solver sees at once
that it is true when the known bound is.
"""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.addends import addends_of
from analysis.sat.sums.adder_network import AdderNetwork
from analysis.sat.sums.binary_sum import BinarySum
from analysis.sat.sums.decision_diagram import DecisionDiagram, most_branches
from analysis.sat.sums.inequalities import AtLeast, SumRange, Terms, highest_sum
from analysis.sat.sums.polynomial_watchdog import PolynomialWatchdog
from analysis.structure import Structure

_MOST_DIAGRAM_BRANCHES = 12_000
_MOST_WATCHDOG_ADDENDS = 120
#: A new bound is compared with the first `_MOST_KNOWN_BOUNDS` bounds, and gets at most `_MOST_LINKS` links.
_MOST_KNOWN_BOUNDS = 64
_MOST_LINKS = 8


class _EncodedSum(NamedTuple):
    """The sum is what `addends` come to, plus `constant`."""

    addends: DecisionDiagram | BinarySum
    constant: int


class _EncodedBound(NamedTuple):
    lit: Lit
    inequality: AtLeast
    is_diagram: bool


class _Link(NamedTuple):
    """Whenever `premise` is true, a new bound is sure to hold, or sure to fail."""

    premise: Lit
    bound_holds: bool


class SumEncoder:
    def __init__(
        self, circuit: Circuit, values: Mapping[str, Mapping[str, Lit]], tree: Structure | None
    ) -> None:
        self._circuit = circuit
        self._values = values
        self._tree = tree
        self._sums: dict[Terms, _EncodedSum] = {}
        self._literals: dict[AtLeast, Lit] = {}
        #: The first bounds that were encoded, which in a warm solver are those of the rules in force.
        self._known_bounds: list[_EncodedBound] = []

    def within(self, wanted: SumRange) -> Lit:
        if wanted.low > wanted.high:
            return FALSE
        high_enough = AtLeast(wanted.terms, wanted.low)
        too_high = AtLeast(wanted.terms, wanted.high + 1)
        return self._circuit.both(self._literal(high_enough), self._literal(too_high.negated()))

    def _literal(self, inequality: AtLeast) -> Lit:
        if inequality.bound <= 0:
            return TRUE
        if inequality.bound > highest_sum(inequality.terms):
            return FALSE
        if inequality not in self._literals:
            bound = self._encode_bound(inequality)
            self._literals[inequality] = self._linked(bound)
            if len(self._known_bounds) < _MOST_KNOWN_BOUNDS:
                self._known_bounds.append(bound)
        return self._literals[inequality]

    def _encode_bound(self, inequality: AtLeast) -> _EncodedBound:
        if inequality.terms not in self._sums:
            self._sums[inequality.terms] = self._encode_sum(inequality.terms)
        addends, constant = self._sums[inequality.terms]
        lit = addends.at_least(inequality.bound - constant)
        return _EncodedBound(lit, inequality, is_diagram=isinstance(addends, DecisionDiagram))

    def _encode_sum(self, terms: Terms) -> _EncodedSum:
        circuit = self._circuit
        addends, constant = addends_of(terms, circuit, self._values, self._tree)
        if most_branches(addends) <= _MOST_DIAGRAM_BRANCHES:
            return _EncodedSum(DecisionDiagram(circuit, addends), constant)
        if len(addends) <= _MOST_WATCHDOG_ADDENDS:
            return _EncodedSum(BinarySum(circuit, addends, PolynomialWatchdog), constant)
        return _EncodedSum(BinarySum(circuit, addends, AdderNetwork), constant)

    def _linked(self, bound: _EncodedBound) -> Lit:
        """The bound's literal with its links to the known bounds built in. It still means the same."""
        lit = bound.lit
        for link in islice(self._links_to(bound), _MOST_LINKS):
            if link.bound_holds:
                lit = self._circuit.either(link.premise, lit)
            else:
                lit = self._circuit.both(-link.premise, lit)
        return lit

    def _links_to(self, new: _EncodedBound) -> Iterator[_Link]:
        negation = new.inequality.negated()
        for known in self._known_bounds:
            if known.is_diagram and new.is_diagram:
                continue  # A solver can compare two small sums unaided.
            premises = [(known.lit, known.inequality), (-known.lit, known.inequality.negated())]
            for lit, premise in premises:
                if premise.plainly_implies(new.inequality):
                    yield _Link(lit, bound_holds=True)
                if premise.plainly_implies(negation):
                    yield _Link(lit, bound_holds=False)
