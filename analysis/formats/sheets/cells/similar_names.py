"""Names that are nearly the same, such as `Motor` and `motor.`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from analysis.names import shown
from analysis.vocabulary import Vocabulary

_SEPARATORS = re.compile(r"[\s.,:;*_\u00ad\u200b-\u200f\u2060]+|(?<=\w)[-–](?=\w)")
_LONG_WORD = re.compile(r"[^\W\d_]{5,}")
_LONGEST_WITH_TYPO = 40


def gist(name: str) -> str:
    """Without letter case, the width of letters, spaces and punctuation. `1.5` stays apart from `15`."""
    text = unicodedata.normalize("NFKC", name).casefold()

    def kept(found: re.Match[str]) -> str:
        is_after_letter = text[found.start() - 1 : found.start()].isalpha()
        is_before_digit = text[found.end() : found.end() + 1].isdigit()
        return found[0] if is_before_digit and not is_after_letter else ""

    return _SEPARATORS.sub(kept, text) or text


class SimilarNames:
    """Names among which one is found by its gist, or despite one wrong letter."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_gist: dict[str, list[str]] = {}
        self._by_remnant: dict[str, str] = {}
        self._without_remnants: list[str] = []
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._by_gist.setdefault(gist(name), []).append(name)
        self._without_remnants.append(name)

    def alike(self, name: str) -> list[str]:
        return self._by_gist.get(gist(name), [])

    def with_typo(self, name: str) -> str | None:
        for waiting in self._without_remnants:
            self._by_remnant |= dict.fromkeys(_remnants(waiting), waiting)
        self._without_remnants.clear()
        return next(filter(None, map(self._by_remnant.get, _remnants(name))), None)


def _remnants(name: str) -> Iterator[str]:
    """Itself, and what is left without one inner or last letter of a long word.

    Two names share one of these if a letter is wrong, missing or swapped with the next.
    """
    if len(name) > _LONGEST_WITH_TYPO:
        return
    text = name.casefold()
    yield text
    for word in _LONG_WORD.finditer(text):
        for at in range(word.start() + 1, word.end()):
            yield text[:at] + text[at + 1 :]


def variables_fitting(heading: str, vocabulary: Vocabulary) -> list[str]:
    """None, one, or several if the heading is ambiguous. `Motor:` and `MOTOR *` both stand for `Motor`."""
    return vocabulary.names.fitting(heading) or vocabulary.derived(_twins_of).alike(heading[:1000])


def _twins_of(vocabulary: Vocabulary) -> SimilarNames:
    return SimilarNames(variable.name for variable in vocabulary)


def similarity_warning(names: Iterable[str], things: str) -> str | None:
    """A warning, if two of the names are nearly the same."""
    first: dict[str, str] = {}
    for name in names:
        twin = first.setdefault(gist(name), name)
        if twin != name:
            difference = "letter case" if twin.casefold() == name.casefold() else "spelling"
            return f"{shown(twin)} and {shown(name)} differ only in {difference}, and count as two {things}."
    return None
