"""Reads the prices of a file's grids: in the cells, in a column beside them, and of the models themselves."""

from collections.abc import Mapping
from decimal import Decimal

from analysis.errors import Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.amounts.column_reader import AmountColumn
from analysis.formats.sheets.amounts.columns import read_amounts
from analysis.formats.sheets.amounts.headings import MONEY, name_and_unit, quantity_of_name, unit_in_titles
from analysis.formats.sheets.grid import Row, column_letters
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.table import GridTable
from analysis.language.quantities import PRICE, Attributes
from analysis.names import shown
from analysis.numerals import read_number
from analysis.units import is_currency
from analysis.vocabulary import Choice, Vocabulary

#: The prices of one sheet, by column and line.
SheetPrices = dict[int, dict[int, Decimal]]


class Prices:
    """Reads prices as the attribute that is the price of the `known` variables, or else as `price`."""

    def __init__(self, known: Vocabulary) -> None:
        attributes = known.derived(Attributes)
        of_money = [name for name in attributes.amounts if quantity_of_name(name) == MONEY]
        known_name = attributes.price or (of_money[0] if len(of_money) == 1 else "")
        self.name = known_name or PRICE
        #: Whether the product has prices, by the known variables or by a grid that has been read.
        self.exist = bool(known_name)
        self._names = AttributeNames(known)

    def read(self, table: GridTable) -> SheetPrices:
        listing = table.listing
        rows_by_column = _rows_with_prices(table)
        if not rows_by_column:
            return {}
        unit = self._stated_unit(table) or _unit_in_cells(rows_by_column)
        columns = {}
        for position in rows_by_column:
            columns[position] = AmountColumn(listing, position, self.name, unit, is_known=False)
        problems = Problems()
        read_amounts([(columns[position], rows) for position, rows in rows_by_column.items()], problems)
        problems.raise_any()
        if not unit and not self.exist:
            _warn_of_bare_numbers(table, rows_by_column)
        for column in columns.values():
            self._names.add_columns([column])
            self.name = column.name
            meaning = f"{column.name}, in {column.unit}" if column.unit else column.name
            listing.finding.column_meanings[column_letters(column.position)] = meaning
        self.exist = True
        return {position: column.amounts_by_line for position, column in columns.items()}

    def _stated_unit(self, table: GridTable) -> str:
        price_column = table.listing.column(roles.PRICE)
        heading = "" if price_column is None else table.heading_of(price_column)
        _, unit = name_and_unit(heading)
        return unit if is_currency(unit) else unit_in_titles(table.listing, PRICE)

    def units(self, restated: set[Choice]) -> dict[str, str]:
        """The price's unit, once all the grids are read. They give a price to the `restated` choices."""
        return self._names.final_units({self.name: restated})


def _rows_with_prices(table: GridTable) -> dict[int, list[Row]]:
    """For each column that has prices, its rows with just the price in that column."""
    rows_by_column: dict[int, list[Row]] = {}

    def add(row: Row, column: int, text: str) -> None:
        if text:
            rows_by_column.setdefault(column, []).append(Row(row.line, [""] * column + [text]))

    price_column = table.listing.column(roles.PRICE)
    for entry in table.entries:
        for column, marked in zip(table.model_columns, entry.marks, strict=True):
            add(entry.row, column, marked.price)
        if price_column is not None:
            add(entry.row, price_column, entry.row.text(price_column))
    if base_prices := table.rows.base_prices:
        for column in table.model_columns:
            add(base_prices, column, base_prices.text(column))
    return rows_by_column


def _unit_in_cells(rows_by_column: Mapping[int, list[Row]]) -> str:
    for column, rows in rows_by_column.items():
        for row in rows:
            number = read_number(row.text(column))
            if number and number.unit:
                return number.unit
    return ""


def _warn_of_bare_numbers(table: GridTable, rows_by_column: Mapping[int, list[Row]]) -> None:
    """Nothing says that these numbers are money, so they might be quantities."""
    if table.listing.column(roles.PRICE) is not None:
        return
    column, rows = next(iter(rows_by_column.items()))
    message = f"{shown(rows[0].text(column))} is read as a price, like every number here but 0 and 1."
    table.listing.warn("prices", message, rows[0], column)
