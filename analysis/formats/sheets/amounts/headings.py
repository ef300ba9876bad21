"""What a sheet says about a column of amounts, apart from its cells: the attribute's name, and its unit."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import OWN, Listing, heading_word
from analysis.names import one_line, shown
from analysis.units import is_currency, is_known_unit, meanings_of, same_unit, size_of

MONEY = "money"
WEIGHT = "weight"
_UNIT_IN_BRACKETS = re.compile(r"(.*?\S) *[(（\[](?:in (?=\S))?((?<=\[)[^\[\]]+(?=\])|[^()（）]+)[)）\]]")
_UNIT_AT_THE_END = re.compile(r"(.*?\S)(?: in |,? | ?/ ?|(?=[€$£¥]))([^\s/]+)")
_UNIT_IN_A_TITLE = re.compile(r"(?:\bin |[(\[])([^\s,.;)\]]+)", re.IGNORECASE)
_WORD = re.compile(r"[^\s_,:*/()（）\[\]]+")
#: A cost centre, a price group and a weight class are names.
_NO_LABEL = r"(?! ?(?:cent(?:re|er)|group|class|category|code|type|level|date)\b)"
_PRICE = re.compile(rf"\b(?:prices?|costs?|surcharge|preise?|aufpreis|prix|msrp)\b{_NO_LABEL}", re.IGNORECASE)
_WEIGHT = re.compile(rf"\b(?:weights?|mass|gewichte?)\b{_NO_LABEL}", re.IGNORECASE)
_REMARK = re.compile(
    r"net|gross|netto|brutto|exc?|inc|(?:ex|in)[ck]l\w*|zzgl|vat|tax|mwst|list|retail|rrp|approx|each|\d{4}",
    re.IGNORECASE,
)
_UNIT_HEADINGS = ("unit", "units", "uom", "currency", "einheit", "währung")
_LONGEST = 200


class Heading(NamedTuple):
    name: str
    unit: str


def name_and_unit(heading: str) -> Heading:
    """As in `Price (EUR)`, `Weight [kg]`, `Weight in kg` and `Price €`."""
    heading = one_line(heading)[:_LONGEST]
    if found := _UNIT_IN_BRACKETS.fullmatch(heading):
        return Heading(found[1], _narrow(found[2].strip()))
    found = _UNIT_AT_THE_END.fullmatch(heading)
    if found and _is_surely_unit(found[2]):
        return Heading(found[1], _narrow(found[2]))
    return Heading(heading, "")


def _narrow(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit) if re.search("[！-～￠-￦]", unit) else unit


def _is_surely_unit(word: str) -> bool:
    """Not so the last words of `Size M`, `Plug in` and `Model year`."""
    is_word = word.isalpha() and (len(word) > 2 or word == "in" or (len(word) == 1 and word.isupper()))
    return is_currency(word) or (is_known_unit(word) and (not is_word or word in ("lbs", "kWh")))


def is_only_a_remark(unit: str) -> bool:
    """As in `Price (excl. VAT)`, where the brackets leave the currency open."""
    return all(map(_REMARK.fullmatch, re.findall(r"[^ .,]+", unit)))


def words_of(unit: str) -> list[str]:
    """`EUR, net` and `EUR/month` both have a currency among their words."""
    return _WORD.findall(unit)


def kind_of_name(name: str) -> str:
    """`MONEY` for a price, `WEIGHT` for a weight, and else nothing."""
    words = name.replace("_", " ")
    if _PRICE.search(words):
        return MONEY
    return WEIGHT if _WEIGHT.search(words) else ""


def kind_of_unit(unit: str) -> str:
    """A column with kilograms and grams is one of weights. One with `400 Wh` and `50 Nm` describes things."""
    if is_currency(unit) or same_unit(unit, "%"):
        return MONEY
    size = size_of(unit)
    return size.kind if size else min(meanings_of(unit))


def is_heading_of_prices(heading: str) -> bool:
    name, unit = name_and_unit(heading)
    return is_currency(unit) or kind_of_name(name) == MONEY


def attribute_headings(listing: Listing, known_units: Mapping[str, str], rules: str) -> dict[int, Heading]:
    """By column, for those that have no other role.

    `known_units` has each attribute that is known already, and `rules` the text of the file's rules.
    """
    cells = {at: cell for at, cell in enumerate(listing.header.cells) if cell and listing.roles[at] == OWN}
    names = Counter(name_and_unit(cell).name.casefold() for cell in cells.values())
    headings = {}
    for at, cell in cells.items():
        name, unit = name_and_unit(cell)
        is_needed_whole = names[name.casefold()] > 1 or cell.casefold() in rules or listing.is_downloaded
        if known_units.get(cell) == "":
            headings[at] = Heading(cell, "")
        elif cell in known_units:
            headings[at] = Heading(cell, _unit_among(words_of(cell), cell))
        elif unit and is_needed_whole and not _UNIT_IN_BRACKETS.fullmatch(one_line(cell)[:_LONGEST]):
            headings[at] = Heading(one_line(cell), unit)
        elif is_only_a_remark(unit):
            headings[at] = Heading(name, _unit_among(words_of(name), name) or unit)
        else:
            headings[at] = Heading(name, unit)
    return headings


def _unit_among(words: Iterable[str], name: str) -> str:
    """The first word that is a currency if `name` is a price's, or a unit of weight if it is a weight's."""
    kind = kind_of_name(name)
    return next((word for word in words if is_known_unit(word) and kind_of_unit(word) == kind), "")


def unit_in_titles(listing: Listing, name: str) -> str:
    """As in `All prices in EUR`, above the header."""
    titles = [cell[:_LONGEST] for row in listing.titles for cell in row.filled]
    words = (word for title in titles for word in _UNIT_IN_A_TITLE.findall(title))
    return _unit_among((word for word in words if word != "%"), name)


def units_in_columns(listing: Listing, rows: list[Row]) -> dict[str, str]:
    """By kind, what a column such as `Unit` or `Currency` says. Two units of one kind are refused."""
    by_kind: dict[str, str] = {}
    for at, heading in enumerate(listing.header.cells):
        if heading_word(heading) not in _UNIT_HEADINGS or (listing.answers.roles and not listing.roles[at]):
            continue
        for row in rows:
            unit = row.text(at)
            first = by_kind.setdefault(kind_of_unit(unit), unit)
            if not same_unit(first, unit):
                fault = f"This row is in {shown(unit)}, and an earlier one in {shown(first)}."
                listing.sheet.fail(f"{fault} Write all amounts in one unit.", row, at)
    return {kind: unit for kind, unit in by_kind.items() if is_known_unit(unit)}
