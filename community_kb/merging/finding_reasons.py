"""Works out the reasons for the latest merge in the background, and stores them."""

import time
from collections.abc import Callable, Mapping

from django.db import transaction

from analysis.merging import terms
from analysis.merging.merge import DEFAULT_BUDGET
from analysis.questions import explanation
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.cross_check import quiet_for_long
from community_kb.merging.last_merges import LastMerge
from community_kb.merging.models import Cover, Enforcement, Explanation, Merge, Verdict
from community_kb.merging.outdated_reasons import needs_reasons
from community_kb.merging.verdicts import explainable_at
from community_kb.runtime.database.leases import Lease
from community_kb.runtime.database.queries import insert_rows, rows_among

_SAVE_EVERY_SECONDS = 2.0


def explain(kb: KnowledgeBase, merge: Merge, last: LastMerge | None, lease: Lease) -> None:
    """It stops for the next merge or check, but not before it has had its share of the time."""
    find: Callable[[int], explanation.Explanation]
    verdicts: Mapping[int, terms.Verdict]
    if last:
        find, verdicts, wanted = last.remerger.explain, last.remerger.verdicts, last.unexplained
    else:
        merged = explainable_at(merge)
        find, verdicts = explanation.Explainer(merged, DEFAULT_BUDGET).explain, merged.verdicts
        known = Explanation.objects.filter(rule__kb=kb).values_list("rule__number", flat=True)
        wanted = {rule for rule, verdict in verdicts.items() if needs_reasons(verdict)}.difference(known)
    in_turn = sorted(wanted, key=lambda rule: (verdicts[rule].status is terms.Status.REDUNDANT, rule))
    found: dict[int, explanation.Explanation] = {}
    started = saved_at = time.monotonic()
    for done, rule in enumerate(in_turn, 1):
        lease.report("Finding the reasons", done, len(in_turn))
        found[rule] = find(rule)
        if done == len(in_turn) or time.monotonic() - saved_at > _SAVE_EVERY_SECONDS:
            _save(kb, found, verdicts, lease)
            wanted.difference_update(found)
            found, saved_at = {}, time.monotonic()
            kb.refresh_from_db()
            is_awaited = not kb.up_to_date or lease.row.filter(quiet_for_long()).exists()
            if wanted and is_awaited and saved_at - started > merge.seconds:
                return
    lease.row.update(is_explained=True)


def _save(
    kb: KnowledgeBase,
    found: dict[int, explanation.Explanation],
    verdicts: Mapping[int, terms.Verdict],
    lease: Lease,
) -> None:
    because = {rule: why.because or () for rule, why in found.items()}
    keys = dict(rows_among(kb.rules.all(), "number", set(found).union(*because.values()), "id"))
    pruned = [rule for rule in found if verdicts[rule].status is terms.Status.REDUNDANT]
    supports = dict(rows_among(Verdict.objects.filter(kb=kb, until=None), "rule", pruned, "support"))
    rows = [(keys[rule], _spelled(why.because), why.complete) for rule, why in found.items()]
    covers = [(keys[rule], keys[by], supports[rule]) for rule in pruned for by in because[rule]]
    enforcements = [(keys[rule], keys[by]) for rule in found if verdicts[rule].holds for by in because[rule]]
    with transaction.atomic():
        lease.renew()
        insert_rows(Explanation, ["rule_id", "because", "is_minimal"], rows)
        insert_rows(Cover, ["pruned_id", "by_id", "support"], covers)
        insert_rows(Enforcement, ["rule_id", "by_id"], enforcements)


def _spelled(because: list[int] | None) -> str:
    return Explanation.NOT_FOUND if because is None else " ".join(map(str, sorted(because)))
