"""Checks a short merge by a whole merge of the very same rules, and records what came of it."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from analysis.merging import terms
from analysis.merging.ranking import Rank
from community_kb.knowledge.models import Act
from community_kb.merging.models import Merge, MergeState, Outcome
from community_kb.merging.replaying import orders_of, replay
from community_kb.merging.short_or_whole import Solved, acts_between, solve
from community_kb.merging.snapshots import Mark
from community_kb.merging.verdicts import verdicts_of
from community_kb.proposals.models import Status

#: On a site that is never quiet, a check comes after this many times the wait for quiet.
_BUSY_WAITS = 20
#: `/healthz` tells of a difference for this long.
ALARM = timedelta(hours=24)
_MOST_LOGGED = 20

logger = logging.getLogger(__name__)


def quiet_for_long() -> Q:
    """Of the merge states: the latest merge is short, and none has followed it for a while."""
    return Q(last_short_at__lte=timezone.now() - timedelta(seconds=settings.CHECK_SECONDS))


def overdue() -> Q:
    """Of the merge states: short merges have followed each other for long, or one of them was wrong."""
    return Q(first_short_at__lte=timezone.now() - timedelta(seconds=_BUSY_WAITS * settings.CHECK_SECONDS))


def have_merges_agreed() -> bool:
    return not MergeState.objects.filter(differed_at__gt=timezone.now() - ALARM).exists()


def is_of_the_same_rules(merge: Merge, mark: Mark) -> bool:
    """Whether nothing has changed from the merge up to the mark. Asking for a merge changes nothing."""
    return mark.changed_revision <= merge.revision or acts_between(merge, mark) == {Act.MERGE}


def check(merge: Merge) -> None:
    """Checks any short merge here and now, unless its orders are no longer known."""
    kb = merge.kb
    kb.refresh_from_db()
    if kb.changed_revision <= merge.revision:
        whole = solve(kb.id, None, None, terms.silently)
        if is_of_the_same_rules(merge, whole.mark):
            check_against(merge, whole)
            return
    check_by_replay(merge)


def check_against(merge: Merge, whole: Solved) -> None:
    """Takes a whole merge of the same rules. This checks the ranks too."""
    differing = differing_verdicts(verdicts_of(merge), whole.verdicts)
    _record(merge, differing | _differing_ranks(merge, whole.lineup.ranks), is_decided=whole.proven)


def check_by_replay(merge: Merge) -> None:
    orders = orders_of(merge)
    if orders is not None:
        whole = replay(merge, orders)
        _record(merge, differing_verdicts(verdicts_of(merge), whole.verdicts), is_decided=whole.proven)


def differing_verdicts(short: Mapping[int, terms.Verdict], whole: Mapping[int, terms.Verdict]) -> set[int]:
    differing = short.keys() ^ whole.keys()
    differing.update(rule for rule in short.keys() & whole.keys() if not _agree(short[rule], whole[rule]))
    return differing


def _agree(short: terms.Verdict, whole: terms.Verdict) -> bool:
    """What either of them does not know is no difference.

    Nor is it one if they name different values of several that a rule would make impossible. Which comes
    first can depend on the order in which sums were encoded.
    """
    if short.holds is None or whole.holds is None:
        short = replace(short, holds=whole.holds)
    if short.orders_forbidden is None or whole.orders_forbidden is None:
        short = replace(short, orders_forbidden=whole.orders_forbidden)
    if short.value and whole.value:
        short = replace(short, value=whole.value)
    return short == whole


def _differing_ranks(merge: Merge, ranks: Mapping[int, Rank]) -> set[int]:
    stored = merge.verdicts().exclude(status=Status.REJECTED).values_list("rule", "idea", "support", "score")
    whole = {(rank.rule, rank.idea, rank.support, rank.score) for rank in ranks.values()}
    return {rule for rule, *_ in whole.symmetric_difference(stored)}


def _record(merge: Merge, differing: Collection[int], *, is_decided: bool) -> None:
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
        sorted(differing)[:_MOST_LOGGED],
    )
    now = timezone.now()
    state = MergeState.objects.filter(kb=merge.kb_id)
    state.update(differed_at=now)
    # Later short merges may have inherited the fault, so their check is overdue from now on.
    long_ago = now - timedelta(seconds=_BUSY_WAITS * settings.CHECK_SECONDS)
    state.exclude(first_short_at=None).update(first_short_at=long_ago)
