"""After a merge is stored, works out which other rules are responsible for each verdict, and stores that.

This can take longer than the merge did, so it saves as it goes, and gives way to the next merge.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.db import transaction

from analysis.merging import results
from analysis.merging.merge import DEFAULT_BUDGET
from analysis.questions import explanation
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.cross_check import quiet_for_long
from community_kb.merging.last_merges import LastMerge
from community_kb.merging.models import Cover, Enforcement, Explanation, Merge, Verdict, text_of
from community_kb.merging.outdated_reasons import rules_needing_reasons
from community_kb.merging.verdicts import explainable_at
from community_kb.runtime.database.leases import Lease
from community_kb.runtime.database.queries import insert_rows, rows_among

_SAVE_EVERY_SECONDS = 2.0


@dataclass(frozen=True)
class _Work:
    """The rules of a merge that lack stored reasons, and a way to find them."""

    unexplained: set[int]
    verdicts: Mapping[int, results.Verdict]
    explain: Callable[[int], explanation.Explanation]

    def is_pruned(self, rule: int) -> bool:
        return self.verdicts[rule].status is results.Status.REDUNDANT


def find_missing_reasons(kb: KnowledgeBase, merge: Merge, remembered: LastMerge | None, lease: Lease) -> None:
    """Finds and stores reasons, those of pruned rules last.

    The search stops early if a new merge or a cross-check is waiting, and a later turn does the rest. But it
    first runs for as long as `merge` took, so that a stream of changes cannot starve it.
    """
    work = _work_left(kb, merge, remembered)
    queue = sorted(work.unexplained, key=lambda rule: (work.is_pruned(rule), rule))
    unsaved: dict[int, explanation.Explanation] = {}
    started = time.monotonic()
    saved_at = started
    for done, rule in enumerate(queue, start=1):
        lease.report("Finding the reasons", done, len(queue))
        unsaved[rule] = work.explain(rule)
        if done < len(queue) and time.monotonic() - saved_at <= _SAVE_EVERY_SECONDS:
            continue
        _save(kb, unsaved, work, lease)
        work.unexplained.difference_update(unsaved)
        unsaved = {}
        saved_at = time.monotonic()
        has_had_its_share = saved_at - started > merge.seconds
        if _is_other_work_waiting(kb, lease) and has_had_its_share and work.unexplained:
            return
    lease.row.update(is_explained=True)


def _work_left(kb: KnowledgeBase, merge: Merge, remembered: LastMerge | None) -> _Work:
    """Uses the remembered merge, whose solvers are warm, or else reads the stored merge back."""
    if remembered:
        # The set is shared, so that `remembered` knows at the next turn which rules are left.
        return _Work(remembered.unexplained, remembered.remerger.verdicts, remembered.remerger.explain)
    merged = explainable_at(merge)
    explainer = explanation.Explainer(merged, DEFAULT_BUDGET)
    explained = Explanation.objects.filter(rule__kb=kb).values_list("rule__number", flat=True)
    unexplained = rules_needing_reasons(merged.verdicts).difference(explained)
    return _Work(unexplained, merged.verdicts, explainer.explain)


def _is_other_work_waiting(kb: KnowledgeBase, lease: Lease) -> bool:
    kb.refresh_from_db()
    return not kb.up_to_date or lease.row.filter(quiet_for_long()).exists()


def _save(
    kb: KnowledgeBase, explanations: Mapping[int, explanation.Explanation], work: _Work, lease: Lease
) -> None:
    named = set(explanations)
    for reasons in explanations.values():
        named.update(reasons.because or ())
    keys = dict(rows_among(kb.rules.all(), "number", named, "id"))
    pruned = [rule for rule in explanations if work.is_pruned(rule)]
    supports = dict(rows_among(Verdict.objects.filter(kb=kb, until=None), "rule", pruned, "support"))

    rows = []
    covers = []
    enforcements = []
    for rule, reasons in explanations.items():
        rows.append((keys[rule], text_of(reasons.because), reasons.complete))
        for other in reasons.because or ():
            if work.is_pruned(rule):
                covers.append((keys[rule], keys[other], supports[rule]))
            if work.verdicts[rule].holds_anyway:
                enforcements.append((keys[rule], keys[other]))

    with transaction.atomic():
        lease.renew()
        insert_rows(Explanation, ["rule_id", "because", "is_minimal"], rows)
        insert_rows(Cover, ["pruned_id", "by_id", "support"], covers)
        insert_rows(Enforcement, ["rule_id", "by_id"], enforcements)
