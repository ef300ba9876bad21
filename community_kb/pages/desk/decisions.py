"""A moderator's action on one rule, a selection, or all that a filter matches.

The action Confirm is done at once. Any other action first shows a preview, whose button sends the form again
with `apply`. The preview has two parts:

- The *plan* says which rules the action would change, and which it must leave out. It needs no solver.
- The *outcome* says what the next merge would make of that, such as which rules would enter the core. If
  solving is slow, the page comes without the outcome, and htmx then asks the same view for it.
"""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation import decisions, plans
from community_kb.moderation.actions import REJECTIONS, Action
from community_kb.moderation.confirming import outcome_stamp
from community_kb.moderation.plans import Plan
from community_kb.moderation.previews import preview_action
from community_kb.moderation.trials import Preview
from community_kb.pages.access import POST, can_wait_for_solver, kb_page, person
from community_kb.pages.corrections import contrast_context
from community_kb.pages.desk.decision_form import Decision, DecisionForm, as_bits, read_decision
from community_kb.pages.forms import Form
from community_kb.pages.parts.previews import preview_context, tell_of_new_preview
from community_kb.pages.responses import go_back, is_partial, show, way_back
from community_kb.proposals.lookup import rules_numbered

_RULES_SHOWN = 10
#: The fields of the first request that the preview's form has to send again.
_CARRIED_FIELDS = ("rule", "all", "next")
_DONE = {
    Action.CONFIRM: "Confirmed {rules}.",
    Action.APPROVE: "Approved {rules}.",
    Action.REJECT: "Rejected {rules}.",
    Action.REFUTE: "Rejected {rules} as wrong.",
    Action.DISCARD: "Rejected {rules}.",
    Action.REOPEN: "Reopened {rules}.",
    Action.UNDO: "Undid the replacement by {rules}.",
    Action.LOCK: "Locked {rules}.",
    Action.UNLOCK: "Unlocked {rules}.",
}


@kb_page(Need.MODERATE, POST, solves=True)
def decide(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = DecisionForm(request.POST)
    decision = read_decision(request, rights, form)
    if not decision.rules.exists():
        messages.warning(request, "No rule was selected, or none is left. Nothing was done.")
        return go_back(request, "desk", rights.kb.slug)
    is_to_be_applied = decision.action is Action.CONFIRM or "apply" in request.POST
    if is_to_be_applied and form.is_valid():
        with form.refusals():
            if _is_as_previewed(request, rights.kb, decision, form.cleaned_data["previewed"]):
                return _apply(request, rights.kb, decision, form.cleaned_data["reason"])
            tell_of_new_preview(request)
    if is_partial(request):
        return _late_outcome(request, rights.kb, form, decision)
    return _preview_page(request, rights, form, decision)


def _is_as_previewed(request: HttpRequest, kb: KnowledgeBase, decision: Decision, stamp: str) -> bool:
    """Whether the decision would still have the outcome that the moderator saw, if they saw one."""
    if not stamp or kb.changed_revision <= decision.revision:
        return True
    if not _plan(kb, decision).standings:
        # There is nothing left to preview, as after a double click.
        return True
    return outcome_stamp(_preview(request, kb, decision)) == stamp


def _plan(kb: KnowledgeBase, decision: Decision) -> Plan:
    return plans.plan(kb, decision.rules, decision.action, decision.revision)


def _preview(request: HttpRequest, kb: KnowledgeBase, decision: Decision) -> Preview:
    return preview_action(
        moderator=person(request),
        kb=kb,
        rules=decision.rules,
        action=decision.action,
        revision=decision.revision,
    )


def _apply(request: HttpRequest, kb: KnowledgeBase, decision: Decision, reason: str) -> HttpResponse:
    plan = decisions.decide(
        moderator=person(request),
        kb=kb,
        rules=decision.rules,
        action=decision.action,
        reason=reason,
        revision=decision.revision,
    )
    _report(request, kb, decision.action, plan)
    return go_back(request, "desk", kb.slug)


def _report(request: HttpRequest, kb: KnowledgeBase, action: Action, plan: Plan) -> None:
    """Tells the moderator what was done, and why any rules were left out."""
    numbers = plan.numbers
    if numbers:
        rules = f"rule {numbers[0]}" if len(numbers) == 1 else f"{len(numbers):,} rules"
        messages.success(request, _DONE[action].format(rules=rules))
    elif plan.done_already:
        messages.info(request, f"There was nothing to {action}. It may have been done already.")

    if refusal := plans.refusal_of(kb, plan):
        left_out = len(plan.stale) + len(plan.refused)
        in_all = f"In all, {left_out:,} rules were left out." if left_out > 1 else ""
        messages.warning(request, f"{refusal} {in_all}")


def _preview_page(
    request: HttpRequest, rights: Rights, form: DecisionForm, decision: Decision
) -> HttpResponse:
    kb = rights.kb
    plan = _plan(kb, decision)
    # If there is nothing to do, the page is still shown to give back a reason that was typed.
    if not plan.standings and not form.cleaned_data.get("reason"):
        _report(request, kb, decision.action, plan)
        return go_back(request, "desk", kb.slug)

    refusal = plans.refusal_of(kb, plan)
    outcome = _outcome_context(request, kb, form, decision, plan)
    shown = rules_numbered(kb, plan.numbers[:_RULES_SHOWN])
    contrast = contrast_context(shown[0]) if len(shown) == 1 else {}
    context = {
        "form": form,
        "back": way_back(request, "desk", kb.slug),
        "claim": decision.action,
        "matched": as_bits(decision.rules),
        "carried": _carried_fields(request),
        "size": len(plan.standings),
        "rules": shown,
        "more": len(plan.numbers[_RULES_SHOWN:]),
        # A refusal in the form already says why.
        "why_left_out": None if form.non_field_errors() else refusal,
    }
    return show(request, rights, "desk/decision.html", **context, **contrast, **outcome)


def _carried_fields(request: HttpRequest) -> list[tuple[str, str]]:
    carried: list[tuple[str, str]] = []
    for name in _CARRIED_FIELDS:
        carried.extend((name, value) for value in request.POST.getlist(name))
    return carried


def _late_outcome(
    request: HttpRequest, kb: KnowledgeBase, form: DecisionForm, decision: Decision
) -> HttpResponse:
    """Answers htmx's request for the outcome.

    The status is 200 even if working out the outcome was refused, as htmx would not swap in an error.
    """
    outcome = _outcome_context(request, kb, form, decision, _plan(kb, decision))
    return render(request, "desk/late_outcome.html", {"kb": kb, "is_final": True, **outcome})


def _outcome_context(
    request: HttpRequest, kb: KnowledgeBase, form: DecisionForm, decision: Decision, plan: Plan
) -> dict[str, Any]:
    """The context of `desk/outcome.html` and of the button in `desk/apply.html`."""
    context: dict[str, Any] = {
        "action": form.pressed_action.value,
        "is_rejection": decision.action in REJECTIONS and decision.action is not Action.UNDO,
        "can_apply": bool(plan.standings),
    }
    if not plan.standings or not can_wait_for_solver(request):
        return context
    # A form without fields, to catch and show a refusal of the preview.
    obstacle = Form({})
    with obstacle.refusals():
        preview = _preview(request, kb, decision)
        return context | preview_context(kb, preview, outcome_stamp(preview))
    return context | {"obstacle": obstacle, "can_apply": False}
