"""UVL's names, strings and comments."""

import re

from analysis.formats.lines import Line, LineSplitter
from analysis.language.cursor import Cursor, token_pattern
from analysis.names import shown

# The ranges add nothing to \w, but are quicker to test.
_NAME_TAIL = r"A-Za-z0-9_\w#§%?\\';"
_QUOTED = rf""""[^"\n]*"|'(?<![{_NAME_TAIL}]')[^'\n]*'"""
_COMMENT = r"//[^\n]*|/\*(?s:.*?)\*/"
TOKENS = token_pattern(
    skipped=rf"\s|{_COMMENT}",
    # The commonest tokens come first.
    token=rf"[&|()]|!(?!=)|[A-Za-z][{_NAME_TAIL}]*+|{_QUOTED}|-?(?:[0-9]*+\.)?[0-9]++(?![{_NAME_TAIL}])|"
    rf"\w[{_NAME_TAIL}]*|<=>|=>|[=!<>]=|\.\.",
)
_IS_BARE = re.compile(r"[A-Za-z][A-Za-z0-9_#§%?\\'äüöß;]*").fullmatch

#: UVL has no units. This attribute of the root maps each attribute to its unit.
UNITS = "attribute_units"
#: Written in a text, as FeatureIDE loads nothing if one holds a real full stop.
FULL_STOP = "\N{ONE DOT LEADER}"
LINES = LineSplitter(quoted=_QUOTED, comment=_COMMENT, signs="\"'/", openers={"/*": "comment"})


def cursor_on(line: Line) -> Cursor:
    return Cursor(line.text, TOKENS, line.number)


def take_name(cursor: Cursor, what: str) -> str:
    token = cursor.token
    if len(token) > 1 and token[0] == '"':
        if "." in token:
            cursor.fail(f"A name in UVL cannot hold a dot, as {shown(token[1:-1])} does.")
        return cursor.take()[1:-1]
    if not _IS_BARE(token):
        if token[:1].isalnum() or token[:1] == "_":
            cursor.fail(f"The name {shown(token)} needs double quotes: a bare name is an ASCII word.")
        cursor.expected(what)
    return cursor.take()


def take_string(cursor: Cursor) -> str:
    """The grammar asks for single quotes, but published files use double ones too."""
    if len(cursor.token) < 2 or cursor.token[0] not in "'\"":
        cursor.expected("a number, true, false, or text in quotes")
    return cursor.take()[1:-1].replace(FULL_STOP, ".")
