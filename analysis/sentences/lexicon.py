"""Looks up a vocabulary's names by their words, so that case, hyphens and plurals do not matter."""

import re
from decimal import Decimal
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from analysis.language.formulas import Formula, Is, Not
from analysis.language.quantities import PRICE, Attributes
from analysis.language.words import keys_of
from analysis.vocabulary import Choice, Variable, Vocabulary

T = TypeVar("T")

#: A value with one of these names means that the product has no such part.
_NAMES_FOR_NOTHING = ("none", "no", "without", "0")
#: A shorter word, such as the size "S" or "XS", is not taken for a singular or a plural.
_SHORTEST_INFLECTED = 3
#: Where a name such as `frontWheel` has a space when it is typed as words.
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


class Entry(NamedTuple, Generic[T]):
    name: str
    meaning: T


class NameIndex(Generic[T]):
    """The names of one kind, each with what it stands for. A name can stand for several things."""

    def __init__(self) -> None:
        self.by_spelling: dict[str, list[T]] = {}
        self.by_words: dict[tuple[str, ...], list[Entry[T]]] = {}
        self._most_words: dict[str, int] = {}

    def add(self, name: str, meaning: T) -> None:
        if not name:  # UVL lets an attribute have the name "".
            return
        self.by_spelling.setdefault(name, []).append(meaning)
        self._add_words(keys_of(name), name, meaning)
        if (spaced := _CAMEL_HUMP.sub(" ", name)) != name:
            self._add_words(keys_of(spaced), name, meaning)

    def _add_words(self, keys: tuple[str, ...], name: str, meaning: T) -> None:
        if keys:
            self.by_words.setdefault(keys, []).append(Entry(name, meaning))
            self._most_words[keys[0]] = max(len(keys), self.most_words(keys[0]))

    def most_words(self, first_key: str) -> int:
        """How many words a name can have that begins with this one. At least 1, as it may be inflected."""
        return self._most_words.get(first_key, 1)

    def find(self, keys: tuple[str, ...]) -> list[Entry[T]]:
        """The names with these words. If there is none, a plural finds a singular, or the other way round."""
        *leading, last = keys
        for form in forms_of(last):
            if entries := self.by_words.get((*leading, form)):
                return entries
        return []


def forms_of(word: str) -> list[str]:
    """The word itself, and then what its plural or its singular may be."""
    if len(word) < _SHORTEST_INFLECTED:
        return [word]
    return [word, f"{word}s", f"{word}es", word.removesuffix("s"), word.removesuffix("es")]


def nothing_of(variable: Variable) -> Formula | None:
    """The formula that the variable has its value "none", if it has just one such value."""
    nothings = [value for value in variable.values if value.casefold() in _NAMES_FOR_NOTHING]
    if variable.yes or len(nothings) != 1:
        return None
    return Is(variable.name, nothings[0])


def options_of_sections(vocabulary: Vocabulary) -> dict[str, tuple[Formula, ...]]:
    """What can be chosen or left out in each section: its yes/no variables, and those with a "none"."""
    options: dict[str, list[Formula]] = {}
    for section, variables in vocabulary.sections.items():
        for variable in variables:
            if variable.yes:
                options.setdefault(section, []).append(Is(variable.name, variable.yes))
            elif nothing := nothing_of(variable):
                options.setdefault(section, []).append(Not(nothing))
    return {section: tuple(formulas) for section, formulas in options.items()}


class Lexicon:
    """All names that a sentence can use. Get it with `vocabulary.derived(Lexicon)`, which builds it once."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.variables = NameIndex[str]()
        #: Without the values of yes/no variables, since a lone "yes" names nothing.
        self.values = NameIndex[Choice]()
        self.attributes = NameIndex[str]()
        #: The order codes, such as WP1. That of a yes/no variable stands for its "yes".
        self.codes = NameIndex[Choice]()
        #: The values that are numbers, with or without a unit.
        self.by_number: dict[Decimal, list[Choice]] = {}
        #: The names of the variables whose values are numbers with a unit, by that unit.
        self.by_unit: dict[str, list[str]] = {}
        for variable in vocabulary:
            self.variables.add(variable.name, variable.name)
            if variable.numbers and variable.unit:
                self.by_unit.setdefault(variable.unit, []).append(variable.name)
            for value, code in variable.codes.items():
                self.codes.add(code, Choice(variable.name, value))
            for value, number in (variable.numbers or {}).items():
                self.by_number.setdefault(number, []).append(Choice(variable.name, value))
            if not variable.yes:
                for value in variable.values:
                    self.values.add(value, Choice(variable.name, value))
        attributes = vocabulary.derived(Attributes)
        for attribute in attributes.amounts:
            self.attributes.add(attribute, attribute)
        if attributes.price and not self.attributes.find((PRICE,)) and not self.variables.find((PRICE,)):
            self.attributes.add(PRICE, attributes.price)
        self.sections = NameIndex[tuple[Formula, ...]]()
        for section, options in vocabulary.derived(options_of_sections).items():
            self.sections.add(section, options)
            if section.endswith("ies"):
                self.sections.add(f"{section.removesuffix('ies')}y", options)

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of all variables, values and codes."""
        words: set[str] = set()
        for index in (self.variables, self.values, self.codes):
            words.update(*index.by_words)
        return frozenset(words)

    def all_names(self) -> list[str]:
        return [*self.variables.by_spelling, *self.values.by_spelling, *self.attributes.by_spelling]
