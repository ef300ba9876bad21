"""The discussion under a rule."""

from datetime import timedelta

from django.utils import timezone
from django.utils.text import Truncator

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act
from community_kb.notifications.models import Kind, Notification
from community_kb.proposals.models import Comment, Rule

MOST_COMMENT = 5000
_EXCERPT_CHARACTERS = 140
#: The same comment again within this time is taken for a double click.
_DOUBLE_CLICK = timedelta(seconds=10)


def add_comment(*, author: User, rule: Rule, text: str) -> Comment:
    """Adds a comment, and notifies the rule's author and everyone who has commented before."""
    spend(author, "propose")
    with changing(rule.kb, author, Need.CONTRIBUTE) as change:
        just_now = timezone.now() - _DOUBLE_CLICK
        if repeated := rule.comments.filter(author=author, text=text, created_at__gt=just_now).first():
            return repeated
        _tell_participants(change, rule, text)
        change.record(Act.COMMENT, rule=rule.number)
        return rule.comments.create(author=author, text=text)


def excerpt_of(text: str) -> str:
    """The beginning of a text, on one line, for a notification."""
    one_line = " ".join(text.split())
    return Truncator(one_line).chars(_EXCERPT_CHARACTERS)


def _tell_participants(change: Change, rule: Rule, text: str) -> None:
    participants = {rule.author_id, *rule.comments.values_list("author", flat=True)}
    others = participants - {change.actor.id}
    news = f"wrote on rule {rule.number}: {excerpt_of(text)}"
    Notification.objects.bulk_create(
        Notification(
            user_id=user, kb=change.kb, kind=Kind.COMMENT, rule=rule.number, actor=change.actor, text=news
        )
        for user in others
        if user is not None
    )
