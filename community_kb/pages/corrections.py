"""What the text editor and the grid share when they correct a rule."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from analysis.language.formulas import Formula
from community_kb.knowledge.access import Rights
from community_kb.moderation.confirming import stamp_of
from community_kb.moderation.corrections import contrast_of, correct, preview_correction
from community_kb.pages.access import person
from community_kb.pages.parts.previews import is_confirmed, preview_context
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import Rule


def beside_its_old_rule(new: Rule) -> dict[str, Any]:
    """What `corrections/contrast.html` needs. Nothing if the rule is no correction."""
    contrast = contrast_of(new)
    return (
        {"contrast": contrast, "old": rule_numbered(new.kb, new.replaces), "new": new}
        if contrast and new.replaces
        else {}
    )


def submit(
    request: HttpRequest, rights: Rights, rule: Rule, text: str | Formula, note: str, revision: int | None
) -> HttpResponse | dict[str, Any]:
    """Saves the correction. But a moderator first gets what `corrections/confirm.html` needs."""
    if rights.can_moderate:
        preview = preview_correction(moderator=person(request), rule=rule, text=text)
        stamp = stamp_of(rule.kb, preview, text)
        if not is_confirmed(request, stamp):
            return {"previewed": stamp, **preview_context(rights.kb, preview)}
    new = correct(author=person(request), rule=rule, text=text, note=note, revision=revision).rule
    if rights.can_moderate:
        messages.success(request, f"Rule {new.number} replaces rule {rule.number}.", "saved")
    else:
        messages.success(
            request, f"Thank you. Your correction is rule {new.number}. Votes or a moderator decide.", "saved"
        )
    return redirect("rule", rights.kb.slug, new.number)
