"""Giving and taking the roles of contributor, moderator and owner."""

from django.db import transaction

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, lock
from community_kb.knowledge.models import Act, KnowledgeBase, Role
from community_kb.runtime.refusals import InvalidError

IN_CHARGE = (Role.MODERATOR, Role.OWNER)


def set_role(*, actor: User, kb: KnowledgeBase, person: User, role: Role | None) -> None:
    """Gives a person a role, or with `None` ends their membership.

    Anyone may leave. Moderators manage contributors, and owners manage all.
    """
    with changing(kb, actor, Need.READ) as change:
        old_role = role_of(kb, person)
        is_leaving = actor == person and role is None
        if not is_leaving:
            needs_an_owner = old_role in IN_CHARGE or role in IN_CHARGE
            require(actor, kb, Need.OWN if needs_an_owner else Need.MODERATE)
        if old_role == role:
            return
        if old_role is Role.OWNER and kb.memberships.filter(role=Role.OWNER).count() == 1:
            raise InvalidError("A knowledge base needs an owner. Make someone else an owner first.")
        if role in IN_CHARGE and kb.suspensions.filter(user=person).exists():
            raise InvalidError(f"{person} is suspended. Reinstate them first.")
        write_role(change, person, role)


@transaction.atomic
def appoint_owner(*, kb: KnowledgeBase, person: User) -> None:
    """Makes an owner on the word of the site's operator, as when the owners are gone. It checks no rights."""
    lock(kb)
    if kb.suspensions.filter(user=person).exists():
        raise InvalidError(f"{person} is suspended from this knowledge base.")
    if role_of(kb, person) is not Role.OWNER:
        admit(kb, person, Role.OWNER, "Made an owner by the site's operator")


def admit(kb: KnowledgeBase, person: User, role: Role, detail: str) -> None:
    """Gives a role with no check of rights, and logs it as the person's own action.

    The caller has locked the knowledge base. The role comes first, as `changing` would refuse a stranger.
    """
    kb.memberships.update_or_create(user=person, defaults={"role": role})
    with changing(kb, person, Need.READ) as change:
        change.record(Act.PEOPLE, subject=person, detail=detail)


def role_of(kb: KnowledgeBase, person: User) -> Role | None:
    role = kb.memberships.filter(user=person).values_list("role", flat=True).first()
    return Role(role) if role else None


def write_role(change: Change, person: User, role: Role | None) -> None:
    """Stores and logs a change of role that the caller has checked."""
    kb = change.kb
    if role is None:
        kb.memberships.filter(user=person).delete()
    else:
        kb.memberships.update_or_create(user=person, defaults={"role": role})
    # Their links must not outlast their right to make them.
    their_links = kb.invitations.filter(created_by=person)
    if role is Role.MODERATOR:
        their_links.exclude(role=Role.CONTRIBUTOR).delete()
    elif role is not Role.OWNER:
        their_links.delete()
    detail = f"Role set to {role}" if role else "No longer a member"
    change.record(Act.PEOPLE, subject=person, detail=detail)
