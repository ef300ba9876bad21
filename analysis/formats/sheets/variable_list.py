"""A sheet with `variable` and `values` columns, and perhaps `description`."""

import re
from collections.abc import Iterator
from itertools import groupby

from analysis import limits
from analysis.errors import InputError, Problem, Problems
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.headers import Listing, heads_rules
from analysis.formats.sheets.numbers import as_value, doubt_about, readings
from analysis.language.cursor import Cursor
from analysis.language.tokens import TOKENS, take_name
from analysis.names import shown
from analysis.vocabulary import Declarations, Variable

_IN_QUOTES = r'"(?:[^"\\\n]|\\.)*+"|[“„”][^"“„”\\\n]*+["“”]'
_QUOTED = re.compile(_IN_QUOTES)
_QUOTED_VALUE = re.compile(rf"(?<![^,;|\n\s{{])(?:{_IN_QUOTES})")
_RANGE = re.compile(r"(-?[0-9]{1,18}) *\.\. *(-?[0-9]{1,18})")
_ADVICE = "Write decimals with a point, or put semicolons between the values."
_TIGHT_COMMA = re.compile(r"(?<![0-9])[0-9]+,[0-9]+")


class VariableList:
    """Rows that follow each other with the same variable add up, so a row may hold one value or many."""

    def __init__(self, listing: Listing, declared: Declarations, problems: Problems) -> None:
        self.warnings: list[Problem] = []
        self._listing, self._sheet = listing, listing.sheet
        self._name, self._description = listing.column("variable") or 0, listing.column("description")
        self._column = listing.column("values") or 0
        for row in filter(heads_rules, listing.body):
            self._sheet.fail("Rules need a sheet or a file of their own, apart from the variables.", row)
        for name, run in groupby(listing.body, lambda row: self._sheet.cell(row, self._name)):
            rows = list(run)
            with problems.collected():
                self._declare(self._unquoted(name, rows[0], self._name), rows, declared)

    def _declare(self, name: str, rows: list[Row], declared: Declarations) -> None:
        values: list[str] = []
        for row in rows:
            for value in (value for item in self._items(row) for value in self._values(item, row)):
                values.append(value)
                if len(values) > limits.VALUES_PER_VARIABLE:
                    fault = f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values."
                    self._sheet.fail(fault, row, self._column)
        if self._sheet.separator == ";" and (doubt := doubt_about(values)):
            self._warn(doubt, rows[0])
        remarks = dict.fromkeys(self._sheet.cell(row, self._description) for row in rows)
        description = "\n".join(filter(None, remarks))
        try:
            declared.add(Variable(name, tuple(values), description), rows[0].line)
        except InputError as error:
            raise type(error)(self._sheet.problem(error.problems[0].message, rows[0], self._name)) from None

    def _items(self, row: Row) -> list[str]:
        """The values stand in one cell, or each in its own under a last column `values`."""
        last = not any(self._listing.header.cells[self._column + 1 :])
        cells = [
            self._sheet.cell(row, at)
            for at in range(self._column, len(row.cells) if last else self._column + 1)
        ]
        if not last:
            self._listing.check_width(row)
        if any(cells[1:]):
            if len(self._split(cells[0], row)) > 1 and not readings(cells[0]):
                self._sheet.fail("Put all values in one cell, or each in its own.", row, self._column + 1)
            return list(filter(None, cells))
        return self._split(cells[0], row) if cells else []

    def _split(self, cell: str, row: Row) -> list[str]:
        cell = cell[1:-1] if cell.startswith("{") and cell.endswith("}") else cell
        bare = _QUOTED_VALUE.sub("_", cell)
        signs = "".join(sign for sign in ";|" if sign in bare)
        if not signs:
            self._check_commas(bare, row)
        ends = f"{signs or ','}\n"
        item = re.compile(rf" *(?:(?:{_IN_QUOTES})(?=\s*(?:[{ends}]|\Z))|[^{ends}]+)")
        return [text for found in item.finditer(cell) if (text := found[0].strip())]

    def _check_commas(self, text: str, row: Row) -> None:
        tight = _TIGHT_COMMA.search(text)
        if tight and (", " in text or "\n" in text):
            fault = f"The comma in {shown(tight[0])} could be a decimal one. {_ADVICE}"
            self._sheet.fail(fault, row, self._column)
        if tight and self._sheet.separator != "," and readings(text) and text not in ("0,1", "1,0"):
            self._warn(f"{shown(text)} was split at its commas. {_ADVICE}", row)

    def _warn(self, message: str, row: Row) -> None:
        self.warnings.append(self._sheet.problem(message, row, self._column))

    def _values(self, item: str, row: Row) -> Iterator[str]:
        if found := _RANGE.fullmatch(item):
            if int(found[1]) > int(found[2]):
                self._sheet.fail("This range is empty. Put the lower number first.", row, self._column)
            yield from map(str, range(int(found[1]), int(found[2]) + 1))
        else:
            yield self._unquoted(as_value(item), row, self._column)

    def _unquoted(self, text: str, row: Row, column: int) -> str:
        """Spaces need no quotes in a cell, but quotes work as in a rule."""
        try:
            return take_name(Cursor(text, TOKENS), "a name") if _QUOTED.fullmatch(text) else text
        except InputError as error:
            self._sheet.fail(error.problems[0].message, row, column)
