"""The page on which a moderator changes a variable, or one of its values."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from analysis.vocabulary import Variable
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, is_number, posted
from community_kb.pages.responses import paged, show
from community_kb.pages.variables.forms import AddValuesForm, DescribeForm, RenameForm, SectionForm
from community_kb.pages.variables.previews import (
    MOST_TO_EXTEND,
    adding_preview,
    retiring_preview,
    seen_preview,
)
from community_kb.pages.variables.summaries import Summary
from community_kb.proposals.models import Rule, Status
from community_kb.proposals.retirements import retirements_in
from community_kb.variables import arranging, editing, retiring
from community_kb.variables.applicability import conditions_in
from community_kb.variables.conditions import dependants_of
from community_kb.variables.refusing import variable_named

_VALUES_A_PAGE = 100


def to_variable(kb: KnowledgeBase, name: str, to_extend: Sequence[int] = ()) -> HttpResponse:
    """Redirects to a variable's page.

    `to_extend` are the numbers of the rules that make a newly added value impossible. The page lists them, so
    that the moderator can correct each.
    """
    path = reverse("variable", args=[kb.slug])
    query = urlencode({"name": name, "extend": to_extend[:MOST_TO_EXTEND]}, doseq=True)
    return redirect(f"{path}?{query}")


@dataclass(frozen=True)
class _Subject:
    """What the page is about: the variable `name` or, if there is a `value`, that value of it."""

    kb: KnowledgeBase
    name: str
    value: str | None

    def __str__(self) -> str:
        return self.value or self.name


@kb_page(Need.MODERATE, FORM)
def variable_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Edits a variable, or one of its values. Names can hold any character, so they are in the query."""
    kb = rights.kb
    value = request.GET.get("value")
    vocabulary = vocabulary_of(kb)
    variable = variable_named(vocabulary, request.GET.get("name", ""), value)
    subject = _Subject(kb, variable.name, value)
    forms = _forms_by_button(request, subject, variable)
    retired = [choice.value for choice in retirements_in(kb) if choice.variable == variable.name]
    context: dict[str, Any] = {
        "variable": variable,
        "value": value,
        "values": paged(request, variable.values, _VALUES_A_PAGE),
        "retired": retired,
        "summary": Summary(variable, vocabulary, conditions_in(kb).get(variable.name), retired),
        "is_default": any(default.value == value for default in variable.defaults),
        "dependants": paged(request, dependants_of(vocabulary, variable.name, value), parameter="dependants"),
        "to_extend": _rules_to_extend(request, kb),
    }
    for button, form in forms.items():
        if form.is_valid():
            with form.refusals():
                wants_preview = button in ("add", "retire") and request.POST[button] == "preview"
                if not wants_preview:
                    return _CHANGES[button](request, subject, form)
                context |= _preview(request, subject, form)
    for form in (forms["describe"], forms["place"]):
        if form.errors:
            form.renew("revision", kb.revision)
    return show(request, rights, "variables/variable.html", **forms, **context)


def _forms_by_button(request: HttpRequest, subject: _Subject, variable: Variable) -> dict[str, Form]:
    """The page's forms, by the name of the button that sends each. The template uses the same names."""
    if subject.value is None:
        description = variable.description
    else:
        description = variable.value_descriptions.get(subject.value, "")
    described = {"description": description, "revision": subject.kb.revision}
    placed = {"section": variable.section, "revision": subject.kb.revision}
    vocabulary = vocabulary_of(subject.kb)
    return {
        "place": SectionForm(posted(request, "place"), vocabulary, initial=placed, auto_id="place-%s"),
        "describe": DescribeForm(posted(request, "describe"), initial=described),
        "rename": RenameForm(posted(request, "rename"), initial={"to": str(subject)}),
        "add": AddValuesForm(posted(request, "add")),
        "remove": Form(posted(request, "remove")),
        "retire": Form(posted(request, "retire") if subject.value else None),
    }


def _rules_to_extend(request: HttpRequest, kb: KnowledgeBase) -> QuerySet[Rule]:
    """The rules that `to_variable` put into the query, without those that have been corrected since."""
    numbers = [int(number) for number in request.GET.getlist("extend") if is_number(number)]
    return kb.rules.filter(number__in=numbers[:MOST_TO_EXTEND]).exclude(status=Status.REPLACED)


def _preview(request: HttpRequest, subject: _Subject, form: Form) -> dict[str, Any]:
    """A variable's page previews new values, and a value's page its retirement."""
    if subject.value is None:
        return adding_preview(request, subject.kb, subject.name, form.cleaned_data["values"])
    return retiring_preview(request, subject.kb, subject.name, subject.value)


def _describe(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    editing.describe(
        moderator=person(request), kb=subject.kb, name=subject.name, value=subject.value, **form.cleaned_data
    )
    messages.success(request, "The description is saved.")
    return to_variable(subject.kb, subject.name)


def _put_in_section(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    arranging.put_in_section(
        moderator=person(request), kb=subject.kb, names=[subject.name], **form.cleaned_data
    )
    messages.success(request, "The section is saved.")
    return to_variable(subject.kb, subject.name)


def _rename(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    new_name = editing.rename(
        moderator=person(request), kb=subject.kb, name=subject.name, value=subject.value, **form.cleaned_data
    )
    messages.success(request, f"“{subject}” is now “{new_name}”, in every rule.")
    return to_variable(subject.kb, subject.name if subject.value else new_name)


def _add_values(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    values = form.cleaned_data["values"]
    outcome = editing.add_values(
        moderator=person(request), kb=subject.kb, name=subject.name, values=values, seen=seen_preview(request)
    )
    messages.success(request, f"Added to “{subject.name}”: {', '.join(values)}.")
    to_extend = outcome.blocking if request.POST["add"] == "extend" else []
    return to_variable(subject.kb, subject.name, to_extend)


def _retire_or_bring_back(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    assert subject.value, "Only a value's page has this form."
    moderator = person(request)
    if request.POST["retire"] == "undo":
        retiring.bring_back(moderator=moderator, kb=subject.kb, name=subject.name, value=subject.value)
        messages.success(request, f"“{subject}” is back.")
    else:
        seen = seen_preview(request)
        retiring.retire(moderator=moderator, kb=subject.kb, name=subject.name, value=subject.value, seen=seen)
        messages.success(request, f"“{subject}” is retired.")
    return to_variable(subject.kb, subject.name)


def _remove(request: HttpRequest, subject: _Subject, form: Form) -> HttpResponse:
    editing.remove(moderator=person(request), kb=subject.kb, name=subject.name, value=subject.value)
    messages.success(request, f"“{subject}” is removed.")
    if subject.value:
        return to_variable(subject.kb, subject.name)
    return redirect("variables", subject.kb.slug)


#: What each button does once its form is valid.
_CHANGES = {
    "describe": _describe,
    "place": _put_in_section,
    "rename": _rename,
    "add": _add_values,
    "remove": _remove,
    "retire": _retire_or_bring_back,
}
