"""Finds phrases and names in a sentence. Each part of the grammar gives all its ways to go on from a word."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import wraps
from typing import Any, TypeAlias, TypeVar

from analysis.language import phrases as say
from analysis.language.phrases import Tree
from analysis.language.quoting import PRINTED
from analysis.language.words import Word, keys_of, words_of
from analysis.sentences.lexicon import Index, Lexicon
from analysis.sentences.numbers import longest_number, with_decimal_sign
from analysis.units import same_unit
from analysis.vocabulary import Variable, Vocabulary

T = TypeVar("T")
S = TypeVar("S", bound="Scanner")
#: What was read, the position after it, and a cost.
#: Of the readings of a whole sentence only the cheapest count, so a cost must settle only what nobody would
#: doubt.
Way: TypeAlias = tuple[T, int, int]

_MOST_STEPS = 60_000


class TooManyWaysError(Exception):
    pass


def remembered(part: Callable[[S, int], Iterable[Way[T]]]) -> Callable[[S, int], list[Way[T]]]:
    @wraps(part)
    def once(self: S, at: int) -> list[Way[T]]:
        if (part, at) not in self.known:
            cheapest: dict[tuple[T, int], int] = {}
            for found, end, cost in part(self, at):
                self.step()
                cheapest[found, end] = min(cost, cheapest.get((found, end), cost))
            self.known[part, at] = [(found, end, cost) for (found, end), cost in cheapest.items()]
        return self.known[part, at]

    return once


class Scanner:
    def __init__(self, text: str, vocabulary: Vocabulary, decimal_sign: str) -> None:
        self.text, self.vocabulary, self.lexicon = text, vocabulary, vocabulary.derived(Lexicon)
        self._decimal_sign = decimal_sign
        self.words = [with_decimal_sign(word, text, decimal_sign) for word in words_of(text)]
        self.size = len(self.words)
        self.words += [Word("\0", len(text.rstrip()), len(text.rstrip()))] * 2
        self.known: dict[tuple[object, int], list[Way[Any]]] = {}
        #: The position after the last word that fitted anything.
        self.furthest = self._steps = 0

    def step(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise TooManyWaysError

    def reached(self, at: int) -> int:
        self.furthest = max(self.furthest, at)
        return at

    def after(self, at: int, *phrases: Tree) -> list[int]:
        """The positions after these phrases, one after another."""
        ends = [at]
        for phrase in phrases:
            ends = [end for start in ends for end in self._ends(start, phrase)]
        return ends

    def perhaps(self, at: int, phrase: Tree) -> list[int]:
        return [at, *self._ends(at, phrase)]

    def _ends(self, at: int, phrase: Tree) -> Iterator[int]:
        node: Tree | None = phrase
        while node:
            if self.words[at].is_glued:
                return
            if "" in node:
                yield self.reached(at)
            node, at = node.get(self.words[at].key), at + 1

    def articles(self, at: int) -> Iterator[tuple[int, int]]:
        """Each position from which a name can follow, with its cost.

        A name may itself begin like an article.
        """
        yield at, 0
        yield from ((end, 1) for phrase in (say.THE, say.A) for end in self.after(at, phrase))

    def named(self, at: int, index: Index[T], fits: Callable[[T], bool] = bool) -> Iterator[Way[T]]:
        """A name that is spelled exactly wins over those that differ from it in case or hyphens."""
        first = self.words[at]
        if first.quoted is not None:
            loosely = [it for _, it in index.entries.get(keys_of(first.quoted), [])]
            found = list(filter(fits, index.exact.get(first.quoted, []))) or filter(fits, loosely)
            yield from ((it, self.reached(at + 1), 0) for it in found)
            return
        for end in range(at + 1, min(at + index.longest.get(first.key, 1), self.size) + 1):
            keys, typed = (
                tuple(word.key for word in self.words[at:end]),
                self.text[first.start : self.words[end - 1].end],
            )
            if self.words[end].is_glued:
                continue
            exact = [(typed, it) for it in index.exact.get(typed, []) if fits(it)]
            for name, it in exact or [pair for pair in index.find(keys) if fits(pair[1])]:
                is_inflected = not exact and keys_of(name) != keys
                yield it, self.reached(end), PRINTED.issuperset(keys) + is_inflected

    def numeral(self, at: int) -> tuple[Decimal, int] | None:
        """The number that begins here, in digits or as a word, and the position after it."""
        word = self.words[at]
        if word.key in say.SMALL_NUMBERS:
            return Decimal(say.SMALL_NUMBERS[word.key]), at + 1
        return longest_number(self.words, at, self.text, self._decimal_sign)

    @remembered
    def variable(self, at: int) -> Iterator[Way[str]]:
        for start, cost in self.articles(at):
            yield from (
                (name, end, cost + own) for name, end, own in self.named(start, self.lexicon.variables)
            )

    def value(self, at: int, variable: Variable) -> Iterator[Way[str]]:
        """A number stands for the value that has it, as 625 does for "625 Wh"."""
        word = self.words[at]
        if variable.yes and not self.words[at + 1].is_glued:
            truth = {"yes": True, "true": True, "no": False, "false": False}.get(
                (word.quoted or word.key).casefold()
            )
            yield from ((v, self.reached(at + 1), 0) for v in variable.values if (v == variable.yes) == truth)
        for start, cost in self.articles(at):
            found = self.named(start, self.lexicon.values, lambda choice: choice.variable == variable.name)
            yield from ((choice.value, end, cost + own) for choice, end, own in found)
        number = say.SMALL_NUMBERS.get(word.key) if word.number is None else word.number
        if number is not None and not self.words[at + 1].is_glued:
            yield from (
                (v, self.reached(at + 1), 1) for v, own in (variable.numbers or {}).items() if own == number
            )
        yield from self._value_of_several_words(at, variable)

    def _value_of_several_words(self, at: int, variable: Variable) -> Iterator[Way[str]]:
        """As in "1,500 kg". It costs what a list of two values does, so "2,5 or 3" is asked about."""
        number, end = self.numeral(at) or (None, at)
        if end <= at + 1:
            return
        if variable.unit and same_unit(self.words[end].key, variable.unit):
            end += 1
        for value, own in (variable.numbers or {}).items():
            if own == number and not self.words[end].is_glued:
                yield value, self.reached(end), -1
