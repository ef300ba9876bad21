"""SXFM, the format of the SPLOT repository: an indented tree and clauses, inside XML."""

import re
from dataclasses import dataclass

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, check_rule_count
from analysis.formats.gathering import (
    OpenGroup,
    Rules,
    check_bounds,
    check_tree_depth,
    summarized,
    tree_of,
    unknown,
    with_distinct_ids,
)
from analysis.formats.lines import filled_lines, indent_of
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Formula, Is, Not, any_of
from analysis.names import FreshNames, Names, one_line, shown
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES, Declarations, Variable

_MARK = re.compile(r"(:[rmog]|r:|:)(?:\s+|$|(?<=[rmog])(?=[(\[])|(?<=r:))")
_BOUNDS = re.compile(r"\[\s*([0-9]{1,9})\s*,\s*([0-9]{1,9}|\*)\s*\]$")
_ID = re.compile(r"\(([^()]+)\)$")
_BRACKETED = re.compile(r"(~?) *\(([^()]+)\)")
_OR = re.compile(r" or ", re.IGNORECASE)
_SOLITARY = {":m": GroupKind.MANDATORY, ":o": GroupKind.OPTIONAL}
_NAMED_BOUNDS: dict[tuple[int, int | None], GroupKind] = {
    (1, 1): GroupKind.ALTERNATIVE,
    (1, None): GroupKind.OR,
}


def read_sxfm(root: Element) -> Document:
    root.only("feature_tree", "constraints", "meta")
    tree = _Tree(root.one("feature_tree"))
    lines = []
    for element in root.named("constraints"):
        for line, text in filled_lines(element.content(), element.line):
            lines.append((line, text))
            check_rule_count(len(lines), line)
    rules, problems = Rules(tree.vocabulary), Problems()
    for line, text in lines:
        label, _, clause = text.partition(":") if ":" in text else ("", "", text)
        with problems.collected():
            literals = dict.fromkeys(_OR.split(one_line(clause)))
            rules.add(any_of([tree.literal(literal, line) for literal in literals]), line, label)
    problems.raise_any()
    distinct, repeats = with_distinct_ids(rules.found)
    facts = {data.get("name"): data.text for meta in root.named("meta") for data in meta.named("data")}
    warnings = (*summarized(tree.renamings), *repeats)
    return Document(
        tree.vocabulary, distinct, root.get("name"), facts.get("description", "").strip(), warnings
    )


@dataclass
class _Feature:
    name: str
    depth: int
    last_group: OpenGroup | None = None


class _Tree:
    def __init__(self, element: Element) -> None:
        self.renamings: list[Problem] = []
        self._declared = Declarations()
        self._fresh = FreshNames()
        self._by_id: dict[str, list[str]] = {}
        self._groups: list[OpenGroup] = []
        self._path: list[tuple[int, _Feature, OpenGroup | None]] = []
        for line, text in filled_lines(element.content(), element.line):
            self._add(line, text)
        if not self._path:
            element.fail("There are no features. The tree begins with its root, as in “:r Bike”.")
        self.vocabulary = self._declared.vocabulary(tree_of(self._path[0][1].name, self._groups))

    def literal(self, text: str, line: int) -> Formula:
        if text not in self._by_id and (bracketed := _BRACKETED.fullmatch(text)):
            inner = self.literal(bracketed[2].strip(), line)
            return Not(inner) if bracketed[1] else inner
        key = text.removeprefix("~").strip()
        match self._by_id.get(key, []):
            case [name]:
                return Not(Is(name, YES)) if text.startswith("~") else Is(name, YES)
            case []:
                fault = unknown("feature with the id", key, Names(self._by_id).nearest(key))
                raise InputError(Problem(f"{fault} A constraint is one clause, as in “c1: ~a or b”.", line))
            case _:
                raise InputError(
                    Problem(f"Several features have the id {shown(key)}. Give each its own.", line)
                )

    def _add(self, line: int, text: str) -> None:
        indent, text = indent_of(text), one_line(text)
        found = _MARK.match(text)
        if not found:
            raise InputError(Problem(f"Expected :r, :m, :o, :g or “: ”, but found {shown(text)}.", line))
        mark, rest = found[1], text[found.end() :]
        if (mark in (":r", "r:")) == bool(self._path):
            raise InputError(Problem("A tree has one root, marked :r, on its first line.", line))
        if not self._path:
            self._path.append((indent, self._feature(rest, 0, line), None))
            return
        parent, group = self._above(indent, line)
        if mark == ":g":
            self._path.append((indent, parent, self._group(parent, group, rest, line)))
        else:
            feature = self._feature(rest, parent.depth + 1, line)
            (group or self._solitary(parent, mark, line)).children.append(feature.name)
            self._path.append((indent, feature, None))

    def _above(self, indent: int, line: int) -> tuple[_Feature, OpenGroup | None]:
        closed = None
        while self._path and self._path[-1][0] >= indent:
            closed = self._path.pop()[0]
        if not self._path or closed not in (None, indent):
            raise InputError(
                Problem("This line's indentation puts it under no feature or group above it.", line)
            )
        return self._path[-1][1:]

    def _feature(self, text: str, depth: int, line: int) -> _Feature:
        check_tree_depth(depth, line)
        found = _ID.search(text)
        key = found[1].strip() if found else text
        wanted = (text[: found.start()].strip() if found else text) or key
        taken = wanted in self._declared.variables
        name = self._fresh.like(f"{wanted} ({key})" if taken and key != wanted else wanted)
        if name != wanted:
            self.renamings.append(
                Problem(f"The name {shown(wanted)} repeats, so this is {shown(name)}.", line)
            )
        self._declared.add(Variable(name), line)
        self._by_id.setdefault(key, []).append(name)
        return _Feature(name, depth)

    def _group(self, parent: _Feature, inside: OpenGroup | None, text: str, line: int) -> OpenGroup:
        found = _BOUNDS.search(text)
        if inside or not found:
            raise InputError(Problem("A group stands under a feature, with bounds, as in “:g [1,*]”.", line))
        low, high = int(found[1]), None if found[2] == "*" else int(found[2])
        check_bounds(low, high, line)
        if kind := _NAMED_BOUNDS.get((low, high)):
            return self._open(parent, Group(parent.name, kind, ()), line)
        return self._open(parent, Group(parent.name, GroupKind.RANGE, (), low, high), line)

    def _solitary(self, parent: _Feature, mark: str, line: int) -> OpenGroup:
        if mark not in _SOLITARY:
            raise InputError(Problem("A feature outside a group must be marked :m or :o.", line))
        if parent.last_group and parent.last_group.group.kind is _SOLITARY[mark]:
            return parent.last_group
        return self._open(parent, Group(parent.name, _SOLITARY[mark], ()), line)

    def _open(self, parent: _Feature, group: Group, line: int) -> OpenGroup:
        parent.last_group = OpenGroup(group, line)
        self._groups.append(parent.last_group)
        return parent.last_group
