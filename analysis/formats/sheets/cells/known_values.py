"""Finds which value of a known variable a cell stands for, however the cell spells it."""

import unicodedata

from analysis.formats.sheets.cells.marks import NOES, TICKS, Mark, read_mark, sign_of
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.grid import Row, Sheet
from analysis.names import shown
from analysis.numerals import bare_readings, read_number
from analysis.units import same_unit
from analysis.vocabulary import Variable

#: These signs say yes or no whatever else stands in their column, unlike a cross or a dash.
_CLEAR_YES_OR_NO = TICKS | NOES | {"0", "1"}
_MOST_MEANINGS_NAMED = 5


def values_fitting(cell: str, variable: Variable, *, by_code: bool = True) -> list[str]:
    """The values that a cell can stand for: none, one, or several if it is ambiguous.

    Letter case and the spelling of a number do not matter. A value's code stands for the value, and a tick or
    a word such as `false` for a value of a yes/no variable.
    """
    names = variable.value_names
    if cell in names:
        return [str(cell)]
    fitting = _fitting_as_number(cell, variable) or names.fitting(value_name(cell))
    if not fitting and not cell.isascii():
        fitting = names.fitting(unicodedata.normalize("NFKC", cell))
    if not fitting and by_code:
        fitting = _fitting_as_code(cell, variable)
    if not fitting and variable.yes and sign_of(cell) in _CLEAR_YES_OR_NO:
        return [yes_or_no(variable, read_mark(cell) is Mark.YES)]
    return fitting


def _fitting_as_number(cell: str, variable: Variable) -> list[str]:
    """The values that are the cell's number: `400`, `400Wh` and `400,0 wh` all stand for `400 Wh`."""
    number = read_number(cell)
    if number is None:
        return []
    unit = number.unit
    if variable.numbers and (not unit or same_unit(unit, variable.unit)):
        unit = variable.unit
    spellings = [f"{amount:f}" for amount in bare_readings(cell)]
    if unit:
        for amount in number.readings:
            digits = f"{amount.normalize():f}"
            spellings += [f"{digits}{unit}", f"{digits} {unit}"]
    fitting = []
    for spelling in spellings:
        fitting += variable.value_names.fitting(spelling)
    return fitting


def _fitting_as_code(cell: str, variable: Variable) -> list[str]:
    spelling = value_name(cell).casefold()
    return [value for value, code in variable.codes.items() if code == cell or code.casefold() == spelling]


def yes_or_no(variable: Variable, is_chosen: bool) -> str:
    """The value of a yes/no variable that says that it is chosen, or that it is not."""
    return next(value for value in variable.values if (value == variable.yes) == is_chosen)


def value_in(sheet: Sheet, row: Row, column: int, variable: Variable, text: str) -> str:
    """The one value that `text`, which is this cell or a part of it, stands for. Anything else is refused."""
    fitting = values_fitting(text, variable)
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        sheet.fail(ambiguity_message(text, fitting), row, column)
    nearest = variable.value_names.nearest(text)
    hint = f" Did you mean {shown(nearest)}?" if nearest else ""
    sheet.fail(f"{shown(text)} is not a value of {shown(variable.name)}.{hint}", row, column)


def ambiguity_message(text: str, names: list[str]) -> str:
    meanings = " or ".join(shown(name) for name in names[:_MOST_MEANINGS_NAMED])
    return f"{shown(text)} could mean {meanings}. Spell it exactly."
