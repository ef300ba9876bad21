"""Voting on a rule. With scripts, the answer is the card that was voted on, and otherwise a redirect."""

from enum import StrEnum
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.forms import Form, hidden_number
from community_kb.pages.responses import go_back, is_partial, show
from community_kb.pages.rules.filters import RuleListForm
from community_kb.proposals.browsing import ideas_of
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.votes import Opinion, give_opinion

WORDINGS_IN_A_LIST = 4
WORDINGS_ON_A_PAGE = 50
_NEWS = {
    Opinion.AGREE: "Your vote for rule {} is counted.",
    Opinion.PREFER: "Your vote for rule {} is counted.",
    Opinion.DISAGREE: "Your vote against rule {} is counted.",
    Opinion.NONE: "Your vote on rule {} is taken back.",
}


class CardKind(StrEnum):
    """Where an idea's card with its buttons stands. A vote says so in its field `card`."""

    #: In the list of rules.
    LISTED = "listed"
    #: On a rule's own page.
    WHOLE = "whole"


class VoteForm(Form):
    opinion = forms.ChoiceField(choices=[(opinion, opinion) for opinion in Opinion])
    revision = hidden_number()


@kb_page(Need.CONTRIBUTE, POST)
def vote(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    kb = rights.kb
    rule = rule_numbered(kb, number)
    form = VoteForm(request.POST)
    if not form.is_valid():
        raise InvalidError("The vote could not be read. Load the page again.")
    opinion = Opinion(form.cleaned_data["opinion"])
    give_opinion(voter=person(request), rule=rule, opinion=opinion, revision=form.cleaned_data["revision"])

    card_kind = request.POST.get("card")
    if is_partial(request):
        if card_kind == CardKind.WHOLE:
            return _whole_card(request, rights, rule)
        return _listed_card(request, rights, rule)
    messages.success(request, _NEWS[opinion].format(number))
    if card_kind == CardKind.LISTED:
        list_url = reverse("rules", args=[kb.slug]) + _list_query(request)
        return redirect(f"{list_url}#idea-{rule.idea}")
    return go_back(request, "rule", kb.slug, number)


def _whole_card(request: HttpRequest, rights: Rights, rule: Rule) -> HttpResponse:
    [idea] = ideas_of(rights.kb, [rule.idea], request.user, WORDINGS_ON_A_PAGE)
    ballot = ballot_context(request, rights, CardKind.WHOLE)
    return show(request, rights, "voting/votes.html", idea=idea, **ballot)


def _listed_card(request: HttpRequest, rights: Rights, rule: Rule) -> HttpResponse:
    """The idea's card with the wordings that match the list's filters or, if none does any more, with all."""
    kb = rights.kb
    matching = RuleListForm(request, rights).rule_filter.wordings(kb) if request.GET else None
    ideas = ideas_of(kb, [rule.idea], request.user, WORDINGS_IN_A_LIST, matching)
    if not ideas:
        ideas = ideas_of(kb, [rule.idea], request.user, WORDINGS_IN_A_LIST)
    [idea] = ideas
    reasons = known_reasons(kb, [idea.lead])
    ballot = ballot_context(request, rights, CardKind.LISTED)
    return show(request, rights, "rules/idea.html", idea=idea, reasons=reasons, **ballot)


def ballot_context(request: HttpRequest, rights: Rights, card_kind: CardKind) -> dict[str, Any]:
    """What a card needs for its buttons. The hidden fields are rendered once for all of a page's cards."""
    if not rights.can_contribute:
        return {}
    fields = {"revision": rights.kb.revision, "card": card_kind}
    ballot = render_to_string("voting/ballot.html", fields, request)
    query = _list_query(request) if card_kind is CardKind.LISTED else ""
    return {"can_vote": True, "ballot": ballot, "query": query}


def _list_query(request: HttpRequest) -> str:
    """The list's filters, which go along with a vote so that its answer fits the list."""
    return f"?{request.GET.urlencode()}".rstrip("?")
