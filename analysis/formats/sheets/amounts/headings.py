"""Finds the attribute's name and the unit for a column of amounts, without looking at the amounts.

The unit is usually in the heading, as in `Price (EUR)`. It may also stand in a title above the header, or in
a column of its own. A *quantity* is what an amount measures, such as money or weight.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.layout.listing import UNDER_OWN_HEADING, Listing, heading_word
from analysis.names import one_line, shown
from analysis.units import is_currency, is_known_unit, meanings_of, same_unit, size_of

MONEY = "money"
WEIGHT = "weight"

_UNIT_IN_BRACKETS = re.compile(
    r"(?P<name>.*?\S) *[(（\[](?:in (?=\S))?(?P<unit>(?<=\[)[^\[\]]+(?=\])|[^()（）]+)[)）\]]"
)
_UNIT_AT_THE_END = re.compile(r"(?P<name>.*?\S)(?: in |,? | ?/ ?|(?=[€$£¥]))(?P<unit>[^\s/]+)")
_UNIT_IN_A_TITLE = re.compile(r"(?:\bin |[(\[])([^\s,.;)\]]+)", re.IGNORECASE)
_FULL_WIDTH = re.compile("[！-～￠-￦]")
_WORD = re.compile(r"[^\s_,:*/()（）\[\]]+")
#: A cost centre, a price group and a weight class are labels, and no amounts.
_NOT_A_CATEGORY = r"(?! ?(?:cent(?:re|er)|group|class|category|code|type|level|date)\b)"
_PRICE = re.compile(
    rf"\b(?:prices?|costs?|surcharge|preise?|(?:auf|listen)preis|prix|m?srp|rrp)\b{_NOT_A_CATEGORY}",
    re.IGNORECASE,
)
_WEIGHT = re.compile(rf"\b(?:weights?|mass|gewichte?)\b{_NOT_A_CATEGORY}", re.IGNORECASE)
#: Words that stand in a heading's brackets where a unit could.
_REMARK = re.compile(
    r"net|gross|netto|brutto|exc?|inc|(?:ex|in)[ck]l\w*|zzgl|vat|tax|mwst|list|retail|rrp|approx|each|\d{4}",
    re.IGNORECASE,
)
_YEAR = re.compile(r"20\d\d")
_UNIT_HEADINGS = ("unit", "units", "uom", "currency", "einheit", "währung")
_LONGEST_HEADING = 200


class Heading(NamedTuple):
    """An attribute's name, and its unit if one is stated."""

    name: str
    unit: str


def name_and_unit(cell: str) -> Heading:
    """Splits a heading such as `Price (EUR)`, `Weight [kg]`, `Weight in kg` or `Price €`."""
    text = _trimmed(cell)
    if match := _UNIT_IN_BRACKETS.fullmatch(text):
        return Heading(match["name"], _in_normal_width(match["unit"].strip()))
    match = _UNIT_AT_THE_END.fullmatch(text)
    if match and _is_surely_unit(match["unit"]):
        return Heading(match["name"], _in_normal_width(match["unit"]))
    return Heading(text, "")


def _trimmed(cell: str) -> str:
    return one_line(cell)[:_LONGEST_HEADING]


def _in_normal_width(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit) if _FULL_WIDTH.search(unit) else unit


def _is_surely_unit(word: str) -> bool:
    """Whether a heading's last word can only be a unit. In `Size M`, `Plug in` or `Model year` it is none."""
    if is_currency(word):
        return True
    if not is_known_unit(word):
        return False
    if not word.isalpha() or word in ("lbs", "kWh"):
        return True
    is_capital_letter = len(word) == 1 and word.isupper()
    return len(word) <= 2 and word != "in" and not is_capital_letter


def leaves_unit_open(unit: str) -> bool:
    """Whether what a heading has as its unit is empty, or only a remark as in `Price (excl. VAT)`."""
    words = re.findall(r"[^ .,]+", unit)
    return all(_REMARK.fullmatch(word) for word in words)


def words_of(text: str) -> list[str]:
    """Splits a text such as `EUR, net`, `EUR/month` or `price_eur`, so that a unit in it can be found."""
    return _WORD.findall(text)


def quantity_of_name(name: str) -> str:
    """`MONEY` for the name of a price, `WEIGHT` for that of a weight, and else an empty text."""
    words = name.replace("_", " ")
    if _PRICE.search(words):
        return MONEY
    return WEIGHT if _WEIGHT.search(words) else ""


def quantity_of_unit(unit: str) -> str:
    """What a unit measures, such as `WEIGHT` for kg. A percentage counts as `MONEY`.

    A unit that converts into no other is a quantity of its own, named after the unit.
    """
    if is_currency(unit) or same_unit(unit, "%"):
        return MONEY
    size = size_of(unit)
    return size.kind if size else min(meanings_of(unit))


def is_heading_of_prices(cell: str) -> bool:
    name, unit = name_and_unit(cell)
    return is_currency(unit) or quantity_of_name(name) == MONEY


def attribute_headings(
    listing: Listing, known_units: Mapping[str, str], rule_text: str
) -> dict[int, Heading]:
    """The attribute's name and unit for each column of an option list that has no other role.

    `Weight in kg` is usually the attribute `Weight`. The whole heading is the name if an attribute of that
    name exists (in `known_units`), if a rule mentions it (in `rule_text`, which is in lower case), if another
    column would be `Weight` too, or if the file is a download.
    """
    header = listing.header
    cells = {
        column: header.text(column)
        for column in listing.columns_with(UNDER_OWN_HEADING)
        if header.text(column)
    }
    name_counts = Counter(name_and_unit(cell).name.casefold() for cell in cells.values())
    headings = {}
    for column, cell in cells.items():
        if cell in known_units:
            unit = _unit_among(words_of(cell), cell) if known_units[cell] else ""
            headings[column] = Heading(cell, unit)
        else:
            is_name_shared = name_counts[name_and_unit(cell).name.casefold()] > 1
            if is_name_shared and _has_remark_for_unit(cell):
                headings[column] = Heading(one_line(cell), _unit_among(words_of(cell), cell))
                continue
            keeps_unit_in_name = is_name_shared or cell.casefold() in rule_text or listing.is_downloaded
            headings[column] = _new_heading(
                cell, keeps_unit_in_name=keeps_unit_in_name, is_downloaded=listing.is_downloaded
            )
    return headings


def _has_remark_for_unit(cell: str) -> bool:
    """Whether a heading is one such as `Price (net)`. A year there is a part of the name anyway."""
    unit = name_and_unit(cell).unit
    return bool(unit) and leaves_unit_open(unit) and not _YEAR.fullmatch(unit)


def _new_heading(cell: str, *, keeps_unit_in_name: bool, is_downloaded: bool) -> Heading:
    """The name and unit of a new attribute. A unit in brackets is never kept in the name, but a year is."""
    name, unit = name_and_unit(cell)
    if _YEAR.fullmatch(unit) and quantity_of_name(name) == MONEY and not is_downloaded:
        return Heading(f"{name} {unit}", _unit_among(words_of(name), name))
    if unit and keeps_unit_in_name and not _UNIT_IN_BRACKETS.fullmatch(_trimmed(cell)):
        return Heading(one_line(cell), unit)
    if leaves_unit_open(unit):
        return Heading(name, _unit_among(words_of(name), name) or unit)
    return Heading(name, unit)


def _unit_among(words: Iterable[str], name: str) -> str:
    """The first word that is a currency if `name` is a price's, or a unit of weight if it is a weight's."""
    quantity = quantity_of_name(name)
    for word in words:
        if is_known_unit(word) and quantity_of_unit(word) == quantity:
            return word
    return ""


def unit_in_titles(listing: Listing, name: str) -> str:
    """The unit that a title such as `All prices in EUR` gives to the attribute `name`, if one does."""
    words = []
    for row in listing.titles:
        for title in row.filled:
            words += _UNIT_IN_A_TITLE.findall(title[:_LONGEST_HEADING])
    return _unit_among([word for word in words if word != "%"], name)


def units_in_columns(listing: Listing, rows: list[Row]) -> dict[str, str]:
    """By quantity, the unit that a column such as `Unit` or `Currency` states.

    Two units for one quantity, such as EUR in one row and USD in another, are refused.
    """
    units: dict[str, str] = {}
    for column, heading in enumerate(listing.header.cells):
        is_left_out = listing.answers.roles and not listing.roles[column]
        if heading_word(heading) not in _UNIT_HEADINGS or is_left_out:
            continue
        for row in rows:
            unit = row.text(column)
            first_unit = units.setdefault(quantity_of_unit(unit), unit)
            if not same_unit(first_unit, unit):
                fault = f"This row is in {shown(unit)}, and an earlier one in {shown(first_unit)}."
                listing.sheet.fail(f"{fault} Write all amounts in one unit.", row, column)
    return {quantity: unit for quantity, unit in units.items() if is_known_unit(unit)}
