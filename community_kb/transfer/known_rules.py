"""Tells which rules of a file a knowledge base has already, so that an import skips them.

A rule is known if a stored one has the same formula, in any spelling. One that means the same but is built
differently is not: it becomes another wording of that idea. So does a rule that comes with a sentence beside
it, as in a download, if none of the stored rules with its formula has had that sentence.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from analysis.formats.document import SourceRule
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.models import KnowledgeBase
from community_kb.proposals.drafts import bare_words
from community_kb.proposals.headlines import is_strict_text
from community_kb.proposals.models import Edit, Standing


class _StoredRule(NamedTuple):
    id: int
    number: int
    meaning: str
    text: str
    sentence: str
    english: str
    standing: str


class KnownRules:
    """The stored rules that a file's `rules` may repeat, of those changed after the revision given.

    `new_meanings` are those that the stored rules will have under `vocabulary`, where that may differ.
    """

    def __init__(
        self,
        kb: KnowledgeBase,
        vocabulary: Vocabulary,
        rules: Sequence[SourceRule],
        meanings: Iterable[str],
        changed_after: int,
        new_meanings: Mapping[int, str],
    ) -> None:
        self._kb = kb
        self._vocabulary = vocabulary
        self._by_text: dict[str, list[_StoredRule]] = defaultdict(list)
        file_meanings = set(meanings)
        # A stored rule that mixes units is converted when its download is read, which changes its `meaning`.
        # So the text that the file has for it is compared too.
        file_texts = {rule.as_written for rule in rules}
        changed = kb.rules.filter(revision__gt=changed_after).exclude(standing=Standing.WITHDRAWN)
        for stored in map(_StoredRule._make, changed.values_list(*_StoredRule._fields)):
            meaning = new_meanings.get(stored.number, stored.meaning)
            if meaning in file_meanings or stored.text in file_texts:
                self._by_text[stored.text].append(stored)

    def has(self, rule: SourceRule) -> bool:
        if rule.is_settled:
            return True
        if not self._by_text:
            return False
        same_text = self._by_text.get(rule.text, []) + self._by_text.get(rule.as_written, [])
        if any(self._has_words_of(stored, rule) for stored in same_text):
            return True
        printed = print_rule(rule.formula, self._vocabulary)
        same_formula = self._by_printed_text.get(printed, [])
        if any(self._has_words_of(stored, rule) for stored in same_formula):
            return True
        # New words do not bring back a rule that was rejected.
        standings = {stored.standing for stored in same_text + same_formula}
        return standings == {Standing.REJECTED}

    @cached_property
    def _by_printed_text(self) -> dict[str, list[_StoredRule]]:
        """Printing gives two spellings of one formula the same text. It is slow, so it is the last resort."""
        by_printed_text: dict[str, list[_StoredRule]] = defaultdict(list)
        for text, stored in self._by_text.items():
            formula = parse_rule(text, self._vocabulary)
            by_printed_text[print_rule(formula, self._vocabulary)] += stored
        return by_printed_text

    def _has_words_of(self, stored: _StoredRule, rule: SourceRule) -> bool:
        """Whether the sentence beside the file's rule, if there is one, adds nothing to the stored rule."""
        if rule.sentence in ("", rule.as_written, stored.sentence) or is_strict_text(rule.sentence):
            return True
        sentences = [stored.sentence or stored.english, *self._earlier_sentences.get(stored.id, [])]
        return bare_words(rule.sentence) in map(bare_words, sentences)

    @cached_property
    def _earlier_sentences(self) -> dict[int, list[str]]:
        """By the rule's id. An older download has these, and must not undo the edits that replaced them."""
        sentences = defaultdict(list)
        edits = Edit.objects.filter(rule__kb=self._kb).exclude(old_sentence="")
        for rule_id, sentence in edits.values_list("rule", "old_sentence"):
            sentences[rule_id].append(sentence)
        return sentences
