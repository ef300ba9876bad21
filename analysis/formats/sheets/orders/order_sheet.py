"""One sheet of a file of orders: what its columns are, and which of its rows are orders."""

import re
from dataclasses import replace

from analysis.formats.sheets.cells.known_values import values_fitting
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.interview import Answers, Kind
from analysis.formats.sheets.layout.footers import is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.headers import ROWS_SEARCHED
from analysis.formats.sheets.layout.listing import OWN, Listing, heading_word
from analysis.formats.sheets.layout.strikes import unstruck_header, without_struck_text
from analysis.names import shown
from analysis.vocabulary import Vocabulary

#: Stands for the text of a cell that is not read, which may be personal.
_WITHHELD = "…"
_LABELS = ("id", "order")
_COUNTS = ("count", "quantity")
_LONGEST_COUNT = 20
_ORDER_NUMBER = re.compile(r"(?![0-9]{4}-[0-9]{2}-|[0-9]{1,2}[./][0-9]{1,2}[./])[^\s0-9]*[0-9]\S*|\w")


def header_weight(sheet: Sheet, vocabulary: Vocabulary) -> tuple[int, int] | None:
    return max(filter(None, (_weight(row, vocabulary) for row in sheet.rows[:ROWS_SEARCHED])), default=None)


def _weight(row: Row, vocabulary: Vocabulary) -> tuple[int, int] | None:
    """A title may name one variable too, and the header then has more cells."""
    variables = {name for cell in row.filled for name in variables_fitting(cell, vocabulary)[:1]}
    words = {heading_word(cell) for cell in row.filled}.intersection(_LABELS + _COUNTS)
    return (len(variables) + len(words), len(row.filled) > 1) if variables else None


def header_line(sheet: Sheet, vocabulary: Vocabulary) -> int | None:
    meant = without_struck_text(sheet)
    best = header_weight(meant, vocabulary)
    return next(row.line for row in meant.rows if _weight(row, vocabulary) == best) if best else None


class OrderSheet:
    """Its listing has nothing above the header, and no text from the columns that are not read."""

    def __init__(self, sheet: Sheet, line: int, vocabulary: Vocabulary, answers: Answers) -> None:
        self._vocabulary = vocabulary
        #: Each variable's column.
        self.places: dict[str, int] = {}
        self.label: int | None = None
        self.count: int | None = None
        header = unstruck_header(sheet.row_at(line), sheet, answers.choices)
        roles = [self._role(sheet, header, column) for column in range(len(header.cells))]
        self.ignored = [cell for cell, role in zip(header.cells, roles, strict=True) if cell and not role]
        self.listing = Listing(
            self._withheld(sheet, line, roles), 0, Kind.ORDERS, replace(answers, roles=roles)
        )
        #: Without totals, footers and other tables.
        self.rows = self._orders()

    def _role(self, sheet: Sheet, header: Row, column: int) -> str:
        cell = header.cells[column]
        fitting = variables_fitting(cell, self._vocabulary) if cell else []
        if len(fitting) > 1:
            meanings = " or ".join(map(shown, fitting[:5]))
            sheet.fail(f"{shown(cell)} could mean {meanings}. Spell it exactly.", header, column)
        if fitting:
            if self.places.setdefault(fitting[0], column) != column:
                sheet.fail(f"Two columns are headed {shown(fitting[0])}. Keep one.", header, column)
            return OWN
        if heading_word(cell) in _COUNTS:
            if self.count is not None:
                sheet.fail("Two columns say how many were ordered. Keep one.", header, column)
            self.count = column
            return "count"
        if heading_word(cell) in _LABELS and self.label is None:
            self.label = column
            return "id"
        return ""

    def _withheld(self, sheet: Sheet, line: int, roles: list[str]) -> Sheet:
        header, *rows = sheet.rows[sheet.index_of(line) :]
        read = {at for at, role in enumerate(roles) if role}
        read.update(at for at, cell in enumerate(header.cells) if variables_fitting(cell, self._vocabulary))
        unread = [at for at in range(len(roles)) if at not in read]
        rows = [row for row in rows if row.cells != header.cells or len(roles) == 1]
        for row in rows:
            first = row.first_column
            for column in (*unread, *range(len(roles), len(row.cells))):
                if cell := row.text(column):
                    row.cells[column] = self._stand_in(cell) if column == first else _WITHHELD
        struck = {
            (at_line, column): left
            for (at_line, column), left in sheet.struck.items()
            if at_line == line or (at_line > line and (column in read or not left))
        }
        return replace(sheet, rows=[header, *rows], struck=struck)

    def _stand_in(self, cell: str) -> str:
        """A row's first cell still has to tell whether the row is a total, a remark or a header."""
        if is_total(cell) or heading_word(cell) in _COUNTS:
            return "Total"
        if is_remark(cell):
            return f"Note: {_WITHHELD}"
        return cell if cell in self._vocabulary else _WITHHELD

    def _orders(self) -> list[Row]:
        rows = []
        previous = self.listing.header
        for row in self.listing.body:
            if row.line > previous.line + 1 and self._begins_another_table(row):
                break
            previous = row
            if cause := self._why_no_order(row):
                self.listing.warn(cause, f"This row {cause}, and is left out.", row, row.first_column)
            else:
                rows.append(row)
        return rows

    @property
    def lists_every_value(self) -> bool:
        for name, column in self.places.items():
            cells = {row.text(column) for row in self.rows} - {""}
            if len(cells) < len(self._vocabulary[name].values):
                return False
        return True

    def _choices(self, row: Row) -> list[str]:
        """The cells that hold a value of their column's variable."""
        cells = ((row.text(column), self._vocabulary[name]) for name, column in self.places.items())
        return [cell for cell, variable in cells if cell and values_fitting(cell, variable)]

    def _begins_another_table(self, row: Row) -> bool:
        named = [cell for cell in row.filled if variables_fitting(cell, self._vocabulary)]
        if not named or self._choices(row) or self._repeats_header(row):
            return False
        if len(named) >= len(self.places) > 1:
            self.listing.sheet.fail("Another table begins here. Give it a sheet of its own.", row)
        self.listing.warn("table", "Another table begins here, and is left out to the end of the sheet.", row)
        return True

    def _repeats_header(self, row: Row) -> bool:
        header = self.listing.header
        return all(row.text(at).casefold() == header.cells[at].casefold() for at in self.places.values())

    def _why_no_order(self, row: Row) -> str:
        first = row.cells[row.first_column]
        if self._is_total(row):
            return "is a total, not an order"
        if not any(map(row.text, self.places.values())):
            is_numbered = self.label is not None and _ORDER_NUMBER.fullmatch(row.text(self.label))
            return "" if is_numbered else "has no value for any variable, so it is no order"
        if self._repeats_header(row) and not self._choices(row):
            return "repeats the header"
        is_lone_text = " " in first and len(set(row.filled)) == 1 and len(self.listing.header.filled) > 1
        if (is_remark(first) or is_lone_text) and not self._choices(row):
            return "is a remark, not an order"
        return ""

    def _is_total(self, row: Row) -> bool:
        """A sum under a yes/no column may be 1 or 0, which are values too."""
        first = row.cells[row.first_column]
        if mentions_total(first):
            choices = self._choices(row)
            if not choices or (is_total(first) and all(map(str.isdecimal, choices))):
                return True
            return self._is_subtotal(first, choices)
        body = self.listing.body
        return row is body[-1] and self._adds_up(row, body[:-1])

    def _is_subtotal(self, first: str, choices: list[str]) -> bool:
        """Such a row repeats the value that it adds up, and leaves the other variables blank."""
        is_named_so = is_total(first) or any(choice in first for choice in choices)
        return is_named_so and first not in choices and len(choices) == 1 < len(self.places)

    def _adds_up(self, row: Row, above: list[Row]) -> bool:
        """Whether it has nothing but numbers, and lacks what names the other rows or sums their counts."""
        if len(above) < 2 or not all(map(str.isdecimal, row.filled)):
            return False
        lacks_something = False
        for column in range(len(self.listing.header.cells)):
            lacks_something |= not row.text(column) and all(earlier.text(column) for earlier in above)
        if self.count is None:
            return lacks_something and self.label is not None and not row.text(self.label)
        counts = [it.text(self.count) for it in above]
        total = sum(int(count) for count in counts if count.isdecimal() and len(count) < _LONGEST_COUNT)
        return lacks_something and row.text(self.count) == str(total)
