"""Packs the configurator's state into a short text, as servers refuse an address above about 8,000 bytes.

The state is the chosen values, and two things that a person can do to a feature in the tree:

- *Toggle* it: unfold it if it starts folded, or fold it if it starts unfolded.
- List it *whole*: show all its children, where a long list of them starts cut short.

Each variable becomes one character. Its code is 4 times the position of the chosen value, counted from 1, or
0 if no value is chosen. Toggling adds 1, and listing whole adds 2. So with `type: city, limo, combi`, the
choice of `limo` gives 4 * 2 = 8, and a toggled feature without a choice gives 1.

These characters are compressed, put behind the id of the vocabulary's version, and written as base64url.
A version never changes, so the positions in an old link keep their meaning when variables come and go.
"""

import zlib
from dataclasses import dataclass, field
from uuid import UUID

from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode

from analysis import limits
from analysis.vocabulary import Choice
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import versions_of, vocabulary_at
from community_kb.runtime.refusals import InvalidError

_TOGGLED_BIT = 1
_WHOLE_BIT = 2
_VALUE_STEP = 4
_UUID_BYTES = 16
#: A character takes up to 4 bytes in UTF-8. The limit keeps a forged text from filling the memory.
_MOST_UNPACKED_BYTES = 4 * limits.VARIABLES


@dataclass
class Selection:
    """What a person has chosen in the configurator, and how they have folded its feature tree."""

    choices: dict[str, str] = field(default_factory=dict)
    #: The features that are folded or unfolded against their default.
    toggled: list[str] = field(default_factory=list)
    #: The features that list all their children, and not only the first few.
    whole: list[str] = field(default_factory=list)

    @property
    def chosen(self) -> list[Choice]:
        return [Choice(variable, value) for variable, value in self.choices.items()]


def pack(selection: Selection, version: UUID) -> str:
    """The selection as a text. Any variable or value that this version does not have is left out."""
    toggled = set(selection.toggled)
    whole = set(selection.whole)
    characters = []
    for variable in vocabulary_at(version):
        code = 0
        value = selection.choices.get(variable.name)
        if value in variable.values:
            code = _VALUE_STEP * (variable.values.index(value) + 1)
        if variable.name in toggled:
            code |= _TOGGLED_BIT
        if variable.name in whole:
            code |= _WHOLE_BIT
        characters.append(chr(code))
    compressed = zlib.compress("".join(characters).encode(), zlib.Z_BEST_COMPRESSION)
    return urlsafe_base64_encode(version.bytes + compressed)


def unpack(text: str, kb: KnowledgeBase) -> tuple[Selection, UUID]:
    """The selection in a text, and the version that it was packed with, which must be one of `kb`'s."""
    try:
        data = urlsafe_base64_decode(text)
        version = UUID(bytes=data[:_UUID_BYTES])
        characters = _decompressed(data[_UUID_BYTES:])
        if version not in versions_of(kb):
            raise ValueError("The version is another knowledge base's.")
        return _selection_in(characters, version), version
    except (ValueError, IndexError, zlib.error):
        raise InvalidError(
            "The choices in this address cannot be read. It may have been cut short."
        ) from None


def _decompressed(data: bytes) -> str:
    decompressor = zlib.decompressobj()
    unpacked = decompressor.decompress(data, _MOST_UNPACKED_BYTES)
    if not decompressor.eof:
        raise ValueError("The data are cut short, or too long.")
    return unpacked.decode()


def _selection_in(characters: str, version: UUID) -> Selection:
    selection = Selection()
    for variable, character in zip(vocabulary_at(version), characters, strict=True):
        position, flags = divmod(ord(character), _VALUE_STEP)
        if position:
            selection.choices[variable.name] = variable.values[position - 1]
        if flags & _TOGGLED_BIT:
            selection.toggled.append(variable.name)
        if flags & _WHOLE_BIT:
            selection.whole.append(variable.name)
    return selection
