"""Says what became of each sentence of the footnotes: in a sheet's finding, or else in a few warnings."""

from dataclasses import dataclass, field
from functools import cached_property, partial

from analysis.formats.document import SourceRule
from analysis.formats.sheets.footnotes.collecting import Sentence
from analysis.formats.sheets.interview import Interview, OfFootnote, Origin, ReadSentence, UnreadRule, row_key
from analysis.formats.sheets.kinds.unread_rows import UnreadRows
from analysis.language.printer import print_rule
from analysis.names import first_few, listed, shown
from analysis.sentences.english import in_unchecked_english
from analysis.sentences.footnotes.offering import why_unread
from analysis.sentences.footnotes.reading import Reading
from analysis.sentences.footnotes.scope import Scope
from analysis.sentences.footnotes.weakening import TRUE
from analysis.sentences.turning import turned_round
from analysis.vocabulary import Vocabulary

#: For each sheet, so many unread sentences get a warning of their own, and so many remarks are quoted.
_MOST_UNREAD = 25
_MOST_REMARKS = 8
_MOST_UNKNOWN = 30


@dataclass
class Entry:
    """A sentence as it is read. Its `words` are the person's, if it was reworded."""

    sentence: Sentence
    scope: Scope
    words: str
    reading: Reading = field(init=False)

    @property
    def name(self) -> str:
        return self.scope.guide.name_of(self.scope.option)

    @property
    def code(self) -> str:
        variable, value = self.scope.option
        return self.scope.guide.vocabulary[variable].codes.get(value, "")

    @property
    def handle(self) -> str:
        """What the option is known by from year to year."""
        variable, value = self.scope.option
        return self.code or (variable if self.name == variable else f"{variable} {value}")

    @cached_property
    def models(self) -> list[str]:
        """None, if it holds wherever the option is available."""
        if self.scope.is_everywhere and self.scope.models == self.sentence.models:
            return []
        return [model for model in self.scope.guide.models if model in self.sentence.models]

    @cached_property
    def key(self) -> str:
        return row_key(self.with_subject(self.sentence.words)).removesuffix(".")

    def with_subject(self, words: str) -> str:
        """The words as they can be quoted away from their row."""
        where = f" on {listed(sorted(self.models))}" if self.models else ""
        return f"Footnote of {self.handle}{where}: {words}"

    @property
    def as_remark(self) -> str:
        words = self.sentence.words.removesuffix(".")
        return f"On {listed(self.models)}: {words}." if self.models else f"{words}."

    @property
    def shown(self) -> OfFootnote:
        option = f"{self.name} ({self.code})" if self.code and self.code not in self.name else self.name
        return OfFootnote(self.key, self.sentence.part, option, self.models, list(self.reading.unknown))


class Teller:
    def __init__(self, vocabulary: Vocabulary, unread: UnreadRows, interview: Interview) -> None:
        self._vocabulary = vocabulary
        self._unread_rows = unread
        self._is_seen = interview.is_lenient
        #: What `sum_up` tells of, by the sheet's name.
        self._remarks: dict[str, list[Entry]] = {}
        self._unread: dict[str, list[Entry]] = {}
        self._needing_unknown: dict[str, list[Entry]] = {}
        self._with_unknown: dict[str, list[Entry]] = {}

    def rule(self, entry: Entry, rule: SourceRule, origin: Origin, number: int = 0) -> None:
        if origin is Origin.READ and entry.reading.unknown:
            _note(self._with_unknown, entry)
        if not self._is_seen:
            return
        # Reading the English back would take ten times as long as all the rest, and nobody types this one.
        reading = in_unchecked_english(rule.formula, self._vocabulary)
        turned = "" if origin is Origin.SETTLED else self._turned(entry, rule)
        sentence = ReadSentence(
            rule.line, entry.words, rule.text, reading, turned, origin, number, entry.shown
        )
        entry.sentence.listing.finding.sentences.append(sentence)

    def _turned(self, entry: Entry, rule: SourceRule) -> str:
        turned = turned_round(entry.scope.without_condition(rule.formula), self._vocabulary)
        confined = entry.scope.confined(turned) if turned else TRUE
        return "" if confined == TRUE else print_rule(confined, self._vocabulary)

    def remark(self, entry: Entry, origin: Origin) -> None:
        if origin is Origin.REMARK and entry.reading.unknown:
            _note(self._with_unknown, entry)
        if self._is_seen:
            line = entry.sentence.place.row.line
            words = entry.words or entry.sentence.words
            remark = ReadSentence(line, words, "", "", "", origin, footnote=entry.shown)
            entry.sentence.listing.finding.sentences.append(remark)
        else:
            _note(self._remarks, entry)

    def unread(self, entry: Entry) -> None:
        if not self._is_seen:
            _note(self._needing_unknown if entry.reading.unknown else self._unread, entry)
            return
        shown_as = entry.shown
        where = f", on {listed(entry.models)}" if entry.models else ""
        note = f"A footnote of {shown_as.option}{where}."
        rule = UnreadRule(entry.sentence.place.row.line, entry.words, note, footnote=shown_as)
        explain = partial(why_unread, entry.words, entry.reading, entry.scope)
        self._unread_rows.set_aside(entry.sentence.listing.finding, rule, explain)

    def sum_up(self) -> None:
        for entries in self._unread.values():
            for entry in entries[:_MOST_UNREAD]:
                fault = f"This footnote of {shown(entry.name)} is not read, and gives no rule"
                _warn(entry, f"unread {entry.key}", f"{fault}: “{entry.words[:200]}”")
            if rest := entries[_MOST_UNREAD:]:
                message = f"From here on, {len(rest):,} more sentences of footnotes are not read."
                _warn(rest[0], "unread footnotes", f"{message} The browser's import offers rules for them.")
        for entries in self._needing_unknown.values():
            options = _some_of([entry.handle for entry in entries], _MOST_UNKNOWN)
            names = [name for entry in entries for name in entry.reading.unknown]
            fault = f"Footnotes of {options} are not read, as they need what the file does not have"
            _warn(entries[0], "needing unknown", f"{fault}: {_some_of(names, _MOST_UNKNOWN)}.")
        for entries in self._with_unknown.values():
            names = [name for entry in entries for name in entry.reading.unknown]
            message = "Footnotes name what the file does not have, and that part of them is left out"
            _warn(entries[0], "unknown in footnotes", f"{message}: {_some_of(names, _MOST_UNKNOWN)}.")
        for entries in self._remarks.values():
            remarks = _some_of([entry.words for entry in entries], _MOST_REMARKS)
            _warn(
                entries[0],
                "remarks",
                f"These footnotes are no rules, and stay in the descriptions: {remarks}.",
            )


def _note(by_sheet: dict[str, list[Entry]], entry: Entry) -> None:
    by_sheet.setdefault(entry.sentence.listing.sheet.name, []).append(entry)


def _warn(entry: Entry, topic: str, message: str) -> None:
    place = entry.sentence.place
    entry.sentence.listing.warn(topic, message, place.row, place.column)


def _some_of(texts: list[str], most: int) -> str:
    distinct = list(dict.fromkeys(texts))
    return listed(first_few(distinct, most, shown))
