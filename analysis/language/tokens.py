"""The tokens of the rule language: its keywords and signs, and how a name is read and quoted."""

import unicodedata

import regex

from analysis.caching import name_cache
from analysis.language.cursor import Cursor, token_pattern

#: Each symbol that has several spellings, with all of them.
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
_WITH_ONE_SPELLING = "is in if then excludes true false atmost atleast exactly < > ( ) { } , *"


def _symbols_by_spelling() -> dict[str, str]:
    symbols = {symbol: symbol for symbol in _WITH_ONE_SPELLING.split()}
    for symbol, spellings in _SPELLINGS.items():
        symbols |= dict.fromkeys(spellings.split(), symbol)
    return symbols


#: Every keyword and sign in lower case, with the symbol that the parser knows it by: `&&` is "and".
SYMBOLS = _symbols_by_spelling()
#: The headings of a `.kb` file. A name that is spelled like one needs quotes.
SECTIONS = ("variables", "structure", "locked", "rules")

_IN_STRAIGHT_QUOTES = r'"(?:[^"\\\n]|\\[^\n])*+"'
_IN_CURLY_QUOTES = r'[“„”](?:[^"“„”\\\n]|\\[^\n])*+["“”]'
# No match can begin inside one that failed, so a long run of quotation marks is still read in one pass.
QUOTED = rf"(?<!\\)(?:{_IN_STRAIGHT_QUOTES}|{_IN_CURLY_QUOTES})"
COMMENT = r"#[^\n]*"
#: A name that needs no quotes: words with hyphens or points between them, or a negative number.
_BARE = r"\w++(?:[-.]\w++)*+|-[0-9]++(?:\.[0-9]++)?+(?!\w)"
TOKENS = token_pattern(
    skipped=rf"\s|{COMMENT}",
    token=rf"{_BARE}|{QUOTED}|<->|<=>|->|=>|==|!=|<>|<=|>=|&&|\|\||\.\.",
)

_is_bare = regex.compile(_BARE).fullmatch
_ESCAPE = regex.compile(r"\\(.)")
#: What can follow a backslash, and what the two stand for.
_NAME_ESCAPES = {'"': '"', "\\": "\\"}
_TEXT_ESCAPES = _NAME_ESCAPES | {"n": "\n", "r": "\r"}


def is_quoted(token: str) -> bool:
    return len(token) > 1 and token[0] in '"“„”'


def is_name(token: str) -> bool:
    return is_quoted(token) or bool(_is_bare(token))


def take_name(cursor: Cursor, what: str) -> str:
    """Reads a bare or a quoted name. `what` says what was expected, if there is neither."""
    if is_quoted(cursor.token):
        return _unquote(cursor, _NAME_ESCAPES)
    if not _is_bare(cursor.token):
        cursor.expected(what)
    return cursor.take()


def take_text(cursor: Cursor) -> str:
    """Reads prose in quotes. Unlike a name, it can hold a line break."""
    if not is_quoted(cursor.token):
        cursor.expected("text in double quotes")
    return _unquote(cursor, _TEXT_ESCAPES)


def _unquote(cursor: Cursor, escapes: dict[str, str]) -> str:
    inner = cursor.take()[1:-1]
    if "\\" not in inner:
        return inner
    try:
        return _ESCAPE.sub(lambda match: _unescaped(match[1], escapes), inner)
    except KeyError:
        cursor.fail('Inside quotes, write \\\\ for a backslash and \\" for a quotation mark.', cursor.at - 1)


def _unescaped(sign: str, escapes: dict[str, str]) -> str:
    """What the character after a backslash stands for. Raises `KeyError` if that is no escape."""
    # Where an accent follows a line break, normalizing has joined it to the `n` of the escape.
    decomposed = unicodedata.normalize("NFD", sign)
    letter = decomposed[0]
    accents = decomposed[1:]
    return escapes[letter] + accents


def quote(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{escaped}"'


@name_cache
def spell(name: str) -> str:
    """A name as it is typed in a rule: bare if it can be, and otherwise in quotes."""
    lower = name.lower()
    is_reserved = lower in SYMBOLS or lower in SECTIONS
    return name if _is_bare(name) and not is_reserved else quote(name)
