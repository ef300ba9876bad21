"""Carries out a moderator's action, on one rule or on thousands.

`plans.plan` works out what the action would do to each rule, and `apply_plan` writes that.
`decide` does both under the knowledge base's lock. If the action could lock a rule, it first makes sure that
some configuration would remain valid. That takes a solver, so it happens on a first plan, before the
transaction. Under the lock, the plan is made again, and refused if that check no longer applies to it.
"""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import F, QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.actions import (
    REJECTIONS,
    Action,
    standing_when_live,
    status_after,
)
from community_kb.moderation.background import Background
from community_kb.moderation.plans import ON_WHOLE_IDEAS, Plan, plan, refuse_if_all_left_out
from community_kb.proposals.models import Rule, Standing, Status
from community_kb.proposals.replacements import Corrections
from community_kb.proposals.statuses import set_status
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError, StaleError
from community_kb.voting.tally import tally

MOST_REASON = 2000


class _Verified(NamedTuple):
    """A plan that passed `verify_locking`, and the revision at which it did."""

    plan: Plan
    revision: int


def decide(
    *,
    moderator: User,
    kb: KnowledgeBase,
    rules: QuerySet[Rule],
    action: Action,
    reason: str = "",
    revision: int | None = None,
) -> Plan:
    """Acts on those of `rules` that have not changed since `revision`, and refuses if that leaves none."""
    require(moderator, kb, Need.MODERATE)
    reason = _reason_to_store(reason, action)
    verified = None
    if _may_lock(kb, action):
        first_plan = plan(kb, rules, action, revision)
        verified = _Verified(first_plan, verify_locking(kb, first_plan))
        if revision is None:
            # A rule that is edited from here on was not verified, and so must count as stale.
            revision = verified.revision
    with changing(kb, moderator, Need.MODERATE) as change:
        final_plan = plan(kb, rules, action, revision)
        refuse_if_all_left_out(kb, final_plan)
        if verified and final_plan.standings:
            _require_still_verified(kb, final_plan, verified)
            kb.background_revision = change.revision
        apply_plan(change, final_plan, action, reason)
    return final_plan


def _reason_to_store(reason: str, action: Action) -> str:
    reason = reason.strip()
    if action is Action.UNDO and not reason:
        return "The replacement was undone."
    if action in REJECTIONS and not reason:
        raise InvalidError("Give a reason for rejecting. The author will see it.", "reason")
    return reason


def _may_lock(kb: KnowledgeBase, action: Action) -> bool:
    if action is Action.LOCK:
        return True
    # Deciding on a correction can lock it, or bring a locked rule back.
    return action is not Action.CONFIRM and bool(Corrections(kb))


def verify_locking(kb: KnowledgeBase, planned: Plan) -> int:
    """Refuses a plan whose new locks would leave no valid configuration, or rule out an example.

    Gives the revision for which that was checked. Call it outside any transaction.
    """
    # Taken first, as reading the background reloads `kb`, which may have changed since the plan was made.
    revision = kb.revision
    before = Background.of(kb)
    after = Background.of(kb, planned.standings)
    require_background_of(kb, revision)
    if after.locked.keys() - before.locked.keys():
        after.verify()
    return revision


def _require_still_verified(kb: KnowledgeBase, planned: Plan, verified: _Verified) -> None:
    require_background_of(kb, verified.revision)
    # The rules may be chosen by a filter. A vote can make one more rule match without making it stale.
    if planned.standings.keys() - verified.plan.standings.keys():
        raise StaleError("More rules came to match just now. Please look again.")


class _Update(NamedTuple):
    """What is written to a rule. Rules with equal updates are written in one statement."""

    standing: Standing
    status: Status
    #: Kept so that reopening a rejected rule undoes just the rejection.
    earlier_standing: Standing


def apply_plan(change: Change, planned: Plan, action: Action, reason: str) -> None:
    """Writes the plan, with an entry in the audit log for each rule."""
    numbers_by_update = defaultdict(list)
    for rule, standing in planned.standings.items():
        update = _Update(standing, status_after(rule, action, standing), standing_when_live(rule))
        numbers_by_update[update].append(rule.number)
        detail = str(Status(rule.status).label) if action is Action.CONFIRM else ""
        change.record(Act(action.value), rule=rule.number, detail=detail, reason=reason)
        if rule.standing == Standing.REJECTED:
            # `reason_against` has worked the meaning out anew.
            rule.save(update_fields=["meaning"])
    for update, numbers in numbers_by_update.items():
        _write(change, numbers, update, action, reason)
    if action in ON_WHOLE_IDEAS:
        tally(change.kb, (rule.meaning for rule in planned.standings))


def _write(change: Change, numbers: list[int], update: _Update, action: Action, reason: str) -> None:
    set_status(change.kb, numbers, update.status, change.revision, by=change.actor)
    is_confirming = action is Action.CONFIRM
    rejection = reason if update.standing is Standing.REJECTED else ""
    # An approval that would have lapsed is overruled by any decision but a confirmation.
    kept_at = F("kept_at") if is_confirming else None
    for batch in in_batches(numbers):
        change.kb.rules.filter(number__in=batch).update(
            standing=update.standing,
            was_approved=update.earlier_standing in (Standing.APPROVED, Standing.LOCKED),
            was_locked=update.earlier_standing is Standing.LOCKED,
            rejection=rejection,
            is_refuted=action is Action.REFUTE,
            is_moderated=True,
            is_confirmed=is_confirming,
            kept_at=kept_at,
            revision=change.revision,
        )
