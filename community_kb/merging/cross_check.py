"""Checks a short merge against a whole merge of the very same rules, and records the outcome.

The whole merge is the algorithm of record, and the short way is only a cache of it. If the two differ, the
short merge is marked as wrong and can never be published, an error is logged, and `/healthz` reports it.
"""

import logging
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from analysis.merging import results
from analysis.merging.progress import silently
from analysis.merging.ranking import Rank
from community_kb.knowledge.models import Act
from community_kb.merging.models import Merge, MergeState, Outcome
from community_kb.merging.replaying import orders_of, replay
from community_kb.merging.short_or_whole import Solved, acts_between, solve
from community_kb.merging.snapshots import Mark
from community_kb.merging.verdicts import verdicts_of
from community_kb.proposals.models import Status

#: On a site that is never quiet, a check is overdue after this many times `CHECK_SECONDS`.
_OVERDUE_FACTOR = 20
#: `/healthz` reports a difference for this long.
ALARM = timedelta(hours=24)
_MOST_RULES_LOGGED = 20

logger = logging.getLogger(__name__)


def quiet_for_long() -> Q:
    """Matches a `MergeState` whose latest merge is short, and is at least `CHECK_SECONDS` old."""
    return Q(last_short_at__lte=timezone.now() - timedelta(seconds=settings.CHECK_SECONDS))


def overdue() -> Q:
    """Matches a `MergeState` where short merges have followed each other for long, or one was wrong."""
    return Q(first_short_at__lte=timezone.now() - _overdue_after())


def _overdue_after() -> timedelta:
    return timedelta(seconds=_OVERDUE_FACTOR * settings.CHECK_SECONDS)


def have_merges_agreed() -> bool:
    """Whether no short merge of any knowledge base has lately turned out to be wrong."""
    return not MergeState.objects.filter(differed_at__gt=timezone.now() - ALARM).exists()


def is_of_the_same_rules(merge: Merge, mark: Mark) -> bool:
    """Whether nothing has changed from the merge up to the mark, apart from a press of "Merge now"."""
    return mark.changed_revision <= merge.revision or acts_between(merge, mark) == {Act.MERGE}


def check_now(merge: Merge) -> None:
    """Checks a short merge in this process, without a lease. It need not be the latest merge."""
    kb = merge.kb
    kb.refresh_from_db()
    if kb.changed_revision <= merge.revision:
        whole = solve(kb.id, previous=None, remembered=None, progress=silently)
        # A change may have landed just before the snapshot was taken.
        if is_of_the_same_rules(merge, whole.mark):
            check_against(merge, whole)
            return
    check_by_replay(merge)


def check_against(merge: Merge, whole: Solved) -> None:
    """Compares a short merge's verdicts and ranks with those of a whole merge of the same rules."""
    differing = differing_verdicts(verdicts_of(merge), whole.verdicts)
    differing |= _differing_ranks(merge, whole.lineup.ranks)
    _record_outcome(merge, differing, is_decided=whole.proven)


def check_by_replay(merge: Merge) -> None:
    """Compares a short merge's verdicts with a replay's. It stays unchecked if its orders are gone."""
    orders = orders_of(merge)
    if orders is None:
        return
    whole = replay(merge, orders)
    differing = differing_verdicts(verdicts_of(merge), whole.verdicts)
    _record_outcome(merge, differing, is_decided=whole.proven)


def differing_verdicts(
    short: Mapping[int, results.Verdict], whole: Mapping[int, results.Verdict]
) -> set[int]:
    """Gives the rules on which two merges disagree, and those that only one of them has."""
    in_only_one = short.keys() ^ whole.keys()
    in_both = short.keys() & whole.keys()
    return in_only_one | {rule for rule in in_both if not _agree(short[rule], whole[rule])}


def _agree(short: results.Verdict, whole: results.Verdict) -> bool:
    """Whether two verdicts are equal, leaving out what either of them does not know.

    If a rule would make several values impossible, the verdicts may also name different ones. Which value is
    found first can depend on which sum was encoded first.
    """
    if short.holds_anyway is None or whole.holds_anyway is None:
        short = replace(short, holds_anyway=whole.holds_anyway)
    if short.orders_forbidden is None or whole.orders_forbidden is None:
        short = replace(short, orders_forbidden=whole.orders_forbidden)
    if short.value and whole.value:
        short = replace(short, value=whole.value)
    return short == whole


def _differing_ranks(merge: Merge, ranks: Mapping[int, Rank]) -> set[int]:
    ranked = merge.verdicts().exclude(status=Status.REJECTED)
    stored = set(ranked.values_list("rule", "idea", "support", "score"))
    expected = {(rank.rule, rank.idea, rank.support, rank.score) for rank in ranks.values()}
    return {rule for rule, *_ in stored ^ expected}


def _record_outcome(merge: Merge, differing: Collection[int], *, is_decided: bool) -> None:
    if not is_decided:
        merge.outcome = Outcome.UNDECIDED
        logger.warning("Time ran out on checking %s of %s.", merge, merge.kb.slug)
    elif differing:
        merge.outcome = Outcome.DIFFERED
        _raise_alarm(merge, differing)
    else:
        merge.outcome = Outcome.AGREED
    merge.save(update_fields=["outcome"])


def _raise_alarm(merge: Merge, differing: Collection[int]) -> None:
    logger.error(
        "A whole merge differs from the short %s of %s on %d rules, among them %s. The whole merge wins. "
        "Please report this.",
        merge,
        merge.kb.slug,
        len(differing),
        sorted(differing)[:_MOST_RULES_LOGGED],
    )
    now = timezone.now()
    state = MergeState.objects.filter(kb=merge.kb_id)
    state.update(differed_at=now)
    # Later short merges may have inherited the fault, so their check is overdue from now on.
    state.exclude(first_short_at=None).update(first_short_at=now - _overdue_after())
