"""Tells which column is the price, whatever this year's list calls it.

`List price 2026 (£)`, `Price 2027` and `RRP` are *plain* names: each is just the price. A name such as `Cost`
or `Net price` says more, and may stand beside it. The year is no part of an attribute's name, unless the
sheet keeps several years apart.
"""

import re
from collections.abc import Collection, Sequence

from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import listed, one_line, shown

_YEAR = re.compile(
    r"(?:\b(?:valid |effective )?(?:for|from|as of|ab) )?[(\[]?"
    r"(?:\b(?:\d\d?[./]){2}|\b(?:[QH]\d|MY|FY) ?|(?<![^\W_]))"
    r"(?P<year>20[1-9]\d|(?<=[MF]Y)\d\d)(?:[/–-]\d\d(?:\d\d|-\d\d)?)?(?![^\W_])[)\]]?",
    re.IGNORECASE,
)
_PLAIN_NAME = re.compile(
    r"(?:(?:new|list|retail|recommended|suggested|sales?|selling|unit|option|catalog(?:ue)?) ?)*prices?"
    r"(?: each| per unit)?|rrp|srp|msrp|(?:listen|verkaufs)?preis|uvp|prix",
    re.IGNORECASE,
)
_OTHER_THAN_THE_PRICE = re.compile(
    r"cost|net|gross|brutto|vat|tax|dealer|trade|wholesale|purchase|invoice|month|year|deposit|discount|margin",
    re.IGNORECASE,
)
_ALL_YEARS = "all"


def without_year(name: str) -> str:
    """`List price` for `List price 2026`. A name that is only a year gives `Price`."""
    if not _YEAR.search(name):
        return name
    return one_line(_YEAR.sub(" ", name)).strip(" ,-–_/") or "Price"


def year_in(heading: str) -> int:
    """The year that a heading names, within its century. It is 0 if there is none."""
    match = _YEAR.search(heading)
    return int(match["year"]) % 100 if match else 0


def is_plain_price(name: str) -> bool:
    return bool(_PLAIN_NAME.fullmatch(without_year(name).replace("_", " ").strip(" *:.")))


def may_be_plain_price(name: str) -> bool:
    """Whether a known price's name leaves open which price it is, as `Surcharge` does and `Cost` does not."""
    return not _OTHER_THAN_THE_PRICE.search(name)


def outdated_columns(
    listing: Listing, names: dict[int, str], known_names: Collection[str], rule_text: str
) -> set[int]:
    """Of columns that differ only in their year, those that are not read. The person is asked.

    `names` has the attribute's name for each column of money. All years are likely kept if the known
    attributes or the file's rules tell them apart, and otherwise only the latest is.
    """
    years: dict[str, list[int]] = {}
    for column, name in names.items():
        years.setdefault(without_year(name).casefold(), []).append(column)
    outdated: set[int] = set()
    for stem, columns in years.items():
        headings = [listing.header.text(column) for column in columns]
        known_years = [name for name in known_names if without_year(name).casefold() == stem]
        if len({year_in(heading) for heading in headings}) < 2 or len(known_years) > 1:
            continue
        columns.sort(key=lambda column: year_in(listing.header.text(column)))
        if any(year_in(names[column]) and names[column].casefold() in rule_text for column in columns[:-1]):
            continue
        current = _ask_for_current(listing, columns)
        if current is not None:
            outdated.update(column for column in columns if column != current)
    return outdated


def _ask_for_current(listing: Listing, columns: Sequence[int]) -> int | None:
    """The column that counts, or `None` if each is an attribute of its own. The latest comes last."""
    headings = [one_line(listing.header.text(column)) for column in columns]
    choices = [(heading, shown(heading)) for heading in reversed(headings)]
    choices.append((_ALL_YEARS, "All, each under its own name"))
    names = listed([shown(heading) for heading in headings])
    question = Question(f"price among {names}", "Which of these columns counts?", choices, headings[-1])
    message = f"Of {names}, only the latest is read. If another counts, delete this column."
    answer = listing.ask(question, message, listing.header, columns[-1])
    return None if answer == _ALL_YEARS else columns[headings.index(answer)]
