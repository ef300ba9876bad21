"""What a single cell stands for."""

import re
import unicodedata

from analysis.errors import InputError
from analysis.formats.kb.annotations import read_attributes
from analysis.formats.sheets.cells.marks import NOES, TICKS, Mark, read_mark, sign_of
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.grid import Row, Sheet
from analysis.language.cursor import Cursor
from analysis.language.tokens import TOKENS, take_name
from analysis.names import shown
from analysis.numerals import bare_readings, read_number
from analysis.units import same_unit
from analysis.vocabulary import Attribute, Variable

IN_QUOTES = r'"(?:[^"\\\n]|\\.)*+"|[“„”][^"“„”\\\n]*+["“”]'
_QUOTED = re.compile(IN_QUOTES)
_TRUTHS = TICKS | NOES | {"0", "1"}


def values_fitting(cell: str, variable: Variable, *, by_code: bool = True) -> list[str]:
    """None, one, or several if the cell is ambiguous.

    Letter case and the spelling of a number do not matter. A value's code stands for it.
    """
    names = variable.value_names
    if cell in names:
        return [str(cell)]
    fitting = _fitting_as_number(cell, variable) or names.fitting(value_name(cell))
    if not fitting and not cell.isascii():
        fitting = names.fitting(unicodedata.normalize("NFKC", cell))
    if not fitting and by_code:
        spelling = value_name(cell).casefold()
        fitting = [
            value for value, code in variable.codes.items() if code == cell or code.casefold() == spelling
        ]
    if not fitting and variable.yes and sign_of(cell) in _TRUTHS:
        return [yes_or_no(variable, read_mark(cell) is Mark.YES)]
    return fitting


def _fitting_as_number(cell: str, variable: Variable) -> list[str]:
    """`400`, `400Wh` and `400,0 wh` all stand for `400 Wh`."""
    number = read_number(cell)
    if number is None:
        return []
    spellings = [f"{amount:f}" for amount in bare_readings(cell)]
    is_its_unit = variable.numbers and (not number.unit or same_unit(number.unit, variable.unit))
    if unit := variable.unit if is_its_unit else number.unit:
        spellings += [f"{amount.normalize():f}{gap}{unit}" for amount in number.readings for gap in ("", " ")]
    return [value for spelling in spellings for value in variable.value_names.fitting(spelling)]


def yes_or_no(variable: Variable, is_chosen: bool) -> str:
    """As a yes/no variable spells it."""
    return next(value for value in variable.values if (value == variable.yes) == is_chosen)


def is_quoted(text: str) -> bool:
    return bool(_QUOTED.fullmatch(text))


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
        return take_name(Cursor(text, TOKENS), "a name") if is_quoted(text) else text
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column)


def attributes_in(sheet: Sheet, row: Row, column: int | None) -> dict[str, Attribute]:
    """Written as in a `.kb` file. Any other text is not read."""
    text = sheet.cell(row, column)
    try:
        return read_attributes(text) if text.startswith("{") else {}
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column or 0)
