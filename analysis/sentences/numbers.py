"""Finds the numbers in a sentence. `read_number` works out their amounts, as for a spreadsheet's cells."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from analysis.language.phrases import SMALL_NUMBERS
from analysis.language.words import Word
from analysis.numerals import read_number
from analysis.vocabulary import EXACT

POINT = "."
COMMA = ","
_GROUPS_OF_DIGITS = re.compile(r"[0-9]+(?:[.,'’ ][0-9]+)*")
_WITH_POINTS_OR_COMMAS = re.compile(r"[0-9]+(?:[.,][0-9]+)+")


class Numeral(NamedTuple):
    """A number in a sentence, and the position after its last word."""

    number: Decimal
    end: int


def decimal_signs_of(text: str) -> list[str]:
    """The decimal signs that the writer of this sentence may have meant.

    A sentence is English, so `1,500` counts thousands. But whoever writes `2,5` or `1.500` may be used to a
    decimal comma.
    """
    for digits in _WITH_POINTS_OR_COMMAS.findall(text):
        number = read_number(digits)
        if number is None:
            continue
        point_may_count_thousands = number.is_ambiguous and POINT in digits
        if number.decimal_sign == COMMA or point_may_count_thousands:
            return [POINT, COMMA]
    return [POINT]


def with_decimal_sign(word: Word, text: str, decimal_sign: str) -> Word:
    """The word as it reads with this decimal sign. With a comma, `1.500` is the same word as `1500`."""
    if word.number is None or decimal_sign == POINT:
        return word
    number = read_number(text[word.start : word.end], decimal_sign)
    if number is None or number.amount == word.number:
        return word
    return word._replace(key=f"{number.amount:f}", number=number.amount)


def numeral_at(words: Sequence[Word], at: int, text: str, decimal_sign: str) -> Numeral | None:
    """The longest number that begins at a word, be it "three" or `1,500.25`, which is three words."""
    first = words[at]
    if first.key in SMALL_NUMBERS:
        return Numeral(Decimal(SMALL_NUMBERS[first.key]), at + 1)
    digits = _GROUPS_OF_DIGITS.match(text, first.start)
    if digits is None:
        return None
    for position in reversed(range(at, len(words))):
        last = words[position]
        if last.end > digits.end() or last.number is None:
            continue
        if number := read_number(text[first.start : last.end], decimal_sign):
            return Numeral(_without_needless_zeros(number.amount), position + 1)
    return None


def _without_needless_zeros(amount: Decimal) -> Decimal:
    """2.50 becomes 2.5. Going through text keeps 1500 from becoming 1.5E+3."""
    return Decimal(f"{EXACT.normalize(amount):f}")
