"""Writes an import's plan into a knowledge base, whole or not at all."""

from dataclasses import replace

from django.db import connection, transaction
from django.utils import timezone

from analysis.formats.document import SourceRule
from analysis.language.formulas import variables_of
from analysis.merging.terms import Proposal
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.settings import Settings, create_kb
from community_kb.merging.tasks import merge_soon
from community_kb.proposals.inheriting import inherit
from community_kb.proposals.models import Rule, Standing, Status, Vote, mentions_of
from community_kb.proposals.writing import take_numbers
from community_kb.runtime.database.queries import insert_rows
from community_kb.transfer.import_plan import ImportPlan, drop_known, standing_of
from community_kb.variables.installing import install
from community_kb.voting.tally import figures_of, tally


@transaction.atomic
def import_as_new(
    *, owner: User, settings: Settings, plan: ImportPlan, filename: str, slug: str = ""
) -> KnowledgeBase:
    settings = replace(settings, description=settings.description or plan.document.description)
    kb = create_kb(owner=owner, settings=settings, vocabulary=plan.vocabulary, slug=slug)
    with changing(kb, owner, Need.OWN) as change:
        _add_rules(change, plan, filename)
    merge_soon(kb)
    return kb


def import_into(*, importer: User, kb: KnowledgeBase, plan: ImportPlan, filename: str) -> None:
    is_privileged = plan.touched or any(standing_of(rule) is not Standing.OPEN for rule in plan.rules)
    with changing(kb, importer, Need.MODERATE if is_privileged else Need.CONTRIBUTE) as change:
        require_background_of(kb, plan.revision)
        drop_known(plan, kb, after=plan.revision)
        if plan.touched:
            install(change, plan.vocabulary, plan.touched)
        if plan.update:
            plan.update.finish(change, filename)
        if plan.new_variables:
            change.record(Act.VARIABLES, detail=f"Added {len(plan.new_variables):,} from {filename}")
        _add_rules(change, plan, filename)
        tally(kb, plan.meanings)


def _add_rules(change: Change, plan: ImportPlan, filename: str) -> None:
    """A moderator's rules start with no author and no votes. A contributor's are ordinary proposals."""
    if not plan.rules:
        return
    kb, is_own = change.kb, not change.rights.can_moderate
    numbers = take_numbers(change, len(plan.rules))
    figures = figures_of(map(Proposal, numbers, plan.meanings))
    alike = {
        "kb_id": kb.id,
        "author_id": change.actor.id if is_own else None,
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
    own = ["number", "idea", "support", "score", "is_close", "meaning"]
    own += ["standing", "status", "is_moderated", "label", "note", "mentions", "text", "sentence"]
    rows = (
        (*alike.values(), number, *figures[number], meaning, *_columns_of(rule))
        for number, meaning, rule in zip(numbers, plan.meanings, plan.rules, strict=True)
    )
    insert_rows(Rule, [*alike, *own], rows)
    if is_own:
        keys = kb.rules.filter(number__gte=numbers[0]).values_list("id", flat=True)
        insert_rows(
            Vote,
            ["kb_id", "rule_id", "voter_id", "value"],
            ((kb.id, key, change.actor.id, 1) for key in keys),
        )
    inherit(kb, numbers)
    if any(rule.locked for rule in plan.rules):
        kb.background_revision = change.revision
    change.record(Act.IMPORT, detail=f"{filename}: rules {numbers[0]} to {numbers[-1]}")


def _columns_of(rule: SourceRule) -> tuple[object, ...]:
    standing, status = standing_of(rule), Status.LOCKED if rule.locked else Status.PENDING
    mentions = mentions_of(variables_of(rule.formula))
    return (
        standing.value,
        status.value,
        standing is not Standing.OPEN,
        rule.label,
        rule.note,
        mentions,
        rule.text,
        rule.sentence,
    )
