"""The actions that a moderator can take on a rule."""

from django.db import models

from community_kb.proposals.models import Rule, Standing, Status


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


#: The standings from which each action leads somewhere, and the one in which it has been done already.
FROM = {
    Action.APPROVE: ({Standing.OPEN}, Standing.APPROVED),
    Action.REJECT: ({Standing.OPEN, Standing.APPROVED}, Standing.REJECTED),
    Action.REFUTE: ({Standing.OPEN, Standing.APPROVED, Standing.REJECTED}, Standing.REJECTED),
    Action.REOPEN: ({Standing.APPROVED, Standing.REJECTED}, Standing.OPEN),
    Action.UNDO: ({Standing.OPEN, Standing.APPROVED, Standing.LOCKED}, Standing.REJECTED),
    Action.DISCARD: ({Standing.OPEN, Standing.APPROVED}, Standing.REJECTED),
    Action.LOCK: ({Standing.OPEN, Standing.APPROVED}, Standing.LOCKED),
    Action.UNLOCK: ({Standing.LOCKED}, Standing.APPROVED),
}
#: Refuting claims that the rule is false. Undoing is for a correction. Discarding spares other wordings.
REJECTIONS = (Action.REJECT, Action.REFUTE, Action.UNDO, Action.DISCARD)


def actions_for(rule: Rule) -> list[Action]:
    can_confirm = (
        rule.is_live and rule.status not in (Status.PENDING, Status.LOCKED) and not rule.is_confirmed
    )
    others = [action for action in FROM if action is not Action.DISCARD and suits(rule, action)]
    return [Action.CONFIRM] * can_confirm + others


def suits(rule: Rule, action: Action) -> bool:
    if rule.is_retirement or (
        action is Action.UNDO and (rule.replaces is None or rule.status == Status.WAITING)
    ):
        return False
    if _makes_approval_last(rule, action):
        return True
    return rule.standing in FROM[action][0] and not is_done(rule, action)


def _makes_approval_last(rule: Rule, action: Action) -> bool:
    """An approval that came with a change of the values would lapse, unlike a moderator's own."""
    return action is Action.APPROVE and rule.kept_at is not None


def is_done(rule: Rule, action: Action) -> bool:
    if action is Action.CONFIRM:
        return rule.is_confirmed
    if action is Action.DISCARD:
        return not rule.is_live
    if _makes_approval_last(rule, action):
        return False
    return rule.is_refuted if action is Action.REFUTE else rule.standing == FROM[action][1]
