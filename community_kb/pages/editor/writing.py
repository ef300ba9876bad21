"""The rule editor, with its live check."""

import re
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.vocabulary import Choice
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import vocabulary_at
from community_kb.pages.access import FORM, POST, kb_page, person
from community_kb.pages.configurator.packing import unpack
from community_kb.pages.corrections import submit
from community_kb.pages.editor.check import checked_for, would_be_new
from community_kb.pages.editor.forms import RuleForm
from community_kb.pages.responses import show
from community_kb.proposals import writing
from community_kb.proposals.help_requests import answer_request, request_in, unanswered
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import Rule, Status
from community_kb.proposals.writing import Effect, Written
from community_kb.releases.configurator import forbidding_rule
from community_kb.runtime.refusals import ForbiddenError

_NEWS = {
    Effect.PROPOSED: "Thank you. Your rule is number {}, and has your vote.",
    Effect.VOTED: "Rule {} already has these very words, so yours counts as a vote for it.",
    Effect.ALREADY_REJECTED: "Rule {} has these very words, and a moderator rejected it. Nothing was added.",
    Effect.REWORDED: "Rule {} is saved. It means what it did, and keeps its votes.",
    Effect.CHANGED: "Rule {} has its new meaning, and takes part in the next merge.",
}


@kb_page(Need.CONTRIBUTE, FORM)
def propose(request: HttpRequest, rights: Rights) -> HttpResponse:
    kb, answers = rights.kb, request.POST.get("answers") or request.GET.get("answers", "")
    asked = request_in(kb, int(answers)) if re.fullmatch("[0-9]{1,9}", answers) else None
    initial = (
        {"text": asked.text, "note": asked.note, "answers": asked.id}
        if asked
        else {"text": _draft(request, rights)}
    )
    form = RuleForm(request, initial | {"revision": kb.revision})
    if form.is_ready(kb):
        with form.refusals():
            author, text, note = person(request), form.cleaned_data["text"], form.cleaned_data["note"]
            if asked:
                return saved(
                    request, answer_request(author=author, kb=kb, request_id=asked.id, text=text, note=note)
                )
            return saved(request, writing.propose(author=author, kb=kb, text=text, note=note))
    return _editor(request, rights, form, asked=asked, help_wanted=unanswered(kb).count())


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
    form = RuleForm(request, initial=initial)
    if form.is_ready(rights.kb):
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
    form = RuleForm(request, initial={"text": old.text, "revision": rights.kb.revision, "replaces": number})
    if form.is_ready(rights.kb):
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


def _draft(request: HttpRequest, rights: Rights) -> str:
    """The address gives the text, or packed choices that the rule is to forbid."""
    if "forbid" not in request.GET:
        return request.GET.get("text", "")
    selection, version = unpack(request.GET.get("forbid", ""), rights.kb)
    return forbidding_rule([Choice(*pair) for pair in selection.choices.items()], vocabulary_at(version))


def saved(request: HttpRequest, written: Written) -> HttpResponse:
    tell = messages.warning if written.effect is Effect.ALREADY_REJECTED else messages.success
    tell(request, _NEWS[written.effect].format(written.rule.number), "saved")
    return redirect("rule", written.rule.kb.slug, written.rule.number)


def _editor(
    request: HttpRequest, rights: Rights, form: RuleForm, rule: Rule | None = None, **more: Any
) -> HttpResponse:
    checked = checked_for(request, rights, form) if form.only_checks or form.problems else {}
    is_settled = rule is not None and would_be_new(request, rule)
    return show(
        request, rights, "editor/editor.html", form=form, rule=rule, is_settled=is_settled, **checked, **more
    )
