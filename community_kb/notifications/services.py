from collections.abc import Sequence

from django.db.models import QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.access import visible_to
from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.models import Kind, Notification
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import RowCount, in_batches


def notifications_of(user: User) -> QuerySet[Notification]:
    """Someone who has left a private knowledge base hears no more of it."""
    return user.notifications.filter(kb__in=visible_to(user)).select_related("kb", "actor")


@prepared
def _unread(user: int) -> QuerySet[User, int]:
    news = Notification.objects.filter(user=user, is_read=False, kb__in=visible_to(user))
    return User.objects.filter(id=user).values_list(RowCount(news), flat=True)


def unread_count(user: User) -> int:
    return sum(_unread(user.id))


def mark_read(*, user: User, up_to: int) -> None:
    """`up_to` is the newest one that the person saw, so that one arriving meanwhile stays unread."""
    user.notifications.filter(id__lte=up_to, is_read=False).update(is_read=True)


def notify_of_statuses(kb: KnowledgeBase, news: Sequence[tuple[int, int, str]]) -> None:
    """Takes each author, rule number and text. News that was never read gives way to the newer."""
    for batch in in_batches(number for _, number, _ in news):
        Notification.objects.filter(
            user__in={user for user, _, _ in news}, kb=kb, kind=Kind.STATUS, is_read=False, rule__in=batch
        ).delete()
    Notification.objects.bulk_create(
        Notification(user_id=user, kb=kb, kind=Kind.STATUS, rule=number, text=text)
        for user, number, text in news
    )


def notify_of_release(kb: KnowledgeBase, number: int, publisher: User) -> None:
    members = kb.memberships.exclude(user=publisher).values_list("user", flat=True)
    text = f"Release {number} is published."
    Notification.objects.bulk_create(
        Notification(user_id=member, kb=kb, kind=Kind.RELEASE, release=number, text=text)
        for member in members
    )
