"""One sheet of a file of orders: where its header is, what its columns are, and which rows are orders.

An export of orders often has names and addresses too, and a sheet may be stored until the person has answered
a question about it. So before anything else happens, the columns that are not read are *redacted*: each of
their texts is replaced by `…`.

An order's *label* is its name or number, from a column `id` or `order`.
"""

import re
from dataclasses import replace

from analysis.formats.sheets.cells.known_values import ambiguity_message, values_fitting
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import ROWS_SEARCHED, HeaderScore, Row, Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.layout.footers import is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing, heading_word
from analysis.formats.sheets.layout.strikes import unstruck_header, without_struck_text
from analysis.names import shown
from analysis.vocabulary import Vocabulary

#: Stands for the text of a cell that is not read, which may be personal.
_REDACTED = "…"
_LABEL_WORDS = ("id", "order")
_COUNT_WORDS = ("count", "quantity")
_LONGEST_COUNT = 20
#: One word with a digit that is no date, or a single letter.
_ORDER_NUMBER = re.compile(r"(?![0-9]{4}-[0-9]{2}-|[0-9]{1,2}[./][0-9]{1,2}[./])[^\s0-9]*[0-9]\S*|\w")


def header_score(sheet: Sheet, vocabulary: Vocabulary) -> HeaderScore | None:
    """The score of the best header among a sheet's first rows, or `None` if none names a variable."""
    scores = [_score_as_header(row, vocabulary) for row in sheet.rows[:ROWS_SEARCHED]]
    return max((score for score in scores if score), default=None)


def header_line(sheet: Sheet, vocabulary: Vocabulary) -> int | None:
    unstruck = without_struck_text(sheet)
    best_score = header_score(unstruck, vocabulary)
    if best_score is None:
        return None
    return next(row.line for row in unstruck.rows if _score_as_header(row, vocabulary) == best_score)


def _score_as_header(row: Row, vocabulary: Vocabulary) -> HeaderScore | None:
    """Scores a row by its number of known headings, or gives `None` if it names no variable.

    A title may name a variable too, so on a tie a row with several cells beats a row with one.
    """
    variables = set()
    for cell in row.filled:
        variables.update(variables_fitting(cell, vocabulary)[:1])
    if not variables:
        return None
    words = {heading_word(cell) for cell in row.filled}.intersection(_LABEL_WORDS + _COUNT_WORDS)
    has_several_cells = len(row.filled) > 1
    return len(variables) + len(words), has_several_cells


class OrderSheet:
    """A sheet whose row at `line` is a header of orders. Making one redacts the rows of `sheet` in place."""

    def __init__(self, sheet: Sheet, line: int, vocabulary: Vocabulary, answers: Answers) -> None:
        self._vocabulary = vocabulary
        #: Each variable's column, by its name.
        self.variable_columns: dict[str, int] = {}
        #: The column that names the orders, if there is one.
        self.label_column: int | None = None
        #: The column that says how many were ordered, if there is one.
        self.count_column: int | None = None
        header = unstruck_header(sheet.row_at(line), sheet, answers.choices)
        roles = [self._assign_role(sheet, header, column) for column in range(len(header.cells))]
        #: The headings of the columns that are not read.
        self.ignored = [cell for cell, role in zip(header.cells, roles, strict=True) if cell and not role]
        redacted = self._redacted(sheet, line, roles)
        answers = replace(answers, roles=roles)
        self.listing = Listing(redacted, header_index=0, kind=Kind.ORDERS, answers=answers)
        #: The rows that are orders, without totals, footers and other tables.
        self.rows = self._order_rows()

    @property
    def lists_every_value(self) -> bool:
        """Whether each variable's column has as many different texts as the variable has values, or more."""
        for name, column in self.variable_columns.items():
            texts = {row.text(column) for row in self.rows} - {""}
            if len(texts) < len(self._vocabulary[name].values):
                return False
        return True

    # Its columns

    def _assign_role(self, sheet: Sheet, header: Row, column: int) -> str:
        """Notes what a column is, and gives its role. That is empty if the column is not read."""
        heading = header.cells[column]
        fitting = variables_fitting(heading, self._vocabulary) if heading else []
        if len(fitting) > 1:
            sheet.fail(ambiguity_message(heading, fitting), header, column)
        if fitting:
            name = fitting[0]
            if name in self.variable_columns:
                sheet.fail(f"Two columns are headed {shown(name)}. Keep one.", header, column)
            self.variable_columns[name] = column
            return UNDER_OWN_HEADING
        if heading_word(heading) in _COUNT_WORDS:
            if self.count_column is not None:
                sheet.fail("Two columns say how many were ordered. Keep one.", header, column)
            self.count_column = column
            return "count"
        if heading_word(heading) in _LABEL_WORDS and self.label_column is None:
            self.label_column = column
            return "id"
        return ""

    def _redacted(self, sheet: Sheet, line: int, roles: list[str]) -> Sheet:
        """The sheet from its header on, without any text from the columns that are not read."""
        header, *rows = sheet.rows[sheet.index_of(line) :]
        # A variable whose heading is struck out keeps its cells, as the person may answer that it counts.
        kept_columns = set()
        for column, heading in enumerate(header.cells):
            if roles[column] or variables_fitting(heading, self._vocabulary):
                kept_columns.add(column)
        unread_columns = [column for column in range(len(roles)) if column not in kept_columns]
        if len(header.cells) > 1:
            # Once it is redacted, a repeat of the header would no longer be seen as one.
            rows = [row for row in rows if row.cells != header.cells]
        for row in rows:
            beyond_header = range(len(roles), len(row.cells))
            self._redact_cells(row, [*unread_columns, *beyond_header])

        # `struck` has the remaining text of cells that are partly struck out, which may be personal too.
        struck = {}
        for (cell_line, column), rest in sheet.struck.items():
            reveals_nothing = column in kept_columns or not rest
            if cell_line == line or (cell_line > line and reveals_nothing):
                struck[cell_line, column] = rest
        return replace(sheet, rows=[header, *rows], struck=struck)

    def _redact_cells(self, row: Row, columns: list[int]) -> None:
        first_column = row.first_column
        for column in columns:
            if cell := row.text(column):
                row.cells[column] = self._redacted_first_cell(cell) if column == first_column else _REDACTED

    def _redacted_first_cell(self, cell: str) -> str:
        """A harmless text that still tells whether the cell's row is a total, a remark or a header."""
        if is_total(cell) or heading_word(cell) in _COUNT_WORDS:
            return "Total"
        if is_remark(cell):
            return f"Note: {_REDACTED}"
        return cell if cell in self._vocabulary else _REDACTED

    # Its rows

    def _order_rows(self) -> list[Row]:
        rows = []
        previous_line = self.listing.header.line
        for row in self.listing.body:
            follows_gap = row.line > previous_line + 1
            if follows_gap and self._begins_another_table(row):
                self._report_other_table(row)
                break
            previous_line = row.line
            if cause := self._why_no_order(row):
                self.listing.warn(cause, f"This row {cause}, and is left out.", row, row.first_column)
            else:
                rows.append(row)
        return rows

    def _cells_with_values(self, row: Row) -> list[str]:
        """The cells that hold a value of their column's variable."""
        cells = []
        for name, column in self.variable_columns.items():
            cell = row.text(column)
            if cell and values_fitting(cell, self._vocabulary[name]):
                cells.append(cell)
        return cells

    def _cells_naming_variables(self, row: Row) -> list[str]:
        return [cell for cell in row.filled if variables_fitting(cell, self._vocabulary)]

    def _begins_another_table(self, row: Row) -> bool:
        if not self._cells_naming_variables(row):
            return False
        return not self._cells_with_values(row) and not self._repeats_header(row)

    def _report_other_table(self, header: Row) -> None:
        """Warns of a second table. One with as many variables as the first may be orders, and is refused."""
        variable_count = len(self.variable_columns)
        if variable_count > 1 and len(self._cells_naming_variables(header)) >= variable_count:
            self.listing.sheet.fail("Another table begins here. Give it a sheet of its own.", header)
        message = "Another table begins here, and is left out to the end of the sheet."
        self.listing.warn("table", message, header)

    def _repeats_header(self, row: Row) -> bool:
        headings = self.listing.header.cells
        columns = self.variable_columns.values()
        return all(row.text(column).casefold() == headings[column].casefold() for column in columns)

    def _why_no_order(self, row: Row) -> str:
        """Words to follow "This row" in a warning, or an empty text if the row is an order."""
        first_cell = row.cells[row.first_column]
        if self._is_total(row, first_cell):
            return "is a total, not an order"
        if not any(map(row.text, self.variable_columns.values())):
            return "" if self._has_order_number(row) else "has no value for any variable, so it is no order"
        if self._repeats_header(row) and not self._cells_with_values(row):
            return "repeats the header"
        if self._looks_like_remark(row, first_cell) and not self._cells_with_values(row):
            return "is a remark, not an order"
        return ""

    def _has_order_number(self, row: Row) -> bool:
        return self.label_column is not None and bool(_ORDER_NUMBER.fullmatch(row.text(self.label_column)))

    def _looks_like_remark(self, row: Row, first_cell: str) -> bool:
        """Whether a row begins like a remark, or has just one text of several words under a wider header."""
        if is_remark(first_cell):
            return True
        return " " in first_cell and len(set(row.filled)) == 1 and len(self.listing.header.filled) > 1

    def _is_total(self, row: Row, first_cell: str) -> bool:
        if not mentions_total(first_cell):
            body = self.listing.body
            return row is body[-1] and self._is_wordless_total(row, body[:-1])
        values = self._cells_with_values(row)
        if not values:
            return True
        # A sum under a yes/no column may be 1 or 0, which are values too.
        if is_total(first_cell) and all(value.isdecimal() for value in values):
            return True
        return self._is_subtotal(first_cell, values)

    def _is_subtotal(self, first_cell: str, values: list[str]) -> bool:
        """Whether a row adds up the orders of one value, as `Total oak` does, and has no other value."""
        if len(values) != 1 or len(self.variable_columns) < 2:
            return False
        value = values[0]
        return first_cell != value and (is_total(first_cell) or value in first_cell)

    def _is_wordless_total(self, row: Row, rows_above: list[Row]) -> bool:
        """Whether the last row is a total without a word that says so.

        Such a row has nothing but numbers, and is blank in a column that all the rows above fill. Its count
        must also be the sum of their counts. In a sheet without counts, its cell for the order's label must
        be blank.
        """
        if len(rows_above) < 2 or not all(cell.isdecimal() for cell in row.filled):
            return False
        blank_columns = [column for column in range(len(self.listing.header.cells)) if not row.text(column)]
        if not any(_is_always_filled(column, rows_above) for column in blank_columns):
            return False
        if self.count_column is None:
            return self.label_column is not None and not row.text(self.label_column)
        counts = [row_above.text(self.count_column) for row_above in rows_above]
        total = sum(int(count) for count in counts if count.isdecimal() and len(count) < _LONGEST_COUNT)
        return row.text(self.count_column) == str(total)


def _is_always_filled(column: int, rows: list[Row]) -> bool:
    return all(row.text(column) for row in rows)
