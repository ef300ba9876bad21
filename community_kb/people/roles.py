"""Giving and taking the roles of contributor, moderator and owner."""

from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, lock
from community_kb.knowledge.models import Act, KnowledgeBase, Role
from community_kb.runtime.refusals import InvalidError


def set_role(*, actor: User, kb: KnowledgeBase, person: User, role: Role | None) -> None:
    """No role ends the membership. Anyone may leave; moderators manage contributors; owners manage all."""
    with changing(kb, actor, Need.READ) as change:
        old = role_of(kb, person)
        if not (actor == person and role is None):
            require(actor, kb, Need.OWN if {old, role} & {Role.MODERATOR, Role.OWNER} else Need.MODERATE)
        if old == role:
            return
        if old is Role.OWNER and kb.memberships.filter(role=Role.OWNER).count() == 1:
            raise InvalidError("A knowledge base needs an owner. Make someone else an owner first.")
        if role in (Role.MODERATOR, Role.OWNER) and kb.suspensions.filter(user=person).exists():
            raise InvalidError(f"{person} is suspended. Reinstate them first.")
        write_role(change, person, role)


@transaction.atomic
def appoint_owner(*, kb: KnowledgeBase, person: User) -> None:
    """For the site's operator, when the owners are gone. It asks for no permission."""
    lock(kb)
    if kb.suspensions.filter(user=person).exists():
        raise InvalidError(f"{person} is suspended from this knowledge base.")
    if role_of(kb, person) is not Role.OWNER:
        admit(kb, person, Role.OWNER, "Made an owner by the site's operator")


def admit(kb: KnowledgeBase, person: User, role: Role, detail: str) -> None:
    kb.memberships.update_or_create(user=person, defaults={"role": role})
    with changing(kb, person, Need.READ) as change:
        change.record(Act.PEOPLE, subject=person, detail=detail)


def role_of(kb: KnowledgeBase, person: User) -> Role | None:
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
