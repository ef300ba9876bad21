"""Looks up a vocabulary's names by their letters, by one of their words, or by a word that is nearly right.

No look-up takes longer for a larger vocabulary: each list that it gives or searches has a greatest length.
"""

from bisect import bisect_left
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA, Prefix

from analysis.language.quantities import Attributes
from analysis.sentences.lexicon import options_of_sections
from analysis.sentences.offers.common_words import SMALL_WORDS
from analysis.sentences.offers.tokens import is_number, singular, words_of_name
from analysis.sentences.offers.values import MOST_VALUES_SEARCHED, Scale
from analysis.vocabulary import CODE, Variable, Vocabulary

#: Of the names that share a spelling or a word, only so many are kept.
MOST_NAMESAKES = 60
#: A longer description is prose, and no other name for its thing.
_LONGEST_ALIAS = 50
#: So many known words are compared with a word that may be mistyped.
_MOST_COMPARED = 1_000
_SHORTEST_MISTYPED = 5
_SHORTEST_WITH_TWO_TYPOS = 9
_SHORTEST_ROOT = 4
#: What can follow the root that two words share: "heated" and "heating", "Europe" and "European".
_ENDINGS = frozenset(
    """
    e d ed ied ing ning ping ting ted ped er or al ial ally ly y n an ian en ic ical ity ion ation cation
    ication ment ance ence ant ent ive able
    """.split()
)


class Kind(Enum):
    VARIABLE = auto()
    VALUE = auto()
    ATTRIBUTE = auto()
    SECTION = auto()


#: The kinds of name that a value or a number can belong to.
OWNING_KINDS = (Kind.VARIABLE, Kind.ATTRIBUTE)


class Name(NamedTuple):
    """A variable, a value of one, an attribute or a section."""

    kind: Kind
    text: str
    #: The variable itself, or the one that has the value. It is empty for an attribute or a section.
    variable: str = ""


class Spelling(NamedTuple):
    """A way to write a name: the name itself, its code or its short description."""

    name: Name
    text: str
    #: Its words in the singular, without small words such as "of" and "has".
    words: frozenset[str]
    is_code: bool = False


def joined(letters: str, word: str) -> str:
    """The letters of a name with one more word. An end mark keeps "size S" from being "sizes"."""
    return f"{letters}{word};" if is_number(word) or word == "s" else letters + word


class _Split(NamedTuple):
    letters: str
    words: frozenset[str]
    #: With and without those of its small words.
    initials: frozenset[str]


def _split(text: str) -> _Split:
    words = words_of_name(text)
    letters = ""
    for word in words:
        letters = joined(letters, word)
    telling = [singular(word) for word in words if word not in SMALL_WORDS]
    initials = frozenset([_initials_of(words), _initials_of(telling)])
    return _Split(singular(letters), frozenset(telling), initials)


def _initials_of(words: list[str]) -> str:
    return "".join([word[0] for word in words])


class Index:
    """The names of a vocabulary. Get it with `vocabulary.derived(Index)`, which builds it once."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        #: By all their letters in a row, so that "sun roof" finds `sunroof`.
        self.by_letters: dict[str, list[Spelling]] = {}
        self.by_word: dict[str, list[Spelling]] = {}
        self.by_initials: dict[str, list[Spelling]] = {}
        #: The variables whose values are numbers.
        self.numeric: list[Variable] = []
        self._scales: dict[str, Scale] = {}
        splits: dict[str, _Split] = {}  # Many variables have the same values.
        for variable in vocabulary:
            self._add_variable(variable, splits)
        for attribute in vocabulary.derived(Attributes).amounts:
            if attribute.casefold() != CODE:
                self._add(Name(Kind.ATTRIBUTE, attribute), attribute, splits)
        for section in vocabulary.derived(options_of_sections):
            self._add(Name(Kind.SECTION, section), section, splits)
        self.most_letters = max(map(len, self.by_letters), default=0)
        self._sorted_words = sorted(word for word in self.by_word if not is_number(word))

    def _add_variable(self, variable: Variable, splits: dict[str, _Split]) -> None:
        itself = Name(Kind.VARIABLE, variable.name, variable.name)
        self._add(itself, variable.name, splits)
        if 0 < len(variable.description) <= _LONGEST_ALIAS:
            self._add(itself, variable.description, splits)
        if variable.attributes or variable.value_attributes:
            for value, code in variable.codes.items():
                name = itself if value == variable.yes else Name(Kind.VALUE, value, variable.name)
                _keep(self.by_letters, _split(code).letters, Spelling(name, code, frozenset(), is_code=True))
        if variable.yes:
            return
        if len(self.numeric) < MOST_NAMESAKES and variable.numbers:
            self.numeric.append(variable)
            self.scale_of(variable)
        if len(variable.values) > MOST_VALUES_SEARCHED and variable.numbers:
            return  # A long range of numbers is found by its variable's name, or by its unit.
        for value in variable.values:
            self._add(Name(Kind.VALUE, value, variable.name), value, splits)
        for value, description in variable.value_descriptions.items():
            if len(description) <= _LONGEST_ALIAS:
                self._add(Name(Kind.VALUE, value, variable.name), description, splits)

    def _add(self, name: Name, text: str, splits: dict[str, _Split]) -> None:
        if text not in splits:
            splits[text] = _split(text)
        letters, words, initials = splits[text]
        spelling = Spelling(name, text, words)
        _keep(self.by_letters, letters, spelling)
        for word in words:
            _keep(self.by_word, word, spelling)
        for first_letters in initials:
            if len(first_letters) > 1 and first_letters.isalpha():
                _keep(self.by_initials, first_letters, spelling)

    @cached_property
    def parents(self) -> dict[str, str]:
        """The parent of each feature of the tree."""
        tree = self._vocabulary.structure
        groups = tree.groups if tree else ()
        return {child: group.parent for group in groups for child in group.children}

    def scale_of(self, variable: Variable) -> Scale:
        if variable.name not in self._scales:
            self._scales[variable.name] = Scale(variable)
        return self._scales[variable.name]

    def values_with(self, number: Decimal) -> list[Name]:
        """The values whose names have this number in them."""
        spellings = self.by_word.get(f"{number:f}", [])
        return [spelling.name for spelling in spellings if spelling.name.kind is Kind.VALUE]

    def related_word(self, word: str) -> str | None:
        """A word of a name that differs from this one only in its ending."""
        for known in self._words_from(word[:_SHORTEST_ROOT], MOST_NAMESAKES):
            root = Prefix.similarity(word, known)
            have_endings = _ENDINGS.issuperset(filter(None, (word[root:], known[root:])))
            if root >= _SHORTEST_ROOT and have_endings:
                return known
        return None

    def mistyped_word(self, word: str) -> str | None:
        """A word of a name that begins with the same letter, and is one slip away. A long one may be two."""
        if len(word) < _SHORTEST_MISTYPED:
            return None
        slips = 1 if len(word) < _SHORTEST_WITH_TWO_TYPOS else 2
        candidates = self._words_from(word[0], _MOST_COMPARED)
        if len(candidates) == _MOST_COMPARED:
            candidates = self._words_from(word[:3], _MOST_COMPARED)
        best = process.extractOne(word, candidates, scorer=OSA.distance, score_cutoff=slips)
        return best[0] if best else None

    def shortened_word(self, word: str) -> str | None:
        """A word of a name that this one is short for, or that is short for it: "nav" and "navigation"."""
        if longer := self._words_from(word, 1):
            return longer[0]
        for length in (6, 5, 4, 3):
            if len(word) > length + 2 and word[:length] in self.by_word:
                return word[:length]
        return None

    def word_that_begins_alike(self, word: str) -> str | None:
        """A word of a name with the same first letters, as the same word of another language may have."""
        candidates = self._words_from(word[:_SHORTEST_ROOT], MOST_NAMESAKES)
        return max(candidates, key=lambda known: Prefix.similarity(word, known), default=None)

    def _words_from(self, beginning: str, most: int) -> list[str]:
        first = bisect_left(self._sorted_words, beginning)
        end = bisect_left(self._sorted_words, beginning + "\U0010ffff")
        return self._sorted_words[first : min(end, first + most)]


def _keep(spellings: dict[str, list[Spelling]], key: str, spelling: Spelling) -> None:
    namesakes = spellings.setdefault(key, [])
    if len(namesakes) < MOST_NAMESAKES:
        namesakes.append(spelling)
