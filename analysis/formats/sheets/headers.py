"""Finds a sheet's header under any title, and tells from it what the sheet holds."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import cached_property

from analysis.formats.sheets.grid import Row, Sheet
from analysis.names import shown
from analysis.vocabulary import Vocabulary

ROWS_SEARCHED = 50
_COLUMNS = {"rule", "id", "votes", "status", "note", "variable", "values", "description"}
_PLURALS = {"rules": "rule", "notes": "note", "variables": "variable"}


class Kind(Enum):
    RULE_LIST = auto()
    VARIABLE_LIST = auto()
    VARIANT_TABLE = auto()


class Evidence(IntEnum):
    """What speaks for a row being the header, from the least to the most."""

    ONE_VARIABLE = auto()
    SOME_VARIABLES = auto()  # With a name misspelt it is still the header, and the error can say which.
    WORD_RULES = auto()
    ALL_VARIABLES = auto()
    WORD_RULE = auto()
    SEVERAL_WORDS = auto()


_COULD_BE_A_TITLE = (Evidence.ONE_VARIABLE, Evidence.WORD_RULES, Evidence.WORD_RULE)


@dataclass
class Listing:
    """A sheet whose header is its row number `start`, counted among those that are not blank."""

    sheet: Sheet
    start: int
    kind: Kind
    evidence: Evidence | None = None

    @property
    def header(self) -> Row:
        return self.sheet.rows[self.start]

    @property
    def weight(self) -> tuple[int, int]:
        return self.evidence or 0, len(self.header.filled)

    @cached_property
    def body(self) -> list[Row]:
        """Printed and pasted tables repeat their header."""
        header = self.header.cells
        return [row for row in self.sheet.rows[self.start + 1 :] if row.cells != header or len(header) == 1]

    def column(self, word: str) -> int | None:
        found = [index for index, cell in enumerate(self.header.cells) if _word(cell) == word]
        if len(found) > 1:
            self.sheet.fail(f"Two columns are headed {shown(word)}. Keep one.", self.header, found[1])
        return found[0] if found else None

    def check_width(self, row: Row) -> None:
        """In a text file, cells beyond the header mean that a separator has cut a cell in two."""
        width, sheet = len(self.header.cells), self.sheet
        if sheet.separator and any(row.cells[width:]):
            advice = f"A cell that holds {shown(sheet.separator)} needs double quotes around it."
            sheet.fail(f"This row has more cells than the header. {advice}", row, width)


def find_listing(sheet: Sheet, known: Vocabulary | None) -> Listing | None:
    found = []
    for index, row in enumerate(sheet.rows[:ROWS_SEARCHED]):
        if verdict := _as_header(row.filled, known):
            found.append(Listing(sheet, index, *verdict))
            if found[-1].evidence not in _COULD_BE_A_TITLE:
                break
    return max(found, key=lambda listing: listing.weight, default=None)


def guess_variant_table(sheet: Sheet) -> Listing | None:
    """With no variables to go by, the header is the first row that a title could not be."""
    top = sheet.rows[:ROWS_SEARCHED]
    widths = [len(row.filled) for row in top]
    if max(widths, default=0) < 2:
        return None
    widest = widths.index(max(widths))
    after_gap = max((at for at in range(1, widest + 1) if top[at].line > top[at - 1].line + 1), default=0)
    start = next(at for at in range(after_gap, widest + 1) if widths[at] > 1)
    return Listing(sheet, start, Kind.VARIANT_TABLE)


def heads_rules(row: Row) -> bool:
    """Whether a row among other data can only be the header of a rule list."""
    return {"rule"} <= set(map(_word, row.filled)) <= _COLUMNS


def _word(cell: str) -> str:
    word = cell[:20].casefold().removesuffix(":")
    return _PLURALS.get(word, word)


def _as_header(cells: list[str], known: Vocabulary | None) -> tuple[Kind, Evidence] | None:
    words = _COLUMNS.intersection(map(_word, cells))
    variables = sum(bool(known.names.fitting(cell)) for cell in cells) if known else 0
    if variables == len(cells) > 1:
        return Kind.VARIANT_TABLE, Evidence.ALL_VARIABLES
    if "rule" in words and len(words) > 1:
        return Kind.RULE_LIST, Evidence.SEVERAL_WORDS
    if "rule" in words:
        is_plural = any(cell.casefold().startswith("rules") for cell in cells)
        return Kind.RULE_LIST, Evidence.WORD_RULES if is_plural else Evidence.WORD_RULE
    if {"variable", "values"} <= words:
        return Kind.VARIABLE_LIST, Evidence.SEVERAL_WORDS
    if variables > 1:
        return Kind.VARIANT_TABLE, Evidence.SOME_VARIABLES
    return (Kind.VARIANT_TABLE, Evidence.ONE_VARIABLE) if variables == len(cells) else None
