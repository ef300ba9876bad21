"""Which sheets of a workbook hold orders, and which only dropdown lists, summaries or copies."""

import re
from collections.abc import Sequence

from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ
from analysis.formats.sheets.orders.order_sheet import OrderSheet
from analysis.names import shown

_LISTS = re.compile(
    r"\b(?:lists?|listen|lookups?|drop[ -]?downs?|validation|helper|values|options|choices|master ?data"
    r"|stammdaten|settings|config|template|examples?|legend)\b",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"pivot|\b(?:summary|totals|stats|statistics|dashboard|overview|auswertung)\b", re.IGNORECASE
)
_ORDERS = re.compile(r"order|sales|sold|auftr|bestell", re.IGNORECASE)
_PIVOT_HEADING = re.compile(r"(?:count|sum) of |(?:row|column) labels|(?:anzahl|summe) von ", re.IGNORECASE)
_CHOICES = [(READ, "Yes, they are orders"), (LEAVE_OUT, "No, leave the sheet out")]


def sheets_with_orders(sheets: Sequence[OrderSheet]) -> list[OrderSheet]:
    """Each sheet is compared with the one that looks most like orders."""
    main = max(sheets, key=_likeness)
    return [sheet for sheet in sheets if _holds_orders(sheet, main)]


def _likeness(sheet: OrderSheet) -> tuple[int, ...]:
    is_shown = not sheet.listing.sheet.hidden
    has_orders_name = bool(_ORDERS.search(sheet.listing.sheet.name))
    is_plain = not _stated_purpose(sheet)
    has_label = sheet.label is not None
    return (
        is_shown,
        is_plain,
        has_label,
        has_orders_name,
        len(sheet.places),
        not _has_no_repeats(sheet),
        len(sheet.rows),
    )


def _holds_orders(sheet: OrderSheet, main: OrderSheet) -> bool:
    if sheet.listing.sheet.hidden:
        return _ask(sheet, LEAVE_OUT, "This sheet is hidden, so it is left out.")
    if sheet is main or not sheet.rows:
        return True
    if purpose := _purpose(sheet, main):
        advice = "If it holds orders, upload it alone."
        return _ask(sheet, LEAVE_OUT, f"This sheet seems to hold {purpose}, so it is left out. {advice}")
    if sheet.label is None and (_is_poorer(sheet, main) or _has_no_repeats(sheet)):
        return _ask(sheet, READ, "The rows of this sheet are read as orders. If they are none, delete it.")
    return True


def _ask(sheet: OrderSheet, likely: str, message: str) -> bool:
    question = Question("orders", "Are the rows of this sheet orders?", _CHOICES, likely)
    header = sheet.listing.header
    return sheet.listing.ask(question, message, header, header.first_column) == READ


def _purpose(sheet: OrderSheet, main: OrderSheet) -> str:
    """What the sheet is for, if that is plainly not to list further orders."""
    if purpose := _stated_purpose(sheet):
        return purpose
    if sheet.label is not None:
        is_copy = main.label is not None and _contents(sheet) <= _contents(main)
        return f"copies of orders in {shown(main.listing.sheet.name)}" if is_copy else ""
    is_poorer = _is_poorer(sheet, main)
    if is_poorer and (sheet.count is not None or _has_only_figures_beside(sheet)):
        return "a summary"
    if len(sheet.rows) < 2 or not _has_no_repeats(sheet):
        return ""
    has_only_values = sheet.count is None and not sheet.ignored
    is_complete = has_only_values and sheet.lists_every_value and not _has_no_repeats(main)
    return "lists of values" if is_poorer or is_complete else ""


def _stated_purpose(sheet: OrderSheet) -> str:
    if any(map(_PIVOT_HEADING.match, sheet.listing.header.filled)):
        return "a summary"
    if sheet.listing.sheet.feeds_dropdowns and sheet.label is None:
        return "lists of values"
    name = sheet.listing.sheet.name
    is_of_named_orders = sheet.label is not None and _ORDERS.search(name)
    return "" if is_of_named_orders else purpose_by_name(name)


def purpose_by_name(name: str) -> str:
    words = name.replace("_", " ")
    if _SUMMARY.search(words):
        return "a summary"
    return "lists of values" if _LISTS.search(words) and not _ORDERS.search(words) else ""


def _is_poorer(sheet: OrderSheet, main: OrderSheet) -> bool:
    """Whether a sheet that does not name its orders lacks columns that the main sheet has."""
    if main.label is not None:
        return True
    return len(sheet.listing.header.filled) < len(main.listing.header.filled) or len(sheet.places) < len(
        main.places
    )


def _has_only_figures_beside(sheet: OrderSheet) -> bool:
    """As in a cross table, which has one variable down the side."""
    return len(sheet.places) == 1 and len(sheet.listing.header.filled) > 1 and _has_no_repeats(sheet)


def _has_no_repeats(sheet: OrderSheet) -> bool:
    """A dropdown list has each value once. Among more than a few orders, some value comes again."""
    for column in sheet.places.values():
        cells = [row.text(column) for row in sheet.rows if row.text(column)]
        if len(set(cells)) < len(cells):
            return False
    return True


def _contents(sheet: OrderSheet) -> set[tuple[str, ...]]:
    columns = [sheet.label or 0, *(sheet.places[name] for name in sorted(sheet.places))]
    return {tuple(map(row.text, columns)) for row in sheet.rows}
