"""Reads what a sheet says about its own marks, in a legend or in its title.

A legend has an *entry* for each sign that it explains. `S = Standard  x = not available` has two, and in the
second `x` is the *sign* and "not available" the *words*. Keywords among the words decide which `Mark` the
sign is. An entry may also have its sign in one cell and its words in the next.

A title such as `Exclusions` says that the sheet lists what cannot be built.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark, sign_of
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import Listing

_BLANK = r"(?:blank|empty)(?: cells?)?|no mark"
#: The start of an entry within a cell: a short sign and a link such as `=`, or a symbol before a word.
_ENTRY_START = re.compile(
    rf"""(?:^|(?<=[\s,;|(:/]))["“'(]?(?:
    (?P<sign>(?-x:{_BLANK})|[^\s=:,;"“”'()]{{1,4}})["”')]?
    (?:\ ?\(\w{{1,12}}\)(?=\s*=))?  # The sign's name, as in "-- (dashes) =".
    (?P<link>\s*=|:|\s+means\b|\s+[-–]\s)
    |(?P<symbol>[●○■□•✓✔✗✘×–—])(?=\s+\w)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_LEGEND_TITLE = re.compile(r"(?:legende?|key) *(?::|$)", re.IGNORECASE)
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
_IS_STANDARD = re.compile(r"\b(?:standard|included|serie\w*|part of the model)\b", re.IGNORECASE)
_IS_OPTIONAL = re.compile(
    r"\b(?:option(?:al)?|extra cost|surcharge|accessory|(?:dealer|port)[ -](?:fit|fitted|installed)"
    r"|part of an? (?:\w+ )?pack(?:age)?)\b",
    re.IGNORECASE,
)
_AT_NO_CHARGE = re.compile(r"\bno[ -](?:(?:extra|additional) )?(?:cost|charge)\b", re.IGNORECASE)
#: A remark that follows a legend in its cell, as in "A = Available  *Depends on the market".
_REMARK_AFTER = re.compile(r"\s\*+ ?\w.*", re.DOTALL)
_CONDITION = re.compile(r"\b(?:not|no|only|if|unless|except|with|without|requires?)\b", re.IGNORECASE)
_LONGEST_LEGEND = 2000
_LONGEST_SIGN_IN_A_CELL = 3


class LegendEntry(NamedTuple):
    """What a legend says about one sign. `mark` is `None` if the words are not understood."""

    sign: str
    words: str
    mark: Mark | None


def legend_in(rows: Iterable[Row]) -> dict[str, LegendEntry]:
    """The legend's entries in these rows, by sign. A later entry for a sign replaces an earlier one."""
    legend = {}
    for row in rows:
        for entry in _entries_in_row(row):
            legend[entry.sign] = entry
    return legend


def is_legend_title(title: str) -> bool:
    return bool(_LEGEND_TITLE.match(title))


def is_surely_legend(cell: str) -> bool:
    """Whether a cell is the title of a legend or spells out an entry, as no label in a table would."""
    return is_legend_title(cell) or any(_entries_in_cell(cell))


def without_legend(cell: str) -> str:
    """The text before a cell's legend: `Motor / Battery (x = not allowed)` gives `Motor / Battery`."""
    text = cell[:_LONGEST_LEGEND]
    first_entry = _ENTRY_START.search(text)
    if first_entry is None or not any(_entries_in_cell(text)):
        return text
    return text[: first_entry.start()].rstrip(" \n(,;:")


def forbidding_title(listing: Listing) -> str | None:
    """The sheet's name or a title above its header, if it announces what cannot be built."""
    titles = [listing.sheet.name]
    for row in listing.titles:
        if not legend_in([row]):
            titles += row.filled
    return next((title for title in titles if _only_forbids(title)), None)


def _only_forbids(title: str) -> bool:
    """Whether a title speaks of the combinations that cannot be built, and not also of those that can."""
    return bool(_FORBIDS.search(title)) and not _ALLOWS.search(_FORBIDS.sub("", title))


def _entries_in_row(row: Row) -> Iterator[LegendEntry]:
    """The entries within each cell, and then those that have their sign and their words in two cells."""
    for cell in row.filled:
        yield from _entries_in_cell(cell)
    texts = [cell.lstrip("= ") for cell in row.filled if cell != "="]
    for text, words in pairwise(texts):
        mark = _meaning(words)
        if mark is None or len(words) == 1:
            continue
        sign = _sign(text)
        if len(sign) <= _LONGEST_SIGN_IN_A_CELL and not _ENTRY_START.search(words[:_LONGEST_LEGEND]):
            yield LegendEntry(sign, words, mark)


def _entries_in_cell(cell: str) -> Iterator[LegendEntry]:
    """The entries of a text such as `S = Standard  A = Available`. Each one's words reach to the next."""
    text = cell[:_LONGEST_LEGEND]
    starts = list(_ENTRY_START.finditer(text))
    ends = [start.start() for start in starts[1:]] + [len(text)]
    for start, end in zip(starts, ends, strict=False):
        words = _REMARK_AFTER.sub("", text[start.end() : end]).strip(" \n,;|/.()")
        mark = _meaning(words)
        # Only an equals sign makes an entry of words that are not understood. A colon is too common for that.
        has_equals_sign = "=" in (start["link"] or "")
        if words and (mark or has_equals_sign):
            yield LegendEntry(_sign(start["sign"] or start["symbol"]), words, mark)


def _sign(text: str) -> str:
    """The sign that a legend means by this text. Words such as `(blank)` mean the empty sign."""
    if re.fullmatch(rf"\(?(?:{_BLANK})\)?", text, re.IGNORECASE):
        return ""
    return sign_of(text)


def _meaning(words: str) -> Mark | None:
    """The mark that a legend's words describe. Words with a condition, such as "only with", describe none."""
    if words and is_usual_mark(words):
        return read_mark(words)
    if _CONDITION.search(_AT_NO_CHARGE.sub("", _FORBIDS.sub("", words))):
        return None
    if _FORBIDS.search(words):
        return Mark.NO
    if _IS_OPTIONAL.search(words):  # This comes first, for "included in an optional package".
        return Mark.OPTIONAL
    if _IS_STANDARD.search(words):
        return Mark.STANDARD
    return Mark.YES if _ALLOWS.search(words) else None
