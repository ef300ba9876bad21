"""Counts in the background, when someone asks. Whoever still waits asks again, so no work is queued up."""

from dataclasses import dataclass
from enum import StrEnum, auto

from django.conf import settings

from analysis.counting import can_count, count_configurations
from analysis.formats.document import Document, SourceRule
from community_kb.counts.models import Count, Counter
from community_kb.database.leases import alone_in
from community_kb.merging.models import Merge
from community_kb.releases.models import Release
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.broker import app, send_soon


class CountState(StrEnum):
    KNOWN = auto()
    COUNTING = auto()
    #: The time ran out.
    UNKNOWN = auto()
    NOT_INSTALLED = auto()


@dataclass(frozen=True)
class Counted:
    state: CountState
    number: str | None = None


def count_of(rule_set: RuleSet) -> Counted:
    if stored := _stored(rule_set.merge):
        return Counted(CountState.KNOWN, stored.digits) if stored.digits else Counted(CountState.UNKNOWN)
    if not can_count():
        return Counted(CountState.NOT_INSTALLED)
    send_soon(count_merge, rule_set.merge.id, queue="counts")
    return Counted(CountState.COUNTING)


def _stored(merge: Merge) -> Count | None:
    """One that ran out of time is tried again if the operator has since allowed more."""
    counts = Count.objects.filter(kb=merge.kb_id, fingerprint=merge.core_fingerprint)
    return counts.exclude(digits="", seconds__lt=settings.COUNT_SECONDS).first()


@app.task
def count_merge(merge_id: int) -> None:
    merge = Merge.objects.filter(id=merge_id).first()
    if merge is None or _stored(merge):
        return
    with alone_in(Counter) as lease:
        if lease:
            _count(RuleSet(merge, Release.objects.filter(merge=merge).first()))


def _count(rule_set: RuleSet) -> None:
    merge, rules, seconds = rule_set.merge, rule_set.rules, settings.COUNT_SECONDS
    document = Document(
        rules.vocabulary, tuple(SourceRule(rules.formulas[rule], "") for rule in rules.in_force)
    )
    found = {"digits": count_configurations(document, seconds) or "", "seconds": seconds}
    counts, merges = Count.objects.filter(kb=merge.kb_id), Merge.objects.filter(kb=merge.kb_id)
    counts.exclude(fingerprint__in=merges.exclude(release=None).values("core_fingerprint")).exclude(
        fingerprint__in=list(merges.order_by("-number").values_list("core_fingerprint", flat=True)[:1])
    ).delete()
    counts.update_or_create(kb_id=merge.kb_id, fingerprint=merge.core_fingerprint, defaults=found)
