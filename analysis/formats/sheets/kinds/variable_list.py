"""A sheet with `variable` and `values` columns, and perhaps `description`."""

import re
from itertools import groupby

from analysis.errors import InputError, Problems
from analysis.formats.sheets.cells.domains import read_domain
from analysis.formats.sheets.cells.kb_syntax import IN_QUOTES, attributes_in, unquoted
from analysis.formats.sheets.cells.new_values import Mention
from analysis.formats.sheets.cells.ranges import range_in
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.grid import Dated, Row
from analysis.formats.sheets.layout.footers import is_remark, is_total
from analysis.formats.sheets.layout.headers import is_rule_header
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.numerals import Numeric, bare_readings
from analysis.vocabulary import Declarations, Variable, Vocabulary

_QUOTED_VALUE = re.compile(rf"(?<![^,;|\n\s{{])(?:{IN_QUOTES})")
#: A spreadsheet makes one number of `1,2` and of `100,110,120`.
_MAY_BE_SEVERAL = re.compile(r"[0-9]+\.[0-9]+|[0-9]{4,}|[^\"]+(?:/| or |\.\.|…)[^\"]+")
_ADVICE = "Write decimals with a point, or put semicolons between the values."
_ONE_MEASURE = re.compile(r"[^,;|\n]*[0-9],[0-9][^,;|\n]*")
#: A longer cell is surely a list.
_LONG_CELL = 200
_THOUSANDS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2},0[0-9]{2}(?![0-9])")
_TIGHT_COMMA = re.compile(r"(?<![0-9])[0-9]+,[0-9]+")


class VariableList:
    """Rows that follow each other with the same variable add up, so a row may hold one value or many."""

    def __init__(
        self, listing: Listing, given: Vocabulary | None, declared: Declarations, problems: Problems
    ) -> None:
        self._given = given
        self._listing = listing
        self._sheet = listing.sheet
        self._name = listing.required_column("variable")
        self._description = listing.column("description")
        self._column = listing.required_column("values")
        self._attributes = listing.column("attributes")
        self._is_last = not any(listing.header.cells[self._column + 1 :])
        for row in filter(is_rule_header, listing.body):
            self._sheet.fail("Rules need a sheet or a file of their own, apart from the variables.", row)
        rows = [row for row in listing.body if not self._is_footer(row)]
        for name, run in groupby(rows, lambda row: self._sheet.cell(row, self._name)):
            own = list(run)
            with problems.collected():
                self._declare(unquoted(self._sheet, own[0], self._name, name), own, declared)
        if doubt := similarity_warning(declared.variables, "variables"):
            listing.warn("twins", doubt, listing.header, self._name)
        read = {self._name, self._column, self._description, self._attributes}
        if self._is_last:
            read.update(range(self._column, max((len(row.cells) for row in rows), default=0)))
        listing.warn_of_unread_columns(read, rows)

    def _is_footer(self, row: Row) -> bool:
        if len(row.filled) > 1 or not (is_total(row.filled[0]) or is_remark(row.filled[0])):
            return False
        self._listing.warn("footer", "This row is a total or a remark, and is left out.", row)
        return True

    def _declare(self, name: str, rows: list[Row], declared: Declarations) -> None:
        mentions = []
        for row in rows:
            items = self._items(row, is_alone=len(rows) == 1)
            mentions += [Mention(item, self._listing, row, self._column) for item in items]
        known = self._given[name] if self._given and name in self._given else None
        domain = read_domain(name, mentions, known)
        values = domain.implied or tuple(value for values in domain.by_mention for value in values)
        self._warn_about(name, values, mentions)
        remarks = dict.fromkeys(self._sheet.cell(row, self._description) for row in rows)
        description = "\n".join(filter(None, remarks))
        attributes = attributes_in(self._sheet, rows[0], self._attributes)
        try:
            declared.add(Variable(name, values, description, attributes=attributes), rows[0].line)
        except InputError as error:
            raise type(error)(self._sheet.problem(error.problems[0].message, rows[0], self._name)) from None

    def _warn_about(self, name: str, values: tuple[str, ...], mentions: list[Mention]) -> None:
        if doubt := similarity_warning(values, "values"):
            mentions[0].warn("twins", doubt)
        if len(values) == 1 and _MAY_BE_SEVERAL.fullmatch(mentions[0].text[:_LONG_CELL]):
            advice = "If it should be several, put a comma and a space between them."
            mentions[0].warn("one value", f"{shown(values[0])} is the only value of {shown(name)}. {advice}")

    def _items(self, row: Row, *, is_alone: bool) -> list[str]:
        """The values stand in one cell, or each in its own under a last column `values`."""
        last = self._is_last
        cells = [
            self._sheet.cell(row, at)
            for at in range(self._column, len(row.cells) if last else self._column + 1)
        ]
        if not last:
            self._listing.check_width(row)
        if any(cells[1:]):
            if len(self._split(cells[0], row)) > 1 and not bare_readings(cells[0]):
                self._sheet.fail("Put all values in one cell, or each in its own.", row, self._column + 1)
            return list(filter(None, cells))
        # With a row for each value, the comma in `27,5"` is a part of it.
        if cells and not is_alone and _ONE_MEASURE.fullmatch(cells[0]):
            return cells[:1]
        items = self._split(cells[0], row) if cells else []
        if len(items) > 1 and not is_alone and len(cells[0]) < _LONG_CELL:
            self._warn(f"{shown(cells[0])} was split into {len(items)} values.", row)
        return items

    def _split(self, cell: str, row: Row) -> list[str]:
        found = range_in(cell)
        if isinstance(cell, Numeric | Dated) or (found and found.step):
            return [cell]
        cell = cell[1:-1] if cell.startswith("{") and cell.endswith("}") else cell
        bare = _QUOTED_VALUE.sub("_", cell)
        signs = "".join(sign for sign in ";|" if sign in bare)
        if not signs:
            self._check_commas(bare, row)
        ends = f"{signs or ','}\n"
        item = re.compile(rf" *(?:(?:{IN_QUOTES})(?=\s*(?:[{ends}]|\Z))|[^{ends}]+)")
        return [text for found in item.finditer(cell) if (text := found[0].strip())]

    def _check_commas(self, text: str, row: Row) -> None:
        tight = _TIGHT_COMMA.search(text)
        if thousands := _THOUSANDS.search(text):
            fault = f"The comma in {shown(thousands[0])} could count thousands. Write digits only."
            self._sheet.fail(f"{fault} Put a space after a comma between values.", row, self._column)
        if tight and (", " in text or "\n" in text):
            fault = f"The comma in {shown(tight[0])} could be a decimal one. {_ADVICE}"
            self._sheet.fail(fault, row, self._column)
        if (
            tight
            and self._sheet.separator != ","
            and _ONE_MEASURE.fullmatch(text)
            and text not in ("0,1", "1,0")
        ):
            self._warn(f"{shown(text)} was split at its commas. {_ADVICE}", row)

    def _warn(self, message: str, row: Row) -> None:
        self._listing.warn("doubt", message, row, self._column)
