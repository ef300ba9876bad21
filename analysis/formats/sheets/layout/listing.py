"""A sheet whose header and kind are known."""

import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from analysis.errors import Problem
from analysis.formats.notices import about
from analysis.formats.sheets.grid import Merged, Row, Sheet, column_letters, unmerged
from analysis.formats.sheets.interview import Answers, Finding, Kind, Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ, Doubts
from analysis.formats.sheets.layout.strikes import Strikes, unstruck_header, without_struck_text
from analysis.names import shown

#: For each role, the words that can head its column, the likeliest first.
ROLES = {
    Kind.RULE_LIST: {
        "rule": ("rule", "rules"),
        "id": ("id", "no.", "nr.", "#"),
        "votes": ("votes",),
        "status": ("status",),
        "note": ("note", "notes", "comment", "comments"),
        "active": ("active", "active?", "enabled", "in use"),
    },
    Kind.VARIABLE_LIST: {
        "variable": ("variable", "variables"),
        "values": ("values",),
        "description": ("description",),
        "attributes": ("attributes",),
    },
    Kind.OPTION_LIST: {
        "variable": ("variable", "option", "characteristic", "feature", "group"),
        "value": ("value", "label", "name", "choice"),
        "code": ("code", "sku", "article"),
        "description": ("description",),
        "attributes": ("attributes",),
    },
}
#: The role of a column that is read under its own heading: a table's variable, or an option's number.
OWN = "own"
#: Heads each column in which a rule goes on that is too long for one cell.
CONTINUED = "continued"
_KEY_ROLES = {
    Kind.RULE_LIST: ("rule", "id"),
    Kind.VARIABLE_LIST: ("variable",),
    Kind.OPTION_LIST: ("variable", "value"),
    Kind.VARIANT_TABLE: (OWN,),
    Kind.ORDERS: ("id",),
}
_HIDDEN_ROWS = Question(
    "hidden rows",
    "These rows are hidden or filtered out. Do they count?",
    [(READ, "Yes, read them"), (LEAVE_OUT, "No, leave them out")],
    likely=READ,
)
_STRUCK_BY_CONDITION = (
    "Conditional formatting may show cells of this sheet as struck out. They count all the same, so delete "
    "the rows that should not."
)
_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_TEXT = 8, 60, 80


def heading_word(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell[:20]).casefold().removesuffix(":")


@dataclass
class Listing:
    """Its header is the sheet's row number `start`, counted among those that are not blank."""

    sheet: Sheet
    start: int
    kind: Kind
    answers: Answers = field(default_factory=Answers)
    is_guess: bool = False
    #: Whether the file is one of our downloads, in which a value most likely is meant as it is written.
    is_downloaded: bool = False
    #: The variable that each name stands for, where the file's tables declare them.
    spellings: dict[str, str] = field(default_factory=dict)
    #: For each attribute whose amounts were converted into the given variables' unit, the sheet's own unit.
    converted_from: dict[str, str] = field(default_factory=dict)

    @cached_property
    def header(self) -> Row:
        return unstruck_header(self.sheet.rows[self.start], self.sheet, self.answers.choices)

    @cached_property
    def titles(self) -> list[Row]:
        """The rows above the header."""
        return without_struck_text(replace(self.sheet, rows=self.sheet.rows[: self.start])).rows

    @cached_property
    def body(self) -> list[Row]:
        """The rows under the header that count. Printed and pasted tables repeat their header."""
        header = self.sheet.rows[self.start]
        rows = self.sheet.rows[self.start + 1 :]
        if len(header.cells) > 1:
            rows = [row for row in rows if row.cells != header.cells]
        if self.sheet.struck:
            unread = {at for at, role in enumerate(self.roles) if role in ("", "id", "count")}
            strikes = Strikes(self.sheet, header, self._doubts, self._key_columns(rows), unread)
            rows = strikes.remaining(rows, self._areas(rows))
        else:
            rows = unmerged(rows, self._areas(rows), len(header.cells))
        if self.sheet.strikes_by_condition:
            self.warn("condition", _STRUCK_BY_CONDITION, header)
        return self._without_hidden(rows)

    def _areas(self, rows: list[Row]) -> list[Merged]:
        """Where a cell holds for others: merged cells, and in an option list the blanks under a variable."""
        if self.kind in (Kind.RULE_LIST, Kind.VARIABLE_LIST, Kind.TREE):
            return []
        if self.kind is not Kind.OPTION_LIST:
            return self.sheet.merged
        column = self.required_column("variable")
        starts = [row.line for row in rows if row.text(column)]
        runs = pairwise([*starts, self.sheet.rows[-1].line + 1])
        areas = [Merged(range(*lines), range(column, column + 1)) for lines in runs]
        return areas + [Merged(area.lines, area.columns[:1]) for area in self.sheet.merged]

    def _key_columns(self, rows: list[Row]) -> set[int]:
        """Those that say what a row is about."""
        if self.kind is Kind.MATRIX:
            return {min((row.first_column for row in rows), default=0)}
        keys = {at for at, role in enumerate(self.roles) if role in _KEY_ROLES.get(self.kind, ())}
        if self.kind is Kind.ORDERS and not self.roles[self.header.first_column]:
            keys.add(self.header.first_column)  # It names the order, under a heading that is not known.
        return keys

    def _without_hidden(self, rows: list[Row]) -> list[Row]:
        for column, heading in enumerate(self.header.cells):
            if column in self.sheet.hidden_columns and self.roles[column]:
                message = f"The column {shown(heading)} is hidden. It counts like any other."
                self.warn("hidden column", message, self.header, column)
        hidden = self.sheet.hidden_lines
        return [row for row in rows if row.line not in hidden or self._counts_though_hidden(row)]

    def _counts_though_hidden(self, row: Row) -> bool:
        message = "This row is hidden or filtered out, and counts all the same. If it should not, delete it."
        return self.ask(_HIDDEN_ROWS, message, row, row.first_column) == READ

    @cached_property
    def roles(self) -> list[str]:
        """One for each cell of the header. That of a column which is not read is empty."""
        words = [heading_word(cell) for cell in self.header.cells]
        if self.answers.roles:
            return (self.answers.roles + [""] * len(words))[: max(len(words), len(self.answers.roles))]
        has_own = self.kind not in (Kind.RULE_LIST, Kind.VARIABLE_LIST)
        roles = [OWN if word and has_own else "" for word in words]
        for role, names in ROLES.get(self.kind, {}).items():
            if name := next((name for name in names if name in words), None):
                for at in (at for at, word in enumerate(words) if word == name):
                    roles[at] = role if name == role or role not in roles else ""
        return roles

    @cached_property
    def finding(self) -> Finding:
        rows = self.sheet.rows[max(self.start - 3, 0) : self.start + _SHOWN_ROWS]
        top = [(row.line, [cell[:_SHOWN_TEXT] for cell in row.cells[:_SHOWN_COLUMNS]]) for row in rows]
        finding = Finding(self.sheet.name, self.kind, not self.is_guess, self.header.line, self.roles, top)
        finding.doubts = self._doubts.found
        return finding

    def column(self, role: str) -> int | None:
        found = [at for at, own in enumerate(self.roles) if own == role]
        if len(found) > 1:
            self.sheet.fail(f"Two columns are headed {shown(role)}. Keep one.", self.header, found[1])
        return found[0] if found else None

    def required_column(self, role: str) -> int:
        if (column := self.column(role)) is None:
            self.sheet.fail(f"No column is marked as the {role}.", self.header)
        return column

    def is_typed(self, row: Row, column: int) -> bool:
        """Whether the cell has its text in the sheet, and not from a cell above."""
        return bool(self.sheet.row_at(row.line).text(column))

    def check_width(self, row: Row) -> None:
        """In a text file, cells beyond the header mean that a separator has cut a cell in two."""
        width, sheet = len(self.header.cells), self.sheet
        if sheet.separator and any(row.cells[width:]):
            advice = f"A cell that holds {shown(sheet.separator)} needs double quotes around it."
            sheet.fail(f"This row has more cells than the header. {advice}", row, width)

    def warn(self, kind: str, message: str, row: Row, column: int | None = 0) -> None:
        self._doubts.warn(kind, message, row, column or 0)

    def ask(self, question: Question, message: str, row: Row, column: int = 0) -> str:
        return self._doubts.ask(question, message, row, column)

    @cached_property
    def _doubts(self) -> Doubts:
        return Doubts(self.sheet, self.header, self.answers.choices)

    def warn_of_unread_columns(self, read: set[int | None], rows: list[Row]) -> None:
        filled = {at for row in rows for at, cell in enumerate(row.cells) if cell and at not in read}
        headings = dict(enumerate(self.header.cells))
        names = [headings.get(at) or f"column {column_letters(at)}" for at in sorted(filled)]
        for sentence in about("These columns are not read", names, most=_SHOWN_COLUMNS):
            self.warn("unread", sentence, self.header, min(filled))

    @property
    def warnings(self) -> list[Problem]:
        return self._doubts.warnings
