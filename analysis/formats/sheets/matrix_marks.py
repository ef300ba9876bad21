"""Which of a matrix's marks allow a pair. That depends on its legend, its title and its other marks."""

from analysis.errors import Problems
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.legends import Entry, forbidding_title, legend_in
from analysis.formats.sheets.listing import Listing
from analysis.formats.sheets.marks import CROSSES, DOTS, TICKS, Mark, is_plain_mark, read_mark, sign_of
from analysis.names import shown

_ALLOWED = "allowed"
_FORBIDDEN = "forbidden"
_CHOICES = [(_ALLOWED, "The pair can be built"), (_FORBIDDEN, "The pair cannot be built")]
_RINGS = frozenset("○◯〇o")


class MatrixMarks:
    """`around` are the rows and cells that are no part of the matrix, in which a legend may stand."""

    def __init__(self, listing: Listing, rows: list[Row], columns: list[int], around: list[Row]) -> None:
        self._listing = listing
        self._entries = legend_in(around)
        #: The first cell with each sign.
        self._first: dict[str, tuple[Row, int]] = {}
        for row in rows:
            for column in columns:
                self._first.setdefault(sign_of(listing.sheet.cell(row, column)), (row, column))
        self._legend = {sign: entry.mark for sign, entry in self._entries.items() if entry.mark}
        self._prices = {sign for sign in self._first if self._is_price(sign)}

    def settle(self, problems: Problems) -> dict[str, Mark]:
        """The legend to read the matrix by."""
        for sign in self._first:
            with problems.collected():
                self._settle_unknown(sign)
        problems.raise_any()
        for sign in self._first:
            if sign in CROSSES | DOTS and sign not in self._legend:
                self._settle_cross(sign)
        self._settle_blank()
        self._settle_prices()
        has_own_reading = any(sign in self._legend for sign in self._first)
        self._listing.finding.can_swap_marks = not has_own_reading or self._listing.answers.marks_forbidden
        return self._legend

    def _is_price(self, sign: str) -> bool:
        return not is_plain_mark(sign) and sign not in self._entries and read_mark(sign) is not None

    def _cell(self, sign: str) -> str:
        row, column = self._first[sign]
        return shown(row.text(column)) if sign else "a blank"

    def _ask(self, sign: str, likely: str, message: str) -> None:
        question = Question(f"mark {sign}", f"What does {self._cell(sign)} mean here?", _CHOICES, likely)
        answer = self._listing.ask(question, message, *self._first[sign])
        self._legend[sign] = Mark.YES if answer == _ALLOWED else Mark.NO

    def _others(self, sign: str) -> dict[str, Mark | None]:
        return {other: read_mark(other, self._legend) for other in self._first if other != sign}

    def _settle_unknown(self, sign: str) -> None:
        entry = self._entries.get(sign, Entry("", read_mark(sign)))
        if entry.mark:
            return
        if entry.words:
            fault = f"By the legend, {self._cell(sign)} is {shown(entry.words)}, which is not understood."
            advice = "Write “allowed” or “not allowed” there, and any condition as a rule."
        else:
            fault = f"{self._cell(sign)} is no mark."
            advice = "Write x where a pair is allowed, and else nothing, or add a legend: “P = allowed”."
        self._ask(sign, "", f"{fault} {advice}")

    def _settle_cross(self, sign: str) -> None:
        others = self._others(sign)
        allowing = [other for other, mark in others.items() if mark is not Mark.NO]
        allowing = [other for other in allowing if other not in CROSSES]
        cell = self._cell(sign)
        if not allowing:
            self._settle_by_title(sign)
        elif sign in DOTS:
            return
        elif forbidding_beside := self._contrast(allowing, is_any_forbidden=Mark.NO in others.values()):
            self._ask(
                sign,
                _FORBIDDEN,
                f"Beside {self._cell(forbidding_beside[0])}, {cell} is read as “not allowed”.",
            )
        elif Mark.NO not in others.values() or not _RINGS.isdisjoint(allowing):
            advice = "If it forbids the pair, write “-” in its place."
            self._ask(
                sign, _ALLOWED, f"{cell} is read as “allowed”, like {self._cell(allowing[0])}. {advice}"
            )

    def _contrast(self, allowing: list[str], *, is_any_forbidden: bool) -> list[str]:
        """The signs beside which a cross forbids.

        Those are ticks and what the legend allows, and most others if nothing else would be forbidden.
        """
        if is_any_forbidden:
            return [sign for sign in allowing if sign in TICKS or self._legend.get(sign) is Mark.YES]
        return [sign for sign in allowing if read_mark(sign, self._legend) is not Mark.STANDARD]

    def _settle_by_title(self, sign: str) -> None:
        title = forbidding_title(self._listing)
        if title and not self._listing.answers.marks_forbidden:
            reading = f"Under the title {shown(title)}, {self._cell(sign)} is read as “not allowed”."
            self._ask(sign, _FORBIDDEN, f"{reading} If it allows the pair, add a legend: “x = allowed”.")

    def _settle_blank(self) -> None:
        """Where all marks forbid, the blanks are what is left to allow."""
        if "" in self._first and "" not in self._legend and set(self._others("").values()) == {Mark.NO}:
            self._ask("", _ALLOWED, "Every mark here forbids a pair, so a blank is read as “allowed”.")

    def _settle_prices(self) -> None:
        price = next((sign for sign in self._first if sign in self._prices), None)
        if price is None:
            return
        message = f"{self._cell(price)} is read as “allowed”, like any amount here. The amounts are not kept."
        self._listing.warn("prices", message, *self._first[price])
        if "0" in self._first and "0" not in self._legend:
            self._ask("0", "", "Among prices, 0 could be free or not available. Write “included” or “-”.")
