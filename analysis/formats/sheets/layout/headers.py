"""Finds a sheet's header under any titles, and tells from it what kind of sheet it is.

Each of the first rows is tried as the header, and gets a grade of `Evidence`. The search goes on past a row
that could be a mere title, and stops at the first one that could not. The best row so far then wins:

    Rules             WORD_RULES: it could be a title, so the search goes on
    id  rule  note    SEVERAL_WORDS: the search stops, and this row is the header

A matrix has no known words in its header. It is looked for only if no row has a grade above `WORD_RULES`.
An availability grid is known by its cells too, and may have the words of an option list in its header.
A pair list is known by its column of relations, whatever its headings, and is looked for first.
"""

from enum import IntEnum, auto
from typing import NamedTuple

from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import ROWS_SEARCHED, HeaderScore, Row, Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.kinds.availability.columns import Columns
from analysis.formats.sheets.kinds.availability.header import lowest_row
from analysis.formats.sheets.kinds.availability.recognition import (
    GRID,
    IS_IT_A_GRID,
    LIKELY_A_GRID,
    find_grid,
)
from analysis.formats.sheets.kinds.matrix_layout import is_matrix
from analysis.formats.sheets.kinds.price_header import is_price_list
from analysis.formats.sheets.layout.listing import ROLES, Listing, heading_word
from analysis.formats.sheets.layout.pair_columns import pair_header
from analysis.formats.sheets.layout.strikes import without_struck_text
from analysis.vocabulary import Vocabulary

TREE_HEADING = "Feature tree"
#: The words that head the columns of rule lists and variable lists.
_LIST_WORDS = {"rule", "id", "votes", "status", "note", "variable", "values", "description"}
_SINGULARS = {"rules": "rule", "notes": "note", "variables": "variable"}


class Evidence(IntEnum):
    """What speaks for a row being the header, from the weakest to the strongest."""

    #: The row's only cell names a variable.
    ONE_VARIABLE = auto()
    #: Several cells name variables, but not all. The others may be misspelt, which an error can then say.
    SOME_VARIABLES = auto()
    #: A cell says "Rules", in the plural, as titles often do.
    WORD_RULES = auto()
    #: The rows below look like those of a matrix.
    MARKS_BELOW = auto()
    #: The row has several cells, and each names a variable.
    ALL_VARIABLES = auto()
    #: A cell says "Rule", in the singular.
    WORD_RULE = auto()
    #: The row has two known headings, such as "option" and "value", or is the heading of a tree.
    SEVERAL_WORDS = auto()


_COULD_BE_A_TITLE = (Evidence.ONE_VARIABLE, Evidence.WORD_RULES, Evidence.WORD_RULE)


class Header(NamedTuple):
    """A row that may be the header of a sheet of this kind."""

    row: Row
    kind: Kind
    evidence: Evidence
    #: Whether the sheet could well be of another kind.
    is_in_doubt: bool = False

    @property
    def score(self) -> HeaderScore:
        return self.evidence, len(self.row.filled)


def listing_of(sheet: Sheet, known: Vocabulary | None, answers: Answers) -> Listing:
    """Settles a sheet's header and kind. The person's answers win over what is found.

    A sheet with no known header is guessed to be a variant table if it has several columns. Otherwise it is
    left out, and so is a sheet that is hidden or wholly struck out.
    """
    unstruck = without_struck_text(sheet)
    header = find_header(unstruck, known)
    may_be_a_grid = bool(header and header.is_in_doubt) and not answers.kind
    if may_be_a_grid and answers.choices.get(IS_IT_A_GRID.key, GRID) != GRID:
        header = find_header(unstruck, known, with_grids=False)
    if header:
        kind = header.kind
        line = header.row.line
    elif guessed_row := _guess_header(unstruck):
        kind = Kind.VARIANT_TABLE
        line = guessed_row.line
    else:
        kind = Kind.LEFT_OUT
        line = 0
    is_hidden_or_struck = sheet.hidden or not unstruck.rows
    if answers.kind:
        kind = Kind(answers.kind)
    elif is_hidden_or_struck:
        kind = Kind.LEFT_OUT

    header_index = sheet.index_of(answers.header_line or line)
    if header_index == len(sheet.rows):
        header_index = 0  # The person named a line beyond the last row.
    is_known = bool(header or answers.kind or is_hidden_or_struck)
    listing = Listing(sheet, header_index, kind, answers, is_guess=not is_known)
    if kind is Kind.AVAILABILITY_GRID:
        _settle_grid(listing)
    if may_be_a_grid and not is_hidden_or_struck:
        listing.ask(IS_IT_A_GRID, LIKELY_A_GRID, listing.header, listing.header.first_column)
    return listing


def _settle_grid(listing: Listing) -> None:
    """Goes down to the last row of a grid's header, and gives its columns their roles."""
    listing.header_index = lowest_row(listing.sheet, listing.header_index)
    if not listing.answers.roles:
        listing.roles = Columns(listing.sheet, listing.header_index).roles


def find_header(sheet: Sheet, known: Vocabulary | None, *, with_grids: bool = True) -> Header | None:
    """The likeliest header among the first rows, if any of them has known words, variables or marks."""
    first_rows = sheet.rows[:ROWS_SEARCHED]
    if first_rows and (kind := _kind_in_a_download(first_rows[0])):
        return Header(first_rows[0], kind, Evidence.SEVERAL_WORDS)
    if row_of_pairs := pair_header(first_rows):
        by_own_cells = _as_header(row_of_pairs, known)
        if by_own_cells is None or by_own_cells.evidence is not Evidence.ALL_VARIABLES:
            return Header(row_of_pairs, Kind.PAIR_LIST, Evidence.SEVERAL_WORDS)
    candidates = []
    for index, row in enumerate(first_rows):
        header = _as_header(row, known)
        if header is None and is_price_list(sheet, index):
            header = Header(row, Kind.OPTION_LIST, Evidence.SEVERAL_WORDS)
        if header:
            candidates.append(header)
            if header.evidence not in _COULD_BE_A_TITLE:
                break
    may_be_a_grid = with_grids and all(_may_be_a_grid(header) for header in candidates)
    list_header = next((header.row for header in candidates if header.kind is Kind.OPTION_LIST), None)
    if may_be_a_grid and (grid := find_grid(sheet, known, list_header)):
        return Header(grid.row, Kind.AVAILABILITY_GRID, Evidence.SEVERAL_WORDS, is_in_doubt=not grid.is_sure)
    if all(header.evidence < Evidence.MARKS_BELOW for header in candidates):
        for index, row in enumerate(first_rows):
            if is_matrix(sheet, index, known):
                return Header(row, Kind.MATRIX, Evidence.MARKS_BELOW)
    return max(candidates, key=lambda header: header.score, default=None)


def _kind_in_a_download(row: Row) -> Kind | None:
    """These headers are beyond doubt, even if a variable is called `requires`, or an amount `when`."""
    cells = row.filled
    if cells[:3] == ["variable", "value", "code"] and cells[-2:] == ["description", "attributes"]:
        return Kind.OPTION_LIST
    if cells[:5] == ["variable", "value", "when", "is", "default"]:
        return Kind.CONDITION_LIST
    return None


def _may_be_a_grid(header: Header) -> bool:
    """Whether a sheet with such a row may still be a grid. Its options may be known variables."""
    if {"variable", "value"} <= {heading_word(cell) for cell in header.row.filled}:
        return False
    return header.kind is Kind.OPTION_LIST or header.evidence < Evidence.MARKS_BELOW


def _as_header(row: Row, known: Vocabulary | None) -> Header | None:
    """What a row would be the header of, judged by its own cells alone."""
    cells = row.filled
    words = {_singular_word(cell) for cell in cells}
    variable_cells = [cell for cell in cells if known and variables_fitting(cell, known)]
    has_only_variables = len(variable_cells) == len(cells)
    if has_only_variables and len(cells) > 1:
        return Header(row, Kind.VARIANT_TABLE, Evidence.ALL_VARIABLES)
    if "rule" in words:
        return Header(row, Kind.RULE_LIST, _evidence_of_rules(cells, words))
    if {"variable", "values"} <= words:
        return Header(row, Kind.VARIABLE_LIST, Evidence.SEVERAL_WORDS)
    if {"variable", "value", "when", "is"} <= words:
        return Header(row, Kind.CONDITION_LIST, Evidence.SEVERAL_WORDS)
    option_roles = ROLES[Kind.OPTION_LIST]
    if words.intersection(option_roles["variable"]) and words.intersection(option_roles["value"]):
        return Header(row, Kind.OPTION_LIST, Evidence.SEVERAL_WORDS)
    if cells == [TREE_HEADING]:
        return Header(row, Kind.TREE, Evidence.SEVERAL_WORDS)
    if len(variable_cells) > 1:
        return Header(row, Kind.VARIANT_TABLE, Evidence.SOME_VARIABLES)
    if has_only_variables:
        return Header(row, Kind.VARIANT_TABLE, Evidence.ONE_VARIABLE)
    return None


def _evidence_of_rules(cells: list[str], words: set[str]) -> Evidence:
    """Grades a row that has the word "rule". The plural counts for less, as it is a common title."""
    if len(words & _LIST_WORDS) > 1:
        return Evidence.SEVERAL_WORDS
    if any(cell.casefold().startswith("rules") for cell in cells):
        return Evidence.WORD_RULES
    return Evidence.WORD_RULE


def _guess_header(sheet: Sheet) -> Row | None:
    """The likeliest header of a sheet that has no known headings, or `None` if no row has several cells.

    Blank lines divide a sheet into blocks. The table is taken to be the block with the widest row, and its
    header to be the first row there that has several cells.
    """
    rows = sheet.rows[:ROWS_SEARCHED]
    widths = [len(row.filled) for row in rows]
    if max(widths, default=0) < 2:
        return None
    block_start = widths.index(max(widths))
    while block_start > 0 and rows[block_start].line <= rows[block_start - 1].line + 1:
        block_start -= 1
    return next(row for row in rows[block_start:] if len(row.filled) > 1)


def is_rule_header(row: Row) -> bool:
    """Whether a row among other data can only be the header of a rule list."""
    if _singular_word(row.text(row.first_column)) not in _LIST_WORDS:
        return False  # Most rows end here, which spares a look at their other cells.
    words = {_singular_word(cell) for cell in row.filled}
    return "rule" in words and words <= _LIST_WORDS


def _singular_word(cell: str) -> str:
    word = heading_word(cell)
    return _SINGULARS.get(word, word)
