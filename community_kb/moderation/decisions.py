"""Carries out a moderator's action, on one rule or on thousands.

`plan` works out what the action would do to each rule, and writes nothing. `apply_plan` writes a plan.
`decide` does both under the knowledge base's lock. If the action could lock a rule, it first makes sure that
something valid would remain. That takes a solver, so it happens before the transaction.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import F, QuerySet

from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.actions import (
    REJECTIONS,
    Action,
    is_done,
    objection_to,
    standing_after,
    standing_when_live,
    status_after,
    wordings_affected,
)
from community_kb.moderation.background import Background
from community_kb.moderation.locks import locks_refused, unlocks_refused, with_locks_passed_on
from community_kb.proposals.models import Replacement, Rule, Standing, Status
from community_kb.proposals.replacements import Corrections
from community_kb.proposals.statuses import set_status
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError, RefusalError, StaleError
from community_kb.voting.tally import tally

MOST_REASON = 2000

#: These need the other wordings of each rule's idea, and change which rules the idea's votes count for.
_ON_WHOLE_IDEAS = (*REJECTIONS, Action.REOPEN)
#: These can lock or unlock a rule, so their plans must obey the conditions in `locks`.
_TOUCHING_LOCKS = (Action.APPROVE, Action.REOPEN, Action.LOCK, Action.UNLOCK)
_DECISIONS = [Act(action.value) for action in Action]


@dataclass
class Plan:
    """What an action would do."""

    #: The new standing of each rule that it changes, with the other wordings that go along.
    standings: dict[Rule, Standing] = field(default_factory=dict)
    #: Rules that have changed since the moderator looked. They, or the rules tied to them, are left out.
    stale: list[Rule] = field(default_factory=list)
    #: A sentence for each rule that the action cannot be applied to.
    refused: list[str] = field(default_factory=list)
    done_already: int = 0

    @property
    def numbers(self) -> list[int]:
        return sorted(rule.number for rule in self.standings)


class _Verified(NamedTuple):
    """A plan whose locks left something valid at this revision."""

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
    # A vote can bring a rule under a filter without changing the rule itself.
    if planned.standings.keys() - verified.plan.standings.keys():
        raise StaleError("More rules came to match just now. Please look again.")


# Planning


def plan(kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None) -> Plan:
    """Works out what the action would do. `revision` is the one at which the moderator looked, if known."""
    if revision is not None and revision > kb.revision:
        raise StaleError(f"There is no revision {revision} yet. Load the rule again.")
    chosen = list(rules.all())
    wordings = _wordings_by_meaning(kb, chosen) if action in _ON_WHOLE_IDEAS else {}
    planned = Plan()
    for rule in chosen:
        if rule in planned.standings:
            continue
        affected = wordings_affected(rule, action, wordings.get(rule.meaning, []))
        if stale := _changed_since(revision, rule, affected):
            planned.stale.append(stale)
        elif is_done(rule, action):
            planned.done_already += 1
        elif objection := objection_to(kb, rule, action, affected):
            planned.refused.append(objection)
        else:
            planned.standings |= {wording: standing_after(wording, action) for wording in affected}
    planned.stale = [rule for rule in planned.stale if rule not in planned.standings]

    if action in _TOUCHING_LOCKS:
        _guard_locks(planned, action, Corrections(kb))
        if revision is not None:
            _spare_newer_locks(kb, planned, revision)
    if action is Action.DISCARD:
        _withdraw_where_wordings_stay(planned, wordings)
    return planned


def _wordings_by_meaning(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    wordings = defaultdict(list)
    for batch in in_batches({rule.meaning for rule in rules}):
        for wording in kb.rules.filter(meaning__in=batch).exclude(standing=Standing.WITHDRAWN):
            wordings[wording.meaning].append(wording)
    return wordings


def _changed_since(revision: int | None, rule: Rule, affected: list[Rule]) -> Rule | None:
    """Gives the rule, or one of the wordings that go along with it, if that has changed since the revision.

    Another wording counts only if a moderator has acted on it, as only that could be overwritten.
    """
    if revision is None:
        return None
    moderated = [wording for wording in affected if wording.is_moderated]
    for watched in [rule, *moderated]:
        if watched.revision > revision:
            return watched
    return None


def _guard_locks(planned: Plan, action: Action, corrections: Corrections) -> None:
    """Passes locks on to the corrections that take them over, and refuses what would leave one broken."""
    standings = {rule.number: standing for rule, standing in planned.standings.items()}
    if action is Action.UNLOCK:
        refused = unlocks_refused(corrections, standings)
    else:
        standings = with_locks_passed_on(corrections, standings)
        refused = locks_refused(corrections, standings, must_be_in_force=action is Action.LOCK)
    planned.refused.extend(refused.values())
    accepted = [rule for rule in planned.standings if rule.number not in refused]
    planned.standings = {rule: standings[rule.number] for rule in accepted}


def _spare_newer_locks(kb: KnowledgeBase, planned: Plan, revision: int) -> None:
    """Leaves out each correction that would replace a rule whose lock the moderator has not seen."""
    newly_locked = kb.rules.filter(standing=Standing.LOCKED, revision__gt=revision)
    overruling = Replacement.objects.filter(wording__in=newly_locked).select_related("correction", "wording")
    for replacement in overruling:
        if planned.standings.get(replacement.correction) is Standing.LOCKED:
            del planned.standings[replacement.correction]
            planned.stale.append(replacement.wording)


def _withdraw_where_wordings_stay(planned: Plan, wordings: dict[str, list[Rule]]) -> None:
    """Withdraws a discarded rule if its idea has other wordings, which a rejection would hold back."""
    staying = set()
    for meaning, rules in wordings.items():
        if any(rule.is_live and rule not in planned.standings for rule in rules):
            staying.add(meaning)
    for rule in planned.standings:
        if rule.meaning in staying:
            planned.standings[rule] = Standing.WITHDRAWN


def refusal_of(kb: KnowledgeBase, planned: Plan) -> RefusalError | None:
    """Gives the reason for leaving out the first rule that was left out, if any was."""
    if planned.stale:
        return StaleError(_what_happened(kb, planned.stale[0]))
    if planned.refused:
        return InvalidError(planned.refused[0], "action")
    return None


def refuse_if_all_left_out(kb: KnowledgeBase, planned: Plan) -> None:
    """Raises if the plan changes nothing, unless that is only because all was done already."""
    if planned.standings:
        return
    if refusal := refusal_of(kb, planned):
        raise refusal


def _what_happened(kb: KnowledgeBase, rule: Rule) -> str:
    status = rule.get_status_display().lower()
    message = (
        f"Rule {rule.number} has changed since you looked, so it was left as it is. Its status is “{status}”."
    )
    last = kb.audit_log.filter(rule=rule.number, action__in=_DECISIONS).select_related("actor").first()
    if last is None:
        return message
    # Its own label would give "rejected as wrong it".
    act = Act.REJECT if last.action == Act.REFUTE else Act(last.action)
    return f"{message} The last decision: {last.actor or 'someone'} {act.label} it."


# Writing


class _Update(NamedTuple):
    """What is written to a rule. Rules that get the same are written in one statement."""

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
            rule.save(update_fields=["meaning"])
    for update, numbers in numbers_by_update.items():
        _write(change, numbers, update, action, reason)
    if action in _ON_WHOLE_IDEAS:
        tally(change.kb, (rule.meaning for rule in planned.standings))


def _write(change: Change, numbers: list[int], update: _Update, action: Action, reason: str) -> None:
    set_status(change.kb, numbers, update.status, change.revision, by=change.actor)
    for batch in in_batches(numbers):
        change.kb.rules.filter(number__in=batch).update(
            standing=update.standing,
            was_approved=update.earlier_standing in (Standing.APPROVED, Standing.LOCKED),
            was_locked=update.earlier_standing is Standing.LOCKED,
            rejection=reason if update.standing is Standing.REJECTED else "",
            is_refuted=action is Action.REFUTE,
            is_moderated=True,
            is_confirmed=action is Action.CONFIRM,
            kept_at=F("kept_at") if action is Action.CONFIRM else None,
            revision=change.revision,
        )
