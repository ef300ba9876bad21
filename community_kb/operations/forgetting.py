"""Forgetting a person."""

import secrets

from allauth.account.models import EmailAddress
from django.contrib.admin.models import LogEntry
from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.mail.models import Mail
from community_kb.members.roles import write_role
from community_kb.runtime.refusals import InvalidError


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
    own = None if kb.archived_at else roles.pop(user.id, None)
    if own == Role.OWNER and roles and Role.OWNER not in roles.values():
        raise InvalidError(f"You are the only owner of “{kb.name}”. Make someone else an owner of it first.")
    if own:
        with changing(kb, user, Need.READ) as change:
            write_role(change, user, None)
