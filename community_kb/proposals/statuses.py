"""Moves rules to a new status, whether a merge or a moderator gave it."""

from collections.abc import Collection

from django.db.models import QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.models import KnowledgeBase
from community_kb.notifications.services import notify_of_statuses
from community_kb.proposals.models import Rule, Status
from community_kb.runtime.database.queries import in_batches

#: What an author is told after the words "Your rule 12". Other statuses are no news.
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
    """Gives these rules the status, and tells their authors. `by` is whoever caused it, and is not told.

    A moderator's confirmation was of the old status, so it lapses.
    """
    news = []
    for batch in in_batches(numbers):
        rules = kb.rules.filter(number__in=batch).exclude(status=status)
        if status in _NEWS:
            for author, number in _worth_telling(rules, by).values_list("author", "number"):
                news.append((author, number, f"Your rule {number} {_NEWS[status]}"))
        rules.update(status=status, is_confirmed=False, revision=revision)
    notify_of_statuses(kb, news)


def _worth_telling(rules: QuerySet[Rule], actor: User | None) -> QuerySet[Rule]:
    """Those of the rules whose authors should hear of a new status."""
    by_others = rules.exclude(author=None).exclude(author=actor)
    # An imported rule has a `source`. The first verdicts on such rules would be news by the thousand.
    return by_others.exclude(status=Status.PENDING, source__gt="")
