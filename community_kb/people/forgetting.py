"""Deleting an account, so that nothing on the site names the person any more."""

import secrets

from allauth.account.models import EmailAddress
from django.contrib.admin.models import LogEntry
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.notifications.mail.models import Mail
from community_kb.people.roles import write_role
from community_kb.runtime.refusals import InvalidError


def delete_account(*, user: User) -> None:
    """Deletes the account and its sessions.

    Its rules and comments stay, with no name. Its votes go on counting, so that no rule leaves the core.
    """
    # Outside the transaction, so that no writer waits for the search.
    sessions = _sessions_of(user)
    _forget(user)
    Session.objects.filter(session_key__in=sessions).delete()


@transaction.atomic
def _forget(user: User) -> None:
    # In a fixed order, so that two people leaving together neither deadlock nor both leave as last owner.
    for kb in KnowledgeBase.objects.filter(memberships__user=user).order_by("id"):
        lock(kb)
        _leave(kb, user)
    locked_account = User.objects.select_for_update().filter(id=user.id).first()
    if locked_account is None:
        return  # Another request has just deleted it.
    if user.votes.exists():
        stand_in = User.objects.create_user(f"deleted-{secrets.token_hex(6)}", is_active=False)
        user.votes.update(voter=stand_in)
        user.suspensions.update(user=stand_in, reason="")
    addresses = [user.email, *EmailAddress.objects.filter(user=user).values_list("email", flat=True)]
    Mail.objects.filter(recipient__in=addresses).delete()
    LogEntry.objects.filter(content_type__model="user", object_id=str(user.id)).delete()
    User.objects.filter(id=user.id).delete()


def _sessions_of(user: User) -> list[str]:
    """The keys of the person's sessions, which hold the name or address that they signed in with.

    No index leads from a person to their sessions, so all are read.
    """
    keys = []
    for session in Session.objects.iterator():
        if session.get_decoded().get(SESSION_KEY) == str(user.id):
            keys.append(session.session_key)
    return keys


def _leave(kb: KnowledgeBase, user: User) -> None:
    """Ends a membership. The only owner must first hand the knowledge base on, if it has other members.

    With no other member it stays without an owner, and the operator can appoint one.
    """
    if kb.archived_at:
        return
    others_roles = dict(kb.memberships.values_list("user", "role"))
    role = others_roles.pop(user.id, None)
    if role is None:
        return
    if role == Role.OWNER and others_roles and Role.OWNER not in others_roles.values():
        raise InvalidError(f"You are the only owner of “{kb.name}”. Make someone else an owner of it first.")
    with changing(kb, user, Need.READ) as change:
        write_role(change, user, None)
