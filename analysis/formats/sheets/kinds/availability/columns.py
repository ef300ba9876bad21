"""Gives each column of a grid its role, by its heading and by the first cells under it."""

import re
from functools import cached_property

from analysis.formats.sheets.cells.marks import DASHES, sign_of
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import Cell, is_known_mark, split_cell
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.kinds.availability.headings import could_be_a_model, role_of
from analysis.formats.sheets.layout.legends import LegendEntry, legend_in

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
        self._sheet = sheet
        self._index = index
        self.header = GridHeader(sheet, index, sheet.rows[index])
        rows = sheet.rows[index + 1 : index + 1 + _ROWS_TRIED]
        #: The first rows that could be options.
        self.rows = [
            row for row in rows if len(row.filled) > 1 and row.cells[1:] != self.header.row.cells[1:]
        ]

    @cached_property
    def legend(self) -> dict[str, LegendEntry]:
        sheet = self._sheet
        last_rows = sheet.rows[max(self._index + 1, len(sheet.rows) - _LAST_ROWS_TRIED) :]
        lone_rows = [row for row in last_rows if len(row.filled) == 1]
        return legend_in([*sheet.legend_rows, *sheet.rows[: self._index + 1], *lone_rows])

    def cells(self, column: int) -> list[Cell]:
        """The first cells of a column that are not blank."""
        return [split_cell(text, self.legend) for text in self._texts(column)]

    def _texts(self, column: int) -> list[str]:
        return [row.text(column) for row in self.rows if row.text(column)]

    def is_readable(self, cell: Cell) -> bool:
        return is_known_mark(cell.mark, self.legend)

    @cached_property
    def roles(self) -> list[str]:
        found = [role_of(heading) if heading else "" for heading in self.header.headings]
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
        labelled = [column for column in range(len(found)) if self._holds_labels(column)]
        named = [column for column in labelled if found[column] == roles.OPTION]
        described = [column for column in self._leading(labelled) if found[column] == roles.DESCRIPTION]
        if named and not (described and self._holds_codes(named[-1])):
            return named[:2][-1]
        leading = [column for column in self._leading(labelled) if not found[column]]
        coded = [column for column in labelled if found[column] == roles.CODE]
        if described:
            return described[0]
        if leading:
            return max(leading, key=lambda column: len(set(self._texts(column))))
        filled = [column for column in range(len(found)) if self._texts(column)]
        return next(iter(coded + filled), None)

    def _holds_codes(self, column: int) -> bool:
        texts = self._texts(column)
        return all(_LIKE_A_CODE.fullmatch(text) for text in texts) and not all(map(str.isalpha, texts))

    def _holds_labels(self, column: int) -> bool:
        cells = self.cells(column)
        if role_of(self.header.headings[column]) in roles.LABEL_ROLES:
            return bool(cells) and not self._has_plain_marks(column)
        return 2 * sum(1 for cell in cells if not self.is_readable(cell)) > len(cells)

    def _has_plain_marks(self, column: int) -> bool:
        """Whether its cells can only be a model's, even if that is called `Extra`, `Trade` or `Cost Saver`."""
        signs = [sign_of(cell.mark) for cell in self.cells(column)]
        plain = [sign for sign in signs if sign in _PLAIN_MARKS or sign in self.legend]
        others = [sign for sign in signs if sign not in DASHES]
        return column > 0 and 2 * len(plain) > len(others) and not self.header.headings[column].endswith("?")

    def _leading(self, labelled: list[int]) -> list[int]:
        """Those of the `labelled` columns that have no column of marks before them."""
        leading = []
        for column in range(len(self.header.headings)):
            if column in labelled:
                leading.append(column)
            elif leading and self._texts(column):
                break
        return leading

    def _role_before_the_option(self, column: int, role: str) -> str:
        if role == roles.OPTION:
            return roles.CODE if self._holds_codes(column) else roles.CATEGORY
        texts = self._texts(column)
        if role or self.header.headings[column] or not texts or all(text.isdecimal() for text in texts):
            return role
        return roles.CODE if self._holds_codes(column) else roles.CATEGORY

    def _holds_marks(self, column: int, role: str) -> bool:
        heading = self.header.headings[column]
        cells = self.cells(column)
        if role or not could_be_a_model(heading):
            return bool(heading) and self._has_plain_marks(column) and self._is_beside_a_model(column)
        has_prose = any(len(cell.mark) > _LONGEST_MARK for cell in cells)
        return not has_prose or any(self.is_readable(cell) for cell in cells)


    def _is_beside_a_model(self, column: int) -> bool:
        headings = self.header.headings
        neighbours = [other for other in (column - 1, column + 1) if other < len(headings)]
        return any(self._has_plain_marks(other) for other in neighbours)


def _without_repeats(found: list[str]) -> list[str]:
    """Only the models share a role. The column of a second code gets its own, and other repeats get none."""
    distinct: list[str] = []
    for role in found:
        if role == roles.CODE and role in distinct:
            role = roles.SECOND_CODE
        is_repeated = role != roles.MODEL and role in distinct
        distinct.append("" if is_repeated else role)
    return distinct


def labels_in(rows: list[Row], column: int) -> list[str]:
    return [row.text(column) for row in rows if row.text(column)]
