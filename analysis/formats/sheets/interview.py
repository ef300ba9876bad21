"""What a person says about a file's sheets, and what the reader shows them in return."""

from dataclasses import dataclass, field
from enum import StrEnum, auto


class Kind(StrEnum):
    OPTION_LIST = auto()
    RULE_LIST = auto()
    MATRIX = auto()
    VARIANT_TABLE = auto()
    VARIABLE_LIST = auto()
    TREE = auto()
    LEFT_OUT = auto()


class Dash(StrEnum):
    """What `-` means in a variant table."""

    ANY = auto()
    NONE = auto()


@dataclass
class Answers:
    """About one sheet. Whatever is empty is left to the reader."""

    kind: str = ""
    header_line: int = 0
    #: For each column a role, or an empty text to leave it out.
    roles: list[str] = field(default_factory=list)
    #: A matrix's variables: down the side, and across the top.
    axes: list[str] = field(default_factory=list)
    marks_forbidden: bool = False
    dash: str = ""
    #: A rule's new text, by its line.
    fixes: dict[str, str] = field(default_factory=dict)


@dataclass
class UnreadRule:
    line: int
    text: str
    note: str
    fault: str
    readings: list[str]


@dataclass
class Grid:
    """The start of a table or a matrix, as it was read. A matrix has truths under its header."""

    header: list[str]
    rows: list[list[str | bool | None]]
    more_rows: int
    more_columns: int


@dataclass
class Finding:
    """About one sheet. It `is_known` if its header or the person said what it is."""

    name: str
    kind: Kind
    is_known: bool
    header_line: int
    roles: list[str]
    #: The first rows, each with its line.
    top: list[tuple[int, list[str]]]
    grid: Grid | None = None
    #: The first cell that holds a dash.
    dash: str = ""
    unread: list[UnreadRule] = field(default_factory=list)


@dataclass
class Interview:
    """Both are by the sheet's name. The findings are there even if the file is then refused.

    If it `is_lenient`, a few rules that cannot be read become findings, and not errors.
    """

    answers: dict[str, Answers] = field(default_factory=dict)
    is_lenient: bool = False
    findings: dict[str, Finding] = field(default_factory=dict)


GRID_ROWS, GRID_COLUMNS = 30, 20


def grid_of(header: list[str], rows: list[list[str | bool | None]], total: int) -> Grid:
    some = [row[:GRID_COLUMNS] for row in rows[:GRID_ROWS]]
    return Grid(header[:GRID_COLUMNS], some, total - len(some), len(header[GRID_COLUMNS:]))
