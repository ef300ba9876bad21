"""Suggested variables and values."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import stamp_of
from community_kb.moderation.trials import Preview
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import show
from community_kb.pages.variables.editing import _to_variable
from community_kb.pages.variables.forms import (
    AnswerForm,
    SuggestionForm,
)
from community_kb.pages.variables.previews import _seen, _values_preview
from community_kb.variables import suggestions
from community_kb.variables.models import Answer


@kb_page(Need.CONTRIBUTE, FORM)
def suggest(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = SuggestionForm(posted(request), initial={"variable": request.GET.get("variable")})
    if form.is_valid():
        with form.refusals():
            suggestions.suggest(author=person(request), kb=rights.kb, **form.cleaned_data)
            messages.success(request, "Thank you. You will hear when a moderator has answered.")
            return redirect("variables", rights.kb.slug)
    return show(request, rights, "variables/form.html", form=form, title="Suggest a variable or value")


@kb_page(Need.MODERATE, FORM)
def suggestion(request: HttpRequest, rights: Rights, suggestion_id: int) -> HttpResponse:
    found, form = suggestions.suggestion_in(rights.kb, suggestion_id), AnswerForm(posted(request))
    if form.is_valid():
        with form.refusals():
            accept = "accept" in request.POST
            done = suggestions.answer(
                moderator=person(request),
                suggestion=found,
                accept=accept,
                seen=_seen(request),
                **form.cleaned_data,
            )
            messages.success(request, f"The suggestion is {found.answer}.")
            if request.POST.get("accept") == "extend":
                return _to_variable(rights, found.variable, done.blocking)
            return redirect("variables", rights.kb.slug)
    context: dict[str, Any] = {"suggestion": found, "form": form, "obstacle": Form({})}
    context["stamp"] = stamp_of(rights.kb, Preview())  # A new variable changes no rule.
    if found.answer == Answer.OPEN and found.variable in vocabulary_of(rights.kb):
        with context["obstacle"].refusals():
            context |= _values_preview(request, rights, found.variable, found.values)
    return show(request, rights, "variables/suggestion.html", **context)
