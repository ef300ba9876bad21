"""What a release of a merge would do that a moderator may not want.

It could refuse orders that the last release allowed, drop rules of that release, imply ideas that were voted
down, or rest on rules that few people back.
"""

from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q, QuerySet

from analysis import Budget
from analysis.merging.completions import Completions
from analysis.orders import OrderStatus, positions_in
from analysis.questions.advisor import Advisor
from analysis.questions.merged import Merged
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import renames_between
from community_kb.merging.judged_orders import orders_key
from community_kb.merging.models import JudgedOrders, Merge
from community_kb.merging.retired_orders import has_retirements, rules_without_retirements
from community_kb.merging.verdicts import ADMITTED
from community_kb.orders.models import Combination
from community_kb.orders.order_book import combinations_of, read_book
from community_kb.proposals.models import Edit, EditKind, Rule, Status
from community_kb.releases.comparison import renamed
from community_kb.releases.models import Release
from community_kb.releases.publishing import UNAPPROVED_FIRST, unbacked
from community_kb.releases.rule_sets import Quoted, RuleSet
from community_kb.runtime.database.connections import consistent_read

_SECONDS = 10.0


@dataclass(frozen=True)
class Dropped(Quoted):
    """A rule, as the last release has it, that is no longer admitted or has come to mean something else."""

    status: Status
    #: Whether the rules in force still imply it. `None` if time ran out on that.
    holds: bool | None
    #: Whether an edit has changed its meaning.
    is_changed: bool


@dataclass(frozen=True)
class RefusedOrders:
    """The orders that the merge forbids and the last release allowed. Before any release, all it forbids."""

    count: int = 0
    #: How many of them would be possible if no value were retired.
    retired: int = 0
    #: The primary keys of the others' combinations, and of theirs. Equal orders share one `Combination`.
    combinations: Set[int] = frozenset()
    retired_combinations: Set[int] = frozenset()
    #: False if time ran out, so that there may be more.
    is_complete: bool = True

    @property
    def by_rules(self) -> int:
        """How many would be refused even if no value were retired."""
        return self.count - self.retired


class _WithoutRetirements(RuleSet):
    """The rules by which a merge would judge the stored orders if no value were retired."""

    @cached_property
    def rules(self) -> Merged:
        return rules_without_retirements(self.merge, for_stored_orders=True)


@dataclass(frozen=True)
class ReleasePreview:
    previous: Release | None
    refused_orders: RefusedOrders
    #: The numbers of the core rules that only their author backs, or that one vote would take out.
    thinly_backed: list[int]
    #: The number of one rule for each rejected or voted-down idea that the release would imply.
    voted_down: list[int]
    dropped: list[Dropped]

    @property
    def is_clear(self) -> bool:
        """Whether there is nothing to warn of."""
        if self.refused_orders.by_rules or not self.refused_orders.is_complete:
            return False
        return not (self.thinly_backed or self.voted_down or self.dropped)


def preview_release(kb: KnowledgeBase, merge: Merge) -> ReleasePreview:
    previous = kb.releases.exclude(merge=merge).select_related("merge").first()
    return ReleasePreview(
        previous=previous,
        refused_orders=_refused_orders(kb, merge, previous),
        thinly_backed=_thinly_backed(kb, merge),
        voted_down=_voted_down(merge),
        dropped=_dropped(merge, previous) if previous else [],
    )


def _thinly_backed(kb: KnowledgeBase, merge: Merge) -> list[int]:
    at_the_quorum = merge.verdicts().filter(status=Status.CORE, is_approved=False, support__lte=kb.quorum)
    is_thin = Q(number__in=at_the_quorum.values("rule")) | Q(id__in=unbacked(kb, merge).values("id"))
    rules = kb.rules.filter(is_thin).order_by(UNAPPROVED_FIRST, "support", "number")
    return list(rules.values_list("number", flat=True))


def _voted_down(merge: Merge) -> list[int]:
    holding = merge.verdicts().filter(Q(holds=True) | Q(status__in=ADMITTED))
    unwanted = holding.filter(Q(support__lt=0) | Q(status=Status.REJECTED)).order_by("support", "rule")
    rules = Rule.objects.filter(kb=merge.kb_id, number__in=unwanted.values("rule"))
    meanings = dict(rules.values_list("number", "meaning"))
    first_by_meaning: dict[str, int] = {}
    for number in unwanted.values_list("rule", flat=True):
        first_by_meaning.setdefault(meanings[number], number)
    return list(first_by_meaning.values())


def _dropped(merge: Merge, previous: Release) -> list[Dropped]:
    verdicts = merge.verdicts().filter(rule__in=previous.rules.values("number"))
    rows = verdicts.values_list("rule", "status", "holds")
    outcomes = {rule: (Status(status), holds) for rule, status, holds in rows}
    changed = _changed_between(previous.merge, merge)
    dropped = []
    version = previous.vocabulary_id
    for number, text, sentence in previous.rules.values_list("number", "text", "sentence"):
        # Only a withdrawn rule has no verdict.
        status, holds = outcomes.get(number, (Status.WITHDRAWN, False))
        if number in changed:
            dropped.append(Dropped(number, text, sentence, version, status, holds=False, is_changed=True))
        elif status not in ADMITTED:
            dropped.append(Dropped(number, text, sentence, version, status, holds=holds, is_changed=False))
    return dropped


def _changed_between(first: Merge, second: Merge) -> set[int]:
    """Gives the rules whose meaning was edited between two merges, whichever of them is the earlier."""
    earlier, later = sorted([first.revision, second.revision])
    edits = Edit.objects.filter(rule__kb=first.kb_id, kind=EditKind.CHANGED)
    return set(edits.filter(revision__range=(earlier + 1, later)).values_list("rule__number", flat=True))


def _refused_orders(kb: KnowledgeBase, merge: Merge, previous: Release | None) -> RefusedOrders:
    if not kb.orders_revision:
        return RefusedOrders()
    budget = Budget().within(_SECONDS)
    with consistent_read():
        kb.refresh_from_db()
        candidates = _maybe_forbidden(kb, merge)
        weights = dict(candidates.values_list("id", "weight"))
        refused, is_complete = _judged_as(OrderStatus.FORBIDDEN, kb, RuleSet(merge), candidates, budget)
        if previous and refused:
            released = RuleSet(previous.merge, previous)
            allowed = _judged_as(OrderStatus.POSSIBLE, kb, released, candidates, budget)
            refused &= allowed.keys
            is_complete = is_complete and allowed.is_complete
        retired: set[int] = set()
        if refused and has_retirements(merge):
            unretired = _judged_as(OrderStatus.POSSIBLE, kb, _WithoutRetirements(merge), candidates, budget)
            retired = refused & unretired.keys
    return RefusedOrders(
        count=sum(weights[key] for key in refused),
        retired=sum(weights[key] for key in retired),
        combinations=refused - retired,
        retired_combinations=retired,
        is_complete=is_complete,
    )


def _maybe_forbidden(kb: KnowledgeBase, merge: Merge) -> QuerySet[Combination]:
    """Gives the combinations that the merge may forbid.

    If their stored statuses come from this merge's rules in force, the possible ones can be left out.
    """
    judged_by_these_rules = JudgedOrders.objects.filter(
        kb=kb, orders_key=orders_key(kb), core_fingerprint=merge.core_fingerprint
    )
    if judged_by_these_rules.exists():
        return combinations_of(kb).filter(status__in=[OrderStatus.FORBIDDEN, OrderStatus.UNDECIDED])
    return combinations_of(kb)


class _Combinations(NamedTuple):
    keys: set[int]
    #: False if time ran out on some, so that there may be more.
    is_complete: bool


def _judged_as(
    status: OrderStatus, kb: KnowledgeBase, rule_set: RuleSet, among: QuerySet[Combination], budget: Budget
) -> _Combinations:
    """Finds the combinations that the rule set makes `POSSIBLE`, or those that it makes `FORBIDDEN`."""
    if not among.exists():
        return _Combinations(set(), is_complete=True)
    # The orders use today's names of variables and values, so the rules must get them too.
    rules = renamed(rule_set, renames_between(rule_set.version, kb.vocabulary_id))
    advisor = Advisor(Merged.of(rules.vocabulary, rules.formulas), budget)
    book = read_book(kb, rules.vocabulary, among)
    orders = Completions(book.batches, advisor.encoding, advisor.solver)
    orders.judge()
    if status is OrderStatus.POSSIBLE:
        bit_sets = [batch.possible for batch in orders.batches]
    else:
        bit_sets = [batch.forbidden for batch in orders.batches]
    keys = {book.keys[position] for position in positions_in(orders.batches, bit_sets)}
    return _Combinations(keys, is_complete=not any(batch.undecided for batch in orders.batches))
