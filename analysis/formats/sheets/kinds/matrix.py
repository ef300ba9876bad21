"""A sheet with one variable's values down the side, another's across the top, and marks. It is one rule."""

from itertools import product

from analysis.errors import Problems
from analysis.formats.gathering import unknown
from analysis.formats.sheets.cells.known_values import value_in, values_fitting
from analysis.formats.sheets.cells.marks import Mark, read_mark
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, unwrapped
from analysis.formats.sheets.interview import grid_of
from analysis.formats.sheets.kinds.matrix_layout import (
    OPTION_WORDS,
    ROWS_TRIED,
    axis_names,
    count_fitting,
    label_column,
    marked_columns,
    marked_rows,
    variables_having,
)
from analysis.formats.sheets.kinds.matrix_marks import MatrixMarks
from analysis.formats.sheets.layout.legends import legend_in
from analysis.formats.sheets.layout.listing import Listing, heading_word
from analysis.language.formulas import Constant, Formula, Not, Table
from analysis.names import shown
from analysis.vocabulary import Variable, Vocabulary

_NAME_THEM = "Name its variables in the corner, as in “Motor / Battery”."
_OPTIONS_DOWN_THE_SIDE = (
    "This looks like a grid with an option in each row, which cannot be read: a matrix allows just one of "
    "its rows at a time. If that is meant, name their variable in the corner. Otherwise list the options, "
    "and write a rule for each that some models lack."
)


class Matrix:
    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._rows = marked_rows(listing.body)
        self._side = label_column(self._rows)
        self._tops = marked_columns(listing.header, self._side, self._rows)
        if not (self._rows and self._tops):
            self._sheet.fail("A matrix needs values across the top, and rows under them.", listing.header)
        corner = self._sheet.cell(listing.header, self._side)
        self._is_named_by_person = len(set(listing.answers.axes) - {""}) == 2
        self._named = listing.answers.axes if self._is_named_by_person else axis_names(corner)
        self._hinted = [corner, *axis_names(self._sheet.name)]

    def labels(self) -> dict[str, list[tuple[Row, int]]]:
        """For each of its two variables, the cells that hold its values."""
        names = self._named or self._hinted[1:]
        if heading_word((self._named or self._hinted)[0]) in OPTION_WORDS and not self._is_named_by_person:
            self._sheet.fail(_OPTIONS_DOWN_THE_SIDE, self._listing.header, self._side)
        if len(set(names)) != 2:
            self._sheet.fail(f"This looks like a matrix. {_NAME_THEM}", self._listing.header, self._side)
        self._warn_if_like_a_table(names)
        return dict(zip(names, self._places(), strict=True))

    def _warn_if_like_a_table(self, names: list[str]) -> None:
        """A variant table may well begin with a column `Make/Model`, and go on with yes/no columns."""
        header = self._listing.header
        corner = header.text(self._side)
        is_all_words = all(row.text(at).isalnum() for row in self._rows for at in self._tops)
        if corner == "/".join(names) and is_all_words and not self._listing.answers.kind:
            reading = f"{shown(corner)} is read as the two variables of a matrix."
            advice = "If each column is a variable, take the slash out of this name."
            self._listing.warn("corner", f"{reading} {advice}", header, self._side)

    def _places(self) -> tuple[list[tuple[Row, int]], list[tuple[Row, int]]]:
        return [(row, self._side) for row in self._rows], [(self._listing.header, at) for at in self._tops]

    def rule(self, vocabulary: Vocabulary, problems: Problems) -> Formula:
        """It lists what is forbidden, so that it says nothing of values that it leaves out."""
        down, across = self._variables(vocabulary)
        self._take_back_values(down, across)
        side_places, top_places = self._places()
        sides = self._values(down, side_places, problems)
        tops = self._values(across, top_places, problems)
        problems.raise_any()
        allowed = dict(zip(sides, self._allowed(problems), strict=True))
        self._listing.warn_of_unread_columns({self._side, *self._tops}, self._rows)
        self._listing.finding.grid = grid_of(
            [f"{down.name} / {across.name}", *tops],
            [[side, *marks] for side, marks in allowed.items()],
            len(sides),
        )
        forbidden = [
            (side, top) for side in sides for top, ok in zip(tops, allowed[side], strict=True) if not ok
        ]
        if not forbidden:
            message = "Every mark of this matrix is read as “allowed”, so it forbids nothing."
            self._listing.warn("nothing", message, self._listing.header, self._side)
            return Constant(True)
        return Not(Table((down.name, across.name), tuple(forbidden)))

    def _take_back_values(self, down: Variable, across: Variable) -> None:
        """A row or a column that names a value is no remark, whatever it looks like."""
        header = self._listing.header
        beside = range(self._side + 1, len(header.cells))
        self._tops = sorted({*self._tops, *(at for at in beside if header.cells[at] in across.value_names)})
        lines = {row.line for row in self._rows}
        labels = {row.text(self._side) for row in self._rows}
        for row in self._listing.body:
            label = row.text(self._side)
            if label not in labels and values_fitting(label, down) and not self._is_legend(row):
                lines.add(row.line)
        self._rows = [row for row in self._listing.body if row.line in lines]

    def _is_legend(self, row: Row) -> bool:
        return len(row.filled) > 1 and bool(legend_in([row]))

    def _variables(self, vocabulary: Vocabulary) -> tuple[Variable, Variable]:
        labels = [[self._sheet.cell(*place) for place in places[:ROWS_TRIED]] for places in self._places()]

        def fit(pair: tuple[Variable, Variable]) -> int:
            return sum(map(count_fitting, labels, pair))

        if self._named:
            first, second = (self._variable_named(name, vocabulary) for name in self._named)
            pairs = [max([(first, second), (second, first)], key=fit)]
        else:
            downs, acrosses = (self._candidates(some, vocabulary) for some in labels)
            pairs = [(down, across) for down, across in product(downs, acrosses) if down is not across]
        if len(pairs) != 1 or pairs[0][0] is pairs[0][1]:
            fault = f"It is not clear which two variables this matrix is about. {_NAME_THEM}"
            self._sheet.fail(fault, self._listing.header, self._side)
        return pairs[0]

    def _variable_named(self, name: str, vocabulary: Vocabulary) -> Variable:
        fitting = variables_fitting(self._listing.spellings.get(name, name), vocabulary)
        if len(fitting) == 1:
            return vocabulary[fitting[0]]
        fault = unknown("variable", name, vocabulary.names.nearest(name))
        if heading_word(name) in OPTION_WORDS:
            fault = _OPTIONS_DOWN_THE_SIDE
        self._sheet.fail(fault, self._listing.header, self._side)

    def _candidates(self, labels: list[str], vocabulary: Vocabulary) -> list[Variable]:
        """A few variables that have these values. One that the corner or the sheet's name mentions wins."""
        hinted = {name for hint in self._hinted for name in vocabulary.names.fitting(hint)}
        found = variables_having(labels, vocabulary)
        return ([variable for variable in found if variable.name in hinted] or found)[:3]

    def _values(self, variable: Variable, places: list[tuple[Row, int]], problems: Problems) -> list[str]:
        values: dict[str, None] = {}
        for row, column in places:
            with problems.collected():
                value = value_in(self._sheet, row, column, variable, unwrapped(self._sheet.cell(row, column)))
                if value in values:
                    self._sheet.fail(f"{shown(value)} stands twice in this matrix. Keep one.", row, column)
                values[value] = None
        return list(values)

    def _allowed(self, problems: Problems) -> list[list[bool]]:
        """For each row, whether each of its pairs is allowed."""
        for row in self._rows:
            self._listing.check_width(row)
        legend = MatrixMarks(self._listing, self._rows, self._tops, self._around()).settle(problems)
        is_swapped = self._listing.answers.marks_forbidden
        if read_mark("", legend) is Mark.NO and not is_swapped:
            self._warn_of_blank_lines()
        allowed = []
        for row in self._rows:
            marks = [read_mark(row.text(at), legend) for at in self._tops]
            allowed.append([(mark is not Mark.NO) != is_swapped for mark in marks])
        return allowed

    def _around(self) -> list[Row]:
        """All that is no part of the matrix. A later legend wins, so the sheet's own come last."""
        listing = self._listing
        lines = {row.line for row in self._rows}
        below = [row for row in listing.body if row.line not in lines]
        for row in below:
            listing.warn("footnote", "This row stands apart, and is not read as a row of the matrix.", row)
        corner = Row(listing.header.line, [listing.header.text(self._side)])
        inside = {self._side, *self._tops}
        beside = [row.without(inside) for row in (listing.header, *self._rows)]
        return [*self._sheet.legend_rows, *listing.titles, corner, *beside, *below]

    def _warn_of_blank_lines(self) -> None:
        header = self._listing.header
        for column in self._tops:
            if not any(row.text(column) for row in self._rows):
                message = f"This column is wholly blank, so no row goes with {shown(header.cells[column])}."
                self._listing.warn("blank column", message, header, column)
        for row in self._rows:
            if not any(map(row.text, self._tops)):
                message = f"This row is wholly blank, so no column goes with {shown(row.text(self._side))}."
                self._listing.warn("blank row", message, row, self._side)
