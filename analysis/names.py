"""The names of variables and values: checking them, showing them, and matching typed text with them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeVar

from rapidfuzz import process
from rapidfuzz.distance import OSA

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_MEASURE = re.compile(rf"({_NUMBER.pattern})(?: ?([^\s\d.,+-][^\s\d]*[23]?))?")
_NO_BREAK_SPACES = re.compile("[\u00a0\u2007\u202f]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_LONGEST_SHOWN = 60
_START_SHOWN = 57
#: Of a longer text, only so many characters are compared in the search for the nearest name.
_LONGEST_COMPARED = 200

_Item = TypeVar("_Item")


def normalize(text: str) -> str:
    """The text in Unicode's NFC with plain spaces, so that names that look the same are the same."""
    if text.isascii():
        return text
    # Joining files, and pasting from them, leaves byte-order marks in the middle.
    return _NO_BREAK_SPACES.sub(" ", unicodedata.normalize("NFC", text.replace("\ufeff", "")))


def as_number(name: str) -> Decimal | None:
    return Decimal(name) if _NUMBER.fullmatch(name) else None


class Measure(NamedTuple):
    number: Decimal
    unit: str


def as_measure(name: str) -> Measure | None:
    """The number and the unit of a name such as `400 Wh`. The unit of a bare number is empty."""
    match = _MEASURE.fullmatch(name)
    if match is None:
        return None
    return Measure(Decimal(match[1]), match[2] or "")


def name_fault(name: str) -> str | None:
    """Why `name` cannot name anything, if it cannot."""
    if not name.strip():
        return "A name cannot be empty."
    if _UNPRINTABLE.search(name):
        return "A name cannot hold a line break, a tab or another control character."
    return None


def shown(text: str) -> str:
    """A user's text in quotes, cut short to fit a one-line message. What cannot be seen is spelled out."""
    if len(text) > _LONGEST_SHOWN:
        text = text[:_START_SHOWN] + "…"
    visible = "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)
    return f"“{visible}”"


def one_line(text: str) -> str:
    """The words of `text` with single spaces, and nothing that could end a comment in a file."""
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def _loose_key(name: str) -> str | Decimal:
    """A key that is equal for names that differ only in letter case, or in how they write a number."""
    number = as_number(name)
    return name.casefold() if number is None else number


class Names:
    """A set of names, in which one can be found despite letter case, or as `4.0` for `4`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def __contains__(self, name: str) -> bool:
        return name in self._names

    @cached_property
    def _by_loose_key(self) -> dict[str | Decimal, list[str]]:
        names: dict[str | Decimal, list[str]] = {}
        for name in self._names:
            names.setdefault(_loose_key(name), []).append(name)
        return names

    def fitting(self, typed: str) -> list[str]:
        """The names that `typed` could mean. If one is spelt exactly so, that is the only one."""
        if typed in self._names:
            return [typed]
        return self._by_loose_key.get(_loose_key(typed), [])

    def find(self, typed: str) -> str | None:
        """The name that `typed` means, or `None` if it fits none or several."""
        fitting = self.fitting(typed)
        return fitting[0] if len(fitting) == 1 else None

    def nearest(self, typed: str, likeness: float = 0.3) -> str | None:
        """The name to suggest for a typing error, by edit distance. `likeness` is the least, from 0 to 1."""
        best = process.extractOne(
            typed[:_LONGEST_COMPARED],
            list(self._names),
            scorer=OSA.normalized_similarity,
            processor=str.casefold,
            score_cutoff=likeness,
        )
        if best is None:
            return None
        name, _score, _index = best
        return name


class FreshNames:
    """Hands out names that differ from each other, and from those that are `taken`."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        #: Each name in use, with the last number that was tried after it.
        self._last_number = dict.fromkeys(taken, 1)

    def like(self, wanted: str) -> str:
        """`wanted` if it is free, or else the first of `wanted_2`, `wanted_3` and so on that is."""
        name = wanted
        while name in self._last_number:
            self._last_number[wanted] += 1
            name = f"{wanted}_{self._last_number[wanted]}"
        self._last_number[name] = 1
        return name


def first_few(items: Sequence[_Item], most: int, in_words: Callable[[_Item], str] = str) -> list[str]:
    """A phrase for each of the first items, and one such as "3 more" for the rest."""
    phrases = [in_words(item) for item in items[:most]]
    if len(items) > most:
        phrases.append(f"{len(items) - most:,} more")
    return phrases


def listed(words: Sequence[str], last: str = "and") -> str:
    """The words as in "a, b and c". `last` is the word before the last of them."""
    if len(words) <= 1:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"
