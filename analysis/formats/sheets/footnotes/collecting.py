"""Gathers the sentences of a file's footnotes, each with its option and the models on which it holds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from analysis.formats.sheets.footnotes.splitting import Footnote
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.sentences.footnotes.cutting import sentences_of
from analysis.vocabulary import Choice


@dataclass(frozen=True)
class OptionRow:
    """A row of a grid. Those without footnotes count too, as they say where their option is available."""

    row: Row
    #: The column of its footnotes, or else of its name.
    column: int
    option: Choice
    available_on: Collection[str]
    #: Its own footnotes, by number. The one with the empty number holds on all its models.
    footnotes: Mapping[str, str] = field(default_factory=dict)
    #: For each number, the models whose mark has it.
    marked: Mapping[str, Collection[str]] = field(default_factory=dict)
    codes: Sequence[str] = ()


@dataclass
class Sentence:
    """What footnotes say of one option. The same words under another number, or in another row, join it."""

    listing: Listing
    place: OptionRow
    model_variable: str
    words: str
    #: Its position among the sentences of its row, from 1.
    part: int
    #: Whether its footnote has no other sentence.
    is_alone: bool
    models: set[str] = field(default_factory=set)


class Collected:
    """All that the grids of one file say for their footnotes."""

    def __init__(self) -> None:
        self.sentences: dict[tuple[Choice, str, str], Sentence] = {}
        #: By the variable of the models, those on which each option is available.
        self.available_on: dict[str, dict[Choice, set[str]]] = {}
        self.codes: dict[str, Choice] = {}

    def add_grid(
        self,
        listing: Listing,
        model_variable: str,
        rows: Sequence[OptionRow],
        under_table: Mapping[str, Footnote],
    ) -> None:
        available_on = self.available_on.setdefault(model_variable, {})
        shared = {number: footnote.text for number, footnote in under_table.items()}
        unused = dict(under_table)
        for row in rows:
            available_on.setdefault(row.option, set()).update(row.available_on)
            self.codes.update(dict.fromkeys(row.codes, row.option))
            self._add_row(listing, model_variable, row, shared)
            for number in row.marked.keys() - row.footnotes.keys():
                unused.pop(number, None)
        for number, (text, place) in unused.items():
            listing.warn("unused footnote", _unused(number, text), place, place.first_column)

    def _add_row(
        self, listing: Listing, model_variable: str, row: OptionRow, shared: Mapping[str, str]
    ) -> None:
        part = 0
        for number in dict.fromkeys([*row.footnotes, *row.marked]):
            text = row.footnotes.get(number) or shared.get(number)
            models = row.marked.get(number, ()) if number else row.available_on
            if text is None:
                message = f"A mark in this row has the number {number}, but there is no such footnote."
                listing.warn("missing footnote", message, row.row, row.column)
                continue
            if number and not models:
                listing.warn("unused footnote", _unused(number, text), row.row, row.column)
                continue
            sentences = sentences_of(text)
            for words in sentences:
                part += 1
                new = Sentence(listing, row, model_variable, words, part, is_alone=len(sentences) == 1)
                key = (row.option, model_variable, words.removesuffix("."))
                self.sentences.setdefault(key, new).models.update(models)


def _unused(number: str, text: str) -> str:
    return f"No mark has the number of footnote {number}, so it gives no rule: {shown(text)}"
