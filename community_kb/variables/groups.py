"""Previews and adds a whole group of options at once. Its bounds become an approved rule."""

from dataclasses import replace

from analysis.language.formulas import Formula
from analysis.merging import inputs
from analysis.merging.inputs import Snapshot
from analysis.names import shown
from analysis.sat.meaning import meaning_of
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas
from community_kb.merging.snapshots import FullRead
from community_kb.moderation.actions import Action
from community_kb.moderation.background import Background
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.decisions import apply_plan
from community_kb.moderation.plans import Plan
from community_kb.moderation.trials import NEW_RULE, Preview, Trial
from community_kb.proposals.drafts import Draft
from community_kb.proposals.models import Standing
from community_kb.proposals.writing import add_rule
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.group_plans import GroupPlan, WantedGroup, plan_group
from community_kb.variables.installing import install, require_rules_fit
from community_kb.variables.keeping_in_force import keep_in_force
from community_kb.variables.previews import under_vocabulary


def preview_group(*, moderator: User, kb: KnowledgeBase, wanted: WantedGroup) -> tuple[GroupPlan, Preview]:
    """Reads the group, and shows what it would do. Its prices count in every rule with a total."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    plan = plan_group(background.vocabulary, wanted)
    vocabulary = plan.vocabulary
    require_rules_fit(kb, vocabulary, plan.names)
    background.under(vocabulary).verify()

    def changed_snapshot(full_read: FullRead) -> Snapshot:
        formulas = Formulas(full_read.texts, vocabulary)
        snapshot = under_vocabulary(kb, full_read.snapshot, vocabulary, formulas, plan.names)
        if plan.bounds is None:
            return snapshot
        formulas[NEW_RULE] = plan.bounds
        bounds = inputs.Proposal(NEW_RULE, meaning_of(plan.bounds, vocabulary), inputs.Standing.APPROVED)
        return replace(snapshot, proposals=[*snapshot.proposals, bounds])

    trial = Trial(kb, changed_snapshot)
    trial.keep_in_force()
    preview = trial.preview()
    preview.notes.extend(plan.warnings)
    return plan, preview


def add_group(*, moderator: User, kb: KnowledgeBase, wanted: WantedGroup, seen: Seen = UNSEEN) -> list[str]:
    """Adds the group, and gives the names of the new variables."""
    kb.refresh_from_db()
    revision = kb.revision
    plan, preview = preview_group(moderator=moderator, kb=kb, wanted=wanted)
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, revision)
        seen.require_current(kb, preview)
        install(change, plan.vocabulary, plan.names)
        options = ", ".join(option.name for option in wanted.options)
        change.record(
            Act.VARIABLES, detail=f"Added {shown(wanted.name)}, pick {wanted.pick.value}: {options}"
        )
        if plan.bounds:
            _add_bounds(change, plan.bounds, wanted.name)
        reason = f"So that it stays in force with the options of {shown(wanted.name)}."
        keep_in_force(change, preview, reason, added=plan.choices, names=plan.names)
    return plan.names


def _add_bounds(change: Change, bounds: Formula, name: str) -> None:
    rule = add_rule(change, Draft.of(bounds, change.kb), note="").rule
    if not rule.is_live:
        fault = f"These bounds were rejected before, as rule {rule.number}."
        raise InvalidError(f"{fault} Add the group without them, and reopen that rule.", rules=[rule.number])
    apply_plan(change, Plan({rule: Standing.APPROVED}), Action.APPROVE, f"The bounds of {shown(name)}.")
