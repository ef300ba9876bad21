"""Pruned rules, grouped by the rules that cover them, so that a moderator can confirm a group at once.

A pruned rule is covered by its reasons, the rules in force that together imply it. All pruned rules whose
reasons are rules 1 and 2 form one group, with the key "1 2".

A page first asks for `group_sizes`, picks the groups to show, and reads just those with `pruned_groups`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from django.db.models import Count, Q, QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, numbers_in
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import RANK_ORDER, Rule

#: The `Explanation.because` that a group's rules share. `None` for the rules that have no reasons yet.
_Key: TypeAlias = str | None
#: A group's key, and the number of its rules.
_Size: TypeAlias = tuple[_Key, int]


@dataclass
class PrunedGroup:
    """Pruned rules that the same rules cover."""

    key: _Key
    size: int
    #: The rules that cover each rule of the group. `None` if they are not known.
    covering: list[Rule] | None = None
    #: The highest-ranked of the group's rules.
    pruned: list[Rule] = field(default_factory=list)

    @property
    def left_out(self) -> int:
        return self.size - len(self.pruned)


def group_sizes(pruned: QuerySet[Rule]) -> list[_Size]:
    """Gives each group's key and size, the largest first."""
    sizes = pruned.order_by().values_list("explanation__because").annotate(size=Count("*"))
    return sorted(sizes, key=_largest_first)


def _largest_first(group: _Size) -> tuple[int, str]:
    key, size = group
    return -size, key or ""


def pruned_groups(
    kb: KnowledgeBase, pruned: QuerySet[Rule], sizes: Iterable[_Size], most: int
) -> list[PrunedGroup]:
    """Reads the groups in `sizes`, each with at most `most` of its rules."""
    groups = [PrunedGroup(key, size) for key, size in sizes]
    covering = {group.key: numbers_in(group.key) for group in groups}
    shown: dict[_Key, list[int]] = {group.key: [] for group in groups}
    for key, number in _members_by_rank(kb, pruned, covering):
        if len(shown[key]) < most:
            shown[key].append(number)

    wanted: set[int] = set()
    for group in groups:
        wanted.update(covering[group.key] or (), shown[group.key])
    rules = {rule.number: rule for rule in rules_numbered(kb, list(wanted))}
    for group in groups:
        group.pruned = [rules[number] for number in shown[group.key]]
        covering_numbers = covering[group.key]
        if covering_numbers is not None:
            group.covering = [rules[number] for number in covering_numbers]
    return groups


def _members_by_rank(
    kb: KnowledgeBase, pruned: QuerySet[Rule], covering: dict[_Key, list[int] | None]
) -> QuerySet[Rule, tuple[_Key, int]]:
    """Gives the group's key and the rule's number for each member of the groups in `covering`."""
    is_member = Q(explanation__because__in=[key for key in covering if key is not None])
    if None in covering:
        is_member |= Q(explanation=None)
    # `because` is too long to index, but `Cover.by` has an index. Any one of a group's covering rules has a
    # `Cover` row for every member. So if each group has a covering rule, those rows narrow the search down.
    one_of_each = [numbers[0] for numbers in covering.values() if numbers]
    if len(one_of_each) == len(covering):
        covers = Cover.objects.filter(by__in=kb.rules.filter(number__in=one_of_each))
        pruned = pruned.filter(id__in=covers.values("pruned"))
    return pruned.filter(is_member).order_by(*RANK_ORDER).values_list("explanation__because", "number")
