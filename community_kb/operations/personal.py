"""What the site holds about one person: giving it to them, and forgetting them."""

import json
import secrets
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.contrib.admin.models import LogEntry
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import F, QuerySet

from analysis.merging.terms import Stance
from community_kb.accounts.models import User
from community_kb.database.connections import consistent_read
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import AuditEntry, KnowledgeBase, Role
from community_kb.mail.models import Mail
from community_kb.members.roles import write_role
from community_kb.proposals.models import Edit, Objection
from community_kb.runtime.refusals import InvalidError

_ACCOUNT = ("username", "email", "first_name", "last_name", "date_joined", "last_login", "digest")


def export_account(user: User) -> dict[str, Any]:
    """Ready for JSON. It holds no password or token, and nothing that others wrote."""
    kb = {"knowledge_base": F("kb__slug")}
    on_rule = {"knowledge_base": F("rule__kb__slug"), "rule_number": F("rule__number")}
    lists: dict[str, QuerySet[Any, Any]] = {
        "email_addresses": EmailAddress.objects.filter(user=user).values("email", "verified"),
        "sign_ins": SocialAccount.objects.filter(user=user).values("provider", "uid", "extra_data"),
        "tokens": user.tokens.values("name", "created_at", "last_used_at"),
        "memberships": user.memberships.values("role", **kb),
        "suspensions": user.suspensions.values("reason", **kb),
        "rules": user.rules.values("number", "text", "note", "status", "created_at", **kb),
        "edits": Edit.objects.filter(editor=user).values("kind", "at", "new_text", **on_rule),
        "votes": user.votes.values("value", **on_rule),
        "objections": Objection.objects.filter(vote__voter=user).values(
            "reason", "created_at", knowledge_base=F("vote__kb__slug"), rule_number=F("vote__rule__number")
        ),
        "order_uploads": user.order_uploads.values("filename", "created_at", **kb),
        "dismissed_gaps": user.dismissals.values("created_at", **kb),
        "comments": user.comments.values("text", "created_at", **on_rule),
        "suggestions": user.suggestions.values("variable", "values", "note", "answer", "created_at", **kb),
        "imports": user.imports.values("filename", "size", "step", "created_at", **kb),
        "notifications": user.notifications.values("kind", "rule", "created_at", "is_read", **kb),
        "actions": AuditEntry.objects.filter(actor=user).values("action", "rule", "reason", "at", **kb),
    }
    with consistent_read():
        held = {name: list(rows.order_by("id")) for name, rows in lists.items()}
    for vote in held["votes"]:
        vote |= {"value": 1 if vote["value"] > 0 else -1, "stance": Stance(vote["value"]).name.lower()}
    account = {field: getattr(user, field) for field in _ACCOUNT}
    return dict(json.loads(json.dumps({"account": account, **held}, cls=DjangoJSONEncoder)))


@transaction.atomic
def delete_account(*, user: User) -> None:
    """Rules and comments stay, with no name. Votes go on counting, so that no rule leaves the core."""
    # In a fixed order, so that two people leaving together neither deadlock nor both leave as last owner.
    for kb in KnowledgeBase.objects.filter(memberships__user=user).order_by("id"):
        lock(kb)
        _leave(kb, user)
    if not User.objects.select_for_update().filter(id=user.id).first():
        return
    if user.votes.exists():
        stand_in = User.objects.create_user(f"deleted-{secrets.token_hex(6)}", is_active=False)
        user.votes.update(voter=stand_in)
        user.suspensions.update(user=stand_in, reason="")
    addresses = [user.email, *EmailAddress.objects.filter(user=user).values_list("email", flat=True)]
    Mail.objects.filter(recipient__in=addresses).delete()
    LogEntry.objects.filter(content_type__model="user", object_id=str(user.id)).delete()
    User.objects.filter(id=user.id).delete()


def _leave(kb: KnowledgeBase, user: User) -> None:
    """With no other member there is nobody to hand it to. It stays, and the operator can appoint an owner."""
    roles = dict(kb.memberships.values_list("user", "role"))
    own = roles.pop(user.id, None)
    if own == Role.OWNER and roles and Role.OWNER not in roles.values():
        raise InvalidError(f"You are the only owner of “{kb.name}”. Make someone else an owner of it first.")
    if own:
        with changing(kb, user, Need.READ) as change:
            write_role(change, user, None)
