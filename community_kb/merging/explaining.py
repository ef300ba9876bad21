"""Works out the reasons for the latest merge in the background, and keeps those that still hold."""

import time
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import OuterRef, Subquery

from analysis.merging import terms
from analysis.merging.merge import DEFAULT_BUDGET
from analysis.questions import explanation
from analysis.questions.merged import Merged
from community_kb.database.leases import Lease
from community_kb.database.queries import in_batches, insert_rows
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import logic_of
from community_kb.merging.models import Cover, Enforcement, Explanation, Merge, Verdict, numbers_in
from community_kb.merging.solving import Solved
from community_kb.merging.verdicts import IN_FORCE, explainable_at, verdicts_of
from community_kb.proposals.models import Edit, EditKind, Rule, Status

EXPLAINED = (Status.CONFLICT, Status.HELD, Status.REDUNDANT)
_SAVE_EVERY_SECONDS = 2.0


def explain(kb: KnowledgeBase, merge: Merge, lease: Lease) -> None:
    """Stops early if the knowledge base has changed, as the next merge matters more, and resumes later."""
    merged = explainable_at(merge)
    explainer = explanation.Explainer(merged, DEFAULT_BUDGET)
    keys = dict(kb.rules.values_list("number", "id"))
    supports = dict(merge.verdicts().filter(status=Status.REDUNDANT).values_list("rule", "support"))
    known = set(Explanation.objects.filter(rule__kb=kb).values_list("rule", flat=True))
    enforced = [rule for rule, verdict in merged.verdicts.items() if verdict.holds]
    in_turn = [*enforced, *(rule for status in EXPLAINED for rule in merged.having(terms.Status(status)))]
    wanted = [rule for rule in dict.fromkeys(in_turn) if keys[rule] not in known]
    found: dict[int, explanation.Explanation] = {}
    saved_at = time.monotonic()
    for done, rule in enumerate(wanted, 1):
        lease.report("Finding the reasons", done, len(wanted))
        found[rule] = explainer.explain(rule)
        if done == len(wanted) or time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
            _save(found, merged, supports, keys, lease)
            found, saved_at = {}, time.monotonic()
            kb.refresh_from_db()
            if done < len(wanted) and not kb.up_to_date:
                return
    lease.row.update(is_explained=True)


@transaction.atomic
def _save(
    found: dict[int, explanation.Explanation],
    merged: Merged,
    supports: dict[int, int],
    keys: dict[int, int],
    lease: Lease,
) -> None:
    """`supports` is of the pruned rules alone."""
    lease.renew()
    rows = ((keys[rule], _spelled(why.because), why.complete) for rule, why in found.items())
    insert_rows(Explanation, ["rule_id", "because", "is_minimal"], rows)
    covers = (
        (keys[rule], keys[by], supports[rule])
        for rule, why in found.items()
        if rule in supports
        for by in why.because or ()
    )
    insert_rows(Cover, ["pruned_id", "by_id", "support"], covers)
    enforcements = (
        (keys[rule], keys[by])
        for rule, why in found.items()
        if merged.verdicts[rule].holds
        for by in why.because or ()
    )
    insert_rows(Enforcement, ["rule_id", "by_id"], enforcements)


def _spelled(because: list[int] | None) -> str:
    return Explanation.NOT_FOUND if because is None else " ".join(map(str, sorted(because)))


def outdated_explanations(kb: KnowledgeBase, solved: Solved, previous: Merge | None) -> list[int]:
    """The rules that imply a rule stay its reasons while they stay in force. A clash depends on the order."""
    if previous is None or solved.checks is None:
        return []
    rows = Explanation.objects.filter(rule__kb=kb).values_list("rule", "rule__number", "because")
    if logic_of(previous.vocabulary_id) != logic_of(solved.taken.vocabulary_id):
        return [key for key, _, _ in rows]
    edits = Edit.objects.filter(rule__kb=kb, kind=EditKind.CHANGED, revision__gt=previous.revision)
    changed, before = set(edits.values_list("rule__number", flat=True)), verdicts_of(previous)
    now = {rule: verdict for rule, verdict in solved.verdicts.items() if rule not in changed}
    in_force = {rule for rule, verdict in now.items() if verdict.status.value in IN_FORCE}

    def holds(rule: int, because: list[int] | None) -> bool:
        if rule not in now or because is None or not in_force.issuperset(because):
            return False
        is_still_pruned = now[rule].status is terms.Status.REDUNDANT is before[rule].status
        return is_still_pruned or bool(now[rule].holds and before[rule].holds)

    return [key for key, rule, because in rows if not holds(rule, numbers_in(because))]


def forget_explanations(rule_keys: Sequence[int]) -> None:
    for batch in in_batches(rule_keys):
        Cover.objects.filter(pruned__in=batch).delete()
        Enforcement.objects.filter(rule__in=batch).delete()
        Explanation.objects.filter(rule__in=batch).delete()


def recount_covers(kb: KnowledgeBase, numbers: Iterable[int]) -> None:
    """For rules whose verdicts have just been stored anew."""
    number = Rule.objects.filter(id=OuterRef(OuterRef("pruned"))).values("number")
    support = Verdict.objects.filter(kb=kb, rule=Subquery(number), until=None).values("support")
    for batch in in_batches(numbers):
        Cover.objects.filter(pruned__in=kb.rules.filter(number__in=batch)).update(support=Subquery(support))
