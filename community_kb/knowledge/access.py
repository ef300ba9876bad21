"""Who may do what in a knowledge base. Every page, route and service asks here."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, Q, QuerySet, Subquery

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase, Membership, Role, Suspension
from community_kb.runtime.database.prepared import first, prepared
from community_kb.runtime.refusals import ForbiddenError, MissingError

Visitor: TypeAlias = User | AnonymousUser

# A private knowledge base and one that does not exist must look alike.
_NO_SUCH = "There is no such knowledge base, or it is private."


class Need(Enum):
    """The kind of access that an action needs."""

    READ = auto()
    CONTRIBUTE = auto()
    MODERATE = auto()
    OWN = auto()
    #: The same as `OWN`, but an owner has it even while the knowledge base is archived.
    ARCHIVE = auto()


@dataclass(frozen=True)
class Rights:
    """What one visitor may do in one knowledge base. `role` is `None` unless they are a member."""

    kb: KnowledgeBase
    is_signed_in: bool = False
    role: str | None = None
    is_suspended: bool = False

    @property
    def can_contribute(self) -> bool:
        return self.refusal_for(Need.CONTRIBUTE) is None

    @property
    def can_moderate(self) -> bool:
        return self.refusal_for(Need.MODERATE) is None

    @property
    def can_count_orders(self) -> bool:
        """Contributors see how many orders there are of a kind. Only moderators see the orders themselves."""
        return self.can_contribute and self.kb.orders_revision > 0

    @property
    def is_owner(self) -> bool:
        return self.refusal_for(Need.OWN) is None

    def refusal_for(self, need: Need) -> str | None:
        """Tells the visitor why they lack this access, or gives `None` if they have it.

        Reading is never refused here: `require` gives no `Rights` to someone who may not read.
        """
        if need is Need.READ:
            return None
        if not self.is_signed_in:
            return "Sign in to do this."
        if self.is_suspended:
            return "A moderator has suspended you from this knowledge base. You can still read it."
        if self.kb.archived_at and need is not Need.ARCHIVE:
            return "This knowledge base is archived. Restore it first."
        if need in (Need.OWN, Need.ARCHIVE) and self.role != Role.OWNER:
            return "Only an owner of this knowledge base can do this."
        if need is Need.MODERATE and self.role not in (Role.OWNER, Role.MODERATOR):
            return "Only a moderator of this knowledge base can do this."
        if self.role is None and not self.kb.is_open:
            return "Only members can contribute here. Ask a moderator for an invitation."
        return None


@prepared
def _kbs_named(slug: str) -> QuerySet[KnowledgeBase]:
    return KnowledgeBase.objects.filter(slug=slug).order_by()


@prepared
def _role_and_suspension(kb: int, user: int) -> QuerySet[KnowledgeBase, tuple[str | None, bool]]:
    role = Subquery(Membership.objects.filter(kb=kb, user=user).values("role"))
    is_suspended = Exists(Suspension.objects.filter(kb=kb, user=user))
    return KnowledgeBase.objects.filter(id=kb).order_by().values_list(role, is_suspended)


def _rights_of(visitor: Visitor, kb: KnowledgeBase) -> Rights:
    if not isinstance(visitor, User):
        return Rights(kb)
    role, is_suspended = _role_and_suspension(kb.id, visitor.id)[0]
    return Rights(kb, is_signed_in=True, role=role, is_suspended=is_suspended)


def require(visitor: Visitor, kb: KnowledgeBase, need: Need) -> Rights:
    """Gives the visitor's rights, and refuses unless they meet the need.

    A private knowledge base is hidden from all but its members, and an archived one from all but its owners.
    """
    rights = _rights_of(visitor, kb)
    if not kb.is_public and rights.role is None:
        raise MissingError(_NO_SUCH)
    if kb.archived_at and rights.role != Role.OWNER:
        raise MissingError(_NO_SUCH)
    if refusal := rights.refusal_for(need):
        raise ForbiddenError(refusal)
    return rights


def open_kb(visitor: Visitor, slug: str, need: Need) -> Rights:
    """Finds a knowledge base by its address, and then does what `require` does."""
    kb = first(_kbs_named(slug))
    if kb is None:
        raise MissingError(_NO_SUCH)
    return require(visitor, kb, need)


def may_create(visitor: Visitor) -> bool:
    """Whether the site lets the visitor create a knowledge base."""
    return isinstance(visitor, User) and (settings.CREATORS == "anyone" or visitor.is_staff)


def require_may_create(visitor: Visitor) -> None:
    if not may_create(visitor):
        raise ForbiddenError("On this site, only staff can create a knowledge base.")


def visible_to(visitor: Visitor | int) -> QuerySet[KnowledgeBase]:
    """The knowledge bases that the visitor may read, without archived ones. A user's id may be given too."""
    visible = Q(is_public=True)
    if not isinstance(visitor, AnonymousUser):
        visible |= Q(id__in=Membership.objects.filter(user=visitor).values("kb"))
    return KnowledgeBase.objects.filter(visible, archived_at=None)
