"""Keeps the crowd's rules in force through a change of the values, by approving those that need it.

Adding or retiring a value, or changing a price by an option list, can make a merge hold a rule that was in
the core. Such a rule is approved, but only for as long as the change lasts. So each change is noted as a
`ValueChange`, and the approved rule notes the change's revision in `kept_at`.

A later change may rely on that approval too, and nothing records whether it does. So the approval ends only
when its own change and all later changes have been undone. Say that `type` is limo or city, and that a
core rule says `(skibag -> type = limo) and type in {limo, city}`:

    revision 10   combi is added     The rule would rule out combi. It is approved, with `kept_at` 10.
    revision 11   van is added       The rule rules out van too, but is approved already.
    revision 12   combi is removed   The change of revision 11 still stands, so the rule stays approved.
    revision 13   van is removed     No change from revision 10 on is left, so the rule is reopened.
"""

from collections.abc import Collection

from django.db.models import Max

from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import apply_plan
from community_kb.moderation.plans import Plan
from community_kb.moderation.trials import Preview
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Rule, Standing, Status, ValueChange, mentioning
from community_kb.proposals.retirements import retirements_in
from community_kb.runtime.database.queries import in_batches
from community_kb.variables.earlier_amounts import AmountTable, changed_amounts, rename_in_conditions

_REASON_FOR_LAPSING = (
    "It was approved only to stay in force through a change of the values, which has been undone."
)


def keep_in_force(
    change: Change,
    preview: Preview,
    reason: str,
    *,
    added: Collection[Choice] = (),
    retired: Collection[Choice] = (),
    earlier: Vocabulary | None = None,
    lock: tuple[Choice, int] | None = None,
    names: Collection[str],
) -> None:
    """Approves the rules that need it to stay in force, and notes the change that they need it for.

    The change is given as the values `added`, the values `retired`, the `earlier` vocabulary if amounts may
    differ from it, and a value with the number of the `lock` that ties it to a condition. `names` are those
    of the variables and attributes that it touches.
    """
    kb = change.kb
    rules = _rules_to_approve(kb, preview, names)
    plan = Plan(dict.fromkeys(rules, Standing.APPROVED))
    apply_plan(change, plan, Action.APPROVE, reason)

    value_changes = [_value_change(change, choice) for choice in added]
    value_changes += [_value_change(change, choice, is_retirement=True) for choice in retired]
    if lock:
        choice, number = lock
        value_changes.append(_value_change(change, choice, lock=number))
    # Changed amounts are noted only if a rule had to be approved. Say that one list raises a price, and the
    # next sets it back. If the second were noted as a later change, the first one's approvals would not end.
    if rules and earlier is not None:
        value_changes += changed_amounts(change, earlier)
    ValueChange.objects.bulk_create(value_changes)

    # If no change is noted, as for a new variable with a price, there is none to undo, and approval stays.
    if value_changes:
        for numbers in in_batches(plan.numbers):
            kb.rules.filter(number__in=numbers).update(kept_at=change.revision)


def _rules_to_approve(kb: KnowledgeBase, preview: Preview, names: Collection[str]) -> list[Rule]:
    """The open rules that the preview says need approval.

    If the preview ran out of time, each open core rule on a variable in `names` is taken to need it too.
    """
    rules = rules_numbered(kb, preview.approved)
    if not preview.is_known:
        for name in names:
            rules += kb.rules.filter(mentioning(name), status=Status.CORE)
    return [rule for rule in rules if rule.standing == Standing.OPEN]


def _value_change(change: Change, choice: Choice, **fields: int) -> ValueChange:
    return ValueChange(
        kb=change.kb, revision=change.revision, variable=choice.variable, value=choice.value, **fields
    )


def end_needless_approvals(change: Change) -> None:
    """Reopens the rules that were approved only for changes that have all been undone.

    Call it when a value has been removed or brought back, an amount has changed, or a condition is lifted.
    """
    kb = change.kb
    _forget_undone_changes(kb)
    # Only changes that still stand are left. `kept_at` is a revision too. If it is above that of the latest
    # change left, then the rule's own change and all later ones have been undone.
    last_revision = kb.value_changes.aggregate(last=Max("revision", default=0))["last"]
    needless = kb.rules.filter(kept_at__gt=last_revision)
    plan = Plan(dict.fromkeys(needless, Standing.OPEN))
    apply_plan(change, plan, Action.REOPEN, _REASON_FOR_LAPSING)


def rename_changed_values(kb: KnowledgeBase, rename: Rename) -> None:
    """Carries a rename into the noted changes."""
    changes = kb.value_changes.filter(variable=rename.variable)
    if rename.value is None:
        changes.update(variable=rename.to)
    else:
        changes.filter(value=rename.value).update(value=rename.to)
    rename_in_conditions(kb, rename)


def _forget_undone_changes(kb: KnowledgeBase) -> None:
    vocabulary = vocabulary_of(kb)
    retired = retirements_in(kb)
    amounts = AmountTable(vocabulary)

    def is_undone(noted: ValueChange) -> bool:
        choice = Choice(noted.variable, noted.value)
        if not vocabulary.has(choice):
            return True  # Removing a value undoes any change of it, and is the only way to undo adding it.
        if noted.attribute:
            return amounts.are_as_before(noted)
        if noted.lock:
            return not kb.rules.filter(number=noted.lock, standing=Standing.LOCKED).exists()
        return noted.is_retirement and choice not in retired

    undone = [noted.id for noted in kb.value_changes.all() if is_undone(noted)]
    for keys in in_batches(undone):
        kb.value_changes.filter(id__in=keys).delete()
