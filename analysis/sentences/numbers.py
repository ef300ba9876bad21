"""Finds the numbers in a sentence. What each stands for is left to `read_number`, as in a cell."""

import re
from collections.abc import Sequence
from decimal import Decimal

from analysis.language.arithmetic import EXACT
from analysis.language.words import Word
from analysis.numerals import read_number

POINT = "."
COMMA = ","
_GROUPS_OF_DIGITS = re.compile(r"[0-9]+(?:[.,'’ ][0-9]+)*")
_WITH_POINTS_OR_COMMAS = re.compile(r"[0-9]+(?:[.,][0-9]+)+")


def decimal_signs_of(text: str) -> list[str]:
    """The decimal signs that its writer may use.

    A sentence is English, so `1,500` counts thousands. But whoever writes `2,5` or `1.500` may be used to a
    decimal comma.
    """
    for digits in _WITH_POINTS_OR_COMMAS.findall(text):
        number = read_number(digits)
        if number and (number.decimal_sign == COMMA or (number.is_ambiguous and POINT in digits)):
            return [POINT, COMMA]
    return [POINT]


def with_decimal_sign(word: Word, text: str, decimal_sign: str) -> Word:
    """Where the decimal sign is a comma, the word `1.500` is the same as `1500`."""
    if word.number is None or decimal_sign == POINT:
        return word
    number = read_number(text[word.start : word.end], decimal_sign)
    if number is None or number.amount == word.number:
        return word
    return word._replace(key=f"{number.amount:f}", number=number.amount)


def longest_number(
    words: Sequence[Word], at: int, text: str, decimal_sign: str
) -> tuple[Decimal, int] | None:
    """The number that begins at a word, and the position after it. `1,500.25` is three words."""
    start = words[at].start
    groups = _GROUPS_OF_DIGITS.match(text, start)
    if groups is None:
        return None
    ends = [end for end in range(at, len(words)) if words[end].end <= groups.end()]
    for last in reversed(ends):
        if words[last].number is None:
            continue
        if number := read_number(text[start : words[last].end], decimal_sign):
            return _without_needless_zeros(number.amount), last + 1
    return None


def _without_needless_zeros(amount: Decimal) -> Decimal:
    return Decimal(f"{EXACT.normalize(amount):f}")
