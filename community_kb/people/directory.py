"""Who takes part in a knowledge base."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, Subquery
from django.db.models.lookups import IsNull

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase, Role
from community_kb.runtime.database.queries import RowCount
from community_kb.runtime.refusals import MissingError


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
    names = User.objects.filter(takes_part, username__has_text=search).values_list("username", flat=True)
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
