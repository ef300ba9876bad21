"""Writes an import's plan into a knowledge base, whole or not at all."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from django.db import connection, transaction
from django.utils import timezone

from analysis.formats.document import SourceRule
from analysis.language import editing
from analysis.language.formulas import variables_of
from analysis.language.renaming import Rename
from analysis.merging.inputs import Proposal, Stance
from analysis.names import shown
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.settings import Settings, create_kb
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.merging.tasks import merge_soon
from community_kb.proposals.inheriting import inherit
from community_kb.proposals.models import Rule, Standing, Status, Vote, mentions_of
from community_kb.proposals.writing import take_numbers
from community_kb.runtime.database.queries import insert_rows
from community_kb.transfer.earlier.offers import key_of
from community_kb.transfer.earlier.revising import (
    put_into_effect,
    reject_and_reopen,
    require_unchanged,
    store_origins,
)
from community_kb.transfer.import_plan import ImportPlan, drop_known_rules, standing_of
from community_kb.transfer.settled_rows import remember
from community_kb.variables.installing import install
from community_kb.voting.tally import figures_of, tally


@transaction.atomic
def import_as_new(
    *, owner: User, settings: Settings, plan: ImportPlan, filename: str, slug: str = ""
) -> KnowledgeBase:
    """Creates a knowledge base from the plan, and starts its first merge."""
    if not settings.description:
        settings = replace(settings, description=plan.document.description)
    kb = create_kb(owner=owner, settings=settings, vocabulary=plan.vocabulary, slug=slug)
    with changing(kb, owner, Need.OWN) as change:
        added = _add_rules(change, plan, filename)
        _remember(change, plan, added)
    merge_soon(kb)
    return kb


def import_into(*, importer: User, kb: KnowledgeBase, plan: ImportPlan, filename: str) -> None:
    """Applies the plan. Raises `StaleError` if the variables, examples or locked rules have changed since."""
    with changing(kb, importer, _need_for(plan)) as change:
        require_background_of(kb, plan.revision)
        # Someone may have proposed one of the file's rules since the plan was made.
        drop_known_rules(plan, kb, changed_after=plan.revision)
        require_unchanged(kb, plan.revisions, plan.rules, plan.revision)
        if plan.touched:
            install(change, plan.vocabulary, plan.touched)
        if plan.update:
            plan.update.finish(change, filename)
        if plan.new_variables:
            change.record(Act.VARIABLES, detail=f"Added {len(plan.new_variables):,} from {filename}")
        reject_and_reopen(change, plan.revisions, filename)
        added = _add_rules(change, plan, filename)
        tally(kb, plan.meanings)
        put_into_effect(change, added, filename)
        _remember(change, plan, added)
        for rename in plan.memory.renamed_in_file:
            _rename(change, rename, filename)


def _remember(change: Change, plan: ImportPlan, added: Mapping[int, SourceRule]) -> None:
    """Stores what the next import needs in order to read its file as this one was read."""
    kb = change.kb
    decided = plan.decided
    if not change.rights.can_moderate:
        by_moderators = kb.settled_rows.filter(rule__is_moderated=True).values_list("words", flat=True)
        settled = set(by_moderators)
        decided = {words: meaning for words, meaning in decided.items() if words not in settled}
    remember(kb, decided)
    lost_sheets = plan.memory.lost_sheets()
    sheets = plan.memory.store(kb)
    if sheets and plan.memory.as_moderator:
        store_origins(kb, plan.revisions, added, sheets, lost_sheets)


def _rename(change: Change, rename: Rename, filename: str) -> None:
    renamed = editing.renamed(vocabulary_of(change.kb), rename)
    install(change, renamed, [rename.variable, rename.to], rename)
    old_name = shown(rename.value or rename.variable)
    change.record(Act.VARIABLES, detail=f"From {filename}: Renamed {old_name} to {shown(rename.to)}")


def _need_for(plan: ImportPlan) -> Need:
    """Only a moderator may change the variables, add a rule that is approved or locked, or settle a sheet."""
    if plan.memory.sheets and plan.memory.as_moderator:
        return Need.MODERATE
    if plan.touched or any(standing_of(rule) is not Standing.OPEN for rule in plan.rules):
        return Need.MODERATE
    return Need.CONTRIBUTE


def _add_rules(change: Change, plan: ImportPlan, filename: str) -> dict[int, SourceRule]:
    """Stores the plan's rules, and gives them by their numbers.

    Rules that a moderator imports have no author and no votes. Rules that a contributor imports are ordinary
    proposals, each with that contributor's vote.
    """
    if not plan.rules:
        return {}
    author = None if change.rights.can_moderate else change.actor
    numbers = take_numbers(change, len(plan.rules))
    _insert_rules(plan, numbers, _shared_columns(change, author, filename))
    if author:
        _insert_up_votes(change.kb, author, first_number=numbers[0])
    inherit(change.kb, numbers)
    if any(rule.locked for rule in plan.rules):
        change.kb.background_revision = change.revision
    change.record(Act.IMPORT, detail=f"{filename}: rules {numbers[0]} to {numbers[-1]}")
    return dict(zip(numbers, plan.rules, strict=True))


def _shared_columns(change: Change, author: User | None, filename: str) -> dict[str, object]:
    """The columns that are alike for all rules of an import. A bulk insert fills in no defaults."""
    return {
        "kb_id": change.kb.id,
        "author_id": author.id if author else None,
        "created_at": connection.ops.adapt_datetimefield_value(timezone.now()),
        "revision": change.revision,
        "meaning_revision": change.revision,
        "source": filename,
        "was_approved": False,
        "is_confirmed": False,
        "is_refuted": False,
        "is_retirement": False,
        "rejection": "",
    }


class _RuleColumns(NamedTuple):
    """The columns that differ from rule to rule."""

    number: int
    meaning: str
    idea: int
    support: int
    score: int
    is_close: bool
    standing: str
    status: str
    is_moderated: bool
    label: str
    note: str
    mentions: str
    text: str
    sentence: str
    english: str
    replaces: int | None


def _insert_rules(plan: ImportPlan, numbers: Sequence[int], shared: dict[str, object]) -> None:
    # These figures know of no votes and no older rules, which is right for a new knowledge base. For one that
    # exists, `import_into` tallies them again.
    proposals = (Proposal(number, meaning) for number, meaning in zip(numbers, plan.meanings, strict=True))
    figures = figures_of(proposals)
    offers = plan.revisions.offers_by_new_rule
    rows = []
    for number, meaning, rule in zip(numbers, plan.meanings, plan.rules, strict=True):
        idea, support, score, is_close = figures[number]
        offer = offers.get(key_of(rule))
        replaces = offer.old.number if offer and offer.is_correction else None
        # A correction gets its standing by a decision, as any other does.
        standing = Standing.OPEN if replaces else standing_of(rule)
        status = Status.LOCKED if standing is Standing.LOCKED else Status.PENDING
        columns = _RuleColumns(
            number=number,
            meaning=meaning,
            idea=idea,
            support=support,
            score=score,
            is_close=is_close,
            standing=standing.value,
            status=status.value,
            is_moderated=standing is not Standing.OPEN,
            label=rule.label,
            note=rule.note,
            mentions=mentions_of(variables_of(rule.formula)),
            text=rule.text,
            sentence=rule.sentence,
            english=plan.english[rule.text],
            replaces=replaces,
        )
        rows.append((*shared.values(), *columns))
    insert_rows(Rule, [*shared, *_RuleColumns._fields], rows)


def _insert_up_votes(kb: KnowledgeBase, voter: User, first_number: int) -> None:
    rule_ids = kb.rules.filter(number__gte=first_number).values_list("id", flat=True)
    rows = ((kb.id, rule_id, voter.id, Stance.PREFERS.value) for rule_id in rule_ids)
    insert_rows(Vote, ["kb_id", "rule_id", "voter_id", "value"], rows)
