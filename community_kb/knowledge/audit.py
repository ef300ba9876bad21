"""Reading the audit log."""

from django.db.models import QuerySet

from community_kb.knowledge.models import Act, AuditEntry, KnowledgeBase

#: What contributors do all day. The log leaves it out unless asked.
_EVERYDAY = (Act.VOTE, Act.PROPOSE, Act.COMMENT, Act.EDIT, Act.WITHDRAW, Act.SUGGEST, Act.GAP)


def audit_log(
    kb: KnowledgeBase, *, action: str = "", actor: str = "", rule: int | None = None, q: str = ""
) -> QuerySet[AuditEntry]:
    """The entries that match all the given filters, newest first. `q` is sought in reasons and details."""
    actions = [action] if action else sorted(set(Act) - set(_EVERYDAY))
    # By time first: ordered by id alone, PostgreSQL would walk past every vote to find the few decisions.
    entries = kb.audit_log.select_related("actor", "subject").order_by("-at", "-id")
    entries = entries.filter(action__in=actions)
    if actor:
        entries = entries.filter(actor__username__is_text=actor)
    if rule is not None:
        entries = entries.filter(rule=rule)
    if q:
        entries = entries.filter(reason__has_text=q) | entries.filter(detail__has_text=q)
    return entries
