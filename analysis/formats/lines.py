"""Splits text into lines, one at a time, so that a limit can stop the reading early."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from analysis import limits
from analysis.errors import InputError, Problem, nested_too_deep, over_limit
from analysis.language.tokens import COMMENT, QUOTED

_INDENT = re.compile(r"[^\S\n]*")
_BLANK_LINES_THEN_ONE = re.compile(r"(?:[^\S\n]*+\n)*+(?P<line>[^\n]*)")
_TAB_SIZE = 8
#: The splitter refuses only nesting that is far too deep. Up to here it leaves the refusal to the parser,
#: which knows the exact place where the limit is passed.
_MOST_OPEN_BRACKETS = 2 * limits.NESTING


class Line(NamedTuple):
    number: int
    indent: int
    text: str


def filled_lines(text: str, number: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers. `number` is that of the text's first line."""
    for match in _BLANK_LINES_THEN_ONE.finditer(text):
        number += text.count("\n", match.start(), match.start("line"))
        line = match["line"]
        if line.strip():
            yield number, line


def check_line_count(text: str) -> None:
    if text.count("\n") > limits.LINES:
        raise over_limit(limits.LINES, "lines", limits.LINES + 1)


def indent_of(line: str) -> int:
    """The width of the space before the line's text. A tab advances to the next multiple of 8."""
    match = _INDENT.match(line)
    return len(match[0].expandtabs(_TAB_SIZE)) if match else 0


class LineSplitter:
    """Splits a text into logical lines: as in Python, a line break inside brackets does not end one.

    For speed, one regular expression jumps from mark to mark. A mark is a run of line breaks, a bracket, or a
    quote or comment that is never closed. Whatever cannot change where a line ends is passed over.
    """

    def __init__(self, *, quoted: str, comment: str, signs: str, openers: Mapping[str, str]) -> None:
        """`quoted` and `comment` are the format's patterns for a text in quotes and for a comment.

        `signs` has every character that can begin either. `openers` has the beginnings that are an error if
        they are never closed, each with its name for the message, as in `{"/*": "comment"}`.
        """
        self._openers = openers
        unclosed = "|".join(re.escape(opener) for opener in openers)
        plain = rf"[^()\[\]{{}}\n{signs}]"
        passed_over = rf"(?:{plain}++|{quoted}|{comment}|\({plain}*+\))*+"
        line_breaks = rf"\n(?:[^\S\n]*+(?:{comment})?+\n)*+"
        closing_brackets = r"[)\]}]++"
        self._next_mark = re.compile(rf"{passed_over}({line_breaks}|{closing_brackets}|{unclosed}|.)")
        self._blank = re.compile(rf"(?:\s|{comment})*+")

    def split(self, text: str) -> Iterator[Line]:
        """The logical lines, without those that are blank or hold only comments."""
        for count, line in enumerate(self._lines(text)):
            if count >= limits.LINES:
                raise over_limit(limits.LINES, "lines", line.number)
            yield line

    def _lines(self, text: str) -> Iterator[Line]:
        number = 1
        line_start = 0
        open_brackets: list[int] = []  # Their offsets in the text.
        for match in self._next_mark.finditer(text + "\n"):
            mark = match[1]
            offset = match.start(1)
            if mark[0] != "\n":
                self._follow_brackets(mark, offset, open_brackets, text)
            elif not open_brackets:
                line = text[line_start:offset]
                if not self._blank.fullmatch(line):
                    yield Line(number, indent_of(line), line)
                number += line.count("\n") + mark.count("\n")
                line_start = match.end()
        if open_brackets:
            first = open_brackets[0]
            raise _refusal(f"This bracket “{text[first]}” is never closed.", text, first)

    def _follow_brackets(self, mark: str, offset: int, open_brackets: list[int], text: str) -> None:
        """Updates `open_brackets` for a mark that is no line break."""
        if mark in "([{":
            open_brackets.append(offset)
            if len(open_brackets) > _MOST_OPEN_BRACKETS:
                raise _refusal(nested_too_deep(), text, open_brackets[limits.NESTING])
        elif mark[0] in ")]}":
            del open_brackets[-len(mark) :]
        elif mark in self._openers:
            # Going on would search to the end of the text again from each further opener.
            raise _refusal(f"This {self._openers[mark]} is never closed.", text, offset)


#: For the rule language and `.kb` files.
RULE_LINES = LineSplitter(
    quoted=QUOTED, comment=COMMENT, signs='#"“„”', openers=dict.fromkeys('"“„”', "quotation mark")
)


def _refusal(message: str, text: str, offset: int) -> InputError:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return InputError(Problem(message, line, column, length=1))
