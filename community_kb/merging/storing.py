"""Stores a merge whole or not at all, and only what differs from the one before."""

import time
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from analysis.merging import terms
from analysis.merging.terms import Standing
from community_kb.knowledge.changes import lock
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.judged_orders import PendingOrders, counts_in
from community_kb.merging.models import Merge, Verdict
from community_kb.merging.outdated_reasons import forget_explanations, recount_covers, review_explanations
from community_kb.merging.short_or_whole import Solved
from community_kb.merging.snapshots import fingerprint
from community_kb.merging.verdicts import columns_of
from community_kb.proposals.models import Rule, Status
from community_kb.proposals.statuses import set_status
from community_kb.runtime.database.leases import Lease
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches, insert_rows


class _Row(NamedTuple):
    status: str
    is_approved: bool
    idea: int
    support: int
    score: int
    cause: str
    holds: bool | None
    orders_forbidden: int | None
    is_refuted: bool


@dataclass(frozen=True)
class _Difference:
    """From the stored verdicts to the new ones, by rule."""

    #: The rows that cease to hold, and their primary keys.
    ended: dict[int, _Row]
    ended_keys: list[int]
    begun: dict[int, _Row]

    @property
    def new_supports(self) -> dict[int, int]:
        """Of the pruned rules whose support has changed."""
        return {
            rule: row.support
            for rule, row in self.begun.items()
            if row.status == Status.REDUNDANT
            and rule in self.ended
            and self.ended[rule].support != row.support
        }


def store(kb: KnowledgeBase, solved: Solved, previous: Merge | None, lease: Lease, started: float) -> Merge:
    """Gives the latest merge. That is still the previous one if this was only a check, and has no news.

    Raises `LeaseLostError` if another worker has taken over, so an old result never replaces a newer.
    """
    still_current = previous if _is_current(previous, solved) else None
    if still_current and not solved.proven:
        # Running out of time says nothing against the merge that is there.
        lease.row.update(**_state_after(solved, time.monotonic() - started))
        return still_current

    # Only the lease's holder writes verdicts and explanations, so these can be compared before locking.
    difference = _difference(kb, solved)
    outdated, is_explained = review_explanations(kb, solved, previous)
    moving = _moving(kb, solved, solved.scope)
    if still_current and not (difference.ended or difference.begun or moving):
        with transaction.atomic():
            lease.renew()
            forget_explanations(kb, outdated)
            lease.row.update(is_explained=is_explained, **_state_after(solved, time.monotonic() - started))
        return still_current

    merge = _summary(kb, solved, previous, difference)
    orders = _pending_orders(merge, solved, previous)
    with transaction.atomic():
        lock(kb)
        lease.renew()
        for batch in in_batches(difference.ended_keys):
            Verdict.objects.filter(id__in=batch).update(until=merge.number)
        new_rows = ((kb.id, rule, merge.number, *row) for rule, row in difference.begun.items())
        insert_rows(Verdict, ["kb_id", "rule", "since", *_Row._fields], new_rows)
        forget_explanations(kb, outdated)
        recount_covers(kb, difference.new_supports)
        _show_statuses(kb, solved, moving)
        if orders:
            orders.save()
        kb.merged_revision = solved.mark.revision
        kb.unmerged_since = None if kb.up_to_date else solved.mark.at
        kb.save(update_fields=["revision", "merged_revision", "unmerged_since"])
        merge.seconds = time.monotonic() - started
        merge.save()
        lease.row.update(is_explained=is_explained, **_state_after(solved, merge.seconds))
    return merge


def _is_current(merge: Merge | None, solved: Solved) -> bool:
    return merge is not None and not merge.is_wrong and solved.mark.changed_revision <= merge.revision


def _pending_orders(merge: Merge, solved: Solved, previous: Merge | None) -> PendingOrders | None:
    has_same_core = previous is not None and previous.core_fingerprint == merge.core_fingerprint
    if has_same_core or not solved.mark.orders_key:
        return None
    # The short way changes no order's status.
    return PendingOrders(
        merge, solved.mark.orders_key, solved.orders, has_same_statuses=solved.scope is not None
    )


def _latest_rows(kb: int) -> QuerySet[Verdict, tuple[Any, ...]]:
    return Verdict.objects.filter(kb=kb, until=None).values_list("rule", "id", *_Row._fields)


@prepared
def _latest_rows_of(kb: int, rules: Collection[int]) -> QuerySet[Verdict, tuple[Any, ...]]:
    return _latest_rows(kb).filter(rule__in=rules)


def _difference(kb: KnowledgeBase, solved: Solved) -> _Difference:
    if solved.scope is None:
        stored = list(_latest_rows(kb.id))
    else:
        stored = [row for batch in in_batches(solved.scope) for row in _latest_rows_of(kb.id, batch)]
    difference = _Difference(ended={}, ended_keys=[], begun=_rows(solved))
    for rule, key, *columns in stored:
        if difference.begun.get(rule) == tuple(columns):
            del difference.begun[rule]
        else:
            difference.ended[rule] = _Row._make(columns)
            difference.ended_keys.append(key)
    return difference


def _state_after(solved: Solved, seconds: float) -> dict[str, object]:
    """The columns of `MergeState` that a merge sets. They tell every worker whether a check is owed."""
    state: dict[str, object] = {"failure": "", "failed_at": None}
    if solved.is_short:
        now = timezone.now()
        return state | {"first_short_at": Coalesce("first_short_at", Value(now)), "last_short_at": now}
    if solved.checks is not None:
        state["seconds"] = seconds
    return state | {"first_short_at": None, "last_short_at": None}


def _rows(solved: Solved) -> dict[int, _Row]:
    proposals = solved.lineup.proposals
    verdicts = solved.verdicts
    rows = {}
    causes: dict[int, tuple[Any, ...]] = {}
    for rule in verdicts if solved.scope is None else sorted(verdicts.keys() & solved.scope):
        verdict = verdicts[rule]
        ranked = solved.lineup.ranks.get(rule)
        # Most rules share one verdict, and hashing it would cost more than all the rest.
        if id(verdict) not in causes:
            causes[id(verdict)] = verdict.status.value, *columns_of(verdict)
        status, *cause = causes[id(verdict)]
        figures = (ranked.idea, ranked.support, ranked.score) if ranked else (rule, 0, 0)
        rows[rule] = _Row._make((status, proposals[rule].standing is Standing.APPROVED, *figures, *cause))
    return rows


def _summary(kb: KnowledgeBase, solved: Solved, previous: Merge | None, difference: _Difference) -> Merge:
    mark = solved.mark
    counts = Counter(previous.counts if previous else {})
    counts += Counter(row.status for row in difference.begun.values())
    counts -= Counter(row.status for row in difference.ended.values())
    return Merge(
        kb=kb,
        number=previous.number + 1 if previous else 1,
        revision=mark.revision,
        last_entry=mark.last_entry,
        vocabulary_id=mark.vocabulary_id,
        examples=[[example.name, example.choices] for example in mark.examples],
        fingerprint=solved.fingerprint,
        core_fingerprint=_core_fingerprint(solved, previous),
        proven=solved.proven,
        checks=solved.checks,
        is_short=solved.is_short,
        counts=dict(counts),
        ideas=len(set(map(attrgetter("idea"), solved.lineup.ranks.values()))),
        order_counts=counts_in(solved.orders),
    )


def _core_fingerprint(solved: Solved, previous: Merge | None) -> str:
    if previous and solved.has_same_core:
        return previous.core_fingerprint
    proposals = solved.lineup.proposals
    core = terms.Status.CORE
    binding = sorted(
        (rule, proposals[rule].meaning, verdict.status is core, verdict.is_refuted, verdict.undecided)
        for rule, verdict in solved.verdicts.items()
        if verdict.status is core or verdict.status is terms.Status.LOCKED or verdict.is_refuted
    )
    return fingerprint(solved.mark, binding)


def _shown(kb: int) -> QuerySet[Rule, tuple[int, str, str, str]]:
    return Rule.objects.filter(kb=kb).order_by().values_list("number", "status", "standing", "meaning")


@prepared
def _shown_of(kb: int, numbers: Collection[int]) -> QuerySet[Rule, tuple[int, str, str, str]]:
    return _shown(kb).filter(number__in=numbers)


def _moving(kb: KnowledgeBase, solved: Solved, scope: Collection[int] | None) -> list[int]:
    """A rule that was decided on or changed during the merge keeps its status until the next one."""
    if scope is None:
        shown = list(_shown(kb.id))
    else:
        shown = [row for batch in in_batches(scope) for row in _shown_of(kb.id, batch)]
    moving = []
    for number, status, standing, meaning in shown:
        seen = solved.lineup.proposals.get(number)
        is_as_seen = seen is not None and (seen.standing, seen.meaning) == (standing, meaning)
        if is_as_seen and status != solved.verdicts[number].status:
            moving.append(number)
    return moving


def _show_statuses(kb: KnowledgeBase, solved: Solved, moving: list[int]) -> None:
    """`moving` was found before the lock, so that writers wait only while these few are looked at again."""
    moved: dict[terms.Status, list[int]] = {}
    for number in _moving(kb, solved, moving):
        moved.setdefault(solved.verdicts[number].status, []).append(number)
    kb.revision += bool(moved)
    for new, numbers in moved.items():
        set_status(kb, numbers, Status(new), kb.revision)
