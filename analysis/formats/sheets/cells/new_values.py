"""Gives new values their names. A name is the cell's text, except that numbers are tidied up.

`4.0` and `4` must be one value, and so must `1,5` and `1.5`. A number such as `1.200` is ambiguous, as its
point may be a decimal one or count thousands. The variable's other values may suggest which, and otherwise
the person has to say.
"""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from analysis import limits
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.grid import Dated
from analysis.formats.sheets.interview import Question
from analysis.names import as_measure, as_number, shown
from analysis.numerals import Number, Numeric, bare_readings, decimal_sign_of, read_number
from analysis.units import is_known_unit

#: The two readings of an ambiguous number, as answers to `number_question`.
DECIMALS = "decimals"
THOUSANDS = "thousands"
TOO_MANY_VALUES = f"A variable can have at most {limits.VALUES_PER_VARIABLE:,} values."

_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]{1,15})?E[-+][0-9]{2}")
_NEEDLESS_FRACTION = re.compile(r"(?P<whole>-?[0-9]+)[.,]0{1,2}")
#: Only a text with this in it can be an ambiguous number, and the test is quicker than reading the number.
_MAY_BE_AMBIGUOUS = re.compile(r"\d\D\d{3}")
_GROUPED_DIGITS = re.compile(r"[0-9][ '’.,][0-9]{3}\b")
_SIGN_IN_A_NUMBER = re.compile(r"-?[0-9]+[ '’.,][0-9]")
_FULL_WIDTH_DIGIT = re.compile("[０-９]")
#: Beside a value of this size, `1.125` may as well be 1125.
_LARGE_NUMBER = 100
_DATE_ADVICE = "If the spreadsheet made it of a text such as 1-2, format the cell as text and type it again."


def value_name(cell: str) -> str:
    """The name of the value in a cell: its text, but `4` for `4.0`, `1.5` for `1,5` and `100` for `1E+02`."""
    if _FULL_WIDTH_DIGIT.search(cell) and read_number(cell):
        cell = unicodedata.normalize("NFKC", cell)
    if match := _NEEDLESS_FRACTION.fullmatch(cell):
        return match["whole"]
    if _SCIENTIFIC.fullmatch(cell):
        return f"{bare_readings(cell)[0]:f}"
    if "," in cell:
        with_point = cell.replace(",", ".")
        if as_number(with_point) is not None and len(bare_readings(cell)) == 1:
            return with_point
    return str(cell)


def is_ambiguous_number(text: str) -> bool:
    if not _MAY_BE_AMBIGUOUS.search(text):
        return False
    number = read_number(text)
    return number is not None and number.is_ambiguous


def number_question(cell: str, number: Number, key: str, likely: str) -> Question:
    """Asks which way an ambiguous number is meant. All the numbers with the same `key` get one answer."""
    as_decimal, as_thousands = number.readings
    choices = [
        (THOUSANDS, f"{as_thousands:f}: it counts thousands"),
        (DECIMALS, f"{as_decimal.normalize():f}: it has decimals"),
    ]
    return Question(f"number {key}", f"Which number is {shown(cell)}?", choices, likely)


def two_readings_message(cell: str) -> str:
    return f"{shown(cell)} can be read in two ways. Write it as in 1500 or 1.5."


def reading_for_decimal_sign(decimal_sign: str, cell: str) -> str:
    """How an ambiguous number is meant by someone who writes this decimal sign. No sign gives no reading."""
    if not decimal_sign:
        return ""
    separators = re.findall(r"(?<=\d)[.,]", unicodedata.normalize("NFKC", cell))
    return DECIMALS if decimal_sign in separators else THOUSANDS


def new_value_names(variable_name: str, mentions: Sequence[Mention]) -> list[str]:
    """A name for each mention of a variable's new values.

    The mentions are read together, since one may tell how another is meant: beside `2,5`, `1.200` is likely
    1200.
    """
    for mention in mentions:
        if isinstance(mention.text, Dated):
            reading = f"This cell is read as the date or time {shown(mention.text)}."
            mention.warn("date", f"{reading} {_DATE_ADVICE}")
    texts = [mention.text for mention in mentions]
    if not any(is_ambiguous_number(text) for text in texts):
        return [_tidied_name(mention) for mention in mentions]
    likely = _likely_readings(texts)
    if mentions[0].listing.is_downloaded:
        likely |= {text: DECIMALS for text in texts if "," not in text}
    return [_ungrouped_name(variable_name, mention, likely.get(mention.text, "")) for mention in mentions]


def _tidied_name(mention: Mention) -> str:
    """A value's name with its number as rules can compare it: `2.5 mm` for `2,5 mm`, `1200` for `1 200`."""
    text = mention.text
    name = value_name(text)
    if name != text or mention.listing.is_downloaded or not _SIGN_IN_A_NUMBER.match(text) or as_measure(text):
        return name
    number = read_number(text)
    if number is None:
        return name
    # In `1 200 Series`, `€1 200` and `27,5"`, the number is a part of a name.
    is_measure = number.unit[:1].isalpha() and is_known_unit(number.unit) and text.endswith(number.unit)
    return _name_of_number(number.amount, number.unit, text) if is_measure or not number.unit else name


def _name_of_number(amount: Decimal, unit: str, text: str) -> str:
    gap = " " if text.endswith(" " + unit) else ""
    return f"{amount:f}{gap}{unit}"


def _likely_readings(texts: list[str]) -> dict[str, str]:
    """The reading that a variable's values suggest for each ambiguous one among them, if they do.

    Another value may give away the writer's decimal sign. Failing that, a number such as `1.125` likely has
    decimals. But no reading is likely if any value hints at thousands: a large one such as 500, a round one
    such as `1.200`, or one such as `1,125` with a comma.
    """
    ambiguous_texts = [text for text in texts if is_ambiguous_number(text)]
    numbers = [number for number in map(read_number, texts) if number]
    if decimal_sign := decimal_sign_of(numbers):
        return {text: reading_for_decimal_sign(decimal_sign, text) for text in ambiguous_texts}
    has_comma = any("," in text for text in ambiguous_texts)
    if has_comma or any(_suggests_thousands(number) for number in numbers):
        return {}
    return dict.fromkeys(ambiguous_texts, DECIMALS)


def _suggests_thousands(number: Number) -> bool:
    if not number.is_ambiguous:
        return abs(number.amount) >= _LARGE_NUMBER
    _, as_thousands = number.readings
    return as_thousands % 10 == 0


def _ungrouped_name(variable_name: str, mention: Mention, likely: str) -> str:
    """Names a value of a variable that has an ambiguous number among its values.

    The separators between thousands are dropped, as in `1200 mm` for `1 200 mm`, so that all the variable's
    numbers can be compared.
    """
    text = mention.text
    number = read_number(text)
    if number is None or isinstance(text, Numeric):
        return value_name(text)
    if number.is_ambiguous:
        amount = _ask_for_amount(variable_name, mention, number, likely)
    elif _GROUPED_DIGITS.search(text):
        amount = number.amount
    else:
        return _tidied_name(mention)
    return _name_of_number(amount, number.unit, text)


def _ask_for_amount(variable_name: str, mention: Mention, number: Number, likely: str) -> Decimal:
    text = mention.text
    as_decimal, as_thousands = number.readings
    if likely:
        taken = "a decimal" if likely == DECIMALS else f"{as_thousands:f}"
        message = f"{shown(text)} is taken as {taken}. If that is wrong, write it as in 1500 or 1.5."
    else:
        message = two_readings_message(text)
    answer = mention.ask(number_question(text, number, variable_name, likely), message)
    return as_thousands if answer == THOUSANDS else as_decimal
