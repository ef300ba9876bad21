"""Template tags and filters. Every template has them."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import Any
from urllib.parse import urlencode

from django import template
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.core.paginator import Page
from django.template import Context
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from analysis import Problem
from analysis.caching import name_cache, sized_cache
from analysis.language.english import choice_in_english
from analysis.language.quantities import Attributes
from analysis.language.tables import RuleTable, focus_of
from analysis.questions.tallies import tallies, with_unit
from analysis.vocabulary import NO, Choice, Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_of, vocabulary_at, vocabulary_of
from community_kb.merging.models import MergeState, latest_merge
from community_kb.merging.reasons import Why
from community_kb.moderation.actions import Action, actions_for
from community_kb.moderation.desk import queue_sizes
from community_kb.notifications.services import unread_count
from community_kb.pages.parts import rule_text
from community_kb.pages.parts.diagram import Diagram
from community_kb.pages.parts.tables import excerpt
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule, Status
from community_kb.releases.rule_sets import Quoted

register = template.Library()
register.simple_tag(queue_sizes)
register.filter("unread", unread_count)

_MOST_BLOCKING, _MOST_REASON = 30, 240
#: How much is shown of a text that is too long to show whole.
_OPENING = 150


@register.filter
def code(text: str, most: int = rule_text.LONG) -> SafeString:
    is_cut = len(text) > most
    return _highlighted(text[:_OPENING] if is_cut else text, is_cut)


@sized_cache(4, lambda html, text, is_cut: 2 * (len(html) + len(text)))
def _highlighted(text: str, is_cut: bool) -> SafeString:
    parts = (("<b>{}</b>" if is_keyword else "{}", piece) for piece, is_keyword in rule_text.pieces(text))
    inner = format_html_join("", "{}", ((format_html(*part),) for part in parts))
    return format_html('<code class="rule">{}{}</code>', inner, " …" * is_cut)


@register.filter
def reading(rule: Rule | Quoted, vocabulary: Vocabulary | None = None) -> str:
    if isinstance(rule, Rule):
        vocabulary = vocabulary_of(rule.kb)
    return rule_text.reading(rule.text, vocabulary) if vocabulary else ""


@register.simple_tag(takes_context=True)
def wording(context: Context, rule: Rule | Quoted) -> SafeString:
    """A table is shown as one, with the rows that matter to `focus`: a rule, or some choices."""
    is_table = rule.text.startswith("(") and rule.text.endswith("}")
    table = RuleTable.of(formula_of(rule.text, rule.version)) if is_table else None
    if table is None:
        return code(rule.text)
    about = context.get("focus") or ()
    if isinstance(about, Rule):
        focus = focus_of(formula_of(about.text, about.version))
    else:
        focus = {variable: [value] for variable, value in about}
    return render_to_string("parts/table.html", excerpt(table, focus))


@register.simple_tag
def amounts(vocabulary: Vocabulary, variable: Variable, value: str) -> SafeString:
    attributes = vocabulary.derived(Attributes)
    own = ((name, some.get(variable.name, {}).get(value)) for name, some in attributes.amounts.items())
    units = attributes.units
    said = [with_unit(n, units[name]) if name in units else f"{name} {n:,f}" for name, n in own if n]
    return format_html(' <span class="meta">{}</span>', ", ".join(said[:3])) if said else SafeString("")


@register.filter
def sums_with(rule: Rule | Quoted, choices: Iterable[tuple[str, str]]) -> list[str]:
    formula = formula_of(rule.text, rule.version) if choices else None
    return tallies(formula, dict(choices), vocabulary_at(rule.version))[:3] if formula else []


@register.filter
def telling(choices: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """A sum's witness can have hundreds of options that are not chosen."""
    pairs = list(choices)
    return [pair for pair in pairs if pair[1] != NO] or pairs if len(pairs) > _MOST_BLOCKING else pairs


@register.filter
def page_in(number: int, kb: KnowledgeBase) -> str:
    """A rule's address. A list has over a hundred, and `url` is slow."""
    return f"{_before_the_number(kb.slug)}{number}/"


@name_cache
def _before_the_number(slug: str) -> str:
    return reverse("rule", args=[slug, 0]).removesuffix("0/")


@register.filter
def said(choice: Sequence[str], vocabulary: Vocabulary) -> str:
    return choice_in_english(Choice(*choice), vocabulary)


@register.filter
@cache
def badge(status: str) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', status, Status(status).label)


@register.filter
def after_badge(why: Why) -> str:
    """The reason, without the words that its status's badge has just said."""
    rest = why.sentence.removeprefix(f"{Status.REDUNDANT.label} ")
    return rest if len(rest) <= _MOST_REASON else f"{rest[:_MOST_REASON]}…"


@register.filter
def signed(number: int) -> str:
    return f"{number:+,}".replace("-", "−") if number else "0"


@register.filter
def percent(rate: float) -> str:
    return f"{rate:.0%}"


@register.filter
def counted(number: int | None, noun: str) -> str:
    return f"{number or 0:,} {noun}{'s' * (number != 1)}"


@register.filter
def ago(moment: datetime) -> SafeString:
    # Another machine's clock may be a little ahead.
    words = naturaltime(min(moment, timezone.now())).replace("now", "just now").partition(",")
    shown = words[0] + " ago" * bool(words[1])
    exact = f"{moment:%d %B %Y, %H:%M} UTC"
    return format_html('<time datetime="{}" title="{}">{}</time>', moment.isoformat(), exact, shown)


@register.filter
def byline(rule: Rule) -> str:
    if rule.author:
        return f"by {rule.author}" + (f", for {rule.asked_by}" if rule.asked_by_id else "")
    return f"from {rule.source}" if rule.source else "by a former member"


@register.filter
def buttons(actions: Sequence[Action], status: str) -> list[tuple[str, str, str]]:
    """Each action's name, label and shortcut."""
    labels = {Action.REFUTE: "Mark as wrong", Action.UNDO: "Undo the replacement"}
    labels |= {Action.LOCK: "Keep anyway"} if status == Status.REDUNDANT else {}
    keys = {Action.REOPEN: "o", Action.REFUTE: "w", Action.UNDO: "z"}
    # The Reject button asks whether the rule is wrong.
    shown = [act for act in actions if act is not Action.REFUTE or Action.REJECT not in actions]
    return [(act.value, labels.get(act, act.capitalize()), keys.get(act, act[0])) for act in shown]


@register.simple_tag
def action_buttons(rule: Rule, style: str = "") -> SafeString:
    """Not a template, as a queue has hundreds of these."""
    return format_html(_buttons_for(tuple(actions_for(rule)), rule.status, style), number=rule.number)


@cache
def _buttons_for(actions: tuple[Action, ...], status: str, style: str) -> str:
    """With `{number}` still to be filled in."""
    button = '<button class="small {0}" name="do" value="{1}:rule:{{number}}" data-key="{3}">{2}'
    button += '<span class="unseen"> rule {{number}}</span></button>'
    parts = (("" if named[0] == Action.CONFIRM else style, *named) for named in buttons(actions, status))
    return format_html('<p class="row actions">{}</p>', format_html_join("", button, parts))


@register.filter
def get(mapping: dict[Any, Any], key: object) -> Any:
    return mapping.get(key)


@register.simple_tag(takes_context=True)
def way_onward(context: Context) -> str:
    """The query that brings a person back here, or on to where they were going, once they are signed in."""
    request = context["request"]
    target = request.get_full_path() if "rights" in context else request.GET.get("next")
    return f"?{urlencode({'next': target})}" if target else ""


@register.inclusion_tag("parts/pager.html", takes_context=True)
def pager(context: Context, page: Page[Any], parameter: str = "page") -> dict[str, Any]:
    query = context["request"].GET.copy()

    def address(number: int) -> str:
        query[parameter] = str(number)
        return f"?{query.urlencode()}"

    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1)
    links = [(number, address(number) if isinstance(number, int) else "") for number in numbers]
    return {"page": page, "links": links, "parameter": parameter}


@register.inclusion_tag("parts/diagram.html")
def diagram(covering: Iterable[Rule], pruned: Iterable[Rule], in_all: int = 1) -> dict[str, Any]:
    return {
        "diagram": Diagram.of([rule.number for rule in covering], [rule.number for rule in pruned], in_all)
    }


@register.inclusion_tag("parts/faults.html")
def faults(text: str, problems: Iterable[Problem]) -> dict[str, Any]:
    return {"faults": [rule_text.Fault.of(text, problem) for problem in problems]}


@register.inclusion_tag("parts/cited.html")
def blocking_rules(kb: KnowledgeBase, numbers: Sequence[int]) -> dict[str, Any]:
    return {
        "kb": kb,
        "rules": rules_numbered(kb, numbers[:_MOST_BLOCKING]),
        "more": len(numbers[_MOST_BLOCKING:]),
    }


@register.inclusion_tag("kbs/pulse.html")
def pulse(kb: KnowledgeBase, state: MergeState) -> dict[str, Any]:
    merge = latest_merge(kb)
    return {"kb": kb, "merge": merge, "state": state, "is_busy": not (kb.up_to_date and state.is_explained)}
