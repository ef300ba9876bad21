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
    #: Django's own lookup, which is enough for a text in ASCII.
    for_ascii: type[models.Lookup[Any]]
    #: Whether the text must be the whole of the column, and not just a part.
    is_whole: bool

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        text = normalize(self.rhs)
        if text.isascii():
            return compiler.compile(self.for_ascii(self.lhs, text))
        column, parameters = self.process_lhs(compiler, connection)
        if connection.vendor == "sqlite":
            return f"{column} GLOB %s", [*parameters, self._glob_pattern(text)]
        return f"{column} ~ %s", [*parameters, self._regular_expression(text)]

    def _glob_pattern(self, text: str) -> str:
        pattern = ""
        for letter in text:
            cases = _cases(letter)
            # Brackets are also how GLOB escapes its wildcards.
            needs_brackets = len(cases) > 1 or cases in "*?["
            pattern += f"[{cases}]" if needs_brackets else cases
        return pattern if self.is_whole else f"*{pattern}*"

    def _regular_expression(self, text: str) -> str:
        pattern = ""
        for letter in text:
            cases = _cases(letter)
            pattern += f"[{cases}]" if len(cases) > 1 else re.escape(cases)
        return f"^{pattern}$" if self.is_whole else pattern


class HasText(_Caseless):
    lookup_name = "has_text"
    for_ascii = IContains
    is_whole = False


class IsText(_Caseless):
    lookup_name = "is_text"
    for_ascii = IExact
    is_whole = True


def register_lookups() -> None:
    for field in (models.CharField, models.TextField):
        field.register_lookup(HasText)
        field.register_lookup(IsText)


def _cases(letter: str) -> str:
    """The letter in all its cases, such as “Ää” for “ä”."""
    return _letters_by_fold().get(_fold(letter), letter)


def _fold(letter: str) -> str:
    """A key that all cases of a letter share.

    It goes through both cases, so that the two small sigmas meet, and “ẞ” meets “ß”.
    """
    return letter.lower().upper().casefold()


@cache
def _letters_by_fold() -> dict[str, str]:
    letters: dict[str, str] = {}
    for code in range(_LAST_CASED_LETTER + 1):
        letter = chr(code)
        if letter.lower() != letter.upper():
            fold = _fold(letter)
            letters[fold] = letters.get(fold, "") + letter
    return letters
