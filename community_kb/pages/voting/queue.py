"""The queue of ideas that need a person's vote, one card at a time."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from community_kb.knowledge.access import Need, Rights
from community_kb.merging.reasons import known_reasons
from community_kb.pages.access import can_wait_for_solver, kb_page, person
from community_kb.pages.corrections import beside_its_old_rule
from community_kb.pages.forms import FilterForm
from community_kb.pages.responses import paged, show
from community_kb.proposals.browsing import ideas_of
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import LARGEST_NUMBER, Status
from community_kb.voting.card import card_of
from community_kb.voting.objections import objections_to
from community_kb.voting.queue import VoteQueue

_WORDINGS, _CITED, _OBJECTIONS = 9, 8, 3


class LastVote(FilterForm):
    last = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


@kb_page(Need.CONTRIBUTE, solves=True)
def vote_queue(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Skipping goes to the next page. Voting takes the idea out of the queue."""
    kb, voter = rights.kb, person(request)
    page, last = paged(request, VoteQueue(kb, voter), 1), LastVote(request.GET).given.get("last")
    context: dict[str, Any] = {"page": page, "last": last}
    if last:
        opposed = kb.votes.filter(voter=voter, opposes=True, objection=None).values("rule__idea")
        context["can_say_why"] = kb.rules.filter(number=last, idea__in=opposed).exists()
    for number, matter in page:
        [idea] = ideas_of(kb, [number], voter, _WORDINGS)
        correcting = (one for one in idea.wordings if one.replaces and one.status == Status.WAITING)
        rule, objections = next(correcting, idea.lead), objections_to(idea.lead)
        why = known_reasons(kb, [rule])[rule.number]
        context |= {
            "idea": idea,
            "asked": rule,
            **(beside_its_old_rule(rule) if rule.status == Status.WAITING else {}),
            "matter": matter.value,
            "why": why,
            "against": rules_numbered(kb, why.cited[:_CITED]) if rule.status != Status.REDUNDANT else [],
            "card": card_of(rule, why, rights) if can_wait_for_solver(request) else None,
            "objections": objections[:_OBJECTIONS],
            "more_objections": len(objections[_OBJECTIONS:]),
        }
    return show(request, rights, "voting/queue.html", **context)


@kb_page(Need.CONTRIBUTE, solves=True)
def evidence(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    """The part of a card that needs the solver."""
    rule = rule_numbered(rights.kb, number)
    card = card_of(rule, known_reasons(rights.kb, [rule])[number], rights)
    return show(request, rights, "voting/evidence.html", rule=rule, card=card)
