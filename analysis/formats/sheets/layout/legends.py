"""What a sheet says of its own marks: in a legend such as `S = Standard  A = Available`, or in its title."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from analysis.formats.sheets.cells.marks import Mark, is_plain_mark, read_mark, sign_of
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing

_BLANK = r"(?:blank|empty)(?: cells?)?|no mark"
_ENTRY = re.compile(
    rf"""(?:^|(?<=[\s,;|(:/]))["“'(]?(?:
    (?P<sign>(?-x:{_BLANK})|[^\s=:,;"“”'()]{{1,4}})["”')]?(?P<link>\s*=|:|\s+means\b|\s+[-–]\s)
    |(?P<symbol>[●○■□•✓✔✗✘×–—])(?=\s+\w)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_HEADING = re.compile(r"(?:legende?|key) *(?::|$)", re.IGNORECASE)
_ALLOWING = r"allowed|available|possible|compatible|combinable|permitted|valid|offered|buildable|supported"
_FORBIDS = re.compile(
    rf"\b(?:(?:not|non)[ -](?:{_ALLOWING})|un(?:available|supported)|impossible|invalid|disallowed|forbidden"
    r"|prohibited|incompatib\w+|exclu(?:ded|des|sions?)|conflicts?|cannot be (?:combined|built|ordered)"
    r"|nicht (?:möglich|erlaubt|lieferbar|verfügbar|kombinierbar))\b",
    re.IGNORECASE,
)
_ALLOWS = re.compile(
    rf"\b(?:{_ALLOWING}|can be (?:combined|built|ordered)|möglich|erlaubt|lieferbar|verfügbar)\b",
    re.IGNORECASE,
)
_IS_STANDARD = re.compile(r"\b(?:standard|included|serie\w*)\b", re.IGNORECASE)
_IS_OPTIONAL = re.compile(r"\b(?:option(?:al)?|extra cost|surcharge)\b", re.IGNORECASE)
_CONDITION = re.compile(r"\b(?:not|no|only|if|unless|except|with|without|requires?)\b", re.IGNORECASE)
_LONGEST = 500


class Entry(NamedTuple):
    """`mark` is `None` if the words are not understood."""

    words: str
    mark: Mark | None


def legend_in(rows: Iterable[Row]) -> dict[str, Entry]:
    """By sign. The rows are those around a table, or the cells beside it."""
    return {_sign(sign): entry for row in rows for sign, entry in _entries(row)}


def is_legend_title(title: str) -> bool:
    return bool(_HEADING.match(title))


def is_surely_legend(row: Row) -> bool:
    """Whether no row of a table could look like this one."""
    first = row.filled[0]
    return is_legend_title(first) or any(_entries_in_text(first))


def without_legend(cell: str) -> str:
    """What stands before it, as in `Motor / Battery (x = not allowed)`."""
    text = cell[:_LONGEST]
    first = _ENTRY.search(text)
    if first is None or not any(_entries_in_text(text)):
        return text
    return text[: first.start()].rstrip(" \n(,;:")


def forbidding_title(listing: Listing) -> str | None:
    """The sheet's name or a title above its header, if it announces what cannot be built."""
    titles = [cell for row in listing.titles if not legend_in([row]) for cell in row.filled]
    return next(filter(_says_forbidden, [listing.sheet.name, *titles]), None)


def _says_forbidden(title: str) -> bool:
    """Whether a title announces the combinations that cannot be built, and not those that can."""
    return bool(_FORBIDS.search(title)) and not _ALLOWS.search(_FORBIDS.sub("", title))


def _sign(text: str) -> str:
    return "" if re.fullmatch(rf"\(?(?:{_BLANK})\)?", text, re.IGNORECASE) else sign_of(text)


def _entries(row: Row) -> Iterator[tuple[str, Entry]]:
    for cell in row.filled:
        yield from _entries_in_text(cell)
    texts = [cell.lstrip("= ") for cell in row.filled if cell != "="]
    for sign, words in pairwise(texts):
        mark = _meaning(words)
        if mark and len(words) > 1 and len(_sign(sign)) <= 3 and not _ENTRY.search(words[:_LONGEST]):
            yield sign, Entry(words, mark)


def _entries_in_text(cell: str) -> Iterator[tuple[str, Entry]]:
    text = cell[:_LONGEST]
    starts = list(_ENTRY.finditer(text))
    ends = [found.start() for found in starts[1:]] + [len(text)]
    for found, end in zip(starts, ends, strict=False):
        words = text[found.end() : end].strip(" \n,;|/.()")
        mark = _meaning(words)
        if words and (mark or "=" in (found["link"] or "")):
            yield found["sign"] or found["symbol"], Entry(words, mark)


def _meaning(words: str) -> Mark | None:
    if is_plain_mark(words) and words:
        return read_mark(words)
    if _CONDITION.search(_FORBIDS.sub("", words)):
        return None
    if _FORBIDS.search(words):
        return Mark.NO
    if _IS_STANDARD.search(words):
        return Mark.STANDARD
    if _IS_OPTIONAL.search(words):
        return Mark.OPTIONAL
    return Mark.YES if _ALLOWS.search(words) else None
