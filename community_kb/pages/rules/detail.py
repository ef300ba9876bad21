"""A rule's own page: its status and the reasons, its rank, history and discussion."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis.language.tables import RuleTable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import formula_of, vocabulary_at, vocabulary_of
from community_kb.merging.models import latest_merge
from community_kb.merging.reasons import covered_by, full_reasons, known_reasons
from community_kb.moderation.flags import flags_of
from community_kb.pages.access import POST, can_wait_for_solver, kb_page, person
from community_kb.pages.corrections import beside_its_old_rule
from community_kb.pages.forms import Form, SearchForm, prose
from community_kb.pages.parts.tables import columns_of, focus_in
from community_kb.pages.responses import is_partial, paged, show
from community_kb.pages.rules.timeline import timeline_of
from community_kb.pages.voting.votes import WORDINGS_ON_A_PAGE, voting
from community_kb.proposals.browsing import ideas_of, rank_of
from community_kb.proposals.comments import MOST_COMMENT, add_comment
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Rule
from community_kb.proposals.retirements import retired_by
from community_kb.proposals.writing import is_settled
from community_kb.voting.card import orders_shown
from community_kb.voting.objections import objections_to

_RULES_SHOWN, _COMMENTS, _TABLE_ROWS = 20, 50, 25


class CommentForm(Form):
    text = prose("Add to the discussion", MOST_COMMENT, required=True, rows=3)


@kb_page(Need.READ, solves=True)
def rule(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    found = rule_numbered(rights.kb, number)
    if is_partial(request):
        return show(request, rights, "rules/why.html", rule=found, **_why(request, rights, found))
    return _page(request, rights, found, CommentForm())


@kb_page(Need.CONTRIBUTE, POST)
def comment(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    found, form = rule_numbered(rights.kb, number), CommentForm(request.POST)
    if form.is_valid():
        with form.refusals():
            said = add_comment(author=person(request), rule=found, text=form.cleaned_data["text"])
            return redirect(f"{reverse('rule', args=[rights.kb.slug, number])}#comment-{said.id}")
    return _page(request, rights, found, form)


def _page(request: HttpRequest, rights: Rights, rule: Rule, form: CommentForm) -> HttpResponse:
    kb = rights.kb
    [idea] = ideas_of(kb, [rule.idea], request.user, WORDINGS_ON_A_PAGE)
    covered = paged(request, covered_by(rule), 5, "covered")
    comments = paged(request, rule.comments.select_related("author").reverse(), _COMMENTS, "comments")
    return show(
        request,
        rights,
        "rules/detail.html",
        rule=rule,
        # The rule was read after its knowledge base, and a merge may have ended in between.
        shown_revision=max(kb.revision, rule.revision),
        idea=idea,
        rank=rank_of(rule) if rule.is_live else None,
        is_settled=rule.author == request.user and is_settled(rule),
        covered=covered,
        covered_rules=rules_numbered(kb, list(covered)),
        flags=flags_of([rule])[rule.number].sentences if rights.can_moderate else [],
        objections=paged(request, objections_to(rule), 10, "objections"),
        history=paged(request, timeline_of(rule), 10, "history"),
        comments=comments,
        form=form,
        **voting(request, rights, "whole"),
        **_why(request, rights, rule),
        **_table(request, rule),
        **beside_its_old_rule(rule),
        corrections=rule.corrections.select_related("author")[:_RULES_SHOWN],
        retired=retired_by(formula_of(rule.text, rule.version)) if rule.is_retirement else None,
    )


def _why(request: HttpRequest, rights: Rights, rule: Rule) -> dict[str, Any]:
    kb, merge = rule.kb, latest_merge(rule.kb)
    is_whole = can_wait_for_solver(request)
    why = full_reasons(rule) if is_whole else known_reasons(kb, [rule])[rule.number]
    because = rules_numbered(kb, why.cited[:_RULES_SHOWN])
    return {
        "why": why,
        "is_whole": is_whole,
        "own": [rule],
        "because": because,
        "more": len(why.cited) - len(because),
        "orders": orders_shown(rule, why, rights) if is_whole else None,
        "is_rewording": [other.idea for other in because] == [rule.idea],
        "is_outvoting": any(other.support < rule.support for other in because),
        "vocabulary": vocabulary_at(merge.vocabulary_id if merge else kb.vocabulary_id),
    }


def _table(request: HttpRequest, rule: Rule) -> dict[str, Any]:
    table = RuleTable.of(formula_of(rule.text, rule.version)) if "{" in rule.text else None
    if table is None:
        return {}
    search, columns = SearchForm(request.GET), columns_of(table, vocabulary_of(rule.kb), request.GET)
    found = sorted(set(table.search(search.text)).intersection(table.positions(focus_in(columns))))
    rows = paged(request, [table.rows[at] for at in found], _TABLE_ROWS, "rows")
    return {"table": table, "columns": columns, "search": search, "rows": rows}
