"""A sheet whose header and kind are known."""

from dataclasses import dataclass, field
from functools import cached_property

from analysis.errors import Problem
from analysis.formats.gathering import summarized
from analysis.formats.notices import about
from analysis.formats.sheets.grid import Row, Sheet, letters
from analysis.formats.sheets.interview import Answers, Finding, Kind
from analysis.names import shown

#: For each role, the words that can head its column, the likeliest first.
ROLES = {
    Kind.RULE_LIST: {
        "rule": ("rule", "rules"),
        "id": ("id", "no.", "nr.", "#"),
        "votes": ("votes",),
        "status": ("status",),
        "note": ("note", "notes", "comment", "comments"),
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
#: A row that begins so adds up the others.
TOTALS = ("total", "sum", "grand total")
_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_TEXT = 8, 60, 80


def word_in(cell: str) -> str:
    return cell[:20].casefold().removesuffix(":")


@dataclass
class Listing:
    """Its header is the sheet's row number `start`, counted among those that are not blank."""

    sheet: Sheet
    start: int
    kind: Kind
    answers: Answers = field(default_factory=Answers)
    is_guess: bool = False
    _warnings: dict[str, list[Problem]] = field(default_factory=dict)

    @property
    def header(self) -> Row:
        return self.sheet.rows[self.start]

    @cached_property
    def body(self) -> list[Row]:
        """Printed and pasted tables repeat their header."""
        header = self.header.cells
        rows = [row for row in self.sheet.rows[self.start + 1 :] if row.cells != header or len(header) == 1]
        if self.kind in (Kind.RULE_LIST, Kind.VARIABLE_LIST, Kind.TREE):
            return rows
        return self.sheet.unmerged(rows, len(header), across=self.kind is not Kind.OPTION_LIST)

    @cached_property
    def roles(self) -> list[str]:
        """One for each cell of the header. That of a column which is not read is empty."""
        words = [word_in(cell) for cell in self.header.cells]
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
        return Finding(self.sheet.name, self.kind, not self.is_guess, self.header.line, self.roles, top)

    def column(self, role: str) -> int | None:
        found = [at for at, own in enumerate(self.roles) if own == role]
        if len(found) > 1:
            self.sheet.fail(f"Two columns are headed {shown(role)}. Keep one.", self.header, found[1])
        return found[0] if found else None

    def needed(self, role: str) -> int:
        if (column := self.column(role)) is None:
            self.sheet.fail(f"No column is marked as the {role}.", self.header)
        return column

    def check_width(self, row: Row) -> None:
        """In a text file, cells beyond the header mean that a separator has cut a cell in two."""
        width, sheet = len(self.header.cells), self.sheet
        if sheet.separator and any(row.cells[width:]):
            advice = f"A cell that holds {shown(sheet.separator)} needs double quotes around it."
            sheet.fail(f"This row has more cells than the header. {advice}", row, width)

    def warn(self, kind: str, message: str, row: Row, column: int | None = 0) -> None:
        self._warnings.setdefault(kind, []).append(self.sheet.problem(message, row, column or 0))

    def name_unread_columns(self, read: set[int | None]) -> None:
        filled = {at for row in self.body for at, cell in enumerate(row.cells) if cell and at not in read}
        headings = dict(enumerate(self.header.cells))
        names = [headings.get(at) or f"column {letters(at)}" for at in sorted(filled)]
        for sentence in about("These columns are not read", names, most=_SHOWN_COLUMNS):
            self.warn("unread", sentence, self.header, min(filled))

    @property
    def warnings(self) -> list[Problem]:
        return [warning for alike in self._warnings.values() for warning in summarized(alike)]
