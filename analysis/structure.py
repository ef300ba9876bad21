"""A feature tree. It is kept flat, as a root and its groups, so that nothing needs to recurse."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property


class GroupKind(StrEnum):
    MANDATORY = "mandatory"
    OPTIONAL = "optional"
    OR = "or"
    ALTERNATIVE = "alternative"
    RANGE = "range"


@dataclass(frozen=True, slots=True)
class Group:
    """Some children of one feature, with how many of them must be chosen.

    Only a `RANGE` uses `low` and `high`. A `high` of `None` means that there is no upper bound.
    """

    parent: str
    kind: GroupKind
    children: tuple[str, ...]
    low: int = 0
    high: int | None = None

    @property
    def bounds(self) -> tuple[int, int]:
        """The least and the most children that are chosen when the parent is."""
        size = len(self.children)
        match self.kind:
            case GroupKind.MANDATORY:
                return size, size
            case GroupKind.OPTIONAL:
                return 0, size
            case GroupKind.OR:
                return 1, size
            case GroupKind.ALTERNATIVE:
                return 1, 1
            case GroupKind.RANGE:
                high = size if self.high is None else self.high
                return self.low, high

    @property
    def heading(self) -> str:
        """The line that opens the group in a file, such as `optional` or `[2..*]`."""
        if self.kind is not GroupKind.RANGE:
            return self.kind.value
        high = "*" if self.high is None else self.high
        return f"[{self.low}..{high}]"


@dataclass(frozen=True)
class Structure:
    root: str
    groups: tuple[Group, ...] = ()

    @cached_property
    def features(self) -> frozenset[str]:
        children = [child for group in self.groups for child in group.children]
        return frozenset([self.root, *children])

    @cached_property
    def _groups_by_parent(self) -> dict[str, list[Group]]:
        groups: dict[str, list[Group]] = {}
        for group in self.groups:
            groups.setdefault(group.parent, []).append(group)
        return groups

    def groups_of(self, feature: str) -> list[Group]:
        return self._groups_by_parent.get(feature, [])

    def below(self, feature: str) -> Iterator[str]:
        """The feature itself, and all features under it at any depth."""
        return (item for _, item in self.outline(feature) if isinstance(item, str))

    def outline(self, top: str = "") -> Iterator[tuple[int, str | Group]]:
        """The features and groups as an indented file lists them, each with its depth.

        It starts at the feature `top`, or else at the root. Features are at even depths, and groups at odd.
        """
        stack: list[tuple[int, str | Group]] = [(0, top or self.root)]
        while stack:
            depth, item = stack.pop()
            yield depth, item
            below: Sequence[str | Group] = item.children if isinstance(item, Group) else self.groups_of(item)
            stack += [(depth + 1, inner) for inner in reversed(below)]


def shape_of(tree: Structure | None) -> object:
    """A value that is equal for trees that say the same, however their groups are arranged.

    For example, one optional group of A and B says the same as an optional group for each.
    """
    if tree is None:
        return None
    facts: set[object] = {tree.root}
    for group in tree.groups:
        low, high = group.bounds
        size = len(group.children)
        if high >= size and low in (0, size):
            # All are optional or all are mandatory, so it does not matter which children share a group.
            is_mandatory = low > 0
            facts |= {(group.parent, child, is_mandatory) for child in group.children}
        else:
            facts.add((group.parent, frozenset(group.children), low, min(high, size)))
    return facts
