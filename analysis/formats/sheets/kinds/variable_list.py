"""Reads variable lists: sheets with a row for each variable.

    variable  values             section  default  description
    Top       oak, glass, ash    Desk     oak      The desk's surface

A row's values stand in one cell, or each in its own. A variable may go on in the next rows. The hard part is
the comma, which may stand between values, before decimals or between thousands:

    2, 3, 4     three values
    1,5; 2,5    1.5 and 2.5, as the semicolon parts the values
    1,5, 2,5    refused
    1,000       refused
"""

import re
from dataclasses import replace
from itertools import groupby

from analysis.declarations import Declarations
from analysis.errors import Problems
from analysis.formats.sheets.cells.domains import read_domain
from analysis.formats.sheets.cells.kb_syntax import IN_QUOTES, attributes_in, unquoted
from analysis.formats.sheets.cells.known_values import value_in, values_fitting
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.ranges import range_in
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.grid import Dated, Row, unwrapped, without_braces
from analysis.formats.sheets.layout.footers import FOOTER_IS_LEFT_OUT, is_remark, is_total
from analysis.formats.sheets.layout.headers import is_rule_header
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.numerals import Numeric, bare_readings
from analysis.vocabulary import Default, Variable, Vocabulary

#: A name in quotes at the start of an item. The inch sign in `27"` opens none.
_QUOTED_VALUE = re.compile(rf"(?<![^,;|\n\s{{])(?:{IN_QUOTES})")
#: A lone value that may be meant as several. A spreadsheet makes one number of `1,2` and of `100,110,120`.
_MAY_BE_SEVERAL = re.compile(r"[0-9]+\.[0-9]+|[0-9]{4,}|[^\"]+(?:/| or |\.\.|…)[^\"]+")
#: A text whose only comma stands between two digits, such as `27,5"`.
_MAY_BE_ONE_DECIMAL = re.compile(r"[^,;|\n]*[0-9],[0-9][^,;|\n]*")
#: A number such as `1,000`. What follows its comma begins with 0, so it is hardly a value of its own.
_THOUSANDS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2},0[0-9]{2}(?![0-9])")
_COMMA_BETWEEN_DIGITS = re.compile(r"(?<![0-9])[0-9]+,[0-9]+")
_COMMA_ADVICE = "Write decimals with a point, or put semicolons between the values."
#: A cell of this length is surely a list.
_LONG_CELL = 200


class VariableList:
    """The reader of one variable list. A value that `given` has already is spelt as in `given`."""

    def __init__(self, listing: Listing, given: Vocabulary | None) -> None:
        self._given = given
        self._listing = listing
        self._sheet = listing.sheet
        self._variable_column = listing.required_column("variable")
        self._description_column = listing.column("description")
        self._values_column = listing.required_column("values")
        self._attributes_column = listing.column("attributes")
        self._section_column = listing.column("section")
        self._default_column = listing.column("default")
        #: If `values` is the last heading, each value may have a cell of its own to the right of it.
        self._values_come_last = not any(listing.header.cells[self._values_column + 1 :])

    def declare(self, declared: Declarations, problems: Problems) -> None:
        """Adds the sheet's variables to `declared`."""
        listing = self._listing
        rows = self._variable_rows()
        for cell, group in groupby(rows, lambda row: self._sheet.cell(row, self._variable_column)):
            rows_of_variable = list(group)
            with problems.collected():
                self._declare_variable(cell, rows_of_variable, declared)
        if warning := similarity_warning(declared.variables, "variables"):
            listing.warn("similar names", warning, listing.header, self._variable_column)

        used = {self._variable_column, self._values_column, self._description_column, self._attributes_column}
        used |= {self._section_column, self._default_column}
        if self._values_come_last:
            width = max((len(row.cells) for row in rows), default=0)
            used.update(range(self._values_column, width))
        listing.warn_of_unread_columns(used, rows)

    def _variable_rows(self) -> list[Row]:
        """The rows without totals and remarks."""
        rows = []
        for row in self._listing.body:
            if is_rule_header(row):
                self._sheet.fail("Rules need a sheet or a file of their own, apart from the variables.", row)
            cells = row.filled
            if len(cells) == 1 and (is_total(cells[0]) or is_remark(cells[0])):
                self._listing.warn("footer", FOOTER_IS_LEFT_OUT, row)
            else:
                rows.append(row)
        return rows

    def _declare_variable(self, name_cell: str, rows: list[Row], declared: Declarations) -> None:
        name = unquoted(self._sheet, rows[0], self._variable_column, name_cell)
        values = self._values(name, rows)
        remarks = dict.fromkeys(self._sheet.cell(row, self._description_column) for row in rows)
        description = "\n".join(remark for remark in remarks if remark)
        attributes = attributes_in(self._sheet, rows[0], self._attributes_column)
        variable = Variable(name, values, description, attributes=attributes)
        section = self._name_in(rows[0], self._section_column)
        variable = replace(variable, section=section, defaults=self._defaults(variable, rows[0]))
        Mention(name, self._listing, rows[0], self._variable_column).declare(variable, declared)
        self._listing.variables.append(name)

    def _name_in(self, row: Row, column: int | None) -> str:
        return unquoted(self._sheet, row, column or 0, unwrapped(self._sheet.cell(row, column)))

    def _defaults(self, variable: Variable, row: Row) -> tuple[Default, ...]:
        """In a sheet of someone's own, a column `default` may hold anything, so a stray text only warns."""
        text = self._name_in(row, self._default_column)
        if not text or self._default_column is None:
            return ()
        if self._listing.is_downloaded or values_fitting(text, variable):
            return (Default(value_in(self._sheet, row, self._default_column, variable, text)),)
        message = f"{shown(text)} is not a value of {shown(variable.name)}, so it is not its default."
        self._listing.warn("default", message, row, self._default_column)
        return ()

    def _values(self, name: str, rows: list[Row]) -> tuple[str, ...]:
        mentions = []
        for row in rows:
            items = self._items(row, is_only_row=len(rows) == 1)
            mentions += [Mention(item, self._listing, row, self._values_column) for item in items]
        known = self._given[name] if self._given and name in self._given else None
        domain = read_domain(name, mentions, known)
        values = domain.implied or domain.mentioned
        if warning := similarity_warning(values, "values"):
            mentions[0].warn("similar names", warning)
        if len(values) == 1 and _MAY_BE_SEVERAL.fullmatch(mentions[0].text[:_LONG_CELL]):
            advice = "If it should be several, put a comma and a space between them."
            mentions[0].warn("one value", f"{shown(values[0])} is the only value of {shown(name)}. {advice}")
        return values

    def _items(self, row: Row, *, is_only_row: bool) -> list[str]:
        """The texts of the values in a row. `is_only_row` says that the variable has no other."""
        cell = self._sheet.cell(row, self._values_column)
        further_cells = self._further_cells(row)
        if not further_cells:
            return self._items_in_one_cell(cell, row, is_only_row=is_only_row)
        if len(self._split(cell, row)) > 1 and not bare_readings(cell):
            self._sheet.fail("Put all values in one cell, or each in its own.", row, self._values_column + 1)
        return [cell, *further_cells] if cell else further_cells

    def _further_cells(self, row: Row) -> list[str]:
        """The values that have their own cells, to the right of the column `values`."""
        if not self._values_come_last:
            self._listing.check_width(row)
            return []
        cells = [self._sheet.cell(row, column) for column in range(self._values_column + 1, len(row.cells))]
        return [cell for cell in cells if cell]

    def _items_in_one_cell(self, cell: str, row: Row, *, is_only_row: bool) -> list[str]:
        if is_only_row:
            return self._split(cell, row)
        # With several rows, each likely has one value. The comma in `27,5"` is then a part of it.
        if _MAY_BE_ONE_DECIMAL.fullmatch(cell):
            return [cell]
        items = self._split(cell, row)
        if len(items) > 1 and len(cell) < _LONG_CELL:
            self._warn_of_split(f"{shown(cell)} was split into {len(items)} values.", row)
        return items

    def _split(self, cell: str, row: Row) -> list[str]:
        """Splits a cell at line breaks, semicolons and bars, and at commas if it has no semicolon or bar."""
        number_range = range_in(cell)
        if isinstance(cell, Numeric | Dated) or (number_range and number_range.step):
            return [cell]
        text = without_braces(cell)
        outside_quotes = _QUOTED_VALUE.sub("_", text)
        separators = "".join(separator for separator in ";|" if separator in outside_quotes)
        if not separators:
            self._check_commas(outside_quotes, row)
            separators = ","
        item_pattern = rf" *(?:(?:{IN_QUOTES})(?=\s*(?:[{separators}\n]|\Z))|[^{separators}\n]+)"
        items = [item.strip() for item in re.findall(item_pattern, text)]
        return [item for item in items if item]

    def _check_commas(self, text: str, row: Row) -> None:
        """Refuses, or warns of, a comma that may belong to a number in a text that is split at its commas."""
        if match := _THOUSANDS.search(text):
            fault = f"The comma in {shown(match[0])} could count thousands. Write digits only."
            self._sheet.fail(f"{fault} Put a space after a comma between values.", row, self._values_column)
        match = _COMMA_BETWEEN_DIGITS.search(text)
        if not match:
            return
        if ", " in text or "\n" in text:
            fault = f"The comma in {shown(match[0])} could be a decimal one. {_COMMA_ADVICE}"
            self._sheet.fail(fault, row, self._values_column)
        # A file with commas between its cells comes from a country that writes a decimal point.
        may_have_decimal_comma = self._sheet.separator != ","
        if may_have_decimal_comma and _MAY_BE_ONE_DECIMAL.fullmatch(text) and text not in ("0,1", "1,0"):
            self._warn_of_split(f"{shown(text)} was split at its commas. {_COMMA_ADVICE}", row)

    def _warn_of_split(self, message: str, row: Row) -> None:
        self._listing.warn("split", message, row, self._values_column)
