"""Previews and saves the condition under which a variable applies. `applicability` plans the change."""

from collections.abc import Iterator
from dataclasses import replace

from analysis.language.formulas import Constant, Formula, Implies, Is, Linear, atoms_of, variables_of
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.merging import inputs
from analysis.merging.inputs import Snapshot
from analysis.names import shown
from analysis.orders import Batch
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import Formulas, vocabulary_of
from community_kb.merging.snapshots import FullRead
from community_kb.merging.status_sentences import rules_named
from community_kb.merging.verdicts import IN_FORCE
from community_kb.moderation.background import BEING_ADDED, Background
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.trials import NEW_RULE, Preview, Trial
from community_kb.orders.models import OrderStatus
from community_kb.orders.order_book import combinations_of, read_book
from community_kb.proposals.models import EditKind, Standing, Status
from community_kb.runtime.database.connections import consistent_read
from community_kb.variables.applicability import ConditionPlan, WantedCondition, plan_applicability
from community_kb.variables.installing import install, require_examples_fit, require_rules_fit
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.previews import under_vocabulary
from community_kb.variables.retiring import add_locked_rule
from community_kb.voting.tally import tally

_JUDGED = (OrderStatus.POSSIBLE, OrderStatus.FORBIDDEN, OrderStatus.UNDECIDED)


def preview_condition(*, moderator: User, kb: KnowledgeBase, wanted: WantedCondition) -> Preview:
    """Shows what the change would do. Refuses if the lock cannot hold, or a rule or example would break."""
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    plan = plan_applicability(kb, wanted)
    return _preview(kb, background, plan) if plan else Preview()


def set_condition(
    *, moderator: User, kb: KnowledgeBase, wanted: WantedCondition, seen: Seen = UNSEEN
) -> Preview:
    """Sets, changes or lifts the condition, all in one transaction, and gives what that did.

    Core rules that would then be held, or need votes, are approved.
    """
    require(moderator, kb, Need.MODERATE)
    background = Background.of(kb)
    plan = plan_applicability(kb, wanted)
    if plan is None:
        return Preview()
    preview = _preview(kb, background, plan)
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        seen.require_current(kb, preview)
        # Planned again, as a rule that compares the variable may have been proposed or edited meanwhile.
        _save(change, plan_applicability(kb, wanted) or plan, preview)
    return preview


def _preview(kb: KnowledgeBase, background: Background, plan: ConditionPlan) -> Preview:
    require_rules_fit(kb, plan.vocabulary, [plan.name], apart_from=plan.withdrawn, texts=plan.reworded)
    require_examples_fit(kb, plan.vocabulary)
    _background_after(background, plan).verify()
    trial = Trial(kb, lambda full_read: _snapshot_after(kb, full_read, plan))
    if plan.lock:
        trial.keep_in_force()
    has_new_none = plan.lock is not None and not background.vocabulary.has(plan.absent)
    blocking = _rules_heedless_of_none(trial, plan) if has_new_none else []

    def notes(*_: object) -> Iterator[str]:
        if plan.reworded:
            yield (
                f"{shown(plan.absent.value)} is no number, so {rules_named(sorted(plan.reworded))} will list "
                f"the values of {shown(plan.name)} instead of comparing them with a number."
            )

    return replace(trial.preview(notes), blocking=blocking)


def _background_after(background: Background, plan: ConditionPlan) -> Background:
    locked = {
        number: formula for number, formula in background.locked.items() if number not in plan.withdrawn
    }
    for number in locked.keys() & plan.reworded.keys():
        locked[number] = parse_rule(plan.reworded[number], background.vocabulary)
    widened = replace(background, locked=locked).under(plan.vocabulary)
    return widened.with_locked({BEING_ADDED: plan.lock}) if plan.lock else widened


def _snapshot_after(kb: KnowledgeBase, full_read: FullRead, plan: ConditionPlan) -> Snapshot:
    vocabulary = plan.vocabulary
    formulas = Formulas(full_read.texts | plan.reworded, vocabulary)
    snapshot = under_vocabulary(kb, full_read.snapshot, vocabulary, formulas, [plan.name])
    proposals = [rule for rule in snapshot.proposals if rule.id not in plan.withdrawn]
    if plan.lock:
        formulas[NEW_RULE] = plan.lock
        proposals.append(inputs.Proposal(NEW_RULE, meaning_of(plan.lock, vocabulary), inputs.Standing.LOCKED))
    return replace(snapshot, proposals=proposals, orders=_orders_after(kb, full_read, plan))


def _orders_after(kb: KnowledgeBase, full_read: FullRead, plan: ConditionPlan) -> list[Batch]:
    """An order that says "none" is unknown before that value is added, and after it is removed."""
    orders = list(full_read.snapshot.orders)
    with consistent_read():
        if not plan.lock:
            return read_book(kb, plan.vocabulary).batches
        if full_read.orders.unknown_keys:
            orders += read_book(kb, plan.vocabulary, combinations_of(kb).exclude(status__in=_JUDGED)).batches
    return orders


def _rules_heedless_of_none(trial: Trial, plan: ConditionPlan) -> list[int]:
    """The rules in force that name the variable, and would forbid something where it does not apply.

    `Base -> Colour = black` then forbids Base without a colour. That may be meant, so it is only pointed out.
    """
    always = meaning_of(Constant(True), plan.vocabulary)
    heedless = []
    for number, verdict in trial.after.verdicts.items():
        if number == NEW_RULE or Status(verdict.status) not in IN_FORCE:
            continue
        formula = trial.snapshot.formulas[number]
        if not _names(formula, plan.name):
            continue
        if meaning_of(Implies(Is(*plan.absent), formula), plan.vocabulary) != always:
            heedless.append(number)
    return sorted(heedless)


def _names(formula: Formula, name: str) -> bool:
    """Whether the formula names the variable outside its sums, in which `none` just counts as 0."""
    return any(name in variables_of(atom) for atom in atoms_of(formula) if not isinstance(atom, Linear))


def _save(change: Change, plan: ConditionPlan, preview: Preview) -> None:
    kb = change.kb
    old = vocabulary_of(kb)
    _withdraw(change, plan)
    _reword(change, plan)
    if list(plan.vocabulary) != list(old):
        install(change, plan.vocabulary, [plan.name])
        change.record(Act.VARIABLES, detail=_change_of_values(plan, old))
    if plan.lock and plan.condition:
        detail = f"{shown(plan.name)} applies only when {print_rule(plan.condition, plan.vocabulary)}"
        number = add_locked_rule(change, plan.lock, detail, note=plan.note)
        reason = f"So that it stays in force with the condition of {shown(plan.name)}."
        added = [plan.absent] if plan.name in old and not old.has(plan.absent) else []
        keep_in_force(change, preview, reason, added=added, lock=(plan.absent, number), names=[plan.name])
    end_needless_approvals(change)


def _change_of_values(plan: ConditionPlan, old: Vocabulary) -> str:
    name = shown(plan.name)
    if plan.name not in old:
        return f"Added {name}: {', '.join(plan.vocabulary[plan.name].values)}"
    return f"Added to {name}: none" if plan.lock else f"Removed the value “none” of {name}"


def _withdraw(change: Change, plan: ConditionPlan) -> None:
    rules = change.kb.rules.filter(number__in=plan.withdrawn)
    rules.update(standing=Standing.WITHDRAWN, status=Status.WITHDRAWN, revision=change.revision)
    for number in plan.withdrawn:
        change.record(Act.VARIABLES, rule=number, detail=f"Lifted the condition of {shown(plan.name)}")
    tally(change.kb, list(rules.values_list("meaning", flat=True)))


def _reword(change: Change, plan: ConditionPlan) -> None:
    """The new texts mean the same, so the rules keep their votes and their authors' sentences."""
    for number, text in plan.reworded.items():
        rule = change.kb.rules.get(number=number)
        rule.edits.create(
            revision=change.revision,
            editor=change.actor,
            kind=EditKind.REWORDED,
            old_text=rule.text,
            new_text=text,
            old_sentence=rule.sentence,
            new_sentence=rule.sentence,
        )
        rule.text = text
        rule.revision = change.revision
        rule.save(update_fields=["text", "revision"])
        change.record(Act.VARIABLES, rule=number, detail=f"Listed the values of {shown(plan.name)}")
