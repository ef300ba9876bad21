"""The actions that a moderator can take: when each applies to a rule, and what it makes of the rule.

A rule's standing is what people have said of it, and an action changes that. Its status is what the merge
made of the rule, and mostly changes only at the next merge. A rule is live unless it is rejected or
withdrawn. A retirement is the locked rule that makes a retired value impossible, and no action applies to it.
"""

from typing import NamedTuple

from django.db import models

from analysis import InputError
from analysis.language.parser import parse_rule
from analysis.sat.meaning import meaning_of
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.models import GONE, Rule, Standing, Status


class Action(models.TextChoices):
    CONFIRM = "confirm"
    APPROVE = "approve"
    REJECT = "reject"
    REFUTE = "refute"
    REOPEN = "reopen"
    UNDO = "undo"
    DISCARD = "discard"
    LOCK = "lock"
    UNLOCK = "unlock"


#: The ways to reject a rule. Refuting ("Mark as wrong") also claims that the rule is false. Undoing rejects a
#: correction, so that the old rule comes back. Discarding spares the other wordings of the rule's idea.
REJECTIONS = (Action.REJECT, Action.REFUTE, Action.UNDO, Action.DISCARD)


class _Transition(NamedTuple):
    sources: set[Standing]
    target: Standing


#: Confirming is not here, as it changes no standing.
_TRANSITIONS = {
    Action.APPROVE: _Transition({Standing.OPEN}, Standing.APPROVED),
    Action.REJECT: _Transition({Standing.OPEN, Standing.APPROVED}, Standing.REJECTED),
    Action.REFUTE: _Transition({Standing.OPEN, Standing.APPROVED, Standing.REJECTED}, Standing.REJECTED),
    Action.REOPEN: _Transition({Standing.APPROVED, Standing.REJECTED}, Standing.OPEN),
    Action.UNDO: _Transition({Standing.OPEN, Standing.APPROVED, Standing.LOCKED}, Standing.REJECTED),
    Action.DISCARD: _Transition({Standing.OPEN, Standing.APPROVED}, Standing.REJECTED),
    Action.LOCK: _Transition({Standing.OPEN, Standing.APPROVED}, Standing.LOCKED),
    Action.UNLOCK: _Transition({Standing.LOCKED}, Standing.APPROVED),
}
#: The pages offer discarding only for all of one person's rules, or for a whole import.
_OFFERED = [action for action in Action if action is not Action.DISCARD]
_WAY_BACK = {Standing.LOCKED: " Unlock it first.", Standing.REJECTED: " Reopen it first."}


def actions_for(rule: Rule) -> list[Action]:
    """Gives the actions to offer beside the rule."""
    return [action for action in _OFFERED if _applies(rule, action)]


def _applies(rule: Rule, action: Action) -> bool:
    if action is Action.CONFIRM:
        has_status_to_review = rule.is_live and rule.status not in (Status.PENDING, Status.LOCKED)
        return has_status_to_review and not rule.is_confirmed
    if rule.is_retirement:
        return False
    if action is Action.UNDO and (rule.replaces is None or rule.status == Status.WAITING):
        return False
    if _makes_approval_permanent(rule, action):
        return True
    return rule.standing in _TRANSITIONS[action].sources and not is_done(rule, action)


def is_done(rule: Rule, action: Action) -> bool:
    """Whether the rule is already as the action would leave it."""
    if action is Action.CONFIRM:
        return rule.is_confirmed
    if action is Action.DISCARD:
        return not rule.is_live
    if action is Action.REFUTE:
        return rule.is_refuted
    if _makes_approval_permanent(rule, action):
        return False
    return rule.standing == _TRANSITIONS[action].target


def _makes_approval_permanent(rule: Rule, action: Action) -> bool:
    """Whether this approves a rule that is so far approved only until some change of values is undone."""
    return action is Action.APPROVE and rule.kept_at is not None


def reason_against(kb: KnowledgeBase, rule: Rule, action: Action, affected: list[Rule]) -> str | None:
    """Says why the action cannot be applied to the rule and its `affected` wordings, or gives `None`.

    This also changes the rejected wordings in memory. The variables may have changed since their rejection,
    so each is parsed again and gets its present `meaning`, which `apply_plan` saves.
    """
    if reason := _reason_against_rule(rule, action):
        return reason
    for wording in affected:
        if wording.is_retirement and wording.is_live:
            return (
                f"Rule {rule.number} means the same as rule {wording.number}, which retires a value. "
                "Bring the value back first."
            )
        if action in REJECTIONS and wording.standing == Standing.LOCKED and wording != rule:
            return (
                f"Rule {rule.number} means the same as the locked rule {wording.number}. Unlock that first."
            )
        if wording.standing == Standing.REJECTED:
            vocabulary = vocabulary_of(kb)
            try:
                wording.meaning = meaning_of(parse_rule(wording.text, vocabulary), vocabulary)
            except InputError as error:
                return f"Rule {wording.number} no longer fits the variables. {error.problems[0].message}"
    return None


def _reason_against_rule(rule: Rule, action: Action) -> str | None:
    if rule.is_retirement:
        return f"Rule {rule.number} retires a value. To undo that, bring the value back."
    if _applies(rule, action):
        return None
    if action is Action.UNDO and rule.is_live:
        return f"Rule {rule.number} has replaced no rule, so there is nothing to undo."
    if action is Action.CONFIRM:
        state = "not merged yet" if rule.status == Status.PENDING else rule.standing
        return f"Rule {rule.number} is {state}, so you cannot confirm it."
    way_back = _WAY_BACK.get(Standing(rule.standing), "")
    return f"Rule {rule.number} is {rule.standing}, so you cannot {action} it.{way_back}"


def wordings_affected(rule: Rule, action: Action, wordings: list[Rule]) -> list[Rule]:
    """Gives the rules that the action changes: this one, and those of its idea's wordings that go along."""
    if action is Action.REJECT and rule.is_live:
        return [wording for wording in wordings if wording.is_live]
    if action is Action.UNDO and rule.is_live:
        return [wording for wording in wordings if wording.is_live and wording.replaces == rule.replaces]
    if action is Action.REFUTE and rule.standing != Standing.WITHDRAWN:
        return [wording for wording in wordings if not wording.is_refuted]
    if action is Action.REOPEN and rule.standing == Standing.REJECTED:
        return [wording for wording in wordings if not wording.is_live]
    return [rule]


def standing_after(rule: Rule, action: Action) -> Standing:
    if action is Action.CONFIRM:
        return Standing(rule.standing)
    if action is Action.REOPEN and rule.standing == Standing.REJECTED:
        return standing_when_live(rule)
    return _TRANSITIONS[action].target


def standing_when_live(rule: Rule) -> Standing:
    """Gives the rule's standing or, if it is rejected, the standing that it had before."""
    if rule.standing != Standing.REJECTED:
        return Standing(rule.standing)
    if rule.was_locked:
        return Standing.LOCKED
    return Standing.APPROVED if rule.was_approved else Standing.OPEN


def status_after(rule: Rule, action: Action, new_standing: Standing) -> Status:
    """Gives the status that the rule shows from the action until the next merge."""
    if new_standing in (Standing.LOCKED, *GONE):
        return Status(new_standing.value)
    if action is Action.CONFIRM or rule.status in (Status.CORE, Status.REDUNDANT, Status.CONFLICT):
        return Status(rule.status)
    return Status.PENDING
