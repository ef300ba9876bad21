"""Voting on a rule."""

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
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.votes import Opinion, give_opinion

WORDINGS_IN_A_LIST, WORDINGS_ON_A_PAGE = 4, 50
_VOTED = {
    Opinion.AGREE: "Your vote for rule {} is counted.",
    Opinion.PREFER: "Your vote for rule {} is counted.",
    Opinion.DISAGREE: "Your vote against rule {} is counted.",
    Opinion.NONE: "Your vote on rule {} is taken back.",
}


class VoteForm(Form):
    opinion = forms.ChoiceField(choices=[(opinion, opinion) for opinion in Opinion])
    revision = hidden_number()


@kb_page(Need.CONTRIBUTE, POST)
def vote(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    """A script gets the card back as it was asked for: from a filtered list, or from the rule's own page."""
    kb, form, rule = rights.kb, VoteForm(request.POST), rule_numbered(rights.kb, number)
    if not form.is_valid():
        raise InvalidError("The vote could not be read. Load the page again.")
    opinion, revision = Opinion(form.cleaned_data["opinion"]), form.cleaned_data["revision"]
    give_opinion(voter=person(request), rule=rule, opinion=opinion, revision=revision)
    card = request.POST.get("card")
    if not is_partial(request):
        messages.success(request, _VOTED[opinion].format(number))
        if card == "listed":
            return redirect(f"{reverse('rules', args=[kb.slug])}{_query(request)}#idea-{rule.idea}")
        return go_back(request, "rule", kb.slug, number)
    if card == "whole":
        [idea] = ideas_of(kb, [rule.idea], request.user, WORDINGS_ON_A_PAGE)
        return show(request, rights, "voting/votes.html", idea=idea, **voting(request, rights, card))
    matching = RuleListForm(request, rights).rule_filter.wordings(kb) if request.GET else None
    [idea] = ideas_of(kb, [rule.idea], request.user, WORDINGS_IN_A_LIST, matching) or ideas_of(
        kb, [rule.idea], request.user, WORDINGS_IN_A_LIST
    )
    reasons = known_reasons(kb, [idea.lead])
    return show(
        request, rights, "rules/idea.html", idea=idea, reasons=reasons, **voting(request, rights, "listed")
    )


def voting(request: HttpRequest, rights: Rights, card: str) -> dict[str, Any]:
    """What a "listed" or a "whole" card needs for its buttons, made once for all of a page's cards."""
    if not rights.can_contribute:
        return {}
    ballot = render_to_string("voting/ballot.html", {"revision": rights.kb.revision, "card": card}, request)
    return {"can_vote": True, "ballot": ballot, "query": _query(request) if card == "listed" else ""}


def _query(request: HttpRequest) -> str:
    """The list's filters go along with a vote, so that its answer fits the list."""
    return f"?{request.GET.urlencode()}".rstrip("?")
