"""Reads a feature tree laid out by indentation, as in UVL and in the `structure` section of a `.kb` file.

The levels alternate: under a feature stand its groups, and under a group its features.
"""

from collections.abc import Callable
from typing import NamedTuple

from analysis.formats.tree_building import OpenGroup, check_bounds, check_tree_depth, tree_of
from analysis.language.cursor import Cursor
from analysis.names import shown
from analysis.structure import Group, GroupKind, Structure

_KIND_BY_WORD = {kind.value: kind for kind in GroupKind if kind is not GroupKind.RANGE}


class _Level(NamedTuple):
    """A line that later ones can be indented under. Its `item` is a feature's name, or a group."""

    indent: int
    item: str | OpenGroup


class OutlineReader:
    """Builds a tree from its lines, in order. `read_feature` reads a feature's line, and gives its name."""

    def __init__(self, read_feature: Callable[[Cursor], str]) -> None:
        self._read_feature = read_feature
        self._root: str | None = None
        self._groups: list[OpenGroup] = []
        #: From the root down to the line that was read last.
        self._path: list[_Level] = []

    def add(self, cursor: Cursor, indent: int) -> None:
        above = self._item_above(cursor, indent)
        item: str | OpenGroup
        if isinstance(above, str):
            item = OpenGroup(_read_group(cursor, above), cursor.line)
            self._groups.append(item)
        else:
            item = self._add_feature(cursor, above)
        cursor.expect_end()
        self._path.append(_Level(indent, item))

    def structure(self) -> Structure | None:
        """The tree, or `None` if there were no lines."""
        return None if self._root is None else tree_of(self._root, self._groups)

    def _item_above(self, cursor: Cursor, indent: int) -> str | OpenGroup | None:
        """Closes the levels that a line with this indentation ends, and gives what it stands under."""
        closed_indent = None
        while self._path and self._path[-1].indent >= indent:
            closed_indent = self._path.pop().indent
        if closed_indent not in (None, indent):
            cursor.fail(
                "This line's indentation matches none of the lines above it. A tab counts up to 8 spaces."
            )
        features_above = len(self._path) // 2
        check_tree_depth(features_above, cursor.line)
        return self._path[-1].item if self._path else None

    def _add_feature(self, cursor: Cursor, group: OpenGroup | None) -> str:
        if cursor.token in _KIND_BY_WORD or cursor.token == "[":
            cursor.fail("A group must be indented under its feature. A feature with this name needs quotes.")
        if group is None and self._root is not None:
            cursor.fail(
                f"A tree has one root, here {shown(self._root)}. Indent this under one of its groups."
            )
        name = self._read_feature(cursor)
        if group is None:
            self._root = name
        else:
            group.children.append(name)
        return name


def _read_group(cursor: Cursor, parent: str) -> Group:
    """Reads a word such as `optional`, or bounds such as `[2]`, `[1..3]` or `[1..*]`."""
    if kind := _KIND_BY_WORD.get(cursor.token.lower()):
        cursor.take()
        return Group(parent, kind, ())
    cursor.expect("[", f"a group under {shown(parent)}: mandatory, optional, or, alternative or [n..m]")
    low = cursor.whole_number()
    high: int | None = low
    if cursor.accept(".."):
        high = None if cursor.accept("*") else cursor.whole_number("a whole number or “*”")
    cursor.expect("]")
    start, _ = cursor.span(0)
    check_bounds(low, high, cursor.line, column=start + 1)
    return Group(parent, GroupKind.RANGE, (), low, high)
