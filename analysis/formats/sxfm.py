"""Reads SXFM, the format of the SPLOT repository: an indented tree and clauses, as text inside XML.

In the tree, `:r` marks the root, `:m` a mandatory feature and `:o` an optional one. `:g [1,*]` opens a group,
whose members are marked with a bare `:`. A feature may end in an id, as in `:o Light (light)`. A constraint
is one clause over these ids, as in `c1: ~light or battery`.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from analysis.declarations import Declarations
from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, SourceRule, check_rule_count
from analysis.formats.lines import filled_lines, indent_of
from analysis.formats.rule_collection import RuleCollector, no_such_name, summarized, with_distinct_ids
from analysis.formats.tree_building import OpenGroup, check_bounds, check_tree_depth, tree_of
from analysis.formats.xml_tree import Element
from analysis.language.formulas import Formula, Is, Not, any_of
from analysis.names import FreshNames, Names, one_line, shown
from analysis.structure import Group, GroupKind
from analysis.vocabulary import YES, Variable

#: A space follows the mark, except in the likes of `:g[1,1]`, `:m(id)` and `r:Bike`.
_MARK = re.compile(r"(?P<mark>:[rmog]|r:|:)(?:\s+|$|(?<=[rmog])(?=[(\[])|(?<=r:))")
_ROOT_MARKS = (":r", "r:")
_BOUNDS = re.compile(r"\[\s*(?P<low>[0-9]{1,9})\s*,\s*(?P<high>[0-9]{1,9}|\*)\s*\]$")
_ID = re.compile(r"\((?P<id>[^()]+)\)$")
_BRACKETED = re.compile(r"(?P<negation>~?) *\((?P<inner>[^()]+)\)")
_OR = re.compile(r" or ", re.IGNORECASE)
_KIND_BY_MARK = {":m": GroupKind.MANDATORY, ":o": GroupKind.OPTIONAL}
_KIND_BY_BOUNDS: dict[tuple[int, int | None], GroupKind] = {
    (1, 1): GroupKind.ALTERNATIVE,
    (1, None): GroupKind.OR,
}


def read_sxfm(root: Element) -> Document:
    root.only("feature_tree", "constraints", "meta")
    tree = _Tree(root.one("feature_tree"))
    rules, repeated_labels = with_distinct_ids(_rules(root, tree))
    warnings = (*summarized(tree.renamings), *repeated_labels)
    return Document(tree.vocabulary, rules, root.get("name"), _description(root), warnings)


def _rules(root: Element, tree: "_Tree") -> list[SourceRule]:
    constraints = []
    for element in root.named("constraints"):
        for line, text in filled_lines(element.content(), element.line):
            constraints.append((line, text))
            check_rule_count(len(constraints), line)
    collector = RuleCollector(tree.vocabulary)
    problems = Problems()
    for line, text in constraints:
        label, clause = _label_and_clause(text)
        literals = dict.fromkeys(_OR.split(one_line(clause)))  # Each once, in their order.
        with problems.collected():
            formula = any_of([tree.literal(literal, line) for literal in literals])
            collector.add(formula, line, label)
    problems.raise_any()
    return collector.rules


def _label_and_clause(constraint: str) -> tuple[str, str]:
    label, colon, clause = constraint.partition(":")
    if not colon:
        return "", constraint
    return label, clause


def _description(root: Element) -> str:
    description = ""
    for meta in root.named("meta"):
        for data in meta.named("data"):
            if data.get("name") == "description":
                description = data.text.strip()
    return description


@dataclass
class _Feature:
    name: str
    depth: int
    last_group: OpenGroup | None = None


class _Level(NamedTuple):
    """A line that later ones can be indented under: that of a feature, or of a `group` under the feature."""

    indent: int
    feature: _Feature
    group: OpenGroup | None = None


class _Tree:
    """Reads the tree into a `vocabulary`, and keeps the ids by which the constraints name its features."""

    def __init__(self, element: Element) -> None:
        self.renamings: list[Problem] = []
        self._declared = Declarations()
        self._fresh = FreshNames()
        self._names_by_id: dict[str, list[str]] = {}
        self._groups: list[OpenGroup] = []
        #: From the root down to the line that was read last.
        self._path: list[_Level] = []
        for line, text in filled_lines(element.content(), element.line):
            self._add_line(text, line)
        if not self._path:
            element.fail("There are no features. The tree begins with its root, as in “:r Bike”.")
        root = self._path[0].feature
        self.vocabulary = self._declared.vocabulary(tree_of(root.name, self._groups))

    def literal(self, text: str, line: int) -> Formula:
        """The formula for `id` or `~id`, which may stand in brackets."""
        bracketed = _BRACKETED.fullmatch(text)
        if bracketed and text not in self._names_by_id:
            inner = self.literal(bracketed["inner"].strip(), line)
            return Not(inner) if bracketed["negation"] else inner
        feature_id = text.removeprefix("~").strip()
        feature = Is(self._name_of(feature_id, line), YES)
        return Not(feature) if text.startswith("~") else feature

    def _name_of(self, feature_id: str, line: int) -> str:
        names = self._names_by_id.get(feature_id, [])
        if not names:
            fault = no_such_name(
                "feature with the id", feature_id, Names(self._names_by_id).nearest(feature_id)
            )
            raise InputError(Problem(f"{fault} A constraint is one clause, as in “c1: ~a or b”.", line))
        if len(names) > 1:
            fault = f"Several features have the id {shown(feature_id)}. Give each its own."
            raise InputError(Problem(fault, line))
        return names[0]

    def _add_line(self, text: str, line: int) -> None:
        indent = indent_of(text)
        mark, rest = _mark_and_rest(one_line(text), line)
        is_first_line = not self._path
        is_root = mark in _ROOT_MARKS
        if is_root != is_first_line:
            raise InputError(Problem("A tree has one root, marked :r, on its first line.", line))
        if is_root:
            self._path.append(_Level(indent, self._declare(rest, 0, line)))
            return
        above = self._level_above(indent, line)
        if mark == ":g":
            self._path.append(_Level(indent, above.feature, self._bounded_group(above, rest, line)))
            return
        feature = self._declare(rest, above.feature.depth + 1, line)
        group = above.group or self._solitary_group(above.feature, mark, line)
        group.children.append(feature.name)
        self._path.append(_Level(indent, feature))

    def _level_above(self, indent: int, line: int) -> _Level:
        """Closes the levels that a line with this indentation ends, and gives the one above it."""
        closed_indent = None
        while self._path and self._path[-1].indent >= indent:
            closed_indent = self._path.pop().indent
        if not self._path or closed_indent not in (None, indent):
            fault = "This line's indentation puts it under no feature or group above it."
            raise InputError(Problem(fault, line))
        return self._path[-1]

    def _declare(self, text: str, depth: int, line: int) -> _Feature:
        """Declares a feature. SXFM lets names repeat, so a name that is taken gets its id added."""
        check_tree_depth(depth, line)
        wanted, feature_id = _name_and_id(text)
        if wanted in self._declared.variables and feature_id != wanted:
            name = self._fresh.like(f"{wanted} ({feature_id})")
        else:
            name = self._fresh.like(wanted)
        if name != wanted:
            message = f"The name {shown(wanted)} repeats, so this is {shown(name)}."
            self.renamings.append(Problem(message, line))
        self._declared.add(Variable(name), line)
        self._names_by_id.setdefault(feature_id, []).append(name)
        return _Feature(name, depth)

    def _bounded_group(self, above: _Level, text: str, line: int) -> OpenGroup:
        """Opens the group of a `:g` line."""
        bounds = _BOUNDS.search(text)
        if above.group or not bounds:
            raise InputError(Problem("A group stands under a feature, with bounds, as in “:g [1,*]”.", line))
        low = int(bounds["low"])
        high = None if bounds["high"] == "*" else int(bounds["high"])
        check_bounds(low, high, line)
        parent = above.feature
        if kind := _KIND_BY_BOUNDS.get((low, high)):
            return self._open(parent, Group(parent.name, kind, ()), line)
        return self._open(parent, Group(parent.name, GroupKind.RANGE, (), low, high), line)

    def _solitary_group(self, parent: _Feature, mark: str, line: int) -> OpenGroup:
        """The group for a feature outside any `:g`. Neighbours with the same mark share one."""
        if mark not in _KIND_BY_MARK:
            raise InputError(Problem("A feature outside a group must be marked :m or :o.", line))
        kind = _KIND_BY_MARK[mark]
        if parent.last_group and parent.last_group.group.kind is kind:
            return parent.last_group
        return self._open(parent, Group(parent.name, kind, ()), line)

    def _open(self, parent: _Feature, group: Group, line: int) -> OpenGroup:
        parent.last_group = OpenGroup(group, line)
        self._groups.append(parent.last_group)
        return parent.last_group


def _mark_and_rest(text: str, line: int) -> tuple[str, str]:
    match = _MARK.match(text)
    if match is None:
        raise InputError(Problem(f"Expected :r, :m, :o, :g or “: ”, but found {shown(text)}.", line))
    return match["mark"], text[match.end() :]


def _name_and_id(text: str) -> tuple[str, str]:
    """Splits `Light (light)`. If a feature has only one of the two, that serves as both."""
    match = _ID.search(text)
    if match is None:
        return text, text
    feature_id = match["id"].strip()
    name = text[: match.start()].strip()
    return name or feature_id, feature_id
