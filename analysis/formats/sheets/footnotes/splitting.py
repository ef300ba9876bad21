"""Finds footnotes: under an option's description in the same cell, or in rows under the table.

A footnote's *number* is in plain digits, or is a sign such as `*` or `†`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from analysis.formats.sheets.grid import Row
from analysis.names import one_line

_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_OPENING = re.compile(
    r"\s*(?:(?:note\s+)?[(\[]?(?P<digits>[0-9]{1,2})(?:[)\]:]\s*|\.(?![0-9])\s*|\s+[-–—]\s+)"
    r"|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})[.)]?\s*|(?P<sign>\*{1,3}|[†‡§]{1,2})(?:[.):]|\s*=)?\s*)(?=\S)",
    re.IGNORECASE,
)
#: A further footnote on the same line, as in "1. Requires A. 2. Requires B."
_ON_SAME_LINE = re.compile(r"(?<=\.)\s+(?=[0-9]{1,2}\.\s+[A-Z(])")
#: The first footnote on the line of its description.
_FIRST_ON_SAME_LINE = re.compile(r"\s+(?=1\.\s+(?:Requires|Not|Only|Included|Includes|Available|Also)\b)")
_LONE_NUMBER = re.compile(r"[0-9]{1,2}")


class Footnote(NamedTuple):
    """One that stands under the table."""

    text: str
    row: Row


def split_footnotes(cell: str) -> tuple[str, dict[str, str]]:
    """A cell's description, and the footnotes under it by their numbers. The first line is no footnote."""
    first, *lines = _lines_of(cell) or [""]
    description = [first]
    footnotes: dict[str, str] = {}
    number = None
    for line in lines:
        opening = _OPENING.match(line)
        if opening:
            number = _number_in(opening)
        text = line[opening.end() :] if opening else line
        if number is None:
            description.append(text)
        else:
            footnotes[number] = _joined(footnotes.get(number, ""), text, is_new=bool(opening))
    return "\n".join(description).strip(), footnotes


def footnotes_in_note(cell: str) -> dict[str, str]:
    """The footnotes of a cell that has nothing else. What has no number is under the empty one."""
    unnumbered, footnotes = split_footnotes(f"-\n{cell}")
    text = one_line(unnumbered.removeprefix("-"))
    return {"": text, **footnotes} if text else footnotes


def footnotes_under_table(rows: Iterable[Row]) -> dict[str, Footnote]:
    """The footnotes in these rows. A number may have a cell of its own, and a cell may have several."""
    footnotes = {}
    for row in rows:
        cells = list(dict.fromkeys(row.filled))
        if len(cells) > 1 and _LONE_NUMBER.fullmatch(cells[0]):
            cells[0] += "."
        for number, text in footnotes_in_note(" ".join(cells)).items():
            if number:
                footnotes[number] = Footnote(text, row)
    return footnotes


def _lines_of(cell: str) -> list[str]:
    lines = []
    if "\n" not in cell:
        cell = _FIRST_ON_SAME_LINE.sub("\n", cell, count=1)
    for line in cell.splitlines():
        if _OPENING.match(line):
            lines += _ON_SAME_LINE.sub("\n", line).splitlines()
        elif line.strip():
            lines.append(line)
    return lines


def _number_in(opening: re.Match[str]) -> str:
    return opening["digits"] or opening["sign"] or opening["raised"].translate(_PLAIN_DIGITS)


def _joined(before: str, line: str, *, is_new: bool) -> str:
    """A line goes on with the sentence before it, unless it has the same number again."""
    if is_new and before and not before.endswith("."):
        before += "."
    return one_line(f"{before} {line}")
