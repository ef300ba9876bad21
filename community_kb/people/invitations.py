"""Links by which people join a knowledge base."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from community_kb.accounts.models import User
from community_kb.accounts.services import hashed
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import Act, Invitation, KnowledgeBase, Role
from community_kb.people.roles import admit, role_of
from community_kb.runtime.refusals import ForbiddenError, InvalidError, MissingError

INVITATION_DAYS = 14
_LOWEST_ROLE_FIRST = [None, Role.CONTRIBUTOR, Role.MODERATOR, Role.OWNER]


def invite(*, moderator: User, kb: KnowledgeBase, role: Role) -> tuple[Invitation, str]:
    """Makes an invitation, and gives it with the secret for its link. That cannot be had again later."""
    need = Need.MODERATE if role is Role.CONTRIBUTOR else Need.OWN
    with changing(kb, moderator, need) as change:
        if role is Role.OWNER:
            raise InvalidError("Invite them as a moderator, and then make them an owner.", "role")
        secret = secrets.token_urlsafe(24)
        expires_at = timezone.now() + timedelta(days=INVITATION_DAYS)
        change.record(Act.PEOPLE, detail=f"Made an invitation link for {role}s")
        invitation = kb.invitations.create(
            role=role, hash=hashed(secret), created_by=moderator, expires_at=expires_at
        )
    return invitation, secret


def open_invitations(kb: KnowledgeBase) -> QuerySet[Invitation]:
    return kb.invitations.filter(expires_at__gt=timezone.now()).select_related("created_by")


def revoke_invitation(*, moderator: User, kb: KnowledgeBase, invitation_id: int) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        deleted, _ = kb.invitations.filter(id=invitation_id).delete()
        if not deleted:
            raise MissingError("There is no such invitation. It may have been revoked already.")
        change.record(Act.PEOPLE, detail="Revoked an invitation link")


def invitation_for(secret: str) -> Invitation:
    valid = Invitation.objects.filter(expires_at__gt=timezone.now(), kb__archived_at=None)
    invitation = valid.filter(hash=hashed(secret)).select_related("kb").first()
    if invitation is None:
        raise MissingError("This invitation has expired or was revoked. Ask for a new link.")
    return invitation


@transaction.atomic
def accept_invitation(*, person: User, secret: str) -> KnowledgeBase:
    """Gives the person the invitation's role. Having the link is all the permission that they need.

    It never lowers a role, and does not lift a suspension.
    """
    kb = invitation_for(secret).kb
    lock(kb)
    # Read again under the lock, as it may have been revoked meanwhile.
    role = Role(invitation_for(secret).role)
    if kb.suspensions.filter(user=person).exists():
        raise ForbiddenError("You are suspended from this knowledge base.")
    if _LOWEST_ROLE_FIRST.index(role) > _LOWEST_ROLE_FIRST.index(role_of(kb, person)):
        admit(kb, person, role, f"Joined by invitation as a {role}")
    return kb
