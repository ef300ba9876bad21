"""A moderator's action on one rule, a selection, or all that a filter matches. Most show a preview first."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation import decisions
from community_kb.moderation.actions import REJECTIONS, Action
from community_kb.moderation.confirming import outcome_stamp
from community_kb.moderation.decisions import MOST_REASON, Plan
from community_kb.moderation.desk import QUEUES, DeskFilter
from community_kb.moderation.previews import preview_action
from community_kb.pages.access import POST, can_wait_for_solver, kb_page, person
from community_kb.pages.corrections import beside_its_old_rule
from community_kb.pages.desk.queues import QueueForm
from community_kb.pages.forms import Form, hidden_number, prose
from community_kb.pages.parts.previews import preview_context, tell_of_new_preview
from community_kb.pages.responses import go_back, is_partial, show, way_back
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule, Standing
from community_kb.runtime.refusals import InvalidError

_RULES_SHOWN = 10
_DONE = {"confirm": "Confirmed", "approve": "Approved", "reject": "Rejected", "reopen": "Reopened"}
_DONE |= {"lock": "Locked", "unlock": "Unlocked", "refute": "Rejected"}
_DONE |= {"undo": "Undid the replacement by", "discard": "Rejected"}


class DecisionForm(Form):
    """`do` is the button: an action, and then optionally `:rule:NUMBER`, `:group:KEY`,
    `:import:RULE`, `:author:ID` or `:all`.

    The one Reject button stands for both rejections, and `claim` says which.
    """

    do = forms.RegexField(
        rf"^({'|'.join(Action.values)})(:(rule|import|author):[0-9]{{1,9}}|:group:[0-9 ?]*|:all)?$",
        strip=False,
        widget=forms.HiddenInput,
    )
    revision = hidden_number()
    #: The rules that the preview was of, as one bit for each rule number.
    matched = forms.RegexField("^[0-9a-f]+$", required=False)
    #: The stamp of the outcome that was shown. There is none if the moderator did not wait for that.
    previewed = forms.CharField(required=False)
    claim = forms.ChoiceField(
        choices=[(action, action) for action in (Action.REJECT, Action.REFUTE)], required=False
    )
    reason = prose("Reason", MOST_REASON, "It goes into the rule's history and the audit log.")


@dataclass(frozen=True)
class _Decision:
    action: Action
    rules: QuerySet[Rule]
    revision: int


@kb_page(Need.MODERATE, POST, solves=True)
def decide(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = DecisionForm(request.POST)
    if form.has_error("do") or form.has_error("revision"):
        raise InvalidError("The action could not be read. Load the page again.")
    decision = _decision(request, rights, form)
    if not decision.rules.exists():
        messages.warning(request, "No rule was selected, or none is left. Nothing was done.")
        return go_back(request, "desk", rights.kb.slug)
    if form.is_valid() and (decision.action is Action.CONFIRM or "apply" in request.POST):
        with form.refusals():
            if _is_as_previewed(request, rights.kb, decision, form.cleaned_data["previewed"]):
                return _apply(request, rights, decision, form.cleaned_data["reason"])
            tell_of_new_preview(request)
    return _preview(request, rights, form, decision)


def _is_as_previewed(request: HttpRequest, kb: KnowledgeBase, decision: _Decision, previewed: str) -> bool:
    if not previewed or kb.changed_revision <= decision.revision:
        return True
    if not decisions.plan(kb, **vars(decision)).standings:
        # There is nothing left to preview, as after a double click.
        return True
    preview = preview_action(moderator=person(request), kb=kb, **vars(decision))
    return outcome_stamp(preview) == previewed


def _apply(request: HttpRequest, rights: Rights, decision: _Decision, reason: str) -> HttpResponse:
    plan = decisions.decide(moderator=person(request), kb=rights.kb, reason=reason, **vars(decision))
    _report(request, rights, decision.action, plan)
    return go_back(request, "desk", rights.kb.slug)


def _decision(request: HttpRequest, rights: Rights, form: DecisionForm) -> _Decision:
    action, scope, key = [*form.cleaned_data["do"].split(":"), "", ""][:3]
    if action == Action.REJECT:
        # The page that asks suggests refuting. A rejection is never saved as one without having been asked.
        action = form.cleaned_data.get("claim") or (action if "apply" in request.POST else Action.REFUTE)
    queue = request.GET.get("queue", "")
    if scope == "all" or scope == "group" or (not scope and "all" in request.POST):
        if queue not in QUEUES:
            raise InvalidError("The queue could not be read. Load the page again.")
        rules = QueueForm(request, rights, queue).desk_filter.rules(rights.kb, request.user)
        rules = rules.filter(explanation__because=key) if scope == "group" else rules
    elif scope == "import":
        rules = DeskFilter(imported_with=int(key)).rules(rights.kb, request.user)
    elif scope == "author":
        rules = rights.kb.rules.filter(author=key, standing=Standing.OPEN)
    else:
        numbers = (
            [key] if scope else [n for n in request.POST.getlist("rule") if n.isdecimal() and len(n) < 10]
        )
        rules = rights.kb.rules.filter(number__in=numbers)
    if matched := form.cleaned_data.get("matched"):
        rules = _without_newcomers(rules, int(matched, 16))
    return _Decision(Action(action), rules, form.cleaned_data["revision"])


def _as_bits(rules: QuerySet[Rule]) -> str:
    return f"{sum(1 << number for number in rules.values_list('number', flat=True)):x}"


def _without_newcomers(rules: QuerySet[Rule], matched: int) -> QuerySet[Rule]:
    """A vote can bring a rule under a filter after the preview, without changing the rule itself."""
    numbers = rules.values_list("number", flat=True)
    return rules.exclude(number__in=[number for number in numbers if not matched >> number & 1])


def _report(request: HttpRequest, rights: Rights, action: Action, plan: Plan) -> None:
    numbers = plan.numbers
    if numbers:
        which = f"rule {numbers[0]}" if len(numbers) == 1 else f"{len(numbers):,} rules"
        messages.success(request, f"{_DONE[action]} {which}{' as wrong' * (action is Action.REFUTE)}.")
    elif plan.done_already:
        messages.info(request, f"There was nothing to {action}. It may have been done already.")
    if refusal := decisions.refusal_of(rights.kb, plan):
        left = len(plan.stale) + len(plan.refused)
        messages.warning(request, f"{refusal} " + f"In all, {left:,} rules were left out." * (left > 1))


def _preview(request: HttpRequest, rights: Rights, form: DecisionForm, decision: _Decision) -> HttpResponse:
    kb, context = rights.kb, dict[str, Any]()
    plan = decisions.plan(kb, decision.rules, decision.action, decision.revision)
    refusal = decisions.refusal_of(kb, plan)
    if not plan.standings and not form.cleaned_data.get("reason") and not is_partial(request):
        _report(request, rights, decision.action, plan)
        return go_back(request, "desk", kb.slug)
    if plan.standings and can_wait_for_solver(request):
        context = _outcome(request, kb, decision)
    context["can_apply"] = bool(plan.standings) and "obstacle" not in context
    context["action"] = form.cleaned_data["do"].partition(":")[0]
    context["is_rejection"] = decision.action in REJECTIONS and decision.action is not Action.UNDO
    if is_partial(request):
        return render(request, "desk/late_outcome.html", {"kb": kb, "is_final": True, **context})
    shown = rules_numbered(kb, plan.numbers[:_RULES_SHOWN])
    return show(
        request,
        rights,
        "desk/decision.html",
        form=form,
        back=way_back(request, "desk", kb.slug),
        claim=decision.action,
        **(beside_its_old_rule(shown[0]) if len(shown) == 1 else {}),
        matched=_as_bits(decision.rules),
        size=len(plan.standings),
        rules=shown,
        more=len(plan.numbers[_RULES_SHOWN:]),
        left_out="" if form.non_field_errors() else str(refusal or ""),
        carried=[(name, value) for name in ("rule", "all", "next") for value in request.POST.getlist(name)],
        **context,
    )


def _outcome(request: HttpRequest, kb: KnowledgeBase, decision: _Decision) -> dict[str, Any]:
    obstacle = Form({})
    with obstacle.refusals():
        preview = preview_action(moderator=person(request), kb=kb, **vars(decision))
        return {"previewed": outcome_stamp(preview), **preview_context(kb, preview)}
    return {"obstacle": obstacle}
