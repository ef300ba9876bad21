"""The exchange between the reader of a spreadsheet and the person who imports it.

The reader fills in a `Finding` for each sheet: what it took the sheet for, and which `Question`s came up. The
browser shows these and collects `Answers`, with which the file is then read again. The command and the API
read with no answers.

These classes are stored as JSON and shown by templates, so their fields cannot simply be renamed.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum, auto

from analysis.errors import Offer
from analysis.formats.sheets.grid import Sheet
from analysis.language.renaming import Rename
from analysis.names import normalize
from analysis.vocabulary import Vocabulary

#: The preview of a table or a matrix shows no more than this.
GRID_ROWS = 30
GRID_COLUMNS = 20
#: So many of the rules that could not be read are in view at a time, with their offers.
UNREAD_ROWS_A_PAGE = 25


class Kind(StrEnum):
    """What a sheet holds."""

    OPTION_LIST = auto()
    RULE_LIST = auto()
    MATRIX = auto()
    AVAILABILITY_GRID = auto()
    PAIR_LIST = auto()
    VARIANT_TABLE = auto()
    VARIABLE_LIST = auto()
    CONDITION_LIST = auto()
    TREE = auto()
    ORDERS = auto()
    LEFT_OUT = auto()


class Dash(StrEnum):
    """What `-` means in a variant table: any value, or the value that is called "none" or "no"."""

    ANY = auto()
    NONE = auto()


class Availability(StrEnum):
    """What a mark in an availability grid says about an option on a model."""

    OPTIONAL = auto()
    #: Allowed, the default, and at no charge.
    STANDARD = auto()
    #: Standard, and it cannot be left out or replaced.
    COMPULSORY = auto()
    NOT_AVAILABLE = auto()


class Pick(StrEnum):
    """How many of a group's options are chosen."""

    #: The group is a variable, and its options are the values.
    ONE = auto()
    #: The group is a section, and each option is a yes/no variable.
    ANY = auto()


class Origin(StrEnum):
    """How a sentence came by its rule."""

    READ = auto()
    #: It could not be read, and the person took one of its offers, perhaps the other way round.
    PICKED = auto()
    #: It was read, and the person turned the rule round.
    TURNED = auto()
    #: Someone has said earlier what it means, and the knowledge base has that rule.
    SETTLED = auto()
    #: It is a footnote's, and reads as no rule.
    REMARK = auto()
    #: It is a footnote's, and someone has said that it is no rule, now or earlier.
    DISMISSED = auto()


@dataclass
class Answers:
    """What the person has said about one sheet. The reader decides whatever is left empty."""

    kind: str = ""
    header_line: int = 0
    #: Each column's role. An empty text leaves the column out.
    roles: list[str] = field(default_factory=list)
    #: The names of a matrix's variables: first the one down the side, then the one across the top.
    axes: list[str] = field(default_factory=list)
    #: Whether a matrix is to be read the other way round, so that its marks forbid.
    marks_forbidden: bool = False
    #: What `-` means in a variant table. It is one of the values of `Dash`.
    dash: str = ""
    #: The corrected text of a rule, by its line. That of a footnote's sentence is under its `key`.
    fixes: dict[str, str] = field(default_factory=dict)
    #: The strict rule that the person picked for a row or got by turning it round, keyed like `fixes`.
    picks: dict[str, str] = field(default_factory=dict)
    #: The chosen answer to each `Question`, by its key.
    choices: dict[str, str] = field(default_factory=dict)
    #: The lines of the rows that were settled earlier, and that the person wants to decide on again.
    reopened: list[int] = field(default_factory=list)
    #: Whether the person wants a rule of a footnote's sentence, by its `key`. It overrules earlier imports.
    is_rule: dict[str, bool] = field(default_factory=dict)
    #: The `Availability` of a grid's marks, by each one's `sign`.
    marks: dict[str, str] = field(default_factory=dict)
    #: The `Pick` of a price list's or a grid's groups, by each one's `heading`.
    groups: dict[str, str] = field(default_factory=dict)
    #: The name to give a group or a section, by its heading in the sheet.
    names: dict[str, str] = field(default_factory=dict)
    #: The name of the variable whose values head a grid's columns.
    model_variable: str = ""


@dataclass(frozen=True)
class Settlement:
    """The rule of a knowledge base that someone has given to a row's words. It is empty if there is none."""

    number: int = 0
    text: str = ""


@dataclass(frozen=True)
class Question:
    """Something about a sheet that can be read in several ways."""

    #: The name under which the answer is stored. The cells of a sheet that raise the same key share one
    #: answer.
    key: str
    text: str
    #: Each possible answer, with its label.
    choices: list[tuple[str, str]]
    #: The answer that is taken, with a warning, until the person gives one. If it is empty, no reading is
    #: much likelier than the others, and the file is refused instead.
    likely: str = ""


@dataclass
class ShownCell:
    """A cell in the excerpt that is shown beside a question."""

    text: str
    is_in_doubt: bool
    #: The text that is left without what is struck out, or `None` if nothing is.
    unstruck: str | None


@dataclass
class Excerpt:
    """A few cells of a sheet: the letters of their columns, and their rows, each with its line."""

    letters: list[str]
    rows: list[tuple[int, list[ShownCell]]]


@dataclass
class Fault:
    """Why a sheet cannot be read. `cell` is a name such as `B3`."""

    cell: str
    message: str


@dataclass
class Doubt:
    """A question that came up, with an excerpt of the sheet: the header and the first rows that raised it."""

    question: Question
    #: The person's answer, or else the likely one.
    answer: str
    #: The letters of the excerpt's columns.
    letters: list[str] = field(default_factory=list)
    #: The excerpt's rows, each with its line.
    rows: list[tuple[int, list[ShownCell]]] = field(default_factory=list)
    #: How many further rows raised the question.
    more_rows: int = 0


@dataclass
class OfFootnote:
    """What a sentence of a grid's footnote is about."""

    #: What answers know it by: its option, its models and the file's own words.
    key: str
    #: Its position among the sentences of its row.
    part: int
    option: str
    #: It is empty if the sentence holds wherever the option is available.
    models: list[str]
    #: The codes and words in it that name nothing in the product.
    unknown: list[str]


@dataclass
class UnreadRule:
    """A row of a rule list or a footnote's sentence that could not be read. The person may correct it."""

    line: int
    text: str
    note: str
    #: This and the rest are as in a `Problem`. They are filled in only for the rows in view.
    fault: str = ""
    readings: list[str] = field(default_factory=list)
    are_guesses: bool = False
    offers: list[Offer] = field(default_factory=list)
    footnote: OfFootnote | None = None


@dataclass
class ReadSentence:
    """A row of a rule list that is in words, or a footnote's sentence, with its rule if it gives one."""

    line: int
    sentence: str
    text: str
    #: The rule in English.
    reading: str
    #: The strict rule the other way round. It is empty if the rule cannot be turned.
    turned: str
    origin: Origin
    #: The number of the rule, if the row was settled earlier.
    number: int = 0
    footnote: OfFootnote | None = None


@dataclass
class Grid:
    """The top left part of a table or a matrix, as it was read.

    In a table, `None` is any value. In a matrix, a Boolean says whether the pair is allowed.
    """

    header: list[str]
    rows: list[list[str | bool | None]]
    more_rows: int
    more_columns: int


@dataclass
class FoundMark:
    """A mark that a grid uses, without its footnote numbers. A blank cell has the empty sign."""

    sign: str
    #: As the sheet first writes it.
    text: str
    #: `None` if it is not known, so that the person must say.
    availability: Availability | None
    cells: int
    #: The legend's words for it, if the sheet has any.
    legend: str = ""


@dataclass
class FoundGroup:
    """The options under one category or subheading of a price list or a grid."""

    #: As the sheet writes it, such as `Extras (pick up to 2)`.
    heading: str
    #: The name of the variable or the section that it becomes.
    name: str
    #: `None` for a heading over several groups, which is only a section.
    pick: Pick | None
    options: list[str]
    #: How many of a pick-any group must and may be chosen.
    least: int = 0
    most: int | None = None
    #: Whether the knowledge base or another sheet has it already, which settles its name and its pick.
    is_settled: bool = False
    #: The line of its heading.
    line: int = 0


@dataclass
class Finding:
    """What the reader made of one sheet."""

    name: str
    kind: Kind
    #: Whether the header or the person said what the kind is. Otherwise it is a guess.
    is_known: bool
    header_line: int
    roles: list[str]
    #: The rows around the header, each with its line.
    top: list[tuple[int, list[str]]]
    grid: Grid | None = None
    #: The name of a variant table's first cell that holds a dash, such as `B3`.
    dash: str = ""
    unread: list[UnreadRule] = field(default_factory=list)
    #: Whether the person may swap a matrix's marks, since nothing in it tells if they allow or forbid.
    can_swap_marks: bool = False
    #: Whether a table's rows are the combinations that cannot be built.
    lists_forbidden: bool = False
    doubts: list[Doubt] = field(default_factory=list)
    sentences: list[ReadSentence] = field(default_factory=list)
    marks: list[FoundMark] = field(default_factory=list)
    groups: list[FoundGroup] = field(default_factory=list)
    #: The variable whose values head a grid's columns, and those values.
    model_variable: str = ""
    models: list[str] = field(default_factory=list)
    #: What each column holds that is read under its own heading, such as `Price, in GBP`, by its letters.
    column_meanings: dict[str, str] = field(default_factory=dict)
    #: The renames that would give known options the names that the sheet has beside their codes.
    new_names: list[Rename] = field(default_factory=list)
    #: The first faults for which the sheet is left out, how many more it has, and the cells of the first.
    faults: list[Fault] = field(default_factory=list)
    more_faults: int = 0
    faulty_cells: Excerpt | None = None
    #: The name of the faulty sheet without which this one is not read.
    needs: str = ""

    @property
    def is_set_aside(self) -> bool:
        return bool(self.faults or self.needs)


@dataclass
class Interview:
    """The answers that go into one reading of a file, and the findings that come out, by the sheet's name.

    The findings are there even if the file is then refused.
    """

    answers: dict[str, Answers] = field(default_factory=dict)
    #: Whether a person will see the findings and can answer, as in the browser. Unreadable rules are then
    #: offered for correction, and do not refuse the file.
    is_lenient: bool = False
    findings: dict[str, Finding] = field(default_factory=dict)
    #: Where the unread rules in view begin: the position of a sheet among the findings, and a line in it.
    unread_from: tuple[int, int] = (0, 0)
    #: What people made of rows before this import, by `row_key`. It counts before what a row reads as.
    settled: Mapping[str, Settlement] = field(default_factory=dict)
    #: The stored rules by the `row_key` of their sentences. They count only for rows that cannot be read.
    by_sentence: Mapping[str, Settlement] = field(default_factory=dict)
    #: The reader fills this in: the strict rule of each row that the person has picked for, turned round,
    #: reworded or reopened, by the `row_key` of the file's own words. It is empty if the row gives no rule.
    decided: dict[str, str] = field(default_factory=dict)
    #: Is called with the file's sheets before any is read. It may add `answers`, and gives the variables to
    #: read the sheets with. That is how a knowledge base brings in what it remembers of earlier files.
    #: It is not called for a download, which is no one's own sheet.
    on_opening: Callable[[Sequence[Sheet]], Vocabulary | None] | None = None


def row_key(words: str) -> str:
    """What a row is known by in a later import, wherever it then stands: its words, however spaced."""
    return " ".join(normalize(words).split())


def grid_of(header: list[str], rows: list[list[str | bool | None]], total: int) -> Grid:
    """Cuts a table of `total` rows down to its preview. `rows` need only be the first ones."""
    shown_rows = [row[:GRID_COLUMNS] for row in rows[:GRID_ROWS]]
    return Grid(
        header=header[:GRID_COLUMNS],
        rows=shown_rows,
        more_rows=total - len(shown_rows),
        more_columns=len(header[GRID_COLUMNS:]),
    )
