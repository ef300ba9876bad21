"""Finds a sheet's header under any title, and tells from it what the sheet holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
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


@dataclass
class Listing:
    """A sheet whose header is its row number `start`, counted among those that are not blank."""

    sheet: Sheet
    start: int
    kind: Kind

    @property
    def header(self) -> Row:
        return self.sheet.rows[self.start]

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
    """A lone cell may be a title, such as “Rules”, so it is the header only if no wider row is one."""
    found = [
        Listing(sheet, index, kind)
        for index, row in enumerate(sheet.rows[:ROWS_SEARCHED])
        if (kind := _kind(row.filled, known))
    ]
    return min(found, key=_doubt, default=None)


def _doubt(listing: Listing) -> tuple[bool, bool]:
    first, *others = listing.header.filled
    return not others, not others and first.casefold() in _PLURALS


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


def recognized(cells: Sequence[str], known: Vocabulary | None) -> int:
    """How many of the cells could head a column."""
    return sum(_word(cell) in _COLUMNS or bool(known and known.names.fitting(cell)) for cell in cells)


def _word(cell: str) -> str:
    word = cell[:20].casefold().removesuffix(":")
    return _PLURALS.get(word, word)


def _kind(cells: list[str], known: Vocabulary | None) -> Kind | None:
    words = set(map(_word, cells))
    variables = sum(bool(known.names.fitting(cell)) for cell in cells) if known else 0
    if variables == len(cells) > 1:
        return Kind.VARIANT_TABLE
    if "rule" in words:
        return Kind.RULE_LIST
    if {"variable", "values"} <= words:
        return Kind.VARIABLE_LIST
    # With one name misspelt it is still the header, and the error can say which name.
    return Kind.VARIANT_TABLE if variables > 1 or variables == len(cells) else None
