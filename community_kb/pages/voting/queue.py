"""The queue of ideas that need a person's vote, one card at a time."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import can_wait_for_solver, kb_page, person
from community_kb.pages.corrections import contrast_context
from community_kb.pages.forms import FilterForm
from community_kb.pages.responses import paged, show
from community_kb.proposals.browsing import Idea, ideas_of
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import LARGEST_NUMBER, Rule, Status
from community_kb.voting.card import card_of
from community_kb.voting.objections import objections_to
from community_kb.voting.queue import VoteQueue

#: Each wording has one of the keys 1 to 9.
_MOST_WORDINGS = 9
_MOST_CITED = 8
_MOST_OBJECTIONS = 3


class LastVote(FilterForm):
    """The query's `last`: the number of the rule that was just voted on, so that the vote can be undone."""

    last = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@kb_page(Need.CONTRIBUTE, solves=True)
def vote_queue(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Shows one idea a page. Skipping goes to the next page, and voting takes the idea out of the queue."""
    kb = rights.kb
    voter = person(request)
    page = paged(request, VoteQueue(kb, voter), size=1)
    last = LastVote(request.GET).given.get("last")
    context: dict[str, Any] = {"page": page, "last": last}
    if last:
        context["can_say_why"] = _opposes_without_reason(voter, kb, last)
    if page:
        idea_number, matter = page[0]
        [idea] = ideas_of(kb, [idea_number], voter, _MOST_WORDINGS)
        context["matter"] = matter.value
        context |= _idea_context(request, rights, idea)
    return show(request, rights, "voting/queue.html", **context)


def _opposes_without_reason(voter: User, kb: KnowledgeBase, number: int) -> bool:
    """Whether the person has voted against this rule's idea, and has not said why."""
    opposed_ideas = kb.votes.filter(voter=voter, opposes=True, objection=None).values("rule__idea")
    return kb.rules.filter(number=number, idea__in=opposed_ideas).exists()


def _idea_context(request: HttpRequest, rights: Rights, idea: Idea) -> dict[str, Any]:
    kb = rights.kb
    rule = _wording_to_ask_about(idea)
    why = known_reasons(kb, [rule])[rule.number]
    objections = objections_to(idea.lead)
    context = {
        "idea": idea,
        "rule": rule,
        "why": why,
        "objections": objections[:_MOST_OBJECTIONS],
        "more_objections": len(objections[_MOST_OBJECTIONS:]),
    }
    if rule.status == Status.WAITING:
        context |= contrast_context(rule)
    if rule.status != Status.REDUNDANT:
        # A pruned rule cites the rules that imply it. Those are no evidence against it.
        context["against"] = rules_numbered(kb, why.cited[:_MOST_CITED])
    if can_wait_for_solver(request):
        context["card"] = card_of(rule, why, rights)
    return context


def _wording_to_ask_about(idea: Idea) -> Rule:
    """A correction that waits for votes, if the idea has one, or else the wording in use."""
    for rule in idea.wordings:
        if rule.replaces and rule.status == Status.WAITING:
            return rule
    return idea.lead


@kb_page(Need.CONTRIBUTE, solves=True)
def evidence(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    """The part of a card that needs the solver. htmx asks for it if the page could not wait."""
    rule = rule_numbered(rights.kb, number)
    why = known_reasons(rights.kb, [rule])[number]
    return show(request, rights, "voting/evidence.html", rule=rule, card=card_of(rule, why, rights))
