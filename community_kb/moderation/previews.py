"""What a moderator's action would do to the core."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.db.models import QuerySet

from analysis.merging import terms
from analysis.merging.terms import Snapshot, Verdict
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.merging.snapshots import Taken
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import Plan, plan, refusal_of, verify_locking
from community_kb.moderation.trials import Preview, Trial
from community_kb.proposals.models import Rule, Standing


def preview_action(
    *, moderator: User, kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None = None
) -> Preview:
    """Refuses where `decide` would, except that it asks for no reason."""
    require(moderator, kb, Need.MODERATE)
    found = plan(kb, rules, action, revision)
    if not found.standings and (refusal := refusal_of(kb, found)):
        raise refusal
    if action is not Action.CONFIRM:
        verify_locking(kb, found)
    return (
        Preview() if action is Action.CONFIRM or not found.standings else preview_decision(kb, found, action)
    )


def preview_decision(kb: KnowledgeBase, plan: Plan, action: Action) -> Preview:
    # A discarded rule is withdrawn where other wordings stay. Rejected under a meaning of its own, it does as
    # little.
    changes = {
        rule.number: (f"withdrawn {rule.number}", terms.Standing.REJECTED)
        if new == Standing.WITHDRAWN
        else (rule.meaning, terms.Standing(new))
        for rule, new in plan.standings.items()
    }

    def decided(taken: Taken) -> Snapshot:
        proposals = [
            replace(
                rule,
                meaning=changes[rule.id][0],
                standing=changes[rule.id][1],
                is_refuted=action is Action.REFUTE,
                has_formula=rule.has_formula or action is Action.REOPEN,
            )
            if rule.id in changes
            else rule
            for rule in taken.snapshot.proposals
        ]
        return replace(taken.snapshot, proposals=proposals)

    def notes(_: Snapshot, after: Mapping[int, Verdict]) -> Iterator[str]:
        for rule, new in plan.standings.items():
            if new == Standing.LOCKED and action is not Action.LOCK:
                was_locked = rule.was_locked and not rule.is_live
                cause = "it was locked before" if was_locked else "it replaces a locked rule"
                yield f"Rule {rule.number} would be locked, as {cause}."
            if new != Standing.APPROVED:
                continue
            if not rule.is_live:
                yield f"Rule {rule.number} was approved before it was rejected, and would be approved again."
            if (verdict := after[rule.number]).status is terms.Status.CONFLICT:
                example = verdict.example and f"the example “{verdict.example.name}”"
                other = example or "rules that are locked, or approved and ranked higher"
                yield f"Even as an approved rule, rule {rule.number} is set aside: it conflicts with {other}."

    return Trial(kb, decided).preview(notes, changes.keys())
