"""What has happened to a rule since it was proposed. Votes are left out, as they are secret."""

from dataclasses import dataclass
from datetime import datetime

from community_kb.accounts.models import User
from community_kb.knowledge.models import Act
from community_kb.proposals.models import Rule

_TOLD = (Act.APPROVE, Act.REJECT, Act.REOPEN, Act.LOCK, Act.UNLOCK, Act.CONFIRM, Act.WITHDRAW)


@dataclass(frozen=True)
class Event:
    """`action` is an `Act` or an `EditKind`. Only an edit has texts."""

    at: datetime
    actor: User | None
    action: str
    reason: str = ""
    old_text: str | None = None
    new_text: str | None = None


def history_of(rule: Rule) -> list[Event]:
    entries = rule.kb.audit_log.filter(rule=rule.number, action__in=_TOLD).select_related("actor")
    events = [Event(entry.at, entry.actor, entry.action, entry.reason) for entry in entries]
    events += [
        Event(edit.at, edit.editor, edit.kind, "", edit.old_text, edit.new_text)
        for edit in rule.edits.select_related("editor")
    ]
    return sorted(events, key=lambda event: event.at)
