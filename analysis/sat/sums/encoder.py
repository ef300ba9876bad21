"""Circuits for comparisons of sums. Being circuits, they are right under negation too."""

from collections.abc import Mapping
from itertools import islice, product, zip_longest

from analysis.sat.circuit import FALSE, TRUE, Circuit, Lit
from analysis.sat.sums.adding import Columns, Diagram, Part
from analysis.sat.sums.inequalities import Range, Shape, flipped, follows, largest
from analysis.structure import Structure

_MOST_BRANCHES, _MOST_SORTED = 12_000, 120
_KNOWN, _MOST_LINKS = 64, 8


class Sums:
    def __init__(
        self, circuit: Circuit, values: Mapping[str, Mapping[str, Lit]], tree: Structure | None
    ) -> None:
        self._circuit, self._values, self._tree = circuit, values, tree
        self._sums: dict[Shape, tuple[Diagram | Columns, int]] = {}
        self._bounds: dict[tuple[Shape, int], Lit] = {}
        #: The first bounds that were encoded, which in a warm solver are those of the rules in force.
        self._known: list[tuple[Lit, tuple[Shape, int], bool]] = []

    def within(self, wanted: Range) -> Lit:
        if wanted.low > wanted.high:
            return FALSE
        return self._circuit.both(
            self._at_least(wanted.shape, wanted.low), self._at_least(*flipped(wanted.shape, wanted.high + 1))
        )

    def _at_least(self, shape: Shape, bound: int) -> Lit:
        if not 0 < bound <= largest(shape):
            return TRUE if bound <= 0 else FALSE
        if (shape, bound) not in self._bounds:
            made, offset = self._sum(shape)
            lit, is_small = made.at_least(bound - offset), isinstance(made, Diagram)
            self._bounds[shape, bound] = self._linked(lit, (shape, bound), is_small=is_small)
            self._known += [(lit, (shape, bound), is_small)] * (len(self._known) < _KNOWN)
        return self._bounds[shape, bound]

    def _sum(self, shape: Shape) -> tuple[Diagram | Columns, int]:
        if shape not in self._sums:
            parts, offset = self._parts(shape)
            is_small = Diagram.branches(parts) <= _MOST_BRANCHES
            made = (
                Diagram(self._circuit, parts)
                if is_small
                else Columns(self._circuit, parts, sorts=len(parts) <= _MOST_SORTED)
            )
            self._sums[shape] = made, offset
        return self._sums[shape]

    def _linked(self, lit: Lit, own: tuple[Shape, int], *, is_small: bool) -> Lit:
        """A solver cannot see that one large sum's bound implies another's.

        So that is built into the literal.
        """
        links = (
            (cause, sign)
            for other, its, is_small_too in self._known
            if not (is_small and is_small_too)
            for (cause, given), (sign, wanted) in product(
                ((other, its), (-other, flipped(*its))), ((1, own), (-1, flipped(*own)))
            )
            if follows(*given, *wanted)
        )
        for cause, sign in islice(links, _MOST_LINKS):
            lit = sign * self._circuit.either(cause, sign * lit)
        return lit

    def _parts(self, shape: Shape) -> tuple[list[Part], int]:
        """With the constant that they leave out. Features that exclude each other share a part."""
        parts, features, offset = [], {}, 0
        for name, row in shape:
            pairs = list(zip(self._values[name].values(), row, strict=True))
            if self._tree and name in self._tree.features:
                (_, without), (chosen, amount) = sorted(pairs)
                features[name], offset = (chosen, amount - without), offset + without
            else:
                parts.append(self._part(pairs))
        for pairs in _exclusive(self._tree, self._tree.root, features) if self._tree and features else ():
            pairs = [*pairs, (self._circuit.all(-lit for lit, _ in pairs), 0)]
            least = min(amount for _, amount in pairs)
            parts.append(self._part([(lit, amount - least) for lit, amount in pairs]))
            offset += least
        return sorted(parts, key=len), offset

    def _part(self, pairs: list[tuple[Lit, int]]) -> Part:
        alike: dict[int, list[Lit]] = {}
        for lit, amount in pairs:
            alike.setdefault(amount, []).append(lit)
        return {amount: self._circuit.any(alike[amount]) for amount in sorted(alike)}


def _exclusive(
    tree: Structure, feature: str, amounts: Mapping[str, tuple[Lit, int]]
) -> list[list[tuple[Lit, int]]]:
    """The features from here down, in lists of which the tree allows at most one each."""
    found = [[amounts[feature]]] if feature in amounts else []
    for group in tree.groups_of(feature):
        below = [_exclusive(tree, child, amounts) for child in group.children]
        if group.bounds[1] <= 1:
            found += [[pair for some in across if some for pair in some] for across in zip_longest(*below)]
        else:
            found += [some for own in below for some in own]
    return found
