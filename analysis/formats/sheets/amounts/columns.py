"""Finds the columns of amounts in an option list, such as `Price (EUR)`, and gives each its unit."""

from collections.abc import Mapping, Sequence

from analysis.errors import Problems
from analysis.formats.sheets.amounts.column_reader import (
    AmountColumn,
    Cell,
    ColumnReader,
    agrees_with,
    filled_cells,
    is_free_of_charge,
)
from analysis.formats.sheets.amounts.headings import (
    MONEY,
    WEIGHT,
    attribute_headings,
    leaves_unit_open,
    quantity_of_unit,
    unit_in_titles,
    units_in_columns,
)
from analysis.formats.sheets.amounts.prices import outdated_columns
from analysis.formats.sheets.cells.per_unit import amount_for_each
from analysis.formats.sheets.grid import Row, Unreadable
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import Names, shown
from analysis.numerals import Number, decimal_sign_of, read_number
from analysis.units import is_known_unit, same_unit


def amount_columns(
    listing: Listing, rows: list[Row], known_units: Mapping[str, str], rule_text: str, problems: Problems
) -> list[AmountColumn]:
    """The columns of an option list that hold amounts, each with its amounts in `rows`.

    `known_units` has the attributes that exist already, and `rule_text` the file's rules in lower case.
    """
    known_names = Names(known_units)
    columns = []
    cells_by_position = {}
    for position, (name, unit) in attribute_headings(listing, known_units, rule_text).items():
        column = AmountColumn(listing, position, name, unit, is_known=bool(known_names.fitting(name)))
        cells = _with_amounts_for_each(column, filled_cells(rows, position))
        if _holds_amounts(column, cells):
            columns.append(column)
            cells_by_position[position] = cells
    if not columns:
        return []
    if not listing.is_downloaded:
        names = {column.position: column.name for column in columns if column.quantity == MONEY}
        outdated = outdated_columns(listing, names, known_units, rule_text)
        columns = [column for column in columns if column.position not in outdated]

    all_numbers = []
    for column in columns:
        all_numbers += [cell.number for cell in cells_by_position[column.position]]
    stated_units = units_in_columns(listing, rows)
    sheet_decimal_sign = decimal_sign_of(all_numbers)
    for column in columns:
        _take_stated_unit(column, stated_units.get(column.quantity, ""))
        ColumnReader(column, cells_by_position[column.position], sheet_decimal_sign).read(problems)
    return columns


def read_amounts(columns: Sequence[tuple[AmountColumn, list[Row]]], problems: Problems) -> None:
    """Fills in the amounts of columns that hold one attribute between them, as the models of a grid do."""
    cells_by_column = [(column, filled_cells(rows, column.position)) for column, rows in columns]
    numbers = []
    for _, cells in cells_by_column:
        numbers += [cell.number for cell in cells]
    decimal_sign = decimal_sign_of(numbers)
    for column, cells in cells_by_column:
        column.answers_with = columns[0][0].position
        ColumnReader(column, cells, decimal_sign).read(problems)


def _with_amounts_for_each(column: AmountColumn, cells: list[Cell]) -> list[Cell]:
    """The cells with `45` for `45 each`. The column notes their lines."""
    value_column = column.listing.required_column("value")
    plain_cells = []
    for cell in cells:
        is_plain_number = cell.number is not None and not cell.number.unit
        amount = None if is_plain_number else amount_for_each(cell.text, cell.row.text(value_column))
        if amount and (number := read_number(amount)):
            column.lines_for_each.add(cell.row.line)
            plain_cells.append(Cell(cell.row, amount, number))
        else:
            plain_cells.append(cell)
    return plain_cells


def _holds_amounts(column: AmountColumn, cells: list[Cell]) -> bool:
    """Whether a column is an attribute.

    A heading such as `Price (EUR)`, or a known attribute's name, is enough. `Price` or `Length (m)` needs one
    number under it. Under any other heading, the numbers must measure one thing, and be at least as many as
    the words.
    """
    if not cells:
        return bool(column.unit)
    if column.is_known or (column.quantity and is_known_unit(column.unit)):
        return True
    is_chosen_by_person = bool(column.listing.answers.roles)
    if column.quantity or is_known_unit(column.unit) or is_chosen_by_person:
        return any(cell.number or isinstance(cell.text, Unreadable) for cell in cells)
    numbers = [cell.number for cell in cells if cell.number]
    if not numbers or not _measure_one_thing(numbers):
        return False
    words = [cell for cell in cells if cell.number is None and not is_free_of_charge(cell.text)]
    return len(numbers) >= len(words)


def _measure_one_thing(numbers: list[Number]) -> bool:
    """Whether numbers have one unit, or are all prices or all weights.

    A column with `2 kg` and `500 g` is surely one of weights, so it is read, and then refused for its mixed
    units. A column with `400 Wh` and `50 Nm` only describes things, and is not read.
    """
    units = {number.unit for number in numbers} - {""}
    if all(same_unit(unit, min(units)) for unit in units):
        return True
    quantities = {quantity_of_unit(unit) for unit in units}
    return quantities in ({MONEY}, {WEIGHT})


def _take_stated_unit(column: AmountColumn, stated_unit: str) -> None:
    """Gives a column whose heading has no unit the one that is stated elsewhere in the sheet.

    `stated_unit` comes from a column such as `Currency`. It is refused if the heading has another unit.
    Without it, a title such as `All prices in EUR` may give the unit.
    """
    if leaves_unit_open(column.unit):
        column.unit = stated_unit or unit_in_titles(column.listing, column.name) or column.unit
    elif stated_unit and not agrees_with(stated_unit, column.unit):
        fault = f"This heading says {shown(column.unit)}, and the column of units {shown(stated_unit)}."
        column.fail(f"{fault} Write all amounts in one unit.")
