"""Many choices as a short text, since servers and proxies refuse an address of more than about 8,000 bytes.

The text is base64url of a vocabulary version's id, and of one compressed character for each of its variables:
4 times the chosen value's position from 1, plus 1 if the feature is toggled, plus 2 if it is shown whole.
A version never changes, so a link keeps its meaning when variables come and go.
"""

import zlib
from dataclasses import dataclass, field
from uuid import UUID

from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode

from analysis import limits
from community_kb.knowledge.models import KnowledgeBase
from community_kb.knowledge.vocabularies import versions_of, vocabulary_at
from community_kb.runtime.refusals import InvalidError

_TOGGLED, _WHOLE, _VALUE = 1, 2, 4


@dataclass
class Selection:
    """`toggled` features are folded or unfolded against the default. `whole` ones list all children."""

    choices: dict[str, str] = field(default_factory=dict)
    toggled: list[str] = field(default_factory=list)
    whole: list[str] = field(default_factory=list)


def pack(selection: Selection, version: UUID) -> str:
    """Leaves out what the version's variables do not have."""
    choices, toggled, whole = selection.choices, set(selection.toggled), set(selection.whole)
    codes = (
        _VALUE
        * (
            variable.values.index(value) + 1
            if (value := choices.get(variable.name)) in variable.values
            else 0
        )
        + _TOGGLED * (variable.name in toggled)
        + _WHOLE * (variable.name in whole)
        for variable in vocabulary_at(version)
    )
    return urlsafe_base64_encode(version.bytes + zlib.compress("".join(map(chr, codes)).encode(), 9))


def unpack(text: str, kb: KnowledgeBase) -> tuple[Selection, UUID]:
    """With the version that it was packed by."""
    selection = Selection()
    try:
        data, inflater = urlsafe_base64_decode(text), zlib.decompressobj()
        version, codes = UUID(bytes=data[:16]), inflater.decompress(data[16:], 4 * limits.VARIABLES).decode()
        if not (inflater.eof and version in versions_of(kb)):
            raise ValueError(text)
        for variable, code in zip(vocabulary_at(version), map(ord, codes), strict=True):
            if code >= _VALUE:
                selection.choices[variable.name] = variable.values[code // _VALUE - 1]
            selection.toggled += [variable.name] * bool(code & _TOGGLED)
            selection.whole += [variable.name] * bool(code & _WHOLE)
    except (ValueError, IndexError, zlib.error):
        raise InvalidError(
            "The choices in this address cannot be read. It may have been cut short."
        ) from None
    return selection, version
