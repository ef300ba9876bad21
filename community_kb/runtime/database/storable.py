"""Text that a database cannot hold is turned away at the door, so that no query ever meets it."""

import re
from collections.abc import Mapping

from django.utils.datastructures import MultiValueDict

from analysis.names import shown
from community_kb.runtime.refusals import InvalidError

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_DEEPEST = 20


def require_storable(given: object, field: str = "", depth: int = 0) -> None:
    """`given` is a string, a form, a query, or whatever JSON can hold."""
    if depth > _DEEPEST:
        raise InvalidError(f"The request is nested more than {_DEEPEST} deep.", field)
    if isinstance(given, str) and (found := _UNSTORABLE.search(given)):
        place = f"The field {shown(field)}" if field else "The request"
        raise InvalidError(f"{place} holds U+{ord(found[0]):04X}, which is not text. Take it out.", field)
    if isinstance(given, Mapping):
        for key, value in given.lists() if isinstance(given, MultiValueDict) else given.items():
            require_storable(key, field)
            require_storable(value, field or key, depth + 1)
    elif isinstance(given, list):
        for item in given:
            require_storable(item, field, depth + 1)
