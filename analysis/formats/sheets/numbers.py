"""The names of values that are numbers."""

import re
from collections.abc import Iterable

from analysis.names import as_number, shown
from analysis.numerals import bare_readings

_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,15})?E[-+][0-9]{2}")
_NEEDLESS_FRACTION = re.compile(r"(-?[0-9]+)[.,]0{1,2}")


def as_value(cell: str) -> str:
    """A new value's name. `4.0` and `4` are one value, and so are `1,5` and `1.5`."""
    if whole := _NEEDLESS_FRACTION.fullmatch(cell):
        return whole[1]
    if _SCIENTIFIC.fullmatch(cell):
        return f"{bare_readings(cell)[0]:f}"
    pointed = cell.replace(",", ".")
    if "," in cell and as_number(pointed) is not None and len(bare_readings(cell)) == 1:
        return pointed
    return cell


def doubt_about(values: Iterable[str]) -> str | None:
    """A warning, if a new value looks like a number that readers in two countries would not agree on."""
    for value in values:
        if len(bare_readings(value)) > 1:
            taken = "text" if as_number(value) is None else "a decimal"
            return f"{shown(value)} is taken as {taken}. If it counts thousands, write digits only."
    return None
