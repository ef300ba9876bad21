"""Collects the warnings and questions about one sheet, with an excerpt of the sheet for each question.

A *doubt* is a question that has come up, together with that excerpt. The browser shows the doubts.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from analysis.errors import Problem
from analysis.formats.rule_collection import summarized
from analysis.formats.sheets.grid import Row, Sheet, column_letters, filled_columns
from analysis.formats.sheets.interview import Doubt, Excerpt, Question, ShownCell

#: The answers to a question about whether some part of a file counts.
READ = "read"
LEAVE_OUT = "leave out"

#: Once a sheet has this many doubts, a further one is shown only if it has no likely answer.
_MOST_DOUBTS = 30
_SHOWN_ROWS = 5
_SHOWN_COLUMNS = 6
_SHOWN_CHARACTERS = 80


@dataclass
class _RaisedDoubt:
    """A doubt, and the cells that raised it."""

    doubt: Doubt
    columns_by_line: dict[int, set[int]] = field(default_factory=dict)


class Doubts:
    """A sheet's warnings and questions. A question is asked once, however many cells raise it.

    `choices` has the person's answers so far, by the question's key.
    """

    def __init__(self, sheet: Sheet, header: Row, choices: Mapping[str, str]) -> None:
        #: The sheet's finding shares this list, so that it has the doubts even if reading stops halfway.
        self.to_show: list[Doubt] = []
        self._sheet = sheet
        self._header = header
        self._choices = choices
        self._warnings_by_topic: dict[str, list[Problem]] = {}
        self._raised_by_key: dict[str, _RaisedDoubt] = {}

    @property
    def warnings(self) -> list[Problem]:
        warnings = []
        for problems in self._warnings_by_topic.values():
            distinct_problems = list(dict.fromkeys(problems))
            warnings += summarized(distinct_problems)
        return warnings

    def warn(self, topic: str, message: str, row: Row, column: int) -> None:
        """Adds a warning about a cell. Many with the same `topic` are summed up in one."""
        warning = self._sheet.problem(message, row, column)
        self._warnings_by_topic.setdefault(topic, []).append(warning)

    def ask(self, question: Question, message: str, row: Row, column: int) -> str:
        """Raises a question about a cell, and gives the person's answer if there is one.

        Otherwise it gives the likely answer, with `message` as a warning. If no answer is likely either, it
        refuses the file with `message`.
        """
        answer = self._choices.get(question.key, "")
        if answer in dict(question.choices):
            self._record(question, answer, row, column)
            return answer
        self._record(question, question.likely, row, column)
        if not question.likely:
            self._sheet.fail(message, row, column)
        self.warn(question.key, message, row, column)
        return question.likely

    def _record(self, question: Question, answer: str, row: Row, column: int) -> None:
        """Notes that a cell raised the question, and shows the cell in the excerpt while there is room."""
        if question.key not in self._raised_by_key:
            if question.likely and len(self.to_show) >= _MOST_DOUBTS:
                return
            doubt = Doubt(question, answer)
            self.to_show.append(doubt)
            self._raised_by_key[question.key] = _RaisedDoubt(doubt)
        raised = self._raised_by_key[question.key]
        columns = raised.columns_by_line.setdefault(row.line, set())
        raised.doubt.more_rows = max(len(raised.columns_by_line) - _SHOWN_ROWS, 0)
        if not raised.doubt.more_rows and len(columns) < _SHOWN_COLUMNS:
            columns.add(column)
            excerpt = excerpt_of(self._sheet, self._header.line, raised.columns_by_line)
            raised.doubt.letters = excerpt.letters
            raised.doubt.rows = excerpt.rows


def excerpt_of(sheet: Sheet, header_line: int, columns_by_line: Mapping[int, set[int]]) -> Excerpt:
    """The header and the rows of these cells, in the sheet's first columns and those of the cells."""
    rows = _excerpt_rows(sheet, header_line, set(columns_by_line))
    first_columns = sorted(filled_columns(rows))[:_SHOWN_COLUMNS]
    columns = sorted(set(first_columns).union(*columns_by_line.values()))
    shown_rows = []
    for row in rows:
        in_doubt = columns_by_line.get(row.line, set())
        cells = [_shown_cell(sheet, row, column, is_in_doubt=column in in_doubt) for column in columns]
        shown_rows.append((row.line, cells))
    return Excerpt([column_letters(column) for column in columns], shown_rows)


def _excerpt_rows(sheet: Sheet, header_line: int, lines_in_doubt: set[int]) -> list[Row]:
    if lines_in_doubt == {header_line}:
        # A header alone would say too little, so the first rows under it are shown as well.
        start = sheet.index_of(header_line)
        return sheet.rows[start : start + _SHOWN_ROWS]
    return [sheet.row_at(line) for line in sorted({header_line, *lines_in_doubt})]


def _shown_cell(sheet: Sheet, row: Row, column: int, *, is_in_doubt: bool) -> ShownCell:
    unstruck = sheet.struck.get((row.line, column))
    if unstruck is not None:
        unstruck = unstruck[:_SHOWN_CHARACTERS]
    return ShownCell(row.text(column)[:_SHOWN_CHARACTERS], is_in_doubt, unstruck)
