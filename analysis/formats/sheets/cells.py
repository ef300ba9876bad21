"""What a single cell stands for."""

import re

from analysis.errors import InputError
from analysis.formats.kb.annotations import read_attributes
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.numbers import as_value
from analysis.language.cursor import Cursor
from analysis.language.tokens import TOKENS, take_name
from analysis.names import shown
from analysis.numerals import bare_readings
from analysis.vocabulary import Attribute, Variable

IN_QUOTES = r'"(?:[^"\\\n]|\\.)*+"|[“„”][^"“„”\\\n]*+["“”]'
_QUOTED = re.compile(IN_QUOTES)
_TRUTHS = dict.fromkeys(["yes", "y", "true", "1"], True) | dict.fromkeys(["no", "n", "false", "0"], False)


def values_fitting(cell: str, variable: Variable) -> list[str]:
    """None, one, or several if the cell is ambiguous.

    Letter case and the spelling of a number do not matter. A value's code stands for it.
    """
    names = variable.value_names
    if cell in names:
        return [cell]
    spellings = [f"{number:f}" for number in bare_readings(cell)] or [cell]
    fitting = [value for spelling in spellings for value in names.fitting(spelling)] or names.fitting(
        as_value(cell)
    )
    fitting = fitting or [
        value
        for value, code in variable.codes.items()
        if code.casefold() == as_value(cell).casefold() or code == cell
    ]
    if not fitting and variable.yes and (truth := _TRUTHS.get(as_value(cell).casefold())) is not None:
        return [value for value in variable.values if (value == variable.yes) == truth]
    return fitting


def value_in(sheet: Sheet, row: Row, column: int, variable: Variable, text: str) -> str:
    """The one value that `text` stands for. It is the cell there, or a part of it."""
    fitting = values_fitting(text, variable)
    if len(fitting) > 1:
        sheet.fail(
            f"{shown(text)} could mean {' or '.join(map(shown, fitting[:5]))}. Spell it exactly.", row, column
        )
    if fitting:
        return fitting[0]
    nearest = variable.value_names.nearest(text)
    hint = f" Did you mean {shown(nearest)}?" if nearest else ""
    sheet.fail(f"{shown(text)} is not a value of {shown(variable.name)}.{hint}", row, column)


def unquoted(sheet: Sheet, row: Row, column: int, text: str) -> str:
    """Spaces need no quotes in a cell, but quotes work as in a rule."""
    try:
        return take_name(Cursor(text, TOKENS), "a name") if _QUOTED.fullmatch(text) else text
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column)


def attributes_in(sheet: Sheet, row: Row, column: int | None) -> dict[str, Attribute]:
    """Written as in a `.kb` file. Any other text is not read."""
    text = sheet.cell(row, column)
    try:
        return read_attributes(text) if text.startswith("{") else {}
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column or 0)
