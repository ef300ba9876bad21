"""Which of a matrix's marks allow a pair. That depends on its legend, its title and its other marks."""

from analysis.errors import Problems
from analysis.formats.sheets.cells.marks import (
    APPROVALS,
    CROSSES,
    DASHES,
    DOTS,
    NO_SYMBOLS,
    NOES,
    TICKS,
    YES_SYMBOLS,
    Mark,
    is_plain_mark,
    read_mark,
    sign_of,
)
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.legends import Entry, forbidding_title, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown

_ALLOWED = "allowed"
_FORBIDDEN = "forbidden"
_CHOICES = [(_ALLOWED, "The pair can be built"), (_FORBIDDEN, "The pair cannot be built")]
#: These leave open what they say yes or no to, unlike “allowed” and `✗`.
_BARE_YESES = TICKS | CROSSES | DOTS | {"1"}
_BARE_NOES = (NOES - NO_SYMBOLS) | DASHES | {"0", ""}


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
        self._settle_by_title()
        for sign in self._first:
            if sign in CROSSES and sign not in self._legend:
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
        """Alone, or beside marks for what is standard, a cross is the usual way to allow a pair."""
        others = self._others(sign)
        allowing = [other for other, mark in others.items() if mark is not Mark.NO and other not in CROSSES]
        if not allowing:
            return
        cell = self._cell(sign)
        is_any_forbidden = Mark.NO in others.values()
        not_standard = [other for other in allowing if others[other] is not Mark.STANDARD]
        contrasting = list(filter(self._is_like_a_tick, allowing)) if is_any_forbidden else not_standard
        if contrasting:
            message = f"Beside {self._cell(contrasting[0])}, {cell} is read as “not allowed”."
            self._ask(sign, _FORBIDDEN, message)
        elif not_standard or not is_any_forbidden:
            reading = f"{cell} is read as “allowed”, like {self._cell(allowing[0])}."
            self._ask(sign, _ALLOWED, f"{reading} If it forbids the pair, write “-” in its place.")

    def _is_like_a_tick(self, sign: str) -> bool:
        return sign in TICKS or sign in APPROVALS or self._legend.get(sign) is Mark.YES

    def _settle_by_title(self) -> None:
        """Under a title such as `Exclusions`, a matrix's one kind of yes may mark what is excluded."""
        title = forbidding_title(self._listing)
        allowing = [sign for sign in self._first if read_mark(sign, self._legend) is not Mark.NO]
        if not title or len(allowing) != 1 or self._listing.answers.marks_forbidden:
            return
        [sign] = allowing
        others = set(self._others(sign))
        is_explained = not self._legend.keys().isdisjoint(self._first)
        if is_explained or sign not in _BARE_YESES or not others <= _BARE_NOES:
            return
        cell = f"Under the title {shown(title)}, {self._cell(sign)}"
        if sign in TICKS & YES_SYMBOLS:
            advice = "If it forbids the pair, add a legend: “✓ = not allowed”."
            self._ask(sign, _ALLOWED, f"{cell} is read as “allowed”. {advice}")
        elif others <= {""}:
            advice = f"If it allows the pair, add a legend: “{sign} = allowed”."
            self._ask(sign, _FORBIDDEN, f"{cell} is read as “not allowed”. {advice}")
        else:
            self._ask(sign, "", f"{cell} could allow the pair or forbid it. Write ✓ and ✗.")
        if self._legend[sign] is Mark.NO:
            self._legend |= dict.fromkeys(others, Mark.YES)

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
