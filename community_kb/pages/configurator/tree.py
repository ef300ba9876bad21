"""Which variables the configurator shows, and in what order.

A feature tree is listed depth first. A small tree starts unfolded. In a large one, only the root, the chosen
features and their ancestors start unfolded. An unfolded feature lists its first few children, and any that
are chosen or lead to a chosen one. A last line then offers the rest.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Vocabulary

#: A tree with more features than this starts folded.
_SMALL_TREE = 80
_CHILDREN_AT_FIRST = 30
#: The stylesheet has a class for each indent up to this.
_DEEPEST_INDENT = 8
_HEADINGS = {
    GroupKind.MANDATORY: "Always included",
    GroupKind.OPTIONAL: "Optional",
    GroupKind.OR: "At least one of",
    GroupKind.ALTERNATIVE: "Exactly one of",
}


@dataclass(frozen=True)
class Line:
    """A line of the list: the variable `name`, or a note among the children of the feature `name`."""

    name: str
    depth: int = 0
    #: If given, the line is the heading of a group of children.
    heading: str = ""
    #: If given, the line offers to show this many more children.
    left_out: int = 0
    #: Whether the feature is unfolded. It is `None` if there is nothing to unfold.
    is_open: bool | None = None

    @property
    def is_variable(self) -> bool:
        return not (self.heading or self.left_out)

    @property
    def indent(self) -> int:
        return min(self.depth, _DEEPEST_INDENT)


def tree_lines(
    tree: Structure, chosen: Collection[str], *, toggled: Collection[str], whole: Collection[str]
) -> Iterator[Line]:
    """The tree's visible lines, from top to bottom.

    A feature in `toggled` is folded if it would start unfolded, and the reverse. A feature in `whole` lists
    all its children.
    """
    towards_chosen = _with_ancestors(tree, chosen)
    is_small = len(tree.features) <= _SMALL_TREE
    stack = [Line(tree.root)]
    while stack:
        line = stack.pop()
        has_children = line.is_variable and tree.groups_of(line.name)
        if not has_children:
            yield line
            continue
        is_open = is_small or line.name == tree.root or line.name in towards_chosen
        if line.name in toggled:
            is_open = not is_open
        yield Line(line.name, line.depth, is_open=is_open)
        if is_open:
            children = _lines_below(line, tree, towards_chosen, is_whole=line.name in whole)
            stack.extend(reversed(children))


def outside_tree(vocabulary: Vocabulary) -> list[str]:
    """The names of the variables that are no features, which is all of them if there is no tree."""
    features = vocabulary.structure.features if vocabulary.structure else frozenset()
    return [variable.name for variable in vocabulary if variable.name not in features]


def _lines_below(
    parent: Line, tree: Structure, always_shown: Collection[str], *, is_whole: bool
) -> list[Line]:
    """The lines of a feature's children, under the headings of their groups.

    Unless `is_whole`, only the first few children are listed, and those in `always_shown`.
    """
    depth = parent.depth + 1
    lines = []
    shown_so_far = 0
    left_out = 0
    last_heading = ""
    for group in tree.groups_of(parent.name):
        room = len(group.children) if is_whole else _CHILDREN_AT_FIRST - shown_so_far
        shown = [
            child for position, child in enumerate(group.children) if position < room or child in always_shown
        ]
        shown_so_far += len(shown)
        left_out += len(group.children) - len(shown)
        if not shown:
            continue
        heading = _heading(group)
        # Two optional groups in a row read as one. Two groups of "exactly one" do not.
        can_share_heading = group.kind in (GroupKind.MANDATORY, GroupKind.OPTIONAL)
        if heading != last_heading or not can_share_heading:
            lines.append(Line(parent.name, depth, heading=heading))
            last_heading = heading
        lines.extend(Line(child, depth) for child in shown)
    if left_out:
        lines.append(Line(parent.name, depth, left_out=left_out))
    return lines


def _heading(group: Group) -> str:
    low, high = group.bounds
    return _HEADINGS.get(group.kind, f"{low} to {high} of")


def _with_ancestors(tree: Structure, features: Collection[str]) -> set[str]:
    if not features:
        return set()
    parents: dict[str, str] = {}
    for group in tree.groups:
        for child in group.children:
            parents[child] = group.parent

    reached: set[str] = set()
    for feature in features:
        ancestor: str | None = feature
        while ancestor is not None and ancestor not in reached:
            reached.add(ancestor)
            ancestor = parents.get(ancestor)
    return reached
