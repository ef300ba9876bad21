"""What a moderator's action would do to the core."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.db.models import QuerySet

from analysis.merging import inputs, results
from analysis.merging.inputs import Snapshot
from analysis.merging.results import Verdict
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import verify_locking
from community_kb.moderation.plans import Plan, plan, refuse_if_all_left_out
from community_kb.moderation.trials import Preview, Trial
from community_kb.proposals.models import Rule, Standing


def preview_action(
    *, moderator: User, kb: KnowledgeBase, rules: QuerySet[Rule], action: Action, revision: int | None = None
) -> Preview:
    """Tries the action out. It refuses where `decide` would, except that it asks for no reason."""
    require(moderator, kb, Need.MODERATE)
    planned = plan(kb, rules, action, revision)
    refuse_if_all_left_out(kb, planned)
    if action is Action.CONFIRM:
        return Preview()
    verify_locking(kb, planned)
    if not planned.standings:
        return Preview()
    trial = Trial(kb, lambda full_read: _snapshot_after(full_read.snapshot, planned, action))
    return trial.preview(
        notes=lambda _, verdicts: _notes(planned, action, verdicts), decided=set(planned.numbers)
    )


def _snapshot_after(snapshot: Snapshot, planned: Plan, action: Action) -> Snapshot:
    proposals = {proposal.id: proposal for proposal in snapshot.proposals}
    for rule, standing in planned.standings.items():
        # It may have been withdrawn since the plan was made.
        if rule.number in proposals:
            proposals[rule.number] = _proposal_after(proposals[rule.number], rule, standing, action)
    return replace(snapshot, proposals=list(proposals.values()))


def _proposal_after(
    proposal: inputs.Proposal, rule: Rule, standing: Standing, action: Action
) -> inputs.Proposal:
    meaning = rule.meaning
    if standing == Standing.WITHDRAWN:
        # A merge has no standing for withdrawn. A rejected rule whose meaning no other shares acts the same.
        meaning = f"withdrawn {rule.number}"
        standing = Standing.REJECTED
    return replace(
        proposal,
        meaning=meaning,
        standing=inputs.Standing(standing),
        is_refuted=action is Action.REFUTE,
        has_formula=proposal.has_formula or action is Action.REOPEN,
    )


def _notes(planned: Plan, action: Action, verdicts: Mapping[int, Verdict]) -> Iterator[str]:
    """Gives a sentence for each effect that the moderator may not expect of this action."""
    for rule, standing in planned.standings.items():
        if standing == Standing.LOCKED and action is not Action.LOCK:
            yield _note_on_lock(rule)
        if standing != Standing.APPROVED:
            continue
        if not rule.is_live:
            yield f"Rule {rule.number} was approved before it was rejected, and would be approved again."
        verdict = verdicts[rule.number]
        if verdict.status is results.Status.CONFLICT:
            yield _note_on_conflict(rule, verdict)


def _note_on_lock(rule: Rule) -> str:
    if rule.was_locked and not rule.is_live:
        return f"Rule {rule.number} would be locked, as it was locked before."
    return f"Rule {rule.number} would be locked, as it replaces a locked rule."


def _note_on_conflict(rule: Rule, verdict: Verdict) -> str:
    if verdict.example:
        obstacle = f"the example “{verdict.example.name}”"
    else:
        obstacle = "rules that are locked, or approved and ranked higher"
    return f"Even as an approved rule, rule {rule.number} is set aside: it conflicts with {obstacle}."
