"""Reads matrices: one variable's values down the side, another's across the top, and marks between them.

    Desk / Legs  fixed  electric
    oak          x      x
    glass        x

The *corner* is the cell `Desk / Legs`, and the *labels* are the cells with values: oak and glass down the
*side*, and fixed and electric across the *top*. The whole matrix is one rule, which here forbids glass with
electric. This module finds the two variables and their values. `matrix_layout.py` finds the rows and columns,
and `matrix_marks.py` settles what the marks mean.
"""

from itertools import product
from typing import NamedTuple, NoReturn

from analysis.errors import Problems
from analysis.formats.rule_collection import no_such_name
from analysis.formats.sheets.cells.known_values import value_in, values_fitting
from analysis.formats.sheets.cells.marks import Mark, read_mark
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Place, Row, unwrapped
from analysis.formats.sheets.interview import grid_of
from analysis.formats.sheets.kinds.availability.headings import says_options
from analysis.formats.sheets.kinds.matrix_layout import (
    LABELS_TRIED,
    axis_names,
    columns_of_matrix,
    count_values_among,
    rows_of_matrix,
    variables_with_values,
)
from analysis.formats.sheets.kinds.matrix_marks import MatrixMarks
from analysis.formats.sheets.layout.legends import legend_in
from analysis.formats.sheets.layout.listing import Listing, label_column
from analysis.language.formulas import Constant, Formula, Not, Table
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_NAME_THEM = (
    "Name its variables in the corner, as in “Motor / Battery”. If each row is an option of its own, write "
    "“Option / Model” there."
)
#: This many candidates for an axis are enough to tell that its variable is not clear.
_MOST_CANDIDATES = 3


class _Axes(NamedTuple):
    """The variable whose values are down the side, and the one whose values are across the top."""

    side: Variable
    top: Variable


class Matrix:
    """The reader of one matrix."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._rows = rows_of_matrix(listing.body)
        self._label_column = label_column(self._rows)
        self._columns = columns_of_matrix(listing.header, self._label_column, self._rows)
        if not self._rows or not self._columns:
            listing.fail_at_header("A matrix needs values across the top, and rows under them.")
        self._corner = self._sheet.cell(listing.header, self._label_column)
        self._is_named_by_person = len(set(listing.answers.axes) - {""}) == 2
        #: The names of its two variables as the person or the corner states them, or else none.
        self._stated_names = listing.answers.axes if self._is_named_by_person else axis_names(self._corner)

    def label_places(self) -> dict[str, list[Place]]:
        """By the name of each of its two variables, the cells with the labels, to infer values from."""
        names = self._stated_names or axis_names(self._sheet.name)
        if len(set(names)) != 2:
            self._fail_at_corner(f"This looks like a matrix. {_NAME_THEM}")
        self._warn_if_like_a_table(names)
        side_name, top_name = names
        if says_options(top_name) and not self._listing.answers.kind:
            reading = f"{shown(top_name)} is read as one variable, so just one column is chosen at a time."
            advice = "If each is an option of its own, put the options down the side."
            self._listing.warn("options", f"{reading} {advice}", self._listing.header, self._label_column)
        return {side_name: self._side_places(), top_name: self._top_places()}

    def _warn_if_like_a_table(self, names: list[str]) -> None:
        """Warns if the corner may be a single name with a slash, such as `Make/Model`.

        The sheet would then be a variant table, with that variable in its first column and yes/no variables
        after it.
        """
        if self._corner != "/".join(names) or self._listing.answers.kind:
            return
        if all(row.text(column).isalnum() for row, column in product(self._rows, self._columns)):
            reading = f"{shown(self._corner)} is read as the two variables of a matrix."
            advice = "If each column is a variable, take the slash out of this name."
            self._listing.warn("corner", f"{reading} {advice}", self._listing.header, self._label_column)

    def rule(self, vocabulary: Vocabulary, problems: Problems) -> Formula:
        """A rule that lists the forbidden pairs, so that it says nothing of values that the matrix lacks."""
        listing = self._listing
        axes = self._axes(vocabulary)
        self._restore_columns(axes.top)
        self._restore_rows(axes.side)
        side_values = self._values(axes.side, self._side_places(), problems)
        top_values = self._values(axes.top, self._top_places(), problems)
        problems.raise_any()
        allowed_by_value = dict(zip(side_values, self._allowed_by_row(problems), strict=True))
        listing.warn_of_unread_columns({self._label_column, *self._columns}, self._rows)
        header = [f"{axes.side.name} / {axes.top.name}", *top_values]
        preview_rows: list[list[str | bool | None]] = []
        for side_value, allowed in allowed_by_value.items():
            preview_rows.append([side_value, *allowed])
        listing.finding.grid = grid_of(header, preview_rows, total=len(side_values))

        forbidden_pairs = _forbidden_pairs(allowed_by_value, top_values)
        if not forbidden_pairs:
            message = "Every mark of this matrix is read as “allowed”, so it forbids nothing."
            listing.warn("nothing", message, listing.header, self._label_column)
            return Constant(True)
        return Not(Table((axes.side.name, axes.top.name), tuple(forbidden_pairs)))

    def _side_places(self) -> list[Place]:
        return [Place(row, self._label_column) for row in self._rows]

    def _top_places(self) -> list[Place]:
        return [Place(self._listing.header, column) for column in self._columns]

    def _fail_at_corner(self, message: str) -> NoReturn:
        self._listing.fail_at_header(message, self._label_column)

    # Its variables and their values

    def _axes(self, vocabulary: Vocabulary) -> _Axes:
        """The two variables that the person or the corner names, or else the only two that fit the labels."""
        side_labels = self._first_labels(self._side_places())
        top_labels = self._first_labels(self._top_places())

        def labels_fitting(axes: _Axes) -> int:
            return count_values_among(side_labels, axes.side) + count_values_among(top_labels, axes.top)

        if self._stated_names:
            first, second = [self._variable_named(name, vocabulary) for name in self._stated_names]
            # People name the two in either order.
            pairs = [max(_Axes(first, second), _Axes(second, first), key=labels_fitting)]
        else:
            sides = self._candidates(side_labels, vocabulary)
            tops = self._candidates(top_labels, vocabulary)
            pairs = [_Axes(side, top) for side, top in product(sides, tops)]
        pairs = [axes for axes in pairs if axes.side is not axes.top]
        if len(pairs) != 1:
            self._fail_at_corner(f"It is not clear which two variables this matrix is about. {_NAME_THEM}")
        return pairs[0]

    def _first_labels(self, places: list[Place]) -> list[str]:
        return [self._sheet.cell(row, column) for row, column in places[:LABELS_TRIED]]

    def _variable_named(self, name: str, vocabulary: Vocabulary) -> Variable:
        fitting = variables_fitting(self._listing.spellings.get(name, name), vocabulary)
        if len(fitting) == 1:
            return vocabulary[fitting[0]]
        self._fail_at_corner(no_such_name("variable", name, vocabulary.names.nearest(name)))

    def _candidates(self, labels: list[str], vocabulary: Vocabulary) -> list[Variable]:
        """A few variables that have these labels as values.

        If the corner or the sheet's name mentions some of them, the others are dropped.
        """
        hinted_names = set()
        for hint in (self._corner, *axis_names(self._sheet.name)):
            hinted_names.update(vocabulary.names.fitting(hint))
        variables = variables_with_values(labels, vocabulary)
        hinted_variables = [variable for variable in variables if variable.name in hinted_names]
        return (hinted_variables or variables)[:_MOST_CANDIDATES]

    def _restore_columns(self, variable: Variable) -> None:
        """Takes back each column that was left out as a total or a remark, but is headed by a value."""
        headings = self._listing.header.cells
        columns = set(self._columns)
        for column in range(self._label_column + 1, len(headings)):
            if headings[column] in variable.value_names:
                columns.add(column)
        self._columns = sorted(columns)

    def _restore_rows(self, variable: Variable) -> None:
        """Takes back each row that was left out as a total or a remark, but is labelled with a value.

        The rows were picked before the variable was known, and a variable may have a value such as `Total`.
        """
        lines = {row.line for row in self._rows}
        labels = {row.text(self._label_column) for row in self._rows}
        for row in self._listing.body:
            label = row.text(self._label_column)
            if label in labels or not values_fitting(label, variable):
                continue
            is_legend = len(row.filled) > 1 and legend_in([row])
            if not is_legend:
                lines.add(row.line)
        self._rows = [row for row in self._listing.body if row.line in lines]

    def _values(self, variable: Variable, places: list[Place], problems: Problems) -> list[str]:
        values: dict[str, None] = {}
        for row, column in places:
            with problems.collected():
                label = unwrapped(self._sheet.cell(row, column))
                value = value_in(self._sheet, row, column, variable, label)
                if value in values:
                    self._sheet.fail(f"{shown(value)} stands twice in this matrix. Keep one.", row, column)
                values[value] = None
        return list(values)

    # Its marks

    def _allowed_by_row(self, problems: Problems) -> list[list[bool]]:
        """For each row, whether each of its pairs is allowed."""
        for row in self._rows:
            self._listing.check_width(row)
        legend = MatrixMarks(self._listing, self._rows, self._columns, self._surroundings()).settle(problems)
        is_swapped = self._listing.answers.marks_forbidden
        if read_mark("", legend) is Mark.NO and not is_swapped:
            self._warn_of_blank_columns_and_rows()
        allowed_by_row = []
        for row in self._rows:
            allowed = [read_mark(row.text(column), legend) is not Mark.NO for column in self._columns]
            if is_swapped:
                allowed = [not is_allowed for is_allowed in allowed]
            allowed_by_row.append(allowed)
        return allowed_by_row

    def _surroundings(self) -> list[Row]:
        """All the text in which a legend may stand. It warns of each row that is no part of the matrix.

        A later entry for a sign replaces an earlier one. The sheet's own text comes after that of the
        workbook's legend sheets, so that it overrides them.
        """
        listing = self._listing
        lines = {row.line for row in self._rows}
        other_rows = [row for row in listing.body if row.line not in lines]
        for row in other_rows:
            listing.warn("footnote", "This row stands apart, and is not read as a row of the matrix.", row)
        corner = Row(listing.header.line, [self._corner])
        matrix_columns = {self._label_column, *self._columns}
        beside = [row.without(matrix_columns) for row in (listing.header, *self._rows)]
        return [*self._sheet.legend_rows, *listing.titles, corner, *beside, *other_rows]

    def _warn_of_blank_columns_and_rows(self) -> None:
        header = self._listing.header
        for column in self._columns:
            if not any(row.text(column) for row in self._rows):
                message = f"This column is wholly blank, so no row goes with {shown(header.cells[column])}."
                self._listing.warn("blank column", message, header, column)
        for row in self._rows:
            if not any(row.text(column) for column in self._columns):
                label = row.text(self._label_column)
                message = f"This row is wholly blank, so no column goes with {shown(label)}."
                self._listing.warn("blank row", message, row, self._label_column)


def _forbidden_pairs(allowed_by_value: dict[str, list[bool]], top_values: list[str]) -> list[tuple[str, str]]:
    pairs = []
    for side_value, allowed in allowed_by_value.items():
        for top_value, is_allowed in zip(top_values, allowed, strict=True):
            if not is_allowed:
                pairs.append((side_value, top_value))
    return pairs
