"""What a guide's footnotes can name: its options by code and by name, and its models by their words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from analysis.sentences.labels import GENERAL_NOUNS, RULE_WORDS
from analysis.vocabulary import Choice, Vocabulary

_TOKEN = re.compile(r"\w+(?:[-.'’]\w+|(?<=\d),\d{3}\b)*|[^\s®™]")
_LONGEST_NAME = 24
#: "Winter Package, for work below freezing" is also known by the words before its comma or bracket.
_BUNDLES = ("package", "pack", "edition", "kit", "group")

Keys = tuple[str, ...]


def tokens_of(text: str) -> list[str]:
    """The words and signs of a text. `18"`, `all-weather` and `6.2L` are two tokens, one and one."""
    return _TOKEN.findall(text)


def keys_of(tokens: Iterable[str]) -> Keys:
    return tuple([token.casefold() for token in tokens])


def stems_of(keys: Iterable[str]) -> set[str]:
    """The words without a plural's "s", and cut at their hyphens."""
    stems: set[str] = set()
    for key in keys:
        stems.update(part.removesuffix("s") for part in key.split("-") if part[:1].isalnum())
    return stems


class OwnWords(NamedTuple):
    """The words with which the guide itself describes some options."""

    stems: set[str]
    #: Every two words in a row.
    pairs: set[tuple[str, str]]

    def cover(self, keys: Iterable[str]) -> bool:
        return self.stems.issuperset(stems_of(key for key in keys if key not in GENERAL_NOUNS))


class Guide:
    """An index of one product. `other_codes` are those that the vocabulary does not keep."""

    def __init__(
        self, vocabulary: Vocabulary, model_variable: str, other_codes: Mapping[str, Choice]
    ) -> None:
        self.vocabulary = vocabulary
        self.model_variable = model_variable
        self.models = vocabulary[model_variable].values
        self.codes = dict(other_codes)
        #: The words of all names, without those that say nothing of their own.
        self.stems: set[str] = set()
        self._by_name: dict[Keys, set[Choice]] = {}
        self._by_sorted_words: dict[Keys, set[Choice]] = {}
        self._name_lengths: dict[str, set[int]] = {}
        self._models_by_word: dict[str, set[str]] = {}
        self._own_words: dict[Choice, OwnWords] = {}
        for variable in vocabulary:
            for value, code in variable.codes.items():
                self.codes[code] = Choice(variable.name, value)
            for value in [variable.yes] if variable.yes else variable.values:
                self._add_name(Choice(variable.name, value))
        for model in self.models:
            for key in keys_of(tokens_of(model)):
                self._models_by_word.setdefault(key, set()).add(model)
        self._codes_of: dict[Choice, list[str]] = {}
        for code, choice in self.codes.items():
            self._codes_of.setdefault(choice, []).append(code)
        self.code_lengths = {len(code) for code in self.codes}

    def _add_name(self, choice: Choice) -> None:
        keys = keys_of(tokens_of(self.name_of(choice)))
        if not keys or RULE_WORDS.issuperset(keys):
            return
        self.stems |= stems_of(key for key in keys if key not in RULE_WORDS and key not in GENERAL_NOUNS)
        self._by_sorted_words.setdefault(_sorted_words(keys), set()).add(choice)
        names = [keys]
        head = tuple(takewhile(lambda key: key not in (",", "("), keys))
        if len(head) > 1 and head[-1] in _BUNDLES:
            names.append(head)
        for name in names:
            if len(name) <= _LONGEST_NAME:
                self._by_name.setdefault(name, set()).add(choice)
                self._name_lengths.setdefault(name[0], set()).add(len(name))

    def name_of(self, choice: Choice) -> str:
        return choice.variable if self.vocabulary[choice.variable].yes else choice.value

    def longest_name(self, keys: Keys, at: int) -> int:
        """The position after the longest whole name that begins at `at`, or else `at`."""
        for length in sorted(self._name_lengths.get(keys[at], ()), reverse=True):
            if at + length <= len(keys) and keys[at : at + length] in self._by_name:
                return at + length
        return at

    def named(self, keys: Keys) -> set[Choice]:
        """What has these words as its name, in any order: "front loader" is "Loader, front"."""
        return self._by_name.get(keys) or self._by_sorted_words.get(_sorted_words(keys), set())

    def models_with(self, keys: Sequence[str]) -> set[str]:
        """The models that have all these words in their headings."""
        models = set(self.models) if keys else set()
        for key in keys:
            with_word = self._models_by_word.get(key) or self._models_by_word.get(
                key.removesuffix("s"), set()
            )
            models &= with_word
        return models

    def own_words(self, choices: Iterable[Choice]) -> OwnWords:
        together = OwnWords(set(), set())
        for choice in choices:
            if choice not in self._own_words:
                self._own_words[choice] = self._words_of(choice)
            together.stems.update(self._own_words[choice].stems)
            together.pairs.update(self._own_words[choice].pairs)
        return together

    def description_of(self, choice: Choice) -> str:
        """Its description, or its name if it has none."""
        variable = self.vocabulary[choice.variable]
        description = variable.description if variable.yes else variable.value_descriptions.get(choice.value)
        return description or self.name_of(choice)

    def _words_of(self, choice: Choice) -> OwnWords:
        codes = self._codes_of.get(choice, ())
        texts = [choice.variable, self.name_of(choice), self.description_of(choice), *codes]
        keys = keys_of(tokens_of(" ; ".join(texts)))
        unhyphenated = " ".join(keys).replace("-", " ").split()
        return OwnWords(stems_of(keys), {*pairwise(keys), *pairwise(unhyphenated)})


def _sorted_words(keys: Keys) -> Keys:
    return tuple(sorted(key.removesuffix("s") for key in keys if key[:1].isalnum()))
