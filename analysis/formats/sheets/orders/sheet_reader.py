"""Turns the rows of one sheet of orders into their stored form.

A file may have 250,000 orders, so it is read column by column. Each distinct text of a column is looked up
once, and each cell then becomes one character, which stands for its value (see `analysis/orders.py`).
So an order is a short text, with a character for each variable that the file has a column for. The character
says where the value stands in that `Column`'s list of values.

A `Column` belongs to the whole file. Where a variable's cells stand in one sheet is called their `position`.
"""

from collections.abc import Mapping

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.formats.notices import about
from analysis.formats.sheets.cells.known_values import ambiguity_message, values_fitting, yes_or_no
from analysis.formats.sheets.cells.ticks import TickColumns
from analysis.formats.sheets.grid import Row, Unreadable
from analysis.formats.sheets.orders.coded_columns import CodedColumns
from analysis.formats.sheets.orders.list_columns import ListReader, SheetLists
from analysis.formats.sheets.orders.order_file import OrderFile, OrderRow
from analysis.formats.sheets.orders.order_sheet import OrderSheet
from analysis.names import one_line, shown
from analysis.numerals import Number, read_number
from analysis.orders import BLANK, Column, Legend, cell_code
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary

_LARGEST_COUNT = 1_000_000_000
_LONGEST_TEXT = 200
_MOST_HEADINGS_NAMED = 12
#: A heading that is this like a variable's name may be that name, misspelt.
_LIKENESS_OF_A_TYPO = 0.7


class SheetReader:
    """Adds one sheet's columns and orders to a file."""

    def __init__(
        self, orders: OrderSheet, vocabulary: Vocabulary, file: OrderFile, lists: Mapping[str, ListReader]
    ) -> None:
        self._orders = orders
        self._columns = orders.columns
        self._lists = lists
        self._listing = orders.listing
        self._sheet = orders.listing.sheet
        self._vocabulary = vocabulary
        self._file = file

    def add_columns(self) -> None:
        file = self._file
        known = {column.variable for column in file.columns}
        file.columns += [Column(name) for name in self._columns.variables if name not in known]
        ignored = self._columns.ignored
        if ignored:
            file.ignored += [_shortened(heading) for heading in ignored if heading not in file.ignored]
            file.warnings.append(self._warning_about_ignored(ignored))

    def _warning_about_ignored(self, headings: list[str]) -> Problem:
        subject = "These columns name no variable, and are left out"
        sentences = about(subject, headings, most=_MOST_HEADINGS_NAMED)
        for heading in headings[:_MOST_HEADINGS_NAMED]:
            nearest = self._vocabulary.names.nearest(heading, likeness=_LIKENESS_OF_A_TYPO)
            if nearest and nearest not in self._columns.of_variables:
                sentences.append(f"Should {shown(heading)} be {shown(nearest)}?")
        header = self._listing.header
        return self._sheet.problem(" ".join(sentences), header, header.cells.index(headings[0]))

    def add_rows(self, problems: Problems) -> None:
        rows, weights = self._rows_and_weights(problems)
        room = limits.ORDERS - len(self._file.rows)
        if len(rows) > room:
            raise over_limit(limits.ORDERS, "orders", rows[room].line)
        ticks = TickColumns(self._listing, rows, self._positions_of_marks())
        encoded_columns = [
            self._encode_column(column, rows, ticks, problems) for column in self._file.columns
        ]
        encoded_rows = ["".join(characters) for characters in zip(*encoded_columns, strict=True)]
        if self._lists:
            encoded_rows = self._with_lists(rows, encoded_rows or [""] * len(rows), problems)
        for row, weight, cells in zip(rows, weights, encoded_rows, strict=True):
            label = self._label(row, problems)
            self._file.rows.append(OrderRow(self._sheet.name, row.line, label, weight, cells))

    def _positions_of_marks(self) -> list[int]:
        own = self._columns.of_variables
        positions = [position for name, position in own.items() if self._vocabulary[name].yes]
        for by_value in self._columns.of_values.values():
            positions += by_value.values()
        return positions

    def _with_lists(self, rows: list[Row], encoded_rows: list[str], problems: Problems) -> list[str]:
        """Each row's cells, followed by those of the file's lists."""
        legend = Legend(self._file.columns, self._vocabulary)
        lists = SheetLists(self._listing, self._columns, self._lists, self._vocabulary)
        with_lists = []
        for row, cells in zip(rows, encoded_rows, strict=True):
            stated = dict(legend.choices(cells))
            with_lists.append(cells + lists.cells_of(row, stated, problems))
        return with_lists

    def _rows_and_weights(self, problems: Problems) -> tuple[list[Row], list[int]]:
        """The rows whose count is not 0, padded to the header's width, and their counts."""
        rows = []
        weights = []
        width = len(self._listing.header.cells)
        count_column = self._columns.count
        for row in self._orders.rows:
            row.cells.extend([""] * (width - len(row.cells)))
            try:  # This is quicker than `problems.collected()`.
                self._listing.check_width(row)
                weight = 1 if count_column is None else self._count(row, count_column)
            except InputError as error:
                problems.add(*error.problems)
                continue
            if weight:
                rows.append(row)
                weights.append(weight)
        return rows, weights

    def _count(self, row: Row, position: int) -> int:
        cell = self._sheet.cell(row, position)
        if not cell:
            self._listing.warn("no count", "This row has no count, so it counts once.", row, position)
            return 1
        number = read_number(cell)
        if number and number.is_ambiguous:
            fault = f"{shown(cell)} can be read in two ways. Write the count in digits only."
            self._sheet.fail(fault, row, position)
        if number is None or not _is_count(number):
            fault = f"A count is a whole number from 0 to {_LARGEST_COUNT:,}, not {shown(cell)}."
            self._sheet.fail(fault, row, position)
        count = int(number.amount)
        if count == 0:
            self._listing.warn("count of 0", "This row has a count of 0, and is left out.", row, position)
        return count

    def _label(self, row: Row, problems: Problems) -> str:
        if self._columns.label is None:
            return ""
        return _shortened(self._text(row, self._columns.label, problems))

    def _text(self, row: Row, position: int, problems: Problems) -> str:
        """A cell's text. An unreadable cell is added to the problems, and reading goes on."""
        cell = row.cells[position]
        if isinstance(cell, Unreadable):
            problems.add(self._sheet.problem(cell, row, position))
        return cell

    def _encode_column(self, column: Column, rows: list[Row], ticks: TickColumns, problems: Problems) -> str:
        """A character for each row's cell in one of the file's columns. New values are added to `column`."""
        variable = self._vocabulary[column.variable]
        position = self._columns.of_variables.get(variable.name)
        if position is None:
            cells = [""] * len(rows)
            values_by_text = {}
        else:
            cells = [row.cells[position] for row in rows]
            values_by_text = self._values_by_text(variable, rows, cells, ticks, problems)
        if variable.name in self._columns.of_values:
            coded = CodedColumns(self._listing, variable, self._columns.of_values[variable.name], ticks)
            stated = [values_by_text.get(cell, "") for cell in cells]
            cells = list(map(coded.value_in, rows, stated))
            values_by_text = {value: value for value in cells if value}
        characters = _assign_characters(column, values_by_text)
        return "".join(map(characters.__getitem__, cells))

    def _values_by_text(
        self, variable: Variable, rows: list[Row], cells: list[str], ticks: TickColumns, problems: Problems
    ) -> dict[str, str]:
        """The value that each distinct text in a variable's own column stands for. It has these `cells`."""
        position = self._columns.of_variables[variable.name]
        if cells and not any(cells):
            self._warn_of_blank_column(variable, position)
        # Reversed, so that each text is left with the first row that has it.
        first_rows = dict(zip(reversed(cells), reversed(rows), strict=True))
        truths = ticks.truths(position) if variable.yes else {}
        values_by_text = {}
        for text in _in_encoding_sequence(list(first_rows), variable):
            if text in truths:
                values_by_text[text] = yes_or_no(variable, truths[text])
            elif text:
                values_by_text[text] = self._value(variable, first_rows[text], position, problems)
        return values_by_text

    def _warn_of_blank_column(self, variable: Variable, position: int) -> None:
        message = f"The column {shown(variable.name)} is wholly blank, so the orders say nothing of it."
        if variable.yes:
            message += " If none of them has it, write “no”."
        self._listing.warn("blank column", message, self._listing.header, position)

    def _value(self, variable: Variable, row: Row, position: int, problems: Problems) -> str:
        """The value that a cell stands for. Any other text stays as it is, and makes its order unknown."""
        cell = self._text(row, position, problems)
        fitting = values_fitting(cell, variable)
        if len(fitting) > 1:
            problems.add(self._sheet.problem(ambiguity_message(cell, fitting), row, position))
        return fitting[0] if fitting else _shortened(cell)


def _is_count(number: Number) -> bool:
    if number.unit and not same_unit(number.unit, "pcs"):
        return False
    amount = number.amount
    return 0 <= amount <= _LARGEST_COUNT and amount % 1 == 0


def _shortened(text: str) -> str:
    return one_line(text)[:_LONGEST_TEXT]


def _in_encoding_sequence(texts_from_bottom: list[str], variable: Variable) -> list[str]:
    """A column's distinct texts, in the sequence in which their values get their characters.

    The sequence has no meaning, and neither has the exception for crosses. But it must not change: the
    characters go into an upload's stored digest, by which the same file is recognized when it is uploaded
    again.
    """
    has_only_crosses = {text.casefold() for text in texts_from_bottom} - {""} == {"x"}
    if variable.yes and has_only_crosses:
        return texts_from_bottom
    return texts_from_bottom[::-1]


def _assign_characters(column: Column, values_by_text: dict[str, str]) -> dict[str, str]:
    """Adds the new values to a column, and gives the character that stands for each text."""
    column.values = list(dict.fromkeys([*column.values, *values_by_text.values()]))
    indexes = {value: index for index, value in enumerate(column.values)}
    characters = {"": BLANK}
    for text, value in values_by_text.items():
        characters[text] = cell_code(indexes[value])
    return characters
