"""A workbook's cell as text, with what its font and its number format add to the value."""

import datetime
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles import Font
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

from analysis.formats.decoding import clean
from analysis.formats.sheets.grid import Dated, Unreadable
from analysis.names import shown
from analysis.numerals import Numeric
from analysis.units import is_known_unit

NO_RESULT = Unreadable(
    "This cell is a formula with no stored result. Open and save the workbook, or make the cell text."
)
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F)_")
#: The letters that fonts of symbols draw as ticks and crosses.
_DRAWN_AS = {
    "Wingdings": {"ü": "✓", "û": "✗", "þ": "☑", "ý": "☒", "l": "●", "o": "☐", "¨": "☐"},
    "Wingdings 2": {"P": "✓", "O": "✗", "R": "☑", "T": "☒", "£": "☐"},
    "Webdings": {"a": "✓", "r": "✗"},
    "Marlett": {"a": "✓", "r": "✗"},
}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_FORMAT_PART = re.compile(
    r"""
    "(?P<quoted>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^-\]]*)[^\]]*\]
    | \[[^\]]*\] | [_*].  # Colours, conditions and padding.
    | (?P<code>General|[0#?.,;%@/]|E[-+]) | (?P<plain>.)
    """,
    re.VERBOSE,
)


class Style(NamedTuple):
    """`codes` is the number format without its literal text, and `unit` is that text if it names one."""

    codes: str = ""
    unit: str = ""
    shows_day_without_year: bool = False
    is_struck: bool = False
    font: str = ""


def styles_of(book: Any) -> list[Style]:
    """By the number that a cell has for its style."""
    styles = []
    for style in book._cell_styles:
        if style.numFmtId < BUILTIN_FORMATS_MAX_SIZE:
            number_format = BUILTIN_FORMATS.get(style.numFmtId, "General")
        else:
            number_format = book._number_formats[style.numFmtId - BUILTIN_FORMATS_MAX_SIZE]
        font = book._fonts[style.fontId] if style.fontId < len(book._fonts) else Font()
        styles.append(
            _style_of(number_format or "")._replace(is_struck=bool(font.strike), font=font.name or "")
        )
    return styles


def _style_of(number_format: str) -> Style:
    """Only the format's first section is looked at, which is that of positive numbers."""
    codes = ""
    literal = ""
    for part in _FORMAT_PART.finditer(number_format):
        if part["code"] == ";":
            break
        if part["code"]:
            codes += part["code"]
        elif part.lastgroup:
            literal += part[part.lastgroup]
    unit = literal.strip(" +-()\u00a0")
    is_scaled = codes.endswith(",")  # The format shows thousands, so its unit is not that of the value.
    shows_day_without_year = "d" in literal.lower() and "y" not in literal.lower()
    return Style(codes, unit if is_known_unit(unit) and not is_scaled else "", shows_day_without_year)


def text_of(value: object, style: Style, *, is_error: bool) -> str:
    match value:
        case Unreadable():
            return value
        case _ if is_error:
            return Unreadable(f"This cell shows the error {shown(str(value))}.")
        case str():
            return _DRAWN_AS.get(style.font, {}).get(value) or _tidy(value)
        case CellRichText():
            return _tidy("".join(text for text, _ in _runs(value, style)))
        case bool():
            return "true" if value else "false"
        case int() | float():
            return _number(value, style)
        case datetime.datetime() if value.time() == datetime.time():
            return _date(value.date(), style)
        case _:
            return Dated(value)


def unstruck_text_of(value: object, style: Style) -> str | None:
    """What is left of a cell without the parts that are struck out. `None` if there are no such parts."""
    if not isinstance(value, CellRichText):
        return "" if style.is_struck else None
    runs = list(_runs(value, style))
    if not any(is_struck and text.strip() for text, is_struck in runs):
        return None
    left = "".join(text for text, is_struck in runs if not is_struck)
    return re.sub("  +", " ", _tidy(left))


def _runs(value: CellRichText, style: Style) -> Iterator[tuple[str, bool]]:
    """Each piece of text, and whether it is struck out. A piece with no font of its own has the cell's."""
    previous = ""
    for run in value:
        text = str(run)
        if not isinstance(run, TextBlock):
            yield text, style.is_struck
        elif run.font.vertAlign == "superscript" and previous[-1:].isdigit():
            yield text.translate(_RAISED), bool(run.font.strike)  # Else footnote 1 would make 1201 of 120.
        else:
            yield text, bool(run.font.strike)
        previous = text


def _tidy(text: str) -> str:
    return clean(_ESCAPE.sub(lambda found: chr(int(found[1], 16) or 32), text)).strip()


def _number(number: float, style: Style) -> str:
    """As the cell shows it, where that changes the name: `50%` and `007`."""
    if "%" in style.codes:
        return Numeric.of(_digits(number * 100) + "%", "%")
    digits = _digits(number)
    if digits.isdecimal() and len(digits) < len(style.codes) and not style.codes.strip("0"):
        return digits.zfill(len(style.codes))
    return Numeric.of(digits, style.unit)


def _digits(number: float) -> str:
    """A cell has 15 exact digits."""
    return str(number) if isinstance(number, int) else f"{Decimal(f'{number:.15g}'):f}"


def _date(date: datetime.date, style: Style) -> str:
    if not style.shows_day_without_year:
        return Dated(date.isoformat())
    return Unreadable(
        f"This cell holds the date {date.isoformat()}, which the spreadsheet has probably made of a text "
        f"such as “{date.month}-{date.day}”. Format the cell as text, and type it again."
    )
