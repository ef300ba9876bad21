"""Suggestions: a contributor asks for a new variable or value, and a moderator accepts or declines it."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.confirming import stamp_of
from community_kb.moderation.trials import Preview
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import show
from community_kb.pages.variables.editing import to_variable
from community_kb.pages.variables.forms import AnswerForm, SuggestionForm
from community_kb.pages.variables.previews import adding_preview, seen_preview
from community_kb.variables import suggestions
from community_kb.variables.models import Answer, Suggestion


@kb_page(Need.CONTRIBUTE, FORM)
def suggest(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = SuggestionForm(posted(request), initial={"variable": request.GET.get("variable")})
    if form.is_valid():
        with form.refusals():
            suggestions.suggest(author=person(request), kb=rights.kb, **form.cleaned_data)
            messages.success(request, "Thank you. You will hear when a moderator has answered.")
            return redirect("variables", rights.kb.slug)
    return show(request, rights, "variables/suggest.html", form=form)


@kb_page(Need.MODERATE, FORM)
def answer_suggestion(request: HttpRequest, rights: Rights, suggestion_id: int) -> HttpResponse:
    kb = rights.kb
    suggestion = suggestions.suggestion_in(kb, suggestion_id)
    form = AnswerForm(posted(request))
    if form.is_valid():
        with form.refusals():
            outcome = suggestions.answer(
                moderator=person(request),
                suggestion=suggestion,
                accept="accept" in request.POST,
                reason=form.cleaned_data["reason"],
                seen=seen_preview(request),
            )
            messages.success(request, f"The suggestion is {suggestion.answer}.")
            if request.POST.get("accept") == "extend":
                return to_variable(kb, suggestion.variable, outcome.blocking)
            return redirect("variables", kb.slug)
    preview = _preview(request, kb, suggestion)
    return show(request, rights, "variables/suggestion.html", suggestion=suggestion, form=form, **preview)


def _preview(request: HttpRequest, kb: KnowledgeBase, suggestion: Suggestion) -> dict[str, Any]:
    """The context that shows what accepting would do, or the `obstacle` to it."""
    # A form without fields, to catch and show a refusal of the preview.
    obstacle = Form({})
    # A new variable changes no rule, so its stamp is that of an empty preview.
    context: dict[str, Any] = {"obstacle": obstacle, "stamp": stamp_of(kb, Preview())}
    if suggestion.answer == Answer.OPEN and suggestion.variable in vocabulary_of(kb):
        with obstacle.refusals():
            context |= adding_preview(request, kb, suggestion.variable, suggestion.values)
    return context
