"""Settles what each mark of a grid says: standard, optional or not available.

The person's answer decides first, then the legend, and then the usual meaning (see `cells/marks.py`). Some
signs depend on the others in the grid:

    The grid has      Reading
    ● and ○           ● is standard, as it is beside prices
    x and ✓           x is likely not available
    ✗ and blanks      a blank is likely optional, as nothing else would be
    0 and prices      0 is asked about: it may be free, or not available
    A and D, so A/D   A/D is optional, as they are
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from analysis.errors import Problems
from analysis.formats.sheets.cells import marks
from analysis.formats.sheets.cells.marks import Mark, read_mark, sign_of
from analysis.formats.sheets.grid import Place, Row, error_cell_message, is_error
from analysis.formats.sheets.interview import Availability, FoundMark, Question
from analysis.formats.sheets.kinds.availability.cells import Cell, is_known_mark, parts_of_mark, split_cell
from analysis.formats.sheets.layout.legends import LegendEntry, forbidding_title
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.numerals import Numeric

_AVAILABILITIES = {
    Mark.YES: Availability.OPTIONAL,
    Mark.OPTIONAL: Availability.OPTIONAL,
    Mark.STANDARD: Availability.STANDARD,
    Mark.NO: Availability.NOT_AVAILABLE,
}
_CHOICES = [
    (Availability.OPTIONAL.value, "Optional"),
    (Availability.STANDARD.value, "Standard, but it can be left out or replaced"),
    (Availability.COMPULSORY.value, "Standard, and it cannot be left out"),
    (Availability.NOT_AVAILABLE.value, "Not available"),
]
#: These give a price of 0, but do not say that a model comes with the option.
_FREE = frozenset(["no charge", "no cost", "n/c", "free", "free of charge"])
_BLANK = ""
_MOST_UNKNOWN_SIGNS = 30


class Marked(NamedTuple):
    """What a cell says about an option on a model."""

    availability: Availability
    #: The text of its price, if it has one.
    price: str
    footnotes: tuple[str, ...]


class _Reading(NamedTuple):
    """What a sign is taken for. With a `doubt`, that is only likely, and the person is asked."""

    availability: Availability | None
    doubt: str = ""


@dataclass
class _Use:
    """The first cell with a sign, its mark as it is written there, and how many cells have the sign."""

    place: Place
    text: str
    count: int = 0


class GridSigns:
    """The marks in these rows and columns."""

    def __init__(
        self, listing: Listing, rows: list[Row], columns: list[int], legend: Mapping[str, LegendEntry]
    ) -> None:
        self._listing = listing
        self._columns = columns
        self._legend = legend
        self._cells_by_text: dict[str, Cell] = {}
        self._cells_by_line = {row.line: self._cells_of(row) for row in rows}
        self._uses: dict[str, _Use] = {}
        self._has_prices = False
        for row in rows:
            for column, cell in zip(columns, self._cells_by_line[row.line], strict=True):
                self._count(cell, Place(row, column))
        self._settled: dict[str, Availability] = {}

    def _cells_of(self, row: Row) -> list[Cell]:
        sheet = self._listing.sheet
        return [self._split(sheet.cell(row, column)) for column in self._columns]

    def _split(self, text: str) -> Cell:
        """Most cells repeat a few texts. A number in a workbook has more to it than its text."""
        if isinstance(text, Numeric):
            return split_cell(text, self._legend)
        if text not in self._cells_by_text:
            self._cells_by_text[text] = split_cell(text, self._legend)
        return self._cells_by_text[text]

    def _count(self, cell: Cell, place: Place) -> None:
        if is_error(cell.mark):
            self._listing.sheet.fail(error_cell_message(cell.mark), *place)
        if cell.price:
            self._has_prices = True
        if cell.mark or not cell.price:
            use = self._uses.setdefault(sign_of(cell.mark), _Use(place, str(cell.mark)))
            use.count += 1

    def settle(self) -> None:
        """Asks about the signs in doubt, and shows them all in the sheet's finding."""
        self._refuse_prose()
        problems = Problems()
        found = []
        for sign, use in self._uses.items():
            with problems.collected():
                self._settled[sign] = self._availability_of(sign)
            words = self._legend[sign].words if sign in self._legend else ""
            found.append(FoundMark(sign, use.text, self._settled.get(sign), use.count, words))
        self._listing.finding.marks = found
        problems.raise_any()

    def _refuse_prose(self) -> None:
        """Nobody would answer a question for each of so many texts."""
        unknown = [sign for sign in self._uses if not is_known_mark(sign, self._legend)]
        if len(unknown) > _MOST_UNKNOWN_SIGNS:
            fault = f"{self._shown(unknown[0])} is no mark, nor are {len(unknown) - 1:,} other texts here."
            advice = "Under a model, write S (standard), O (optional), “-” or a price."
            self._listing.sheet.fail(f"{fault} {advice}", *self._uses[unknown[0]].place)

    @property
    def has_standards(self) -> bool:
        return not {Availability.STANDARD, Availability.COMPULSORY}.isdisjoint(self._settled.values())

    def marks_in(self, row: Row) -> list[Marked]:
        """What each of the row's cells says, once the signs are settled."""
        return [self._marked(cell) for cell in self._cells_by_line[row.line]]

    def _marked(self, cell: Cell) -> Marked:
        if cell.price and not cell.mark:
            return Marked(Availability.OPTIONAL, cell.price, cell.footnotes)
        sign = sign_of(cell.mark)
        is_free = sign in _FREE or (sign == "0" and self._has_prices)
        return Marked(self._settled[sign], "0" if is_free else cell.price, cell.footnotes)

    def _availability_of(self, sign: str) -> Availability:
        if answer := self._answer_for(sign):
            return answer
        availability, doubt = self._reading_of(sign)
        if availability and not doubt:
            return availability
        text = f"What does {self._shown(sign)} mean here?"
        question = Question(f"mark {sign}", text, _CHOICES, likely=availability or "")
        return Availability(self._listing.ask(question, doubt, *self._uses[sign].place))

    def _answer_for(self, sign: str) -> Availability | None:
        answer = self._listing.answers.marks.get(sign, "")
        return Availability(answer) if answer in dict(_CHOICES) else None

    def _reading_of(self, sign: str) -> _Reading:
        entry = self._legend.get(sign)
        if entry and entry.mark:
            return _Reading(_AVAILABILITIES[entry.mark])
        if entry:
            fault = f"By the legend, {self._shown(sign)} is {shown(entry.words)}, which is not understood."
            return _Reading(None, f"{fault} Write “standard”, “optional” or “not available” there.")
        if availability := self._usual(sign) or self._of_several(sign):
            return self._among_the_others(sign, availability)
        advice = "Write S (standard), O (optional), “-” or a price, or add a legend such as “P = optional”."
        return _Reading(None, f"{self._shown(sign)} is no mark. {advice}")

    def _usual(self, sign: str) -> Availability | None:
        if sign in _FREE:
            return Availability.OPTIONAL
        mark = read_mark(sign) if marks.is_usual_mark(sign) else None
        return _AVAILABILITIES[mark] if mark else None

    def _of_several(self, sign: str) -> Availability | None:
        """The meaning of a sign such as `A/D`, if each of its parts allows the option."""
        parts = parts_of_mark(sign)
        if len(parts) == 1:
            return None
        meanings = {self._answer_for(part) or self._reading_of(part).availability for part in parts}
        if None in meanings or Availability.NOT_AVAILABLE in meanings:
            return None
        return meanings.pop() if len(meanings) == 1 else Availability.OPTIONAL

    def _among_the_others(self, sign: str, usual: Availability) -> _Reading:
        """Goes through the cases of the table at the top of this file."""
        others = [other for other in self._uses if other != sign]
        ticks = [other for other in others if other in marks.TICKS | marks.APPROVALS]
        is_beside_optional = self._has_prices or any(other in marks.RINGS | {"o"} for other in others)
        if sign in marks.DOTS and is_beside_optional:
            return _Reading(Availability.STANDARD)
        if sign in marks.CROSSES and ticks:
            doubt = f"Beside {self._shown(ticks[0])}, {self._shown(sign)} is read as “not available”."
            return _Reading(Availability.NOT_AVAILABLE, doubt)
        if sign == "0" and self._has_prices:
            return _Reading(None, "Among prices, 0 could be free or not available. Write “no charge” or “-”.")
        if sign == _BLANK and not self._has_prices and others and all(map(self._forbids, others)):
            return _Reading(
                Availability.OPTIONAL, "Every mark here forbids, so a blank is read as “optional”."
            )
        if sign in marks.CROSSES:
            return self._lone_cross(sign, others)
        return _Reading(usual)

    def _lone_cross(self, cross: str, others: list[str]) -> _Reading:
        """A cross allows, unless the title speaks of what is forbidden, or nothing else forbids."""
        advice = f"Add a legend such as “{cross} = optional” or “{cross} = not available”."
        if title := forbidding_title(self._listing):
            return _Reading(
                None, f"Under the title {shown(title)}, {self._shown(cross)} may forbid. {advice}"
            )
        allowing = [other for other in others if not self._forbids(other) and other not in marks.CROSSES]
        if not allowing or any(map(self._forbids, others)):
            return _Reading(Availability.OPTIONAL)
        if any(self._usual(other) is Availability.OPTIONAL for other in allowing):
            doubt = f"Beside {self._shown(allowing[0])}, {self._shown(cross)} is read as “not available”."
            return _Reading(Availability.NOT_AVAILABLE, doubt)
        return _Reading(Availability.OPTIONAL, f"{self._shown(cross)} is read as “optional”. {advice}")

    def _forbids(self, sign: str) -> bool:
        if answer := self._answer_for(sign) or self._listing.answers.choices.get(f"mark {sign}"):
            return answer == Availability.NOT_AVAILABLE
        entry = self._legend.get(sign)
        return (entry.mark if entry else read_mark(sign)) is Mark.NO

    def _shown(self, sign: str) -> str:
        """A sign for a message, as its first cell spells it."""
        if not sign:
            return "a blank"
        return shown(self._uses[sign].text if sign in self._uses else sign)
