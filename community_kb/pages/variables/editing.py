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
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.responses import paged, show
from community_kb.pages.variables.forms import (
    AddValuesForm,
    DescribeForm,
    NewVariableForm,
    RenameForm,
)
from community_kb.pages.variables.previews import _EXTENDED, _seen, _to_confirm, _values_preview
from community_kb.proposals.models import Status
from community_kb.proposals.retirements import retirements_in
from community_kb.variables import editing, retiring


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


def _to_variable(rights: Rights, name: str, to_extend: Sequence[int] = ()) -> HttpResponse:
    query = urlencode({"name": name, "extend": to_extend[:_EXTENDED]}, doseq=True)
    return redirect(f"{reverse('variable', args=[rights.kb.slug])}?{query}")
