"""The variables: their list, a moderator's changes to them, and contributors' suggestions."""

import csv
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis import InputError
from analysis.formats.kb.reader import doubt_in_values, read_variables
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.services import MOST_DESCRIPTION
from community_kb.knowledge.vocabularies import variables_matching, vocabulary_of
from community_kb.moderation.decisions import MOST_REASON
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, SearchForm, hidden_number, posted, prose
from community_kb.pages.previews import preview_context
from community_kb.pages.responses import paged, show
from community_kb.variables import editing, suggestions
from community_kb.variables.models import Answer


class ValuesField(forms.CharField):
    """As in a `.kb` file, but a value with spaces needs no quotes."""

    def __init__(self, label: str) -> None:
        super().__init__(label=label, help_text="With commas between them: red, dark blue. Or a range: 2..7.")

    def clean(self, value: Any) -> list[str]:
        text = super().clean(value)
        if doubt := doubt_in_values(text):
            raise forms.ValidationError(doubt)
        if re.fullmatch(r"-?\d+\s*\.\.\s*-?\d+", text):
            try:
                return list(read_variables(f"range: {text}").vocabulary["range"].values)
            except InputError as error:
                raise forms.ValidationError(error.problems[0].message) from None
        try:
            return [cell.strip() for cell in next(csv.reader([text], skipinitialspace=True)) if cell.strip()]
        except csv.Error:
            raise forms.ValidationError("Write the values on one line, with commas between them.") from None


class NewVariableForm(Form):
    name = forms.CharField(max_length=editing.MOST_NAME)
    values = ValuesField("Values")
    description = prose("Description", MOST_DESCRIPTION)
    parent = forms.CharField(
        label="Part of", required=False, help_text="A feature's name, to make this an optional part of it."
    )


class SuggestionForm(Form):
    variable = forms.CharField(
        max_length=editing.MOST_NAME, help_text="A new one, or one that lacks a value."
    )
    values = ValuesField("New values")
    note = prose("Why is it needed?", MOST_REASON)


class AnswerForm(Form):
    reason = prose("Reason", MOST_REASON, "The author sees it. Declining needs one.")


class DescribeForm(Form):
    description = prose("Description", MOST_DESCRIPTION)
    revision = hidden_number()


class RenameForm(Form):
    to = forms.CharField(
        label="New name",
        max_length=editing.MOST_NAME,
        help_text="Every rule and example follows. Releases stay as they are.",
    )


class AddValuesForm(Form):
    values = ValuesField("New values")


@kb_page(Need.READ)
def variable_list(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, search = rights.kb, SearchForm(request.GET)
    found = variables_matching(vocabulary_of(kb), search.text)
    waiting = kb.suggestions.filter(answer=Answer.OPEN).select_related("author")
    context = {"page": paged(request, found, 50), "suggestions": paged(request, waiting, 10, "suggestions")}
    return show(request, rights, "variables/list.html", search=search, **context)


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
    }
    context: dict[str, Any] = {"variable": found, "value": value, "values": paged(request, found.values, 100)}
    for button, form in page.items():
        if form.is_valid():
            with form.refusals():
                if button != "add" or request.POST["add"] == "confirmed":
                    return _CHANGES[button](request, rights, found.name, value, form.cleaned_data)
                context |= _values_preview(request, rights, found.name, form.cleaned_data["values"])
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
    editing.add_values(moderator=person(request), kb=rights.kb, name=name, **typed)
    messages.success(request, f"Added to “{name}”: {', '.join(typed['values'])}.")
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
}


def _values_preview(request: HttpRequest, rights: Rights, name: str, values: list[str]) -> dict[str, Any]:
    preview = editing.preview_values(moderator=person(request), kb=rights.kb, name=name, values=values)
    return {"new_values": values, **preview_context(rights.kb, preview)}


def _to_variable(rights: Rights, name: str) -> HttpResponse:
    return redirect(f"{reverse('variable', args=[rights.kb.slug])}?{urlencode({'name': name})}")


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
            suggestions.answer(
                moderator=person(request), suggestion=found, accept=accept, **form.cleaned_data
            )
            messages.success(request, f"The suggestion is {found.answer}.")
            return redirect("variables", rights.kb.slug)
    context: dict[str, Any] = {"suggestion": found, "form": form, "obstacle": Form({})}
    if found.answer == Answer.OPEN and found.variable in vocabulary_of(rights.kb):
        with context["obstacle"].refusals():
            context |= _values_preview(request, rights, found.variable, found.values)
    return show(request, rights, "variables/suggestion.html", **context)
