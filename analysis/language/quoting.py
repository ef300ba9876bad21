"""Which names need quotes in a printed sentence, so that it has only one reading."""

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
_IS_PLAIN = regex.compile(r"-?[^\W_]+(?:(?:[-. ]|_+)[^\W_]+)*").fullmatch
_IS_NUMERIC = regex.compile(r"-?[0-9.]+(?: |$)|-").match


class Quoting:
    """Get it with `vocabulary.derived(Quoting)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        values = {
            value for variable in vocabulary if variable.values is not YES_NO for value in variable.values
        }
        names = [
            *(variable.name for variable in vocabulary),
            *values,
            *vocabulary.derived(Attributes).amounts,
        ]
        long_ones = (keys_of(name) for name in names if not name.isalpha())
        #: With a value "front and rear", the values "front" and "rear" need quotes too.
        self._risky = {key for keys in long_ones if not PRINTED_WORDS.isdisjoint(keys) for key in keys}

    def variable(self, name: str) -> str:
        return quote(name) if _IS_NUMERIC(name) else self.value(name)

    def value(self, name: str) -> str:
        parts = name.casefold().split()
        is_plain = (
            _IS_PLAIN(name)
            and (WORDS if len(parts) > 1 else PRINTED_WORDS).isdisjoint(parts)
            and "cannot" not in parts
        )
        if is_plain and self._risky:
            keys = keys_of(name)
            is_plain = self._risky.isdisjoint((keys[0], keys[-1])) or not PRINTED_WORDS.isdisjoint(keys)
        return name if is_plain else quote(name)
