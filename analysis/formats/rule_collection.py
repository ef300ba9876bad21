"""What the readers of other tools' files share: collecting rules, and the messages about them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.formats.document import SourceRule, check_rule_count
from analysis.language.formulas import Formula, Not, Table
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.names import FreshNames, one_line, shown
from analysis.vocabulary import Vocabulary

#: A name in quotes is matched whole, so that a bracket in it does not count.
_BRACKET_OR_QUOTED = re.compile(r'[()]|"(?:[^"\\]|\\.)*+"')
_MOST_WARNINGS_OF_A_KIND = 3


class RuleCollector:
    """Collects a file's formulas as rules, each with its text in the rule language, and within the limits."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.rules: list[SourceRule] = []
        self._vocabulary = vocabulary
        self._characters = 0

    def add(
        self, formula: Formula, line: int, label: str = "", note: str = "", sheet: str = "", topic: str = ""
    ) -> None:
        check_rule_count(len(self.rules) + 1, line)
        text = print_rule(formula, self._vocabulary)
        self._characters += len(text)
        if self._characters > limits.RULE_CHARACTERS:
            raise over_limit(limits.RULE_CHARACTERS, "characters in the rules, once written out", line)
        # The printer adds brackets, so a rule within the nesting limit in the file can exceed it as text.
        if _may_nest_too_deep(formula, text):
            try:
                parse_rule(text, self._vocabulary)
            except InputError as error:
                raise InputError(Problem(error.problems[0].message, line)) from None
        self.rules.append(SourceRule(formula, text, line, one_line(label), note, sheet=sheet, topic=topic))


def _may_nest_too_deep(formula: Formula, text: str) -> bool:
    """Whether the brackets in the text go as deep as the limit. Only the parser can tell for sure."""
    if len(text) < limits.NESTING:
        return False
    unnegated = formula.operand if isinstance(formula, Not) else formula
    if isinstance(unnegated, Table):  # It is flat, and can be too long to look through.
        return False
    depth = 0
    for mark in _BRACKET_OR_QUOTED.findall(text):
        if mark == "(":
            depth += 1
            if depth >= limits.NESTING:
                return True
        elif mark == ")":
            depth -= 1
    return False


def with_distinct_ids(rules: Sequence[SourceRule]) -> tuple[tuple[SourceRule, ...], list[Problem]]:
    """The rules with labels that do not repeat, and warnings about those that were changed.

    Other tools let labels repeat. Here a rule is known by its label, or else by its position. So if some
    rule has the label "3", and the third rule has no label, the third is labelled "rule-3".
    """
    labels = {rule.label for rule in rules}
    fresh = FreshNames(labels)
    seen = set()
    distinct = []
    warnings = []
    for position, rule in enumerate(rules, 1):
        if rule.label in seen:
            message = f"The label {shown(rule.label)} is used again, so it got a suffix."
            warnings.append(Problem(message, rule.line))
            rule = replace(rule, label=fresh.like(rule.label))
        elif rule.label:
            seen.add(rule.label)
        elif str(position) in labels:
            rule = replace(rule, label=fresh.like(f"rule-{position}"))
        distinct.append(rule)
    return tuple(distinct), summarized(warnings)


def summarized(warnings: Sequence[Problem]) -> list[Problem]:
    """Shortens warnings of one kind: of more than a few, the first stays, with a count of the rest."""
    if len(warnings) <= _MOST_WARNINGS_OF_A_KIND:
        return list(warnings)
    first = warnings[0]
    return [replace(first, message=f"{first.message} There are {len(warnings) - 1:,} more like it.")]


def no_such_name(kind: str, name: str, nearest: str | None) -> str:
    """The message for a name that nothing of this kind has, with the `nearest` name as a suggestion."""
    fault = f"There is no {kind} {shown(name)}."
    return f"{fault} Did you mean {shown(nearest)}?" if nearest else fault
