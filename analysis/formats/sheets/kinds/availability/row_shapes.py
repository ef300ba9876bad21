"""Tells from a row's cells what it looks like: marks beside a name, a legend, a footnote or a header."""

from analysis.formats.sheets.cells.marks import is_usual_mark, sign_of
from analysis.formats.sheets.footnotes.splitting import footnotes_under_table
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.cells import LONGEST_UNKNOWN_MARK, Cell, split_cell
from analysis.formats.sheets.kinds.availability.header import GridHeader
from analysis.formats.sheets.layout.legends import is_surely_legend, legend_in
from analysis.formats.sheets.layout.listing import Listing

_LONGEST_NUMBER = 4


def is_like_a_footnote(row: Row) -> bool:
    """Whether a row begins with a footnote's number, and has only words after it."""
    cells = list(dict.fromkeys(row.filled))
    if not 0 < len(cells) <= 2 or cells[0][0].isalpha():
        return False
    if len(cells) == 2:
        number, words = cells
        if len(number) > _LONGEST_NUMBER or len(words.split()) == 1 or is_usual_mark(words):
            return False
    return bool(footnotes_under_table([row]))


class RowShapes:
    def __init__(self, listing: Listing, header: GridHeader) -> None:
        self._listing = listing
        self._header = header
        self._models = listing.columns_with(roles.MODEL)
        self._label_columns = listing.columns_with(*roles.LABEL_ROLES)
        self._cells_by_text: dict[str, Cell] = {}
        upper_rows = [upper.cells for upper in header.upper_rows(self._models)]
        #: The rows under the header, without the repeats of its upper rows.
        self.rows = [
            row
            for row in listing.body
            if row.filled and listing.sheet.row_at(row.line).cells not in upper_rows
        ]
        marked_rows = [row for row in self.rows if self.has_marks(row) and not is_like_a_footnote(row)]
        self._signs: set[str] = set()
        for row in marked_rows:
            self._signs.update(sign_of(cell.mark) for cell in self.cells_of(row) if cell.mark)
        option_rows = [row for row in marked_rows if not self.is_legend(row)]
        #: That of the last row with marks.
        self.last_line = option_rows[-1].line if option_rows else 0
        #: Whether blanks stand among the marks, so that they most likely mean "not available".
        self.has_blanks = any(len(self.cells_of(row)) < len(self._models) for row in option_rows)

    def cells_of(self, row: Row) -> list[Cell]:
        """Those under the models that are not blank, as far as they can be parted without the legend."""
        cells = []
        for column in self._models:
            text = row.text(column)
            if text and text not in self._cells_by_text:
                self._cells_by_text[text] = split_cell(text, ())
            if text:
                cells.append(self._cells_by_text[text])
        return cells

    def has_marks(self, row: Row) -> bool:
        has_label = any(row.text(column) for column in self._label_columns)
        return has_label and any(row.text(column) for column in self._models) and not self._is_one_text(row)

    def _is_one_text(self, row: Row) -> bool:
        """Whether the first model has only a copy of the cell to its left, as in a row that is merged."""
        column = self._models[0]
        text = row.text(column)
        if not text or text != row.text(column - 1):
            return False
        return not is_usual_mark(text) or not self._listing.has_own_text(row, column)

    def is_legend(self, row: Row) -> bool:
        """The cells `S` and `standard` could also be the size S. They are a legend only if `S` is a mark."""
        label, *others = row.filled
        if others[:1] == ["="]:
            return True
        cells = self.cells_of(row) if self.has_marks(row) else []
        if any(cell.price or len(cell.mark) <= LONGEST_UNKNOWN_MARK for cell in cells[:1]):
            return False
        is_a_sign = sign_of(label) in self._signs or sign_of(label).strip("()") == "blank"
        if is_a_sign or (len(label) == 1 and not label.isalnum()):
            return bool(legend_in([row]))
        return is_surely_legend(label) and not any(is_usual_mark(cell.mark) for cell in cells)

    def repeats_the_models(self, row: Row) -> bool:
        return all(row.text(column) == self._header.headings[column] for column in self._models)
