"""Splits text into lines, one at a time, so that a limit can stop the reading early."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.language.tokens import COMMENT, QUOTED

_INDENT = re.compile(r"[^\S\n]*")
_FILLED = re.compile(r"(?:[^\S\n]*+\n)*+([^\n]*)")


class Line(NamedTuple):
    number: int
    indent: int
    text: str


def filled_lines(text: str, number: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, with their numbers. `number` is that of the first."""
    for found in _FILLED.finditer(text):
        number += text.count("\n", found.start(), found.start(1))
        if found[1].strip():
            yield number, found[1]


def check_line_count(text: str) -> None:
    if text.count("\n") > limits.LINES:
        raise over_limit(limits.LINES, "lines", limits.LINES + 1)


def indent_of(line: str) -> int:
    """A tab advances to the next multiple of 8."""
    found = _INDENT.match(line)
    return len(found[0].expandtabs(8)) if found else 0


class LineSplitter:
    """Gives logical lines: a line break inside brackets does not end one."""

    def __init__(self, *, quoted: str, comment: str, signs: str, openers: Mapping[str, str]) -> None:
        """A quote or a comment begins with one of the `signs`. `openers` names those that must be closed."""
        self._openers = openers
        unclosed = "|".join(map(re.escape, openers))
        plain = rf"[^()\[\]{{}}\n{signs}]"
        # Whatever cannot change where a line ends is passed over within one match.
        passed = rf"(?:{plain}++|{quoted}|{comment}|\({plain}*+\))*+"
        breaks = rf"\n(?:[^\S\n]*+(?:{comment})?+\n)*+"
        self._landmarks = re.compile(rf"{passed}({breaks}|[)\]}}]++|{unclosed}|.)")
        self._blank = re.compile(rf"(?:\s|{comment})*+").fullmatch

    def split(self, text: str) -> Iterator[Line]:
        """Lines that hold only comments are left out."""
        for count, line in enumerate(self._lines(text)):
            if count >= limits.LINES:
                raise over_limit(limits.LINES, "lines", line.number)
            yield line

    def _lines(self, text: str) -> Iterator[Line]:
        number, start = 1, 0
        opened: list[int] = []
        for found in self._landmarks.finditer(text + "\n"):
            mark = found[1]
            if mark[0] == "\n":
                if not opened:
                    line = text[start : found.start(1)]
                    if not self._blank(line):
                        yield Line(number, indent_of(line), line)
                    number, start = number + line.count("\n") + mark.count("\n"), found.end()
            elif mark in "([{":
                opened.append(found.start(1))
                if len(opened) > 2 * limits.NESTING:  # Nearer the limit, the parser gives the exact place.
                    fault = f"This is nested more than {limits.NESTING} deep, which is the limit."
                    raise _refusal(fault, text, opened[limits.NESTING])
            elif mark[0] in ")]}":
                del opened[-len(mark) :]
            elif mark in self._openers:
                # Going on would search to the end again from each further one.
                raise _refusal(f"This {self._openers[mark]} is never closed.", text, found.start(1))
        if opened:
            raise _refusal(f"This bracket “{text[opened[0]]}” is never closed.", text, opened[0])


RULE_LINES = LineSplitter(
    quoted=QUOTED, comment=COMMENT, signs='#"“„”', openers=dict.fromkeys('"“„”', "quotation mark")
)


def _refusal(message: str, text: str, at: int) -> InputError:
    return InputError(Problem(message, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at), length=1))
