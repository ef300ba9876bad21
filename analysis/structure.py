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
    """Children of one feature. Only a `RANGE` uses `low` and `high`; no `high` is no upper bound."""

    parent: str
    kind: GroupKind
    children: tuple[str, ...]
    low: int = 0
    high: int | None = None

    @property
    def bounds(self) -> tuple[int, int]:
        """How many children are chosen when the parent is."""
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
                return self.low, size if self.high is None else self.high

    @property
    def heading(self) -> str:
        if self.kind is not GroupKind.RANGE:
            return self.kind.value
        return f"[{self.low}..{'*' if self.high is None else self.high}]"


@dataclass(frozen=True)
class Structure:
    root: str
    groups: tuple[Group, ...] = ()

    @cached_property
    def features(self) -> frozenset[str]:
        return frozenset([self.root, *(child for group in self.groups for child in group.children)])

    @cached_property
    def _groups_by_parent(self) -> dict[str, list[Group]]:
        groups: dict[str, list[Group]] = {}
        for group in self.groups:
            groups.setdefault(group.parent, []).append(group)
        return groups

    def groups_of(self, feature: str) -> list[Group]:
        return self._groups_by_parent.get(feature, [])

    def below(self, feature: str) -> Iterator[str]:
        """It, and all that are part of it."""
        return (item for _, item in self.outline(feature) if isinstance(item, str))

    def outline(self, top: str = "") -> Iterator[tuple[int, str | Group]]:
        """Features and groups from top to bottom, each with its depth. The two alternate by depth."""
        stack: list[tuple[int, str | Group]] = [(0, top or self.root)]
        while stack:
            depth, item = stack.pop()
            yield depth, item
            below: Sequence[str | Group] = item.children if isinstance(item, Group) else self.groups_of(item)
            stack += [(depth + 1, inner) for inner in reversed(below)]


def shape_of(tree: Structure | None) -> object:
    """What a tree says, whatever the order and the kind of group that a format chose to say it with."""
    if tree is None:
        return None
    parts: set[object] = {tree.root}
    for group in tree.groups:
        low, high = group.bounds
        if high >= len(group.children) and low in (0, len(group.children)):
            parts |= {(group.parent, child, low > 0) for child in group.children}
        else:
            parts.add((group.parent, frozenset(group.children), low, min(high, len(group.children))))
    return parts
