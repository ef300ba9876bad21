"""What a reader has to say about a sheet: its warnings, and its questions with the cells in view."""

from collections.abc import Mapping

from analysis.errors import Problem
from analysis.formats.gathering import summarized
from analysis.formats.sheets.grid import Row, Sheet, column_letters
from analysis.formats.sheets.interview import Doubt, Question, ShownCell

READ = "read"
LEAVE_OUT = "leave out"
_MOST_DOUBTS = 30
_SHOWN_ROWS = 5
_SHOWN_COLUMNS = 6
_SHOWN_TEXT = 80


class Doubts:
    """A question is asked once, however many cells raise it. `choices` has the answers so far."""

    def __init__(self, sheet: Sheet, header: Row, choices: Mapping[str, str]) -> None:
        self.found: list[Doubt] = []
        self._sheet = sheet
        self._header = header
        self._choices = choices
        self._warnings: dict[str, list[Problem]] = {}
        #: By a question's key, its doubt, and by line the columns of the cells that raised it.
        self._raised: dict[str, tuple[Doubt, dict[int, set[int]]]] = {}

    @property
    def warnings(self) -> list[Problem]:
        alike = (list(dict.fromkeys(problems)) for problems in self._warnings.values())
        return [warning for problems in alike for warning in summarized(problems)]

    def warn(self, kind: str, message: str, row: Row, column: int) -> None:
        """Many warnings of one `kind` become one."""
        self._warnings.setdefault(kind, []).append(self._sheet.problem(message, row, column))

    def ask(self, question: Question, message: str, row: Row, column: int) -> str:
        """The answer to a doubt about this cell. In the browser, the person gets the question.

        Until they answer it, `message` is the warning that the likely answer is taken, or else the refusal.
        """
        said = self._choices.get(question.key, "")
        if said not in dict(question.choices):
            said = ""
        self._note(question, said or question.likely, row, column)
        if said:
            return said
        if not question.likely:
            self._sheet.fail(message, row, column)
        self.warn(question.key, message, row, column)
        return question.likely

    def _note(self, question: Question, answer: str, row: Row, column: int) -> None:
        if question.key not in self._raised:
            is_needed = not question.likely
            if len(self.found) >= _MOST_DOUBTS and not is_needed:
                return
            self.found.append(Doubt(question, answer))
            self._raised[question.key] = self.found[-1], {}
        doubt, cells = self._raised[question.key]
        columns = cells.setdefault(row.line, set())
        doubt.more_rows = max(len(cells) - _SHOWN_ROWS, 0)
        if not doubt.more_rows and len(columns) < _SHOWN_COLUMNS:
            columns.add(column)
            self._show(doubt, cells)

    def _show(self, doubt: Doubt, cells: dict[int, set[int]]) -> None:
        """The header and the rows in doubt, in their first columns and those in doubt."""
        lines = {self._header.line, *cells}
        if len(lines) == 1:
            start = self._sheet.index_of(self._header.line)
            lines.update(row.line for row in self._sheet.rows[start : start + _SHOWN_ROWS])
        rows = [self._sheet.row_at(line) for line in sorted(lines)]
        filled = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell})
        columns = sorted(set(filled[:_SHOWN_COLUMNS]).union(*cells.values()))
        doubt.letters = list(map(column_letters, columns))
        doubt.rows = []
        for row in rows:
            in_doubt = cells.get(row.line, set())
            doubt.rows.append((row.line, [self._shown(row, at, in_doubt) for at in columns]))

    def _shown(self, row: Row, column: int, in_doubt: set[int]) -> ShownCell:
        left = self._sheet.struck.get((row.line, column))
        text = row.text(column)[:_SHOWN_TEXT]
        return ShownCell(text, column in in_doubt, None if left is None else left[:_SHOWN_TEXT])
