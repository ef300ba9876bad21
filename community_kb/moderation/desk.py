"""The review desk's queues."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet

from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, Merge, numbers_in
from community_kb.prepared import prepared
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.finding import rules_numbered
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
#: Until it is confirmed, a rule with one of these statuses awaits review. So does an unapproved core rule.
_DOUBTED = (Status.REDUNDANT, Status.CONFLICT, Status.HELD)
_NEEDS_REVIEW = Q(is_confirmed=False) & (
    Q(status__in=_DOUBTED) | Q(status=Status.CORE, standing=Standing.OPEN)
)
_CHART_POINTS = 120


@dataclass(frozen=True)
class DeskFilter(RuleFilter):
    """`review` is "open" for what awaits review, or "confirmed". `covered_by` is a `PrunedGroup.key`."""

    queue: str = ""
    review: str = ""
    covered_by: str | None = None

    def rules(self, kb: KnowledgeBase, visitor: Visitor) -> QuerySet[Rule]:
        rules = super().rules(kb, visitor)
        if self.queue == "flagged":
            # Found once, and not again for each count and page of them.
            rules = rules.filter(id__in=list(_flagged(kb)))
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


@prepared
def _census(kb: int) -> QuerySet[Rule, tuple[str, bool, str, int]]:
    """The columns of an index, in its order, so that nothing is sorted or tested for each rule."""
    rules = Rule.objects.filter(kb=kb).order_by()
    return rules.values_list("status", "is_confirmed", "standing").annotate(count=Count("*"))


def queue_sizes(kb: KnowledgeBase) -> list[QueueSize]:
    total, awaiting = Counter[str](), Counter[str]()
    for status, is_confirmed, standing, count in _census(kb.id):
        total[status] += count
        if not is_confirmed and (status in _DOUBTED or (status, standing) == (Status.CORE, Standing.OPEN)):
            awaiting[status] += count
    sizes = {queue: (total[status], awaiting[status]) for queue, status in _STATUSES.items()}
    flagged = list(_flagged(kb).values())
    sizes["flagged"] = len(flagged), flagged.count(False)
    return [QueueSize(queue, label, *sizes[queue]) for queue, label in QUEUES.items()]


@prepared
def _displacing_or_voted_down(kb: int) -> QuerySet[Rule, tuple[int, bool]]:
    rules = Rule.objects.filter(kb=kb).order_by().values_list("id", "is_confirmed")
    outvoted = Cover.objects.filter(by=OuterRef("id"), support__gt=OuterRef("support"))
    voted_down = rules.filter(standing=Standing.APPROVED, support__lt=0)
    return rules.filter(Exists(outvoted), status=Status.CORE).union(voted_down, all=True)


def _flagged(kb: KnowledgeBase) -> dict[int, bool]:
    """By primary key, whether it is confirmed."""
    return dict(_displacing_or_voted_down(kb.id))


@dataclass
class Flags:
    """What a moderator should know of a rule."""

    sentences: list[str] = field(default_factory=list)
    #: The better-supported rules that it helps to prune, the best first.
    displaced: list[int] = field(default_factory=list)


@prepared
def _outvoted(core: Collection[int]) -> QuerySet[Cover, tuple[int, int, int, int]]:
    covers = Cover.objects.filter(by__in=core, support__gt=F("by__support"))
    best_first = covers.order_by("-support", "pruned__number")
    return best_first.values_list("by", "pruned__number", "pruned__idea", "support")


def flags_of(rules: Collection[Rule]) -> dict[int, Flags]:
    """By rule number."""
    core = [rule.id for rule in rules if rule.status == Status.CORE]
    outvoted: dict[int, list[list[int]]] = {}
    for by, *pruned in _outvoted(core) if core else ():
        outvoted.setdefault(by, []).append(pruned)
    return {rule.number: _flags(rule, outvoted.get(rule.id, [])) for rule in rules}


def _flags(rule: Rule, outvoted: list[list[int]]) -> Flags:
    flags = Flags()
    if outvoted:
        flags.displaced, ideas, supports = map(list, zip(*outvoted, strict=True))
        others = "an idea" if len(set(ideas)) == 1 else f"{len(set(ideas))} ideas"
        support = f"{supports[0]:+} against its {rule.support:+}"
        flags.sentences.append(f"It displaces {others} with more support ({support}).")
    if rule.standing == Standing.APPROVED and rule.support < 0:
        flags.sentences.append(f"It is approved, but the crowd has voted it down ({rule.support:+}).")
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


_Size: TypeAlias = tuple[str | None, int]


def group_sizes(pruned: QuerySet[Rule]) -> list[_Size]:
    """Each group's key and size. The largest comes first."""
    sizes = pruned.order_by().values_list("explanation__because").annotate(size=Count("*"))
    return sorted(sizes, key=lambda group: (-group[1], group[0] or ""))


def pruned_groups(
    kb: KnowledgeBase, pruned: QuerySet[Rule], sizes: Iterable[_Size], most: int
) -> list[PrunedGroup]:
    """Each with the `most` of its rules that rank highest."""
    groups = {key: PrunedGroup(key, size) for key, size in sizes}
    covering = {key: numbers_in(key) for key in groups}
    best: dict[str | None, list[int]] = {key: [] for key in groups}
    for key, number in _members(kb, pruned, covering):
        if len(best[key]) < most:
            best[key].append(number)
    wanted = {number for key in groups for number in [*(covering[key] or ()), *best[key]]}
    rules = {rule.number: rule for rule in rules_numbered(kb, list(wanted))}
    for key, group in groups.items():
        group.pruned = [rules[number] for number in best[key]]
        if (numbers := covering[key]) is not None:
            group.covering = [rules[number] for number in numbers]
    return list(groups.values())


def _members(
    kb: KnowledgeBase, pruned: QuerySet[Rule], covering: dict[str | None, list[int] | None]
) -> QuerySet[Rule, tuple[str | None, int]]:
    is_member = Q(explanation__because__in=[key for key in covering if key is not None])
    if None in covering:
        is_member |= Q(explanation=None)
    if all(covering.values()):
        # A key is too long to index, but any one of its rules leads to the group's members.
        leads = kb.rules.filter(number__in=[numbers[0] for numbers in covering.values() if numbers])
        pruned = pruned.filter(id__in=Cover.objects.filter(by__in=leads).values("pruned"))
    return pruned.filter(is_member).order_by(*RANK_ORDER).values_list("explanation__because", "number")


def history(kb: KnowledgeBase, latest: Merge) -> list[Merge]:
    """Merges spread evenly from the first to the latest."""
    step = -(-latest.number // _CHART_POINTS)
    numbers = {*range(1, latest.number, step), latest.number}
    return list(kb.merges.filter(number__in=numbers).defer("examples").order_by("number"))
