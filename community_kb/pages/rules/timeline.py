"""A rule's history as its page tells it: what people did, and what merges made of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import OuterRef, QuerySet, Subquery

from community_kb.accounts.models import User
from community_kb.knowledge.models import Act
from community_kb.merging.models import Merge, Verdict
from community_kb.proposals.history import history_of
from community_kb.proposals.models import EditKind, Rule, Status
from community_kb.runtime.database.prepared import prepared

_DEEDS = {act.value: f"{act.label} it" for act in Act} | dict(EditKind.choices)
_DEEDS |= {Act.CONFIRM: "confirmed its status", Act.REFUTE: "rejected it as wrong"}
_DEEDS |= {Act.UNDO: "undid its replacing the old rule"}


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


@prepared
def _verdicts(kb: int, number: int) -> QuerySet[Verdict, tuple[int, str, datetime]]:
    ended = Subquery(Merge.objects.filter(kb=kb, number=OuterRef("since")).values("finished_at"))
    return Verdict.objects.filter(kb=kb, rule=number).order_by("since").values_list("since", "status", ended)


def _merges(rule: Rule) -> Iterator[Moment]:
    last = ""
    for merge, status, at in _verdicts(rule.kb_id, rule.number):
        if status != last and status not in (Status.LOCKED, Status.REJECTED):
            yield Moment(at, f"Merge {merge}", status=status)
        last = status
