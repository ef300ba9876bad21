"""The review desk's queues."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import TypeAlias

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet

from analysis.garbage import collection_paused
from community_kb.database import in_batches
from community_kb.knowledge.access import Visitor
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, Merge, numbers_in
from community_kb.prepared import prepared
from community_kb.proposals.browsing import RuleFilter
from community_kb.proposals.finding import rules_numbered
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
    outvoted = Cover.objects.filter(by=OuterRef("id"), pruned__support__gt=OuterRef("support"))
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
    covers = Cover.objects.filter(by__in=core, pruned__support__gt=F("by__support"))
    best_first = covers.order_by("-pruned__support", "pruned__number")
    return best_first.values_list("by", "pruned__number", "pruned__idea", "pruned__support")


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
