"""Compares a file's rules with those that its sheets had before.

A rule is *repeated* if the file has one that means the same under the import's variables, however it is
written. What is left of the sheets' rules is *changed* if `pairing` finds a new version, and else *dropped*.
Only rules that a moderator imported are looked at. One that has no origin, as from version 0.2.0, gets one as
soon as a sheet repeats it.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from analysis.formats.document import SourceRule
from analysis.formats.sheets.interview import Kind
from analysis.language.formulas import Formula
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.vocabularies import formula_in
from community_kb.transfer.earlier.contrasts import agree_without
from community_kb.transfer.earlier.offers import Fate, Offer, Revisions
from community_kb.transfer.earlier.pairing import Traits, is_footnote, paired, subject_of
from community_kb.transfer.earlier.sheets import SheetMemory
from community_kb.transfer.earlier.stored_rules import State, StoredRule, StoredRules
from community_kb.transfer.models import RuleOrigin


class _OldRule(NamedTuple):
    stored: StoredRule
    formula: Formula
    origin: RuleOrigin


class _NewRule(NamedTuple):
    position: int
    rule: SourceRule
    meaning: str


class _Change(NamedTuple):
    old: _OldRule
    new: _NewRule
    is_telling: bool


class RuleComparison:
    """`retired` are the values that are retired or offered for it. What rules say of those does not count."""

    def __init__(
        self, stored: StoredRules, memory: SheetMemory, vocabulary: Vocabulary, retired: Collection[Choice]
    ) -> None:
        self.revisions = Revisions()
        self._stored = stored
        self._memory = memory
        self._vocabulary = vocabulary
        self._retired = set(retired)
        self._sheet_names = {row.id: name for name, row in memory.earlier.items() if memory.was_read(name)}
        self._lost_sheets = {row.id: row.outline["name"] for row in memory.lost_sheets()}
        #: By the id of an earlier sheet, the values that the file's version of it cannot speak of.
        self._unspoken = {}
        for sheet_id, name in self._sheet_names.items():
            self._unspoken[sheet_id] = self._retired | memory.models_left_out(name)
        #: By the id of an earlier sheet, how many of its rules the file surely has.
        self._kept: Counter[int] = Counter()

    def compare(
        self, rules: Sequence[SourceRule], meanings: Sequence[str], is_known: Callable[[SourceRule], bool]
    ) -> list[int]:
        """Fills in `revisions`. Gives the positions of the rules that are not here yet."""
        new_rules = []
        for position, (rule, meaning) in enumerate(zip(rules, meanings, strict=True)):
            twins = [twin for twin in self._stored.meaning(meaning) if twin.is_imported]
            # `is_known` would take a rule that an import has replaced or rejected for one that is here.
            if not self._is_repeated(rule, twins) and (twins or not is_known(rule)):
                new_rules.append(_NewRule(position, rule, meaning))

        old_rules = self._old_rules(set(meanings))
        old_traits = [self._traits_of_old(old) for old in old_rules]
        pairs = paired(old_traits, [self._traits_of_new(new.rule) for new in new_rules])
        unpaired_old = dict(enumerate(old_rules))
        unpaired_new = dict(enumerate(new_rules))
        changes = []
        for pair in pairs:
            old = unpaired_old.pop(pair.old)
            new = unpaired_new.pop(pair.new)
            unspoken = self._unspoken.get(old.origin.sheet_id, self._retired)
            if agree_without(old.formula, new.rule.formula, unspoken, self._vocabulary):
                self._repeat(old.stored, new.rule)
            else:
                changes.append(_Change(old, new, pair.is_telling))
        dropped = [old for old in unpaired_old.values() if old.stored.state is State.CURRENT]
        self._make_offers(changes, dropped)

        to_add = [change.new for change in changes]
        to_add += [new for new in unpaired_new.values() if not self._returns(new.rule, new.meaning)]
        return sorted(new.position for new in to_add)

    def _make_offers(self, changes: list[_Change], dropped: list[_OldRule]) -> None:
        self._kept.update(change.old.origin.sheet_id for change in changes if change.is_telling)
        lacking = Counter(old.origin.sheet_id for old in dropped)
        excerpts = {sheet for sheet, count in lacking.items() if count > self._kept[sheet]}
        excerpts -= {self._memory.earlier[name].id for name in self._memory.sheets_with_most_options()}
        narrower = {sheet for sheet, values in self._unspoken.items() if values != self._retired}
        for old, new, is_telling in changes:
            doubtful = narrower if is_telling else narrower | excerpts
            self._offer(old, new, is_beside_excerpt=old.origin.sheet_id in doubtful)
        if not self._memory.is_incomplete:
            for old in dropped:
                self._offer(old, None, is_beside_excerpt=old.origin.sheet_id in narrower | excerpts)

    def _is_repeated(self, rule: SourceRule, twins: list[StoredRule]) -> bool:
        """Notes which of the imported rules with its meaning the file's rule stands for, if any does."""
        for state in (State.CURRENT, State.OVERRULED):
            alike = [twin for twin in twins if twin.state is state]
            same_text = [twin for twin in alike if twin.text == rule.text]
            with_origin = [twin for twin in alike if twin.origins]
            for twin in same_text or with_origin[:1] or alike[:1]:
                self._repeat(twin, rule)
            if alike:
                return True
        return False

    def _repeat(self, stored: StoredRule, rule: SourceRule) -> None:
        self.revisions.repeated.append((stored, rule))
        self._kept.update(origin.sheet_id for origin in stored.origins)

    def _returns(self, rule: SourceRule, meaning: str) -> bool:
        """Notes that the file's rule brings back one that an import has rejected, if it does."""
        dropped = [twin for twin in self._stored.meaning(meaning) if twin.state is State.DROPPED]
        if not dropped:
            return False
        self.revisions.repeated.append((dropped[-1], rule))
        self.revisions.returning[dropped[-1].number] = dropped[-1]
        return True

    def _old_rules(self, meanings_in_file: set[str]) -> list[_OldRule]:
        """The rules that came from the file's sheets, and that it does not repeat. The current come first."""
        old_rules = []
        for rule in self._stored.by_number.values():
            if rule.state not in (State.CURRENT, State.OVERRULED) or rule.meaning in meanings_in_file:
                continue
            origins = [origin for origin in rule.origins if origin.sheet_id in self._sheet_names]
            origins += [origin for origin in rule.origins if origin.sheet_id in self._lost_sheets]
            formula = formula_in(rule.text, self._vocabulary) if origins else None
            if formula:
                old_rules.append(_OldRule(rule, formula, origins[0]))
        return sorted(old_rules, key=lambda old: old.stored.state is not State.CURRENT)

    def _traits_of_old(self, old: _OldRule) -> Traits:
        sheet = self._sheet_names.get(old.origin.sheet_id)
        topic = old.origin.topic
        for rename in self._memory.renamed_in_file:
            topic = topic.replace(rename.value or rename.variable, rename.to)
        return Traits(sheet, topic, old.stored.sentence, subject_of(old.formula), self._lists_rows(sheet))

    def _traits_of_new(self, rule: SourceRule) -> Traits:
        is_row = self._lists_rows(rule.sheet)
        return Traits(rule.sheet, rule.topic, rule.sentence, subject_of(rule.formula), is_row)

    def _lists_rows(self, sheet: str | None) -> bool:
        finding = self._memory.interview.findings.get(sheet) if sheet is not None else None
        return finding is not None and finding.kind is Kind.RULE_LIST

    def _offer(self, old: _OldRule, new: _NewRule | None, *, is_beside_excerpt: bool) -> None:
        rule = old.stored
        sheet_id = old.origin.sheet_id
        same = [other for other in self._stored.meaning(rule.meaning) if other.state is State.CURRENT]
        offer = Offer(
            rule,
            old.formula,
            sheet=self._lost_sheets.get(sheet_id) or self._sheet_names[sheet_id],
            new=new.rule if new else None,
            new_meaning=new.meaning if new else "",
            companions=[other.number for other in same if other is not rule],
            versions=self._stored.with_predecessors(rule.number),
            is_beside_excerpt=is_beside_excerpt,
        )
        self._suggest(offer, old.origin)
        self.revisions.offers.append(offer)

    def _suggest(self, offer: Offer, origin: RuleOrigin) -> None:
        """Suggests doing as the file says, unless people have said otherwise or there is a doubt."""
        if caution := _word_of_people(offer):
            offer.caution = caution
        elif doubt := self._doubt_about(offer, origin):
            offer.caution = doubt
            offer.suggested = Fate.ADD if offer.new else Fate.KEEP
        else:
            offer.suggested = Fate.REPLACE if offer.new else Fate.REJECT

    def _doubt_about(self, offer: Offer, origin: RuleOrigin) -> str:
        if origin.sheet_id in self._lost_sheets:
            return "The file has no such sheet, so it may be only a part of the product."
        if any(other.sheet_id not in self._sheet_names for other in offer.old.origins):
            return "Another sheet has this rule too, and that one is not read now."
        if offer.is_beside_excerpt:
            return "The sheet lacks most of its earlier rules, or some models, so it may be only a part."
        if offer.new is None and self._may_be_unread(offer, origin):
            return "The sheet has rows that were not understood, and this may be one of them."
        return ""

    def _may_be_unread(self, offer: Offer, origin: RuleOrigin) -> bool:
        """Whether a row or a footnote that could not be read may be the rule in new words."""
        is_from_words = self._lists_rows(offer.sheet) or is_footnote(origin.topic)
        return is_from_words and bool(self._memory.interview.findings[offer.sheet].unread)


def _word_of_people(offer: Offer) -> str:
    """What people have said of the rule, if that speaks for keeping things as they are."""
    rule = offer.old
    if rule.replaced_by:
        return f"People have corrected this rule, and rule {rule.replaced_by} stands in its place."
    if rule.state is State.OVERRULED:
        return "A moderator has rejected this rule."
    if offer.is_locked and offer.new is None:
        return "This rule is locked. To reject it, unlock it first."
    if offer.is_locked and (offer.companions or not (offer.new and offer.new.locked)):
        return "This rule is locked. A rule that replaces it will be locked too."
    if offer.is_declined:
        return "An earlier import has kept this rule."
    return ""
