"""Making and reading the notifications in the app."""

from collections.abc import Sequence

from django.db.models import QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.models import Kind, Notification
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import RowCount, in_batches


def notifications_of(user: User) -> QuerySet[Notification]:
    """A person's notifications, without those of private knowledge bases that they have left."""
    return user.notifications.filter(kb__in=visible_to(user)).select_related("kb", "actor")


@prepared
def _unread(user: int) -> QuerySet[User, int]:
    """A query whose one row is the number of the person's unread notifications."""
    news = Notification.objects.filter(user=user, is_read=False, kb__in=visible_to(user))
    return User.objects.filter(id=user).values_list(RowCount(news), flat=True)


def unread_count(user: User) -> int:
    return sum(_unread(user.id))


def mark_read(*, user: User, up_to: int) -> None:
    """Marks those up to the newest that the person saw, so that one arriving meanwhile stays unread."""
    user.notifications.filter(id__lte=up_to, is_read=False).update(is_read=True)


def notify_of_statuses(kb: KnowledgeBase, news: Sequence[tuple[int, int, str]]) -> None:
    """Tells authors that their rules have a new status. Each piece of news is an author, a number and a text.

    It replaces unread news of the same rule's status.
    """
    authors = {author for author, _, _ in news}
    numbers = [number for _, number, _ in news]
    unread = Notification.objects.filter(user__in=authors, kb=kb, kind=Kind.STATUS, is_read=False)
    for batch in in_batches(numbers):
        unread.filter(rule__in=batch).delete()
    Notification.objects.bulk_create(
        Notification(user_id=author, kb=kb, kind=Kind.STATUS, rule=number, text=text)
        for author, number, text in news
    )


def notify_of_release(kb: KnowledgeBase, number: int, publisher: User) -> None:
    members = kb.memberships.exclude(user=publisher).values_list("user", flat=True)
    text = f"Release {number} is published."
    Notification.objects.bulk_create(
        Notification(user_id=member, kb=kb, kind=Kind.RELEASE, release=number, text=text)
        for member in members
    )
