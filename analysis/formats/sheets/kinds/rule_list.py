"""A sheet with a `rule` column, and perhaps `id`, `votes`, `status`, `active` and `note`."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import pairwise

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import SourceRule
from analysis.formats.lines import RULE_LINES
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, is_error
from analysis.formats.sheets.interview import Kind, UnreadRule
from analysis.formats.sheets.layout.listing import CONTINUED, ROLES, Listing
from analysis.formats.sheets.writing.report import columns_only_written
from analysis.language.formulas import attributes_in
from analysis.language.mixed_units import mixtures_in
from analysis.language.parser import parse_rule
from analysis.language.words import words_of
from analysis.names import one_line, shown
from analysis.numerals import bare_readings
from analysis.sentences import Understood, understand
from analysis.units import measure_the_same
from analysis.vocabulary import Vocabulary

_LONG_RULE, _MOST_UNREAD = 1000, 50
_LEFT_OUT = (
    *("rejected", "withdrawn", "replaced", "superseded", "cancelled", "canceled"),
    *("deleted", "obsolete", "inactive", "disabled"),
)
# Approving these would put a rule that lost a conflict, or that nobody has looked at, ahead of the others.
_UNAPPROVED = ("waiting", "held", "conflict", "pending")
_STATUSES = {"", "core", "redundant", "conflict", "pending", "approved", "locked", *_LEFT_OUT, *_UNAPPROVED}


class RuleList:
    """If it `is_lenient`, the first few rules that cannot be read go into the listing's finding.

    `converted_from` has the file's own unit for each attribute whose amounts were converted.
    """

    def __init__(
        self,
        listing: Listing,
        vocabulary: Vocabulary,
        converted_from: Mapping[str, str],
        problems: Problems,
        *,
        is_lenient: bool,
    ) -> None:
        self.rules: list[SourceRule] = []
        self._listing, self._sheet, self._vocabulary = listing, listing.sheet, vocabulary
        self._converted_from = converted_from
        self._columns = {role: listing.column(role) for role in ROLES[Kind.RULE_LIST]}
        self._continued = [at for at, cell in enumerate(listing.header.cells) if cell == CONTINUED]
        self._forgiven: list[Problem] | None = [] if is_lenient else None
        listing.required_column("rule")
        self._activity: dict[str, bool] = {}
        if (active := self._columns["active"]) is not None:
            self._activity = TickColumns(listing, listing.body, [active]).truths(active)
        for row in listing.body:
            with problems.collected():
                self._add(row)
        known = {*self._columns.values(), *self._continued, *columns_only_written(listing.header.cells)}
        listing.warn_of_unread_columns(known, listing.body)

    def _add(self, row: Row) -> None:
        self._listing.check_width(row)
        status = self._cell(row, "status").casefold()
        if status in _LEFT_OUT:
            self._warn(status, f"This rule is {status}, so it is left out.", row, "status")
        elif not self._is_active(row):
            self._warn("inactive", "This rule is not marked as active, so it is left out.", row, "active")
        elif is_error(text := self._text(row)):
            raise InputError(self._problem(f"This cell shows the error {shown(text)}.", row, "rule"))
        elif not text or (text.startswith("#") and "\n" not in text):
            self._warn("empty", "This row has no rule, so it is left out.", row, "rule")
        else:
            if status not in _STATUSES:
                self._warn(
                    "unknown", f"The status {shown(status)} is not known, and has no effect.", row, "status"
                )
            if (read := self._understood(text, row)) is None:
                return
            self._check_converted_amounts(read, row)
            if read.sentence:
                self._warn("sentence", f"This sentence was read as: {read.text}", row, "rule")
            rule = SourceRule(
                read.formula,
                read.text if read.sentence else text,
                row.line,
                label=self._label(row),
                note=self._cell(row, "note"),
                locked=status == "locked",
                approved=status not in _UNAPPROVED,
                votes=self._votes(row),
                sentence=read.sentence,
            )
            self.rules.append(rule)

    def _check_converted_amounts(self, read: Understood, row: Row) -> None:
        """Beside a list in grams, a bare 15000 may be grams. Only a download's rules are known not to be."""
        for attribute, own_unit in self._converted_from.items():
            if attribute not in attributes_in(read.formula) or _states_unit(read.sentence, like=own_unit):
                continue
            subject = f"This rule calculates with {shown(attribute)}"
            unit = shown(self._vocabulary.units[attribute])
            if not self._listing.is_downloaded:
                fault = f"{subject}, so its numbers could be in {shown(own_unit)} or in {unit}."
                advice = f"Write both the amounts and the rule in {unit}."
                raise InputError(self._problem(f"{fault} {advice}", row, "rule"))
            message = f"{subject}. Its numbers are read as in {unit}, not in {shown(own_unit)}."
            self._warn("converted", message, row, "rule")

    def _is_active(self, row: Row) -> bool:
        cell = self._cell(row, "active")
        if cell and cell not in self._activity:
            raise InputError(self._problem(f"{shown(cell)} is no mark. Write yes or no.", row, "active"))
        return self._activity.get(cell, True)

    def _text(self, row: Row) -> str:
        if (fixed := self._listing.answers.fixes.get(str(row.line))) is not None:
            return fixed
        return self._cell(row, "rule") + "".join(self._sheet.cell(row, at) for at in self._continued)

    def _cell(self, row: Row, word: str) -> str:
        return self._sheet.cell(row, self._columns[word])

    def _problem(self, message: str, row: Row, word: str) -> Problem:
        return self._sheet.problem(message, row, self._columns[word] or 0)

    def _warn(self, kind: str, message: str, row: Row, word: str) -> None:
        self._listing.warn(kind, message, row, self._columns[word])

    def _understood(self, text: str, row: Row) -> Understood | None:
        try:
            if len(text) > _LONG_RULE:
                list(RULE_LINES.split(text))  # It refuses at once what would keep the parser searching.
            return understand(text, self._vocabulary)
        except InputError as error:
            if stored := self._as_stored(text, row):
                return stored
            fault = error.problems[0]
            place = f"line {fault.line}, " * ("\n" in text) + f"character {fault.column}"
        problem = self._problem(f"{fault.message} (In the rule, at {place}.)", row, "rule")
        unread = self._listing.finding.unread
        if self._forgiven is not None and len(unread) < _MOST_UNREAD and len(text) <= _LONG_RULE:
            self._forgiven.append(problem)
            unread.append(
                UnreadRule(row.line, text, self._cell(row, "note"), fault.message, list(fault.readings))
            )
            return None
        earlier, self._forgiven = self._forgiven or [], None
        raise InputError(*earlier, problem)

    def _as_stored(self, text: str, row: Row) -> Understood | None:
        """A downloaded report may have a stored rule that mixes units, and must open all the same."""
        if not self._listing.is_downloaded or len(text) > _LONG_RULE:
            return None
        try:
            formula = parse_rule(text, self._vocabulary)
        except InputError:
            return None
        for mixture in mixtures_in(formula, self._vocabulary):
            self._warn("units", mixture.warning, row, "rule")
        return Understood(formula, text)

    def _label(self, row: Row) -> str:
        """A spreadsheet may have stored `4` as `4.0`. Next to `4.1`, that is still a distinct label."""
        label = one_line(self._cell(row, "id"))
        return label[:-2] if label.endswith((".0", ",0")) and label[:-2].isdecimal() else label

    def _votes(self, row: Row) -> int | Decimal | None:
        cell = self._cell(row, "votes")
        match bare_readings(cell):
            case [number]:
                return int(number) if number == int(number) else number
            case [decimal, whole]:
                fault = (
                    f"The votes {shown(cell)} could be {whole} or {decimal.normalize():f}. Write digits only."
                )
            case _ if cell in ("", "-", "–"):
                return None
            case _:
                fault = f"The votes must be a number, but are {shown(cell)}."
        raise InputError(self._problem(fault, row, "votes"))


def _states_unit(sentence: str, *, like: str) -> bool:
    """Whether one of its numbers has a unit that measures the same as `like`."""
    pairs = pairwise(words_of(sentence))
    return any(word.number is not None and measure_the_same(after.key, like) for word, after in pairs)
