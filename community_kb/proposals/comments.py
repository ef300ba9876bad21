from datetime import timedelta

from django.utils import timezone
from django.utils.text import Truncator

from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import changing
from community_kb.knowledge.models import Act
from community_kb.notifications.models import Kind, Notification
from community_kb.proposals.models import Comment, Rule

MOST_COMMENT = 5000
_DOUBLE_CLICK = timedelta(seconds=10)


def add_comment(*, author: User, rule: Rule, text: str) -> Comment:
    """Tells the rule's author, and everyone who has spoken in the thread."""
    spend(author, "propose")
    with changing(rule.kb, author, Need.CONTRIBUTE) as change:
        just_now = rule.comments.filter(
            author=author, text=text, created_at__gt=timezone.now() - _DOUBLE_CLICK
        )
        if repeated := just_now.first():
            return repeated
        listeners = {rule.author_id, *rule.comments.values_list("author", flat=True)} - {author.id}
        news = f"wrote on rule {rule.number}: {Truncator(' '.join(text.split())).chars(140)}"
        Notification.objects.bulk_create(
            Notification(
                user_id=user, kb=change.kb, kind=Kind.COMMENT, rule=rule.number, actor=author, text=news
            )
            for user in listeners
            if user is not None
        )
        change.record(Act.COMMENT, rule=rule.number)
        return rule.comments.create(author=author, text=text)
