"""Tells the header of a price list from those of an availability grid and of a table of products.

Category  Option  Price                  a price list
Category  Option  Studio  Office         a grid, as there are marks under the models
Name      Colour  Size    Price          a table of products
"""

from collections.abc import Sequence

from analysis.formats.sheets.amounts.headings import is_heading_of_prices, name_and_unit, quantity_of_name
from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.grid import ROWS_SEARCHED, Row, Sheet
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.kinds.availability.headings import could_be_a_model
from analysis.formats.sheets.layout.listing import named_roles
from analysis.formats.sheets.layout.price_columns import PriceColumns, plain_heading
from analysis.numerals import read_number
from analysis.units import is_known_unit

#: These head the rows of any table, so they speak less for a price list than "option" does.
_GENERAL_WORDS = (
    "name",
    "label",
    "value",
    "item",
    "item name",
    "title",
    "description",
    "designation",
    "details",
)


def is_price_list(sheet: Sheet, index: int) -> bool:
    """Whether the row at this position is the header of a price list."""
    header = sheet.rows[index]
    rows = sheet.rows[index + 1 : index + ROWS_SEARCHED]
    if len(header.filled) < 2 or any(read_number(cell) for cell in header.filled[:2]):
        return False
    roles = PriceColumns(header, rows).completed(named_roles(header, Kind.OPTION_LIST))
    columns = {role: column for column, role in roles.items()}
    if "value" not in columns:
        return False
    others = [column for column, cell in enumerate(header.cells) if cell and column not in roles]
    has_prices = any(is_heading_of_prices(header.cells[column]) for column in others)
    unknown = [column for column in others if not _heads_amounts(header.cells[column])]
    like_models = [column for column in unknown if could_be_a_model(header.cells[column])]
    if _count_columns_of_marks(like_models, rows, with_numbers=not has_prices) > 1:
        return False
    if plain_heading(header.cells[columns["value"]]) in _GENERAL_WORDS:
        return has_prices and len(unknown) < len(roles)
    return has_prices or "variable" in columns or ("code" in columns and not unknown)


def _heads_amounts(heading: str) -> bool:
    name, unit = name_and_unit(heading)
    return bool(quantity_of_name(name)) or is_known_unit(unit)


def _count_columns_of_marks(columns: list[int], rows: Sequence[Row], *, with_numbers: bool) -> int:
    """How many of these columns have mostly marks, as those of the models in an availability grid do."""
    count = 0
    for column in columns:
        cells = [row.text(column) for row in rows if row.text(column)]
        numbers = [cell for cell in cells if read_number(cell)]
        marks = [cell for cell in cells if _is_like_a_mark(cell) and not read_number(cell)]
        if (marks or with_numbers) and 2 * (len(marks) + len(numbers)) > len(cells):
            count += 1
    return count


def _is_like_a_mark(cell: str) -> bool:
    """A mark may have a footnote's number after it, or be one that only a legend explains."""
    sign = cell.rstrip("0123456789,* ")
    return len(sign) <= 1 or is_usual_mark(sign)
