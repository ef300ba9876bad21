"""The rows of a file's rule lists that could not be read, and the offers for them.

An order guide can have hundreds of such rows, and working out offers takes longer than reading. So the rows
are only collected while the file is read. In the browser they are then *set aside*: they are no errors, and
those on the page in view get their offers. In the command and the API each one is an error, and the first
few have their offers.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from analysis.errors import InputError, LimitError, Problem
from analysis.formats.lines import RULE_LINES
from analysis.formats.sheets.interview import UNREAD_ROWS_A_PAGE, Finding, Interview, UnreadRule
from analysis.sentences import understand
from analysis.sentences.describing import with_offers
from analysis.vocabulary import Vocabulary

LONG_RULE = 1000
_MOST_UNREAD_ROWS = 1000
#: Errors get offers until so many rows or characters have had them. Long rows take the longest.
_MOST_ROWS_WITH_OFFERS = 150
_MOST_CHARACTERS_WITH_OFFERS = 4000
_TOO_MANY = f"More than {_MOST_UNREAD_ROWS:,} rules cannot be read, so the rest of the file was not tried."
_WITHOUT_OFFERS = (
    "This rule cannot be read. Offers were left out from this row on, as many earlier rules are unread too. "
    "To get them, mend the earlier rows and try again, or import the file in the browser."
)
_ALSO_WITHOUT_OFFERS = "This rule cannot be read. Its offers were left out."


class _UnreadRow(NamedTuple):
    finding: Finding
    rule: UnreadRule
    #: The rule's cell. Its message has only the words that name the cell.
    place: Problem


class _SetAside(NamedTuple):
    finding: Finding
    rule: UnreadRule
    #: Works out the fault and the offers.
    explain: Callable[[], Problem]


class UnreadRows:
    def __init__(self, vocabulary: Vocabulary, interview: Interview) -> None:
        self._vocabulary = vocabulary
        self._interview = interview
        self._added: list[_UnreadRow] = []
        self._set_aside: list[_SetAside] = []
        self._refused: list[_UnreadRow] = []

    def add(self, finding: Finding, rule: UnreadRule, place: Problem) -> None:
        """Notes a row of the sheet that has this finding. Raises `LimitError` if there are too many."""
        if len(self._added) + len(self._refused) == _MOST_UNREAD_ROWS:
            # Such a file is likely for another product, so its first rows are enough to explain.
            self._refused = (self._refused + self._added)[:UNREAD_ROWS_A_PAGE]
            raise LimitError(*self.errors(), _at(place, _TOO_MANY))
        row = _UnreadRow(finding, rule, place)
        if self._interview.is_lenient and len(rule.text) <= LONG_RULE:
            self._added.append(row)
            self.set_aside(finding, rule, partial(self._fault_of, rule.text))
        else:
            self._refused.append(row)

    def set_aside(self, finding: Finding, rule: UnreadRule, explain: Callable[[], Problem]) -> None:
        """Notes words that the person will see, and that never refuse the file, such as a footnote's."""
        finding.unread.append(rule)
        self._set_aside.append(_SetAside(finding, rule, explain))

    def errors(self) -> list[Problem]:
        """A problem for each row that is not set aside."""
        errors = []
        characters = 0
        for row in self._refused[:_MOST_ROWS_WITH_OFFERS]:
            errors.append(self._as_error(row))
            characters += len(row.rule.text)
            if characters >= _MOST_CHARACTERS_WITH_OFFERS:
                break
        for position, row in enumerate(self._refused[len(errors) :]):
            errors.append(_at(row.place, _ALSO_WITHOUT_OFFERS if position else _WITHOUT_OFFERS))
        return errors

    def explain_page(self) -> None:
        """Gives the rows on the page in view their fault and their offers."""
        for row in self._page_in_view():
            fault = row.explain()
            row.rule.fault = fault.message
            row.rule.readings = list(fault.readings)
            row.rule.are_guesses = fault.are_guesses
            row.rule.offers = list(fault.offers)

    def _page_in_view(self) -> list[_SetAside]:
        """The rows from where the person has asked to start, or from the top once none is left there."""
        positions = {name: position for position, name in enumerate(self._interview.findings)}

        def place_of(row: _SetAside) -> tuple[int, int]:
            return positions[row.finding.name], row.rule.line

        rows = sorted(self._set_aside, key=place_of)
        later = [row for row in rows if place_of(row) >= self._interview.unread_from]
        return (later or rows)[:UNREAD_ROWS_A_PAGE]

    def _as_error(self, row: _UnreadRow) -> Problem:
        fault = self._fault_of(row.rule.text)
        within = f"character {fault.column}"
        if "\n" in row.rule.text:
            within = f"line {fault.line}, {within}"
        error = _at(row.place, f"{fault.message} (In the rule, at {within}.)")
        return replace(error, readings=fault.readings, are_guesses=fault.are_guesses, offers=fault.offers)

    def _fault_of(self, text: str) -> Problem:
        """Why the text is not read. The line and column count within the text."""
        try:
            refuse_quickly(text)
            understand(text, self._vocabulary)
        except InputError as error:
            return with_offers(error.problems[0], self._vocabulary)
        raise ValueError("Only a row that cannot be read may be added.")


def refuse_quickly(text: str) -> None:
    """Raises `InputError` for those faults of a long text that would take the parser long to find."""
    if len(text) > LONG_RULE:
        list(RULE_LINES.split(text))


def _at(place: Problem, message: str) -> Problem:
    return replace(place, message=place.message + message)
