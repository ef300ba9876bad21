"""The names that cells give to new values, above all to those that are numbers."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from analysis.formats.sheets.grid import Dated, Row
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import as_number, shown
from analysis.numerals import Number, Numeric, bare_readings, decimal_sign_of, read_number

DECIMALS = "decimals"
THOUSANDS = "thousands"
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,15})?E[-+][0-9]{2}")
_NEEDLESS_FRACTION = re.compile(r"(-?[0-9]+)[.,]0{1,2}")
_BEFORE_THREE_DIGITS = re.compile(r"\d\D\d{3}")
_FULL_WIDTH_DIGIT = re.compile("[０-９]")


class Mention(NamedTuple):
    """A name, and the cell that it stands in, alone or among others."""

    text: str
    listing: Listing
    row: Row
    column: int

    def warn(self, kind: str, message: str) -> None:
        self.listing.warn(kind, message, self.row, self.column)

    def fail(self, message: str) -> NoReturn:
        self.listing.sheet.fail(message, self.row, self.column)

    def ask(self, question: Question, message: str) -> str:
        return self.listing.ask(question, message, self.row, self.column)


def value_name(cell: str) -> str:
    """A new value's name. `4.0` and `4` are one value, and so are `1,5` and `1.5`."""
    if _FULL_WIDTH_DIGIT.search(cell) and read_number(cell):
        cell = unicodedata.normalize("NFKC", cell)
    if whole := _NEEDLESS_FRACTION.fullmatch(cell):
        return whole[1]
    if _SCIENTIFIC.fullmatch(cell):
        return f"{bare_readings(cell)[0]:f}"
    pointed = cell.replace(",", ".")
    if "," in cell and as_number(pointed) is not None and len(bare_readings(cell)) == 1:
        return pointed
    return str(cell)


def is_ambiguous_number(text: str) -> bool:
    number = read_number(text) if _BEFORE_THREE_DIGITS.search(text) else None
    return number is not None and number.is_ambiguous


def number_question(cell: str, number: Number, key: str, likely: str) -> Question:
    """For the likes of `1.200`."""
    decimal, thousands = number.readings
    choices = [(THOUSANDS, f"{thousands:f}: it counts thousands")]
    choices.append((DECIMALS, f"{decimal.normalize():f}: it has decimals"))
    return Question(f"number {key}", f"Which number is {shown(cell)}?", choices, likely)


def reading_for_sign(decimal_sign: str, cell: str) -> str:
    """Of an ambiguous number, if its writer's decimal sign is known."""
    if not decimal_sign:
        return ""
    signs = re.findall(r"(?<=\d)[.,]", unicodedata.normalize("NFKC", cell))
    return DECIMALS if decimal_sign in signs else THOUSANDS


def new_value_names(variable: str, mentions: Sequence[Mention]) -> list[str]:
    """One for each mention. What a number means can depend on the variable's other values."""
    for mention in mentions:
        if isinstance(mention.text, Dated):
            advice = (
                "If the spreadsheet made it of a text such as 1-2, format the cell as text and type it again."
            )
            mention.warn("date", f"This cell is read as the date or time {shown(mention.text)}. {advice}")
    texts = [mention.text for mention in mentions]
    if not any(map(is_ambiguous_number, texts)):
        return list(map(value_name, texts))
    likely = _likely_readings(texts)
    if mentions[0].listing.is_downloaded:
        likely |= {text: DECIMALS for text in texts if "," not in text}
    return [_settled(variable, mention, likely.get(mention.text, "")) for mention in mentions]


def _likely_readings(texts: list[str]) -> dict[str, str]:
    """Among small numbers, `1.125` has decimals. That is not likely beside 500, nor of `1.200`."""
    ambiguous = [text for text in texts if is_ambiguous_number(text)]
    numbers = list(filter(None, map(read_number, texts)))
    if decimal_sign := decimal_sign_of(numbers):
        return {text: reading_for_sign(decimal_sign, text) for text in ambiguous}
    has_large = any(abs(number.amount) >= 100 for number in numbers if not number.is_ambiguous)
    has_round = any(number.readings[1] % 10 == 0 for number in numbers if number.is_ambiguous)
    if has_large or has_round or any("," in text for text in ambiguous):
        return {}
    return dict.fromkeys(ambiguous, DECIMALS)


def _settled(variable: str, mention: Mention, likely: str) -> str:
    """With digits only, so that all of the variable's numbers can be compared."""
    text = mention.text
    number = read_number(text)
    if number is None or isinstance(text, Numeric):
        return value_name(text)
    amount = number.readings[0]
    if number.is_ambiguous:
        message = f"{shown(text)} can be read in two ways. Write it as in 1500 or 1.5."
        if likely:
            taken = "a decimal" if likely == DECIMALS else f"{number.readings[1]:f}"
            message = f"{shown(text)} is taken as {taken}. If that is wrong, write it as in 1500 or 1.5."
        if mention.ask(number_question(text, number, variable, likely), message) == THOUSANDS:
            amount = number.readings[1]
    elif not re.search(r"[0-9][ '’.,][0-9]{3}\b", text):
        return value_name(text)
    gap = " " if text.endswith(" " + number.unit) else ""
    return f"{amount:f}{gap}{number.unit}"
