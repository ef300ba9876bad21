"""Tags and filters that show a rule: its text, its status, its author and its reasons."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from django import template
from django.template import Context
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from analysis import Problem
from analysis.language.tables import Focus, RuleTable, focus_of
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.merging.reasons import Why
from community_kb.pages.parts import rule_text
from community_kb.pages.parts.diagram import Diagram
from community_kb.pages.parts.tables import excerpt
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule, Status
from community_kb.releases.rule_sets import Quoted

register = template.Library()
register.filter("code", rule_text.as_code)

_MOST_BLOCKING_RULES = 30
_LONGEST_REASON = 240


@register.filter
def reading(rule: Rule | Quoted, vocabulary: Vocabulary | None = None) -> str:
    """The rule in English.

    A `Rule` is read with the present variables. A `Quoted` is a rule as a merge or a release had it, so it
    needs the `vocabulary` of that time.
    """
    if isinstance(rule, Rule):
        vocabulary = vocabulary_of(rule.kb)
    if not vocabulary:
        return ""
    return rule_text.reading(rule.text, vocabulary)


@register.simple_tag(takes_context=True)
def wording(context: Context, rule: Rule | Quoted) -> SafeString:
    """The rule's text as code or, if it is a table, as an excerpt.

    The excerpt has the rows that matter to the context's `focus`, which is another rule or some choices.
    """
    may_be_table = rule.text.startswith("(") and rule.text.endswith("}")
    table = RuleTable.of(formula_of(rule.text, rule.version)) if may_be_table else None
    if table is None:
        return rule_text.as_code(rule.text)
    focus = _focus_on(context.get("focus") or ())
    return render_to_string("parts/table.html", excerpt(table, focus))


def _focus_on(subject: Rule | Iterable[tuple[str, str]]) -> Focus:
    if isinstance(subject, Rule):
        return focus_of(formula_of(subject.text, subject.version))
    return {variable: [value] for variable, value in subject}


@register.filter
@cache
def badge(status: str) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', status, Status(status).label)


@register.filter
def after_badge(why: Why) -> str:
    """The reason for a status, shortened, and without the words that the badge before it has just said."""
    reason = why.sentence.removeprefix(f"{Status.REDUNDANT.label} ")
    if len(reason) > _LONGEST_REASON:
        return f"{reason[:_LONGEST_REASON]}…"
    return reason


@register.filter
def byline(rule: Rule) -> str:
    if rule.author and rule.asked_by_id:
        return f"by {rule.author}, for {rule.asked_by}"
    if rule.author:
        return f"by {rule.author}"
    if rule.source:
        return f"from {rule.source}"
    return "by a former member"


@register.inclusion_tag("parts/diagram.html")
def diagram(covering: Iterable[Rule], pruned: Iterable[Rule], pruned_in_all: int = 1) -> dict[str, Any]:
    """A drawing of which rules imply which."""
    covering_numbers = [rule.number for rule in covering]
    pruned_numbers = [rule.number for rule in pruned]
    return {"diagram": Diagram.of(covering_numbers, pruned_numbers, pruned_in_all)}


@register.inclusion_tag("parts/faults.html")
def faults(text: str, problems: Iterable[Problem]) -> dict[str, Any]:
    """A list of the problems in a typed text, each marked in its line."""
    return {"faults": [rule_text.Fault.of(text, problem) for problem in problems]}


@register.inclusion_tag("parts/cited.html")
def blocking_rules(kb: KnowledgeBase, numbers: Sequence[int]) -> dict[str, Any]:
    """A list of the rules that made a service refuse."""
    rules = rules_numbered(kb, numbers[:_MOST_BLOCKING_RULES])
    return {"kb": kb, "rules": rules, "more": len(numbers[_MOST_BLOCKING_RULES:])}
