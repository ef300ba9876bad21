"""The variables: their list, a moderator's changes to them, and contributors' suggestions."""

import re
from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.moderation.trials import Preview
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, SearchForm, posted
from community_kb.pages.parts.previews import preview_context
from community_kb.pages.responses import paged, show
from community_kb.pages.variables.forms import (
    AddValuesForm,
    AnswerForm,
    DescribeForm,
    NewVariableForm,
    RenameForm,
    SuggestionForm,
)
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Status
from community_kb.proposals.retirements import retirements_in
from community_kb.variables import editing, retiring, suggestions
from community_kb.variables.models import Answer

_EXTENDED = 30


@kb_page(Need.READ)
def variable_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, search = rights.kb, SearchForm(request.GET)
    found = variables_matching(vocabulary_of(kb), search.text)
    retired: dict[str, list[str]] = {}
    for name, value in retirements_in(kb):
        retired.setdefault(name, []).append(value)
    waiting = kb.suggestions.filter(answer=Answer.OPEN).select_related("author")
    context = {"page": paged(request, found, 50), "suggestions": paged(request, waiting, 10, "suggestions")}
    return show(
        request,
        rights,
        "variables/list.html",
        search=search,
        retired=retired,
        vocabulary=vocabulary_of(kb),
        **context,
    )


@kb_page(Need.MODERATE, FORM)
def new_variable(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = NewVariableForm(posted(request), initial={"values": "yes, no"})
    if vocabulary_of(rights.kb).structure is None:
        del form.fields["parent"]
    if form.is_valid():
        with form.refusals():
            name = editing.add_variable(moderator=person(request), kb=rights.kb, **form.cleaned_data)
            messages.success(request, f"“{name}” is added. Rules can use it now.")
            return _to_variable(rights, name)
    return show(request, rights, "variables/form.html", form=form, title="Add a variable")


@kb_page(Need.MODERATE, FORM)
def variable(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Of one value if the address names one. Names can hold any character, so they are in the query."""
    kb, value = rights.kb, request.GET.get("value")
    found = editing.variable_named(vocabulary_of(kb), request.GET.get("name", ""), value)
    description = found.description if value is None else found.value_descriptions.get(value, "")
    page: dict[str, Form] = {
        "describe": DescribeForm(
            posted(request, "describe"), initial={"description": description, "revision": kb.revision}
        ),
        "rename": RenameForm(posted(request, "rename"), initial={"to": value or found.name}),
        "add": AddValuesForm(posted(request, "add")),
        "remove": Form(posted(request, "remove")),
        "retire": Form(posted(request, "retire") if value else None),
    }
    context: dict[str, Any] = {"variable": found, "value": value, "values": paged(request, found.values, 100)}
    context["retired"] = [choice.value for choice in retirements_in(kb) if choice.variable == found.name]
    to_extend = [
        int(number) for number in request.GET.getlist("extend") if re.fullmatch("[0-9]{1,9}", number)
    ]
    context["to_extend"] = kb.rules.filter(number__in=to_extend[:_EXTENDED]).exclude(status=Status.REPLACED)
    for button, form in page.items():
        if form.is_valid():
            with form.refusals():
                if button not in ("add", "retire") or request.POST[button] != "preview":
                    return _CHANGES[button](request, rights, found.name, value, form.cleaned_data)
                if value is None:
                    context |= _values_preview(request, rights, found.name, form.cleaned_data["values"])
                else:
                    preview = retiring.preview_retiring(
                        moderator=person(request), kb=kb, name=found.name, value=value
                    )
                    context |= _to_confirm(rights, preview)
    if page["describe"].errors:
        page["describe"].renew("revision", kb.revision)
    return show(request, rights, "variables/variable.html", **page, **context)


def _describe(
    request: HttpRequest, rights: Rights, name: str, value: str | None, typed: dict[str, Any]
) -> HttpResponse:
    editing.describe(moderator=person(request), kb=rights.kb, name=name, value=value, **typed)
    messages.success(request, "The description is saved.")
    return _to_variable(rights, name)


def _rename(
    request: HttpRequest, rights: Rights, name: str, value: str | None, typed: dict[str, Any]
) -> HttpResponse:
    new = editing.rename(moderator=person(request), kb=rights.kb, name=name, value=value, **typed)
    messages.success(request, f"“{value or name}” is now “{new}”, in every rule.")
    return _to_variable(rights, name if value else new)


def _add(
    request: HttpRequest, rights: Rights, name: str, value: str | None, typed: dict[str, Any]
) -> HttpResponse:
    done = editing.add_values(
        moderator=person(request), kb=rights.kb, name=name, seen=_seen(request), **typed
    )
    messages.success(request, f"Added to “{name}”: {', '.join(typed['values'])}.")
    return _to_variable(rights, name, done.blocking if request.POST["add"] == "extend" else ())


def _retire(
    request: HttpRequest, rights: Rights, name: str, value: str, typed: dict[str, Any]
) -> HttpResponse:
    if request.POST["retire"] == "undo":
        retiring.bring_back(moderator=person(request), kb=rights.kb, name=name, value=value)
        messages.success(request, f"“{value}” is back.")
    else:
        retiring.retire(moderator=person(request), kb=rights.kb, name=name, value=value, seen=_seen(request))
        messages.success(request, f"“{value}” is retired.")
    return _to_variable(rights, name)


def _remove(
    request: HttpRequest, rights: Rights, name: str, value: str | None, typed: dict[str, Any]
) -> HttpResponse:
    editing.remove(moderator=person(request), kb=rights.kb, name=name, value=value)
    messages.success(request, f"“{value or name}” is removed.")
    return _to_variable(rights, name) if value else redirect("variables", rights.kb.slug)


_CHANGES: dict[str, Callable[..., HttpResponse]] = {
    "describe": _describe,
    "rename": _rename,
    "add": _add,
    "remove": _remove,
    "retire": _retire,
}


def _values_preview(request: HttpRequest, rights: Rights, name: str, values: list[str]) -> dict[str, Any]:
    preview = editing.preview_values(moderator=person(request), kb=rights.kb, name=name, values=values)
    blocking = rules_numbered(rights.kb, preview.blocking[:_EXTENDED])
    return {"new_values": values, "blocking": blocking, **_to_confirm(rights, preview)}


def _to_confirm(rights: Rights, preview: Preview) -> dict[str, Any]:
    return {"stamp": stamp_of(rights.kb, preview), **preview_context(rights.kb, preview)}


def _seen(request: HttpRequest) -> Seen:
    return Seen(stamp=request.POST.get("stamp", ""))


def _to_variable(rights: Rights, name: str, to_extend: Sequence[int] = ()) -> HttpResponse:
    query = urlencode({"name": name, "extend": to_extend[:_EXTENDED]}, doseq=True)
    return redirect(f"{reverse('variable', args=[rights.kb.slug])}?{query}")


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
