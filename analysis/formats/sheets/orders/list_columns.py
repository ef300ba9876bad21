"""Reads the columns in which orders list their chosen options: `Extras`, `Extra 1` and `Extra 2`, `Options`.

A section's column covers that section's yes/no options: those that it does not name are not chosen. What a
general column covers is a question, as an export may leave out what is standard, or has a column of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from analysis.errors import InputError, Problems
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.orders.columns import OrderColumns
from analysis.formats.sheets.orders.headings import is_for_all_options
from analysis.names import listed, shown
from analysis.option_lists import OptionList
from analysis.option_names import Item, OptionNames, Phrase
from analysis.orders import list_cells
from analysis.vocabulary import Choice, Vocabulary

_ALL = "all"
_LISTED = "listed"
_OPEN = "open"
_COVERS = [
    (_ALL, "It is not chosen"),
    (_LISTED, "It is not chosen if other orders list it here. Otherwise it is not said"),
    (_OPEN, "It is not said"),
]
_READINGS = {
    _ALL: "Any yes/no option that an order does not list is taken as not chosen.",
    _LISTED: "An option that only other orders list is taken as not chosen. Of the rest, nothing is assumed.",
}
_MOST_MEANINGS_NAMED = 3


@dataclass
class _Cell:
    """One distinct text of a list."""

    #: The positions of its phrases in the `OptionList`.
    positions: list[int] = field(default_factory=list)
    known: list[Choice] = field(default_factory=list)


class ListReader:
    """Fills in one `OptionList` from all the sheets that have it. Each distinct text is read once."""

    def __init__(self, heading: str, vocabulary: Vocabulary) -> None:
        self.option_list = OptionList(heading)
        self._vocabulary = vocabulary
        self._names = vocabulary.derived(OptionNames)
        self._section = heading if heading in vocabulary.sections else ""
        self._members = {variable.name for variable in vocabulary.sections.get(heading, ())}
        self._cells: dict[str, _Cell] = {}
        self._positions: dict[Phrase, int] = {}
        #: The first cell that names something outside the section.
        self._first_stranger: tuple[Listing, Row, int] | None = None

    def read(
        self, listing: Listing, row: Row, columns: Sequence[int], problems: Problems
    ) -> tuple[str, list[Choice]]:
        """An order's cells for this list, and the known choices that it names there."""
        positions = []
        known = []
        for column in columns:
            try:
                text = listing.sheet.cell(row, column)
            except InputError as error:
                problems.add(*error.problems)
                continue
            if text not in self._cells:
                self._cells[text] = self._new_cell(text, listing, row, column)
            positions += self._cells[text].positions
            known += self._cells[text].known
        return list_cells(positions), known

    def _new_cell(self, text: str, listing: Listing, row: Row, column: int) -> _Cell:
        cell = _Cell()
        for phrase in self._names.phrases_in(text, self._section):
            if phrase not in self._positions:
                self._positions[phrase] = len(self.option_list.phrases)
                self.option_list.phrases.append(phrase)
                for item in phrase:
                    self._check(item, listing, row, column)
            cell.positions.append(self._positions[phrase])
            cell.known += [item.choice for item in phrase if item.choice]
        return cell

    def _check(self, item: Item, listing: Listing, row: Row, column: int) -> None:
        name = shown(item.text)
        if item.choice is None:
            meanings = self._names.meanings(item.text, self._section)[:_MOST_MEANINGS_NAMED]
            if meanings:
                spellings = listed([shown(f"{variable}: {value}") for variable, value in meanings], "or")
                message = f"{name} can mean several things, so its orders are unknown. Write {spellings}."
                listing.warn("ambiguous option", message, row, column)
            return
        if self._names.is_also_a_list(item.text):
            message = f"{name} is read as one option. If it means several, put semicolons between them."
            listing.warn("option with comma", message, row, column)
        if item.choice.variable not in self._members and self._first_stranger is None:
            self._first_stranger = (listing, row, column)

    def settle_what_it_covers(self) -> None:
        """Call it once all the rows are read."""
        names = set(self._members)
        answer = self._ask_what_it_covers()
        if answer == _LISTED:
            names |= self.option_list.named_variables()
        self.option_list.covers_all = answer == _ALL
        for variable in self._vocabulary:
            if variable.no and (answer == _ALL or variable.name in names):
                self.option_list.covered.append(Choice(variable.name, variable.no))

    def _ask_what_it_covers(self) -> str:
        if self._first_stranger is None:
            return _OPEN
        listing, row, column = self._first_stranger
        heading = shown(self.option_list.heading)
        if self._section:
            likely = _LISTED
            text = f"{heading} also lists options of other sections. What if an order does not list one?"
            finding = f"{heading} also lists options that are not in that section."
        else:
            likely = _ALL if is_for_all_options(self.option_list.heading) else _LISTED
            text = f"{heading} lists the chosen options. What if an order does not list an option?"
            finding = f"{heading} is read as the list of chosen options."
        question = Question(f"unlisted {self.option_list.heading}", text, _COVERS, likely)
        return listing.ask(question, f"{finding} {_READINGS[likely]}", row, column)

    def is_meant_to_have(self, name: str) -> bool:
        """Whether an order that has this option would list it here, as far as the heading tells."""
        return name in self._members if self._section else is_for_all_options(self.option_list.heading)


class SheetLists:
    """Reads the lists in one sheet's rows, and compares them with the rows' other columns."""

    def __init__(
        self, listing: Listing, columns: OrderColumns, lists: Mapping[str, ListReader], vocabulary: Vocabulary
    ) -> None:
        self._listing = listing
        self._columns = columns.of_lists
        self._lists = lists
        #: The options that have a column of their own and belong in a list too, each with that list's name.
        self._said_twice: dict[Choice, str] = {}
        for name in columns.of_variables:
            yes = vocabulary[name].yes
            for heading in self._columns:
                if yes and lists[heading].is_meant_to_have(name):
                    self._said_twice[Choice(name, yes)] = heading

    def cells_of(self, row: Row, stated: Mapping[str, str], problems: Problems) -> str:
        """An order's cells for all the file's lists. `stated` has the values in its other columns."""
        cells = ""
        values = dict(stated)
        named: set[Choice] = set()
        for heading, reader in self._lists.items():
            if heading not in self._columns:
                cells += list_cells(None)
                continue
            cells_of_list, choices = reader.read(self._listing, row, self._columns[heading], problems)
            cells += cells_of_list
            named.update(choices)
            for variable, value in choices:
                other = values.setdefault(variable, value)
                if other != value:
                    place = "by its own column" if variable in stated else "by the list"
                    facts = f"{shown(variable)} is {shown(other)} {place}, but {shown(value)} by this cell."
                    self._warn("disagreement", f"{facts} The order counts as unknown.", row, heading)
        self._warn_of_omissions(row, stated, named)
        return cells

    def _warn_of_omissions(self, row: Row, stated: Mapping[str, str], named: set[Choice]) -> None:
        for choice, heading in self._said_twice.items():
            if stated.get(choice.variable) == choice.value and choice not in named:
                facts = f"{shown(choice.variable)} is chosen in its own column, but not listed here."
                self._warn("omission", f"{facts} It counts as chosen.", row, heading)

    def _warn(self, topic: str, message: str, row: Row, heading: str) -> None:
        self._listing.warn(topic, message, row, self._columns[heading][0])
