"""A sheet with `variable` and `values` columns, and perhaps `description`."""

import re
from collections.abc import Iterator
from itertools import groupby

from analysis import limits
from analysis.errors import InputError, Problems
from analysis.formats.sheets.cells import IN_QUOTES, attributes_in, unquoted
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.headers import heads_rules
from analysis.formats.sheets.listing import Listing
from analysis.formats.sheets.numbers import as_value, doubt_about
from analysis.names import shown
from analysis.numerals import bare_readings
from analysis.vocabulary import Declarations, Variable

_QUOTED_VALUE = re.compile(rf"(?<![^,;|\n\s{{])(?:{IN_QUOTES})")
_RANGE = re.compile(r"(-?[0-9]{1,18}) *\.\. *(-?[0-9]{1,18})")
_ADVICE = "Write decimals with a point, or put semicolons between the values."
_ONE_MEASURE = re.compile(r"[^,;|\n]*[0-9],[0-9][^,;|\n]*")
#: A longer cell is surely a list.
_LONG_CELL = 200
_TIGHT_COMMA = re.compile(r"(?<![0-9])[0-9]+,[0-9]+")


class VariableList:
    """Rows that follow each other with the same variable add up, so a row may hold one value or many."""

    def __init__(self, listing: Listing, declared: Declarations, problems: Problems) -> None:
        self._listing, self._sheet = listing, listing.sheet
        self._name, self._description = listing.needed("variable"), listing.column("description")
        self._column, self._attributes = listing.needed("values"), listing.column("attributes")
        self._is_last = not any(listing.header.cells[self._column + 1 :])
        for row in filter(heads_rules, listing.body):
            self._sheet.fail("Rules need a sheet or a file of their own, apart from the variables.", row)
        for name, run in groupby(listing.body, lambda row: self._sheet.cell(row, self._name)):
            rows = list(run)
            with problems.collected():
                self._declare(unquoted(self._sheet, rows[0], self._name, name), rows, declared)
        beyond = range(
            self._column, max((len(row.cells) for row in listing.body), default=0) if self._is_last else 0
        )
        listing.name_unread_columns({self._name, self._column, self._description, self._attributes, *beyond})

    def _declare(self, name: str, rows: list[Row], declared: Declarations) -> None:
        values: list[str] = []
        for row in rows:
            for value in (
                value
                for item in self._items(row, is_alone=len(rows) == 1)
                for value in self._values(item, row)
            ):
                values.append(value)
                if len(values) > limits.VALUES_PER_VARIABLE:
                    fault = f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values."
                    self._sheet.fail(fault, row, self._column)
        if self._sheet.separator == ";" and (doubt := doubt_about(values)):
            self._warn(doubt, rows[0])
        remarks = dict.fromkeys(self._sheet.cell(row, self._description) for row in rows)
        description = "\n".join(filter(None, remarks))
        attributes = attributes_in(self._sheet, rows[0], self._attributes)
        try:
            declared.add(Variable(name, tuple(values), description, attributes=attributes), rows[0].line)
        except InputError as error:
            raise type(error)(self._sheet.problem(error.problems[0].message, rows[0], self._name)) from None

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

    def _values(self, item: str, row: Row) -> Iterator[str]:
        if found := _RANGE.fullmatch(item):
            if int(found[1]) > int(found[2]):
                self._sheet.fail("This range is empty. Put the lower number first.", row, self._column)
            yield from map(str, range(int(found[1]), int(found[2]) + 1))
        else:
            yield unquoted(self._sheet, row, self._column, as_value(item))
