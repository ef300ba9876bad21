"""Stores a merge in one transaction, and writes only the verdicts that differ from the merge before.

Other writers wait while the knowledge base is locked, so all that can be is worked out before that.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from analysis.merging import results
from analysis.merging.inputs import Standing
from community_kb.knowledge.changes import lock
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.judged_orders import PendingOrders, counts_in
from community_kb.merging.models import Merge, Verdict
from community_kb.merging.outdated_reasons import carry_reasons_over, forget_reasons, update_cover_supports
from community_kb.merging.short_or_whole import Solved
from community_kb.merging.snapshots import fingerprint
from community_kb.merging.verdicts import VerdictColumns, columns_of, example_as_json
from community_kb.proposals.models import Rule, Status
from community_kb.proposals.statuses import set_status
from community_kb.runtime.database.leases import Lease
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches, insert_rows


class _Row(NamedTuple):
    """The columns of a `Verdict` row in which two merges can differ."""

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
    """What turns the stored verdicts into the new ones.

    A stored row is ended by setting its `until`, and is otherwise never changed, so past merges stay
    readable. A rule whose verdict or rank changes is therefore in both `ended` and `begun`.
    """

    #: By rule, the stored rows to end.
    ended: dict[int, _Row]
    ended_keys: list[int]
    #: By rule, the rows to add.
    begun: dict[int, _Row]

    @property
    def is_empty(self) -> bool:
        return not self.ended and not self.begun

    @property
    def new_supports(self) -> dict[int, int]:
        """Maps each pruned rule whose support has changed to its new support."""
        supports = {}
        for rule, new in self.begun.items():
            old = self.ended.get(rule)
            if old and new.status == Status.REDUNDANT and new.support != old.support:
                supports[rule] = new.support
        return supports


def store(kb: KnowledgeBase, solved: Solved, previous: Merge | None, lease: Lease, started: float) -> Merge:
    """Stores the merge and gives it. If a cross-check finds nothing to change, this gives `previous`.

    `started` is the `time.monotonic()` at which the merge began. Raises `LeaseLostError` if another worker
    has taken over, so an old result never replaces a newer.
    """
    still_current = previous if _is_current(previous, solved) else None
    if still_current and not solved.proven:
        # Running out of time says nothing against the merge that is there.
        lease.row.update(**_state_after(solved, time.monotonic() - started))
        return still_current

    # Only the lease's holder writes verdicts and explanations, so these can be compared before locking.
    difference = _difference(kb, solved)
    reasons = carry_reasons_over(kb, solved, previous)
    with_new_status = _rules_with_new_status(kb, solved, among=solved.scope)
    if still_current and difference.is_empty and not with_new_status:
        with transaction.atomic():
            lease.renew()
            forget_reasons(kb, reasons.outdated)
            state = _state_after(solved, time.monotonic() - started)
            lease.row.update(is_explained=reasons.is_explained, **state)
        return still_current

    merge = _new_merge(kb, solved, previous, difference)
    orders = _pending_orders(merge, solved, previous)
    with transaction.atomic():
        lock(kb)
        lease.renew()
        _write_verdicts(merge, difference)
        forget_reasons(kb, reasons.outdated)
        update_cover_supports(kb, difference.new_supports)
        _write_statuses(kb, solved, with_new_status)
        if orders:
            orders.save()
        kb.merged_revision = solved.mark.revision
        kb.unmerged_since = None if kb.up_to_date else solved.mark.at
        kb.save(update_fields=["revision", "merged_revision", "unmerged_since"])
        merge.seconds = time.monotonic() - started
        merge.save()
        lease.row.update(is_explained=reasons.is_explained, **_state_after(solved, merge.seconds))
    return merge


def _is_current(merge: Merge | None, solved: Solved) -> bool:
    """Whether the stored merge has seen every change that the new one has, and is not known to be wrong."""
    return merge is not None and not merge.is_wrong and solved.mark.changed_revision <= merge.revision


def _state_after(solved: Solved, seconds: float) -> dict[str, object]:
    """Gives the columns of `MergeState` that a merge sets. They tell every worker if a cross-check is due."""
    state: dict[str, object] = {"failure": "", "failed_at": None}
    if solved.is_short:
        now = timezone.now()
        return state | {"first_short_at": Coalesce("first_short_at", Value(now)), "last_short_at": now}
    # `checks` is `None` if the previous verdicts were taken over, which says nothing of how slow a merge is.
    if solved.checks is not None:
        state["seconds"] = seconds
    return state | {"first_short_at": None, "last_short_at": None}


# The verdicts


def _stored_rows(kb: int) -> QuerySet[Verdict, tuple[Any, ...]]:
    return Verdict.objects.filter(kb=kb, until=None).values_list("rule", "id", *_Row._fields)


@prepared
def _stored_rows_of(kb: int, rules: Collection[int]) -> QuerySet[Verdict, tuple[Any, ...]]:
    return _stored_rows(kb).filter(rule__in=rules)


def _difference(kb: KnowledgeBase, solved: Solved) -> _Difference:
    if solved.scope is None:
        stored = list(_stored_rows(kb.id))
    else:
        stored = []
        for batch in in_batches(solved.scope):
            stored += _stored_rows_of(kb.id, batch)
    difference = _Difference(ended={}, ended_keys=[], begun=_new_rows(solved))
    for rule, key, *columns in stored:
        if difference.begun.get(rule) == tuple(columns):
            del difference.begun[rule]
        else:
            difference.ended[rule] = _Row._make(columns)
            difference.ended_keys.append(key)
    return difference


def _new_rows(solved: Solved) -> dict[int, _Row]:
    """Gives the row that each rule in the merge's scope should have."""
    verdicts = solved.verdicts
    rules = list(verdicts) if solved.scope is None else sorted(verdicts.keys() & solved.scope)
    # Most rules share one verdict object. It is known by its `id`, as hashing costs more than all the rest.
    columns_by_id: dict[int, VerdictColumns] = {}
    rows = {}
    for rule in rules:
        verdict = verdicts[rule]
        if id(verdict) not in columns_by_id:
            columns_by_id[id(verdict)] = columns_of(verdict)
        status, cause, holds, orders_forbidden, is_refuted = columns_by_id[id(verdict)]
        is_approved = solved.lineup.proposals[rule].standing is Standing.APPROVED
        # A rejected rule has no rank, and is stored as an idea of its own with no votes.
        rank = solved.lineup.ranks.get(rule)
        idea = rank.idea if rank else rule
        support = rank.support if rank else 0
        score = rank.score if rank else 0
        rows[rule] = _Row(
            status, is_approved, idea, support, score, cause, holds, orders_forbidden, is_refuted
        )
    return rows


def _write_verdicts(merge: Merge, difference: _Difference) -> None:
    for batch in in_batches(difference.ended_keys):
        Verdict.objects.filter(id__in=batch).update(until=merge.number)
    new_rows = ((merge.kb_id, rule, merge.number, *row) for rule, row in difference.begun.items())
    insert_rows(Verdict, ["kb_id", "rule", "since", *_Row._fields], new_rows)


# The merge's own row, and its orders


def _new_merge(kb: KnowledgeBase, solved: Solved, previous: Merge | None, difference: _Difference) -> Merge:
    """Makes the `Merge`, which is not saved yet and still lacks its `seconds`."""
    mark = solved.mark
    counts = Counter(previous.counts if previous else {})
    counts += Counter(row.status for row in difference.begun.values())
    counts -= Counter(row.status for row in difference.ended.values())
    ideas = {rank.idea for rank in solved.lineup.ranks.values()}
    return Merge(
        kb=kb,
        number=previous.number + 1 if previous else 1,
        revision=mark.revision,
        last_entry=mark.last_entry,
        vocabulary_id=mark.vocabulary_id,
        examples=[example_as_json(example) for example in mark.examples],
        fingerprint=solved.fingerprint,
        core_fingerprint=_core_fingerprint(solved, previous),
        proven=solved.proven,
        checks=solved.checks,
        is_short=solved.is_short,
        counts=dict(counts),
        ideas=len(ideas),
        order_counts=counts_in(solved.orders),
    )


def _core_fingerprint(solved: Solved, previous: Merge | None) -> str:
    """Gives a digest of the core, locked and refuted rules, which are all that a warm solver needs."""
    if previous and solved.has_same_core:
        return previous.core_fingerprint
    rules = []
    for rule, verdict in solved.verdicts.items():
        is_core = verdict.status is results.Status.CORE
        if is_core or verdict.status is results.Status.LOCKED or verdict.is_refuted:
            meaning = solved.lineup.proposals[rule].meaning
            rules.append((rule, meaning, is_core, verdict.is_refuted, verdict.undecided))
    return fingerprint(solved.mark, sorted(rules))


def _pending_orders(merge: Merge, solved: Solved, previous: Merge | None) -> PendingOrders | None:
    """Prepares the orders for saving. Gives `None` if there are none, or the same rules have judged them."""
    has_same_core = previous is not None and previous.core_fingerprint == merge.core_fingerprint
    if has_same_core or not solved.mark.orders_key:
        return None
    # Only a short merge has a scope, and a short merge changes no order's status.
    has_same_statuses = solved.scope is not None
    return PendingOrders(merge, solved.mark.orders_key, solved.orders, has_same_statuses=has_same_statuses)


# The status on each rule's own row, which lists show and filter by


def _rule_rows(kb: int) -> QuerySet[Rule, tuple[int, str, str, str]]:
    return Rule.objects.filter(kb=kb).order_by().values_list("number", "status", "standing", "meaning")


@prepared
def _rule_rows_of(kb: int, numbers: Collection[int]) -> QuerySet[Rule, tuple[int, str, str, str]]:
    return _rule_rows(kb).filter(number__in=numbers)


def _rules_with_new_status(kb: KnowledgeBase, solved: Solved, among: Collection[int] | None) -> list[int]:
    """Gives the rules whose status must be written. If `among` is `None`, it looks at all rules.

    A rule that was decided on or changed during the merge keeps its status until the next one.
    """
    if among is None:
        rows = list(_rule_rows(kb.id))
    else:
        rows = []
        for batch in in_batches(among):
            rows += _rule_rows_of(kb.id, batch)
    numbers = []
    for number, status, standing, meaning in rows:
        merged = solved.lineup.proposals.get(number)
        is_as_merged = merged is not None and merged.standing == standing and merged.meaning == meaning
        if is_as_merged and status != solved.verdicts[number].status:
            numbers.append(number)
    return numbers


def _write_statuses(kb: KnowledgeBase, solved: Solved, candidates: list[int]) -> None:
    """Writes the new statuses, and raises `kb.revision` if there are any.

    The candidates were found before the lock, so that writers wait only while these few are looked at again.
    """
    by_status = defaultdict(list)
    for number in _rules_with_new_status(kb, solved, among=candidates):
        by_status[solved.verdicts[number].status].append(number)
    if by_status:
        kb.revision += 1
    for status, numbers in by_status.items():
        set_status(kb, numbers, Status(status), kb.revision)
