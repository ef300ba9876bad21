"""Numbers as people and spreadsheets write them in cells."""

import re
from decimal import Decimal

from analysis.names import as_number

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([ '’.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_NEEDLESS_FRACTION = re.compile(r"(-?[0-9]+)[.,]0{1,2}")


def readings(cell: str) -> list[Decimal]:
    """The numbers that a cell can mean: none, one, or two for the likes of `1,000`."""
    text = cell.replace("−", "-").removeprefix("+")
    found = [as_number(text.replace(",", "."))]
    if grouped := _GROUPED.fullmatch(text):
        found.append(as_number(text.replace(grouped[1], "").replace(",", ".")))
    return [number for number in found if number is not None]


def as_value(cell: str) -> str:
    """A new value's name. `4.0` and `4` are one value, and so are `1,5` and `1.5`."""
    if whole := _NEEDLESS_FRACTION.fullmatch(cell):
        return whole[1]
    if "," in cell and as_number(pointed := cell.replace(",", ".")) is not None and len(readings(cell)) == 1:
        return pointed
    return cell
