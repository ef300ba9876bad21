"""Parts a cell of a grid into its mark, its price and the numbers of its footnotes.

    Cell      Mark  Price  Footnotes
    A/D2      A/D          2
    S¹,²      S            1, 2
    1         1
    €450*           €450   *
    O (450)   O     450

Plain digits are a footnote only after a mark, and never after a sign that a number can begin with: `-1` is a
price, as are `+1` and `€1`.
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from analysis.formats.sheets.cells.marks import is_usual_mark, sign_of
from analysis.names import one_line
from analysis.numerals import Numeric, read_number
from analysis.units import is_currency

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "0123456789")
_NUMBERS = r"[1-9][0-9]?(?: ?[,;/&] ?[1-9][0-9]?| [1-9][0-9]?)*"
_SYMBOLS = r"\*{1,3}|[†‡]"
_RAISED_NUMBERS = rf"[(⁽]?[{_RAISED}][{_RAISED},;˒ ]*[)⁾]?"
#: These are footnotes whatever they follow.
_CLEAR_FOOTNOTES = re.compile(
    rf"(?P<rest>.*?\S) ?(?P<notes>(?:,? ?(?:{_RAISED_NUMBERS}|{_SYMBOLS}|\({_NUMBERS}\)|\[{_NUMBERS}\]))+)"
)
_FOOTNOTES_OF_A_NAME = re.compile(rf"(?<! )(?P<notes> ?(?:{_RAISED_NUMBERS}|{_SYMBOLS}))$")
_PLAIN_FOOTNOTES = re.compile(rf"(?P<rest>[^0-9]*?[^0-9 ]) ?(?P<notes>{_NUMBERS})\)?")
_MARK_AND_PRICE = re.compile(r"(?P<mark>[^0-9 (]+)(?: ?\((?P<bracketed>.+)\)| (?P<price>.+))")
_FOOTNOTE = re.compile(rf"[0-9]+|{_SYMBOLS}")
#: A square or a cube of a unit of length, as in `12 m²`.
_POWER_OF_A_UNIT = re.compile(r"(?<![^\W\d])(?:[cmk]?m|ft|in)[²³]$")
_STARTS_OF_A_NUMBER = ("-", "+", "–", "−")
_LONGEST_CELL = 60
#: A text that is no known mark could be one if it is this short.
LONGEST_UNKNOWN_MARK = 3


class Cell(NamedTuple):
    """The parts of a cell, as it writes them. A blank has neither a mark nor a price."""

    mark: str = ""
    price: str = ""
    footnotes: tuple[str, ...] = ()


def split_cell(cell: str, legend_signs: Collection[str]) -> Cell:
    """What is neither a known mark nor a price is given as the mark, so that it can be asked about."""
    if isinstance(cell, Numeric):
        is_mark = not cell.unit and is_known_mark(cell, legend_signs)
        return Cell(mark=cell) if is_mark else _price_or_mark(cell)
    text = one_line(cell)
    if len(text) > _LONGEST_CELL or sign_of(text) in legend_signs:
        return Cell(mark=text)
    if match := _CLEAR_FOOTNOTES.fullmatch(text):
        parts = _without_clear_footnotes(match["rest"], legend_signs)
        return parts._replace(footnotes=parts.footnotes + _numbers_in(match["notes"]))
    return _without_clear_footnotes(text, legend_signs)


def _without_clear_footnotes(text: str, legend_signs: Collection[str]) -> Cell:
    if is_known_mark(text, legend_signs):
        return Cell(mark=text)
    match = _PLAIN_FOOTNOTES.fullmatch(text)
    if match and _takes_plain_footnotes(match["rest"], legend_signs):
        return Cell(mark=match["rest"], footnotes=_numbers_in(match["notes"]))
    match = _MARK_AND_PRICE.fullmatch(text)
    if match and match["mark"] not in _STARTS_OF_A_NUMBER and is_known_mark(match["mark"], legend_signs):
        price = match["bracketed"] or match["price"]
        if is_price(price):
            return Cell(match["mark"], price)
    return _price_or_mark(text)


def _takes_plain_footnotes(text: str, legend_signs: Collection[str]) -> bool:
    if text in _STARTS_OF_A_NUMBER:
        return False
    if is_known_mark(text, legend_signs):
        return True
    return len(text) <= LONGEST_UNKNOWN_MARK and not is_price(f"{text}1")


def _price_or_mark(text: str) -> Cell:
    return Cell(price=text) if is_price(text) else Cell(mark=text)


def _numbers_in(notes: str) -> tuple[str, ...]:
    return tuple(_FOOTNOTE.findall(notes.translate(_LOWERED)))


def is_price(text: str) -> bool:
    """Whether a text is a number in a currency or with no unit. A weight or a length is not."""
    number = read_number(text)
    return number is not None and (not number.unit or is_currency(number.unit))


def is_known_mark(text: str, legend_signs: Collection[str]) -> bool:
    """Whether a text is a usual mark, a sign of the legend, or several of them as in `A/D`."""
    if is_usual_mark(text) or sign_of(text) in legend_signs:
        return True
    parts = parts_of_mark(text)
    return len(parts) > 1 and all(part and is_known_mark(part, legend_signs) for part in parts)


def parts_of_mark(text: str) -> list[str]:
    return [part.strip() for part in text.split("/")]


def split_name(text: str) -> tuple[str, tuple[str, ...]]:
    """Parts a name such as `Sunroof¹` or `Sport*` from the numbers of its footnotes."""
    match = _FOOTNOTES_OF_A_NAME.search(text)
    if match is None or match.start() == 0 or _POWER_OF_A_UNIT.search(text):
        return text, ()
    if text.startswith("*"):  # The stars of `**Sunroof**` only stress it.
        return text, ()
    is_rating = match["notes"].endswith("*") and text[match.start() - 1].isdigit()  # As in `Hotel 4*`.
    if is_rating:
        return text, ()
    return text[: match.start()], _numbers_in(match["notes"])
