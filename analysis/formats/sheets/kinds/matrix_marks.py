"""Settles which of a matrix's marks allow a pair, and which forbid it.

A *sign* is a cell's text in one spelling, such as `x` for `X`, and a blank is a sign too. The sheet's legend
decides first. A sign that it does not explain mostly has its usual meaning (see `cells/marks.py`), but some
signs depend on the rest of the matrix:

    The matrix has                            Allows   Forbids
    x and blanks                              x        blank
    x and ✓                                   ✓        x
    ✗ and blanks                              blank    ✗
    x and blanks, under a title `Exclusions`  blank    x

The first line is the usual meaning. Each of the others is only the likely answer to a question.
"""

from itertools import product

from analysis.errors import Problems
from analysis.formats.sheets.cells import marks
from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.grid import Place, Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.legends import forbidding_title, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown

_ALLOWED = "allowed"
_FORBIDDEN = "forbidden"
#: A question with this as its likely answer refuses the file until the person answers it.
_NO_LIKELY_ANSWER = ""
_CHOICES = [(_ALLOWED, "The pair can be built"), (_FORBIDDEN, "The pair cannot be built")]
#: The sign of an empty cell.
_BLANK = ""
#: These signs say yes or no, but not to what: under the title `Exclusions`, "yes" may mean "yes, excluded".
#: The word "allowed" and the symbol `✗` leave no such doubt.
_NEUTRAL_YESES = marks.TICKS | marks.CROSSES | marks.DOTS | {"1"}
_NEUTRAL_NOES = (marks.NOES - marks.NO_SYMBOLS) | marks.DASHES | {"0", _BLANK}
_TICK_SYMBOLS = marks.TICKS & marks.YES_SYMBOLS


class MatrixMarks:
    """The marks in these rows and columns. A legend may stand in the `surroundings`."""

    def __init__(
        self, listing: Listing, rows: list[Row], columns: list[int], surroundings: list[Row]
    ) -> None:
        self._listing = listing
        self._legend_entries = legend_in(surroundings)
        #: The signs in the matrix, each with the first cell that has it.
        self._signs: dict[str, Place] = {}
        for row, column in product(rows, columns):
            sign = sign_of(listing.sheet.cell(row, column))
            if sign not in self._signs:
                self._signs[sign] = Place(row, column)
        #: The meanings that are settled so far. Any other sign has its usual one.
        self._settled = {sign: entry.mark for sign, entry in self._legend_entries.items() if entry.mark}

    def settle(self, problems: Problems) -> dict[str, Mark]:
        """Asks about the signs in doubt, and gives the sheet's legend with the answers added."""
        for sign in self._signs:
            with problems.collected():
                self._settle_if_unknown(sign)
        problems.raise_any()
        self._settle_by_title()
        for sign in self._signs:
            if sign in marks.CROSSES and sign not in self._settled:
                self._settle_cross(sign)
        self._settle_blank()
        self._settle_prices()
        is_swapped = self._listing.answers.marks_forbidden
        self._listing.finding.can_swap_marks = is_swapped or not self._is_any_sign_settled()
        return self._settled

    def _settle_if_unknown(self, sign: str) -> None:
        """Asks about a sign that is no mark, or that the legend explains in words that are not understood."""
        entry = self._legend_entries.get(sign)
        if entry is None and read_mark(sign) is None:
            advice = "Write x where a pair is allowed, and else nothing, or add a legend: “P = allowed”."
            self._ask(sign, f"{self._shown(sign)} is no mark. {advice}", likely=_NO_LIKELY_ANSWER)
        elif entry is not None and entry.mark is None:
            fault = f"By the legend, {self._shown(sign)} is {shown(entry.words)}, which is not understood."
            advice = "Write “allowed” or “not allowed” there, and any condition as a rule."
            self._ask(sign, f"{fault} {advice}", likely=_NO_LIKELY_ANSWER)

    def _settle_by_title(self) -> None:
        """Asks whether a title such as `Exclusions` turns the marks round.

        That is possible only if the matrix has a single sign for yes, and all its signs are neutral. If that
        sign turns out to forbid, all the others allow.
        """
        title = forbidding_title(self._listing)
        if not title or self._listing.answers.marks_forbidden or self._is_any_sign_settled():
            return
        yes_signs = [sign for sign in self._signs if read_mark(sign, self._settled) is not Mark.NO]
        if len(yes_signs) != 1:
            return
        sign = yes_signs[0]
        no_signs = set(self._signs) - {sign}
        if sign not in _NEUTRAL_YESES or not no_signs <= _NEUTRAL_NOES:
            return
        subject = f"Under the title {shown(title)}, {self._shown(sign)}"
        if sign in _TICK_SYMBOLS:
            advice = "If it forbids the pair, add a legend: “✓ = not allowed”."
            self._ask(sign, f"{subject} is read as “allowed”. {advice}", likely=_ALLOWED)
        elif no_signs <= {_BLANK}:
            advice = f"If it allows the pair, add a legend: “{sign} = allowed”."
            self._ask(sign, f"{subject} is read as “not allowed”. {advice}", likely=_FORBIDDEN)
        else:
            self._ask(
                sign, f"{subject} could allow the pair or forbid it. Write ✓ and ✗.", likely=_NO_LIKELY_ANSWER
            )
        if self._settled[sign] is Mark.NO:
            self._settled |= dict.fromkeys(no_signs, Mark.YES)

    def _settle_cross(self, cross: str) -> None:
        """Asks what a cross (`x`) means if another sign allows pairs too.

        The other signs   The cross
        ✓ and blank       likely forbids, as the opposite of the tick
        ● alone           likely forbids, as nothing else would
        ● and blank       likely allows
        S alone           likely allows
        S and -           allows with no question: standard, optional and not available are a usual trio
        """
        others = self._marks_other_than(cross)
        allowing = [
            sign for sign, mark in others.items() if mark is not Mark.NO and sign not in marks.CROSSES
        ]
        if not allowing:
            return
        is_any_forbidden = Mark.NO in others.values()
        not_standard = [sign for sign in allowing if others[sign] is not Mark.STANDARD]
        ticks = [sign for sign in allowing if self._is_like_a_tick(sign)]
        opposites = ticks if is_any_forbidden else not_standard
        if opposites:
            message = f"Beside {self._shown(opposites[0])}, {self._shown(cross)} is read as “not allowed”."
            self._ask(cross, message, likely=_FORBIDDEN)
        elif not_standard or not is_any_forbidden:
            reading = f"{self._shown(cross)} is read as “allowed”, like {self._shown(allowing[0])}."
            self._ask(cross, f"{reading} If it forbids the pair, write “-” in its place.", likely=_ALLOWED)

    def _is_like_a_tick(self, sign: str) -> bool:
        return sign in marks.TICKS or sign in marks.APPROVALS or self._settled.get(sign) is Mark.YES

    def _settle_blank(self) -> None:
        """Asks whether blanks allow if all the marks forbid, since nothing would be allowed otherwise."""
        if self._is_unsettled(_BLANK) and set(self._marks_other_than(_BLANK).values()) == {Mark.NO}:
            message = "Every mark here forbids a pair, so a blank is read as “allowed”."
            self._ask(_BLANK, message, likely=_ALLOWED)

    def _settle_prices(self) -> None:
        """Warns that prices are not kept, and asks what a 0 among them means."""
        price = next((sign for sign in self._signs if self._is_price(sign)), None)
        if price is None:
            return
        row, column = self._signs[price]
        reading = f"{self._shown(price)} is read as “allowed”, like any amount here."
        self._listing.warn("prices", f"{reading} The amounts are not kept.", row, column)
        if self._is_unsettled("0"):
            message = "Among prices, 0 could be free or not available. Write “included” or “-”."
            self._ask("0", message, likely=_NO_LIKELY_ANSWER)

    def _is_price(self, sign: str) -> bool:
        return not is_usual_mark(sign) and sign not in self._legend_entries and read_mark(sign) is not None

    def _is_unsettled(self, sign: str) -> bool:
        """Whether the matrix has this sign, and neither the legend nor an answer has settled it."""
        return sign in self._signs and sign not in self._settled

    def _is_any_sign_settled(self) -> bool:
        return any(sign in self._settled for sign in self._signs)

    def _marks_other_than(self, sign: str) -> dict[str, Mark | None]:
        return {other: read_mark(other, self._settled) for other in self._signs if other != sign}

    def _shown(self, sign: str) -> str:
        """A sign for a message, as its first cell spells it."""
        row, column = self._signs[sign]
        return shown(row.text(column)) if sign else "a blank"

    def _ask(self, sign: str, message: str, *, likely: str) -> None:
        """Asks whether a sign allows or forbids, and enters the answer in the legend."""
        question = Question(f"mark {sign}", f"What does {self._shown(sign)} mean here?", _CHOICES, likely)
        row, column = self._signs[sign]
        answer = self._listing.ask(question, message, row, column)
        self._settled[sign] = Mark.YES if answer == _ALLOWED else Mark.NO
