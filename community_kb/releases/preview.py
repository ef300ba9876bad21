"""What a release of a merge would do that a moderator may not want."""

from dataclasses import dataclass, field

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
from community_kb.merging.voter_evidence import ADMITTED
from community_kb.orders.models import Combination
from community_kb.orders.order_book import combinations_of, read_book
from community_kb.proposals.models import Edit, EditKind, Rule, Status
from community_kb.releases.comparison import renamed
from community_kb.releases.models import Release
from community_kb.releases.publishing import unbacked
from community_kb.releases.rule_sets import RuleSet
from community_kb.runtime.database.connections import consistent_read

_SECONDS = 10.0
_ORDERS_NAMED = 900


@dataclass(frozen=True)
class Dropped:
    """A rule of the last release, as it read there. It `holds` if other rules enforce it all the same."""

    number: int
    text: str
    status: Status
    holds: bool | None
    is_changed: bool


@dataclass(frozen=True)
class RefusedOrders:
    """`combinations` has the primary keys of the first few hundred. If time ran out, there may be more."""

    count: int = 0
    combinations: list[int] = field(default_factory=list)
    is_complete: bool = True


@dataclass(frozen=True)
class ReleasePreview:
    previous: Release | None
    refused_orders: RefusedOrders
    #: Rule numbers.
    thinly_backed: list[int]
    voted_down: list[int]
    dropped: list[Dropped]

    @property
    def is_clear(self) -> bool:
        orders = self.refused_orders
        return (
            not (orders.count or self.thinly_backed or self.voted_down or self.dropped) and orders.is_complete
        )


def preview_release(kb: KnowledgeBase, merge: Merge) -> ReleasePreview:
    previous = kb.releases.exclude(merge=merge).select_related("merge").first()
    return ReleasePreview(
        previous,
        _refused_orders(kb, merge, previous),
        list(_thinly_backed(kb, merge).values_list("number", flat=True)),
        _voted_down(merge),
        _dropped(merge, previous) if previous else [],
    )


def _thinly_backed(kb: KnowledgeBase, merge: Merge) -> QuerySet[Rule]:
    """Core rules that only their author backs, or that one vote would take out.

    Unapproved ones come first.
    """
    at_the_quorum = merge.verdicts().filter(status=Status.CORE, is_approved=False, support__lte=kb.quorum)
    is_thin = Q(number__in=at_the_quorum.values("rule")) | Q(id__in=unbacked(kb, merge).values("id"))
    return kb.rules.filter(is_thin).order_by("-standing", "support", "number")


def _voted_down(merge: Merge) -> list[int]:
    """One rule for each rejected or voted-down idea that would hold, the least supported first."""
    holding = merge.verdicts().filter(Q(holds=True) | Q(status__in=ADMITTED))
    unwanted = holding.filter(Q(support__lt=0) | Q(status=Status.REJECTED)).order_by("support", "rule")
    rules = Rule.objects.filter(kb=merge.kb_id, number__in=unwanted.values("rule"))
    meanings, firsts = dict(rules.values_list("number", "meaning")), dict[str, int]()
    for number in unwanted.values_list("rule", flat=True):
        firsts.setdefault(meanings[number], number)
    return list(firsts.values())


def _dropped(merge: Merge, previous: Release) -> list[Dropped]:
    verdicts = merge.verdicts().filter(rule__in=previous.rules.values("number"))
    now = {
        rule: (Status(status), holds)
        for rule, status, holds in verdicts.values_list("rule", "status", "holds")
    }
    first, last = sorted([previous.merge.revision, merge.revision])
    edits = Edit.objects.filter(
        rule__kb=merge.kb_id, kind=EditKind.CHANGED, revision__range=(first + 1, last)
    )
    changed, dropped = set(edits.values_list("rule__number", flat=True)), []
    for number, text in previous.rules.values_list("number", "text"):
        status, holds = now.get(number, (Status.WITHDRAWN, False))
        if number in changed or status not in ADMITTED:
            dropped.append(Dropped(number, text, status, number not in changed and holds, number in changed))
    return dropped


def _refused_orders(kb: KnowledgeBase, merge: Merge, previous: Release | None) -> RefusedOrders:
    """Those that the merge forbids and the last release allowed.

    Before the first release, all that it forbids.
    """
    if not kb.orders_revision:
        return RefusedOrders()
    budget = Budget().within(_SECONDS)
    with consistent_read():
        kb.refresh_from_db()
        judged = JudgedOrders.objects.filter(
            kb=kb, orders_key=orders_key(kb), core_fingerprint=merge.core_fingerprint
        )
        if judged.exists():
            candidates = combinations_of(kb).filter(status__in=[OrderStatus.FORBIDDEN, OrderStatus.UNDECIDED])
        else:
            candidates = combinations_of(kb)
        weights = dict(candidates.values_list("id", "weight"))
        refused, is_complete = _having(OrderStatus.FORBIDDEN, kb, RuleSet(merge), candidates, budget)
        if previous and refused:
            allowed, is_known = _having(
                OrderStatus.POSSIBLE, kb, RuleSet(previous.merge, previous), candidates, budget
            )
            refused, is_complete = refused & allowed, is_complete and is_known
    return RefusedOrders(sum(weights[key] for key in refused), sorted(refused)[:_ORDERS_NAMED], is_complete)


def _having(
    status: OrderStatus, kb: KnowledgeBase, rule_set: RuleSet, among: QuerySet[Combination], budget: Budget
) -> tuple[set[int], bool]:
    """By a rule set that is brought up to today's names, which the orders have.

    Also, whether all were decided.
    """
    if not among.exists():
        return set(), True
    vocabulary, formulas = renamed(rule_set, renames_between(rule_set.version, kb.vocabulary_id))
    advisor, book = Advisor(Merged.of(vocabulary, formulas), budget), read_book(kb, vocabulary, among)
    orders = Completions(book.batches, advisor.encoding, advisor.solver)
    orders.judge()
    positions = positions_in(orders.batches, (getattr(batch, status) for batch in orders.batches))
    return {book.keys[at] for at in positions}, not any(batch.undecided for batch in orders.batches)
