"""Translates the terms of a sum into addends. An addend maps each amount that it can add to a literal.

If a rack adds 3 to the sum, its addend is `{0: not rack, 3: rack}`. Each variable is one addend, except in a
feature tree. There, features of which the tree allows at most one share an addend, such as
`{0: neither, 3: small rack, 5: big rack}`. That makes the circuit smaller, but right only for configurations
that obey the tree.
"""

from collections.abc import Iterable, Mapping
from itertools import chain, zip_longest
from typing import NamedTuple, TypeAlias

from analysis.sat.circuit import Circuit, Lit
from analysis.sat.sums.inequalities import Terms
from analysis.structure import Structure

#: Each amount that an addend can have, from 0 up, with a literal for having it. Exactly one of them is true.
Addend: TypeAlias = dict[int, Lit]


class _Option(NamedTuple):
    """Adds `amount` to the sum if `lit` is true."""

    lit: Lit
    amount: int


def addends_of(
    terms: Terms, circuit: Circuit, values: Mapping[str, Mapping[str, Lit]], tree: Structure | None
) -> tuple[list[Addend], int]:
    """Gives the addends, those with the fewest amounts first, and the constant that comes on top of them."""
    addends = []
    constant = 0
    features = {}
    for variable, coefficients in terms:
        pairs = zip(values[variable].values(), coefficients, strict=True)
        options = [_Option(lit, coefficient) for lit, coefficient in pairs]
        if tree and variable in tree.features:
            # A feature's literal for "no" is the negative one.
            not_chosen, chosen = sorted(options)
            features[variable] = _Option(chosen.lit, chosen.amount - not_chosen.amount)
            constant += not_chosen.amount
        else:
            addends.append(_addend(circuit, options))

    if tree and features:
        for exclusive in _exclusive_sets(tree, tree.root, features):
            none_chosen = circuit.all(-option.lit for option in exclusive)
            options = [*exclusive, _Option(none_chosen, 0)]
            least = min(option.amount for option in options)
            addends.append(_addend(circuit, [_Option(lit, amount - least) for lit, amount in options]))
            constant += least
    return sorted(addends, key=len), constant


def _addend(circuit: Circuit, options: Iterable[_Option]) -> Addend:
    by_amount: dict[int, list[Lit]] = {}
    for option in options:
        by_amount.setdefault(option.amount, []).append(option.lit)
    return {amount: circuit.any(by_amount[amount]) for amount in sorted(by_amount)}


def _exclusive_sets(tree: Structure, top: str, features: Mapping[str, _Option]) -> list[list[_Option]]:
    """Splits the `features` at and below `top` into sets. The tree allows at most one feature of each set."""
    sets = []
    if top in features:
        sets.append([features[top]])
    for group in tree.groups_of(top):
        sets_by_child = [_exclusive_sets(tree, child, features) for child in group.children]
        _, most_children = group.bounds
        if most_children > 1:
            sets += chain.from_iterable(sets_by_child)
            continue
        # At most one child is chosen, so features under different children never come together. The first
        # sets of all the children can therefore be joined into one, and so can their second sets, and so on.
        for one_of_each_child in zip_longest(*sets_by_child, fillvalue=list[_Option]()):
            sets.append(list(chain.from_iterable(one_of_each_child)))
    return sets
