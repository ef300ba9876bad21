"""Turns a workbook's cell into the text that its author sees.

The stored value alone is not enough. The number format may add a unit or leading zeros, and the font may draw
a letter as a tick, or strike a part of the text out.
"""

import datetime
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles import Font
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

from analysis.formats.decoding import clean
from analysis.formats.sheets.grid import Dated, Unreadable, error_cell_message
from analysis.numerals import Numeric
from analysis.units import is_known_unit

NO_RESULT = Unreadable(
    "This cell is a formula with no stored result. Open and save the workbook, or make the cell text."
)
#: How XLSX stores a control character, or an underscore that would look like the start of such an escape.
_ESCAPE = re.compile(r"_x(?P<code>00[01][0-9A-F]|005F)_")
#: The letters that fonts of symbols draw as ticks and crosses.
_DRAWN_AS = {
    "Wingdings": {"ü": "✓", "û": "✗", "þ": "☑", "ý": "☒", "l": "●", "o": "☐", "¨": "☐"},
    "Wingdings 2": {"P": "✓", "O": "✗", "R": "☑", "T": "☒", "£": "☐"},
    "Webdings": {"a": "✓", "r": "✗"},
    "Marlett": {"a": "✓", "r": "✗"},
}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ENDS_IN_A_LENGTH = re.compile(r"(?<![^\W\d])(?:[cdmk]?m|ft|in)$")
_LONGEST_LENGTH = 3
#: One piece of a number format. All the named groups but `code` are literal text.
_FORMAT_PART = re.compile(
    r"""
    "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^-\]]*)[^\]]*\]
    | \[[^\]]*\] | [_*].  # Colours, conditions and padding.
    | (?P<code>General|[0#?.,;%@/]|E[-+]) | (?P<plain>.)
    """,
    re.VERBOSE,
)


class Style(NamedTuple):
    """What a cell's number format and font say about its meaning."""

    #: The number format without its literal text, such as `0.00`.
    codes: str
    #: The format's literal text, if that is a unit.
    unit: str
    shows_day_without_year: bool
    is_struck: bool
    font_name: str


class _Run(NamedTuple):
    """A piece of a cell's text that has one font."""

    text: str
    is_struck: bool


def styles_of(book: Any) -> list[Style]:
    """A workbook's styles, in the order in which its cells number them."""
    styles = []
    for style in book._cell_styles:
        if style.numFmtId < BUILTIN_FORMATS_MAX_SIZE:
            number_format = BUILTIN_FORMATS.get(style.numFmtId, "General")
        else:
            number_format = book._number_formats[style.numFmtId - BUILTIN_FORMATS_MAX_SIZE]
        font = book._fonts[style.fontId] if style.fontId < len(book._fonts) else Font()
        styles.append(_style_of(number_format or "", font))
    return styles


def _style_of(number_format: str, font: Font) -> Style:
    codes, literal = _codes_and_literal(number_format)
    unit = literal.strip(" +-()\u00a0")
    # A final comma divides by 1,000: `0, "kg"` shows 2000 as 2 kg, so the stored number is not in kg.
    is_scaled = codes.endswith(",")
    return Style(
        codes=codes,
        unit=unit if is_known_unit(unit) and not is_scaled else "",
        # The letters of a date's format are among the literal text.
        shows_day_without_year="d" in literal.lower() and "y" not in literal.lower(),
        is_struck=bool(font.strike),
        font_name=font.name or "",
    )


def _codes_and_literal(number_format: str) -> tuple[str, str]:
    """Splits a format's first section, which is for positive numbers: `0.0 "kg"` into `0.0` and ` kg`."""
    codes = ""
    literal = ""
    for part in _FORMAT_PART.finditer(number_format):
        if part["code"] == ";":
            break
        if part["code"]:
            codes += part["code"]
        elif part.lastgroup:
            literal += part[part.lastgroup]
    return codes, literal


def text_of(value: object, style: Style, *, is_error: bool) -> str:
    """A cell's text, from the value that openpyxl gives. It includes what is struck out."""
    match value:
        case Unreadable():
            return value
        case _ if is_error:
            return Unreadable(error_cell_message(str(value)))
        case str():
            symbols = _DRAWN_AS.get(style.font_name, {})
            return symbols.get(value) or _cleaned(value)
        case CellRichText():
            return _cleaned("".join(run.text for run in _runs(value, style)))
        case bool():
            return "true" if value else "false"
        case int() | float():
            return _number_text(value, style)
        case datetime.datetime() if value.time() == datetime.time():
            return _date_text(value.date(), style)
        case _:
            return Dated(value)


def unstruck_text_of(value: object, style: Style) -> str | None:
    """What is left of a cell without the parts that are struck out, or `None` if there are no such parts."""
    if not isinstance(value, CellRichText):
        return "" if style.is_struck else None
    runs = list(_runs(value, style))
    if not any(run.is_struck and run.text.strip() for run in runs):
        return None
    rest = "".join(run.text for run in runs if not run.is_struck)
    return re.sub("  +", " ", _cleaned(rest))


def _runs(value: CellRichText, style: Style) -> Iterator[_Run]:
    """The pieces of a cell with several fonts. A piece with no font of its own has the cell's."""
    previous_text = ""
    for piece in value:
        text = str(piece)
        if not isinstance(piece, TextBlock):
            yield _Run(text, style.is_struck)
        elif piece.font.vertAlign == "superscript" and _takes_a_footnote(previous_text):
            # As a plain digit, the footnote 1 would turn 120 into 1201, and a dash into -1.
            yield _Run(text.translate(_SUPERSCRIPTS), bool(piece.font.strike))
        else:
            yield _Run(text, bool(piece.font.strike))
        previous_text = text


def _takes_a_footnote(text: str) -> bool:
    """Whether raised digits after this text are a footnote's number. Those of `m2` belong to the unit."""
    return bool(text[-1:].strip()) and not _ENDS_IN_A_LENGTH.search(text[-_LONGEST_LENGTH:])


def _cleaned(text: str) -> str:
    return clean(_ESCAPE.sub(_unescaped, text)).strip()


def _unescaped(escape: re.Match[str]) -> str:
    character = chr(int(escape["code"], 16))
    return " " if character == "\0" else character


def _number_text(number: float, style: Style) -> str:
    """A number in digits. It follows the format only where that changes a name, as in `50%` and `007`."""
    if "%" in style.codes:
        return Numeric.of(_digits(number * 100) + "%", "%")
    digits = _digits(number)
    is_padded = digits.isdecimal() and len(digits) < len(style.codes) and set(style.codes) == {"0"}
    if is_padded:
        return digits.zfill(len(style.codes))
    return Numeric.of(digits, style.unit)


def _digits(number: float) -> str:
    """A number without an exponent, rounded to the 15 digits that are exact in a cell."""
    if isinstance(number, int):
        return str(number)
    rounded = Decimal(f"{number:.15g}")
    return f"{rounded:f}"


def _date_text(date: datetime.date, style: Style) -> str:
    if not style.shows_day_without_year:
        return Dated(date.isoformat())
    return Unreadable(
        f"This cell holds the date {date.isoformat()}, which the spreadsheet has probably made of a text "
        f"such as “{date.month}-{date.day}”. Format the cell as text, and type it again."
    )
