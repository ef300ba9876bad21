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
from analysis.formats.sheets.kinds.availability.cells import is_price, split_name
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.kinds.availability.row_shapes import RowShapes, is_like_a_footnote
from analysis.formats.sheets.kinds.matrix_layout import axis_names
from analysis.formats.sheets.layout.footers import FOOTER_IS_LEFT_OUT, is_remark, is_total
from analysis.formats.sheets.layout.legends import legend_in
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
_LONGEST_HEADING = 100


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
        self._shapes = RowShapes(listing, header)
        last_rows = [row for row in self._shapes.rows if row.line > self._shapes.last_line]
        self._numbers_at_the_end = set(footnotes_under_table(last_rows))
        #: The numbers of the footnotes that the marks so far have.
        self._numbers_so_far: set[str] = set()

    def sort(self) -> GridRows:
        self._subheading = self._heading_in_corner()
        for row in self._shapes.rows:
            self._listing.check_width(row)
            if not self._take_if_footnote(row):
                self._take(row)
        return self._sorted

    def _heading_in_corner(self) -> str:
        """The corner `Engine / Trim` has one. So has a header that comes again with another corner."""
        corner = self._listing.header.text(self._option_column)
        if roles.role_of(corner):
            return ""
        if names := axis_names(corner):
            return one_line(names[0])
        return (
            one_line(corner) if any(self._shapes.repeats_the_models(row) for row in self._shapes.rows) else ""
        )

    def _take_if_footnote(self, row: Row) -> bool:
        """A subheading may have a number too, as in `2. Interior`."""
        if not is_like_a_footnote(row) or (len(set(row.filled)) > 1 and self._shapes.is_legend(row)):
            return False
        numbers = footnotes_under_table([row]).keys()
        ends_like_a_sentence = row.filled[-1].endswith(".")
        awaited = numbers & self._numbers_so_far
        is_awaited = bool(awaited) and (ends_like_a_sentence or awaited.isdisjoint(self._numbers_at_the_end))
        if row.line <= self._shapes.last_line and not is_awaited:
            return False
        self._sorted.footnotes.append(row)
        return True

    def _take(self, row: Row) -> None:
        label = row.filled[0]
        if self._shapes.repeats_the_models(row):
            self._take_repeated_header(row)
        elif self._shapes.is_legend(row):
            self._sorted.others.append(row)
        elif is_total(label) and not any(is_usual_mark(cell) and not cell.isdecimal() for cell in row.filled):
            self._listing.warn("total", FOOTER_IS_LEFT_OUT, row, row.first_column)
        elif self._shapes.has_marks(row):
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
        elif row.line > self._shapes.last_line:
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
        if not self._shapes.has_blanks or own_columns != [self._option_column] or is_merged:
            return False
        options = self._sorted.options
        ends_the_grid = row.line > self._shapes.last_line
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
        if not self._shapes.has_blanks:
            message = "This row has no marks, so no model has this option."
            self._listing.warn("blank row", message, row, self._option_column)
        self._add_option(row)

    def _add_option(self, row: Row) -> None:
        self._category = one_line(self._name_in(row, self._category_column)) or self._category
        cells = [self._code_in(row, column) for column in self._code_columns]
        codes = tuple(dict.fromkeys(code for code in cells if code))
        text = self._name_in(row, self._option_column) or "".join(codes[:1])
        if self._category and sign_of(text) == "yes":  # As a list writes a yes/no option.
            text = self._category
        if not text:
            self._listing.sheet.fail("This row has marks, but names no option.", row, self._option_column)
        self._sorted.options.append(GridRow(row, self._category, self._subheading, text, codes))
        _, numbers_on_name = split_name(text)
        self._numbers_so_far.update(numbers_on_name, *(cell.footnotes for cell in self._shapes.cells_of(row)))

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
