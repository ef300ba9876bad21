"""The list of rules, and voting from it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import POST, kb_page, merge_state, person
from community_kb.pages.forms import FilterForm, Form, hidden_number, search_field
from community_kb.pages.parts.tags import pulse as pulse_context
from community_kb.pages.responses import go_back, is_partial, paged, show
from community_kb.proposals.browsing import IdeaNumbers, RuleFilter, ideas_of
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import Standing, Status
from community_kb.runtime.refusals import InvalidError
from community_kb.voting.votes import Opinion, give_opinion

WORDINGS_IN_A_LIST, WORDINGS_ON_A_PAGE = 4, 50
_VARIABLES_OFFERED = 300
_ORDERS = {
    "support": "Most support",
    "least-support": "Least support",
    "newest": "Newest",
    "oldest": "Oldest",
}
_VOTED = {
    Opinion.AGREE: "Your vote for rule {} is counted.",
    Opinion.PREFER: "Your vote for rule {} is counted.",
    Opinion.DISAGREE: "Your vote against rule {} is counted.",
    Opinion.NONE: "Your vote on rule {} is taken back.",
}


class RuleSearchForm(FilterForm):
    q = search_field("Words, or a rule's number")
    variable = forms.CharField(widget=forms.TextInput({"list": "variable-names", "placeholder": "Any"}))
    author = forms.CharField(widget=forms.TextInput({"placeholder": "Anyone"}))

    def clean_variable(self) -> str:
        typed: str = self.cleaned_data["variable"]
        return self.vocabulary.names.find(typed) or typed

    def __init__(self, request: HttpRequest, rights: Rights) -> None:
        super().__init__(request.GET)
        self.vocabulary = vocabulary_of(rights.kb)

    @property
    def offered_variables(self) -> list[str]:
        return (
            [variable.name for variable in self.vocabulary]
            if len(self.vocabulary) <= _VARIABLES_OFFERED
            else []
        )


class RuleListForm(RuleSearchForm):
    status = forms.ChoiceField(choices=[("", "Any"), *Status.choices])
    sort = forms.ChoiceField(choices=list(_ORDERS.items()))
    unvoted = forms.BooleanField(label="Not yet voted on")

    @property
    def rule_filter(self) -> RuleFilter:
        return RuleFilter(**{name: value for name, value in self.given.items() if name != "sort"})


class VoteForm(Form):
    opinion = forms.ChoiceField(choices=[(opinion, opinion) for opinion in Opinion])
    revision = hidden_number()


@kb_page(Need.READ)
def rules(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, form = rights.kb, RuleListForm(request, rights)
    wanted = form.rule_filter
    matching, is_filtered = wanted.rules(kb, request.user), wanted != RuleFilter()
    if not (wanted.status or wanted.q):
        matching = matching.exclude(standing=Standing.WITHDRAWN)
    order = form.given.get("sort", "support")
    page = paged(request, IdeaNumbers(matching, order, are_split=wanted.splits_ideas), 20)
    ideas = ideas_of(kb, page, request.user, WORDINGS_IN_A_LIST, wanted.wordings(kb))
    reasons = known_reasons(kb, (idea.lead for idea in ideas))
    return show(
        request,
        rights,
        "rules/list.html",
        form=form,
        page=page,
        ideas=ideas,
        reasons=reasons,
        is_filtered=is_filtered,
        **voting(request, rights, "listed"),
    )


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
        return show(request, rights, "rules/votes.html", idea=idea, **voting(request, rights, card))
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
    ballot = render_to_string("rules/ballot.html", {"revision": rights.kb.revision, "card": card}, request)
    return {"can_vote": True, "ballot": ballot, "query": _query(request) if card == "listed" else ""}


def _query(request: HttpRequest) -> str:
    """The list's filters go along with a vote, so that its answer fits the list."""
    return f"?{request.GET.urlencode()}".rstrip("?")


@kb_page(Need.READ)
def pulse(request: HttpRequest, rights: Rights) -> HttpResponse:
    return render(request, "kbs/pulse.html", pulse_context(rights.kb, merge_state(request)))
