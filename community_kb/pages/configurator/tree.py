"""Which variables the configurator shows, and in what order. A feature tree unfolds as it is explored."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Vocabulary

_UNFOLDED_UP_TO, _CHILDREN_AT_FIRST, _MOST_INDENT = 80, 30, 8


@dataclass(frozen=True)
class Line:
    """A variable, or with `heading` the start of a group, or with `left_out` its end under that feature."""

    name: str
    depth: int = 0
    heading: str = ""
    left_out: int = 0
    is_open: bool | None = None

    @property
    def is_variable(self) -> bool:
        return not (self.heading or self.left_out)

    @property
    def indent(self) -> int:
        return min(self.depth, _MOST_INDENT)


@dataclass(frozen=True)
class Unfolding:
    """`toggled` features are the opposite of what they would be. `whole` ones list all their children."""

    chosen: Collection[str]
    toggled: Collection[str]
    whole: Collection[str]


def tree_lines(tree: Structure, unfolding: Unfolding) -> Iterator[Line]:
    leading = _with_ancestors(tree, unfolding.chosen)
    stack = [Line(tree.root)]
    while stack:
        line = stack.pop()
        if not (line.is_variable and tree.groups_of(line.name)):
            yield line
            continue
        by_itself = line.name == tree.root or line.name in leading or len(tree.features) <= _UNFOLDED_UP_TO
        is_open = by_itself != (line.name in unfolding.toggled)
        yield Line(line.name, line.depth, is_open=is_open)
        if is_open:
            stack += reversed(list(_below(line, tree, leading, is_whole=line.name in unfolding.whole)))


def outside_tree(vocabulary: Vocabulary) -> list[str]:
    features = vocabulary.structure.features if vocabulary.structure else frozenset()
    return [variable.name for variable in vocabulary if variable.name not in features]


def _below(parent: Line, tree: Structure, leading: Collection[str], *, is_whole: bool) -> Iterator[Line]:
    depth, seen, left_out, last_heading = parent.depth + 1, 0, 0, ""
    for group in tree.groups_of(parent.name):
        room = len(group.children) if is_whole else _CHILDREN_AT_FIRST - seen
        shown = [child for at, child in enumerate(group.children) if at < room or child in leading]
        seen, left_out = seen + len(shown), left_out + len(group.children) - len(shown)
        stands_alone = group.kind not in (GroupKind.MANDATORY, GroupKind.OPTIONAL)
        if shown and (stands_alone or _heading(group) != last_heading):
            last_heading = _heading(group)
            yield Line(parent.name, depth, heading=last_heading)
        yield from (Line(child, depth) for child in shown)
    if left_out:
        yield Line(parent.name, depth, left_out=left_out)


def _heading(group: Group) -> str:
    low, high = group.bounds
    return {
        GroupKind.MANDATORY: "Always included",
        GroupKind.OPTIONAL: "Optional",
        GroupKind.OR: "At least one of",
        GroupKind.ALTERNATIVE: "Exactly one of",
    }.get(group.kind, f"{low} to {high} of")


def _with_ancestors(tree: Structure, features: Collection[str]) -> set[str]:
    parents = {child: group.parent for group in tree.groups for child in group.children} if features else {}
    found: set[str] = set()
    for feature in features:
        while feature not in found:
            found.add(feature)
            feature = parents.get(feature, feature)
    return found
