"""The words and signs of the rule language, and how a name is quoted."""

import unicodedata

import regex

from analysis.caching import name_cache
from analysis.language.cursor import Cursor, token_pattern

_SPELLINGS = {
    "not": "not ! ~ ¬",
    "and": "and & && ∧",
    "or": "or | || ∨",
    "->": "-> => → implies requires",
    "<->": "<-> <=> ↔ iff",
    "=": "= ==",
    "!=": "!= <> ≠",
    "<=": "<= ≤",
    ">=": ">= ≥",
}
_SINGLE = "is in if then excludes true false atmost atleast exactly < > ( ) { } , *"

#: Every spelling in lower case, with the one that stands for it.
SYMBOLS = {symbol: symbol for symbol in _SINGLE.split()} | {
    spelling: symbol for symbol, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
SECTIONS = ("variables", "structure", "locked", "rules")

# No match can begin inside one that failed, so a long run of quotation marks is still read in one pass.
QUOTED = r'(?<!\\)(?:"(?:[^"\\\n]|\\[^\n])*+"|[“„”](?:[^"“„”\\\n]|\\[^\n])*+["“”])'
COMMENT = r"#[^\n]*"
_BARE = r"\w++(?:[-.]\w++)*+|-[0-9]++(?:\.[0-9]++)?+(?!\w)"
TOKENS = token_pattern(
    skipped=rf"\s|{COMMENT}",
    token=rf"{_BARE}|{QUOTED}|<->|<=>|->|=>|==|!=|<>|<=|>=|&&|\|\||\.\.",
)

_IS_BARE = regex.compile(_BARE).fullmatch
_ESCAPE = regex.compile(r"\\(.)")
_NAME_ESCAPES = {'"': '"', "\\": "\\"}
_TEXT_ESCAPES = _NAME_ESCAPES | {"n": "\n", "r": "\r"}


def is_quoted(token: str) -> bool:
    return len(token) > 1 and token[0] in '"“„”'


def is_name(token: str) -> bool:
    return is_quoted(token) or bool(_IS_BARE(token))


def take_name(cursor: Cursor, what: str) -> str:
    if is_quoted(cursor.token):
        return _unquote(cursor, _NAME_ESCAPES)
    if not _IS_BARE(cursor.token):
        cursor.expected(what)
    return cursor.take()


def take_text(cursor: Cursor) -> str:
    """Quoted prose. Unlike a name, it can hold a line break."""
    if not is_quoted(cursor.token):
        cursor.expected("text in double quotes")
    return _unquote(cursor, _TEXT_ESCAPES)


def _unquote(cursor: Cursor, escapes: dict[str, str]) -> str:
    inner = cursor.take()[1:-1]
    try:
        return _ESCAPE.sub(lambda found: _unescaped(found[1], escapes), inner) if "\\" in inner else inner
    except KeyError:
        cursor.fail('Inside quotes, write \\\\ for a backslash and \\" for a quotation mark.', cursor.at - 1)


def _unescaped(sign: str, escapes: dict[str, str]) -> str:
    """Where an accent follows a line break, normalizing has joined it to the `n` of the escape."""
    parts = unicodedata.normalize("NFD", sign)
    return escapes[parts[0]] + parts[1:]


def quote(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{escaped}"'


@name_cache
def spell(name: str) -> str:
    """A name as it is typed in a rule."""
    lower = name.lower()
    return name if _IS_BARE(name) and lower not in SYMBOLS and lower not in SECTIONS else quote(name)
