"""Archiving a knowledge base, restoring it, and deleting it for good."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from analysis.names import normalize
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import changing, lock
from community_kb.knowledge.models import Act, KnowledgeBase, Role, VocabularyVersion
from community_kb.knowledge.vocabularies import versions_of
from community_kb.runtime.refusals import InvalidError

KEPT_FOR = timedelta(days=30)


def archive_of(owner: User) -> QuerySet[KnowledgeBase]:
    """The archived knowledge bases that this person owns."""
    owned = KnowledgeBase.objects.filter(memberships__user=owner, memberships__role=Role.OWNER)
    return owned.exclude(archived_at=None)


def set_archived(*, owner: User, kb: KnowledgeBase, is_archived: bool) -> None:
    with changing(kb, owner, Need.ARCHIVE) as change:
        was_archived = kb.archived_at is not None
        if is_archived == was_archived:
            return
        kb.archived_at = timezone.now() if is_archived else None
        if kb.unmerged_since:
            # Nothing is merged in the archive, and that time must not count as a worker's delay.
            kb.unmerged_since = timezone.now()
        change.record(Act.ARCHIVE, detail="Archived" if is_archived else "Restored")


def delete_for_good(*, owner: User, kb: KnowledgeBase, name: str) -> None:
    """Deletes an archived knowledge base. The owner confirms that by typing its `name`."""
    with transaction.atomic():
        lock(kb)
        require(owner, kb, Need.ARCHIVE)
        if not kb.archived_at:
            raise InvalidError("Only an archived knowledge base can be deleted. Archive it first.")
        if normalize(name).split() != normalize(kb.name).split():
            raise InvalidError(f"Type its name, “{kb.name}”, to delete it.", "name")
        _delete(kb)


def empty_archive() -> None:
    """Deletes what was archived too long ago to be restored."""
    expired = KnowledgeBase.objects.filter(archived_at__lt=timezone.now() - KEPT_FOR)
    for kb in expired:
        with transaction.atomic():
            lock(kb)
            # It may have been restored while this waited for the lock.
            if expired.filter(id=kb.id).exists():
                _delete(kb)


def _delete(kb: KnowledgeBase) -> None:
    """Deletes in an order that protected foreign keys allow: releases, the rest, then the vocabularies."""
    newest_first = list(versions_of(kb))
    kb.releases.all().delete()
    kb.delete()
    for version in newest_first:
        VocabularyVersion.objects.filter(id=version).delete()
