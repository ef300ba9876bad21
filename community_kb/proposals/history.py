"""What has happened to a rule since it was proposed. Votes are left out, as they are secret."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.models import Act, AuditEntry
from community_kb.proposals.models import Edit, Rule
from community_kb.runtime.database.prepared import prepared

_TOLD: tuple[Act, ...] = (
    Act.APPROVE,
    Act.REJECT,
    Act.REFUTE,
    Act.REOPEN,
    Act.LOCK,
    Act.UNLOCK,
    Act.CONFIRM,
    Act.WITHDRAW,
)
_TOLD += (Act.UNDO, Act.DISCARD)


@dataclass(frozen=True)
class Event:
    """`action` is an `Act` or an `EditKind`. Only an edit has texts."""

    at: datetime
    actor: User | None
    action: str
    reason: str = ""
    old_text: str | None = None
    new_text: str | None = None


@prepared
def _decisions(kb: int, number: int) -> QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(kb=kb, rule=number, action__in=_TOLD).select_related("actor")


@prepared
def _edits(rule: int) -> QuerySet[Edit]:
    return Edit.objects.filter(rule=rule).select_related("editor")


def history_of(rule: Rule) -> list[Event]:
    events = [Event(one.at, one.actor, one.action, one.reason) for one in _decisions(rule.kb_id, rule.number)]
    events += [Event(one.at, one.editor, one.kind, "", one.old_text, one.new_text) for one in _edits(rule.id)]
    return sorted(events, key=lambda event: event.at)
