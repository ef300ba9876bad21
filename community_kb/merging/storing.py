"""Stores a merge whole or not at all, and only what differs from the one before."""

import time
from collections import Counter
from collections.abc import Collection, Iterable
from operator import attrgetter
from typing import Any, NamedTuple

from django.db import transaction

from analysis.merging import terms
from analysis.merging.terms import Standing
from community_kb.database.leases import Lease
from community_kb.database.queries import in_batches, insert_rows, rows_among
from community_kb.knowledge.changes import lock
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.explanations import forget_explanations, recount_covers, review_explanations
from community_kb.merging.judged_orders import PendingOrders, counts_in
from community_kb.merging.models import Merge, Verdict
from community_kb.merging.snapshots import fingerprint
from community_kb.merging.solving import Solved
from community_kb.merging.verdicts import columns_of
from community_kb.proposals.models import Status
from community_kb.proposals.statuses import set_status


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


def store(kb: KnowledgeBase, solved: Solved, previous: Merge | None, lease: Lease, started: float) -> Merge:
    """Raises `LeaseLostError` if another worker has taken over, so an old result never replaces a newer."""
    # Only the lease's holder writes verdicts and explanations, so these can be compared before locking.
    rows = _rows(solved)
    stored = rows_among(Verdict.objects.filter(kb=kb, until=None), "rule", solved.scope, "id", *_Row._fields)
    ended = {rule: (key, _Row._make(row)) for rule, key, *row in stored if rows.get(rule) != tuple(row)}
    unchanged = {rule for rule, *_ in stored}.difference(ended)
    begun = {rule: row for rule, row in rows.items() if rule not in unchanged}
    recounted = [
        rule for rule, (_, row) in ended.items() if rule in rows and rows[rule].support != row.support
    ]
    outdated, is_explained = review_explanations(kb, solved, previous)
    merge = _summary(kb, solved, previous, [row for _, row in ended.values()], begun.values())
    moving = _moving(kb, solved, solved.scope)
    is_same_core = previous and previous.core_fingerprint == merge.core_fingerprint
    orders = (
        PendingOrders(merge, solved.mark.orders_key, solved.orders)
        if solved.mark.orders_key and not is_same_core
        else None
    )
    with transaction.atomic():
        lock(kb)
        lease.renew()
        for batch in in_batches(key for key, _ in ended.values()):
            Verdict.objects.filter(id__in=batch).update(until=merge.number)
        new_rows = ((kb.id, rule, merge.number, *row) for rule, row in begun.items())
        insert_rows(Verdict, ["kb_id", "rule", "since", *_Row._fields], new_rows)
        forget_explanations(kb, outdated)
        recount_covers(kb, recounted)
        _show_statuses(kb, solved, moving)
        if orders:
            orders.save()
        kb.merged_revision = solved.mark.revision
        kb.unmerged_since = None if kb.up_to_date else solved.mark.at
        kb.save()
        merge.seconds = time.monotonic() - started
        merge.save()
        state: dict[str, object] = (
            {} if solved.is_short or solved.checks is None else {"seconds": merge.seconds}
        )
        lease.row.update(failure="", failed_at=None, is_explained=is_explained, **state)
    return merge


def _rows(solved: Solved) -> dict[int, _Row]:
    proposals, ranks, verdicts = solved.seating.proposals, solved.seating.ranks, solved.verdicts
    rows, causes = {}, dict[int, tuple[Any, ...]]()
    for rule in verdicts if solved.scope is None else sorted(verdicts.keys() & solved.scope):
        verdict, ranked = verdicts[rule], ranks.get(rule)
        # Most rules share one verdict, and hashing it would cost more than all the rest.
        if id(verdict) not in causes:
            causes[id(verdict)] = verdict.status.value, *columns_of(verdict)
        status, *cause = causes[id(verdict)]
        figures = (ranked.idea, ranked.support, ranked.score) if ranked else (rule, 0, 0)
        rows[rule] = _Row._make((status, proposals[rule].standing is Standing.APPROVED, *figures, *cause))
    return rows


def _summary(
    kb: KnowledgeBase, solved: Solved, previous: Merge | None, ended: Iterable[_Row], begun: Iterable[_Row]
) -> Merge:
    mark, proposals = solved.mark, solved.seating.proposals
    counts = Counter(previous.counts if previous else {}) + Counter(row.status for row in begun)
    core, locked = terms.Status.CORE, terms.Status.LOCKED
    binding = sorted(
        (rule, proposals[rule].meaning, it.status is core, it.is_refuted, it.undecided)
        for rule, it in solved.verdicts.items()
        if it.status is core or it.status is locked or it.is_refuted
    )
    return Merge(
        kb=kb,
        number=previous.number + 1 if previous else 1,
        revision=mark.revision,
        vocabulary_id=mark.vocabulary_id,
        examples=[[example.name, example.choices] for example in mark.examples],
        fingerprint=solved.fingerprint,
        core_fingerprint=fingerprint(mark, binding),
        proven=solved.proven,
        checks=solved.checks,
        is_short=solved.is_short,
        counts=dict(counts - Counter(row.status for row in ended)),
        ideas=len(set(map(attrgetter("idea"), solved.seating.ranks.values()))),
        order_counts=counts_in(solved.orders),
    )


def _moving(kb: KnowledgeBase, solved: Solved, scope: Collection[int] | None) -> list[int]:
    """A rule that was decided on or changed during the merge keeps its status until the next one."""
    proposals, verdicts = solved.seating.proposals, solved.verdicts
    return [
        number
        for number, status, standing, meaning in rows_among(
            kb.rules.all(), "number", scope, "status", "standing", "meaning"
        )
        if (seen := proposals.get(number))
        and status != verdicts[number].status
        and (seen.standing, seen.meaning) == (standing, meaning)
    ]


def _show_statuses(kb: KnowledgeBase, solved: Solved, moving: list[int]) -> None:
    """`moving` was found before the lock, so that writers wait only while these few are looked at again."""
    moved: dict[terms.Status, list[int]] = {}
    for number in _moving(kb, solved, moving):
        moved.setdefault(solved.verdicts[number].status, []).append(number)
    kb.revision += bool(moved)
    for new, numbers in moved.items():
        set_status(kb, numbers, Status(new), kb.revision)
