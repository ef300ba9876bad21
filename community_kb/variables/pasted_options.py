"""Reads options that were pasted from a spreadsheet: a line each, with a name, a price and a code."""

from typing import NamedTuple

from analysis.formats.sheets.amounts.headings import is_heading_of_prices
from analysis.formats.sheets.cells.marks import DASHES, Mark, read_mark
from analysis.formats.sheets.cells.new_values import THOUSANDS, reading_for_decimal_sign, value_name
from analysis.formats.sheets.files.delimited import split_cells
from analysis.formats.sheets.grid import Row
from analysis.names import normalize, one_line, shown
from analysis.numerals import decimal_sign_of, read_number
from community_kb.runtime.refusals import InvalidError
from community_kb.variables.refusing import refusing_input_errors

FIELD = "options"
_COLUMNS = "A line has a name, then a price, then a code."


class TypedOption(NamedTuple):
    name: str
    price: str = ""
    code: str = ""
    #: Where it was typed, for a refusal, such as "Line 3".
    place: str = ""


def read_options(pasted: str) -> list[TypedOption]:
    """Cells are parted by tabs. A text without any tab may use semicolons, which can be typed in a form."""
    text = normalize(pasted).replace("\r\n", "\n").replace("\r", "\n")
    separator = "\t" if "\t" in text else ";"
    # A first line `sep=` names the separator, as it does in a file. Every row is then one line further down.
    with refusing_input_errors(FIELD):
        sheet = split_cells(f"sep={separator}\n{text}", lambda _: None)
    rows = [row for row in sheet.rows if any(row.cells)]
    decimal_sign = decimal_sign_of(read_number(row.text(1)) for row in rows)
    return [_option_in(row, f"Line {row.line - 1}", decimal_sign) for row in rows]


def _option_in(row: Row, place: str, decimal_sign: str) -> TypedOption:
    name = one_line(row.text(0))
    price = row.text(1)
    if not name:
        raise InvalidError(f"{place} has no name. {_COLUMNS}", FIELD)
    if ";" in name and not price and read_number(name.split(";")[1].strip()):
        raise InvalidError(
            f"{place} has semicolons where other lines have tabs. Use one or the other.", FIELD
        )
    if surplus := [cell for cell in row.cells[3:] if cell]:
        raise InvalidError(f"{place} has a cell too many: {shown(surplus[0])}. {_COLUMNS}", FIELD)
    if read_number(price) is None and is_heading_of_prices(price):
        raise InvalidError(f"{place} is a heading. Leave it out.", FIELD)
    return TypedOption(value_name(name), _price_in(price, place, decimal_sign), row.text(2), place)


def _price_in(cell: str, place: str, decimal_sign: str) -> str:
    """The price in a form that can be read alone. Beside `9,50`, the cell `1.200` is 1200."""
    if not cell or cell in DASHES:
        return ""
    number = read_number(cell)
    if number is None:
        if read_mark(cell) is Mark.STANDARD:
            return "0"
        raise InvalidError(f"{place}: {shown(cell)} is no price. {_COLUMNS} The price may be empty.", FIELD)
    if number.is_ambiguous and reading_for_decimal_sign(decimal_sign, cell) == THOUSANDS:
        _as_decimal, as_thousands = number.readings
        return f"{as_thousands:f} {number.unit}".strip()
    return cell
