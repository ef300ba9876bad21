"""Finds names that are nearly the same: `Motor` and `motor.`, or `Battery` and `Batetry`.

Names that differ in case, spacing or punctuation share a comparison key. Typos are found by the symmetric
delete method (as in SymSpell): two names are one edit apart if deleting up to one letter from each makes them
equal. `Battery` and `Batetry` both give `battry`. The keys and the shortened names are looked up in
dictionaries, so no name is compared with all the others.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from analysis.names import shown
from analysis.vocabulary import Vocabulary

_SEPARATORS = re.compile(r"[\s.,:;*_\u00ad\u200b-\u200f\u2060]+|(?<=\w)[-–](?=\w)")
#: In a shorter word, one letter more or less usually makes another word.
_LONG_WORD = re.compile(r"[^\W\d_]{5,}")
_LONGEST_WITH_TYPO = 40
_LONGEST_HEADING = 1000


class SimilarNames:
    """A set of names in which one is found despite another spelling, or despite one wrong letter."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, list[str]] = {}
        self._by_deletion: dict[str, str] = {}
        #: The names that are not in `_by_deletion` yet. That is filled late, as most sets never need it.
        self._unindexed: list[str] = []
        for name in names:
            self.add(name)

    def add(self, name: str) -> None:
        self._by_key.setdefault(comparison_key(name), []).append(name)
        self._unindexed.append(name)

    def alike(self, name: str) -> list[str]:
        """The names that differ from this one at most in case, spacing and punctuation."""
        return self._by_key.get(comparison_key(name), [])

    def with_typo(self, name: str) -> str | None:
        """A name from which this one differs by a letter that is wrong, missing, added or swapped."""
        for unindexed_name in self._unindexed:
            self._by_deletion |= dict.fromkeys(_deletions(unindexed_name), unindexed_name)
        self._unindexed.clear()
        for deletion in _deletions(name):
            if similar_name := self._by_deletion.get(deletion):
                return similar_name
        return None


def comparison_key(name: str) -> str:
    """A name without case, the width of letters, spaces and punctuation. `1.5` stays apart from `15`."""
    text = unicodedata.normalize("NFKC", name).casefold()

    def replacement(separator: re.Match[str]) -> str:
        is_after_letter = text[separator.start() - 1 : separator.start()].isalpha()
        is_before_digit = text[separator.end() : separator.end() + 1].isdigit()
        is_part_of_number = is_before_digit and not is_after_letter
        return separator[0] if is_part_of_number else ""

    return _SEPARATORS.sub(replacement, text) or text


def _deletions(name: str) -> Iterator[str]:
    """The name in lower case, and then without each letter of a long word in turn, except a word's first."""
    if len(name) > _LONGEST_WITH_TYPO:
        return
    text = name.casefold()
    yield text
    for word in _LONG_WORD.finditer(text):
        for position in range(word.start() + 1, word.end()):
            yield text[:position] + text[position + 1 :]


def variables_fitting(heading: str, vocabulary: Vocabulary) -> list[str]:
    """The names of the variables that a heading can stand for: `Motor:` and `MOTOR *` both fit `Motor`."""
    if fitting := vocabulary.names.fitting(heading):
        return fitting
    return vocabulary.derived(_similar_variable_names).alike(heading[:_LONGEST_HEADING])


def _similar_variable_names(vocabulary: Vocabulary) -> SimilarNames:
    return SimilarNames(variable.name for variable in vocabulary)


def similarity_warning(names: Iterable[str], things: str) -> str | None:
    """A warning about the first two names that differ only in spelling. `things` is a word like "values"."""
    first_by_key: dict[str, str] = {}
    for name in names:
        first = first_by_key.setdefault(comparison_key(name), name)
        if first != name:
            aspect = "letter case" if first.casefold() == name.casefold() else "spelling"
            return f"{shown(first)} and {shown(name)} differ only in {aspect}, and count as two {things}."
    return None
