"""Who takes part in a knowledge base."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, Subquery
from django.db.models.lookups import IsNull

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.people.roles import IN_CHARGE
from community_kb.runtime.database.queries import RowCount
from community_kb.runtime.refusals import MissingError


def people_of(kb: KnowledgeBase, search: str = "") -> list[str]:
    """The user names of members, and of all who have proposed or voted. Owners and moderators come first."""
    is_member = Q(id__in=kb.memberships.values("user"))
    is_suspended = Q(id__in=kb.suspensions.values("user"))
    # Not `Exists`, for which PostgreSQL would read every vote and not one for each person.
    first_vote = kb.votes.filter(voter=OuterRef("id")).values("rule")[:1]
    has_voted = Q(IsNull(Subquery(first_vote), False))
    has_proposed = Q(Exists(kb.rules.filter(author=OuterRef("id"))))
    takes_part = is_member | is_suspended | has_voted | has_proposed

    higher_roles = kb.memberships.filter(role__in=IN_CHARGE)
    in_charge = set(higher_roles.values_list("user__username", flat=True))
    names = User.objects.filter(takes_part, username__has_text=search).values_list("username", flat=True)
    return sorted(names, key=lambda name: (name not in in_charge, name.casefold(), name))


@dataclass(frozen=True)
class Participant:
    username: str
    role: str | None
    is_suspended: bool
    rule_count: int


def participants(kb: KnowledgeBase, usernames: Sequence[str]) -> list[Participant]:
    """What the list of people shows of each of these, in the same order. An unknown name is left out."""
    role = Subquery(kb.memberships.filter(user=OuterRef("id")).values("role"))
    is_suspended = Exists(kb.suspensions.filter(user=OuterRef("id")))
    rule_count = RowCount(kb.rules.filter(author=OuterRef("id")))
    rows = User.objects.filter(username__in=usernames).values_list("username", role, is_suspended, rule_count)
    people = [Participant(*row) for row in rows]
    by_name = {person.username: person for person in people}
    return [by_name[name] for name in usernames if name in by_name]


def person_named(username: str) -> User:
    person = User.objects.filter(username=username).first()
    if person is None:
        raise MissingError(f"There is nobody called “{username}”.")
    return person
