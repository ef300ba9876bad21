"""Makes rules of a file's footnotes. No footnote stops the file.

What a person says in the preview counts first, then what someone settled in an earlier import, and then the
reading. Both are kept under the sentence's `key`, which has no line and no footnote's number in it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analysis.errors import InputError
from analysis.formats.document import SourceRule
from analysis.formats.sheets.footnotes.collecting import Collected, OptionRow, Sentence
from analysis.formats.sheets.footnotes.splitting import Footnote
from analysis.formats.sheets.footnotes.telling import Entry, Teller
from analysis.formats.sheets.interview import Interview, Origin
from analysis.formats.sheets.kinds.unread_rows import UnreadRows
from analysis.formats.sheets.layout.listing import Listing
from analysis.language.formulas import Formula, Is
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.sentences.footnotes.guide import Guide
from analysis.sentences.footnotes.reading import (
    Outcome,
    giving_way,
    read_rewording,
    read_sentence,
    replaced_by_description,
)
from analysis.sentences.footnotes.scope import Scope
from analysis.sentences.footnotes.weakening import TRUE
from analysis.vocabulary import Choice, Variable, Vocabulary

_Replacements = Mapping[Choice, Sequence[Formula]]


class Footnotes:
    """Add every grid of a file, and then ask for the `rules`."""

    def __init__(self, vocabulary: Vocabulary, unread: UnreadRows, interview: Interview) -> None:
        self._vocabulary = vocabulary
        self._interview = interview
        self._collected = Collected()
        self._teller = Teller(vocabulary, unread, interview)
        self._guides: dict[str, Guide] = {}
        #: The sentences that gave no rule, by their option.
        self._remarks: dict[Choice, list[str]] = {}

    def add_grid(
        self,
        listing: Listing,
        model_variable: str,
        rows: Sequence[OptionRow],
        under_table: Mapping[str, Footnote],
    ) -> None:
        self._collected.add_grid(listing, model_variable, rows, under_table)

    def rules(self) -> list[SourceRule]:
        entries = [self._entry_of(sentence) for sentence in self._collected.sentences.values()]
        replacements = self._replacements(entries)
        rules = []
        for entry in entries:
            if rule := self._rule_of(entry, replacements):
                rules.append(rule)
            else:
                self._remarks.setdefault(entry.scope.option, []).append(entry.as_remark)
        self._teller.sum_up()
        return rules

    def _replacements(self, entries: list[Entry]) -> _Replacements:
        """What can take each option's place, by the footnotes and by the descriptions."""
        replacements: dict[Choice, list[Formula]] = {}
        for entry in entries:
            for option, other in entry.reading.replacements:
                replacements.setdefault(option, []).append(other)
        for model_variable, guide in self._guides.items():
            for replacing in self._collected.available_on[model_variable]:
                for option in replaced_by_description(replacing, guide):
                    replacements.setdefault(option, []).append(Is(*replacing))
        return replacements

    def with_remarks(self, vocabulary: Vocabulary) -> Vocabulary:
        """The vocabulary with each sentence that gave no rule in its option's description."""
        changed: dict[str, Variable] = {}
        for (name, value), remarks in self._remarks.items():
            changed[name] = _described(changed.get(name, vocabulary[name]), value, remarks)
        if all(variable == vocabulary[name] for name, variable in changed.items()):
            return vocabulary
        variables = [changed.get(variable.name, variable) for variable in vocabulary]
        return Vocabulary(variables, vocabulary.structure, vocabulary.units)

    def _entry_of(self, sentence: Sentence) -> Entry:
        entry = Entry(sentence, self._scope_of(sentence), sentence.words)
        new_words = sentence.listing.answers.fixes.get(entry.key)
        if new_words is None:
            entry.reading = read_sentence(entry.words, entry.scope, is_alone=sentence.is_alone)
        else:
            entry.words = new_words
            entry.reading = read_rewording(new_words, entry.scope)
        return entry

    def _scope_of(self, sentence: Sentence) -> Scope:
        name = sentence.model_variable
        if name not in self._guides:
            self._guides[name] = Guide(self._vocabulary, name, self._collected.codes)
        available_on = self._collected.available_on[name]
        option = sentence.place.option
        models = frozenset(sentence.models & available_on[option])
        return Scope(self._guides[name], option, models, available_on)

    def _rule_of(self, entry: Entry, replacements: _Replacements) -> SourceRule | None:
        answers = entry.sentence.listing.answers
        read = None
        if entry.reading.outcome is Outcome.RULE:
            read = entry.scope.confined(giving_way(entry.reading, entry.scope.option, replacements))
        wanted = answers.is_rule.get(entry.key)
        if wanted is False or not entry.words:
            self._interview.decided[entry.key] = ""
            self._teller.remark(entry, Origin.DISMISSED)
            return None
        if picked := self._stored(answers.picks.get(entry.key, ""), entry):
            return self._decided(entry, picked, Origin.TURNED if read else Origin.PICKED)
        is_changed = wanted is True or entry.key in answers.fixes
        settlement = None if is_changed else self._interview.settled.get(entry.key)
        if settlement and not settlement.text:
            self._teller.remark(entry, Origin.DISMISSED)
            return None
        settled = self._stored(settlement.text, entry) if settlement else None
        if settlement and settled and settled != read:
            rule = self._source_rule(entry, settled, words="")
            self._teller.rule(entry, rule, Origin.SETTLED, settlement.number)
            return replace(rule, is_settled=settled == parse_rule(settlement.text, self._vocabulary))
        return self._as_read(entry, read, is_changed=is_changed)

    def _as_read(self, entry: Entry, read: Formula | None, *, is_changed: bool) -> SourceRule | None:
        if read is None and (is_changed or entry.reading.outcome is Outcome.UNREAD):
            self._teller.unread(entry)
            return None
        if read is None or read == TRUE:
            self._teller.remark(entry, Origin.REMARK)
            return None
        if is_changed:
            return self._decided(entry, read, Origin.READ)
        rule = self._source_rule(entry, read, entry.words)
        self._teller.rule(entry, rule, Origin.READ)
        return rule

    def _decided(self, entry: Entry, formula: Formula, origin: Origin) -> SourceRule:
        """The words stay with the rule, unless it was turned round: then they say the opposite."""
        rule = self._source_rule(entry, formula, "" if origin is Origin.TURNED else entry.words)
        self._interview.decided[entry.key] = rule.text
        self._teller.rule(entry, rule, origin)
        return rule

    def _stored(self, text: str, entry: Entry) -> Formula | None:
        """A rule that was picked or settled, if it still fits the variables and has an effect."""
        try:
            rule = entry.scope.confined(parse_rule(text, self._vocabulary)) if text else TRUE
        except InputError:
            return None
        return None if rule == TRUE else rule

    def _source_rule(self, entry: Entry, formula: Formula, words: str) -> SourceRule:
        sentence = entry.with_subject(words) if words else ""
        return SourceRule(
            formula,
            print_rule(formula, self._vocabulary),
            entry.sentence.place.row.line,
            sentence=sentence,
            as_written=sentence,
            sheet=entry.sentence.listing.sheet.name,
            topic=f"footnote of {entry.handle}: {entry.reading.relation}",
        )


def _described(variable: Variable, value: str, remarks: list[str]) -> Variable:
    before = variable.description if variable.yes else variable.value_descriptions.get(value, "")
    added = " ".join(remark for remark in remarks if remark not in before)
    if not added:
        return variable
    description = f"{before.removesuffix('.')}. {added}" if before else added
    if variable.yes:
        return replace(variable, description=description)
    return replace(variable, value_descriptions={**variable.value_descriptions, value: description})
