"""Proposing, editing and withdrawing a rule."""

from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum

from django.db.models import QuerySet

from analysis.language.formulas import Formula, variables_of
from analysis.language.tokens import TOKENS
from analysis.sat.meaning import meaning_of
from community_kb.accounts.models import User
from community_kb.accounts.rate_limits import spend
from community_kb.knowledge.access import Need
from community_kb.knowledge.changes import Change, changing
from community_kb.knowledge.models import Act, KnowledgeBase
from community_kb.knowledge.typed_input import read_typed
from community_kb.knowledge.vocabularies import vocabulary_of
from community_kb.proposals.inheriting import inherit
from community_kb.proposals.lookup import reload
from community_kb.proposals.models import NO_VOTE, EditKind, Rule, Standing, Status, mentions_of
from community_kb.proposals.replacements import link_correction, unlink
from community_kb.proposals.rule_limits import require_room
from community_kb.runtime.refusals import ForbiddenError, InvalidError, StaleError
from community_kb.voting.tally import tally
from community_kb.voting.votes import vote_on

MOST_NOTE = 2000
#: Begins the audit entry that keeps a note from before an edit.
OLD_NOTE = "The note was: "


class Effect(StrEnum):
    PROPOSED = "proposed"
    VOTED = "voted"
    ALREADY_REJECTED = "already-rejected"
    REWORDED = "reworded"
    CHANGED = "changed"


@dataclass(frozen=True)
class Written:
    rule: Rule
    effect: Effect


@dataclass(frozen=True)
class Draft:
    text: str
    meaning: str
    mentions: str
    replaces: int | None = None
    sentence: str = ""

    @classmethod
    def of(cls, text: str | Formula, kb: KnowledgeBase) -> "Draft":
        vocabulary = vocabulary_of(kb)
        read = read_typed(text, vocabulary)
        mentions = mentions_of(variables_of(read.formula))
        return cls(read.text, meaning_of(read.formula, vocabulary), mentions, sentence=read.sentence)

    def wordings_in(self, kb: KnowledgeBase) -> QuerySet[Rule]:
        return kb.rules.filter(meaning=self.meaning).exclude(standing=Standing.WITHDRAWN)

    def repeated_in(self, kb: KnowledgeBase) -> Rule | None:
        """A rule with this very text, apart from spacing and comments. A live one comes first.

        Only a correction of the same rule repeats a correction.
        """
        tokens = TOKENS.findall(self.text)
        same = [
            twin
            for twin in self.wordings_in(kb)
            if self.replaces in (None, twin.replaces)
            and list(filter(None, TOKENS.findall(twin.text))) == list(filter(None, tokens))
        ]
        return min(same, key=lambda twin: not twin.is_live, default=None)


def propose(*, author: User, kb: KnowledgeBase, text: str | Formula, note: str = "") -> Written:
    spend(author, "propose")
    draft, version = None, kb.vocabulary_id
    # Reading can take a moment, which is better spent unlocked. A fault is told once the rights are checked.
    with suppress(InvalidError):
        draft = Draft.of(text, kb)
    with changing(kb, author, Need.CONTRIBUTE) as change:
        return add_rule(change, draft if draft and kb.vocabulary_id == version else Draft.of(text, kb), note)


def edit(
    *,
    editor: User,
    rule: Rule,
    text: str | Formula | None,
    note: str | None = None,
    revision: int | None = None,
) -> Written:
    """A new meaning becomes a new proposal if it comes too late, or if other rules have that meaning already.

    An old rule that moved into another idea would bring its age along, and take that idea's place in the
    order.
    """
    spend(editor, "propose")
    with changing(rule.kb, editor, Need.CONTRIBUTE) as change:
        reload(rule)
        _require_editable(change, rule, revision)
        # A text that stays is not read again, as an imported one may be longer than can be typed.
        stays = text is None or text == rule.text
        draft = Draft(rule.text, rule.meaning, rule.mentions) if stays else Draft.of(text or "", change.kb)
        note = rule.note if note is None else note
        is_rewording = draft.meaning == rule.meaning
        if is_rewording or _still_corrects(rule, draft):
            draft = replace(draft, replaces=rule.replaces)
        if not is_rewording and (rule.author_id != editor.id or is_settled(rule)):
            return add_rule(change, draft, note)
        if draft.text != rule.text and (twin := draft.repeated_in(change.kb)) and twin != rule:
            raise InvalidError(
                f"Rule {twin.number} already has these very words.", "text", rules=[twin.number]
            )
        if not is_rewording and draft.wordings_in(change.kb).exists():
            return add_rule(change, draft, note)
        if (draft.text, note) != (rule.text, rule.note):
            _rewrite(change, rule, draft, note)
        return Written(rule, Effect.REWORDED if is_rewording else Effect.CHANGED)


def withdraw(*, author: User, rule: Rule) -> bool:
    """Whether the rule is withdrawn. Once others depend on it, only the author's vote is taken back."""
    with changing(rule.kb, author, Need.CONTRIBUTE) as change:
        reload(rule)
        if rule.author_id != author.id:
            raise ForbiddenError("Only its author can withdraw a rule.")
        if rule.standing != Standing.WITHDRAWN and not is_settled(rule):
            rule.standing, rule.status, rule.revision = Standing.WITHDRAWN, Status.WITHDRAWN, change.revision
            rule.save()
            rule.votes.filter(value=NO_VOTE).delete()
            change.record(Act.WITHDRAW, rule=rule.number)
        vote_on(change, rule, 0)
        tally(change.kb, [rule.meaning])
    reload(rule)
    return rule.standing == Standing.WITHDRAWN


def is_settled(rule: Rule) -> bool:
    """Whether someone else has voted on the rule, a moderator has acted on it, or it has a correction."""
    others_votes = rule.votes.exclude(voter=rule.author)
    if rule.number != rule.idea:
        # Opposition to the idea would stay on its oldest wording.
        others_votes = others_votes.exclude(value=NO_VOTE)
    return rule.is_moderated or others_votes.exists() or rule.corrections.exists()


def take_numbers(change: Change, count: int) -> range:
    kb = change.kb
    require_room(kb, count, None if change.rights.can_moderate else change.actor)
    kb.last_rule_number += count
    return range(kb.last_rule_number - count + 1, kb.last_rule_number + 1)


def record_edit(
    change: Change, rule: Rule, kind: EditKind, old_text: str, new_text: str, **sentences: str
) -> None:
    rule.edits.create(
        revision=change.revision,
        editor=change.actor,
        kind=kind,
        old_text=old_text,
        new_text=new_text,
        **sentences,
    )


def add_rule(change: Change, draft: Draft, note: str) -> Written:
    rule, effect = draft.repeated_in(change.kb), Effect.VOTED
    if rule is None:
        effect = Effect.PROPOSED
        numbers = take_numbers(change, 1)
        number = numbers[0]
        rule = change.kb.rules.create(
            number=number,
            idea=number,
            author=change.actor,
            note=note,
            revision=change.revision,
            meaning_revision=change.revision,
            **vars(draft),
        )
        change.kb.votes.create(rule=rule, voter=change.actor, value=1)
        inherit(change.kb, numbers)
        link_correction(rule)
        change.record(Act.PROPOSE, rule=number)
        tally(change.kb, [rule.meaning])
    elif rule.is_live:
        vote_on(change, rule, 1)
    else:
        effect = Effect.ALREADY_REJECTED
    reload(rule)
    return Written(rule, effect)


def _still_corrects(rule: Rule, draft: Draft) -> bool:
    """False if the rule is no correction, or the edit takes it back to what its old rule says."""
    if rule.replaces is None:
        return False
    return not draft.wordings_in(rule.kb).filter(number=rule.replaces).exists()


def _require_editable(change: Change, rule: Rule, revision: int | None) -> None:
    if rule.author_id != change.actor.id and not change.rights.can_moderate:
        raise ForbiddenError("Only its author or a moderator can edit a rule.")
    if rule.is_retirement:
        raise InvalidError(f"Rule {rule.number} retires a value, and cannot be edited.")
    if rule.standing == Standing.WITHDRAWN:
        raise InvalidError(
            f"Rule {rule.number} was withdrawn. Propose it again if you have changed your mind."
        )
    if revision is not None and rule.edits.filter(revision__gt=revision).exists():
        raise StaleError(
            f"Rule {rule.number} was edited while you were writing. It now reads: {rule.text[:300]}"
        )


def _rewrite(change: Change, rule: Rule, draft: Draft, note: str) -> None:
    old_meaning = rule.meaning
    kind = EditKind.REWORDED if draft.meaning == old_meaning else EditKind.CHANGED
    if draft.text != rule.text:
        record_edit(
            change, rule, kind, rule.text, draft.text, old_sentence=rule.sentence, new_sentence=draft.sentence
        )
    change.record(Act.EDIT, rule=rule.number, detail=OLD_NOTE + rule.note if note != rule.note else "")
    rule.sentence = rule.sentence if draft.text == rule.text else draft.sentence
    rule.text, rule.meaning, rule.mentions = draft.text, draft.meaning, draft.mentions
    rule.note, rule.revision = note, change.revision
    if kind == EditKind.CHANGED:
        rule.status, rule.meaning_revision = Status.PENDING, change.revision
        rule.votes.all().delete()
        change.kb.votes.create(rule=rule, voter=change.actor, value=1)
        unlink(rule)
        link_correction(rule)
    rule.save()
    tally(change.kb, [old_meaning, rule.meaning])
    reload(rule)
