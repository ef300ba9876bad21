"""A sheet whose header and kind are known. This is what the reader of each kind of sheet works on.

A `Listing` deals with all that the kinds have in common: which column has which role, and which rows count
once repeated headers and merged, struck-out and hidden cells are taken into account. It also takes the
readers' warnings and questions.
"""

import unicodedata
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NoReturn

from analysis.errors import Problem
from analysis.formats.notices import about
from analysis.formats.sheets.grid import Merged, Row, Sheet, column_letters, filled_columns, padded, unmerged
from analysis.formats.sheets.interview import Answers, Finding, Kind, Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ, Doubts
from analysis.formats.sheets.layout.pair_columns import PAIR_ROLES, is_a_pair, pair_roles
from analysis.formats.sheets.layout.price_columns import PriceColumns
from analysis.formats.sheets.layout.strikes import Strikes, unstruck_header, without_struck_text
from analysis.formats.sheets.writing.report import is_report
from analysis.names import shown
from analysis.vocabulary import Choice

#: For each kind of sheet, the roles that a column can have, and the words that can head such a column. If a
#: header has several words for one role, the one that is listed first gets it.
ROLES: dict[Kind, dict[str, tuple[str, ...]]] = {
    Kind.RULE_LIST: {
        "rule": ("rule", "rules"),
        "id": ("id", "no.", "nr.", "#"),
        "votes": ("votes",),
        "status": ("status",),
        "note": ("note", "notes", "comment", "comments", "why"),
        "active": ("active", "active?", "enabled", "in use"),
        # Only a download's heading gives this role. In someone's own sheet, such a column could be anything.
        "sentence": (),
    },
    Kind.VARIABLE_LIST: {
        "variable": ("variable", "variables"),
        "values": ("values",),
        "section": ("section",),
        "default": ("default",),
        "description": ("description",),
        "attributes": ("attributes",),
    },
    Kind.CONDITION_LIST: {
        "variable": ("variable",),
        "value": ("value",),
        "when": ("when",),
        "is": ("is",),
        "default": ("default",),
        "attributes": ("attributes",),
    },
    Kind.OPTION_LIST: {
        "variable": ("variable", "option", "characteristic", "feature", "group"),
        "value": ("value", "label", "name", "choice"),
        "code": ("code", "sku", "article"),
        "description": ("description",),
        "attributes": ("attributes",),
        # `price_columns.py` finds these, and knows further words for the others.
        "section": (),
        "default": (),
        "pick": (),
        "note": (),
    },
    # `pair_columns.py` finds these.
    Kind.PAIR_LIST: dict.fromkeys(PAIR_ROLES, ()),
    # `availability/columns.py` finds these.
    Kind.AVAILABILITY_GRID: dict.fromkeys(
        ["option", "model", "category", "code", "second code", "description", "price", "note"], ()
    ),
}
#: The role of a column that is read under its own heading, such as a table's variable or an option's price.
UNDER_OWN_HEADING = "own"
#: The heading of each further column in which a rule goes on that is too long for one cell.
CONTINUED = "continued"

#: The roles of the columns that say what a row is about. To strike out such a cell cancels the whole row.
_KEY_ROLES = {
    Kind.RULE_LIST: ("rule", "id"),
    Kind.VARIABLE_LIST: ("variable",),
    Kind.CONDITION_LIST: ("variable", "value"),
    Kind.OPTION_LIST: ("variable", "value"),
    Kind.AVAILABILITY_GRID: ("option",),
    Kind.PAIR_LIST: ("first", "relation", "second", "id"),
    Kind.VARIANT_TABLE: (UNDER_OWN_HEADING,),
    Kind.ORDERS: ("id",),
}
#: A row is cancelled too if all its cells are struck out but those with these roles. "" is a column that is
#: not read.
_MINOR_ROLES = ("", "id", "count")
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
_LONGEST_HEADING_WORD = 20
_SHOWN_TITLE_ROWS = 3
_SHOWN_ROWS = 8
_SHOWN_COLUMNS = 60
_SHOWN_CHARACTERS = 80


def heading_word(cell: str) -> str:
    """A heading as it is compared with known words: `Rule:` gives `rule`."""
    return unicodedata.normalize("NFKC", cell[:_LONGEST_HEADING_WORD]).casefold().removesuffix(":")


def named_roles(header: Row, kind: Kind) -> dict[int, str]:
    """By column, the roles that the words of `ROLES` give."""
    words = [heading_word(cell) for cell in header.cells]
    roles = {}
    for role, synonyms in ROLES.get(kind, {}).items():
        synonym = next((synonym for synonym in synonyms if synonym in words), None)
        columns = [column for column, word in enumerate(words) if word == synonym]
        for column in columns:
            # Of two columns headed `SKU`, only the first gets the role "code". Two that are headed with the
            # role's own name, `code`, both get the role, so that `Listing.column` refuses the sheet.
            has_role = column == columns[0] or synonym == role
            roles[column] = role if has_role else ""
    return roles


@dataclass
class Listing:
    """A sheet, with its header, its kind, and what the person has said about it."""

    sheet: Sheet
    #: The position of the header in `sheet.rows`.
    header_index: int
    kind: Kind
    answers: Answers = field(default_factory=Answers)
    #: Whether neither the header nor the person says what the kind is.
    is_guess: bool = False
    #: Whether the file is one of our downloads, in which a value is most likely meant as it is written.
    is_downloaded: bool = False
    #: The variable's name for each heading, such as `Motor` for `motor:`. It is filled in only if the
    #: variables are inferred from the file's tables.
    spellings: dict[str, str] = field(default_factory=dict)
    #: For each attribute whose amounts were converted, the unit that the sheet wrote them in. It is
    #: `{"Weight": "g"}` if the sheet has grams, and the knowledge base kilograms.
    converted_from: dict[str, str] = field(default_factory=dict)
    #: The attribute's name for each heading that names it otherwise, such as `Price` for `RRP 2027`.
    renamed_attributes: dict[str, str] = field(default_factory=dict)
    #: The options that an option list or a grid has a row or a column for, in the sheet's order. A yes/no
    #: option is there as its "yes". The sheet's reader fills this in.
    options: list[Choice] = field(default_factory=list)
    #: The variables that a variable list declares, in its order.
    variables: list[str] = field(default_factory=list)

    # The header, and the roles of its columns

    @cached_property
    def header(self) -> Row:
        return unstruck_header(self.sheet.rows[self.header_index], self.sheet, self.answers.choices)

    @cached_property
    def titles(self) -> list[Row]:
        """The rows above the header, without what is struck out in them."""
        above_header = replace(self.sheet, rows=self.sheet.rows[: self.header_index])
        return without_struck_text(above_header).rows

    @cached_property
    def roles(self) -> list[str]:
        """Each column's role, as the person or else its heading says. It is empty if the column is unread."""
        if self.answers.roles:
            return padded(self.answers.roles, len(self.header.cells))
        words = [heading_word(cell) for cell in self.header.cells]
        other_role = "" if self.kind in (Kind.RULE_LIST, Kind.VARIABLE_LIST) else UNDER_OWN_HEADING
        named = named_roles(self.header, self.kind)
        if self.kind is Kind.OPTION_LIST:
            columns = PriceColumns(self.header, self.sheet.rows[self.header_index + 1 :])
            named = columns.completed(named, is_downloaded=self.is_downloaded)
        elif self.kind is Kind.PAIR_LIST:
            named = pair_roles(self.header, self.sheet.rows[self.header_index + 1 :])
        roles = [named.get(column, other_role if word else "") for column, word in enumerate(words)]
        if self.kind is Kind.RULE_LIST and is_report(self.header.cells) and "sentence" in words:
            roles[words.index("sentence")] = "sentence"
        return roles

    def columns_with(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def column(self, role: str) -> int | None:
        """The column with this role, if there is one. A second one is refused."""
        columns = self.columns_with(role)
        if len(columns) > 1:
            self.fail_at_header(f"Two columns are headed {shown(role)}. Keep one.", columns[1])
        return columns[0] if columns else None

    def required_column(self, role: str) -> int:
        column = self.column(role)
        if column is None:
            self.fail_at_header(f"No column is marked as the {role}.")
        return column

    # The rows under the header

    @cached_property
    def body(self) -> list[Row]:
        """The rows under the header that count, with merged cells filled in and struck-out text deleted.

        The first use of this property raises the questions and warnings about what is struck out or hidden.
        """
        header = self.sheet.rows[self.header_index]
        rows = self.sheet.rows[self.header_index + 1 :]
        if len(header.cells) > 1:
            # Printed and pasted tables repeat their header.
            rows = [row for row in rows if row.cells != header.cells]
        if any(is_a_pair(header, column) for column in self.columns_with("relation")):
            rows = [header, *rows]
        if self.sheet.struck:
            minor_columns = set(self.columns_with(*_MINOR_ROLES))
            strikes = Strikes(self.sheet, header, self._doubts, self._key_columns(rows), minor_columns)
            rows = strikes.remaining(rows, self._merged_areas(rows))
        else:
            rows = unmerged(rows, self._merged_areas(rows), len(header.cells))
        if self.sheet.strikes_by_condition:
            self.warn("condition", _STRUCK_BY_CONDITION, header)
        self._warn_of_hidden_columns()
        hidden_lines = self.sheet.hidden_lines
        return [row for row in rows if row.line not in hidden_lines or self._ask_if_hidden_row_counts(row)]

    def _merged_areas(self, rows: list[Row]) -> list[Merged]:
        """The areas in which the first cell's text is to be copied into the other cells.

        In an option list, a variable's name and the blanks under it count as such an area too. A merged cell
        there fills only its first column, so that a subheading that spans the table does not become a value.
        """
        if self.kind in (Kind.RULE_LIST, Kind.VARIABLE_LIST, Kind.TREE):
            return []
        if self.kind is not Kind.OPTION_LIST:
            return self.sheet.merged
        end_of_sheet = self.sheet.rows[-1].line + 1
        areas = []
        for column in self.columns_with("variable"):
            named_lines = [row.line for row in rows if row.text(column)]
            for line, next_named_line in pairwise([*named_lines, end_of_sheet]):
                areas.append(Merged(range(line, next_named_line), range(column, column + 1)))
        return areas + [Merged(area.lines, area.columns[:1]) for area in self.sheet.merged]

    def _key_columns(self, rows: list[Row]) -> set[int]:
        """The columns that say what a row is about."""
        if self.kind is Kind.MATRIX:
            return {label_column(rows)}
        columns = set(self.columns_with(*_KEY_ROLES.get(self.kind, ())))
        if self.kind is Kind.ORDERS and not self.roles[self.header.first_column]:
            columns.add(self.header.first_column)  # It names the order, under a heading that is not known.
        return columns

    def _warn_of_hidden_columns(self) -> None:
        for column, heading in enumerate(self.header.cells):
            if column in self.sheet.hidden_columns and self.roles[column]:
                message = f"The column {shown(heading)} is hidden. It counts like any other."
                self.warn("hidden column", message, self.header, column)

    def _ask_if_hidden_row_counts(self, row: Row) -> bool:
        message = "This row is hidden or filtered out, and counts all the same. If it should not, delete it."
        return self.ask(_HIDDEN_ROWS, message, row, row.first_column) == READ

    def has_own_text(self, row: Row, column: int) -> bool:
        """Whether a cell of the body was filled in the file, and did not get its text from a merged area."""
        return bool(self.sheet.row_at(row.line).text(column))

    def check_width(self, row: Row) -> None:
        """Refuses a text file's row with cells beyond the header, since a separator has cut a cell in two."""
        width = len(self.header.cells)
        separator = self.sheet.separator
        if separator and any(row.cells[width:]):
            advice = f"A cell that holds {shown(separator)} needs double quotes around it."
            self.sheet.fail(f"This row has more cells than the header. {advice}", row, width)

    # What the person is told

    @cached_property
    def finding(self) -> Finding:
        """What the browser shows about this sheet. The sheet's reader adds to it."""
        start = max(self.header_index - _SHOWN_TITLE_ROWS, 0)
        top = []
        for row in self.sheet.rows[start : self.header_index + _SHOWN_ROWS]:
            cells = [cell[:_SHOWN_CHARACTERS] for cell in row.cells[:_SHOWN_COLUMNS]]
            top.append((row.line, cells))
        return Finding(
            name=self.sheet.name,
            kind=self.kind,
            is_known=not self.is_guess,
            header_line=self.header.line,
            roles=self.roles,
            top=top,
            doubts=self._doubts.to_show,
        )

    @cached_property
    def _doubts(self) -> Doubts:
        return Doubts(self.sheet, self.header, self.answers.choices)

    @property
    def warnings(self) -> list[Problem]:
        return self._doubts.warnings

    def warn(self, topic: str, message: str, row: Row, column: int | None = 0) -> None:
        """Adds a warning about a cell. Many with the same `topic` are summed up in one."""
        self._doubts.warn(topic, message, row, column or 0)

    def ask(self, question: Question, message: str, row: Row, column: int = 0) -> str:
        """The person's answer. Without one, it warns with `message` and takes the likely one, or refuses."""
        return self._doubts.ask(question, message, row, column)

    def fail_at_header(self, message: str, column: int = 0) -> NoReturn:
        self.sheet.fail(message, self.header, column)

    def warn_of_unread_columns(self, read_columns: set[int | None], rows: list[Row]) -> None:
        """Names the columns that have text in these rows, but are not among the `read_columns`."""
        unread = sorted(filled_columns(rows) - read_columns)
        names = [self.header.text(column) or f"column {column_letters(column)}" for column in unread]
        for sentence in about("These columns are not read", names, most=_SHOWN_COLUMNS):
            self.warn("unread", sentence, self.header, unread[0])


def label_column(rows: list[Row]) -> int:
    """The leftmost column that has text. In a matrix it holds the labels of the rows."""
    return min((row.first_column for row in rows), default=0)
