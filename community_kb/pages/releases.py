"""Publishing, reading and comparing releases."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.formats import WRITERS
from analysis.questions.comparison import Difference
from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.merging.models import latest_merge
from community_kb.moderation.desk import queue_sizes
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.configurator.address import query_for
from community_kb.pages.forms import (
    LARGEST_NUMBER,
    FilterForm,
    Form,
    SearchForm,
    hidden_number,
    posted,
    prose,
)
from community_kb.pages.responses import paged, show
from community_kb.releases import publishing
from community_kb.releases.comparison import differences
from community_kb.releases.rule_sets import RuleSet

_CURRENT = "current"


class PublishForm(Form):
    notes = prose("Release notes", publishing.MOST_NOTES, "What changed, for those who rely on it.", rows=4)
    merge = hidden_number()
    revision = hidden_number()


class MergeChoice(FilterForm):
    merge = forms.IntegerField(min_value=1, max_value=LARGEST_NUMBER)


class CompareForm(FilterForm):
    old = forms.ChoiceField(label="From")
    new = forms.ChoiceField(label="To")

    def __init__(self, request: HttpRequest, numbers: list[int]) -> None:
        super().__init__({"old": numbers[0], "new": _CURRENT} | request.GET.dict())
        choices = [
            (_CURRENT, "The current core"),
            *((str(number), f"Release {number}") for number in numbers),
        ]
        for name, field in self.fields.items():
            self.fields[name] = forms.ChoiceField(label=field.label, choices=choices)

    def release(self, side: str) -> int | None:
        return None if self.cleaned_data[side] == _CURRENT else int(self.cleaned_data[side])


@kb_page(Need.READ)
def release_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    return show(
        request, rights, "releases/list.html", page=paged(request, rights.kb.releases.select_related("merge"))
    )


@kb_page(Need.READ)
def release(request: HttpRequest, rights: Rights, release: int) -> HttpResponse:
    rule_set, search = RuleSet.of(rights.kb, release), SearchForm(request.GET)
    found = publishing.release_numbered(rights.kb, release)
    page = paged(request, found.rules.filter(text__has_text=search.text), 50)
    context = {"release": found, "vocabulary": rule_set.vocabulary, "writers": WRITERS}
    return show(request, rights, "releases/release.html", page=page, search=search, **context)


@kb_page(Need.MODERATE, FORM)
def publish(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    latest = latest_merge(kb)
    if latest is None:
        return show(request, rights, "kb/not_merged.html", title="Publish a release")
    number = MergeChoice(posted(request) or request.GET).given.get("merge", latest.number)
    merge = publishing.merge_numbered(kb, number)
    form = PublishForm(posted(request), initial={"merge": number, "revision": kb.revision})
    if form.is_valid():
        with form.refusals():
            notes, revision = form.cleaned_data["notes"], form.cleaned_data["revision"]
            made, _ = publishing.publish(
                moderator=person(request), kb=kb, merge=merge, notes=notes, revision=revision
            )
            messages.success(
                request, f"Release {made.number} is published. This page is its permanent address."
            )
            return redirect("release", kb.slug, made.number)
        form.renew("revision", kb.revision)
    return show(
        request,
        rights,
        "releases/publish.html",
        form=form,
        merge=merge,
        latest=latest,
        has_changed=publishing.has_changed_since(kb, merge),
        published=kb.releases.filter(merge=merge).first(),
        previous=kb.releases.first(),
        awaiting=sum(queue.awaiting for queue in queue_sizes(kb)),
        unbacked=paged(request, publishing.unbacked(kb, merge), 10),
    )


@kb_page(Need.READ)
def compare(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, numbers = rights.kb, list(rights.kb.releases.values_list("number", flat=True))
    if not numbers:
        return redirect("releases", kb.slug)
    form = CompareForm(request, numbers)
    if not form.is_valid():
        return show(request, rights, "releases/compare.html", form=form)
    old, new = (RuleSet.of(kb, form.release(side)) for side in ("old", "new"))
    found = differences(old, new)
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
        shown=[
            {"title": title, "allows": allows, "forbids": forbids, **_shown(difference, forbids)}
            for title, difference, allows, forbids in directions
            if difference
        ],
        added=paged(request, found.added, 25, "added"),
        removed=paged(request, found.removed, 25, "removed"),
        reworded=paged(request, found.reworded, 25, "reworded"),
    )


def _shown(difference: Difference, forbids: RuleSet) -> dict[str, object]:
    decisive = [Choice(name, difference.configuration[name]) for name in difference.decisive]
    query = query_for(decisive, forbids.version)
    return {"decisive": decisive, "whole": difference.configuration.items(), "query": query}
