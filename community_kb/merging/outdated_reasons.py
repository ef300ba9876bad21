"""Which stored reasons still hold after a merge, and dropping the rest."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from django.db.models import QuerySet

from analysis.merging import terms
from analysis.questions.reasons import Reasons
from analysis.remerging.remerger import is_implied
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import logic_of
from community_kb.merging.models import Cover, Enforcement, Explanation, Merge, numbers_in
from community_kb.merging.short_or_whole import Solved
from community_kb.merging.verdicts import verdicts_of
from community_kb.proposals.models import Edit, EditKind
from community_kb.runtime.database.prepared import prepared
from community_kb.runtime.database.queries import in_batches

EXPLAINED = (terms.Status.CONFLICT, terms.Status.HELD, terms.Status.REDUNDANT)
_ADMITTED = (terms.Status.CORE, terms.Status.REDUNDANT)


def needs_reasons(verdict: terms.Verdict | None) -> bool:
    return verdict is not None and (verdict.status in EXPLAINED or bool(verdict.holds))


def review_explanations(
    kb: KnowledgeBase, solved: Solved, previous: Merge | None
) -> tuple[Collection[int], bool]:
    """Gives the rules whose stored reasons must go, and whether all that need reasons will then have them."""
    last, verdicts = solved.last, solved.verdicts
    if last and solved.scope is not None:
        outdated = solved.outdated_reasons
        last.unexplained = {rule for rule in last.unexplained | outdated if needs_reasons(verdicts.get(rule))}
        return outdated, not last.unexplained
    rows = Explanation.objects.filter(rule__kb=kb).values_list("rule__number", "because", "is_minimal")
    stored = {rule: (numbers_in(because), is_minimal) for rule, because, is_minimal in rows}
    holding = _holding(kb, solved, previous, stored) if previous and stored else set()
    unexplained = {rule for rule, verdict in verdicts.items() if needs_reasons(verdict)} - holding
    if last:
        for rule in holding:
            if (because := stored[rule][0]) is not None:
                last.remerger.adopt(rule, Reasons(because, stored[rule][1]))
        last.unexplained = unexplained
    return stored.keys() - holding, not unexplained


def _holding(
    kb: KnowledgeBase, solved: Solved, previous: Merge, stored: dict[int, tuple[list[int] | None, bool]]
) -> set[int]:
    """The rules that imply a rule must still be in force.

    Those that set one aside must still come before it.
    """
    if previous.is_wrong or logic_of(previous.vocabulary_id) != logic_of(solved.mark.vocabulary_id):
        return set()
    if solved.fingerprint == previous.fingerprint:
        return set(stored)
    edits = Edit.objects.filter(rule__kb=kb, kind=EditKind.CHANGED, revision__gt=previous.revision)
    changed, before = set(edits.values_list("rule__number", flat=True)), verdicts_of(previous)
    now = {rule: verdict for rule, verdict in solved.verdicts.items() if rule not in changed}
    turns = solved.lineup.turns
    locked = solved.lineup.locked - changed
    in_force = locked.union(rule for rule, verdict in now.items() if verdict.status is terms.Status.CORE)

    def comes_before(other: int, rule: int) -> bool:
        return other in locked or (
            other in now and now[other].status in _ADMITTED and turns[other] < turns[rule]
        )

    def holds(rule: int, because: list[int] | None) -> bool:
        if rule not in now or rule not in before or because is None:
            return False
        old, new = before[rule], now[rule]
        if is_implied(new):
            return is_implied(old) and old.holds == new.holds and in_force.issuperset(because)
        has_new_orders = new.order is not None and kb.orders_revision > previous.revision
        is_same = replace(old, orders_forbidden=new.orders_forbidden) == new and new.revives not in changed
        return is_same and not has_new_orders and all(comes_before(other, rule) for other in because)

    return {rule for rule, (because, _) in stored.items() if holds(rule, because)}


@prepared
def _explained(kb: int, numbers: Collection[int]) -> QuerySet[Explanation, tuple[int, int]]:
    """Those of the rules that have stored reasons, each as its number and its primary key."""
    return Explanation.objects.filter(rule__kb=kb, rule__number__in=numbers).values_list(
        "rule__number", "rule"
    )


def forget_explanations(kb: KnowledgeBase, numbers: Iterable[int]) -> None:
    for batch in in_batches(numbers):
        keys = [key for _, key in _explained(kb.id, batch)]
        if keys:
            Cover.objects.filter(pruned__in=keys).delete()
            Enforcement.objects.filter(rule__in=keys).delete()
            Explanation.objects.filter(rule__in=keys).delete()


def recount_covers(kb: KnowledgeBase, supports: Mapping[int, int]) -> None:
    """Takes the new support of each pruned rule that has one."""
    for batch in in_batches(supports):
        by_support = defaultdict(list)
        for number, key in _explained(kb.id, batch):
            by_support[supports[number]].append(key)
        for support, keys in by_support.items():
            Cover.objects.filter(pruned__in=keys).update(support=support)
