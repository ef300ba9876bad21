"""Tells an availability grid from the sheets that look like one.

    Other sheet    What gives it away
    Matrix         The rows are the values of one variable, which the corner or the known variables say
    Variant table  The columns are headed by variables, or the first is headed `Model`
    Orders         A column is headed `Order`, `Customer` or `Date`
    Price list     The columns hold only amounts, or are headed by words such as `Retail` or `In stock`

Where nothing settles it, marks for both "standard" and "optional" speak for a grid.
"""

from enum import Enum, auto
from typing import NamedTuple

from analysis.formats.sheets.cells.marks import TICKS, Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import LONGEST_UNKNOWN_MARK, Cell
from analysis.formats.sheets.kinds.availability.columns import Columns
from analysis.formats.sheets.kinds.availability.header_search import possible_headers
from analysis.formats.sheets.kinds.matrix_layout import axis_names, variables_with_values
from analysis.formats.sheets.layout.listing import heading_word
from analysis.numerals import read_number
from analysis.vocabulary import Vocabulary

GRID = "grid"
IS_IT_A_GRID = Question(
    "grid",
    "Does this sheet have options down the side, and models across the top?",
    [(GRID, "Yes, each column of marks or prices is a model"), ("other", "No, it is something else")],
    likely=GRID,
)
LIKELY_A_GRID = (
    "This sheet is read as options down the side and models across the top. If that is right, write "
    "“Option / Model” over the options."
)
_MOSTLY = 0.8
_HALF = 0.5
#: Unlike `included`, these do not stand for a price of 0 in a price list.
_STANDARDS = ("s", "std", "standard", "■", "●")
#: With one of these over the options, a sheet is an option list unless it plainly has models.
_WORDS_OF_A_LIST = ("value", "label", "name", "choice")


class _Verdict(Enum):
    NO = auto()
    LIKELY = auto()
    SURE = auto()


class FoundGrid(NamedTuple):
    #: The lowest row of the header.
    row: Row
    is_sure: bool


def find_grid(sheet: Sheet, known: Vocabulary | None, list_header: Row | None) -> FoundGrid | None:
    for index in possible_headers(sheet, list_header):
        verdict = _Evidence(sheet, index, known or Vocabulary([])).verdict()
        if verdict is not _Verdict.NO:
            return FoundGrid(sheet.rows[index], is_sure=verdict is _Verdict.SURE)
    return None


class _Evidence:
    """What speaks for and against a grid under the header whose lowest row is at `index`."""

    def __init__(self, sheet: Sheet, index: int, known: Vocabulary) -> None:
        self._sheet = sheet
        self._known = known
        self._columns = Columns(sheet, index)
        self._headings = self._columns.header.headings
        self._cells: list[Cell] = []
        for column in self._columns.of_models:
            self._cells += self._columns.cells(column)

    def verdict(self) -> _Verdict:
        if not self._cells or self._is_another_kind():
            return _Verdict.NO
        has_known_models = self._has_known_models()
        if not self._has_enough_marks(has_known_models):
            return _Verdict.NO
        is_one_label = len([role for role in self._columns.roles if role in roles.LABEL_ROLES]) == 1
        if is_one_label and not roles.role_of(self._corner):
            return self._against_a_matrix(has_known_models)
        if is_one_label and axis_names(self._corner) and not roles.says_options(self._corner):
            return self._under_two_names()
        if self._is_like_a_table() and not has_known_models:
            return _Verdict.NO
        if not has_known_models and not self._marks() and any(cell.price for cell in self._cells):
            return self._of_amounts_alone()
        if self._is_beside_a_category() and not has_known_models:
            return self._against_a_price_list()
        if has_known_models or roles.says_options(self._corner) or self._has_standard_and_optional():
            return _Verdict.SURE
        return _Verdict.LIKELY if self._has_symbols() else _Verdict.NO

    @property
    def _option_column(self) -> int:
        return self._columns.roles.index(roles.OPTION)

    @property
    def _corner(self) -> str:
        return self._headings[self._option_column]

    def _model_labels(self) -> list[str]:
        return self._columns.header.model_labels(self._columns.of_models)

    def _has_known_models(self) -> bool:
        return bool(variables_with_values(self._model_labels(), self._known))

    def _is_another_kind(self) -> bool:
        if any(roles.is_of_orders(heading) for heading in self._headings):
            return True
        labels = self._model_labels()
        if all(roles.role_of(label) for label in labels):  # Such as `Value` and `Code`, which head a list.
            return True
        if self._has_models_down_the_side() or self._has_marks_for_names():
            return True
        variables = [label for label in labels if variables_fitting(label, self._known)]
        if 2 * len(variables) > len(labels) and not self._has_known_models():
            return True
        side_name = (axis_names(self._corner) or [self._corner])[0]
        is_side_a_variable = bool(variables_fitting(side_name, self._known))
        return is_side_a_variable and self._rows_are_values_of_one_variable()

    def _has_marks_for_names(self) -> bool:
        names = self._columns.texts(self._option_column)
        return not roles.role_of(self._corner) and all(is_usual_mark(name) for name in names)

    def _under_two_names(self) -> _Verdict:
        """A corner such as `Category / Model` names the variables of a matrix. `Item / Model` may not."""
        is_category = roles.role_of(self._corner) == roles.CATEGORY
        return _Verdict.LIKELY if self._has_standard_and_optional() and not is_category else _Verdict.NO

    def _is_like_a_table(self) -> bool:
        """A variant table has the same value in many rows, where a grid has each option once."""
        labels = self._columns.texts(self._option_column)
        is_announced = bool(roles.variable_in_corner(self._corner))
        has_only_yes_and_no = self._marks() <= {Mark.YES, Mark.NO}
        return has_only_yes_and_no and not is_announced and len(set(labels)) < _MOSTLY * len(labels)

    def _has_models_down_the_side(self) -> bool:
        """A corner such as `Trim` may also name its row, if that has known models or stands under bodies."""
        before_the_marks = self._headings[: self._columns.of_models[0]]
        if not any(roles.says_models(heading) for heading in before_the_marks):
            return False
        has_upper_rows = bool(self._columns.header.upper_rows(self._columns.of_models))
        return not roles.says_models(self._corner) or not (has_upper_rows or self._has_known_models())

    def _has_enough_marks(self, has_known_models: bool) -> bool:
        is_announced = roles.says_options(self._corner) and bool(roles.variable_in_corner(self._corner))
        is_expected = is_announced or has_known_models or bool(self._columns.legend)
        if len(self._columns.of_models) == 1 and not is_expected:
            return False
        unknown = [cell for cell in self._cells if not self._columns.is_readable(cell)]
        share_of_marks = 1 - len(unknown) / len(self._cells)
        if is_announced or share_of_marks >= _MOSTLY:
            return True
        could_be_marks = all(len(cell.mark) <= LONGEST_UNKNOWN_MARK for cell in unknown)
        has_some = share_of_marks >= _HALF or (
            could_be_marks and bool(self._marks() or roles.says_options(self._corner))
        )
        return has_some and bool(roles.role_of(self._corner))

    def _is_beside_a_category(self) -> bool:
        return roles.CATEGORY in self._columns.roles or roles.PRICE in self._columns.roles

    def _against_a_price_list(self) -> _Verdict:
        if self._has_standard_and_optional() or roles.variable_in_corner(self._corner):
            return _Verdict.SURE
        if heading_word(self._corner) in _WORDS_OF_A_LIST or not self._marks():
            return _Verdict.NO
        if any(cell.price for cell in self._cells):
            has_standards = any(sign_of(cell.mark) in _STANDARDS for cell in self._cells)
            has_gaps = Mark.NO in self._marks() and self._has_symbols()
            return _Verdict.LIKELY if has_standards or has_gaps else _Verdict.NO
        is_plainly_marked = self._has_symbols() and roles.PRICE not in self._columns.roles
        return _Verdict.SURE if is_plainly_marked else _Verdict.LIKELY

    def _of_amounts_alone(self) -> _Verdict:
        """Numbers without a currency may measure anything, and several columns of money may be no models."""
        if roles.variable_in_corner(self._corner):
            return _Verdict.SURE
        numbers = [read_number(cell.price) for cell in self._cells]
        has_currency = any(number and number.unit for number in numbers)
        is_named_by_options = roles.says_options(self._corner) and roles.PRICE not in self._columns.roles
        is_like_a_catalogue = has_currency or roles.CATEGORY in self._columns.roles
        return _Verdict.LIKELY if is_like_a_catalogue and is_named_by_options else _Verdict.NO

    def _against_a_matrix(self, has_known_models: bool) -> _Verdict:
        """Judges a sheet with one column of labels, and a corner that does not say what they are."""
        has_named_axes = axis_names(self._corner) or axis_names(self._sheet.name)
        if has_named_axes or self._rows_are_values_of_one_variable():
            return _Verdict.NO
        labels = self._columns.texts(self._option_column)
        if has_known_models and any(variables_fitting(label, self._known) for label in labels):
            return _Verdict.SURE
        if not self._has_standard_and_optional():
            return _Verdict.NO
        if self._has_two_standards_on_a_model():  # The values of one variable could not be.
            return _Verdict.LIKELY if self._corner and not has_known_models else _Verdict.SURE
        return _Verdict.LIKELY if has_known_models else _Verdict.NO

    def _has_two_standards_on_a_model(self) -> bool:
        for column in self._columns.of_models:
            signs = [sign_of(cell.mark) for cell in self._columns.cells(column)]
            standards = [sign for sign in signs if sign in _STANDARDS or sign == "included"]
            if len(standards) > 1:
                return True
        return False

    def _rows_are_values_of_one_variable(self) -> bool:
        labels = self._columns.texts(self._option_column)
        if any(variables_fitting(label, self._known) for label in labels):
            return False
        return bool(labels) and bool(variables_with_values(labels, self._known))

    def _marks(self) -> set[Mark]:
        """The meanings of the marks. The digits 0 and 1 are left out, as they may be amounts."""
        texts = {cell.mark for cell in self._cells if cell.mark and not cell.mark.isdecimal()}
        legend = {sign: entry.mark for sign, entry in self._columns.legend.items() if entry.mark}
        marks = [read_mark(text, legend) for text in texts]
        return {mark for mark in marks if mark}

    def _has_standard_and_optional(self) -> bool:
        marks = self._marks() | {entry.mark for entry in self._columns.legend.values()}
        has_dots = any(sign_of(cell.mark) == "●" for cell in self._cells)
        return Mark.OPTIONAL in marks and (Mark.STANDARD in marks or has_dots)

    def _has_symbols(self) -> bool:
        """Whether it has a mark other than the words yes and no, which any table may have."""
        signs = {sign_of(cell.mark) for cell in self._cells if self._columns.is_readable(cell)}
        words = {sign for sign in TICKS if sign.isalpha()} | {"", "n", "no", "false", "0", "1"}
        return bool(signs - words)
