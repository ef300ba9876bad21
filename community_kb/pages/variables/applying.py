"""“Applies only when”: the page on which a variable's condition is set, changed or lifted."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from analysis.language.printer import print_rule
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, vocabulary_of
from community_kb.moderation.confirming import Seen, stamp_of
from community_kb.pages.access import FORM, kb_page, person
from community_kb.pages.forms import Form, posted
from community_kb.pages.parts.previews import is_confirmed, preview_context
from community_kb.pages.responses import show
from community_kb.pages.variables.editing import to_variable
from community_kb.pages.variables.forms import NewVariableForm, condition_field
from community_kb.pages.variables.previews import MOST_TO_EXTEND
from community_kb.proposals.lookup import rules_numbered
from community_kb.variables import applying, editing
from community_kb.variables.applicability import (
    WantedCondition,
    condition_in_english,
    conditions_in,
    none_of,
    plan_applicability,
)
from community_kb.variables.refusing import variable_named


class ConditionForm(Form):
    condition = condition_field(required=True)


class LiftForm(Form):
    keeps_none = forms.BooleanField(label="Keep “none” as an ordinary value", required=False)


@kb_page(Need.MODERATE, FORM)
def new_variable(request: HttpRequest, rights: Rights) -> HttpResponse:
    """Adds a variable. Only one with a condition needs a preview."""
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    form = NewVariableForm(_with_pick(posted(request)), vocabulary, initial={"values": "yes, no"})
    preview = {}
    if form.is_valid():
        with form.refusals():
            fields = dict(form.cleaned_data)
            condition = fields.pop("condition")
            if condition:
                parent = fields.pop("parent", "")
                variable = editing.typed_variable(vocabulary, **fields)
                name = variable.name
                wanted = WantedCondition(name, condition, new_variable=variable, parent=parent)
                preview = _preview_or_save(request, kb, wanted)
            else:
                name = editing.add_variable(moderator=person(request), kb=kb, **fields)
            if not preview:
                messages.success(request, f"“{name}” is added. Rules can use it now.")
                return to_variable(kb, name)
    return show(request, rights, "variables/new.html", form=form, offers=_offers(form, kb), **preview)


@kb_page(Need.MODERATE, FORM)
def condition_page(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb = rights.kb
    vocabulary = vocabulary_of(kb)
    variable = variable_named(vocabulary, request.GET.get("name", ""))
    present = conditions_in(kb).get(variable.name)
    initial = {"condition": print_rule(present.condition, vocabulary)} if present else {}
    form = ConditionForm(_with_pick(posted(request, "save")), initial=initial)
    lift = LiftForm(posted(request, "lift"))
    if not none_of(variable) or (present and present.has_own_none):
        del lift.fields["keeps_none"]
    preview = {}
    for sent in (form, lift):
        if sent.is_valid():
            with sent.refusals():
                typed = sent.cleaned_data
                wanted = WantedCondition(
                    variable.name, typed.get("condition", ""), typed.get("keeps_none", False)
                )
                preview = _preview_or_save(request, kb, wanted)
                if not preview:
                    messages.success(request, f"The condition is {'saved' if sent is form else 'lifted'}.")
                    return to_variable(kb, variable.name)
    context = {
        "variable": variable,
        "present": present,
        "form": form,
        "lift": lift,
        "offers": _offers(form, kb),
    }
    return show(request, rights, "variables/condition.html", **context, **preview)


def _offers(form: Form, kb: KnowledgeBase) -> list[tuple[str, str]]:
    """What a condition that was not read for certain may mean: each strict text, with its English."""
    vocabulary = vocabulary_of(kb)
    offers = []
    for problem in form.problems[:1]:
        for text in problem.readings:
            if formula := formula_in(text, vocabulary):
                offers.append((text, condition_in_english(formula, vocabulary)))
    return offers


def _with_pick(sent: Any) -> Any:
    """The form's data, with the reading that was picked from the offers in place of the typed condition."""
    if sent is None or "pick" not in sent:
        return sent
    data = sent.copy()
    data["condition"] = sent["pick"]
    return data


def _preview_or_save(request: HttpRequest, kb: KnowledgeBase, wanted: WantedCondition) -> dict[str, Any]:
    """The context of the preview. If the moderator has confirmed this very one, it saves, and gives none."""
    moderator = person(request)
    preview = applying.preview_condition(moderator=moderator, kb=kb, wanted=wanted)
    plan = plan_applicability(kb, wanted)
    if plan is None:
        return {}
    stamp = stamp_of(kb, preview, (wanted, plan.reworded, preview.blocking))
    if is_confirmed(request, stamp):
        applying.set_condition(moderator=moderator, kb=kb, wanted=wanted, seen=Seen(stamp_of(kb, preview)))
        return {}
    return preview_context(kb, preview, stamp) | {
        "plan": plan,
        "is_option": bool(plan.vocabulary[plan.name].yes),
        "reading": condition_in_english(plan.condition, plan.vocabulary) if plan.condition else "",
        "blocking": rules_numbered(kb, preview.blocking[:MOST_TO_EXTEND]),
    }
