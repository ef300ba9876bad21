"""The review desk's queues."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Count, F, Max, Q, QuerySet, Window
from django.db.models.functions import RowNumber

from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, Merge, numbers_in
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.models import RANK_ORDER, Rule, Standing, Status

QUEUES = {
    "pruned": "Pruned",
    "conflicts": "Conflicts",
    "held": "Held",
    "flagged": "Flagged",
    "core": "Core",
    "waiting": "Needs votes",
    "locked": "Locked",
    "rejected": "Rejected",
}
_STATUSES = {
    "pruned": Status.REDUNDANT,
    "conflicts": Status.CONFLICT,
    "held": Status.HELD,
    "core": Status.CORE,
    "waiting": Status.WAITING,
    "locked": Status.LOCKED,
    "rejected": Status.REJECTED,
}
_NEEDS_REVIEW = Q(is_confirmed=False) & (
    Q(status__in=[Status.REDUNDANT, Status.CONFLICT, Status.HELD])
    | Q(status=Status.CORE, standing=Standing.OPEN)
)
_VOTED_DOWN = Q(standing=Standing.APPROVED, support__lt=0)
_CHART_POINTS = 120


@dataclass(frozen=True)
class DeskFilter(RuleFilter):
    """`review` is "open" for what awaits review, or "confirmed". `covered_by` is a `PrunedGroup.key`."""

    queue: str = ""
    review: str = ""
    covered_by: str | None = None

    def rules(self, kb: KnowledgeBase, visitor: Visitor) -> QuerySet[Rule]:
        rules = self.apply(kb.rules.all(), visitor)
        if self.queue:
            rules = rules.filter(_flagged(kb) if self.queue == "flagged" else Q(status=_STATUSES[self.queue]))
        if self.review == "confirmed":
            rules = rules.filter(is_confirmed=True)
        elif self.review:
            rules = rules.filter(Q(is_confirmed=False) if self.queue == "flagged" else _NEEDS_REVIEW)
        if self.covered_by is not None:
            rules = rules.filter(explanation__because=self.covered_by)
        return rules


@dataclass(frozen=True)
class QueueSize:
    key: str
    label: str
    total: int
    awaiting: int


def queue_sizes(kb: KnowledgeBase) -> list[QueueSize]:
    counted = (
        kb.rules.order_by()
        .values_list("status")
        .annotate(Count("id"), awaiting=Count("id", filter=_NEEDS_REVIEW))
    )
    by_status = {status: (total, awaiting) for status, total, awaiting in counted}
    sizes = {queue: by_status.get(status, (0, 0)) for queue, status in _STATUSES.items()}
    flagged = list(kb.rules.filter(_flagged(kb)).values_list("is_confirmed", flat=True))
    sizes["flagged"] = len(flagged), flagged.count(False)
    return [QueueSize(queue, label, *sizes[queue]) for queue, label in QUEUES.items()]


def _displacing(kb: KnowledgeBase) -> QuerySet[Cover]:
    return Cover.objects.filter(by__kb=kb, by__status=Status.CORE, pruned__support__gt=F("by__support"))


def _flagged(kb: KnowledgeBase) -> Q:
    return _VOTED_DOWN | Q(id__in=_displacing(kb).values("by"))


def flags_of(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[int, list[str]]:
    """By rule number, what a moderator should know of it."""
    listed = {rule.id: rule for rule in rules}
    flags: dict[int, list[str]] = {rule.number: [] for rule in listed.values()}
    displaced = _displacing(kb).filter(by__in=listed).values_list("by")
    for key, ideas, best in displaced.annotate(Count("pruned__idea", distinct=True), Max("pruned__support")):
        others = "an idea" if ideas == 1 else f"{ideas} ideas"
        support = f"{best:+} against its {listed[key].support:+}"
        flags[listed[key].number].append(f"It displaces {others} with more support ({support}).")
    for rule in listed.values():
        if rule.standing == Standing.APPROVED and rule.support < 0:
            flags[rule.number].append(f"It is approved, but the crowd has voted it down ({rule.support:+}).")
    return flags


@dataclass
class PrunedGroup:
    """Pruned rules that the same rules cover. `covering` is `None` until that is worked out."""

    key: str | None
    size: int
    covering: list[Rule] | None = None
    pruned: list[Rule] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return self.size - len(self.pruned)


def group_sizes(pruned: QuerySet[Rule]) -> QuerySet[Rule, tuple[str | None, int]]:
    sizes = pruned.values_list("explanation__because").annotate(size=Count("id"))
    return sizes.order_by("-size", "explanation__because")


def pruned_groups(
    kb: KnowledgeBase, pruned: QuerySet[Rule], sizes: Iterable[tuple[str | None, int]], most: int
) -> list[PrunedGroup]:
    groups = {key: PrunedGroup(key, size) for key, size in sizes}
    shown = Q(explanation__because__in=[key for key in groups if key is not None])
    members = pruned.filter(shown | Q(explanation=None) if None in groups else shown).alias(
        place=Window(RowNumber(), partition_by="explanation__because", order_by=RANK_ORDER)
    )
    for rule in (
        members.filter(place__lte=most)
        .annotate(key=F("explanation__because"))
        .select_related("author")
        .order_by(*RANK_ORDER)
    ):
        groups[rule.key].pruned.append(rule)
    wanted = {number for key in groups for number in numbers_in(key) or ()}
    covering = {rule.number: rule for rule in kb.rules.filter(number__in=wanted).select_related("author")}
    for group in groups.values():
        numbers = numbers_in(group.key)
        group.covering = None if numbers is None else [covering[number] for number in numbers]
    return [group for group in groups.values() if group.pruned]


def history(kb: KnowledgeBase, latest: Merge) -> list[Merge]:
    """Merges spread evenly from the first to the latest."""
    step = -(-latest.number // _CHART_POINTS)
    numbers = {*range(1, latest.number, step), latest.number}
    return list(kb.merges.filter(number__in=numbers).defer("examples").order_by("number"))
