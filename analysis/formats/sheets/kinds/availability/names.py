"""Makes short and distinct names of the descriptions in a grid.

    Description                                          Code  Name
    NEW!  Seat, heated                                   HS3   Seat, heated
    Winter Package, includes a block heater, a heated …  WP2   Winter Package (WP2)

A description that had to be cut gets its code. If another is cut to the same words, both also get the words
in which they first differ. Next year's file finds an option by its code, so it keeps its name either way.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from analysis.names import one_line

_LONGEST_NAME = 60
_LONGEST_STEM = 50
_SHORTEST_STEM = 25
_LONGEST_DIFFERENCE = 30
_NEW = re.compile(r"^(?:(?i:new ?!+|\(new\)|\[new\]|\*+new\*+|new:)|NEW [-–])\s*|\s*(?i:\bnew!+|\(new\))$")
#: What follows one of these only explains what stands before it.
_EXPLANATION = re.compile(r",? (?:includes|including|incl\.|consists of|features)\s|[;:] |\.\s+[A-Z]| [-–—] ")
_END_OF_A_CLAUSE = re.compile(r", | with | for ")
_IN_BRACKETS = re.compile(r" \([^()]*\)")
_LOOSE_END = re.compile(r"(?:[ ,;:/&(+-]|\b(?:a|an|and|by|for|in|of|on|or|the|to|with|x)\b)+$")


class Wish(NamedTuple):
    """What an option's name can be made of."""

    words: str
    code: str
    heading: str


def plain_words(description: str) -> str:
    """A description on one line, without an announcement such as `NEW!`."""
    text = one_line(description)
    return _NEW.sub("", text) or text


def is_short(words: str) -> bool:
    return len(words) <= _LONGEST_NAME


def stem_of(words: str) -> str:
    """The words if they are few. Otherwise their beginning without brackets, cut at a clause's end."""
    if is_short(words):
        return words
    words = _IN_BRACKETS.sub("", words)
    explanation = _EXPLANATION.search(words, 1)
    if explanation and explanation.start() <= _LONGEST_NAME:
        return _trimmed(words[: explanation.start()])
    if is_short(words):
        return words
    ends = [match.start() for match in _END_OF_A_CLAUSE.finditer(words, _SHORTEST_STEM, _LONGEST_STEM + 2)]
    return _trimmed(words[: ends[-1]]) if ends else _first_words(words, _LONGEST_STEM)


def _first_words(words: str, length: int) -> str:
    if len(words) <= length:
        return words
    whole_words, _, _ = words[: length + 1].rpartition(" ")
    return _trimmed(whole_words or words[:length])


def _trimmed(text: str) -> str:
    """The text without a bracket that is never closed, or a last word such as "and"."""
    if text.rfind("(") > max(text.rfind(")"), 0):
        text = text[: text.rfind("(")]
    return _LOOSE_END.sub("", text) or text


def usual_name(words: str, code: str) -> str:
    """The name that an option gets if no other wants it."""
    if code and not is_short(words):
        return f"{stem_of(words)} ({code})"
    return stem_of(words)


def distinct_names(wishes: Sequence[Wish], taken: Iterable[str]) -> list[str]:
    """A name for each option. If several want the same, none gets it, so that their order does not matter."""
    differences = _differences(wishes)
    wanted = [_wanted_name(wish, difference) for wish, difference in zip(wishes, differences, strict=True)]
    times_wanted = Counter(name.casefold() for name in wanted)
    used = {name.casefold() for name in taken}
    contested = used | {name for name, times in times_wanted.items() if times > 1}
    used.update(times_wanted)
    names = []
    for wish, difference, name in zip(wishes, differences, wanted, strict=True):
        if name.casefold() in contested:
            name = next(other for other in _other_names(wish, difference) if other.casefold() not in used)
            used.add(name.casefold())
        names.append(name)
    return names


def _differences(wishes: Sequence[Wish]) -> list[str]:
    """For each long description, the words that tell it from the others that would be cut to the same."""
    stems = [stem_of(wish.words).casefold() for wish in wishes]
    rivals_by_stem: dict[str, list[str]] = {}
    for wish, stem in zip(wishes, stems, strict=True):
        rivals_by_stem.setdefault(stem, []).append(wish.words)
    for rivals in rivals_by_stem.values():
        rivals.sort()
    differences = []
    for wish, stem in zip(wishes, stems, strict=True):
        differences.append(_difference(wish.words, _neighbours(wish.words, rivals_by_stem[stem])))
    return differences


def _wanted_name(wish: Wish, difference: str) -> str:
    """A code alone would tell two wheels apart for a program, but not for a person."""
    if wish.code and difference:
        return f"{stem_of(wish.words)} … {difference} ({wish.code})"
    return usual_name(wish.words, wish.code)


def _neighbours(words: str, sorted_texts: list[str]) -> list[str]:
    """Of the texts, those that begin most like the words."""
    position = bisect_left(sorted_texts, words)
    return sorted_texts[max(position - 1, 0) : position + 2]


def _other_names(wish: Wish, difference: str) -> Iterator[str]:
    """Names for an option whose usual one is taken, the best first."""
    stem = stem_of(wish.words)
    if wish.code:
        yield f"{stem} ({wish.code})"
    if difference:
        yield f"{stem} … {difference}"
    if wish.heading:
        yield f"{stem} ({wish.heading})"
    yield f"{stem} (option)"
    for number in count(2):
        yield f"{stem} ({number})"


def _difference(words: str, rivals: Sequence[str]) -> str:
    """The first words in which a long description differs from all its rivals."""
    lengths = [Prefix.similarity(words, rival) for rival in rivals if rival != words]
    if is_short(words) or not lengths:
        return ""
    # If a rival ends where this one goes on, the difference begins after the space.
    start_of_word = words.rfind(" ", 0, max(lengths) + 1) + 1
    rest_of_clause, _, _ = words[start_of_word:].partition(", ")
    return _first_words(rest_of_clause, _LONGEST_DIFFERENCE)
