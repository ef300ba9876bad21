"""The review desk's queues."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeAlias

from django.db.models import Count, Exists, F, Max, OuterRef, Q, QuerySet

from analysis.garbage import collection_paused
from community_kb.database import in_batches
from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, Merge, numbers_in
from community_kb.proposals.browsing import RuleFilter, rules_numbered
from community_kb.proposals.models import Rule, Standing, Status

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
        if self.queue == "flagged":
            # Found once, and not again for each count and page of them.
            rules = rules.filter(id__in=list(_flagged(kb).values_list("id", flat=True)))
        elif self.queue:
            rules = rules.filter(status=_STATUSES[self.queue])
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
    rules = kb.rules.order_by().values_list("status")
    counted = rules.annotate(Count("id"), awaiting=Count("id", filter=_NEEDS_REVIEW))
    by_status = {status: (total, awaiting) for status, total, awaiting in counted}
    sizes = {queue: by_status.get(status, (0, 0)) for queue, status in _STATUSES.items()}
    flagged = list(_flagged(kb).values_list("is_confirmed", flat=True))
    sizes["flagged"] = len(flagged), flagged.count(False)
    return [QueueSize(queue, label, *sizes[queue]) for queue, label in QUEUES.items()]


def _flagged(kb: KnowledgeBase) -> QuerySet[Rule]:
    rules = kb.rules.order_by().values("id")
    outvoted = Cover.objects.filter(by=OuterRef("id"), pruned__support__gt=OuterRef("support"))
    displacing = rules.filter(Exists(outvoted), status=Status.CORE)
    return Rule.objects.filter(id__in=rules.filter(_VOTED_DOWN).union(displacing)).order_by()


def flags_of(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[int, list[str]]:
    """By rule number, what a moderator should know of it."""
    listed = {rule.id: rule for rule in rules}
    flags: dict[int, list[str]] = {rule.number: [] for rule in listed.values()}
    displaced = _outvoted(listed.values()).values_list("by")
    for key, ideas, best in displaced.annotate(Count("pruned__idea", distinct=True), Max("pruned__support")):
        others = "an idea" if ideas == 1 else f"{ideas} ideas"
        support = f"{best:+} against its {listed[key].support:+}"
        flags[listed[key].number].append(f"It displaces {others} with more support ({support}).")
    for rule in listed.values():
        if rule.standing == Standing.APPROVED and rule.support < 0:
            flags[rule.number].append(f"It is approved, but the crowd has voted it down ({rule.support:+}).")
    return flags


def displaced_by(rules: Iterable[Rule]) -> dict[int, list[int]]:
    """By rule number, the better-supported rules that it helps to prune. The best comes first."""
    found: dict[int, list[int]] = {}
    covers = _outvoted(rules).order_by("-pruned__support", "pruned__number")
    for by, pruned in covers.values_list("by__number", "pruned__number"):
        found.setdefault(by, []).append(pruned)
    return found


def _outvoted(rules: Iterable[Rule]) -> QuerySet[Cover]:
    core = [rule.id for rule in rules if rule.status == Status.CORE]
    return Cover.objects.filter(by__in=core, pruned__support__gt=F("by__support"))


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


_Members: TypeAlias = tuple[str | None, list[int]]


@collection_paused()
def group_members(pruned: QuerySet[Rule]) -> list[_Members]:
    """Each group's key, with its rules' primary keys. The largest group comes first."""
    members: dict[str | None, list[int]] = {}
    # One pass here is quicker than the three that counting, paging and ranking would take in SQL.
    for key, rule in pruned.order_by().values_list("explanation__because", "id"):
        members.setdefault(key, []).append(rule)
    return sorted(members.items(), key=lambda group: (-len(group[1]), group[0] or ""))


def pruned_groups(kb: KnowledgeBase, members: Iterable[_Members], most: int) -> list[PrunedGroup]:
    groups = dict(members)
    best = _best_of_each(groups, most)
    wanted = {number for key in groups for number in [*(numbers_in(key) or ()), *best[key]]}
    rules = {rule.number: rule for rule in rules_numbered(kb, list(wanted))}
    found = []
    for key, own in groups.items():
        covering = numbers_in(key)
        shown = None if covering is None else [rules[number] for number in covering]
        found.append(PrunedGroup(key, len(own), shown, [rules[number] for number in best[key]]))
    return found


def _best_of_each(groups: dict[str | None, list[int]], most: int) -> dict[str | None, list[int]]:
    """From primary keys to the numbers of those that rank highest."""
    places: dict[int, tuple[int, ...]] = {}
    for batch in in_batches(chain(*groups.values()), 10_000):
        rows = Rule.objects.filter(id__in=batch).values_list("id", "support", "idea", "score", "number")
        places |= {rule: (-support, idea, -score, number) for rule, support, idea, score, number in rows}
    ranked = {key: sorted(places[rule] for rule in own) for key, own in groups.items()}
    return {key: [number for *_, number in own[:most]] for key, own in ranked.items()}


def history(kb: KnowledgeBase, latest: Merge) -> list[Merge]:
    """Merges spread evenly from the first to the latest."""
    step = -(-latest.number // _CHART_POINTS)
    numbers = {*range(1, latest.number, step), latest.number}
    return list(kb.merges.filter(number__in=numbers).defer("examples").order_by("number"))
