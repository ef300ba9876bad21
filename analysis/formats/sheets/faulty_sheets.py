"""Reads a workbook without its faulty sheets, for a person who will see which those are.

When reading fails, the sheets that the problems name are set aside, and the others are read again from the
start. So nothing of a faulty sheet reaches the document. Its finding stays, with its faults.

A table or a grid that speaks of the options of a faulty list would now be read as another product, with
options of its own. It is set aside with that list. A rule list is not: its rows are tried one by one.
"""

from collections.abc import Sequence
from dataclasses import replace

from analysis.errors import InputError, LimitError, Problem
from analysis.formats.document import Document
from analysis.formats.sheets.cells.marks import read_mark
from analysis.formats.sheets.grid import Sheet, column_letters
from analysis.formats.sheets.interview import Fault, Finding, Interview, Kind, row_key
from analysis.formats.sheets.layout.doubts import excerpt_of
from analysis.formats.sheets.reader import read_sheets
from analysis.vocabulary import Vocabulary

#: Each attempt reads the whole file, so a workbook that fails more often than this is refused.
_MOST_ATTEMPTS = 12
_MOST_FAULTS_SHOWN = 5
_LISTS = (Kind.OPTION_LIST, Kind.VARIABLE_LIST)
#: These take a name that is not known for a new option, or fail on it.
_TABLES = (Kind.AVAILABILITY_GRID, Kind.PAIR_LIST, Kind.MATRIX, Kind.VARIANT_TABLE)


def read_sound_sheets(sheets: Sequence[Sheet], given: Vocabulary | None, interview: Interview) -> Document:
    """Reads the sheets that have no fault. If none of them can be read, it raises the first `InputError`."""
    _open_only_once(interview)
    workbook = _Workbook(sheets, given, interview)
    try:
        return workbook.read()
    except LimitError:
        raise
    except InputError as error:
        has_set_aside = workbook.set_aside(error)
        first_findings = dict(interview.findings)
        if has_set_aside and (document := workbook.read_the_rest()):
            return document
        # What went wrong later may only follow from the first fault, but questions are best asked together.
        for name, first in first_findings.items():
            if all(doubt.answer for doubt in interview.findings[name].doubts):
                interview.findings[name] = first
        raise


def _open_only_once(interview: Interview) -> None:
    """Has every attempt use what `on_opening` gave for the whole workbook."""
    on_opening = interview.on_opening
    if on_opening is None:
        return

    def on_first_opening(sheets: Sequence[Sheet]) -> Vocabulary | None:
        vocabulary = on_opening(sheets)
        interview.on_opening = lambda _: vocabulary
        return vocabulary

    interview.on_opening = on_first_opening


class _Workbook:
    """The sheets that are still to be read."""

    def __init__(self, sheets: Sequence[Sheet], given: Vocabulary | None, interview: Interview) -> None:
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self._remaining = dict(self._sheets)
        self._given = given
        self._interview = interview
        self._findings = interview.findings

    def read(self) -> Document:
        self._interview.decided.clear()
        document = read_sheets(list(self._remaining.values()), self._given, self._interview)
        missing = [finding.name for finding in self._findings.values() if self._is_missed(finding)]
        return replace(document, left_out_sheets=tuple(missing))

    def read_the_rest(self) -> Document | None:
        for _ in range(_MOST_ATTEMPTS):
            if not any(finding.is_known for finding in self._in_play()):
                return None
            try:
                document = self.read()
            except LimitError:
                raise
            except InputError as error:
                if not self._leave_out_guesses() and not self.set_aside(error):
                    return None
            else:
                if not self._leave_out_guesses():
                    return document
        return None

    def _in_play(self) -> list[Finding]:
        findings = [finding for finding in self._findings.values() if finding.name in self._remaining]
        return [finding for finding in findings if finding.kind is not Kind.LEFT_OUT]

    def _leave_out_guesses(self) -> bool:
        """Once the lists are gone, the reader takes even a cover page for a table. Tells whether it did."""
        guesses = [finding for finding in self._in_play() if not finding.is_known]
        for finding in guesses:
            self._take_out(replace(_without_results(finding), kind=Kind.LEFT_OUT, doubts=[], dash=""))
        return bool(guesses)

    def _take_out(self, finding: Finding) -> None:
        self._findings[finding.name] = finding
        del self._remaining[finding.name]

    def set_aside(self, error: InputError) -> bool:
        """Takes out the sheets at fault and those that need them. Tells whether there were any."""
        problems_by_sheet: dict[str, list[Problem]] = {}
        for problem in error.problems:
            if problem.sheet in self._remaining and problem.sheet in self._findings:
                problems_by_sheet.setdefault(problem.sheet, []).append(problem)
        for name, problems in problems_by_sheet.items():
            self._take_out(_with_faults(self._findings[name], self._sheets[name], problems))
        for name in problems_by_sheet:
            if self._findings[name].kind in _LISTS:
                self._set_aside_dependents(self._findings[name])
        return bool(problems_by_sheet)

    def _set_aside_dependents(self, faulty: Finding) -> None:
        """Takes out the tables that name something which the faulty list has, and which is not given."""
        listed_names = _names_in(self._sheets[faulty.name], from_line=faulty.header_line + 1)
        missing_names = listed_names - _names_of(self._given)
        for finding in self._in_play():
            if finding.is_known and finding.kind in _TABLES:
                names = _names_in(self._sheets[finding.name], from_line=finding.header_line)
                if names & missing_names:
                    self._take_out(replace(_without_results(finding), needs=faulty.name))

    def _is_missed(self, finding: Finding) -> bool:
        """Whether the sheet is not read, but may well hold a part of the product."""
        if finding.kind is not Kind.LEFT_OUT:
            return finding.is_set_aside
        if not finding.is_known:
            return bool(_names_in(self._sheets[finding.name]) & _names_of(self._given))
        answers = self._interview.answers.get(finding.name)
        return answers is not None and answers.kind == Kind.LEFT_OUT


def _with_faults(finding: Finding, sheet: Sheet, problems: list[Problem]) -> Finding:
    faulty = _without_results(finding)
    columns_by_line: dict[int, set[int]] = {}
    for problem in problems[:_MOST_FAULTS_SHOWN]:
        column = problem.column - 1
        message = problem.message.removeprefix(sheet.place(problem.line, column))
        faulty.faults.append(Fault(f"{column_letters(column)}{problem.line}", message))
        columns_by_line.setdefault(problem.line, set()).add(column)
    faulty.more_faults = len(problems) - len(faulty.faults)
    faulty.faulty_cells = excerpt_of(sheet, finding.header_line, columns_by_line)
    return faulty


def _without_results(finding: Finding) -> Finding:
    """What is needed to read a sheet differently, without anything that it was read as."""
    return Finding(
        name=finding.name,
        kind=finding.kind,
        is_known=finding.is_known,
        header_line=finding.header_line,
        roles=finding.roles,
        top=finding.top,
        dash=finding.dash,
        doubts=finding.doubts,
        marks=finding.marks,
        groups=finding.groups,
        model_variable=finding.model_variable,
        models=finding.models,
    )


def _names_in(sheet: Sheet, from_line: int = 1) -> set[str]:
    """The cells that could name something. Marks and amounts do not."""
    cells = set()
    for row in sheet.rows[sheet.index_of(from_line) :]:
        cells.update(row.cells)
    return {_key(cell) for cell in cells if read_mark(cell) is None}


def _names_of(vocabulary: Vocabulary | None) -> set[str]:
    names: set[str] = set()
    for variable in vocabulary or ():
        names.update([variable.name, variable.section], variable.values, variable.codes.values())
    return {_key(name) for name in names}


def _key(name: str) -> str:
    return row_key(name).casefold()
