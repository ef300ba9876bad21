"""What the site holds about one person: what they wrote, as they wrote it."""

import json
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import F, QuerySet

from analysis.merging.terms import Stance
from community_kb.accounts.models import User
from community_kb.database.connections import consistent_read
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import Act, AuditEntry
from community_kb.proposals.models import NO_VOTE, Edit, EditKind, Objection
from community_kb.proposals.writing import OLD_NOTE

_ACCOUNT = ("username", "email", "first_name", "last_name", "date_joined", "last_login", "digest")


def export_account(user: User) -> dict[str, Any]:
    """Ready for JSON. It holds no password or token, and nothing that others wrote."""
    kb = {"knowledge_base": F("kb__slug")}
    on_rule = {"knowledge_base": F("rule__kb__slug"), "rule_number": F("rule__number")}
    lists: dict[str, QuerySet[Any, Any]] = {
        "email_addresses": EmailAddress.objects.filter(user=user).values("email", "verified"),
        "sign_ins": SocialAccount.objects.filter(user=user).values("provider", "uid", "extra_data"),
        "tokens": user.tokens.values("name", "is_read_only", "kb__slug", "created_at", "last_used_at"),
        "memberships": user.memberships.values("role", **kb),
        "suspensions": user.suspensions.values("reason", **kb),
        "rules": user.rules.values("id", "number", "text", "note", "status", "created_at", **kb),
        "edits": Edit.objects.filter(editor=user)
        .exclude(kind=EditKind.RENAMED)
        .values("kind", "at", "new_text", **on_rule),
        "votes": user.votes.exclude(value=NO_VOTE).values("value", **on_rule),
        "objections": Objection.objects.filter(vote__voter=user).values(
            "reason", "created_at", knowledge_base=F("vote__kb__slug"), rule_number=F("vote__rule__number")
        ),
        "order_uploads": user.order_uploads.values("filename", "created_at", **kb),
        "dismissed_gaps": user.dismissals.values("created_at", **kb),
        "help_requests": user.help_requests.values("text", "note", "created_at", **kb),
        "comments": user.comments.values("text", "created_at", **on_rule),
        "suggestions": user.suggestions.values(
            "variable", "first_name", "values", "note", "answer", "created_at", **kb
        ),
        "imports": user.imports.values("filename", "size", "step", "created_at", **kb),
        "notifications": user.notifications.filter(kb__in=visible_to(user)).values(
            "kind", "rule", "created_at", "is_read", **kb
        ),
        "actions": AuditEntry.objects.filter(actor=user).values("action", "rule", "reason", "at", **kb),
    }
    with consistent_read():
        held = {name: list(rows.order_by("id")) for name, rows in lists.items()}
        _as_written(held["rules"], user)
        visible = set(visible_to(user).values_list("slug", flat=True))
    for suggestion in held["suggestions"]:
        suggestion["variable"] = suggestion.pop("first_name") or suggestion["variable"]
    for name, fate in (("rules", "status"), ("suggestions", "answer")):
        held[name] = [row if row["knowledge_base"] in visible else row | {fate: None} for row in held[name]]
    for vote in held["votes"]:
        vote |= {"value": 1 if vote["value"] > 0 else -1, "stance": Stance(vote["value"]).name.lower()}
    account = {field: getattr(user, field) for field in _ACCOUNT}
    return dict(json.loads(json.dumps({"account": account, **held}, cls=DjangoJSONEncoder)))


def _as_written(rules: list[dict[str, Any]], user: User) -> None:
    """Takes back what others, and renames, have changed since the author's last edit."""
    by_id = {rule.pop("id"): rule for rule in rules}
    edits = Edit.objects.filter(rule__author=user).order_by("-revision", "-id")
    own = set()
    for key, editor, kind, old_text in edits.values_list("rule", "editor", "kind", "old_text"):
        if editor == user.id and kind != EditKind.RENAMED:
            own.add(key)
        elif key not in own:
            by_id[key]["text"] = old_text
    by_number = {(rule["knowledge_base"], rule["number"]): rule for rule in rules}
    entries = AuditEntry.objects.filter(
        kb__in=user.rules.values("kb"), action=Act.EDIT, detail__startswith=OLD_NOTE
    )
    for slug, number, actor, detail in entries.values_list("kb__slug", "rule", "actor", "detail"):
        if actor == user.id:
            by_number.pop((slug, number), None)
        elif (slug, number) in by_number:
            by_number[slug, number]["note"] = detail.removeprefix(OLD_NOTE)
