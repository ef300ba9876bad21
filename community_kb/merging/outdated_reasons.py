"""Carries the stored reasons over to a new merge: finds those that are still valid, and the outdated ones.

A rule's reasons are the other rules to which it owes its status. They are dear to find, hence worth keeping.
Say that rule 1 is `a -> b`, rule 2 is `b -> c`, and rule 3, `a -> c`, is pruned. Its reasons are rules 1 and
2. They stay valid while rule 3 stays pruned and both stay in force, and are outdated once either is rejected.

Three tables hold the reasons. Rule 3 has one `Explanation`, "1 2". As it is pruned, it also has a `Cover` row
for each of the two rules, with a copy of its support, which is kept up to date here. If rule 3 were rejected,
and so implied without being admitted, it would have two `Enforcement` rows in place of those.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from django.db.models import QuerySet

from analysis.merging import results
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

#: A rule with one of these statuses owes it to other rules, which are its reasons.
EXPLAINED = (results.Status.CONFLICT, results.Status.HELD, results.Status.REDUNDANT)
_ADMITTED = (results.Status.CORE, results.Status.REDUNDANT)


class CarriedOver(NamedTuple):
    """What is left to write after `carry_reasons_over`."""

    #: The rules whose stored reasons must go.
    outdated: Collection[int]
    #: Whether every rule that needs reasons will still have them after that.
    is_explained: bool


class _StoredReasons(NamedTuple):
    #: The numbers of the rules responsible. `None` if the search found none.
    because: list[int] | None
    is_minimal: bool


def rules_needing_reasons(verdicts: Mapping[int, results.Verdict]) -> set[int]:
    return {rule for rule, verdict in verdicts.items() if _needs_reasons(verdict)}


def _needs_reasons(verdict: results.Verdict | None) -> bool:
    return verdict is not None and (verdict.status in EXPLAINED or bool(verdict.holds_anyway))


def carry_reasons_over(kb: KnowledgeBase, solved: Solved, previous: Merge | None) -> CarriedOver:
    """Hands the reasons that are still valid to the remembered merge, and notes there which are missing.

    This changes `solved.remembered`, but not the database. To drop the outdated reasons from there, the
    caller passes them to `forget_reasons`.
    """
    remembered = solved.remembered
    if remembered and solved.scope is not None:
        # The short way has its valid reasons already, and has said which ones it outdated.
        lacking = remembered.unexplained | solved.outdated_reasons
        remembered.unexplained = {rule for rule in lacking if _needs_reasons(solved.verdicts.get(rule))}
        return CarriedOver(solved.outdated_reasons, is_explained=not remembered.unexplained)

    stored = _stored_reasons(kb)
    valid = _with_valid_reasons(kb, solved, previous, stored) if previous and stored else set()
    unexplained = rules_needing_reasons(solved.verdicts) - valid
    if remembered:
        remembered.unexplained = unexplained
        for rule in valid:
            because, is_minimal = stored[rule]
            if because is not None:
                remembered.remerger.adopt(rule, Reasons(because, is_minimal))
    return CarriedOver(stored.keys() - valid, is_explained=not unexplained)


def _stored_reasons(kb: KnowledgeBase) -> dict[int, _StoredReasons]:
    rows = Explanation.objects.filter(rule__kb=kb).values_list("rule__number", "because", "is_minimal")
    return {rule: _StoredReasons(numbers_in(because), is_minimal) for rule, because, is_minimal in rows}


def _with_valid_reasons(
    kb: KnowledgeBase, solved: Solved, previous: Merge, stored: Mapping[int, _StoredReasons]
) -> set[int]:
    """Gives the rules whose stored reasons also explain their new verdicts."""
    if previous.is_wrong or logic_of(previous.vocabulary_id) != logic_of(solved.mark.vocabulary_id):
        return set()
    if solved.fingerprint == previous.fingerprint:
        return set(stored)
    merges = _TwoMerges(kb, previous, solved)
    return {rule for rule, reasons in stored.items() if merges.are_still_reasons(rule, reasons.because)}


class _TwoMerges:
    """The previous merge and the new one. A rule whose meaning was edited in between counts as gone."""

    def __init__(self, kb: KnowledgeBase, previous: Merge, solved: Solved) -> None:
        edits = Edit.objects.filter(rule__kb=kb, kind=EditKind.CHANGED, revision__gt=previous.revision)
        self._edited = set(edits.values_list("rule__number", flat=True))
        self._old = verdicts_of(previous)
        self._new = {rule: verdict for rule, verdict in solved.verdicts.items() if rule not in self._edited}
        self._places = solved.lineup.places
        self._locked = solved.lineup.locked - self._edited
        core = {rule for rule, verdict in self._new.items() if verdict.status is results.Status.CORE}
        self._in_force = self._locked | core
        self._have_orders_changed = kb.orders_revision > previous.revision

    def are_still_reasons(self, rule: int, because: list[int] | None) -> bool:
        """Whether the rules in `because` explain the rule's new verdict, as they did its old one.

        If they implied the rule, they must all still be in force. If they had it held or in conflict, the
        same thing must be at stake, and they must all still be admitted before it.
        """
        old = self._old.get(rule)
        new = self._new.get(rule)
        if old is None or new is None or because is None:
            return False
        if is_implied(new):
            return (
                is_implied(old)
                and old.holds_anyway == new.holds_anyway
                and self._in_force.issuperset(because)
            )
        if not self._has_same_cause(old, new):
            return False
        return all(self._is_admitted_before(other, rule) for other in because)

    def _has_same_cause(self, old: results.Verdict, new: results.Verdict) -> bool:
        # `revives` is the refuted rule that this one would imply, if it is held for that.
        if new.revives in self._edited:
            return False
        # A verdict names a customer's order by its position. If the orders changed, another may be there.
        if new.order is not None and self._have_orders_changed:
            return False
        return replace(old, orders_forbidden=new.orders_forbidden) == new

    def _is_admitted_before(self, other: int, rule: int) -> bool:
        if other in self._locked:
            return True
        is_admitted = other in self._new and self._new[other].status in _ADMITTED
        return is_admitted and self._places[other] < self._places[rule]


@prepared
def _explained(kb: int, numbers: Collection[int]) -> QuerySet[Explanation, tuple[int, int]]:
    """Gives the number and the primary key of each of these rules that has stored reasons."""
    explanations = Explanation.objects.filter(rule__kb=kb, rule__number__in=numbers)
    return explanations.values_list("rule__number", "rule")


def forget_reasons(kb: KnowledgeBase, numbers: Iterable[int]) -> None:
    for batch in in_batches(numbers):
        keys = [key for _, key in _explained(kb.id, batch)]
        if keys:
            Cover.objects.filter(pruned__in=keys).delete()
            Enforcement.objects.filter(rule__in=keys).delete()
            Explanation.objects.filter(rule__in=keys).delete()


def update_cover_supports(kb: KnowledgeBase, supports: Mapping[int, int]) -> None:
    """Copies the new supports of pruned rules, given by rule number, into their `Cover` rows."""
    for batch in in_batches(supports):
        keys_by_support = defaultdict(list)
        for number, key in _explained(kb.id, batch):
            keys_by_support[supports[number]].append(key)
        for support, keys in keys_by_support.items():
            Cover.objects.filter(pruned__in=keys).update(support=support)
