"""Counts configurations in a Celery task, when someone asks for the number.

A task that finds another count running just ends. Whoever still waits asks again, so no work piles up.
"""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum, auto

from django.conf import settings
from django.utils import timezone

from analysis.counting import CountInterruptedError, can_count, count_configurations
from analysis.formats.document import Document, SourceRule
from community_kb.merging.models import Merge
from community_kb.releases.counts.models import Count, Counter
from community_kb.releases.models import Release
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.broker import app, send_soon
from community_kb.runtime.database.leases import alone_in

#: The waits between the tries of a count that keeps being interrupted. When they are used up, it is given up.
PAUSES = (
    timedelta(seconds=10),
    timedelta(minutes=2),
    timedelta(hours=1),
    timedelta(days=1),
    timedelta(days=7),
)

logger = logging.getLogger(__name__)


class CountState(StrEnum):
    KNOWN = auto()
    COUNTING = auto()
    #: The time ran out, or the count was interrupted.
    UNKNOWN = auto()
    NOT_INSTALLED = auto()


@dataclass(frozen=True)
class Counted:
    """What is known of the number of configurations. `number` has its digits."""

    state: CountState
    number: str | None = None
    #: Whether an unknown number will be counted again, if it is asked for later.
    is_postponed: bool = False


def count_of(rule_set: RuleSet) -> Counted:
    """Gives the stored count, and starts counting if there is none or another try is due."""
    stored = _stored(rule_set.merge)
    if stored and stored.digits:
        return Counted(CountState.KNOWN, stored.digits)
    if stored and not _is_retry_due(stored):
        return Counted(CountState.UNKNOWN, is_postponed=stored.retry_at is not None)
    if not can_count():
        return Counted(CountState.NOT_INSTALLED)
    send_soon(count_merge, rule_set.merge.id, queue="counts")
    return Counted(CountState.COUNTING)


def _stored(merge: Merge) -> Count | None:
    """Gives the stored count. A failed one is ignored if the operator has since allowed more time."""
    counts = Count.objects.filter(kb=merge.kb_id, fingerprint=merge.core_fingerprint)
    return counts.exclude(digits="", seconds__lt=settings.COUNT_SECONDS).first()


def _is_retry_due(count: Count) -> bool:
    return count.retry_at is not None and count.retry_at <= timezone.now()


@app.task
def count_merge(merge_id: int) -> None:
    """Counts the merge's configurations, unless that is done already or another count is running."""
    merge = Merge.objects.filter(id=merge_id).first()
    if merge is None:
        return
    with alone_in(Counter) as lease:
        if lease is None:
            return
        earlier = _stored(merge)
        if earlier is None:
            _count(merge, tries=1)
        elif _is_retry_due(earlier):
            _count(merge, tries=earlier.tries + 1)


def _count(merge: Merge, tries: int) -> None:
    _forget_outdated_counts(merge.kb_id)
    may_retry = tries <= len(PAUSES)
    # Stored first, so that the try counts even if this process does not survive it.
    _store(merge, tries, retry_at=timezone.now() if may_retry else None)
    try:
        digits = count_configurations(_rules_in_force(merge), settings.COUNT_SECONDS)
    except CountInterruptedError as error:
        logger.warning("A count was interrupted, at try %d of %d. %s", tries, len(PAUSES) + 1, error)
        if may_retry:
            _store(merge, tries, retry_at=timezone.now() + PAUSES[tries - 1])
    else:
        _store(merge, tries, digits=digits or "")


def _rules_in_force(merge: Merge) -> Document:
    release = Release.objects.filter(merge=merge).first()
    rules = RuleSet(merge, release).rules
    in_force = tuple(SourceRule(rules.formulas[rule], "") for rule in rules.in_force)
    return Document(rules.vocabulary, in_force)


def _store(merge: Merge, tries: int, digits: str = "", retry_at: datetime | None = None) -> None:
    Count.objects.update_or_create(
        kb_id=merge.kb_id,
        fingerprint=merge.core_fingerprint,
        defaults={"digits": digits, "seconds": settings.COUNT_SECONDS, "tries": tries, "retry_at": retry_at},
    )


def _forget_outdated_counts(kb_id: int) -> None:
    """Deletes all counts but those of the releases and of the latest merge."""
    fingerprints = Merge.objects.filter(kb=kb_id).values_list("core_fingerprint", flat=True)
    released = fingerprints.exclude(release=None)
    latest = list(fingerprints.order_by("-number")[:1])
    counts = Count.objects.filter(kb=kb_id)
    counts.exclude(fingerprint__in=released).exclude(fingerprint__in=latest).delete()
