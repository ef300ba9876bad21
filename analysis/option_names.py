"""Finds the options that a text lists by name or by code, as in `Drawer; CT-1, Oak, oiled`.

A name may itself hold a comma. So the text is cut into *pieces* at every separator, and the longest run of
pieces that is a name is taken each time (maximal munch).
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.names import as_number, normalize, one_line
from analysis.vocabulary import Choice, Variable, Vocabulary

_SEPARATOR = re.compile(r"[;,|\n]")
_BETWEEN_CODES = re.compile(r"[\s+/]+")
_LIKE_A_CODE = re.compile(r"[A-Z0-9][A-Z0-9._-]*")
_NOTHING = frozenset(["", "-", "--", "–", "—", "none", "no", "n/a", "nothing"])
_LONGEST_TEXT = 200

_Key = tuple[str, ...]


@dataclass(frozen=True)
class Item:
    """One name in a list, with what it stands for."""

    text: str
    #: `None` if the text is the name of nothing, or of several things.
    choice: Choice | None = None
    #: Whether the choice was taken out of the vocabulary since.
    is_removed: bool = False


#: A known item alone, or an unknown one with its neighbours across commas. Those are kept together because
#: they may turn out to be one name: `Drawer, large`, once there is such an option.
Phrase = tuple[Item, ...]


def choices_by_code(vocabulary: Vocabulary) -> dict[str, list[Choice]]:
    """The options and values that have each code, which is in lower case. Get it from `derived`."""
    by_code: dict[str, list[Choice]] = {}
    for variable in vocabulary:
        if variable.has_attributes:
            for value, code in variable.codes.items():
                by_code.setdefault(code.casefold(), []).append(Choice(variable.name, value))
    return by_code


def first_piece(text: str) -> str:
    return _SEPARATOR.split(text, maxsplit=1)[0].strip()


class OptionNames:
    """All the ways to name a yes/no option, or a value of another variable. Get it from `derived`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._by_key: dict[_Key, list[Choice]] = {}
        self._by_code = vocabulary.derived(choices_by_code)
        #: The first pieces of the names that have several.
        self._beginnings: set[_Key] = set()
        for variable in vocabulary:
            for value in variable.values:
                self._add(variable, value)

    def _add(self, variable: Variable, value: str) -> None:
        choice = Choice(variable.name, value)
        for key in set(map(_key, _spellings(variable, value))):
            self._by_key.setdefault(key, []).append(choice)
            self._beginnings.update(key[:length] for length in range(1, len(key)))

    def _with_code(self, code: str) -> list[Choice]:
        return self._by_code.get(code.casefold(), [])

    def meanings(self, text: str, section: str = "") -> list[Choice]:
        """What one name can stand for. Of several things, those in `section` and those spelt so go first."""
        choices = self._by_key.get(_key(text), [])
        if len(choices) < 2:
            return choices
        in_section = [choice for choice in choices if self._vocabulary[choice.variable].section == section]
        if section and in_section:
            choices = in_section
        return [choice for choice in choices if self._is_spelt(choice, text)] or choices

    def _is_spelt(self, choice: Choice, text: str) -> bool:
        return text in _spellings(self._vocabulary[choice.variable], choice.value)

    def item(self, text: str, section: str = "") -> Item:
        meanings = self.meanings(text, section)
        return Item(text[:_LONGEST_TEXT], meanings[0] if len(meanings) == 1 else None)

    def phrases_in(self, text: str, section: str = "") -> list[Phrase]:
        """The items of a list. `section` is the one whose options it is meant to have, if any."""
        text = normalize(text)
        pieces = _SEPARATOR.split(text)
        separators = _SEPARATOR.findall(text)
        phrases: list[Phrase] = []
        start = 0
        while start < len(pieces):
            end = self.end_of_name(pieces, start)
            name = pieces[start]
            for position in range(start + 1, end):
                name += separators[position - 1] + pieces[position]
            follows_comma = start > 0 and separators[start - 1] == ","
            for item in self._items_in(one_line(name), section):
                _append(phrases, item, follows_comma=follows_comma)
            start = end
        return phrases

    def end_of_name(self, pieces: Sequence[str], start: int) -> int:
        """Where the longest name that begins at this piece ends. If there is none, one piece further."""
        end = start + 1
        key = _key(pieces[start])
        for position in range(start + 1, len(pieces)):
            if key not in self._beginnings:
                break
            key += _key(pieces[position])
            if key in self._by_key:
                end = position + 1
        return end

    def _items_in(self, name: str, section: str) -> list[Item]:
        """Mostly one item. There is none for a word like "none", and several for codes between spaces."""
        if name.casefold() in _NOTHING and not self._with_code(name):
            return []
        if _key(name) in self._by_key:
            return [self.item(name, section)]
        words = _BETWEEN_CODES.split(name)
        if any(map(self._with_code, words)) and all(map(_LIKE_A_CODE.fullmatch, words)):
            return [self.item(word, section) for word in words]
        return [Item(name[:_LONGEST_TEXT])]

    def is_also_a_list(self, name: str) -> bool:
        """Whether each piece of a name with a comma is a name too, so that it can be read in two ways."""
        key = _key(name)
        return len(key) > 1 and all((piece,) in self._by_key for piece in key)


def _key(name: str) -> _Key:
    return tuple(one_line(piece).casefold() for piece in _SEPARATOR.split(name))


def _spellings(variable: Variable, value: str) -> Iterator[str]:
    """A bare number is none of them: in a list, it is likelier a code that the vocabulary lacks."""
    yield f"{variable.name}: {value}"
    yield f"{variable.name} = {value}"
    yield f"{variable.name}={value}"
    name = variable.name if value == variable.yes else value
    if value != variable.no and as_number(name) is None:
        yield name
    if code := variable.codes.get(value):
        yield from (code, f"{code} {name}", f"({code}) {name}", f"{code} - {name}", f"{name} ({code})")


def _append(phrases: list[Phrase], item: Item, *, follows_comma: bool) -> None:
    if follows_comma and phrases and not (item.choice and phrases[-1][-1].choice):
        phrases[-1] += (item,)
    else:
        phrases.append((item,))
