"""Picks the few rows of a sheet that could be the header of a grid."""

from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.grid import ROWS_SEARCHED, Row, Sheet
from analysis.formats.sheets.kinds.availability.cells import is_price
from analysis.formats.sheets.kinds.availability.header import label_columns, lowest_row
from analysis.formats.sheets.layout.legends import is_surely_legend, legend_in

#: A header without a word such as `Option` is looked for in this many rows from the top.
_ROWS_TRIED_WITHOUT_WORDS = 6
#: A wider sheet is not looked at unless its header has such a word.
_MOST_COLUMNS_WITHOUT_WORDS = 60
_MOST_ROWS_WITH_WORDS = 3


def possible_headers(sheet: Sheet, list_header: Row | None) -> list[int]:
    """The first rows with a word such as `Option`. Failing those, the first with several cells.

    `list_header` is a row that could head an option list. The rows under it are options, whatever they say.
    """
    rows = sheet.rows[:ROWS_SEARCHED]
    if list_header:
        rows = [row for row in rows if row.line <= list_header.line]
    worded = [index for index, row in enumerate(rows) if len(row.filled) > 1 and label_columns(row)]
    headers = [
        index for index in worded[:_MOST_ROWS_WITH_WORDS] if not _is_in_a_table(rows[index], rows[:index])
    ]
    if headers:
        return [lowest_row(sheet, index) for index in headers]
    for index, row in enumerate(rows[:_ROWS_TRIED_WITHOUT_WORDS]):
        if 1 < len(row.filled) <= _MOST_COLUMNS_WITHOUT_WORDS and not is_surely_legend(row.filled[-1]):
            is_upper_row = index + 1 < len(rows) and _divides(row, rows[index + 1])
            return [index + 1 if is_upper_row else index]
    return []


def _is_in_a_table(row: Row, rows_above: list[Row]) -> bool:
    """Whether a row with a word such as `Accessories` stands under a header, or repeats that one's models."""
    cells = row.without(label_columns(row)).filled
    data = [cell for cell in cells if is_usual_mark(cell) or is_price(cell)]
    has_data = bool(data) and 2 * len(data) >= len(cells) - 1
    for above in rows_above:
        is_as_wide = len(above.filled) >= len(row.filled) - 1 and any(above.cells[len(row.filled) - 1 :])
        could_head_it = len(above.filled) > 1 and is_as_wide and not legend_in([above])
        if could_head_it and (has_data or above.cells[1:] == row.cells[1:]):
            return True
    return False


def _divides(upper: Row, lower: Row) -> bool:
    """Whether a row has further headings under those of the row above, as trims under bodies."""
    has_marks = any(is_usual_mark(cell) or is_price(cell) for cell in lower.filled)
    return len(lower.filled) > len(upper.filled) and not has_marks
