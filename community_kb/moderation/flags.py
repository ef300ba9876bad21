"""Core rules that displace better-supported ones, and approved rules that the crowd has voted down."""

from collections.abc import Collection
from dataclasses import dataclass, field

from django.db.models import Exists, F, OuterRef, QuerySet

from community_kb.database.prepared import prepared
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover
from community_kb.proposals.models import Rule, Standing, Status


@prepared
def _displacing_or_voted_down(kb: int) -> QuerySet[Rule, tuple[int, bool]]:
    rules = Rule.objects.filter(kb=kb).order_by().values_list("id", "is_confirmed")
    outvoted = Cover.objects.filter(by=OuterRef("id"), support__gt=OuterRef("support"))
    voted_down = rules.filter(standing=Standing.APPROVED, support__lt=0)
    return rules.filter(Exists(outvoted), status=Status.CORE).union(voted_down, all=True)


def flagged_in(kb: KnowledgeBase) -> dict[int, bool]:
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
