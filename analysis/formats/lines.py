"""Splits text into logical lines: a line break inside brackets does not end one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from analysis.errors import InputError, Problem

_INDENT = re.compile(r"[^\S\n]*")


class Line(NamedTuple):
    number: int
    indent: int
    text: str


class LineSplitter:
    def __init__(self, *, quoted: str, comment: str) -> None:
        self._landmarks = re.compile(rf"[(\[{{]|[)\]}}]|\n|{quoted}|{comment}")
        self._blank = re.compile(rf"(?:\s|{comment})*+").fullmatch

    def split(self, text: str) -> Iterator[Line]:
        """Lines that hold only comments are left out. A tab advances to the next multiple of 8."""
        number, start = 1, 0
        opened: list[int] = []
        for found in self._landmarks.finditer(text + "\n"):
            mark = found[0]
            if mark == "\n":
                if not opened:
                    line = text[start : found.start()]
                    if not self._blank(line):
                        yield Line(number, _indent(line), line)
                    number, start = number + line.count("\n") + 1, found.end()
            elif mark in "([{":
                opened.append(found.start())
            elif mark in ")]}" and opened:
                opened.pop()
        if opened:
            at = opened[0]
            place = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
            raise InputError(Problem(f"This bracket “{text[at]}” is never closed.", *place, length=1))


def _indent(line: str) -> int:
    found = _INDENT.match(line)
    return len(found[0].expandtabs(8)) if found else 0
