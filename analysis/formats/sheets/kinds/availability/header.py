"""A grid's header, which may have several rows. The lowest of them counts as the header's row.

            Coupe        Roadster
    Option  Base  Sport  Base

This has the models `Coupe Base`, `Coupe Sport` and `Roadster Base`. A text in an upper row holds until the
next one, whether or not its cells are merged. One that spans all the models, such as `Trim`, is part of none.
"""

import re

from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.grid import Row, Sheet, padded
from analysis.formats.sheets.kinds.availability.cells import split_name
from analysis.formats.sheets.kinds.availability.headings import LABEL_ROLES, role_of, says_models
from analysis.formats.sheets.layout.footers import is_remark
from analysis.formats.sheets.layout.legends import legend_in
from analysis.names import one_line

_PLURAL_ENDING = re.compile(r"(?<!serie)s$", re.IGNORECASE)
_MOST_ROWS = 3
_MOST_LABEL_COLUMNS = 8


def lowest_row(sheet: Sheet, index: int) -> int:
    """The position of the last row of the header that begins at `index`."""
    first_row = sheet.rows[index]
    last_label = max(label_columns(first_row), default=first_row.first_column)
    for lower in sheet.rows[index + 1 : index + _MOST_ROWS]:
        has_only_headings = lower.first_column > last_label and not _has_only_marks(lower)
        if not has_only_headings or len(lower.filled) < 2 or legend_in([lower]):
            break
        index += 1
    return index


def label_columns(row: Row) -> list[int]:
    """The columns that this row heads with words such as `Option` or `Code`."""
    first_cells = row.cells[:_MOST_LABEL_COLUMNS]
    return [column for column, cell in enumerate(first_cells) if cell and role_of(cell) in LABEL_ROLES]


def _has_only_marks(row: Row) -> bool:
    return all(is_usual_mark(cell) for cell in row.filled)


class GridHeader:
    """The header whose lowest row is `row`, which stands at `index`. It has at least `width` columns."""

    def __init__(self, sheet: Sheet, index: int, row: Row, width: int = 0) -> None:
        self.row = row
        self._sheet = sheet
        #: The rows that could be upper ones, from the nearest upwards.
        self._above = _adjoining_rows_above(sheet, index)
        #: Each column's lowest heading.
        self.headings = padded(self._lowest_headings(), width)

    def _lowest_headings(self) -> list[str]:
        """A blank under a word such as `Option`, or in a cell that is merged downwards, has that text."""
        headings = list(self.row.cells)
        merged_down = self._merged_down()
        for upper in self._above:
            headings = padded(headings, len(upper.cells))
            is_header_row = len(upper.filled) > 1
            has_the_labels = is_header_row and label_columns(upper) and not label_columns(self.row)
            for column, cell in enumerate(upper.cells):
                if not headings[column] and (has_the_labels or (upper.line, column) in merged_down):
                    headings[column] = cell
        return headings

    def _merged_down(self) -> set[tuple[int, int]]:
        areas = [area for area in self._sheet.merged if self.row.line in area.lines]
        return {(area.lines.start, area.columns.start) for area in areas}

    def upper_rows(self, model_columns: list[int]) -> list[Row]:
        """The rows above that are part of the header, from the nearest upwards. The others are titles."""
        rows = []
        for upper in self._above:
            texts = [upper.text(column) for column in model_columns]
            if not texts[0] or legend_in([upper]) or any(is_remark(text) for text in texts):
                break
            if self._is_a_title(upper, model_columns):
                break
            rows.append(upper)
        return rows

    def _is_a_title(self, upper: Row, model_columns: list[int]) -> bool:
        """A row with words of its own on the left is a title, unless the models need it to be told apart."""
        words = [cell for cell in upper.cells[: model_columns[0]] if cell]
        lowest = [self.headings[column] for column in model_columns]
        are_distinct = len(set(lowest)) == len(lowest)
        return are_distinct and not all(role_of(cell) in LABEL_ROLES or says_models(cell) for cell in words)

    def model_labels(self, model_columns: list[int]) -> list[str]:
        """The whole name of the model in each of these columns."""
        labels = [_plain(self.headings[column]) if self.row.text(column) else "" for column in model_columns]
        for upper in self.upper_rows(model_columns):
            texts = _carried_on([_plain(upper.text(column)) for column in model_columns])
            if len(set(texts)) > 1:
                labels = [f"{text} {label}".strip() for text, label in zip(texts, labels, strict=True)]
        lowest = [_plain(self.headings[column]) for column in model_columns]
        return [label or heading for label, heading in zip(labels, lowest, strict=True)]

    def spanning_name(self, model_columns: list[int]) -> str:
        """A word such as `Trim` that stands over all the models, if one does."""
        for upper in self.upper_rows(model_columns):
            texts = {upper.text(column) for column in model_columns} - {""}
            if len(texts) == 1 and says_models(min(texts)):
                return _PLURAL_ENDING.sub("", one_line(min(texts)).rstrip(":"))
        return ""


def _adjoining_rows_above(sheet: Sheet, index: int) -> list[Row]:
    rows = []
    lower = sheet.rows[index]
    for upper in reversed(sheet.rows[max(index - _MOST_ROWS + 1, 0) : index]):
        # In a text file, a line break in a cell moves the next row down by a line.
        line_breaks = sum(cell.count("\n") for cell in upper.cells) if sheet.separator else 0
        if lower.line > upper.line + line_breaks + 1:
            break
        rows.append(upper)
        lower = upper
    return rows


def _plain(heading: str) -> str:
    """A heading on one line, without the numbers of footnotes."""
    name, _ = split_name(one_line(heading))
    return name


def _carried_on(texts: list[str]) -> list[str]:
    """Each blank gets the text before it."""
    filled: list[str] = []
    for text in texts:
        filled.append(text if text or not filled else filled[-1])
    return filled
