"""The one path for writes: lock, check the permission, write, audit and mark as changed, all or nothing."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, Rights, require
from community_kb.knowledge.models import Act, AuditEntry, KnowledgeBase
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import copy_fields, insert_rows
from community_kb.runtime.refusals import StaleError

# These leave every rule's status as it is.
_NO_MERGE = {
    Act.CONFIRM,
    Act.COMMENT,
    Act.SUGGEST,
    Act.ANSWER,
    Act.SETTINGS,
    Act.PEOPLE,
    Act.PUBLISH,
    Act.GAP,
    Act.HELP,
    Act.ARCHIVE,
}
# A moderator does these as a contributor would.
_OF_THE_CROWD = {Act.PROPOSE, Act.EDIT, Act.WITHDRAW, Act.VOTE, Act.MERGE}
_BACKGROUND = {Act.LOCK, Act.VARIABLES, Act.EXAMPLES}
_COLUMNS = ["kb_id", "actor_id", "at", "action", "rule", "subject_id", "detail", "reason"]


class Change:
    """A change that records nothing, such as a repeated vote, leaves the knowledge base untouched."""

    def __init__(self, actor: User, rights: Rights) -> None:
        self.actor, self.rights, self.kb = actor, rights, rights.kb
        self.revision = self.kb.revision + 1
        self._entries: list[tuple[object, ...]] = []

    def record(
        self,
        act: Act,
        *,
        rule: int | None = None,
        subject: User | None = None,
        detail: str = "",
        reason: str = "",
    ) -> None:
        self._entries.append((act.value, rule, subject and subject.id, detail, reason))
        if act not in _NO_MERGE:
            self.call_for_merge(by_moderator=act not in _OF_THE_CROWD and self.rights.can_moderate)
        if act in _BACKGROUND:
            self.kb.background_revision = self.revision
        if act is Act.ORDERS:
            self.kb.orders_revision = self.revision

    def call_for_merge(self, *, by_moderator: bool = True) -> None:
        if by_moderator:
            self.kb.moderated_revision = self.revision
        self.kb.changed_revision = self.revision
        self.kb.unmerged_since = self.kb.unmerged_since or timezone.now()

    def save(self) -> None:
        if self._entries:
            # One decision can make thousands of entries, and other writers wait meanwhile.
            shared = self.kb.id, self.actor.id, connection.ops.adapt_datetimefield_value(timezone.now())
            insert_rows(AuditEntry, _COLUMNS, (shared + entry for entry in self._entries))
            self.kb.revision = self.revision
            self.kb.save()


def require_background_of(kb: KnowledgeBase, revision: int) -> None:
    """Solving is done before the transaction. It counts only if the background has stayed as it was."""
    if kb.background_revision > revision:
        raise StaleError("The variables, examples or locked rules changed just now. Please try again.")


@prepared
def _locked(kb: int) -> QuerySet[KnowledgeBase]:
    return KnowledgeBase.objects.filter(id=kb).order_by().select_for_update(no_key=True)


def lock(kb: KnowledgeBase) -> None:
    """Reloads `kb`, and makes other writers to it wait for this transaction."""
    copy_fields(_locked(kb.id)[0], kb)


@contextmanager
def changing(kb: KnowledgeBase, actor: User, need: Need) -> Iterator[Change]:
    with transaction.atomic():
        lock(kb)
        change = Change(actor, require(actor, kb, need))
        yield change
        change.save()
