"""Suspending a person, which takes their votes out of the ranking, and reinstating them."""

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.people.roles import IN_CHARGE, role_of
from community_kb.runtime.refusals import ForbiddenError, InvalidError
from community_kb.voting.tally import tally


def suspend(*, moderator: User, kb: KnowledgeBase, person: User, reason: str) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        if not reason.strip():
            raise InvalidError("Give a reason for the suspension. It goes into the audit log.", "reason")
        if role_of(kb, person) in IN_CHARGE:
            raise ForbiddenError("A moderator cannot be suspended. An owner can take their role away first.")
        _, is_new = kb.suspensions.get_or_create(user=person, defaults={"reason": reason})
        if is_new:
            change.record(Act.PEOPLE, subject=person, detail="Suspended", reason=reason)
            _recount(change, person)


def reinstate(*, moderator: User, kb: KnowledgeBase, person: User) -> None:
    with changing(kb, moderator, Need.MODERATE) as change:
        deleted, _ = kb.suspensions.filter(user=person).delete()
        if deleted:
            change.record(Act.PEOPLE, subject=person, detail="Reinstated")
            _recount(change, person)


def _recount(change: Change, voter: User) -> None:
    """Counts the votes anew on every idea that this person has voted on."""
    meanings = voter.votes.filter(kb=change.kb).values_list("rule__meaning", flat=True)
    tally(change.kb, meanings)
    change.call_for_merge()
