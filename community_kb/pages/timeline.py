"""A rule's history as its page tells it: what people did, and what merges made of it."""

from dataclasses import dataclass
from datetime import datetime

from community_kb.accounts.models import User
from community_kb.knowledge.models import Act
from community_kb.merging.models import Verdict
from community_kb.proposals.history import history_of
from community_kb.proposals.models import EditKind, Rule, Status

_DEEDS = {act.value: f"{act.label} it" for act in Act} | dict(EditKind.choices)
_DEEDS[Act.CONFIRM] = "confirmed its status"


@dataclass(frozen=True)
class Moment:
    """`what` continues after the actor's name. With `status`, it was a merge that acted."""

    at: datetime
    what: str
    actor: User | None = None
    reason: str = ""
    old_text: str | None = None
    status: str = ""


def timeline_of(rule: Rule) -> list[Moment]:
    """Newest first."""
    begun = f"imported it from {rule.source}" if rule.source else "proposed it"
    deeds = (Moment(e.at, str(_DEEDS[e.action]), e.actor, e.reason, e.old_text) for e in history_of(rule))
    moments = [Moment(rule.created_at, begun, rule.author), *deeds, *_merges(rule)]
    return sorted(moments, key=lambda moment: moment.at)[::-1]


def _merges(rule: Rule) -> list[Moment]:
    changes, last = {}, ""
    verdicts = Verdict.objects.filter(kb=rule.kb, rule=rule.number).order_by("since")
    for merge, status in verdicts.values_list("since", "status"):
        if status != last and status not in (Status.LOCKED, Status.REJECTED):
            changes[merge] = status
        last = status
    merges = rule.kb.merges.filter(number__in=changes).values_list("number", "finished_at")
    return [Moment(at, f"Merge {number}", status=changes[number]) for number, at in merges]
