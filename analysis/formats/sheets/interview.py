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
    ORDERS = auto()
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
    #: The chosen answer to each `Question`, by its key.
    choices: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Question:
    """`key` tells it from the sheet's other questions. `choices` has each answer with its label.

    `likely` is the answer that is taken, with a warning, while there is none. If it is empty, no reading is
    much the likelier, and the file is refused.
    """

    key: str
    text: str
    choices: list[tuple[str, str]]
    likely: str = ""


@dataclass
class ShownCell:
    text: str
    is_in_doubt: bool
    #: If it is struck out in part or whole, what is left.
    unstruck: str | None


@dataclass
class Doubt:
    """A question that came up, with the first few of the cells that raised it, under their header."""

    question: Question
    #: The person's, or else the likely one.
    answer: str
    letters: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[ShownCell]]] = field(default_factory=list)
    #: How many further rows raised it.
    more_rows: int = 0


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
    #: Whether nothing in a matrix tells if its marks allow or forbid.
    can_swap_marks: bool = False
    #: Whether a table's rows are the combinations that cannot be built.
    lists_forbidden: bool = False
    doubts: list[Doubt] = field(default_factory=list)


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
