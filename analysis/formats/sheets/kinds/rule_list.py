"""Reads rule lists: sheets with a `rule` column, and perhaps `id`, `votes`, `status`, `active` and `note`.

Each row has a rule or a sentence. A row that cannot be read goes to `unread_rows`. In the browser, the person
sees how each sentence was read, and may reword it, turn it round, or pick a rule for one that was not read.
A row that someone has settled in such a way before gives the rule that it gave then, and is not read.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import NoReturn

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import SourceRule
from analysis.formats.sheets.amounts.renamed import with_stored_names
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, error_cell_message, is_error
from analysis.formats.sheets.interview import (
    Interview,
    Kind,
    Origin,
    ReadSentence,
    Settlement,
    UnreadRule,
    row_key,
)
from analysis.formats.sheets.kinds.unread_rows import LONG_RULE, UnreadRows, refuse_quickly
from analysis.formats.sheets.layout.listing import CONTINUED, ROLES, Listing
from analysis.formats.sheets.writing.report import columns_only_written
from analysis.language.formulas import attributes_in
from analysis.language.mixed_units import mixtures_in
from analysis.language.parser import parse_rule
from analysis.language.printer import print_rule
from analysis.language.words import words_of
from analysis.names import one_line, shown
from analysis.numerals import bare_readings
from analysis.sentences.describing import is_in_signs
from analysis.sentences.english import in_english
from analysis.sentences.meanings import NoOneMeaningError, Understood, interpret
from analysis.sentences.turning import turned_round
from analysis.units import measure_the_same
from analysis.vocabulary import Vocabulary

#: In a list of up to this many rows, strict rules that look like sentences are shown among those.
_SHORT_LIST = 2000
_WHOLE_NUMBER_WITH_FRACTION = re.compile(r"(?P<whole>\d+)[.,]0")
_COMES_BACK = (
    "Someone changed this row in an earlier import, but no rule is left of that. It now comes back as:"
)
_LEFT_OUT_STATUSES = (
    "rejected",
    "withdrawn",
    "replaced",
    "superseded",
    "cancelled",
    "canceled",
    "deleted",
    "obsolete",
    "inactive",
    "disabled",
)
# Approving these would put a rule that lost a conflict, or that nobody has looked at, ahead of the others.
_UNAPPROVED_STATUSES = ("waiting", "held", "conflict", "pending")
_KNOWN_STATUSES = {"", "core", "redundant", "approved", "locked", *_LEFT_OUT_STATUSES, *_UNAPPROVED_STATUSES}


class RuleList:
    """The reader of one rule list.

    In a lenient `interview`, a person will see the sheet's `Finding`, so that lists the sentences. Otherwise
    each gets a warning. `converted_from` has the unit that the file's option lists wrote, for each attribute
    whose amounts were converted into another. `renamed_attributes` has the stored names of their headings.
    """

    #: The role of the column at which a row's rule is reported.
    RULE_ROLE = "rule"

    def __init__(
        self,
        listing: Listing,
        vocabulary: Vocabulary,
        converted_from: Mapping[str, str],
        renamed_attributes: Mapping[str, str],
        unread: UnreadRows,
        interview: Interview,
    ) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._vocabulary = vocabulary
        self._converted_from = converted_from
        self._renamed_attributes = renamed_attributes
        self._interview = interview
        self._unread = unread
        self._columns = {role: listing.column(role) for role in ROLES[Kind.RULE_LIST]}
        self._columns["rule"] = listing.required_column(self.RULE_ROLE)
        headings = listing.header.cells
        self._continued_columns = [column for column, heading in enumerate(headings) if heading == CONTINUED]
        self._columns_read = [*self._columns.values(), *self._continued_columns]
        #: Whether each text in the column `active` says yes.
        self._active_marks: dict[str, bool] = {}
        active_column = self._columns["active"]
        if active_column is not None:
            self._active_marks = TickColumns(listing, listing.body, [active_column]).truths(active_column)

    def rules(self, problems: Problems) -> list[SourceRule]:
        listing = self._listing
        rules = []
        for row in listing.body:
            with problems.collected():
                rule = self._rule_in(row)
                self._note_decision(row, rule)
                if rule:
                    rules.append(rule)
        used = {*self._columns_read, *columns_only_written(listing.header.cells)}
        listing.warn_of_unread_columns(used, listing.body)
        return rules

    def _rule_in(self, row: Row) -> SourceRule | None:
        """A row's rule, or `None` if the row is left out or cannot be read."""
        self._listing.check_width(row)
        status = self._cell(row, "status").casefold()
        if not self._check_if_active(row, status):
            return None
        text = self._rule_text(row)
        is_comment = text.startswith("#") and "\n" not in text
        if not text or is_comment:
            self._warn("empty", "This row has no rule, so it is left out.", row, "rule")
            return None
        if status not in _KNOWN_STATUSES:
            message = f"The status {shown(status)} is not known, and has no effect."
            self._warn("unknown", message, row, "status")
        read = self._understand(text, row)
        if settled := self._as_settled(text, row, read):
            return settled
        understood = self._as_picked(text, row, read) or read
        if understood is None:
            unread = UnreadRule(row.line, text, self._cell(row, "note"))
            self._unread.add(self._listing.finding, unread, self._problem("", row, "rule"))
            return None
        self._check_converted_amounts(understood, row)
        self._tell_of_reading(text, row, understood, _origin_of(understood, read))
        sentence = self._sentence_beside(text, row) if understood is read else ""
        if understood.sentence or understood is not read:
            text = understood.text
        return SourceRule(
            understood.formula,
            text,
            row.line,
            label=self._label(row),
            note=self._cell(row, "note"),
            locked=status == "locked",
            approved=status not in _UNAPPROVED_STATUSES,
            votes=self._votes(row),
            sentence=sentence or understood.sentence,
            as_written=understood.sentence,
            sheet=self._sheet.name,
            topic=self._label(row),
        )

    def _sentence_beside(self, text: str, row: Row) -> str:
        """The cell `sentence` of a download, unless someone has put the row's rule into new words."""
        sentence = self._cell(row, "sentence")
        if not sentence or str(row.line) in self._listing.answers.fixes:
            return ""
        try:
            parse_rule(text, self._vocabulary)
        except InputError:
            return ""
        return sentence

    def _check_if_active(self, row: Row, status: str) -> bool:
        """Whether the columns `status` and `active` let a row count. It warns if they do not."""
        if status in _LEFT_OUT_STATUSES:
            self._warn(status, f"This rule is {status}, so it is left out.", row, "status")
            return False
        mark = self._cell(row, "active")
        if mark and mark not in self._active_marks:
            self._fail(f"{shown(mark)} is no mark. Write yes or no.", row, "active")
        is_active = self._active_marks.get(mark, True)
        if not is_active:
            self._warn("inactive", "This rule is not marked as active, so it is left out.", row, "active")
        return is_active

    def _rule_text(self, row: Row) -> str:
        """The person's correction, or else what the file says."""
        text = self._listing.answers.fixes.get(str(row.line))
        if text is None:
            text = self._words_in_file(row)
        if is_error(text):
            self._fail(error_cell_message(text), row, "rule")
        return text

    def _words_in_file(self, row: Row) -> str:
        """The cell `rule`, joined with the row's cells under `continued`."""
        further_pieces = [self._sheet.cell(row, column) for column in self._continued_columns]
        return self._cell(row, "rule") + "".join(further_pieces)

    def _note_decision(self, row: Row, rule: SourceRule | None) -> None:
        """Notes what became of a row that the person has changed, so that a later import can respect it."""
        answers = self._listing.answers
        line = str(row.line)
        if line in answers.fixes or line in answers.picks or row.line in answers.reopened:
            key = row_key(self._words_in_file(row))
            self._interview.decided[key] = rule.text if rule else ""

    def _as_settled(self, text: str, row: Row, read: Understood | None) -> SourceRule | None:
        """The rule that someone gave these words earlier, unless reading them gives that rule anyway.

        It warns if the row was changed then, but comes back now as it stands, since it has no rule any more.
        """
        settlement = self._settlement_of(text, row, is_read=read is not None)
        if settlement is None:
            return None
        try:
            formula = parse_rule(settlement.text, self._vocabulary)
        except InputError:
            if read:
                self._warn(f"comes back {row.line}", f"{_COMES_BACK} {read.text}", row, "rule")
            return None
        if read and read.formula == formula:
            return None
        self._tell_of_settlement(text, row, Understood(formula, settlement.text), settlement.number)
        return SourceRule(
            formula,
            settlement.text,
            row.line,
            label=self._label(row),
            locked=self._cell(row, "status").casefold() == "locked",
            is_settled=True,
            sheet=self._sheet.name,
            topic=self._label(row),
        )

    def _settlement_of(self, text: str, row: Row, *, is_read: bool) -> Settlement | None:
        answers = self._listing.answers
        if str(row.line) in answers.picks or row.line in answers.reopened:
            return None
        key = row_key(text)
        settlement = self._interview.settled.get(key)
        if is_read or (settlement and settlement.text):
            return settlement
        return self._interview.by_sentence.get(key)

    def _tell_of_settlement(self, text: str, row: Row, rule: Understood, number: int) -> None:
        if not self._interview.is_lenient:
            message = f"Someone has settled this row, so it is here already, as rule {number}: {rule.text}"
            self._warn(f"sentence {row.line}", message, row, "rule")
            return
        reading = in_english(rule.formula, self._vocabulary)
        sentence = ReadSentence(row.line, text, rule.text, reading, "", Origin.SETTLED, number)
        self._listing.finding.sentences.append(sentence)

    def _understand(self, text: str, row: Row) -> Understood | None:
        """Reads a rule or a sentence. It gives `None` if the row cannot be read."""
        try:
            refuse_quickly(text)
            return interpret(text, self._vocabulary)
        except (InputError, NoOneMeaningError):
            return self._with_stored_names(text) or self._as_stored_rule(text, row)

    def _with_stored_names(self, text: str) -> Understood | None:
        """Reads a row that calls the price by this year's heading."""
        reworded = with_stored_names(text, self._renamed_attributes) if len(text) <= LONG_RULE else text
        if reworded == text:
            return None
        try:
            understood = interpret(reworded, self._vocabulary)
        except (InputError, NoOneMeaningError):
            return None
        return replace(understood, sentence=text)

    def _as_picked(self, text: str, row: Row, read: Understood | None) -> Understood | None:
        """The rule that the person chose for a row, if there is one and it still fits the variables.

        The row's words stay with the rule, unless they were read: then they say the opposite.
        """
        pick = self._listing.answers.picks.get(str(row.line))
        picked = self._understand(pick, row) if pick else None
        if picked is None:
            return None
        return replace(picked, sentence="" if read else text)

    def _tell_of_reading(self, text: str, row: Row, understood: Understood, origin: Origin) -> None:
        if not self._interview.is_lenient:
            if understood.sentence:
                # A topic of its own keeps the warning from being summed up with those of other rows.
                self._warn(
                    f"sentence {row.line}", f"This sentence was read as: {understood.text}", row, "rule"
                )
            return
        is_changed = origin is not Origin.READ or str(row.line) in self._listing.answers.fixes
        looks_like_a_sentence = len(self._listing.body) <= _SHORT_LIST and not is_in_signs(text)
        if understood.sentence or is_changed or looks_like_a_sentence:
            turned = turned_round(understood.formula, self._vocabulary, understood.text)
            sentence = ReadSentence(
                line=row.line,
                sentence=text,
                text=understood.text,
                reading=in_english(understood.formula, self._vocabulary),
                turned=print_rule(turned, self._vocabulary) if turned else "",
                origin=origin,
            )
            self._listing.finding.sentences.append(sentence)

    def _as_stored_rule(self, text: str, row: Row) -> Understood | None:
        """Reads a download's rule that was refused as a new one, such as one that adds euros to kilograms.

        A knowledge base may have stored such a rule, and its download must still be readable.
        """
        if not self._listing.is_downloaded or len(text) > LONG_RULE:
            return None
        try:
            formula = parse_rule(text, self._vocabulary)
        except InputError:
            return None
        for mixture in mixtures_in(formula, self._vocabulary):
            self._warn("units", mixture.warning, row, "rule")
        return Understood(formula, text)

    def _check_converted_amounts(self, understood: Understood, row: Row) -> None:
        """Refuses a rule that calculates with converted amounts and does not say in which unit.

        If the file's weights were converted from grams into the knowledge base's kilograms, a bare 15000 in a
        rule of that file could be in either unit. The rules of a download are known to be in the knowledge
        base's unit, so they just get a warning.
        """
        for attribute, file_unit in self._converted_from.items():
            if attribute not in attributes_in(understood.formula):
                continue
            if _states_unit(understood.sentence, like=file_unit):
                continue
            subject = f"This rule calculates with {shown(attribute)}"
            given_unit = shown(self._vocabulary.units[attribute])
            if not self._listing.is_downloaded:
                fault = f"{subject}, so its numbers could be in {shown(file_unit)} or in {given_unit}."
                self._fail(f"{fault} Write both the amounts and the rule in {given_unit}.", row, "rule")
            message = f"{subject}. Its numbers are read as in {given_unit}, not in {shown(file_unit)}."
            self._warn("converted", message, row, "rule")

    def _label(self, row: Row) -> str:
        """A row's id. A spreadsheet may have stored `4` as `4.0`, which is undone. `4.1` stays as it is."""
        label = one_line(self._cell(row, "id"))
        if match := _WHOLE_NUMBER_WITH_FRACTION.fullmatch(label):
            return match["whole"]
        return label

    def _votes(self, row: Row) -> int | Decimal | None:
        cell = self._cell(row, "votes")
        if cell in ("", "-", "–"):
            return None
        readings = bare_readings(cell)
        if not readings:
            self._fail(f"The votes must be a number, but are {shown(cell)}.", row, "votes")
        if len(readings) > 1:
            as_decimal, as_thousands = readings
            fault = f"The votes {shown(cell)} could be {as_thousands} or {as_decimal.normalize():f}."
            self._fail(f"{fault} Write digits only.", row, "votes")
        votes = readings[0]
        return int(votes) if votes == int(votes) else votes

    def _cell(self, row: Row, role: str) -> str:
        return self._sheet.cell(row, self._columns[role])

    def _problem(self, message: str, row: Row, role: str) -> Problem:
        return self._sheet.problem(message, row, self._columns[role] or 0)

    def _fail(self, message: str, row: Row, role: str) -> NoReturn:
        raise InputError(self._problem(message, row, role))

    def _warn(self, topic: str, message: str, row: Row, role: str) -> None:
        self._listing.warn(topic, message, row, self._columns[role])


def _origin_of(understood: Understood, read: Understood | None) -> Origin:
    if understood is read:
        return Origin.READ
    return Origin.TURNED if read else Origin.PICKED


def _states_unit(sentence: str, *, like: str) -> bool:
    """Whether a number in the sentence is followed by a unit that measures the same as `like`."""
    for word, next_word in pairwise(words_of(sentence)):
        if word.number is not None and measure_the_same(next_word.key, like):
            return True
    return False
