"""The words that open a count: the "at most two of" in "at most two of A, B and C"."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import Bound
from analysis.sentences.parsing import Parse, Parser

_MOST_DIGITS = 8


class Quantifier(NamedTuple):
    #: The ways to read it. "One of" may mean at least one or exactly one.
    bounds: tuple[Bound, ...]
    #: `None` stands for as many as the list has.
    number: int | None
    #: The lower end of a range, such as "1 to 2". `number` is then its upper end.
    least: int = 0


_ONLY_ONE = Quantifier(("atmost", "exactly"), 1)
_FIXED_QUANTIFIERS = (
    (say.NONE_OF, Quantifier(("atmost",), 0)),
    (say.ALL_OF, Quantifier(("atleast",), None)),
    (say.ONLY_ONE_OF, _ONLY_ONE),
)
_ONE_OF = Quantifier(("atleast", "exactly"), 1)
#: "More than two" is at least two and one more.
_BOUND_OF_SIGN: dict[str, tuple[Bound, int]] = {
    "<=": ("atmost", 0),
    "<": ("atmost", -1),
    ">=": ("atleast", 0),
    ">": ("atleast", 1),
    "=": ("exactly", 0),
}


def quantifier(parser: Parser, at: int) -> Iterator[Parse[Quantifier]]:
    """The opening of a count. It ends where the list begins, or before "of these"."""
    for bound, phrase in say.BOUNDS.items():
        for number in parser.parse_after(at, phrase, _number_of):
            yield Parse(Quantifier((bound,), number.value), number.end)
    for phrase, meaning in _FIXED_QUANTIFIERS:
        for end in parser.after(at, phrase):
            yield Parse(meaning, end)
    if parser.words[at].key == "one":
        for end in parser.after(at + 1, say.OF):
            yield Parse(_ONE_OF, end)
    yield from _range(parser, at)


def _range(parser: Parser, at: int) -> Iterator[Parse[Quantifier]]:
    """As in "1 to 3", "between one and three of" or "1 or 2"."""
    for opening, link in (*say.RANGES, (say.FROM, say.OR)):
        for low in parser.parse_after(at, opening, _number):
            for high in parser.parse_after(low.end, link, _number):
                # "1 or 3" leaves out the 2.
                is_range = high.value == low.value + 1 if link is say.OR else high.value > low.value
                if is_range:
                    yield Parse(Quantifier(("atmost",), high.value, low.value), high.end)


def quantifier_before_noun(parser: Parser, at: int) -> Iterator[Parse[Quantifier]]:
    """An opening that needs no "of": "at most two", "more than 2", "two or more", "only one"."""
    for sign, (bound, excess) in _BOUND_OF_SIGN.items():
        for number in parser.parse_after(at, say.RELATIONS[sign], _number):
            if number.value + excess >= 0:
                yield Parse(Quantifier((bound,), number.value + excess), number.end)
    for number in _number(parser, at):
        yield Parse(_ONE_OF._replace(number=number.value), number.end)
        for sign, phrase in say.AFTER_A_NUMBER.items():
            for middle in parser.after(number.end, phrase):
                for end in parser.after_optional(middle, say.OF):
                    yield Parse(Quantifier((_BOUND_OF_SIGN[sign][0],), number.value), end)
    for end in parser.after(at, say.ONLY_ONE):
        yield Parse(_ONLY_ONE, end)


def _number(parser: Parser, at: int) -> Iterator[Parse[int]]:
    """A whole number, with or without an "of" after it."""
    number = _whole_number(parser.words[at].key)
    if number is not None and parser.is_word_break(at + 1):
        for end in parser.after_optional(at + 1, say.OF):
            yield Parse(number, end)


def _number_of(parser: Parser, at: int) -> Iterator[Parse[int]]:
    """A whole number and the "of" after it. If that is the "of" of "of these", it is left for the caller."""
    number = _whole_number(parser.words[at].key)
    if number is None:
        return
    if parser.after(at + 1, say.OF_THESE):
        yield Parse(number, at + 1)
        return
    for end in parser.after(at + 1, say.OF):
        yield Parse(number, end)


def _whole_number(key: str) -> int | None:
    if key.isascii() and key.isdigit() and len(key) <= _MOST_DIGITS:
        return int(key)
    return say.SMALL_NUMBERS.get(key)
