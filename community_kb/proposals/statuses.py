"""Moves rules to a new status, whether a merge or a moderator gave it."""

from collections.abc import Collection

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.services import notify_of_statuses
from community_kb.proposals.models import Status
from community_kb.runtime.database.queries import in_batches

_NEWS = {
    Status.CORE: "is now in the core.",
    Status.REDUNDANT: "is already covered by other rules, so it holds without being in the core.",
    Status.CONFLICT: "conflicts with other rules or an example, and is set aside.",
    Status.HELD: "is held for a moderator to review.",
    Status.WAITING: "needs more votes.",
    Status.LOCKED: "was locked by a moderator, so it always holds.",
    Status.REPLACED: "was replaced by a correction.",
    Status.REJECTED: "was rejected by a moderator.",
}


def set_status(
    kb: KnowledgeBase, numbers: Collection[int], status: Status, revision: int, by: User | None = None
) -> None:
    """A confirmation was of the old status, so it lapses. Authors are told, unless it was their own doing."""
    news = []
    for batch in in_batches(numbers):
        rules = kb.rules.filter(number__in=batch).exclude(status=status)
        if status in _NEWS:
            # The first verdicts on an imported file would be news by the thousand.
            heard = (
                rules.exclude(author=None).exclude(author=by).exclude(status=Status.PENDING, source__gt="")
            )
            news += [
                (author, n, f"Your rule {n} {_NEWS[status]}")
                for author, n in heard.values_list("author", "number")
            ]
        rules.update(status=status, is_confirmed=False, revision=revision)
    notify_of_statuses(kb, news)
