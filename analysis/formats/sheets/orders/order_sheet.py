"""One sheet of a file of orders: where its header is, what its columns are, and which rows are orders.

An export of orders often has names and addresses too, and a sheet may be stored until the person has answered
a question about it. So before anything else happens, the columns that are not read are *redacted*: each of
their texts is replaced by `…`.

An order's *label* is its name or number, from a column `id` or `order`.
"""

import re
from dataclasses import replace

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import ROWS_SEARCHED, HeaderScore, Row, Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.layout.footers import is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.listing import Listing, heading_word
from analysis.formats.sheets.layout.strikes import unstruck_header, without_struck_text
from analysis.formats.sheets.orders.columns import (
    COUNT_WORDS,
    LABEL_WORDS,
    OrderColumns,
    choices_marked,
    list_headed,
)
from analysis.vocabulary import Vocabulary

#: Stands for the text of a cell that is not read, which may be personal.
_REDACTED = "…"
_LONGEST_COUNT = 20
#: One word with a digit that is no date, or a single letter.
_ORDER_NUMBER = re.compile(r"(?![0-9]{4}-[0-9]{2}-|[0-9]{1,2}[./][0-9]{1,2}[./])[^\s0-9]*[0-9]\S*|\w")


def header_score(sheet: Sheet, vocabulary: Vocabulary) -> HeaderScore | None:
    """The score of the best header among a sheet's first rows, or `None` if none names a variable."""
    return max(_header_scores(sheet, vocabulary).values(), default=None)


def header_line(sheet: Sheet, vocabulary: Vocabulary) -> int | None:
    scores = _header_scores(without_struck_text(sheet), vocabulary)
    return max(scores, key=scores.__getitem__, default=None)


def _header_scores(sheet: Sheet, vocabulary: Vocabulary) -> dict[int, HeaderScore]:
    """By line, the score of each of the first rows that could be the header."""
    scores = {}
    for index, row in enumerate(sheet.rows[:ROWS_SEARCHED]):
        rows_below = sheet.rows[index + 1 : index + ROWS_SEARCHED]
        if score := _score_as_header(row, rows_below, vocabulary):
            scores[row.line] = score
    return scores


def _score_as_header(row: Row, rows_below: list[Row], vocabulary: Vocabulary) -> HeaderScore | None:
    """Scores a row by its number of known headings, or gives `None` if it names nothing of the product.

    A title may name a variable too, so on a tie a row with several cells beats a row with one.
    """
    known = set()
    for column, cell in enumerate(row.cells):
        if not cell:
            continue
        if fitting := variables_fitting(cell, vocabulary):
            known.add(fitting[0])
            continue
        # The marks tell a header of codes from an order that is given in codes.
        is_code = choices_marked(cell, column, rows_below, vocabulary) and _is_filled(column, rows_below)
        if is_code or list_headed(cell, column, rows_below, vocabulary):
            known.add(cell)
    if not known:
        return None
    words = {heading_word(cell) for cell in row.filled}.intersection(LABEL_WORDS + COUNT_WORDS)
    has_several_cells = len(row.filled) > 1
    return len(known) + len(words), has_several_cells


def _is_filled(column: int, rows: list[Row]) -> bool:
    return any(row.text(column) for row in rows)


class OrderSheet:
    """A sheet whose row at `line` is a header of orders. Making one redacts the rows of `sheet` in place."""

    def __init__(self, sheet: Sheet, line: int, vocabulary: Vocabulary, answers: Answers) -> None:
        self._vocabulary = vocabulary
        header = unstruck_header(sheet.row_at(line), sheet, answers.choices)
        self.columns = OrderColumns(sheet, header, vocabulary, answers.choices)
        redacted = self._redacted(sheet, line)
        answers = replace(answers, roles=self.columns.roles)
        self.listing = Listing(redacted, header_index=0, kind=Kind.ORDERS, answers=answers)
        self.columns.raise_doubts(self.listing)
        #: The rows that are orders, without totals, footers and other tables.
        self.rows = self._order_rows()

    @property
    def lists_every_value(self) -> bool:
        """Whether each variable's column has as many different texts as the variable has values, or more."""
        for name, column in self.columns.of_variables.items():
            texts = {row.text(column) for row in self.rows} - {""}
            if len(texts) < len(self._vocabulary[name].values):
                return False
        return True

    # Its columns

    def _redacted(self, sheet: Sheet, line: int) -> Sheet:
        """The sheet from its header on, without any text from the columns that are not read."""
        roles = self.columns.roles
        header, *rows = sheet.rows[sheet.index_of(line) :]
        # A variable whose heading is struck out keeps its cells, as the person may answer that it counts.
        kept_columns = set(self.columns.in_doubt)
        for column, heading in enumerate(header.cells):
            if roles[column] or self._names_something(heading, column, rows):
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

    def _names_something(self, heading: str, column: int, rows: list[Row]) -> bool:
        vocabulary = self._vocabulary
        return bool(
            variables_fitting(heading, vocabulary) or choices_marked(heading, column, rows, vocabulary)
        )

    def _redact_cells(self, row: Row, columns: list[int]) -> None:
        first_column = row.first_column
        for column in columns:
            if cell := row.text(column):
                row.cells[column] = self._redacted_first_cell(cell) if column == first_column else _REDACTED

    def _redacted_first_cell(self, cell: str) -> str:
        """A harmless text that still tells whether the cell's row is a total, a remark or a header."""
        if is_total(cell) or heading_word(cell) in COUNT_WORDS:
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
        """The cells that hold a value of their column's variable, a mark under a code, or listed options."""
        cells = []
        for name, column in self.columns.of_variables.items():
            cell = row.text(column)
            if cell and values_fitting(cell, self._vocabulary[name]):
                cells.append(cell)
        for column in self.columns.of_product:
            cell = row.text(column)
            if cell and self.columns.says_something(column, cell):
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
        variable_count = len(self.columns.of_product)
        if variable_count > 1 and len(self._cells_naming_variables(header)) >= variable_count:
            self.listing.sheet.fail("Another table begins here. Give it a sheet of its own.", header)
        message = "Another table begins here, and is left out to the end of the sheet."
        self.listing.warn("table", message, header)

    def _repeats_header(self, row: Row) -> bool:
        headings = self.listing.header.cells
        columns = self.columns.of_product
        return all(row.text(column).casefold() == headings[column].casefold() for column in columns)

    def _why_no_order(self, row: Row) -> str:
        """Words to follow "This row" in a warning, or an empty text if the row is an order."""
        first_cell = row.cells[row.first_column]
        if self._is_total(row, first_cell):
            return "is a total, not an order"
        if not any(map(row.text, self.columns.of_product)):
            # An empty list says that nothing is chosen.
            has_empty_list = bool(self.columns.of_lists) and len(row.filled) > 1
            is_order = has_empty_list or self._has_order_number(row)
            return "" if is_order else "has no value for any variable, so it is no order"
        if self._repeats_header(row) and not self._cells_with_values(row):
            return "repeats the header"
        if self._looks_like_remark(row, first_cell) and not self._cells_with_values(row):
            return "is a remark, not an order"
        return ""

    def _has_order_number(self, row: Row) -> bool:
        return self.columns.label is not None and bool(_ORDER_NUMBER.fullmatch(row.text(self.columns.label)))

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
        if len(values) != 1 or len(self.columns.of_product) < 2:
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
        if self.columns.count is None:
            return self.columns.label is not None and not row.text(self.columns.label)
        counts = [row_above.text(self.columns.count) for row_above in rows_above]
        total = sum(int(count) for count in counts if count.isdecimal() and len(count) < _LONGEST_COUNT)
        return row.text(self.columns.count) == str(total)


def _is_always_filled(column: int, rows: list[Row]) -> bool:
    return all(row.text(column) for row in rows)
