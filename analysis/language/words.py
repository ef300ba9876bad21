"""The words of a sentence. Names are split in the same way, so `child_seat` finds “Child seat”."""

from decimal import Decimal
from typing import NamedTuple

import regex

from analysis.language.tokens import COMMENT, QUOTED

_PIECES = regex.compile(
    rf"""{COMMENT}|(?<=\w)(?P<joint>[-‐‑–_]+)(?=[^\W_])
    |(?<!\w)(?P<quoted>{QUOTED}|['‘][^'’\n]+['’](?!\w))
    |(?P<verb>ca|wo|is|are|does|do|must|should)n['’]t\b|(?P<verb>can)not\b
    |(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<word>[^\W\d_]+)
    |<[-=]+>|[-=]+>|[<>!=]=|<>|&&|\|\||\.\.|\S""".replace("#", r"\#"),
    regex.VERBOSE | regex.IGNORECASE,
)
_SAME = {"ca": "can", "wo": "will", "==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*"}
_SAME |= dict.fromkeys(["&", "&&", "∧"], "and") | dict.fromkeys(["|", "||", "∨"], "or")
_SAME |= dict.fromkeys("–—−", "-") | dict.fromkeys("~¬", "not") | {"→": "->", "⇒": "->", "↔": "<->"}


class Word(NamedTuple):
    """`key` is the same however it is spelled.

    It `is_glued` if only a hyphen, or nothing, parts it from the last.
    """

    key: str
    start: int
    end: int
    is_glued: bool = False
    number: Decimal | None = None
    #: What stands between its quotes, if it has any.
    quoted: str | None = None


def words_of(text: str) -> list[Word]:
    words: list[Word] = []
    reach = -1
    for found in _PIECES.finditer(text):
        piece, (start, end) = found[0], found.span()
        if found["number"]:
            key = piece.rstrip("0").rstrip(".") if "." in piece else piece
            words.append(Word(key, start, end, start == reach, Decimal(piece)))
        elif found["word"]:
            words.append(Word(piece.casefold(), start, end, start == reach))
        elif verb := found["verb"]:
            words += Word(_SAME.get(verb.lower(), verb.lower()), start, end), Word("not", start, end)
        elif found["quoted"]:
            words.append(Word(piece, start, end, quoted=regex.sub(r"\\(.)", r"\1", piece[1:-1])))
        elif not (found["joint"] or piece.startswith("#")):
            words.append(Word(_sign(piece), start, end))
        reach = end if found["number"] or found["word"] or found["joint"] else -1
    return words


def _sign(piece: str) -> str:
    if len(piece) > 1 and piece.endswith(">") and piece != "<>":
        return "<->" if piece.startswith("<") else "->"
    return _SAME.get(piece, piece)


def keys_of(name: str) -> tuple[str, ...]:
    return (
        (name.casefold(),)
        if name.isalpha() and name.lower() != "cannot"
        else tuple(word.key for word in words_of(name))
    )
