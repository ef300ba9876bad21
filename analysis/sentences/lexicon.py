"""A vocabulary's names, by their words."""

from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar

from analysis.language.quantities import Attributes
from analysis.language.words import keys_of
from analysis.vocabulary import Choice, Vocabulary

T = TypeVar("T")


class Index(Generic[T]):
    def __init__(self) -> None:
        self.entries: dict[tuple[str, ...], list[tuple[str, T]]] = {}
        self.exact: dict[str, list[T]] = {}
        #: By its first word, the most words that a name has.
        self.longest: dict[str, int] = {}

    def add(self, name: str, meaning: T) -> None:
        self.exact.setdefault(name, []).append(meaning)
        if keys := keys_of(name):
            self.entries.setdefault(keys, []).append((name, meaning))
            self.longest[keys[0]] = max(len(keys), self.longest.get(keys[0], 0))

    def find(self, keys: tuple[str, ...]) -> list[tuple[str, T]]:
        """A plural finds a singular, and the other way round."""
        *first, last = keys
        others = (
            [f"{last}s", f"{last}es", last.removesuffix("s"), last.removesuffix("es")]
            if len(last) > 2
            else []
        )
        return next(filter(None, (self.entries.get((*first, word)) for word in (last, *others))), [])


class Lexicon:
    """Get it with `vocabulary.derived(Lexicon)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.variables, self.attributes, self.values = Index[str](), Index[str](), Index[Choice]()
        for variable in vocabulary:
            self.variables.add(variable.name, variable.name)
            for value in () if variable.yes else variable.values:
                self.values.add(value, Choice(variable.name, value))
        for attribute in vocabulary.derived(Attributes).amounts:
            self.attributes.add(attribute, attribute)

    def names_with(self, keys: Sequence[str]) -> Iterator[str]:
        """Those that have these words among theirs."""
        for index in (self.variables, self.values, self.attributes):
            for own, entries in index.entries.items():
                if all(key in own for key in keys):
                    yield from (name for name, _ in entries)
