"""The live check: what a rule would do, judged against the latest merge."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Q

from analysis import Budget
from analysis.language.english import choice_in_english, in_english
from analysis.language.formulas import Formula
from analysis.questions.advisor import Advisor
from analysis.questions.check import Displaced, Finding, Outcome, check, displaced_by
from analysis.questions.tallies import tallies
from analysis.sat.meaning import meaning_of
from analysis.sat.solver import Answer
from analysis.sentences import Understood
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.typed_input import read_typed
from community_kb.knowledge.vocabularies import formula_in, vocabulary_at, vocabulary_of
from community_kb.merging.judged_orders import orders_at
from community_kb.merging.models import Merge, latest_merge
from community_kb.merging.voter_evidence import OrderCount
from community_kb.merging.warm_solvers import advisor_on, advisor_without
from community_kb.proposals.lookup import rule_numbered
from community_kb.proposals.models import RANK_ORDER, Rule, Standing, Status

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
    read: Understood
    reading: str
    finding: Finding
    message: str
    twin: Rule | None = None
    displaced: Displaced | None = None
    orders: OrderCount | None = None
    #: For a correction: other rules that would go on enforcing the old one.
    old_enforced_by: list[int] | None = None
    #: What its sums come to in the witness.
    tallies: Sequence[str] = ()


def check_rule(
    *,
    asker: User,
    kb: KnowledgeBase,
    text: str | Formula,
    thorough: bool = False,
    editing: int | None = None,
    replaces: int | None = None,
) -> Checked:
    """Raises `InvalidError` if the text is no rule.

    `editing` is the rule whose text it would be. It is judged without the idea that it `replaces`.
    """
    spend(asker, "check")
    with_orders = require(asker, kb, Need.READ).can_count_orders
    vocabulary = vocabulary_of(kb)
    read = read_typed(text, vocabulary)
    text, formula = read.text, read.formula
    twins = kb.rules.filter(meaning=meaning_of(formula, vocabulary)).exclude(standing=Standing.WITHDRAWN)
    if editing and twins.filter(number=editing).exists():
        return Checked(read, in_english(formula, vocabulary), Finding(Outcome.SAME_MEANING), _REWORDING)
    old, enforcers = None if replaces is None else rule_numbered(kb, replaces), None
    # A correction may repeat a pruned rule, which it does not have to wait for.
    ranked = (
        twins.filter(Q(meaning=old.meaning) | Q(replaces=replaces) | Q(standing=Standing.REJECTED))
        if old
        else twins
    ).order_by(*RANK_ORDER)
    twin = ranked.filter(standing=Standing.REJECTED).first() or ranked.first()
    merge, finding, displaced, why = latest_merge(kb), None, None, _NOT_MERGED
    if merge and (as_merged := _as_merged(text, formula, kb, merge)):
        why = _OUT_OF_TIME
        if _slots.acquire(timeout=SECONDS / 4):
            try:
                with advisor_without(merge, old, SECONDS) if old else advisor_on(merge, SECONDS) as advisor:
                    orders = orders_at(advisor, merge) if with_orders else None
                    finding = check(advisor, as_merged, has_twin=twin is not None, orders=orders)
                    enforcers = _enforcers(advisor, old) if old else None
                    if finding.outcome is Outcome.NEW and not old:
                        advisor.allow(Budget().within(_THOROUGH_SECONDS if thorough else _QUICK_SECONDS))
                        displaced = displaced_by(advisor, as_merged)
            finally:
                _slots.release()
    finding = finding or Finding(Outcome.SAME_MEANING if twin else Outcome.UNDECIDED)
    twin = twin if finding.outcome is Outcome.SAME_MEANING else None
    sums = (
        tallies(as_merged, finding.witness, vocabulary_at(merge.vocabulary_id))
        if merge and as_merged and finding.witness
        else []
    )
    message, count = _message(finding, twin, merge) or why, None
    if merge and finding.orders_forbidden is not None:
        count = OrderCount(finding.orders_forbidden, merge.order_counts["possible"])
    return Checked(
        read, in_english(formula, vocabulary), finding, message, twin, displaced, count, enforcers, sums
    )


def _as_merged(text: str, formula: Formula, kb: KnowledgeBase, merge: Merge) -> Formula | None:
    """`None` if the rule uses a name that is newer than the merge."""
    is_same = merge.vocabulary_id == kb.vocabulary_id
    return formula if is_same else formula_in(text, vocabulary_at(merge.vocabulary_id))


def _enforcers(advisor: Advisor, old: Rule) -> list[int] | None:
    formula = formula_in(old.text, advisor.vocabulary)
    if formula is None or advisor.solver.implies(lit := advisor.encoding.of(formula)) is not Answer.YES:
        return None
    reasons = advisor.explainer.covering(lit)
    return reasons.members if reasons else None


def _message(finding: Finding, twin: Rule | None, merge: Merge | None) -> str:
    if twin:
        rejected = "" if twin.is_live else f", which a moderator rejected: “{twin.rejection}”"
        replaced = ", which has been replaced." if twin.status == Status.REPLACED else "."
        return f"This means the same as rule {twin.number}{rejected or replaced}"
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
