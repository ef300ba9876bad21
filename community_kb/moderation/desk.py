"""The review desk's queues."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import BigIntegerField, Count, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Merge, Verdict
from community_kb.moderation.flags import flagged_in
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import RANK_ORDER, Rule, Standing, Status
from community_kb.runtime.database.prepared import prepared

QUEUES = {
    "pruned": "Pruned",
    "conflicts": "Conflicts",
    "held": "Held",
    "flagged": "Flagged",
    "core": "Core",
    "waiting": "Needs votes",
    "locked": "Locked",
    "replaced": "Replaced",
    "rejected": "Rejected",
}
_STATUSES = {
    "pruned": Status.REDUNDANT,
    "conflicts": Status.CONFLICT,
    "held": Status.HELD,
    "core": Status.CORE,
    "waiting": Status.WAITING,
    "locked": Status.LOCKED,
    "replaced": Status.REPLACED,
    "rejected": Status.REJECTED,
}
#: Until it is confirmed, a rule awaits review if it has one of these statuses, with one of its standings.
_TO_REVIEW = {
    **dict.fromkeys([Status.REDUNDANT, Status.CONFLICT, Status.HELD], (Standing.OPEN, Standing.APPROVED)),
    Status.CORE: (Standing.OPEN,),
}
_AWAITS_REVIEW = Q(is_confirmed=False) & Q(
    *(Q(status=status, standing__in=standings) for status, standings in _TO_REVIEW.items()), _connector=Q.OR
)
_CHART_POINTS = 120


@dataclass(frozen=True)
class DeskFilter(RuleFilter):
    """`review` is "open" for what awaits review, or "confirmed". `covered_by` is a `PrunedGroup.key`."""

    queue: str = ""
    review: str = ""
    covered_by: str | None = None
    #: The number of any rule of one import.
    imported_with: int | None = None

    def rules(self, kb: KnowledgeBase, visitor: Visitor) -> QuerySet[Rule]:
        rules = super().rules(kb, visitor)
        if self.queue == "flagged":
            # Found once, and not again for each count and page of them.
            rules = rules.filter(id__in=list(flagged_in(kb)))
        elif self.queue:
            rules = rules.filter(status=_STATUSES[self.queue])
        if self.review == "confirmed":
            rules = rules.filter(is_confirmed=True)
        elif self.review:
            rules = rules.filter(Q(is_confirmed=False) if self.queue == "flagged" else _AWAITS_REVIEW)
        if self.imported_with is not None:
            one = rule_numbered(kb, self.imported_with)
            rules = rules.filter(source=one.source, created_at=one.created_at).exclude(source="")
        if self.covered_by is not None:
            rules = rules.filter(explanation__because=self.covered_by)
        return rules

    def in_order(self, kb: KnowledgeBase, rules: QuerySet[Rule]) -> QuerySet[Rule]:
        """By rank, but held rules first by how many orders they would forbid."""
        if self.queue != "held" or not kb.orders_revision:
            return rules.order_by(*RANK_ORDER)
        verdict = Verdict.objects.filter(kb=kb, rule=OuterRef("number"), until=None)
        return rules.order_by(
            Coalesce(Subquery(verdict.values("orders_forbidden")), 0, output_field=BigIntegerField()).desc(),
            *RANK_ORDER,
        )


@dataclass(frozen=True)
class QueueSize:
    key: str
    label: str
    total: int
    awaiting: int


@prepared
def _census(kb: int) -> QuerySet[Rule, tuple[str, bool, str, int]]:
    """Groups by the columns of an index, in their order, so that the database reads only that index."""
    rules = Rule.objects.filter(kb=kb).order_by()
    return rules.values_list("status", "is_confirmed", "standing").annotate(count=Count("*"))


def queue_sizes(kb: KnowledgeBase) -> list[QueueSize]:
    total, awaiting = Counter[str](), Counter[str]()
    for status, is_confirmed, standing, count in _census(kb.id):
        total[status] += count
        if not is_confirmed and standing in _TO_REVIEW.get(Status(status), ()):
            awaiting[status] += count
    sizes = {queue: (total[status], awaiting[status]) for queue, status in _STATUSES.items()}
    flagged = list(flagged_in(kb).values())
    sizes["flagged"] = len(flagged), flagged.count(False)
    return [QueueSize(queue, label, *sizes[queue]) for queue, label in QUEUES.items()]


def history(kb: KnowledgeBase, latest: Merge) -> list[Merge]:
    """Merges spread evenly from the first to the latest."""
    step = -(-latest.number // _CHART_POINTS)
    numbers = {*range(1, latest.number, step), latest.number}
    return list(kb.merges.filter(number__in=numbers).defer("examples").order_by("number"))
