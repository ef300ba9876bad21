"""Tells the options of a grid from its subheadings, legends, footnotes and totals.

Option      Base   Sport
Base price  19000  24000     the prices of the models
Comfort                      a subheading: a text alone, with options under it
Sunroof     A1     S         an option
1. Requires a roof rail.     a footnote: a mark above has its number
S           Standard         a row of the legend: a mark above is its first cell
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from analysis.formats.sheets.cells.marks import DASHES, is_usual_mark, sign_of
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.footnotes.splitting import footnotes_under_table
from analysis.formats.sheets.grid import Row, error_cell_message, is_error
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import is_price, split_cell
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.layout.footers import FOOTER_IS_LEFT_OUT, is_remark, is_total
from analysis.formats.sheets.layout.legends import is_surely_legend, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import one_line, shown

_HEADING = "heading"
_OPTION = "option"
_LONE_CHOICES = [(_HEADING, "A heading or a remark"), (_OPTION, "An option that no model has")]
_BASE_PRICE = re.compile(
    r"(?:(?:base|basic|list|starting|model) )?(?:price|msrp|rrp)(?: from)?(?: ?[(\[].*)?:?"
)
#: What people write in a column of codes for an option that has none.
_NO_CODE = frozenset([*DASHES, "n/a", "na", "n.a", "none", "std", "standard", "tbd", "tba", "tbc", "?"])
_MOST_CELLS_OF_A_LEGEND = 3
_LONGEST_HEADING = 100
_LONGEST_NUMBER = 4


class GridRow(NamedTuple):
    """A row that is an option, with the category and the subheading that it stands under."""

    row: Row
    category: str
    subheading: str
    #: The cell that names it, with any footnotes.
    text: str
    codes: tuple[str, ...]


@dataclass
class GridRows:
    options: list[GridRow] = field(default_factory=list)
    footnotes: list[Row] = field(default_factory=list)
    #: The rows that are neither, and may hold a legend.
    others: list[Row] = field(default_factory=list)
    base_prices: Row | None = None


def rows_of_grid(listing: Listing, header: GridHeader) -> GridRows:
    return _RowSorter(listing, header).sort()


def _is_like_a_footnote(row: Row) -> bool:
    """Whether a row begins with a footnote's number, and has only words after it."""
    cells = list(dict.fromkeys(row.filled))
    if not 0 < len(cells) <= 2 or cells[0][0].isalpha():
        return False
    if len(cells) == 2 and (len(cells[0]) > _LONGEST_NUMBER or len(cells[1].split()) == 1):
        return False
    return bool(footnotes_under_table([row]))


class _RowSorter:
    def __init__(self, listing: Listing, header: GridHeader) -> None:
        self._listing = listing
        self._header = header
        self._models = listing.columns_with(roles.MODEL)
        self._option_column = listing.required_column(roles.OPTION)
        self._category_column = listing.column(roles.CATEGORY)
        self._code_columns = [listing.column(roles.CODE), listing.column(roles.SECOND_CODE)]
        self._label_columns = listing.columns_with(*roles.LABEL_ROLES)
        self._sorted = GridRows()
        self._category = ""
        self._subheading = ""

        repeats = [upper.cells for upper in header.upper_rows(self._models)]
        self._rows = [row for row in listing.body if not self._is_among(row, repeats)]
        marked_rows = [row for row in self._rows if self._has_marks(row) and not _is_like_a_footnote(row)]
        texts: set[str] = set()
        for row in marked_rows:
            texts.update(row.text(column) for column in self._models)
        cells = [split_cell(text, ()) for text in texts]
        self._signs = {sign_of(cell.mark) for cell in cells}
        full_rows = [row for row in marked_rows if not self._is_legend(row)]
        self._last_line = full_rows[-1].line if full_rows else 0
        self._has_blanks = any(self._has_a_blank(row) for row in full_rows)
        self._numbers_at_the_end = self._footnote_numbers_after(self._last_line)
        #: The numbers of the footnotes that the marks so far have.
        self._numbers_so_far: set[str] = set()
        self._numbers_by_text = {text: cell.footnotes for text, cell in zip(texts, cells, strict=True)}

    def _is_among(self, row: Row, header_rows: list[list[str]]) -> bool:
        return bool(header_rows) and self._listing.sheet.row_at(row.line).cells in header_rows

    def _has_marks(self, row: Row) -> bool:
        """A text that is merged across the whole row has been copied into the models' columns too."""
        texts = {row.text(column) for column in self._models} - {""}
        if not texts or not any(row.text(column) for column in self._label_columns):
            return False
        return len(set(row.filled)) > 1 and not self._is_spread(row)

    def _is_spread(self, row: Row) -> bool:
        """Whether the row's first model has only a copy of the cell to its left."""
        column = self._models[0]
        return row.text(column) == row.text(column - 1) != "" and not self._listing.has_own_text(row, column)

    def _has_a_blank(self, row: Row) -> bool:
        return not all(row.text(column) for column in self._models)

    def _is_legend(self, row: Row) -> bool:
        """The cells `S` and `standard` could also be the size S. They are a legend only if `S` is a mark."""
        label = row.filled[0]
        if "=" in row.filled or (is_surely_legend(label) and not any(map(is_usual_mark, row.filled))):
            return True
        if len(row.filled) > _MOST_CELLS_OF_A_LEGEND or not legend_in([row]):
            return False
        return sign_of(label) in self._signs or sign_of(label) == "blank" or not label[0].isalnum()

    def _footnote_numbers_after(self, line: int) -> set[str]:
        return set(footnotes_under_table(row for row in self._rows if row.line > line))

    def sort(self) -> GridRows:
        self._subheading = self._heading_in_corner()
        for row in self._rows:
            self._listing.check_width(row)
            if not self._take_if_footnote(row):
                self._take(row)
        return self._sorted

    def _heading_in_corner(self) -> str:
        """A header that comes again with another corner has a subheading there, as has the first one."""
        corner = self._listing.header.text(self._option_column)
        if roles.role_of(corner) or not any(self._repeats_the_models(row) for row in self._rows):
            return ""
        return one_line(corner)

    def _repeats_the_models(self, row: Row) -> bool:
        return all(row.text(column) == self._header.headings[column] for column in self._models)

    def _take_if_footnote(self, row: Row) -> bool:
        """A subheading may have a number too, as in `2. Interior`."""
        if not _is_like_a_footnote(row):
            return False
        numbers = footnotes_under_table([row]).keys()
        ends_like_a_sentence = row.filled[-1].endswith(".")
        awaited = numbers & self._numbers_so_far
        is_awaited = bool(awaited) and (ends_like_a_sentence or awaited.isdisjoint(self._numbers_at_the_end))
        if row.line <= self._last_line and not is_awaited:
            return False
        self._sorted.footnotes.append(row)
        return True

    def _take(self, row: Row) -> None:
        label = row.filled[0] if row.filled else ""
        if not label:
            return
        if self._repeats_the_models(row):
            self._take_repeated_header(row)
        elif self._is_legend(row):
            self._sorted.others.append(row)
        elif is_total(label) and not any(is_usual_mark(cell) and not cell.isdecimal() for cell in row.filled):
            self._listing.warn("total", FOOTER_IS_LEFT_OUT, row, row.first_column)
        elif self._has_marks(row):
            self._take_marked(row)
        else:
            self._take_unmarked(row)

    def _take_repeated_header(self, row: Row) -> None:
        label = row.text(row.first_column)
        if row.first_column in self._label_columns and not roles.role_of(label):
            self._start_section(label)

    def _take_marked(self, row: Row) -> None:
        text = row.text(self._option_column)
        if text and text == self._header.headings[self._option_column]:
            fault = "A header with other models begins here. Give its rows a sheet of their own."
            self._listing.sheet.fail(fault, row, self._option_column)
        cells = [row.text(column) for column in self._models if row.text(column)]
        if _BASE_PRICE.fullmatch(text.casefold()) and any(is_price(cell) for cell in cells):
            self._sorted.base_prices = row
        else:
            self._add_option(row)

    def _take_unmarked(self, row: Row) -> None:
        label = row.text(row.first_column)
        own_columns = [column for column in self._label_columns if self._has_own_text(row, column)]
        has_code_and_name = len(set(own_columns) - {self._category_column}) > 1
        is_in_a_category = self._category_column in own_columns and self._option_column in own_columns
        if not own_columns and any(is_usual_mark(cell) for cell in row.filled):
            self._listing.sheet.fail("This row has marks, but names no option.", row, self._option_column)
        elif has_code_and_name or is_in_a_category:
            self._add_blank_option(row)
        elif not own_columns or is_remark(label) or len(label) > _LONGEST_HEADING:
            self._leave_out(row)
        elif self._ask_if_option(row, own_columns):
            self._add_option(row)
        elif row.line > self._last_line:
            self._leave_out(row)
        else:
            self._start_section(row.text(own_columns[0]))

    def _has_own_text(self, row: Row, column: int) -> bool:
        return bool(row.text(column)) and self._listing.has_own_text(row, column)

    def _leave_out(self, row: Row) -> None:
        self._sorted.others.append(row)
        if not legend_in([row]):
            self._listing.warn(
                "remark", "This row is read as a remark, and is left out.", row, row.first_column
            )

    def _ask_if_option(self, row: Row, own_columns: list[int]) -> bool:
        """Where a blank means "not available", a text alone may be an option that no model has."""
        is_merged = len(row.filled) > 1 and len(set(row.filled)) == 1
        if not self._has_blanks or own_columns != [self._option_column] or is_merged:
            return False
        options = self._sorted.options
        ends_the_grid = row.line > self._last_line
        if ends_the_grid and options and row.line > options[-1].row.line + 1:
            return False
        label = one_line(row.text(self._option_column))
        likely = _OPTION if ends_the_grid else _HEADING
        reading = "an option that no model has" if ends_the_grid else "a heading"
        advice = "" if ends_the_grid else " If it is an option that no model has, write “-” beside it."
        question = Question(f"lone {label}", f"What is {shown(label)}?", _LONE_CHOICES, likely)
        message = f"{shown(label)} has no marks, and is read as {reading}.{advice}"
        return self._listing.ask(question, message, row, self._option_column) == _OPTION

    def _start_section(self, heading: str) -> None:
        self._subheading = one_line(heading)
        self._category = ""

    def _add_blank_option(self, row: Row) -> None:
        if not self._has_blanks:
            message = "This row has no marks, so no model has this option."
            self._listing.warn("blank row", message, row, self._option_column)
        self._add_option(row)

    def _add_option(self, row: Row) -> None:
        self._category = one_line(self._name_in(row, self._category_column)) or self._category
        cells = [self._code_in(row, column) for column in self._code_columns]
        codes = tuple(dict.fromkeys(code for code in cells if code))
        text = self._name_in(row, self._option_column) or "".join(codes[:1])
        if not text:
            self._listing.sheet.fail("This row has marks, but names no option.", row, self._option_column)
        self._sorted.options.append(GridRow(row, self._category, self._subheading, text, codes))
        for column in self._models:
            self._numbers_so_far.update(self._numbers_by_text.get(row.text(column), ()))

    def _name_in(self, row: Row, column: int | None) -> str:
        cell = self._listing.sheet.cell(row, column)
        if is_error(cell):
            self._listing.sheet.fail(error_cell_message(cell), row, column or 0)
        return cell

    def _code_in(self, row: Row, column: int | None) -> str:
        code = one_line(self._name_in(row, column))
        if sign_of(code) in _NO_CODE:
            return ""
        return value_name(code) if code.endswith((".0", ",0")) else code  # As a spreadsheet may store 4711.
