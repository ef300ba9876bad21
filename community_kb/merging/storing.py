"""Stores a merge whole or not at all, and only what differs from the one before."""

import time
from collections import Counter
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from analysis.merging.terms import Standing
from community_kb.database.leases import Lease
from community_kb.database.queries import in_batches, insert_rows
from community_kb.knowledge.changes import lock
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.explaining import forget_explanations, outdated_explanations, recount_covers
from community_kb.merging.judged_orders import PendingOrders, counts_in
from community_kb.merging.models import Merge, Verdict
from community_kb.merging.snapshots import fingerprint
from community_kb.merging.solving import Solved
from community_kb.merging.verdicts import IN_FORCE, columns_of
from community_kb.proposals.models import Rule, Status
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
    stored = previous.verdicts().values_list("rule", "id", *_Row._fields) if previous else []
    ended = [key for rule, key, *row in stored if rows.get(rule) != tuple(row)]
    unchanged = {rule for rule, _, *row in stored if rows.get(rule) == tuple(row)}
    recounted = [
        rule for rule, _, *row in stored if rule in rows and rows[rule].support != _Row(*row).support
    ]
    outdated = outdated_explanations(kb, solved, previous)
    merge, moving = _summary(kb, solved, previous), _moving(kb.rules.all(), solved)
    is_judged_anew = solved.checks is not None and solved.taken.orders_key
    orders = PendingOrders(merge, solved.taken.orders_key, solved.orders) if is_judged_anew else None
    with transaction.atomic():
        lock(kb)
        lease.renew()
        for batch in in_batches(ended):
            Verdict.objects.filter(id__in=batch).update(until=merge.number)
        begun = ((kb.id, rule, merge.number, *row) for rule, row in rows.items() if rule not in unchanged)
        insert_rows(Verdict, ["kb_id", "rule", "since", *_Row._fields], begun)
        forget_explanations(outdated)
        recount_covers(kb, recounted)
        _show_statuses(kb, solved, moving)
        if orders:
            orders.save()
        kb.merged_revision = solved.taken.revision
        kb.unmerged_since = None if kb.up_to_date else solved.taken.at
        kb.save()
        merge.seconds = time.monotonic() - started
        merge.save()
        lease.row.update(failure="", failed_at=None)
        if solved.checks is not None:
            lease.row.update(is_explained=False, seconds=merge.seconds)
    return merge


def _rows(solved: Solved) -> dict[int, _Row]:
    approved = {rule.id for rule in solved.taken.snapshot.proposals if rule.standing is Standing.APPROVED}
    ranks = {ranked.rule: (ranked.idea, ranked.support, ranked.score) for ranked in solved.lineup.ranks}
    causes = {verdict: columns_of(verdict) for verdict in set(solved.verdicts.values())}
    return {
        rule: _Row._make(
            (verdict.status.value, rule in approved, *ranks.get(rule, (rule, 0, 0)), *causes[verdict])
        )
        for rule, verdict in solved.verdicts.items()
    }


def _summary(kb: KnowledgeBase, solved: Solved, previous: Merge | None) -> Merge:
    taken, verdicts = solved.taken, solved.verdicts
    binding = (
        rule
        for rule in taken.snapshot.proposals
        if verdicts[rule.id].status.value in IN_FORCE or verdicts[rule.id].is_refuted
    )
    return Merge(
        kb=kb,
        number=previous.number + 1 if previous else 1,
        revision=taken.revision,
        vocabulary_id=taken.vocabulary_id,
        examples=[[example.name, example.choices] for example in taken.snapshot.examples],
        fingerprint=solved.fingerprint,
        core_fingerprint=fingerprint(taken, ((rule.id, rule.meaning, verdicts[rule.id]) for rule in binding)),
        proven=solved.proven,
        checks=solved.checks,
        counts=dict(Counter(verdict.status.value for verdict in verdicts.values())),
        ideas=len({ranked.idea for ranked in solved.lineup.ranks}),
        order_counts=counts_in(solved.orders),
    )


def _moving(rules: QuerySet[Rule], solved: Solved) -> list[int]:
    """A rule that was decided on or changed during the merge keeps its status until the next one."""
    return [
        number
        for number, status, *now in rules.order_by().values_list("number", "status", "standing", "meaning")
        if solved.taken.seen.get(number) == tuple(now) and status != solved.verdicts[number].status
    ]


def _show_statuses(kb: KnowledgeBase, solved: Solved, moving: list[int]) -> None:
    """`moving` was found before the lock, so that writers wait only while these few are looked at again."""
    moved: dict[Status, list[int]] = {}
    for batch in in_batches(moving):
        for number in _moving(kb.rules.filter(number__in=batch), solved):
            moved.setdefault(Status(solved.verdicts[number].status), []).append(number)
    kb.revision += bool(moved)
    for new, numbers in moved.items():
        set_status(kb, numbers, new, kb.revision)
