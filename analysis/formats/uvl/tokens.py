"""The tokens of UVL, and how its names and strings are read."""

import re

from analysis.formats.lines import Line, LineSplitter
from analysis.language.cursor import Cursor, token_pattern
from analysis.names import shown

#: What can follow the first character of a bare name. The ranges add nothing to \w, but are quicker to test.
_NAME_TAIL = r"A-Za-z0-9_\w#§%?\\';"
#: A single quote opens a string only where it is not a part of a name.
_QUOTED = rf""""[^"\n]*"|'(?<![{_NAME_TAIL}]')[^'\n]*'"""
_COMMENT = r"//[^\n]*|/\*(?s:.*?)\*/"
#: The commonest come first.
_KINDS_OF_TOKEN = (
    r"[&|()]|!(?!=)",
    rf"[A-Za-z][{_NAME_TAIL}]*+",
    _QUOTED,
    rf"-?(?:[0-9]*+\.)?[0-9]++(?![{_NAME_TAIL}])",
    # A name that UVL does not allow without quotes. It is one token, so that the error can show it whole.
    rf"\w[{_NAME_TAIL}]*",
    r"<=>|=>|[=!<>]=|\.\.",
)
TOKENS = token_pattern(skipped=rf"\s|{_COMMENT}", token="|".join(_KINDS_OF_TOKEN))
_is_bare = re.compile(r"[A-Za-z][A-Za-z0-9_#§%?\\'äüöß;]*").fullmatch

#: UVL has no units. This attribute of the root maps each attribute to its unit.
UNITS = "attribute_units"
#: This stands for a full stop in a string, as FeatureIDE loads no file with a real one there.
FULL_STOP = "\N{ONE DOT LEADER}"
LINES = LineSplitter(quoted=_QUOTED, comment=_COMMENT, signs="\"'/", openers={"/*": "comment"})


def cursor_on(line: Line) -> Cursor:
    return Cursor(line.text, TOKENS, line.number)


def take_name(cursor: Cursor, what: str) -> str:
    """Reads a bare or a quoted name. `what` says what was expected, if there is neither."""
    token = cursor.token
    if len(token) > 1 and token[0] == '"':
        if "." in token:
            cursor.fail(f"A name in UVL cannot hold a dot, as {shown(token[1:-1])} does.")
        return cursor.take()[1:-1]
    if not _is_bare(token):
        if token[:1].isalnum() or token[:1] == "_":
            cursor.fail(f"The name {shown(token)} needs double quotes: a bare name is an ASCII word.")
        cursor.expected(what)
    return cursor.take()


def take_string(cursor: Cursor) -> str:
    """Reads a string. The grammar asks for single quotes, but published files use double ones too."""
    if len(cursor.token) < 2 or cursor.token[0] not in "'\"":
        cursor.expected("a number, true, false, or text in quotes")
    return cursor.take()[1:-1].replace(FULL_STOP, ".")
