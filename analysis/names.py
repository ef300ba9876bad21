"""How typed text is matched with the names of variables and values."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property

from rapidfuzz import process
from rapidfuzz.distance import OSA

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_MEASURE = re.compile(rf"({_NUMBER.pattern})(?: ?([^\s\d.,+-][^\s\d]*[23]?))?")
_NO_BREAK_SPACES = re.compile("[\u00a0\u2007\u202f]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def normalize(text: str) -> str:
    if text.isascii():
        return text
    # Joining files, and pasting from them, leaves byte-order marks in the middle.
    return _NO_BREAK_SPACES.sub(" ", unicodedata.normalize("NFC", text.replace("\ufeff", "")))


def as_number(name: str) -> Decimal | None:
    return Decimal(name) if _NUMBER.fullmatch(name) else None


def as_measure(name: str) -> tuple[Decimal, str] | None:
    """A number, and the unit after it if there is one."""
    found = _MEASURE.fullmatch(name)
    return (Decimal(found[1]), found[2] or "") if found else None


def name_fault(name: str) -> str | None:
    """Why `name` cannot name anything, if it cannot."""
    if not name.strip():
        return "A name cannot be empty."
    if _UNPRINTABLE.search(name):
        return "A name cannot hold a line break, a tab or another control character."
    return None


def shown(text: str) -> str:
    """Users' text, fit to stand in a one-line message. What cannot be seen is spelled out."""
    short = text if len(text) <= 60 else text[:57] + "…"
    return "“" + "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in short) + "”"


def one_line(text: str) -> str:
    """The words of `text` with single spaces, and nothing that could end a comment in a file."""
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def _loosely(name: str) -> str | Decimal:
    number = as_number(name)
    return name.casefold() if number is None else number


class Names:
    """Names in which one can be found despite letter case, or `4.0` for `4`."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def __contains__(self, name: str) -> bool:
        return name in self._names

    @cached_property
    def _alike(self) -> dict[str | Decimal, list[str]]:
        alike: dict[str | Decimal, list[str]] = {}
        for name in self._names:
            alike.setdefault(_loosely(name), []).append(name)
        return alike

    def fitting(self, typed: str) -> list[str]:
        return [typed] if typed in self._names else self._alike.get(_loosely(typed), [])

    def find(self, typed: str) -> str | None:
        fitting = self.fitting(typed)
        return fitting[0] if len(fitting) == 1 else None

    def nearest(self, typed: str, likeness: float = 0.3) -> str | None:
        best = process.extractOne(
            typed[:200],
            list(self._names),
            scorer=OSA.normalized_similarity,
            processor=str.casefold,
            score_cutoff=likeness,
        )
        return best[0] if best else None


class FreshNames:
    """Hands out names, each once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._tries = dict.fromkeys(taken, 1)

    def like(self, wanted: str) -> str:
        name = wanted
        while name in self._tries:
            self._tries[wanted] += 1
            name = f"{wanted}_{self._tries[wanted]}"
        self._tries[name] = 1
        return name
