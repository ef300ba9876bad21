"""Guarding the meaning: the health of the rules in force, and the examples that must stay possible."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.editions import Edition
from community_kb.moderation.examples import add_example, remove_example
from community_kb.moderation.health import KINDS, checkup
from community_kb.pages.forms import Form, posted
from community_kb.pages.shell import FORM, POST, kb_page, paged, person, show
from community_kb.pages.trial import Trial, query_for


class ExampleForm(Form):
    name = forms.CharField(max_length=120, help_text="Such as the customer or the offer that it stands for.")


@kb_page(Need.MODERATE)
def health_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    if not rights.kb.merges.exists():
        return show(request, rights, "kb/not_merged.html", title="Health")
    edition, kind = Edition.of(rights.kb), request.GET.get("kind", "")
    with checkup(edition) as found:
        lists = found.findings
        kind = kind if kind in KINDS else next((key for key in KINDS if lists[key]), "impossible")
        page = paged(request, lists[kind], 50 if kind == "unmentioned" else 10)
        obstacles = {Choice(one.variable, one.value): found.reasons(one) for one in page if one.value}
    cited = sorted({rule for obstacle in obstacles.values() if obstacle for rule in obstacle.rules})
    quoted = dict(zip(cited, edition.quote(cited), strict=True))
    return show(
        request,
        rights,
        "desk/health.html",
        kind=kind,
        kinds=[(key, label, len(lists[key])) for key, label in KINDS.items()],
        page=page,
        findings=[
            (choice, obstacle, [quoted[rule] for rule in obstacle.rules] if obstacle else [])
            for choice, obstacle in obstacles.items()
        ],
        undecided=found.undecided,
        vocabulary=edition.vocabulary,
    )


@kb_page(Need.MODERATE)
def examples(request: HttpRequest, rights: Rights) -> HttpResponse:
    page = paged(request, rights.kb.examples.all())
    listed = [(example, query_for(list(example.for_merge().choices))) for example in page]
    return show(request, rights, "desk/examples.html", page=page, examples=listed)


@kb_page(Need.MODERATE, FORM)
def new_example(request: HttpRequest, rights: Rights) -> HttpResponse:
    trial, form = Trial.of(request.GET, vocabulary_of(rights.kb)), ExampleForm(posted(request))
    if form.is_valid():
        with form.refusals():
            choices = [*trial.chosen, *trial.unknown]
            example = add_example(
                moderator=person(request), kb=rights.kb, choices=choices, **form.cleaned_data
            )
            messages.success(request, f"“{example.name}” is saved. A rule that forbids it will be set aside.")
            return redirect("examples", rights.kb.slug)
    return show(request, rights, "desk/new_example.html", form=form, trial=trial)


@kb_page(Need.MODERATE, POST)
def drop_example(request: HttpRequest, rights: Rights, example_id: int) -> HttpResponse:
    remove_example(moderator=person(request), kb=rights.kb, example_id=example_id)
    messages.success(request, "The example is removed. The audit log keeps its choices.")
    return redirect("examples", rights.kb.slug)
