"""Finds a sheet's header under any title, and tells from it what the sheet holds."""

from enum import IntEnum, auto
from typing import NamedTuple

from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.kinds.matrix_layout import is_matrix
from analysis.formats.sheets.layout.listing import ROLES, Listing, heading_word
from analysis.formats.sheets.layout.strikes import without_struck_text
from analysis.vocabulary import Vocabulary

ROWS_SEARCHED = 50
TREE_HEADING = "Feature tree"
_COLUMNS = {"rule", "id", "votes", "status", "note", "variable", "values", "description"}
_PLURALS = {"rules": "rule", "notes": "note", "variables": "variable"}


class Evidence(IntEnum):
    """What speaks for a row being the header, from the least to the most."""

    ONE_VARIABLE = auto()
    SOME_VARIABLES = auto()  # With a name misspelt it is still the header, and the error can say which.
    WORD_RULES = auto()
    MARKS_BELOW = auto()
    ALL_VARIABLES = auto()
    WORD_RULE = auto()
    SEVERAL_WORDS = auto()


_COULD_BE_A_TITLE = (Evidence.ONE_VARIABLE, Evidence.WORD_RULES, Evidence.WORD_RULE)


class Header(NamedTuple):
    evidence: Evidence
    width: int
    start: int
    kind: Kind

    @property
    def weight(self) -> tuple[int, int]:
        return self.evidence, self.width


def find_header(sheet: Sheet, known: Vocabulary | None) -> Header | None:
    found, top = [], sheet.rows[:ROWS_SEARCHED]
    for index, row in enumerate(top):
        if verdict := _as_header(row.filled, known):
            found.append(Header(verdict[1], len(row.filled), index, verdict[0]))
            if verdict[1] not in _COULD_BE_A_TITLE:
                break
    if all(header.evidence < Evidence.MARKS_BELOW for header in found):
        start = next((at for at in range(len(top)) if is_matrix(sheet, at, known)), None)
        if start is not None:
            return Header(Evidence.MARKS_BELOW, len(top[start].filled), start, Kind.MATRIX)
    return max(found, key=lambda header: header.weight, default=None)


def listing_of(sheet: Sheet, known: Vocabulary | None, answers: Answers) -> Listing:
    """A sheet that nothing tells is taken for a variant table if it has a few columns, and else left out."""
    meant = without_struck_text(sheet)
    found = find_header(meant, known)
    likely = _likely_header(meant)
    if found:
        kind = found.kind
        line = meant.rows[found.start].line
    elif likely is not None:
        kind = Kind.VARIANT_TABLE
        line = meant.rows[likely].line
    else:
        kind = Kind.LEFT_OUT
        line = 0
    is_withheld = sheet.hidden or not meant.rows
    if is_withheld:
        kind = Kind.LEFT_OUT
    line = answers.header_line or line
    start = next((at for at, row in enumerate(sheet.rows) if row.line >= line), 0)
    is_known = bool(found or answers.kind or is_withheld)
    return Listing(sheet, start, Kind(answers.kind or kind), answers, is_guess=not is_known)


def _likely_header(sheet: Sheet) -> int | None:
    """The first row that a title could not be."""
    top = sheet.rows[:ROWS_SEARCHED]
    widths = [len(row.filled) for row in top]
    if max(widths, default=0) < 2:
        return None
    widest = widths.index(max(widths))
    after_gap = max((at for at in range(1, widest + 1) if top[at].line > top[at - 1].line + 1), default=0)
    return next(at for at in range(after_gap, widest + 1) if widths[at] > 1)


def is_rule_header(row: Row) -> bool:
    """Whether a row among other data can only be the header of a rule list."""
    if _word(row.text(row.first_column)) not in _COLUMNS:
        return False
    return {"rule"} <= set(map(_word, row.filled)) <= _COLUMNS


def _word(cell: str) -> str:
    return _PLURALS.get(word := heading_word(cell), word)


def _as_header(cells: list[str], known: Vocabulary | None) -> tuple[Kind, Evidence] | None:
    every = set(map(_word, cells))
    words = _COLUMNS & every
    variables = sum(bool(variables_fitting(cell, known)) for cell in cells) if known else 0
    if variables == len(cells) > 1:
        return Kind.VARIANT_TABLE, Evidence.ALL_VARIABLES
    if "rule" in words and len(words) > 1:
        return Kind.RULE_LIST, Evidence.SEVERAL_WORDS
    if "rule" in words:
        is_plural = any(cell.casefold().startswith("rules") for cell in cells)
        return Kind.RULE_LIST, Evidence.WORD_RULES if is_plural else Evidence.WORD_RULE
    if {"variable", "values"} <= words:
        return Kind.VARIABLE_LIST, Evidence.SEVERAL_WORDS
    if all(every.intersection(ROLES[Kind.OPTION_LIST][role]) for role in ("variable", "value")):
        return Kind.OPTION_LIST, Evidence.SEVERAL_WORDS
    if cells == [TREE_HEADING]:
        return Kind.TREE, Evidence.SEVERAL_WORDS
    if variables > 1:
        return Kind.VARIANT_TABLE, Evidence.SOME_VARIABLES
    return (Kind.VARIANT_TABLE, Evidence.ONE_VARIABLE) if variables == len(cells) else None
