"""Lookups that ignore letter case in every script.

Django's `icontains` and `iexact` do that only for ASCII, on SQLite and on a PostgreSQL with the C locale.
These spell out each letter's cases in a pattern, which either database matches by itself.
"""

import re
from functools import cache
from typing import Any

from django.db import models
from django.db.models.lookups import IContains, IExact

from analysis.names import normalize

_LAST_CASED_LETTER = 0x1E943


class _Caseless(models.Lookup[Any]):
    for_ascii: type[models.Lookup[Any]]
    is_whole: bool

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        text = normalize(self.rhs)
        if text.isascii():
            return compiler.compile(self.for_ascii(self.lhs, text))
        column, parameters = self.process_lhs(compiler, connection)
        if connection.vendor == "sqlite":
            pattern = "".join(
                f"[{cases}]" if len(cases) > 1 or cases in "*?[" else cases for cases in map(_cases, text)
            )
            return f"{column} GLOB %s", [*parameters, pattern if self.is_whole else f"*{pattern}*"]
        pattern = "".join(f"[{cases}]" if len(cases) > 1 else re.escape(cases) for cases in map(_cases, text))
        return f"{column} ~ %s", [*parameters, f"^{pattern}$" if self.is_whole else pattern]


class HasText(_Caseless):
    lookup_name, for_ascii, is_whole = "has_text", IContains, False


class IsText(_Caseless):
    lookup_name, for_ascii, is_whole = "is_text", IExact, True


def register_lookups() -> None:
    for field in (models.CharField, models.TextField):
        field.register_lookup(HasText)
        field.register_lookup(IsText)


def _cases(letter: str) -> str:
    return _letters_by_fold().get(_fold(letter), letter)


def _fold(letter: str) -> str:
    """Through both cases, so that the two small sigmas meet, and “ẞ” meets “ß”."""
    return letter.lower().upper().casefold()


@cache
def _letters_by_fold() -> dict[str, str]:
    letters: dict[str, str] = {}
    for letter in map(chr, range(_LAST_CASED_LETTER + 1)):
        if letter.lower() != letter.upper():
            fold = _fold(letter)
            letters[fold] = letters.get(fold, "") + letter
    return letters
