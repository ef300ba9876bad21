"""The live check: what a rule would do, judged against the latest merge."""

import threading
from dataclasses import dataclass

from analysis import Budget
from analysis.language.english import choice_in_english, in_english
from analysis.language.formulas import Formula
from analysis.questions.check import Displaced, Finding, Outcome, check, displaced_by
from analysis.sat.meaning import meaning_of
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import formula_in, read_typed, vocabulary_at, vocabulary_of
from community_kb.merging.evidence import OrderCount
from community_kb.merging.judged_orders import orders_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.warm_solvers import advisor_on
from community_kb.proposals.models import RANK_ORDER, Rule, Standing

SECONDS = 2.0
# Looking for displaced rules can take longer than all the rest. A quick check only makes a start.
_QUICK_SECONDS, _THOROUGH_SECONDS = 0.02, 4.0
# Hard rules must not tie up all of a process's threads.
_slots = threading.BoundedSemaphore(2)

_REWORDING = "This means the same as before, so the rule keeps its votes."
_FORBIDS_ORDERS = "This would forbid something that was really ordered. It would be held for review."
_OUT_OF_TIME = "The check ran out of time, so nothing is known about this rule yet."
_NOT_MERGED = "The latest changes are not merged yet, so the rule cannot be checked. Try again in a moment."


@dataclass(frozen=True)
class Checked:
    reading: str
    finding: Finding
    message: str
    twin: Rule | None = None
    displaced: Displaced | None = None
    orders: OrderCount | None = None


def check_rule(
    *, asker: User, kb: KnowledgeBase, text: str, thorough: bool = False, editing: int | None = None
) -> Checked:
    """Raises `InvalidError` if the text is no rule. `editing` is the rule that it would replace."""
    spend(asker, "check")
    with_orders = require(asker, kb, Need.READ).can_count_orders
    vocabulary = vocabulary_of(kb)
    text, formula = read_typed(text, vocabulary)
    twins = kb.rules.filter(meaning=meaning_of(formula, vocabulary)).exclude(standing=Standing.WITHDRAWN)
    if editing and twins.filter(number=editing).exists():
        return Checked(in_english(formula, vocabulary), Finding(Outcome.SAME_MEANING), _REWORDING)
    ranked = twins.order_by(*RANK_ORDER)
    twin = ranked.filter(standing=Standing.REJECTED).first() or ranked.first()
    merge, finding, displaced, why = latest_merge(kb), None, None, _NOT_MERGED
    if merge and (as_merged := _as_merged(text, formula, kb, merge)):
        why = _OUT_OF_TIME
        if _slots.acquire(timeout=SECONDS / 4):
            try:
                finding, displaced = _ask(
                    merge, as_merged, has_twin=twin is not None, thorough=thorough, with_orders=with_orders
                )
            finally:
                _slots.release()
    finding = finding or Finding(Outcome.SAME_MEANING if twin else Outcome.UNDECIDED)
    twin = twin if finding.outcome is Outcome.SAME_MEANING else None
    message, orders = _message(finding, twin, merge) or why, None
    if merge and finding.orders_forbidden is not None:
        orders = OrderCount(finding.orders_forbidden, merge.order_counts["possible"])
    return Checked(in_english(formula, vocabulary), finding, message, twin, displaced, orders)


def _as_merged(text: str, formula: Formula, kb: KnowledgeBase, merge: Merge) -> Formula | None:
    """`None` if the rule uses a name that is newer than the merge."""
    is_same = merge.vocabulary_id == kb.vocabulary_id
    return formula if is_same else formula_in(text, vocabulary_at(merge.vocabulary_id))


def _ask(
    merge: Merge, formula: Formula, *, has_twin: bool, thorough: bool, with_orders: bool
) -> tuple[Finding, Displaced | None]:
    with advisor_on(merge, SECONDS) as advisor:
        finding = check(
            advisor, formula, has_twin=has_twin, orders=orders_at(advisor, merge) if with_orders else None
        )
        if finding.outcome is not Outcome.NEW:
            return finding, None
        advisor.allow(Budget().within(_THOROUGH_SECONDS if thorough else _QUICK_SECONDS))
        return finding, displaced_by(advisor, formula)


def _message(finding: Finding, twin: Rule | None, merge: Merge | None) -> str:
    if twin:
        rejected = "" if twin.is_live else f", which a moderator rejected: “{twin.rejection}”"
        return f"This means the same as rule {twin.number}{rejected or '.'}"
    if finding.example:
        return f"This would make the example “{finding.example.name}” impossible."
    if finding.value and merge:
        lost = choice_in_english(finding.value, vocabulary_at(merge.vocabulary_id))
        return (
            f"With this rule, there would be no configuration in which {lost}. It would be held for review."
        )
    if finding.revives:
        wrong = f"rule {finding.revives}, which a moderator rejected as wrong"
        return f"This would bring back {wrong}. It would be held for review."
    return {
        Outcome.FORBIDS_ORDERS: _FORBIDS_ORDERS,
        Outcome.ALWAYS_TRUE: "This is always true, so it rules nothing out.",
        Outcome.CONFLICT: "With this rule, no configuration would be valid.",
        Outcome.IMPLIED: "The rules in force already cover this.",
        Outcome.NEW: "This says something new.",
    }.get(finding.outcome, "")
