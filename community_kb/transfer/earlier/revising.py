"""Carries out an import's `Revisions` by moderators' ordinary decisions, and stores where rules came from."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from django.db.models import Q, QuerySet

from analysis.formats.document import SourceRule
from community_kb.knowledge.changes import Change
from community_kb.knowledge.models import KnowledgeBase
from community_kb.moderation.actions import Action
from community_kb.moderation.decisions import apply_plan
from community_kb.moderation.plans import plan, refusal_of
from community_kb.proposals.models import Replacement
from community_kb.proposals.replacements import Corrections, link_correction
from community_kb.runtime.database.queries import in_batches, insert_rows
from community_kb.runtime.refusals import StaleError
from community_kb.transfer.earlier.offers import Fate, Revisions, key_of
from community_kb.transfer.earlier.stored_rules import State
from community_kb.transfer.models import ImportedSheet, RuleOrigin


def require_unchanged(
    kb: KnowledgeBase, revisions: Revisions, rules: Sequence[SourceRule], revision: int
) -> None:
    """Refuses if, since `revision`, someone has acted on an idea that the import acts on.

    `rules` are those that it still has to add.
    """
    acted_on = [offer.old for offer in revisions.offers if offer.leaves]
    acted_on += revisions.returning.values()
    if not acted_on or kb.revision == revision:
        return
    replaced = Corrections(kb).replaced()
    is_stale = any(rule.state is State.CURRENT and rule.number in replaced for rule in acted_on)
    still_new = {key_of(rule) for rule in rules}
    is_stale |= any(
        offer.leaves and key not in still_new for key, offer in revisions.offers_by_new_rule.items()
    )
    for numbers in in_batches([rule.number for rule in acted_on]):
        meanings = kb.rules.filter(number__in=numbers).values("meaning")
        related = kb.rules.filter(Q(meaning__in=meanings) | Q(replaces__in=numbers))
        is_stale |= related.filter(revision__gt=revision).exists()
    if is_stale:
        raise StaleError("A rule that the import would change was changed just now. Please try again.")


def reject_and_reopen(change: Change, revisions: Revisions, filename: str) -> None:
    """Rejects the rules that go without a correction, and reopens those that return."""
    rejected = set()
    for offer in revisions.offers:
        if offer.leaves and not offer.is_correction:
            rejected.update(offer.versions)
    reason = f"It is not in {filename}."
    # Discarding spares the wordings that people wrote.
    _decide(change, rejected, Action.DISCARD, reason)
    for numbers in in_batches(rejected):
        _origins_of(change.kb, numbers).update(rejection=reason)
    _decide(change, revisions.returning, Action.REOPEN, f"It is in {filename} again.")


def put_into_effect(change: Change, added: Mapping[int, SourceRule], filename: str) -> None:
    """Approves those of the new rules that are corrections. That locks one if it replaces a locked rule."""
    if not added or not change.rights.can_moderate:
        return
    new_rules = change.kb.rules.filter(number__gte=min(added))
    # A rule that an earlier file replaced, and that this one has again, must not be replaced in its turn.
    Replacement.objects.filter(wording__in=new_rules, correction__origins__isnull=False).delete()
    numbers_by_action: dict[Action, list[int]] = {Action.APPROVE: [], Action.LOCK: []}
    for correction in new_rules.exclude(replaces=None).select_related("kb"):
        link_correction(correction)
        is_locked = added[correction.number].locked
        numbers_by_action[Action.LOCK if is_locked else Action.APPROVE].append(correction.number)
    for action, corrections in numbers_by_action.items():
        _decide(change, corrections, action, f"{filename} has it in place of the earlier rule.")


def _decide(change: Change, numbers: Collection[int], action: Action, reason: str) -> None:
    """Acts on just these rules, and on no other wording of their ideas."""
    kb = change.kb
    for batch in in_batches(sorted(numbers)):
        planned = plan(kb, kb.rules.filter(number__in=batch), action, revision=None)
        if refusal := refusal_of(kb, planned):
            raise refusal
        chosen = set(batch)
        standings = {rule: standing for rule, standing in planned.standings.items() if rule.number in chosen}
        apply_plan(change, replace(planned, standings=standings), action, reason)


def store_origins(
    kb: KnowledgeBase,
    revisions: Revisions,
    added: Mapping[int, SourceRule],
    sheets: Mapping[str, ImportedSheet],
    lost_sheets: Sequence[ImportedSheet],
) -> None:
    """Notes which sheet now has each rule, and what was decided. `added` are the new rules, by number."""
    _note_decisions(kb, revisions)
    topics = {}
    for number, rule in added.items():
        topics[number, rule.sheet] = rule.topic
    for stored, rule in revisions.repeated:
        topics[stored.number, rule.sheet] = rule.topic

    # A repeated rule may have moved to another sheet, and what was decided while it was missing is void.
    names = {row.id: name for name, row in sheets.items()}
    outdated_sheets = {row.id for row in [*sheets.values(), *lost_sheets]}
    outdated = []
    for stored in {stored.number: stored for stored, _ in revisions.repeated}.values():
        for origin in stored.origins:
            name = names.get(origin.sheet_id)
            is_plain = not origin.was_decided and not origin.rejection
            if name is not None and is_plain and topics.get((stored.number, name)) == origin.topic:
                del topics[stored.number, name]
            elif origin.sheet_id in outdated_sheets:
                outdated.append(origin.id)
    for keys in in_batches(outdated):
        RuleOrigin.objects.filter(id__in=keys).delete()
    rule_ids = dict(kb.rules.values_list("number", "id"))
    rows = [
        (sheets[sheet].id, rule_ids[number], topic, False, "", "")
        for (number, sheet), topic in topics.items()
        if sheet in sheets
    ]
    insert_rows(
        RuleOrigin, ["sheet_id", "rule_id", "topic", "was_decided", "offered_text", "rejection"], rows
    )


def _note_decisions(kb: KnowledgeBase, revisions: Revisions) -> None:
    numbers_by_text: dict[str, list[int]] = {}
    succeeded = []
    for offer in revisions.offers:
        if offer.old.state is State.OVERRULED and offer.fate is Fate.ADD:
            succeeded.append(offer.old.number)
        elif offer.old.number in revisions.decided:
            text = offer.new.text if offer.new and offer.fate is Fate.KEEP else ""
            numbers_by_text.setdefault(text, []).append(offer.old.number)
    for numbers in in_batches(succeeded):
        _origins_of(kb, numbers).delete()
    for text, decided in numbers_by_text.items():
        for numbers in in_batches(decided):
            _origins_of(kb, numbers).update(was_decided=True, offered_text=text)


def _origins_of(kb: KnowledgeBase, numbers: Collection[int]) -> QuerySet[RuleOrigin]:
    return RuleOrigin.objects.filter(rule__in=kb.rules.filter(number__in=numbers))
