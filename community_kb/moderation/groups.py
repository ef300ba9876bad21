"""Pruned rules, grouped by the rules that cover them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from django.db.models import Count, Q, QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, numbers_in
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import RANK_ORDER, Rule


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
