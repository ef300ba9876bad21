"""A moderator's actions on rules, one at a time or by the thousand."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import F, QuerySet

from analysis import InputError
from analysis.language.parser import parse_rule
from analysis.sat.meaning import meaning_of
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.actions import FROM, REJECTIONS, Action, actions_for, is_done, suits
from community_kb.moderation.background import Background
from community_kb.moderation.locks import locks_refused, unlocks_refused, with_locks_passed_on
from community_kb.proposals.models import GONE, Replacement, Rule, Standing, Status
from community_kb.proposals.replacements import Corrections
from community_kb.proposals.statuses import set_status
from community_kb.runtime.database.queries import in_batches
from community_kb.runtime.refusals import InvalidError, RefusalError, StaleError
from community_kb.voting.tally import tally

MOST_REASON = 2000


_WAY_BACK = {Standing.LOCKED: " Unlock it first.", Standing.REJECTED: " Reopen it first."}
_DECISIONS = [Act(action.value) for action in Action]


@dataclass
class Plan:
    """What an action would do. `standings` includes the other wordings that it carries along."""

    standings: dict[Rule, Standing] = field(default_factory=dict)
    stale: list[Rule] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    done_already: int = 0

    @property
    def numbers(self) -> list[int]:
        return sorted(rule.number for rule in self.standings)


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
    if action is Action.UNDO and not reason.strip():
        reason = "The replacement was undone."
    if action in REJECTIONS and not reason.strip():
        raise InvalidError("Give a reason for rejecting. The author will see it.", "reason")
    # Deciding on a correction can lock it, or bring a locked rule back.
    may_lock = action is Action.LOCK or (action is not Action.CONFIRM and bool(Corrections(kb)))
    if may_lock:
        verified = plan(kb, rules, action, revision)
        checked = verify_locking(kb, verified)
        revision = checked if revision is None else revision
    with changing(kb, moderator, Need.MODERATE) as change:
        found = plan(kb, rules, action, revision)
        if not found.standings and (refusal := refusal_of(kb, found)):
            raise refusal
        if may_lock and found.standings:
            require_background_of(kb, checked)
            # A vote can bring a rule under a filter without changing the rule itself.
            if found.standings.keys() - verified.standings.keys():
                raise StaleError("More rules came to match just now. Please look again.")
            kb.background_revision = change.revision
        apply_plan(change, found, action, reason.strip())
    return found


def plan(kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None) -> Plan:
    if revision is not None and revision > kb.revision:
        raise StaleError(f"There is no revision {revision} yet. Load the rule again.")
    found, chosen = Plan(), list(rules.all())
    wordings = _wordings(kb, chosen) if action in (*REJECTIONS, Action.REOPEN) else {}
    for rule in chosen:
        if rule in found.standings:
            continue
        group = _carried_along(rule, action, wordings.get(rule.meaning, []))
        if revision is not None and (stale := _changed_since(revision, rule, group)):
            found.stale.append(stale)
        elif is_done(rule, action):
            found.done_already += 1
        elif objection := _objection(kb, rule, group, action):
            found.refused.append(objection)
        else:
            found.standings |= {member: _standing_after(member, action) for member in group}
    found.stale = [rule for rule in found.stale if rule not in found.standings]
    if action in (Action.APPROVE, Action.REOPEN, Action.LOCK, Action.UNLOCK):
        _guard_locks(found, action, Corrections(kb))
        if revision is not None:
            _spare_newer_locks(kb, found, revision)
    if action is Action.DISCARD:
        # A rejected wording would hold back those that others wrote.
        shared = {
            m for m, alike in wordings.items() if any(o.is_live and o not in found.standings for o in alike)
        }
        found.standings |= {rule: Standing.WITHDRAWN for rule in found.standings if rule.meaning in shared}
    return found


def _guard_locks(found: Plan, action: Action, corrections: Corrections) -> None:
    """Passes locks on to the corrections that take them over, and refuses what would leave one broken."""
    standings = {rule.number: standing for rule, standing in found.standings.items()}
    if action is Action.UNLOCK:
        refused = unlocks_refused(corrections, standings)
    else:
        standings = with_locks_passed_on(corrections, standings)
        refused = locks_refused(corrections, standings, must_be_in_force=action is Action.LOCK)
    found.refused.extend(refused.values())
    found.standings = {rule: standings[rule.number] for rule in found.standings if rule.number not in refused}


def _spare_newer_locks(kb: KnowledgeBase, found: Plan, revision: int) -> None:
    """Leaves out each correction that would replace a rule whose lock the moderator has not seen."""
    newly_locked = kb.rules.filter(standing=Standing.LOCKED, revision__gt=revision)
    overruling = Replacement.objects.filter(wording__in=newly_locked).select_related("correction", "wording")
    for replacement in overruling:
        if found.standings.get(replacement.correction) is Standing.LOCKED:
            del found.standings[replacement.correction]
            found.stale.append(replacement.wording)


def refusal_of(kb: KnowledgeBase, found: Plan) -> RefusalError | None:
    """The reason for leaving out the first rule that was left out."""
    if found.stale:
        return StaleError(_what_happened(kb, found.stale[0]))
    return InvalidError(found.refused[0], "action") if found.refused else None


def verify_locking(kb: KnowledgeBase, found: Plan) -> int:
    """Gives the revision up to which the result holds."""
    revision, before, after = kb.revision, Background.of(kb), Background.of(kb, found.standings)
    require_background_of(kb, revision)
    if after.locked.keys() - before.locked.keys():
        after.verify()
    return revision


def _wordings(kb: KnowledgeBase, rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    wordings: dict[str, list[Rule]] = {}
    for batch in in_batches({rule.meaning for rule in rules}):
        for rule in kb.rules.filter(meaning__in=batch).exclude(standing=Standing.WITHDRAWN):
            wordings.setdefault(rule.meaning, []).append(rule)
    return wordings


def _carried_along(rule: Rule, action: Action, wordings: list[Rule]) -> list[Rule]:
    if action is Action.REJECT and rule.is_live:
        return [other for other in wordings if other.is_live]
    if action is Action.UNDO and rule.is_live:
        return [other for other in wordings if other.is_live and other.replaces == rule.replaces]
    if action is Action.REFUTE and rule.standing != Standing.WITHDRAWN:
        return [other for other in wordings if not other.is_refuted]
    if action is Action.REOPEN and rule.standing == Standing.REJECTED:
        return [other for other in wordings if not other.is_live]
    return [rule]


def _changed_since(revision: int, rule: Rule, group: list[Rule]) -> Rule | None:
    """Another wording counts only if a moderator has acted on it, as that is what could be overwritten."""
    watched = [rule, *(other for other in group if other.is_moderated)]
    return next((other for other in watched if other.revision > revision), None)


def _objection(kb: KnowledgeBase, rule: Rule, group: list[Rule], action: Action) -> str | None:
    if rule.is_retirement:
        return f"Rule {rule.number} retires a value. To undo that, bring the value back."
    if action is Action.UNDO and rule.is_live and not suits(rule, action):
        return f"Rule {rule.number} has replaced no rule, so there is nothing to undo."
    if action not in actions_for(rule) and not (action is Action.DISCARD and suits(rule, action)):
        state = (
            "not merged yet" if action is Action.CONFIRM and rule.status == Status.PENDING else rule.standing
        )
        way_back = _WAY_BACK.get(Standing(rule.standing), "") if action is not Action.CONFIRM else ""
        return f"Rule {rule.number} is {state}, so you cannot {action} it.{way_back}"
    for other in group:
        if other.is_retirement and other.is_live:
            return (
                f"Rule {rule.number} means the same as rule {other.number}, which retires a value. "
                "Bring the value back first."
            )
        if action in REJECTIONS and other.standing == Standing.LOCKED and other != rule:
            return f"Rule {rule.number} means the same as the locked rule {other.number}. Unlock that first."
        if other.standing == Standing.REJECTED:
            try:
                other.meaning = meaning_of(parse_rule(other.text, vocabulary_of(kb)), vocabulary_of(kb))
            except InputError as error:
                return f"Rule {other.number} no longer fits the variables. {error.problems[0].message}"
    return None


def _standing_after(rule: Rule, action: Action) -> Standing:
    if action is Action.CONFIRM:
        return Standing(rule.standing)
    if action is Action.REOPEN and rule.standing == Standing.REJECTED:
        return _standing_when_live(rule)
    return FROM[action][1]


def _standing_when_live(rule: Rule) -> Standing:
    """Its standing now or, if it is rejected, before that."""
    if rule.standing != Standing.REJECTED:
        return Standing(rule.standing)
    if rule.was_locked:
        return Standing.LOCKED
    return Standing.APPROVED if rule.was_approved else Standing.OPEN


def _status_after(rule: Rule, standing: Standing, action: Action) -> Status:
    if standing in (Standing.LOCKED, *GONE):
        return Status(standing.value)
    lasts = action is Action.CONFIRM or rule.status in (Status.CORE, Status.REDUNDANT, Status.CONFLICT)
    return Status(rule.status) if lasts else Status.PENDING


def apply_plan(change: Change, found: Plan, action: Action, reason: str) -> None:
    kb = change.kb
    alike: dict[tuple[Standing, Status, Standing], list[int]] = {}
    for rule, standing in found.standings.items():
        key = standing, _status_after(rule, standing, action), _standing_when_live(rule)
        alike.setdefault(key, []).append(rule.number)
        detail = Status(rule.status).label if action is Action.CONFIRM else ""
        change.record(Act(action.value), rule=rule.number, detail=str(detail), reason=reason)
        if rule.standing == Standing.REJECTED:
            rule.save(update_fields=["meaning"])
    for (standing, status, earlier), numbers in alike.items():
        set_status(kb, numbers, status, change.revision, by=change.actor)
        for batch in in_batches(numbers):
            kb.rules.filter(number__in=batch).update(
                standing=standing,
                was_approved=earlier in (Standing.APPROVED, Standing.LOCKED),
                was_locked=earlier is Standing.LOCKED,
                rejection=reason if standing is Standing.REJECTED else "",
                is_refuted=action is Action.REFUTE,
                is_moderated=True,
                is_confirmed=action is Action.CONFIRM,
                kept_at=F("kept_at") if action is Action.CONFIRM else None,
                revision=change.revision,
            )
    if action in (*REJECTIONS, Action.REOPEN):
        tally(kb, (rule.meaning for rule in found.standings))


def _what_happened(kb: KnowledgeBase, rule: Rule) -> str:
    last = kb.audit_log.filter(rule=rule.number, action__in=_DECISIONS).select_related("actor").first()
    deed = last and Act(Act.REJECT if last.action == Act.REFUTE else last.action).label
    decision = f" The last decision: {last.actor or 'someone'} {deed} it." if last else ""
    status = rule.get_status_display().lower()
    changed = f"Rule {rule.number} has changed since you looked, so it was left as it is."
    return f"{changed} Its status is “{status}”.{decision}"
