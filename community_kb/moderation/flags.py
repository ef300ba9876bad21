"""The rules that a moderator should look at, and why.

They displace better rules, enforce unwanted ones, are approved but voted down, or mix units.
"""

from collections.abc import Collection
from dataclasses import dataclass, field

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.models import Cover, Enforcement
from community_kb.moderation.mixed_units import OUT_OF_PLAY, rules_mixing_units, unit_flags
from community_kb.proposals.models import Rule, Standing, Status
from community_kb.runtime.database.prepared import prepared

_NAMED = 3
_UNWANTED = Q(rule__standing=Standing.REJECTED) | Q(rule__support__lt=0)


@prepared
def _flagged(kb: int) -> QuerySet[Rule, tuple[int, bool]]:
    rules = Rule.objects.filter(kb=kb).order_by().values_list("id", "is_confirmed")
    outvoted = Cover.objects.filter(by=OuterRef("id"), support__gt=OuterRef("support"))
    voted_down = rules.filter(standing=Standing.APPROVED, support__lt=0).exclude(status=Status.REPLACED)
    core = rules.filter(status=Status.CORE)
    enforcing = core.filter(id__in=Enforcement.objects.filter(_UNWANTED).values("by"))
    return core.filter(Exists(outvoted)).union(enforcing, voted_down, all=True)


def flagged_by_votes(kb: KnowledgeBase) -> dict[int, bool]:
    """By primary key, whether it is confirmed."""
    return dict(_flagged(kb.id))


def flagged_in(kb: KnowledgeBase) -> dict[int, bool]:
    """By primary key, whether it is confirmed."""
    return flagged_by_votes(kb) | rules_mixing_units(kb)


@dataclass
class Flags:
    """What a moderator should know of a rule."""

    sentences: list[str] = field(default_factory=list)
    #: The better-supported rules that it helps to prune, the best first.
    displaced: list[int] = field(default_factory=list)
    #: The rejected or voted-down rules that it helps to enforce, one for each idea.
    enforced: list[int] = field(default_factory=list)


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
    unwanted: dict[int, dict[int, Rule]] = {}
    enforcements = (
        Enforcement.objects.filter(_UNWANTED, by__in=core).select_related("rule").order_by("rule__number")
    )
    for enforcement in enforcements:
        unwanted.setdefault(enforcement.by_id, {}).setdefault(enforcement.rule.idea, enforcement.rule)
    return {
        rule.number: _flags(rule, outvoted.get(rule.id, []), list(unwanted.get(rule.id, {}).values()))
        for rule in rules
    }


def _flags(rule: Rule, outvoted: list[list[int]], unwanted: list[Rule]) -> Flags:
    flags = Flags(enforced=[other.number for other in unwanted])
    for other in unwanted[:_NAMED]:
        fate = f"the crowd has voted down ({other.support:+})" if other.is_live else "a moderator rejected"
        flags.sentences.append(f"It enforces rule {other.number}, which {fate}.")
    if len(unwanted) > _NAMED:
        flags.sentences.append(f"In all, it enforces {len(unwanted):,} rejected or voted-down ideas.")
    if outvoted:
        flags.displaced, ideas, supports = map(list, zip(*outvoted, strict=True))
        others = "an idea" if len(set(ideas)) == 1 else f"{len(set(ideas))} ideas"
        support = f"{supports[0]:+} against its {rule.support:+}"
        flags.sentences.append(f"It displaces {others} with more support ({support}).")
    if rule.standing == Standing.APPROVED and rule.support < 0 and rule.status != Status.REPLACED:
        flags.sentences.append(f"It is approved, but the crowd has voted it down ({rule.support:+}).")
    if rule.status not in OUT_OF_PLAY:
        flags.sentences += unit_flags(rule.text, rule.version)
    return flags
