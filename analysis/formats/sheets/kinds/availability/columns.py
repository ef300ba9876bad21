"""Gives each column of a grid its role, by its heading and by the first cells under it."""

import re
from functools import cached_property

from analysis.formats.sheets.cells.marks import DASHES, sign_of
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import (
    LONGEST_UNKNOWN_MARK,
    Cell,
    is_known_mark,
    split_cell,
)
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.kinds.availability.headings import could_be_a_model, role_of
from analysis.formats.sheets.layout.legends import legend_in

_ROWS_TRIED = 40
#: A legend under the grid is looked for in this many of the sheet's last rows.
_LAST_ROWS_TRIED = 20
#: A longer text is prose, unless it is a known mark.
_LONGEST_MARK = 12
#: Unlike a tick or `included`, these stand only under a model.
_PLAIN_MARKS = ("s", "o", "a", "●", "○", "■", "□")
_LIKE_A_CODE = re.compile(r"[A-Z0-9][A-Z0-9./_-]{1,15}")


class Columns:
    """The columns under the header whose lowest row is at `index`."""

    def __init__(self, sheet: Sheet, index: int) -> None:
        self.header = GridHeader(sheet, index, sheet.rows[index])
        self._headings = self.header.headings
        first_rows = sheet.rows[index + 1 : index + 1 + _ROWS_TRIED]
        last_rows = sheet.rows[max(index + 1, len(sheet.rows) - _LAST_ROWS_TRIED) :]
        legend_rows = [row for row in last_rows if _could_be_a_legend(row, first_rows)]
        headed = {column for column, heading in enumerate(self._headings) if heading}
        beside = [row.without(range(max(headed, default=0) + 1)) for row in first_rows]
        self.legend = legend_in([*sheet.legend_rows, *sheet.rows[: index + 1], *beside, *legend_rows])
        #: The first rows that could be options.
        self.rows = [row for row in first_rows if self._could_be_an_option(row) and row not in legend_rows]
        self._cells: dict[int, list[Cell]] = {}

    def _could_be_an_option(self, row: Row) -> bool:
        return len(row.filled) > 1 and row.cells[1:] != self.header.row.cells[1:]

    def texts(self, column: int) -> list[str]:
        """The first texts of a column that are not blank."""
        return [row.text(column) for row in self.rows if row.text(column)]

    def cells(self, column: int) -> list[Cell]:
        if column not in self._cells:
            self._cells[column] = [split_cell(text, self.legend) for text in self.texts(column)]
        return self._cells[column]

    def is_readable(self, cell: Cell) -> bool:
        """Whether it is a known mark or a price."""
        return is_known_mark(cell.mark, self.legend)

    @cached_property
    def roles(self) -> list[str]:
        found = [role_of(heading) if heading else "" for heading in self._headings]
        option_column = self._option_column(found)
        if option_column is None:
            return [""] * len(found)
        for column, role in enumerate(found):
            if column == option_column:
                found[column] = roles.OPTION
            elif column < option_column:
                found[column] = self._role_before_the_option(column, role)
            elif self._holds_marks(column, role):
                found[column] = roles.MODEL
        return _without_repeats(found)

    @cached_property
    def of_models(self) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role == roles.MODEL]

    def _option_column(self, found: list[str]) -> int | None:
        """The column that names the options. Of `Option` and `Value`, it is the second.

        Beside `Description`, a column `Option` may hold only their codes.
        """
        labelled = self._label_columns(found)
        named = [column for column in labelled if found[column] == roles.OPTION]
        described = [column for column in labelled if found[column] == roles.DESCRIPTION]
        unheaded = [column for column in labelled if not found[column]]
        if named and not (described and self._holds_codes(named[-1])):
            return named[:2][-1]
        if described:
            return described[0]
        if unheaded:
            return max(reversed(unheaded), key=lambda column: len(set(self.texts(column))))
        return labelled[-1] if labelled else None

    def _label_columns(self, found: list[str]) -> list[int]:
        """The columns with text up to the first of marks. Numbers before a word such as `Option` are none."""
        columns: list[int] = []
        for column, role in enumerate(found):
            if role in (roles.PRICE, roles.NOTE) or not self.texts(column):
                continue
            is_before_a_name = roles.OPTION in found[column + 1 :] or roles.DESCRIPTION in found[column + 1 :]
            has_a_name = any(found[other] in (roles.OPTION, roles.DESCRIPTION) for other in columns)
            may_be_a_model = roles.says_options(self._headings[column]) or self._has_plain_marks(column)
            is_headed = role in roles.LABEL_ROLES and not (has_a_name and may_be_a_model)
            if is_headed or not self._is_mostly_readable(column):
                columns.append(column)
            elif columns and (has_a_name or not is_before_a_name or self._has_plain_marks(column)):
                break
        if (
            not columns and roles.OPTION in found
        ):  # Its names are missing, which the rows will be refused for.
            return [found.index(roles.OPTION)]
        if not columns:
            return [row.first_column for row in self.rows[:1] if row.first_column < len(found)]
        return columns

    def _is_mostly_readable(self, column: int) -> bool:
        cells = self.cells(column)
        return 2 * sum(1 for cell in cells if self.is_readable(cell)) >= len(cells)

    def _has_plain_marks(self, column: int) -> bool:
        """Whether its cells can only be a model's, even if that is called `Trade` or `Cost Saver`."""
        signs = [sign_of(cell.mark) for cell in self.cells(column)]
        plain = [sign for sign in signs if sign in _PLAIN_MARKS or sign in self.legend]
        others = [sign for sign in signs if sign not in DASHES]
        return 2 * len(plain) > len(others) and not self._headings[column].endswith("?")

    def _holds_codes(self, column: int) -> bool:
        texts = self.texts(column)
        return all(_LIKE_A_CODE.fullmatch(text) for text in texts) and not all(map(str.isalpha, texts))

    def _role_before_the_option(self, column: int, role: str) -> str:
        is_unheaded = not self._headings[column] and not all(text.isdecimal() for text in self.texts(column))
        if role == roles.OPTION or is_unheaded:
            return roles.CODE if self._holds_codes(column) else roles.CATEGORY
        return role

    def _holds_marks(self, column: int, role: str) -> bool:
        heading = self._headings[column]
        cells = self.cells(column)
        if role == roles.OPTION:  # A model may be called `Extra` or `Value`.
            return self._is_mostly_readable(column)
        if role or not could_be_a_model(heading):
            return bool(heading) and self._has_plain_marks(column) and self._is_beside_a_model(column)
        has_prose = any(len(cell.mark) > _LONGEST_MARK for cell in cells)
        return not has_prose or any(self.is_readable(cell) for cell in cells)

    def _is_beside_a_model(self, column: int) -> bool:
        neighbours = [other for other in (column - 1, column + 1) if other < len(self._headings)]
        return any(self._has_plain_marks(other) for other in neighbours)


def _could_be_a_legend(row: Row, first_rows: list[Row]) -> bool:
    """Whether a row is one text, or has words for a sign that stands in the first rows."""
    sign, *words = row.filled
    if not words:
        return True
    is_short = len(sign) <= LONGEST_UNKNOWN_MARK < len(words[-1]) and len(set(words) - {"="}) == 1
    return is_short and any(sign in other.filled[1:] for other in first_rows)


def _without_repeats(found: list[str]) -> list[str]:
    """Only the models share a role. The column of a second code gets its own, and other repeats get none."""
    distinct: list[str] = []
    for role in found:
        if role == roles.CODE and role in distinct:
            role = roles.SECOND_CODE
        is_repeated = role != roles.MODEL and role in distinct
        distinct.append("" if is_repeated else role)
    return distinct
