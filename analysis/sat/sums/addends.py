"""Translates the terms of a sum into addends. An addend maps each amount that it can add to a literal.

If a rack adds 3 to the sum, its addend is `{0: not rack, 3: rack}`. Each variable is one addend, except in a
feature tree. There, features of which the tree allows at most one share an addend, such as
`{0: neither, 3: small rack, 5: big rack}`. That makes the circuit smaller, but right only for configurations
that obey the tree.

If the rack adds only 1 on a van, its addend is `{0: not rack, 1: rack and van, 3: rack and not van}`.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby, zip_longest
from operator import neg
from typing import NamedTuple, TypeAlias

from analysis.language.cases import Cases
from analysis.sat.circuit import TRUE, Circuit, Lit
from analysis.sat.sums.inequalities import Subject, Terms
from analysis.structure import Structure
from analysis.vocabulary import Choice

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
    features: dict[str, list[_Option]] = {}
    for subject, coefficients in terms:
        variable = subject.variable if isinstance(subject, Cases) else subject
        pairs = zip(_literals_of(subject, circuit, values), coefficients, strict=True)
        options = [_Option(lit, coefficient) for lit, coefficient in pairs]
        not_chosen = None
        if tree and variable in tree.features and variable not in features:
            not_chosen = _option_for_no(options, values[variable])
        if not_chosen is None:
            addends.append(_addend(circuit, options))
            continue
        options.remove(not_chosen)
        features[variable] = [_Option(lit, amount - not_chosen.amount) for lit, amount in options]
        constant += not_chosen.amount

    if tree and features:
        for exclusive in _exclusive_sets(tree, tree.root, features):
            none_chosen = circuit.all(-option.lit for option in exclusive)
            options = [*exclusive, _Option(none_chosen, 0)]
            least = min(option.amount for option in options)
            addends.append(_addend(circuit, [_Option(lit, amount - least) for lit, amount in options]))
            constant += least
    return sorted(addends, key=len), constant


def _literals_of(subject: Subject, circuit: Circuit, values: Mapping[str, Mapping[str, Lit]]) -> list[Lit]:
    """A literal for each of the subject's values or cases. Exactly one of them is true."""
    if not isinstance(subject, Cases):
        return list(values[subject].values())
    literals = []
    for value, conditions in subject.conditions:
        has_value = values[subject.variable][value]
        literals += [circuit.both(has_value, wins) for wins in _winners(conditions, circuit, values)]
    return literals


def _winners(
    conditions: Iterable[Choice], circuit: Circuit, values: Mapping[str, Mapping[str, Lit]]
) -> Iterator[Lit]:
    """For each condition, the literal for its being the first that holds. Then the one for none holding."""
    none_so_far = TRUE
    for variable, neighbours in groupby(conditions, key=lambda condition: condition.variable):
        # Values of one variable exclude each other, so none of them has to say that the others fail.
        literals = [values[variable][condition.value] for condition in neighbours]
        for holds in literals:
            yield circuit.both(none_so_far, holds)
        none_so_far = circuit.all_apart([none_so_far, *map(neg, literals)])
    yield none_so_far


def _option_for_no(options: Iterable[_Option], feature: Mapping[str, Lit]) -> _Option | None:
    """What a feature adds while it is not chosen. `None` if that depends on a condition."""
    not_chosen = min(feature.values())  # A feature's literal for "no" is the negative one.
    return next((option for option in options if option.lit == not_chosen), None)


def _addend(circuit: Circuit, options: Iterable[_Option]) -> Addend:
    by_amount: dict[int, list[Lit]] = {}
    for option in options:
        by_amount.setdefault(option.amount, []).append(option.lit)
    return {amount: circuit.any(by_amount[amount]) for amount in sorted(by_amount)}


def _exclusive_sets(tree: Structure, top: str, features: Mapping[str, list[_Option]]) -> list[list[_Option]]:
    """Splits the options of the `features` at and below `top` into sets, of which at most one each holds."""
    sets = []
    if top in features:
        sets.append(features[top])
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
