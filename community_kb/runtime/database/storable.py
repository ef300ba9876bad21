"""Text that a database cannot hold is turned away at the door, so that no query ever meets it."""

import re
from collections.abc import Mapping

from django.utils.datastructures import MultiValueDict

from analysis.names import shown
from community_kb.runtime.refusals import InvalidError

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_DEEPEST = 20


def require_storable(given: object, field: str = "", depth: int = 0) -> None:
    """Refuses a NUL or a lone surrogate anywhere in a string, a form, a query, or whatever JSON can hold."""
    if depth > _DEEPEST:
        raise InvalidError(f"The request is nested more than {_DEEPEST} deep.", field)
    if isinstance(given, str):
        _require_text(given, field)
    elif isinstance(given, Mapping):
        entries = given.lists() if isinstance(given, MultiValueDict) else given.items()
        for key, value in entries:
            require_storable(key, field)
            require_storable(value, field or key, depth + 1)
    elif isinstance(given, list):
        for item in given:
            require_storable(item, field, depth + 1)


def _require_text(text: str, field: str) -> None:
    if match := _UNSTORABLE.search(text):
        place = f"The field {shown(field)}" if field else "The request"
        code = ord(match.group())
        raise InvalidError(f"{place} holds U+{code:04X}, which is not text. Take it out.", field)
