"""Members, invitations and suspensions."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.lookups import IsNull
from django.utils import timezone

from community_kb.accounts.models import User
from community_kb.accounts.services import hashed
from community_kb.database import RowCount
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, lock
from community_kb.knowledge.models import Act, Invitation, KnowledgeBase, Role
from community_kb.proposals.tally import tally
from community_kb.refusals import ForbiddenError, InvalidError, MissingError

INVITATION_DAYS = 14
_RANKS = [None, Role.CONTRIBUTOR, Role.MODERATOR, Role.OWNER]


def people_of(kb: KnowledgeBase, search: str = "") -> list[str]:
    """The user names of members, and of all who have proposed or voted. Those in charge come first."""
    takes_part = (
        Q(id__in=kb.memberships.values("user"))
        | Q(id__in=kb.suspensions.values("user"))
        # Not `Exists`, for which PostgreSQL would read every vote and not one for each person.
        | Q(IsNull(Subquery(kb.votes.filter(voter=OuterRef("id")).values("rule")[:1]), False))
        | Q(Exists(kb.rules.filter(author=OuterRef("id"))))
    )
    in_charge = set(kb.memberships.exclude(role=Role.CONTRIBUTOR).values_list("user__username", flat=True))
    names = User.objects.filter(takes_part, username__icontains=search).values_list("username", flat=True)
    return sorted(names, key=lambda name: (name not in in_charge, name.casefold(), name))


@dataclass(frozen=True)
class Participant:
    username: str
    role: str | None
    is_suspended: bool
    rule_count: int


def participants(kb: KnowledgeBase, usernames: Sequence[str]) -> list[Participant]:
    rows = User.objects.filter(username__in=usernames).values_list(
        "username",
        Subquery(kb.memberships.filter(user=OuterRef("id")).values("role")),
        Exists(kb.suspensions.filter(user=OuterRef("id"))),
        RowCount(kb.rules.filter(author=OuterRef("id"))),
    )
    found = {row[0]: Participant(*row) for row in rows}
    return [found[name] for name in usernames if name in found]


def person_named(username: str) -> User:
    person = User.objects.filter(username=username).first()
    if person is None:
        raise MissingError(f"There is nobody called “{username}”.")
    return person


def set_role(*, actor: User, kb: KnowledgeBase, person: User, role: Role | None) -> None:
    """No role ends the membership. Anyone may leave; moderators manage contributors; owners manage all."""
    with changing(kb, actor, Need.READ) as change:
        old = _role_of(kb, person)
        if not (actor == person and role is None):
            require(actor, kb, Need.OWN if {old, role} & {Role.MODERATOR, Role.OWNER} else Need.MODERATE)
        if old == role:
            return
        if old is Role.OWNER and kb.memberships.filter(role=Role.OWNER).count() == 1:
            raise InvalidError("A knowledge base needs an owner. Make someone else an owner first.")
        if role in (Role.MODERATOR, Role.OWNER) and kb.suspensions.filter(user=person).exists():
            raise InvalidError(f"{person} is suspended. Reinstate them first.")
        write_role(change, person, role)


def suspend(*, moderator: User, kb: KnowledgeBase, person: User, reason: str) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        if not reason.strip():
            raise InvalidError("Give a reason for the suspension. It goes into the audit log.", "reason")
        if _role_of(kb, person) in (Role.MODERATOR, Role.OWNER):
            raise ForbiddenError("A moderator cannot be suspended. An owner can take their role away first.")
        if kb.suspensions.get_or_create(user=person, defaults={"reason": reason})[1]:
            change.record(Act.PEOPLE, subject=person, detail="Suspended", reason=reason)
            recount(change, person)


def reinstate(*, moderator: User, kb: KnowledgeBase, person: User) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        if kb.suspensions.filter(user=person).delete()[0]:
            change.record(Act.PEOPLE, subject=person, detail="Reinstated")
            recount(change, person)


def recount(change: Change, voter: User) -> None:
    tally(change.kb, voter.votes.filter(kb=change.kb).values_list("rule__meaning", flat=True))
    change.call_for_merge()


def invite(*, moderator: User, kb: KnowledgeBase, role: Role) -> tuple[Invitation, str]:
    """The secret goes into the link, and cannot be had again later."""
    with changing(kb, moderator, Need.MODERATE if role is Role.CONTRIBUTOR else Need.OWN) as change:
        if role is Role.OWNER:
            raise InvalidError("Invite them as a moderator, and then make them an owner.", "role")
        secret, expiry = secrets.token_urlsafe(24), timezone.now() + timedelta(days=INVITATION_DAYS)
        change.record(Act.PEOPLE, detail=f"Made an invitation link for {role}s")
        return kb.invitations.create(
            role=role, hash=hashed(secret), created_by=moderator, expires_at=expiry
        ), secret


def open_invitations(kb: KnowledgeBase) -> QuerySet[Invitation]:
    return kb.invitations.filter(expires_at__gt=timezone.now()).select_related("created_by")


def revoke_invitation(*, moderator: User, kb: KnowledgeBase, invitation_id: int) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        if not kb.invitations.filter(id=invitation_id).delete()[0]:
            raise MissingError("There is no such invitation. It may have been revoked already.")
        change.record(Act.PEOPLE, detail="Revoked an invitation link")


def invitation_for(secret: str) -> Invitation:
    found = (
        Invitation.objects.select_related("kb")
        .filter(hash=hashed(secret), expires_at__gt=timezone.now())
        .first()
    )
    if found is None:
        raise MissingError("This invitation has expired or was revoked. Ask for a new link.")
    return found


@transaction.atomic
def accept_invitation(*, person: User, secret: str) -> KnowledgeBase:
    """The link is the permission. It never lowers a role, and does not lift a suspension."""
    kb = invitation_for(secret).kb
    lock(kb)
    role = Role(invitation_for(secret).role)
    if kb.suspensions.filter(user=person).exists():
        raise ForbiddenError("You are suspended from this knowledge base.")
    if _RANKS.index(role) > _RANKS.index(_role_of(kb, person)):
        _admit(kb, person, role, f"Joined by invitation as a {role}")
    return kb


@transaction.atomic
def appoint_owner(*, kb: KnowledgeBase, person: User) -> None:
    """For the site's operator, when the owners are gone. It asks for no permission."""
    lock(kb)
    if kb.suspensions.filter(user=person).exists():
        raise InvalidError(f"{person} is suspended from this knowledge base.")
    if _role_of(kb, person) is not Role.OWNER:
        _admit(kb, person, Role.OWNER, "Made an owner by the site's operator")


def _admit(kb: KnowledgeBase, person: User, role: Role, detail: str) -> None:
    kb.memberships.update_or_create(user=person, defaults={"role": role})
    with changing(kb, person, Need.READ) as change:
        change.record(Act.PEOPLE, subject=person, detail=detail)


def _role_of(kb: KnowledgeBase, person: User) -> Role | None:
    role = kb.memberships.filter(user=person).values_list("role", flat=True).first()
    return Role(role) if role else None


def write_role(change: Change, person: User, role: Role | None) -> None:
    kb = change.kb
    if role is None:
        kb.memberships.filter(user=person).delete()
    else:
        kb.memberships.update_or_create(user=person, defaults={"role": role})
    # Their links must not outlast their right to make them.
    if role is not Role.OWNER:
        theirs = kb.invitations.filter(created_by=person)
        (theirs.exclude(role=Role.CONTRIBUTOR) if role is Role.MODERATOR else theirs).delete()
    change.record(Act.PEOPLE, subject=person, detail=f"Role set to {role}" if role else "No longer a member")
