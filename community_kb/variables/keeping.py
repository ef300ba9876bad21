"""Keeps the crowd's rules in force through a change of the values."""

from community_kb.knowledge.changes import Change
from community_kb.moderation.decisions import Action, Plan, apply_plan
from community_kb.moderation.trials import Preview
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Standing, Status, mentioning


def keep_in_force(change: Change, preview: Preview, variable: str, reason: str) -> None:
    """Approves the rules that the preview names. If it ran out of time, all core rules on the variable."""
    rules = rules_numbered(change.kb, preview.approved)
    if not preview.is_known:
        rules += change.kb.rules.filter(mentioning(variable), status=Status.CORE)
    plan = Plan({rule: Standing.APPROVED for rule in rules if rule.standing == Standing.OPEN})
    apply_plan(change, plan, Action.APPROVE, reason)
