"""Works out what a moderator's action would do to each rule, and which rules it must leave out.

Nothing is written here. `decisions` carries a plan out.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import QuerySet

from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.moderation.actions import (
    REJECTIONS,
    Action,
    is_done,
    reason_against,
    standing_after,
    wordings_affected,
)
from community_kb.moderation.locks import locks_refused, unlocks_refused, with_locks_passed_on
from community_kb.proposals.models import Replacement, Rule, Standing
from community_kb.proposals.replacements import Corrections
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError, RefusalError, StaleError

#: These actions look at all wordings of each rule's idea. The idea's votes are counted again afterwards.
ON_WHOLE_IDEAS = (*REJECTIONS, Action.REOPEN)
#: These can lock or unlock a rule, so their plans must obey the conditions in `locks`.
_TOUCHING_LOCKS = (Action.APPROVE, Action.REOPEN, Action.LOCK, Action.UNLOCK)
_DECISIONS = [Act(action.value) for action in Action]


@dataclass
class Plan:
    """What an action would do."""

    #: The new standing of each rule that it changes, with the other wordings that go along.
    standings: dict[Rule, Standing] = field(default_factory=dict)
    #: Rules that have changed since the moderator looked. A chosen rule is left out if it is one of these, if
    #: one of these would go along with it, or if it would replace one of these that was locked meanwhile.
    stale: list[Rule] = field(default_factory=list)
    #: A sentence for each rule that the action cannot be applied to.
    refused: list[str] = field(default_factory=list)
    #: How many rules are already as the action would leave them.
    done_already: int = 0

    @property
    def numbers(self) -> list[int]:
        return sorted(rule.number for rule in self.standings)


def plan(kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None) -> Plan:
    """Works out what the action would do. `revision` is the one at which the moderator looked, if known."""
    if revision is not None and revision > kb.revision:
        raise StaleError(f"There is no revision {revision} yet. Load the rule again.")
    chosen = list(rules.all())
    wordings = _wordings_by_meaning(kb, chosen) if action in ON_WHOLE_IDEAS else {}
    planned = Plan()
    for rule in chosen:
        if rule in planned.standings:
            continue
        affected = wordings_affected(rule, action, wordings.get(rule.meaning, []))
        if stale := _changed_since(revision, rule, affected):
            planned.stale.append(stale)
        elif is_done(rule, action):
            planned.done_already += 1
        elif reason := reason_against(kb, rule, action, affected):
            planned.refused.append(reason)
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

    Another wording counts only if a moderator has acted on it, as the point is to overwrite no decision.
    """
    if revision is None:
        return None
    moderated = [wording for wording in affected if wording.is_moderated]
    for watched in [rule, *moderated]:
        if watched.revision > revision:
            return watched
    return None


def _guard_locks(planned: Plan, action: Action, corrections: Corrections) -> None:
    """Changes the plan to obey `locks`: some approvals become locks, and some rules are refused."""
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
    """Plans to withdraw a discarded rule, and not to reject it, if other wordings of its idea stay live.

    A merge holds an unapproved rule that means the same as a rejected one, so a rejection would hit them too.
    """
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
    # The label of `REFUTE` would give "rejected as wrong it".
    act = Act.REJECT if last.action == Act.REFUTE else Act(last.action)
    return f"{message} The last decision: {last.actor or 'someone'} {act.label} it."
