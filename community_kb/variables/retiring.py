"""Retiring a value: a locked rule makes it impossible, so its rules, orders and releases stay readable."""

from collections.abc import Iterator

from analysis.language.formulas import Formula, Is, Not
from analysis.merging import inputs
from analysis.names import shown
from analysis.vocabulary import Choice, Vocabulary
from community_kb.accounts.models import User
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.moderation.background import BEING_ADDED, Background
from community_kb.moderation.confirming import UNSEEN, Seen
from community_kb.moderation.trials import NEW_RULE, Preview, Trial, with_new_rule
from community_kb.proposals.drafts import Draft
from community_kb.proposals.models import Standing, Status
from community_kb.proposals.retirements import retirements_in
from community_kb.proposals.writing import take_numbers
from community_kb.variables.conditions import dependants_of
from community_kb.variables.keeping_in_force import end_needless_approvals, keep_in_force
from community_kb.variables.refusing import variable_named
from community_kb.voting.tally import tally

_MOST_NAMED = 5


def preview_retiring(*, moderator: User, kb: KnowledgeBase, name: str, value: str) -> Preview:
    """Shows what retiring a value would do. Refuses if that leaves no configuration or breaks an example."""
    require(moderator, kb, Need.MODERATE)
    formula = _ruling_out(kb, name, value)
    rule = inputs.Proposal(NEW_RULE, Draft.of(formula, kb).meaning, inputs.Standing.LOCKED)
    trial = Trial(kb, lambda full_read: with_new_rule(full_read, rule, formula))
    trial.keep_in_force()
    preview = trial.preview()
    preview.notes.extend(_notes_on_details(vocabulary_of(kb), Choice(name, value)))
    return preview


def _notes_on_details(vocabulary: Vocabulary, retired: Choice) -> Iterator[str]:
    """Defaults and amounts that name the value are kept, so that bringing it back leaves no trace."""
    value = shown(retired.value)
    if any(default.value == retired.value for default in vocabulary[retired.variable].defaults):
        yield f"{value} is a default of {shown(retired.variable)}, and would be impossible. Choose another."
    dependants = [dependant.words for dependant in dependants_of(vocabulary, *retired)]
    if not dependants:
        return
    named = dependants[:_MOST_NAMED]
    if len(dependants) > _MOST_NAMED:
        named.append(f"and {len(dependants) - _MOST_NAMED:,} more")
    yield f"{value} is a condition. These are kept, but would never apply: {'; '.join(named)}."


def retire(*, moderator: User, kb: KnowledgeBase, name: str, value: str, seen: Seen = UNSEEN) -> None:
    """Retires a value. Core rules that would then be held, or need votes, are approved."""
    preview = preview_retiring(moderator=moderator, kb=kb, name=name, value=value)
    background = Background.of(kb)
    background.with_locked({BEING_ADDED: _ruling_out(kb, name, value)}).verify()
    with changing(kb, moderator, Need.MODERATE) as change:
        require_background_of(kb, background.revision)
        if Choice(name, value) in retirements_in(kb):
            return
        seen.require_current(kb, preview)
        add_retirement(change, name, value)
        reason = f"So that it stays in force with {shown(value)} retired."
        keep_in_force(change, preview, reason, retired=[Choice(name, value)], names=[name])


def add_retirement(change: Change, name: str, value: str) -> None:
    """Stores the locked rule that retires a value. The caller must have checked that this is possible."""
    detail = f"Retired the value {shown(value)} of {shown(name)}"
    add_locked_rule(change, _ruling_out(change.kb, name, value), detail, is_retirement=True)


def add_locked_rule(
    change: Change, formula: Formula, detail: str, *, note: str = "", is_retirement: bool = False
) -> int:
    """Stores a locked rule as a change of the variables, with `detail` in the audit log. Gives its number."""
    kb = change.kb
    [number] = take_numbers(change, 1)
    draft = Draft.of(formula, kb)
    kb.rules.create(
        **vars(draft),
        number=number,
        idea=number,
        author=change.actor,
        standing=Standing.LOCKED,
        status=Status.LOCKED,
        note=note,
        is_retirement=is_retirement,
        is_moderated=True,
        revision=change.revision,
        meaning_revision=change.revision,
    )
    tally(kb, [draft.meaning])
    change.record(Act.VARIABLES, rule=number, detail=detail)
    return number


def bring_back(*, moderator: User, kb: KnowledgeBase, name: str, value: str) -> None:
    """Makes a retired value possible again, by withdrawing the rule that retires it."""
    with changing(kb, moderator, Need.MODERATE) as change:
        variable_named(vocabulary_of(kb), name, value)
        rule = retirements_in(kb).get(Choice(name, value))
        if rule is None:
            return
        # A value that version 0.2.0 failed to retire can have several such rules.
        retirements = kb.rules.filter(meaning=rule.meaning, is_retirement=True, standing=Standing.LOCKED)
        detail = f"Brought back the value {shown(value)} of {shown(name)}"
        for number in retirements.values_list("number", flat=True):
            change.record(Act.VARIABLES, rule=number, detail=detail)
        retirements.update(standing=Standing.WITHDRAWN, status=Status.WITHDRAWN, revision=change.revision)
        tally(kb, [rule.meaning])
        end_needless_approvals(change)


def _ruling_out(kb: KnowledgeBase, name: str, value: str) -> Formula:
    variable = variable_named(vocabulary_of(kb), name, value)
    return Not(Is(variable.name, value))
