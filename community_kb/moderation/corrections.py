"""Proposing a correction of a rule. A moderator's applies at once."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

from analysis import Budget
from analysis.language.formulas import Formula
from analysis.language.tables import RuleTable
from analysis.merging import terms
from analysis.questions.comparison import Comparison, compare_rules
from analysis.vocabulary import Vocabulary
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need, require
from community_kb.knowledge.changes import Change, changing, require_background_of
from community_kb.knowledge.typed_input import read_typed
from community_kb.knowledge.vocabularies import formula_of, vocabulary_of
from community_kb.moderation.actions import Action
from community_kb.moderation.background import Background
from community_kb.moderation.decisions import apply_plan, plan, refusal_of
from community_kb.moderation.trials import NEW_RULE, Preview, Trial, with_new_rule
from community_kb.proposals.lookup import reload, rule_numbered
from community_kb.proposals.models import Rule, Standing
from community_kb.proposals.replacements import Corrections, wordings_to_replace
from community_kb.proposals.writing import Draft, Written, add_rule
from community_kb.runtime.refusals import InvalidError, StaleError

_SECONDS = 5.0


@dataclass(frozen=True)
class Contrast:
    """An old rule against its correction. `rows` are those that go and come, if both are the same table."""

    meaning: Comparison
    rows: tuple[RuleTable, RuleTable] | None

    @classmethod
    def of(cls, old: Formula, new: Formula, vocabulary: Vocabulary) -> "Contrast":
        table = RuleTable.of(old)
        rows = table.changes_to(RuleTable.of(new)) if table else None
        return cls(compare_rules(old, new, vocabulary, Budget().within(_SECONDS)), rows)


def contrast_of(new: Rule) -> Contrast | None:
    """`None` if it corrects nothing, or either rule has outlived its variables."""
    if new.replaces is None:
        return None
    before, after = (
        formula_of(rule.text, new.version) for rule in (rule_numbered(new.kb, new.replaces), new)
    )
    return Contrast.of(before, after, vocabulary_of(new.kb)) if before and after else None


def correct(
    *, author: User, rule: Rule, text: str | Formula, note: str = "", revision: int | None = None
) -> Written:
    """`revision` is the one at which the author read the old rule."""
    spend(author, "propose")
    kb, is_moderator = rule.kb, require(author, rule.kb, Need.CONTRIBUTE).can_moderate
    background = Background.of(kb)
    draft = _checked(rule, text)
    olds = _old_wordings(rule, draft)
    standing = _approved_standing(olds)
    if is_moderator and standing is Standing.LOCKED:
        staying = {number: formula for number, formula in background.locked.items() if number not in olds}
        replace(background, locked={**staying, 0: read_typed(text, background.vocabulary).formula}).verify()
    with changing(kb, author, Need.MODERATE if is_moderator else Need.CONTRIBUTE) as change:
        require_background_of(kb, background.revision)
        _checked(rule, text)
        if revision is not None and rule.meaning_revision > revision:
            raise StaleError(
                f"The meaning of rule {rule.number} has changed since you read it. Please read it again."
            )
        written = add_rule(change, draft, note)
        if is_moderator and written.rule.standing == Standing.OPEN:
            _put_into_effect(change, written.rule)
    reload(written.rule)
    return written


def _put_into_effect(change: Change, correction: Rule) -> None:
    approval = plan(change.kb, change.kb.rules.filter(id=correction.id), Action.APPROVE, revision=None)
    refusal = refusal_of(change.kb, approval)
    if refusal:
        raise refusal
    is_locked = approval.standings[correction] is Standing.LOCKED
    apply_plan(change, approval, Action.LOCK if is_locked else Action.APPROVE, "")


def preview_correction(*, moderator: User, rule: Rule, text: str | Formula) -> Preview:
    require(moderator, rule.kb, Need.MODERATE)
    draft = _checked(rule, text)
    olds = _old_wordings(rule, draft)
    standing = terms.Standing(_approved_standing(olds))
    votes: dict[Hashable, int] = {moderator.id: terms.Stance.PREFERS}
    new = terms.Proposal(NEW_RULE, draft.meaning, standing, votes, corrects=frozenset(olds))
    formula = read_typed(text, vocabulary_of(rule.kb)).formula
    return Trial(rule.kb, lambda taken: with_new_rule(taken, new, formula)).preview()


def require_correctable(rule: Rule) -> None:
    if not rule.is_live:
        raise InvalidError(
            f"Rule {rule.number} was {rule.standing}, so there is nothing to correct.", "replaces"
        )
    if by := Corrections(rule.kb).replaced().get(rule.number):
        raise InvalidError(
            f"Rule {by} has replaced rule {rule.number}. Correct that one.", "replaces", rules=[by]
        )
    if rule.kb.rules.filter(meaning=rule.meaning, is_retirement=True, standing=Standing.LOCKED).exists():
        raise InvalidError("This rule retires a value. A moderator can bring the value back.", "replaces")


def _checked(rule: Rule, text: str | Formula) -> Draft:
    reload(rule)
    draft = replace(Draft.of(text, rule.kb), replaces=rule.number)
    require_correctable(rule)
    if draft.meaning == rule.meaning:
        raise InvalidError(f"This means the same as rule {rule.number}, so it corrects nothing.", "text")
    return draft


def _old_wordings(rule: Rule, draft: Draft) -> dict[int, str]:
    """The standing of each rule that the draft would replace, by its number."""
    proposed_already = draft.repeated_in(rule.kb)
    if proposed_already:
        olds = Rule.objects.filter(id__in=proposed_already.replacements.values("wording"))
    else:
        olds = wordings_to_replace(rule.kb, rule.number, draft.meaning)
    return dict(olds.values_list("number", "standing"))


def _approved_standing(olds: Mapping[int, str]) -> Standing:
    """The replacement of a locked rule is locked."""
    return Standing.LOCKED if Standing.LOCKED in olds.values() else Standing.APPROVED
