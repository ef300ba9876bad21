"""Numbers as people and spreadsheets write them in cells."""

import re
from collections.abc import Iterable
from decimal import Decimal

from analysis.formats.sheets.grid import Numeric
from analysis.names import as_number, shown

_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}([ '’.,])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,15})?E[-+][0-9]{2}")
_NEEDLESS_FRACTION = re.compile(r"(-?[0-9]+)[.,]0{1,2}")


def readings(cell: str) -> list[Decimal]:
    """The numbers that a cell can mean: none, one, or two for the likes of `1,000`."""
    if isinstance(cell, Numeric):
        return [Decimal(cell)]
    text = cell.replace("−", "-").removeprefix("+")
    if _SCIENTIFIC.fullmatch(text):
        return [Decimal(text.replace(",", ".")).normalize()]
    found = [as_number(text.replace(",", "."))]
    if grouped := _GROUPED.fullmatch(text):
        found.append(as_number(text.replace(grouped[1], "").replace(",", ".")))
    return [number for number in found if number is not None]


def as_value(cell: str) -> str:
    """A new value's name. `4.0` and `4` are one value, and so are `1,5` and `1.5`."""
    if whole := _NEEDLESS_FRACTION.fullmatch(cell):
        return whole[1]
    if _SCIENTIFIC.fullmatch(cell):
        return f"{readings(cell)[0]:f}"
    if "," in cell and as_number(pointed := cell.replace(",", ".")) is not None and len(readings(cell)) == 1:
        return pointed
    return cell


def doubt_about(values: Iterable[str]) -> str | None:
    """A warning, if a new value looks like a number that readers in two countries would not agree on."""
    for value in values:
        if len(readings(value)) > 1:
            taken = "text" if as_number(value) is None else "a decimal"
            return f"{shown(value)} is taken as {taken}. If it counts thousands, write digits only."
    return None
