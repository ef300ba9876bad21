"""Tells the options of an option list from the totals, remarks and subheadings among them.

    Option  Value     Price
    Desk                       a subheading: it has no value
    Top     oak       420      an option
            glass     380      an option, whose variable goes on from above
            Subtotal  800      a total

A *footer* is a total or a remark, wherever it stands. A real value may look like one, so the person is asked.
"""

from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from analysis.errors import Problems
from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.grid import Row, Sheet, Unreadable, error_cell_message, is_error, unwrapped
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.option_subheadings import Subheadings
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ
from analysis.formats.sheets.layout.footers import FOOTER_IS_LEFT_OUT, is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.headers import is_rule_header
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing
from analysis.numerals import read_number
from analysis.units import is_known_unit

#: A subtotal is compared with the sums of at most this many rows above it.
_ROWS_OF_A_SUBTOTAL = 100
_FOOTER_CHOICES = [(LEAVE_OUT, "A total or a remark: leave it out"), (READ, "An option")]


def name_in(sheet: Sheet, row: Row, column: int | None) -> str:
    """The text of a cell that holds a name or a code, on one line. A spreadsheet's error is refused."""
    cell = sheet.cell(row, column)
    if is_error(cell):
        sheet.fail(error_cell_message(cell), row, column or 0)
    return unwrapped(cell)


class OptionRow(NamedTuple):
    """A row that is an option, with the headings that it stands under."""

    row: Row
    #: The cell that names its group. It is `None` if the list has no category for it.
    heading: Mention | None
    section: str


class OptionRows:
    """Goes down an option list, and keeps the rows that are options."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._variable_column = listing.column("variable")
        self._value_column = listing.required_column("value")
        self._subheadings = Subheadings(listing)
        self._options: list[OptionRow] = []

    def options(self, problems: Problems) -> list[OptionRow]:
        for position, row in enumerate(self._listing.body):
            with problems.collected():
                self._read_row(row, position)
        self._subheadings.finish()
        return self._options

    def _read_row(self, row: Row, position: int) -> None:
        self._listing.check_width(row)
        typed_row = self._subheadings.as_typed(row)
        if is_rule_header(typed_row):
            self._sheet.fail("Rules need a sheet or a file of their own, apart from the options.", row)
        if self._is_another_header(row):
            fault = "A header with other columns begins here. Give its rows a sheet of their own."
            self._sheet.fail(fault, row)
        if not row.text(self._value_column):
            self._read_row_without_value(typed_row)
        elif self._ask_if_footer(typed_row):
            return
        elif self._subheadings.ask_if_among_options(typed_row, position):
            self._subheadings.add(typed_row)
        else:
            heading, section = self._subheadings.over(row, self._category_in(row))
            if heading is None and self._variable_column is not None:
                self._sheet.fail("This value has no variable, here or above.", row, self._variable_column)
            self._options.append(OptionRow(row, heading, section))

    def _category_in(self, row: Row) -> Mention | None:
        column = self._variable_column
        name = name_in(self._sheet, row, column)
        return Mention(name, self._listing, row, column) if name and column is not None else None

    def _variable_text(self, row: Row) -> str:
        """The text that names a row's variable. Without a column for that, it is the option's own."""
        return row.text(self._value_column if self._variable_column is None else self._variable_column)

    def _is_another_header(self, row: Row) -> bool:
        """Whether a row has the header's texts in the columns of the variable and the value.

        Its other columns then differ, because `Listing.body` has dropped the exact repeats of the header.
        """
        header = self._listing.header
        has_same_value = row.text(self._value_column) == header.text(self._value_column)
        return has_same_value and self._variable_text(row) == self._variable_text(header)

    def _read_row_without_value(self, row: Row) -> None:
        """Takes a subheading, warns of a total or a remark, and refuses any other row without a value."""
        cells = row.filled
        if cells and mentions_total(cells[0]):
            self._listing.warn("total", "This row is a total, and is left out.", row)
        elif all(is_known_unit(cell) for cell in cells) and not self._variable_text(row):
            fault = "A unit belongs in its column's heading, as in “Weight (kg)”. Move it there."
            self._sheet.fail(fault, row, row.first_column)
        elif not self._subheadings.could_be_one(row):
            fault = "This row has no value. For a yes/no option, write “yes”."
            self._sheet.fail(fault, row, self._value_column)
        elif is_remark(cells[0]):
            self._listing.warn("footer", FOOTER_IS_LEFT_OUT, row, row.first_column)
        else:
            self._subheadings.add(row)

    def _ask_if_footer(self, row: Row) -> bool:
        """Whether a row with a value is a total or a remark. If it looks like one, the person is asked."""
        likely = self._likely_answer(row)
        if likely is None:
            return False
        if self._listing.is_downloaded and self._variable_text(row) and not self._has_computed_amount(row):
            likely = READ
        if likely == LEAVE_OUT:
            message = "This row is read as a total or a remark, and is left out."
        else:
            message = "This row is read as an option. If it is a total or a remark, delete it."
        question = Question(f"footer {row.filled[0]}", "What is this row?", _FOOTER_CHOICES, likely)
        return self._listing.ask(question, message, row, self._value_column) == LEAVE_OUT

    def _likely_answer(self, row: Row) -> str | None:
        """`LEAVE_OUT` for a likely footer, `READ` for a row that only resembles one, and else `None`."""
        value = row.text(self._value_column)
        name = "" if self._variable_column is None else row.text(self._variable_column)
        if mentions_total(value) and self._has_computed_amount(row):
            return LEAVE_OUT
        if is_total(value):
            could_be_a_value = value.casefold() in ("total", "sum")  # As in an insurance's "Total" cover.
            ends_the_list = self._is_last(row) and not name
            return READ if could_be_a_value and not ends_the_list else LEAVE_OUT
        if is_total(name) or is_remark(name):
            continues_variable = bool(self._options) and self._variable_text(self._options[-1].row) == name
            if continues_variable or is_usual_mark(value):
                return READ
            return LEAVE_OUT if self._is_last(row) or self._has_computed_amount(row) else READ
        if is_remark(value) and len(row.filled) == 1:
            return LEAVE_OUT
        return None

    def _is_last(self, row: Row) -> bool:
        return row.line == self._listing.body[-1].line

    def _has_computed_amount(self, row: Row) -> bool:
        """Whether one of a row's amounts is the sum of several options just above it.

        An unreadable amount counts too, as it is most likely a formula without a stored result.
        """
        options = self._options if self._is_last(row) else self._options[-_ROWS_OF_A_SUBTOTAL:]
        rows_upwards = [option.row for option in reversed(options)]
        for column in self._listing.columns_with(UNDER_OWN_HEADING):
            if isinstance(row.text(column), Unreadable):
                return True
            total = _amount_in(row, column)
            if total and total in _running_sums(rows_upwards, column)[1:]:
                return True
        return False


def _running_sums(rows: list[Row], column: int) -> list[Decimal]:
    """The sum of a column's first amount, that of its first two, and so on."""
    amounts = [_amount_in(row, column) for row in rows]
    return list(accumulate(amount for amount in amounts if amount is not None))


def _amount_in(row: Row, column: int) -> Decimal | None:
    """A cell's number, if it has one. An ambiguous one is taken to count thousands."""
    number = read_number(row.text(column))
    return number.readings[-1] if number else None
