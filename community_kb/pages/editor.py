"""The rule editor, with its live check."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.cache import patch_cache_control

from analysis.language.formulas import Formula
from analysis.language.tokens import spell
from analysis.questions.check import Outcome
from analysis.vocabulary import Choice, Variable
from community_kb.configurator.steps import forbidding_rule
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import formula_of, vocabulary_at, vocabulary_of
from community_kb.merging.live_check import check_rule
from community_kb.moderation.corrections import Contrast
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.configurator.packing import unpack
from community_kb.pages.corrections import submit
from community_kb.pages.forms import Form, hidden_number, posted, prose
from community_kb.pages.responses import show
from community_kb.pages.rule_text import Fault
from community_kb.proposals import writing
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Rule, Status
from community_kb.proposals.writing import MOST_NOTE, Effect, Written
from community_kb.runtime.refusals import ForbiddenError, InvalidError

_RULES_SHOWN = 12
_A_DAY = 86_400
_EDITOR = {
    "rows": 3,
    "class": "mono",
    "spellcheck": "false",
    "autocomplete": "off",
    "autocapitalize": "off",
    "autofocus": True,
}
_NEWS = {
    Effect.PROPOSED: "Thank you. Your rule is number {}, and has your vote.",
    Effect.VOTED: "Rule {} already has these very words, so yours counts as a vote for it.",
    Effect.ALREADY_REJECTED: "Rule {} has these very words, and a moderator rejected it. Nothing was added.",
    Effect.REWORDED: "Rule {} is saved. It means what it did, and keeps its votes.",
    Effect.CHANGED: "Rule {} has its new meaning, and takes part in the next merge.",
}


class RuleForm(Form):
    text = forms.CharField(label="Rule", strip=False, widget=forms.Textarea(_EDITOR))
    note = prose("Why does it hold?", MOST_NOTE, "Optional. A source or a reason helps others to vote.")
    revision = hidden_number(required=False)
    editing = hidden_number(required=False)
    replaces = hidden_number(required=False)


@kb_page(Need.CONTRIBUTE, FORM)
def propose(request: HttpRequest, rights: Rights) -> HttpResponse:
    form = RuleForm(
        posted(request), initial={"text": _draft(request, rights), "revision": rights.kb.revision}
    )
    if "check" not in request.POST and form.is_valid():
        with form.refusals():
            text, note = form.cleaned_data["text"], form.cleaned_data["note"]
            return saved(request, writing.propose(author=person(request), kb=rights.kb, text=text, note=note))
    return _editor(request, rights, form)


@kb_page(Need.CONTRIBUTE, FORM)
def edit(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    rule = rule_numbered(rights.kb, number)
    if rule.author != request.user and not rights.can_moderate:
        raise ForbiddenError("Only its author or a moderator can edit a rule.")
    initial: dict[str, Any] = {
        "text": rule.text,
        "note": rule.note,
        "revision": rights.kb.revision,
        "editing": number,
    }
    initial["replaces"] = rule.replaces if rule.status == Status.WAITING else None
    form = RuleForm(posted(request), initial=initial)
    if "check" not in request.POST and form.is_valid():
        with form.refusals():
            typed = {name: form.cleaned_data[name] for name in ("text", "note", "revision")}
            written = writing.edit(editor=person(request), rule=rule, **typed)
            if written.rule.number != number:
                messages.info(request, f"That is a new meaning, so rule {number} stays as it was.")
            return saved(request, written)
        form.renew("revision", rights.kb.revision)
    return _editor(request, rights, form, rule)


@kb_page(Need.CONTRIBUTE, FORM)
def correct(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    old, preview = rule_numbered(rights.kb, number), dict[str, Any]()
    form = RuleForm(
        posted(request), initial={"text": old.text, "revision": rights.kb.revision, "replaces": number}
    )
    if "check" not in request.POST and form.is_valid():
        with form.refusals():
            result = submit(
                request, rights, old, *map(form.cleaned_data.__getitem__, ("text", "note", "revision"))
            )
            if isinstance(result, HttpResponse):
                return result
            preview = result
        form.renew("revision", rights.kb.revision)
    return _editor(request, rights, form, old=old, **preview)


@kb_page(Need.CONTRIBUTE, POST)
def withdraw(request: HttpRequest, rights: Rights, number: int) -> HttpResponse:
    if writing.withdraw(author=person(request), rule=rule_numbered(rights.kb, number)):
        messages.success(request, f"Rule {number} is withdrawn.")
    else:
        messages.info(
            request, "Others have had their say on this rule, so it stays. Your vote is taken back."
        )
    return redirect("rule", rights.kb.slug, number)


@kb_page(Need.CONTRIBUTE, POST)
def check(request: HttpRequest, rights: Rights) -> HttpResponse:
    return show(request, rights, "editor/check.html", **_checked(request, rights, RuleForm(request.POST)))


@kb_page(Need.READ)
def vocabulary(request: HttpRequest, rights: Rights) -> HttpResponse:
    """For completion and the builder. The address names the version, so a browser can keep it."""
    response = JsonResponse({"variables": [_for_editor(variable) for variable in vocabulary_of(rights.kb)]})
    if request.GET.get("version") == str(rights.kb.vocabulary_id):
        patch_cache_control(response, private=True, max_age=_A_DAY)
    return response


def _draft(request: HttpRequest, rights: Rights) -> str:
    """The address gives the text, or packed choices that the rule is to forbid."""
    if "forbid" not in request.GET:
        return request.GET.get("text", "")
    selection, version = unpack(request.GET.get("forbid", ""), rights.kb)
    return forbidding_rule([Choice(*pair) for pair in selection.choices.items()], vocabulary_at(version))


def _for_editor(variable: Variable) -> dict[str, Any]:
    """Names come as they are typed. A yes/no variable needs no values."""
    known = {
        "name": spell(variable.name),
        "values": None if variable.yes else [spell(value) for value in variable.values],
        "isNumeric": bool(variable.numbers),
        "about": variable.description[:80],
    }
    return {key: value for key, value in known.items() if value}


def saved(request: HttpRequest, written: Written) -> HttpResponse:
    tell = messages.warning if written.effect is Effect.ALREADY_REJECTED else messages.success
    tell(request, _NEWS[written.effect].format(written.rule.number))
    return redirect("rule", written.rule.kb.slug, written.rule.number)


def _editor(
    request: HttpRequest, rights: Rights, form: RuleForm, rule: Rule | None = None, **more: Any
) -> HttpResponse:
    checked = _checked(request, rights, form) if "check" in request.POST or form.problems else {}
    is_settled = rule is not None and _is_settled(request, rule)
    return show(
        request, rights, "editor/editor.html", form=form, rule=rule, is_settled=is_settled, **checked, **more
    )


def _is_settled(request: HttpRequest, rule: Rule) -> bool:
    """Whether a new meaning would become a new proposal."""
    return rule.author != request.user or writing.is_settled(rule)


def _contrast(old: Rule, new: Formula) -> Contrast | None:
    formula = formula_of(old.text, old.version)
    return Contrast.of(formula, new, vocabulary_of(old.kb)) if formula and formula != new else None


def _checked(request: HttpRequest, rights: Rights, form: RuleForm) -> dict[str, Any]:
    kb, text = rights.kb, request.POST.get("text", "")
    if not text.strip():
        return {}
    form.is_valid()
    editing, thorough = form.cleaned_data.get("editing"), "check" in request.POST
    replaces = form.cleaned_data.get("replaces")
    try:
        checked = check_rule(
            asker=person(request), kb=kb, text=text, thorough=thorough, editing=editing, replaces=replaces
        )
    except InvalidError as error:
        return {"fault": Fault.of(text, error.problems[0])} if error.problems else {"refusal": str(error)}
    revived = [checked.finding.revives] if checked.finding.revives else []
    cited = checked.displaced.rules if checked.displaced else checked.finding.because or []
    is_rewording = checked.finding.outcome is Outcome.SAME_MEANING and checked.twin is None
    is_changed = editing is not None and not is_rewording
    return {
        "checked": checked,
        "is_thorough": thorough,
        "is_changed": is_changed,
        # The old meaning is among the rules in force, but would be gone by the time that this one counts.
        "changes_meaning": editing in (checked.finding.because or [])
        and not _is_settled(request, rule_numbered(kb, editing or 0)),
        "contrast": _contrast(rule_numbered(kb, replaces), checked.formula) if replaces else None,
        "enforcers": rules_numbered(kb, (checked.old_enforced_by or [])[:_RULES_SHOWN]),
        "revived": rules_numbered(kb, revived),
        "cited": rules_numbered(kb, cited[:_RULES_SHOWN]),
        "more": len(cited[_RULES_SHOWN:]),
    }
