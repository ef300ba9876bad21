"""Comparing releases."""

from collections.abc import Collection

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.questions.comparison import Difference
from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.pages.access import kb_page
from community_kb.pages.configurator.address import query_for
from community_kb.pages.forms import (
    FilterForm,
)
from community_kb.pages.responses import paged, show
from community_kb.releases.comparison import differences
from community_kb.releases.counts.tasks import count_of
from community_kb.releases.publishing import LATEST
from community_kb.releases.rule_sets import RuleSet

_CURRENT = "current"


class CompareForm(FilterForm):
    old = forms.ChoiceField(label="From")
    new = forms.ChoiceField(label="To")

    def __init__(self, request: HttpRequest, numbers: list[int]) -> None:
        asked = {side: numbers[0] if name == LATEST else name for side, name in request.GET.dict().items()}
        super().__init__({"old": numbers[0], "new": _CURRENT} | asked)
        choices = [
            (_CURRENT, "The current core"),
            *((str(number), f"Release {number}") for number in numbers),
        ]
        for name, field in self.fields.items():
            self.fields[name] = forms.ChoiceField(label=field.label, choices=choices)

    def release(self, side: str) -> int | None:
        return None if self.cleaned_data[side] == _CURRENT else int(self.cleaned_data[side])


@kb_page(Need.READ, solves=True)
def compare(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, numbers = rights.kb, list(rights.kb.releases.values_list("number", flat=True))
    if not numbers:
        return redirect("releases", kb.slug)
    form = CompareForm(request, numbers)
    if not form.is_valid():
        return show(request, rights, "releases/compare.html", form=form)
    old, new = (RuleSet.of(kb, form.release(side)) for side in ("old", "new"))
    found = differences(old, new)
    came = {*found.retired, *(pair.new.number for pair in found.corrected)}
    went = {*found.brought_back, *(pair.old.number for pair in found.corrected)}
    values: dict[str, Collection[Choice]] = {
        "New values": found.values_added,
        "Removed values": found.values_removed,
    }
    values |= {"Retired": found.retired.values(), "Brought back": found.brought_back.values()}
    directions = [
        ("No longer possible", found.meaning.lost, old, new),
        ("Newly possible", found.meaning.gained, new, old),
    ]
    return show(
        request,
        rights,
        "releases/compare.html",
        form=form,
        old=old,
        new=new,
        found=found,
        counts=[(side, count_of(side)) for side in (old, new)],
        shown=[
            {"title": title, "allows": allows, "forbids": forbids, **_shown(difference, forbids)}
            for title, difference, allows, forbids in directions
            if difference
        ],
        added=paged(request, [rule for rule in found.added if rule.number not in came], 25, "added"),
        removed=paged(request, [rule for rule in found.removed if rule.number not in went], 25, "removed"),
        attributes=paged(request, found.attributes, 25, "attributes"),
        corrected=paged(request, found.corrected, 10, "corrected"),
        values=[(title, list(choices)) for title, choices in values.items() if choices],
        reworded=paged(request, found.reworded, 25, "reworded"),
    )


def _shown(difference: Difference, forbids: RuleSet) -> dict[str, object]:
    decisive = [Choice(name, difference.configuration[name]) for name in difference.decisive]
    query = query_for(decisive, forbids.version)
    return {"decisive": decisive, "whole": difference.configuration.items(), "query": query}
