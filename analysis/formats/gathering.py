"""What the readers of other tools' files have in common: they gather rules and a tree, piece by piece."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.formats.document import SourceRule, check_rule_count
from analysis.language.formulas import Formula, Not, Table
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.names import FreshNames, one_line, shown
from analysis.structure import Group, Structure
from analysis.vocabulary import Vocabulary

_BRACKETS = re.compile(r'[()]|"(?:[^"\\]|\\.)*+"')
_STEPS = {"(": 1, ")": -1}


class Rules:
    """Gives each formula its text in the rule language."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.found: list[SourceRule] = []
        self._vocabulary = vocabulary
        self._characters = 0

    def add(self, formula: Formula, line: int, label: str = "", note: str = "") -> None:
        check_rule_count(len(self.found) + 1, line)
        text = print_rule(formula, self._vocabulary)
        self._characters += len(text)
        if self._characters > limits.RULE_CHARACTERS:
            raise over_limit(limits.RULE_CHARACTERS, "characters in the rules, once written out", line)
        if _may_nest_too_deep(formula, text):
            try:
                parse_rule(text, self._vocabulary)
            except InputError as error:
                raise InputError(Problem(error.problems[0].message, line)) from None
        self.found.append(SourceRule(formula, text, line, one_line(label), note))


def _may_nest_too_deep(formula: Formula, text: str) -> bool:
    """The text has brackets where the file needed none, and it is the text that must read back."""
    if len(text) < limits.NESTING or isinstance(
        formula.operand if isinstance(formula, Not) else formula, Table
    ):
        return False
    return (
        max(accumulate(_STEPS.get(mark, 0) for mark in _BRACKETS.findall(text)), default=0) >= limits.NESTING
    )


def with_distinct_ids(rules: Sequence[SourceRule]) -> tuple[tuple[SourceRule, ...], list[Problem]]:
    """Other tools let labels repeat. Here a label, or else the position, must name one rule."""
    labels = {rule.label for rule in rules}
    fresh, seen = FreshNames(labels), set()
    distinct, changed = [], []
    for position, rule in enumerate(rules, 1):
        if rule.label in seen:
            changed.append(rule)
            rule = replace(rule, label=fresh.like(rule.label))
        elif rule.label:
            seen.add(rule.label)
        elif str(position) in labels:
            rule = replace(rule, label=fresh.like(f"rule-{position}"))
        distinct.append(rule)
    repeats = [
        Problem(f"The label {shown(r.label)} is used again, so it got a suffix.", r.line) for r in changed
    ]
    return tuple(distinct), summarized(repeats)


def summarized(warnings: Sequence[Problem]) -> list[Problem]:
    """Warnings of one kind: all of a few, or else the first with a count of the rest."""
    if len(warnings) <= 3:
        return list(warnings)
    first = warnings[0]
    return [replace(first, message=f"{first.message} There are {len(warnings) - 1:,} more like it.")]


@dataclass
class OpenGroup:
    """A group whose children are still being read."""

    group: Group
    line: int
    children: list[str] = field(default_factory=list)


def tree_of(root: str, groups: Iterable[OpenGroup]) -> Structure:
    closed = []
    for opened in groups:
        if not opened.children:
            fault = f"The group “{opened.group.heading}” has no features indented under it."
            raise InputError(Problem(fault, opened.line))
        closed.append(replace(opened.group, children=tuple(opened.children)))
    return Structure(root, tuple(closed))


def check_tree_depth(features_above: int, line: int) -> None:
    if features_above > limits.NESTING:
        raise InputError(
            Problem(f"The tree is nested more than {limits.NESTING} deep, which is the limit.", line)
        )


def check_bounds(low: int, high: int | None, line: int, column: int = 1) -> None:
    if low < 0 or (high is not None and high < low):
        raise InputError(Problem(f"No number of features lies between {low} and {high}.", line, column))


def unknown(kind: str, name: str, nearest: str | None) -> str:
    return f"There is no {kind} {shown(name)}." + (f" Did you mean {shown(nearest)}?" if nearest else "")
