"""Keeps the crowd's rules in force through a change of the values, by approving those that would be held.

Such an approval lapses once that change is undone, along with any later one that may have come to need it.
"""

from collections.abc import Collection
from decimal import Decimal, InvalidOperation

from django.db.models import Max

from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.attributes import Difference, cells_of
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import Plan, apply_plan
from community_kb.moderation.trials import Preview
from community_kb.proposals.lookup import rules_numbered
from community_kb.proposals.models import Standing, Status, ValueChange, mentioning
from community_kb.proposals.retirements import retirements_in
from community_kb.runtime.database.queries import in_batches

_LAPSED = "It was approved only to stay in force through a change of the values, which has been undone."


def keep_in_force(
    change: Change,
    preview: Preview,
    reason: str,
    *,
    added: Collection[Choice] = (),
    retired: Collection[Choice] = (),
    amounts: Collection[Difference] = (),
    variables: Collection[str],
) -> None:
    """Approves the rules that the preview names. If it ran out of time, all core rules on the variables."""
    kb = change.kb
    rules = rules_numbered(kb, preview.approved)
    if not preview.is_known:
        for variable in variables:
            rules += kb.rules.filter(mentioning(variable), status=Status.CORE)
    plan = Plan({rule: Standing.APPROVED for rule in rules if rule.standing == Standing.OPEN})
    apply_plan(change, plan, Action.APPROVE, reason)
    noted = [_change_of(change, choice) for choice in added]
    noted += [_change_of(change, choice, is_retirement=True) for choice in retired]
    # Otherwise the list that sets a price back would itself be a change that is still to be undone.
    if plan.standings:
        for amount in amounts:
            noted.append(
                _change_of(change, amount.choice, attribute=amount.attribute, earlier_amount=amount.before)
            )
    ValueChange.objects.bulk_create(noted)
    # With nothing noted, as for a new variable with a price, nothing could end the approval.
    if noted:
        for numbers in in_batches(plan.numbers):
            kb.rules.filter(number__in=numbers).update(kept_at=change.revision)


def end_needless_approvals(change: Change) -> None:
    """Call it when a value has been removed or brought back, or an amount has changed."""
    kb = change.kb
    _forget_undone_changes(kb)
    last_change = kb.value_changes.aggregate(last=Max("revision", default=0))["last"]
    needless = kb.rules.filter(kept_at__gt=last_change)
    apply_plan(change, Plan(dict.fromkeys(needless, Standing.OPEN)), Action.REOPEN, _LAPSED)


def rename_changed_values(kb: KnowledgeBase, rename: Rename) -> None:
    changes = kb.value_changes.filter(variable=rename.variable)
    if rename.value is None:
        changes.update(variable=rename.to)
    else:
        changes.filter(value=rename.value).update(value=rename.to)


def _change_of(change: Change, choice: Choice, **kind: str | bool) -> ValueChange:
    return ValueChange(
        kb=change.kb, revision=change.revision, variable=choice.variable, value=choice.value, **kind
    )


def _forget_undone_changes(kb: KnowledgeBase) -> None:
    vocabulary = vocabulary_of(kb)
    retired = retirements_in(kb)
    undone = [noted.id for noted in kb.value_changes.all() if _is_undone(noted, vocabulary, retired)]
    for keys in in_batches(undone):
        kb.value_changes.filter(id__in=keys).delete()


def _is_undone(noted: ValueChange, vocabulary: Vocabulary, retired: Collection[Choice]) -> bool:
    choice = Choice(noted.variable, noted.value)
    if not vocabulary.has(choice):
        return True
    if noted.attribute:
        amount = cells_of(vocabulary, choice).get(noted.attribute, "")
        return _comparable(amount) == _comparable(noted.earlier_amount)
    return noted.is_retirement and choice not in retired


def _comparable(stored: str) -> Decimal | str:
    """600.0 is 600, and a missing amount counts as 0. A code stays text."""
    try:
        number = Decimal(stored or 0)
    except InvalidOperation:
        return stored
    return number if number.is_finite() else stored
