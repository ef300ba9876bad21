"""The editor's form, and its live check."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from analysis.language.formulas import Formula
from analysis.questions.check import Outcome
from community_kb.knowledge.access import Need, Rights
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.merging.live_check import check_rule
from community_kb.moderation.corrections import Contrast
from community_kb.pages.access import POST, kb_page, person
from community_kb.pages.editor.forms import RuleForm
from community_kb.pages.parts.rule_text import Fault, reading
from community_kb.pages.responses import show
from community_kb.proposals import writing
from community_kb.proposals.lookup import rule_numbered, rules_numbered
from community_kb.proposals.models import Rule
from community_kb.runtime.refusals import InvalidError

_RULES_SHOWN = 12


@kb_page(Need.CONTRIBUTE, POST)
def check(request: HttpRequest, rights: Rights) -> HttpResponse:
    return show(request, rights, "editor/check.html", **checked_for(request, rights, RuleForm(request)))


def would_be_new(request: HttpRequest, rule: Rule) -> bool:
    """Whether a new meaning would become a new proposal."""
    return rule.author != request.user or writing.is_settled(rule)


def _contrast(old: Rule, new: Formula) -> Contrast | None:
    formula = formula_of(old.text, old.version)
    return Contrast.of(formula, new, vocabulary_of(old.kb)) if formula and formula != new else None


def checked_for(request: HttpRequest, rights: Rights, form: RuleForm) -> dict[str, Any]:
    kb, text = rights.kb, form.data.get("text", "")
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
        if not error.problems:
            return {"refusal": str(error)}
        problem, vocabulary = error.problems[0], vocabulary_of(kb)
        readings = [(offered, reading(offered, vocabulary)) for offered in problem.readings]
        return {
            "fault": Fault.of(text, problem),
            "readings": readings,
            "can_ask": not (editing or replaces or form.cleaned_data.get("answers")),
        }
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
        and not would_be_new(request, rule_numbered(kb, editing or 0)),
        "contrast": _contrast(rule_numbered(kb, replaces), checked.read.formula) if replaces else None,
        "enforcers": rules_numbered(kb, (checked.old_enforced_by or [])[:_RULES_SHOWN]),
        "revived": rules_numbered(kb, revived),
        "cited": rules_numbered(kb, cited[:_RULES_SHOWN]),
        "more": len(cited[_RULES_SHOWN:]),
    }
