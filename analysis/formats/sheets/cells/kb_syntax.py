"""The parts of a cell that are written as in a `.kb` file: names in quotes, and attributes in braces."""

import re

from analysis.errors import InputError
from analysis.formats.kb.annotations import read_attributes
from analysis.formats.sheets.grid import Row, Sheet
from analysis.language.cursor import Cursor
from analysis.language.tokens import TOKENS, take_name
from analysis.vocabulary import Attribute

#: A pattern for a name in straight or curly quotes.
IN_QUOTES = r'"(?:[^"\\\n]|\\.)*+"|[“„”][^"“„”\\\n]*+["“”]'
_QUOTED = re.compile(IN_QUOTES)


def is_quoted(text: str) -> bool:
    return bool(_QUOTED.fullmatch(text))


def unquoted(sheet: Sheet, row: Row, column: int, text: str) -> str:
    """The name that a text in this cell gives. Spaces need no quotes there, but quotes work as in a rule."""
    if not is_quoted(text):
        return text
    try:
        return take_name(Cursor(text, TOKENS), "a name")
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column)


def attributes_in(sheet: Sheet, row: Row, column: int | None) -> dict[str, Attribute]:
    """The attributes in a cell such as `{price 3, colour "red"}`. A cell without braces has none."""
    text = sheet.cell(row, column)
    if not text.startswith("{"):
        return {}
    try:
        return read_attributes(text)
    except InputError as error:
        sheet.fail(error.problems[0].message, row, column or 0)
