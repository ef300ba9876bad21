"""Decides which names need quotes in the app's English, so that a sentence has only one reading.

A name gets quotes if it has unusual signs, if it has a word of the grammar, or if it could run together with
its neighbours into another name. For a name of several words, every word in `phrases.WORDS` counts. So a new
phrase in the grammar can put quotes around names that had none, such as "only red".
"""

import regex

from analysis.language.phrases import WORDS
from analysis.language.quantities import Attributes
from analysis.language.tokens import quote
from analysis.language.words import keys_of
from analysis.vocabulary import YES_NO, Vocabulary

#: The words that `in_english` puts between names.
PRINTED_WORDS = frozenset(
    """is not and or if then the of total at most least more less than exactly when chosen same as one neither
    nor any plus minus times these hold holds combination it so that never in anything something""".split()
)
#: Letters and digits, with hyphens, points, spaces or underscores between them.
_is_words = regex.compile(r"-?[^\W_]+(?:(?:[-. ]|_+)[^\W_]+)*").fullmatch
_begins_like_a_number = regex.compile(r"-?[0-9.]+(?: |$)|-").match


class Quoting:
    """Spells the names of a vocabulary for a sentence. Get it with `vocabulary.derived(Quoting)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        #: The words of each name that looks like a piece of a sentence, as "front and rear" does.
        self._confusable_words: set[str] = set()
        for name in _names_in(vocabulary):
            if name.isalpha():
                continue
            keys = keys_of(name)
            if not PRINTED_WORDS.isdisjoint(keys):
                self._confusable_words.update(keys)

    def variable(self, name: str) -> str:
        """A variable's or an attribute's name. Unlike a value, it must not be taken for a number in a sum."""
        return quote(name) if _begins_like_a_number(name) else self.value(name)

    def value(self, name: str) -> str:
        needs_quotes = not _is_words(name) or _has_grammar_words(name) or self._could_join_others(name)
        return quote(name) if needs_quotes else name

    def _could_join_others(self, name: str) -> bool:
        """Whether the name and the words beside it could spell a longer name.

        Where there is a value "front and rear", the values "front" and "rear" need quotes too.
        """
        if not self._confusable_words:
            return False
        keys = keys_of(name)
        has_confusable_end = keys[0] in self._confusable_words or keys[-1] in self._confusable_words
        return has_confusable_end and PRINTED_WORDS.isdisjoint(keys)


def _names_in(vocabulary: Vocabulary) -> set[str]:
    names = set(vocabulary.derived(Attributes).amounts)
    for variable in vocabulary:
        names.add(variable.name)
        if variable.values is not YES_NO:
            names.update(variable.values)
    return names


def _has_grammar_words(name: str) -> bool:
    """Whether it has a word that the app prints, or, in a name of several words, any word of the grammar."""
    words = name.casefold().split()
    reserved = WORDS if len(words) > 1 else PRINTED_WORDS
    return "cannot" in words or not reserved.isdisjoint(words)
