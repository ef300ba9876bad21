"""A feature tree laid out by indentation, as in UVL and in the `structure` section of a `.kb` file."""

from collections.abc import Callable

from analysis.formats.gathering import OpenGroup, check_bounds, check_tree_depth, tree_of
from analysis.language.cursor import Cursor
from analysis.names import shown
from analysis.structure import Group, GroupKind, Structure

_KINDS = {kind.value: kind for kind in GroupKind if kind is not GroupKind.RANGE}


class OutlineReader:
    """Give it the lines in order. `read_feature` takes a feature's line and gives its name."""

    def __init__(self, read_feature: Callable[[Cursor], str]) -> None:
        self._read_feature = read_feature
        self._root: str | None = None
        self._groups: list[OpenGroup] = []
        self._path: list[tuple[int, str | OpenGroup]] = []

    def add(self, cursor: Cursor, indent: int) -> None:
        above = self._item_above(cursor, indent)
        item: str | OpenGroup
        if isinstance(above, str):
            item = OpenGroup(_read_group(cursor, above), cursor.line)
            self._groups.append(item)
        else:
            item = self._feature(cursor, above)
        cursor.expect_end()
        self._path.append((indent, item))

    def structure(self) -> Structure | None:
        return None if self._root is None else tree_of(self._root, self._groups)

    def _item_above(self, cursor: Cursor, indent: int) -> str | OpenGroup | None:
        closed = None
        while self._path and self._path[-1][0] >= indent:
            closed, _ = self._path.pop()
        if closed not in (None, indent):
            cursor.fail(
                "This line's indentation matches none of the lines above it. A tab counts up to 8 spaces."
            )
        check_tree_depth(len(self._path) // 2, cursor.line)
        return self._path[-1][1] if self._path else None

    def _feature(self, cursor: Cursor, group: OpenGroup | None) -> str:
        if cursor.token in _KINDS or cursor.token == "[":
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
    if kind := _KINDS.get(cursor.token.lower()):
        cursor.at += 1
        return Group(parent, kind, ())
    cursor.expect("[", f"a group under {shown(parent)}: mandatory, optional, or, alternative or [n..m]")
    low = cursor.whole_number()
    high: int | None = low
    if cursor.accept(".."):
        high = None if cursor.accept("*") else cursor.whole_number("a whole number or “*”")
    cursor.expect("]")
    check_bounds(low, high, cursor.line, cursor.span(0)[0] + 1)
    return Group(parent, GroupKind.RANGE, (), low, high)
