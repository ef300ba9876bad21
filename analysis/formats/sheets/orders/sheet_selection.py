"""Decides which sheets of a workbook hold orders, and which only dropdown lists, summaries or copies.

All of these have variables as their headings. The sheet that looks most like orders is taken as the main one.
Each other sheet is judged by its name, by the dropdowns that it feeds, and by how it differs from that one.

A sheet's *purpose* is what it holds instead of orders, such as "a summary". An order's *label* is its name or
number, from a column `id` or `order`.
"""

import re
from collections.abc import Sequence

from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ
from analysis.formats.sheets.orders.order_sheet import OrderSheet
from analysis.names import shown

_NAME_OF_LISTS = re.compile(
    r"\b(?:lists?|listen|lookups?|drop[ -]?downs?|validation|helper|values|options|choices|master ?data"
    r"|stammdaten|settings|config|template|examples?|legend)\b",
    re.IGNORECASE,
)
_NAME_OF_SUMMARY = re.compile(
    r"pivot|\b(?:summary|totals|stats|statistics|dashboard|overview|auswertung)\b", re.IGNORECASE
)
_NAME_OF_ORDERS = re.compile(r"order|sales|sold|auftr|bestell", re.IGNORECASE)
_PIVOT_HEADING = re.compile(r"(?:count|sum) of |(?:row|column) labels|(?:anzahl|summe) von ", re.IGNORECASE)
_CHOICES = [(READ, "Yes, they are orders"), (LEAVE_OUT, "No, leave the sheet out")]
#: A sheet's purpose is told in words that follow "This sheet seems to hold". It is empty for orders.
_SUMMARY = "a summary"
_LISTS = "lists of values"


def sheets_with_orders(sheets: Sequence[OrderSheet]) -> list[OrderSheet]:
    main = max(sheets, key=_likeness_to_orders)
    return [sheet for sheet in sheets if _decide_if_orders(sheet, main)]


def _likeness_to_orders(sheet: OrderSheet) -> tuple[int, ...]:
    """A key to compare sheets by, in which the strongest evidence of orders comes first."""
    is_visible = not sheet.listing.sheet.hidden
    has_no_other_purpose = not _stated_purpose(sheet)
    has_labels = sheet.columns.label is not None
    is_named_for_orders = bool(_NAME_OF_ORDERS.search(sheet.listing.sheet.name))
    return (
        is_visible,
        has_no_other_purpose,
        has_labels,
        is_named_for_orders,
        len(sheet.columns.of_product),
        _repeats_values(sheet),
        len(sheet.rows),
    )


def _decide_if_orders(sheet: OrderSheet, main: OrderSheet) -> bool:
    if sheet.listing.sheet.hidden:
        return _ask_if_orders(sheet, "This sheet is hidden, so it is left out.", likely=LEAVE_OUT)
    if sheet is main or not sheet.rows:
        return True
    purpose = _stated_purpose(sheet) or _purpose_by_comparison(sheet, main)
    if purpose:
        message = (
            f"This sheet seems to hold {purpose}, so it is left out. If it holds orders, upload it alone."
        )
        return _ask_if_orders(sheet, message, likely=LEAVE_OUT)
    if sheet.columns.label is None and (_has_fewer_columns(sheet, main) or not _repeats_values(sheet)):
        message = "The rows of this sheet are read as orders. If they are none, delete it."
        return _ask_if_orders(sheet, message, likely=READ)
    return True


def _ask_if_orders(sheet: OrderSheet, message: str, *, likely: str) -> bool:
    question = Question("orders", "Are the rows of this sheet orders?", _CHOICES, likely)
    header = sheet.listing.header
    return sheet.listing.ask(question, message, header, header.first_column) == READ


def _stated_purpose(sheet: OrderSheet) -> str:
    """What a sheet holds instead of orders, if its headings, its dropdowns or its name say so."""
    has_labels = sheet.columns.label is not None
    name = sheet.listing.sheet.name
    if any(_PIVOT_HEADING.match(heading) for heading in sheet.listing.header.filled):
        return _SUMMARY
    if sheet.listing.sheet.feeds_dropdowns and not has_labels:
        return _LISTS
    if has_labels and _NAME_OF_ORDERS.search(name):
        return ""
    return purpose_by_name(name)


def purpose_by_name(sheet_name: str) -> str:
    """What a sheet holds instead of orders, if its name says so."""
    words = sheet_name.replace("_", " ")
    if _NAME_OF_SUMMARY.search(words):
        return _SUMMARY
    if _NAME_OF_LISTS.search(words) and not _NAME_OF_ORDERS.search(words):
        return _LISTS
    return ""


def _purpose_by_comparison(sheet: OrderSheet, main: OrderSheet) -> str:
    """What a sheet holds instead of further orders, if a comparison with the main sheet shows that."""
    if sheet.columns.label is not None:
        is_copy = main.columns.label is not None and _labelled_orders(sheet) <= _labelled_orders(main)
        return f"copies of orders in {shown(main.listing.sheet.name)}" if is_copy else ""
    has_fewer_columns = _has_fewer_columns(sheet, main)
    if has_fewer_columns and (sheet.columns.count is not None or _is_cross_table(sheet)):
        return _SUMMARY
    if len(sheet.rows) < 2 or _repeats_values(sheet):
        return ""
    has_only_variables = sheet.columns.count is None and not sheet.columns.ignored
    lists_all_values = has_only_variables and sheet.lists_every_value and _repeats_values(main)
    return _LISTS if has_fewer_columns or lists_all_values else ""


def _has_fewer_columns(unlabelled: OrderSheet, main: OrderSheet) -> bool:
    """Whether a sheet without labels for its orders lacks columns that the main sheet has."""
    if main.columns.label is not None:
        return True
    if len(unlabelled.listing.header.filled) < len(main.listing.header.filled):
        return True
    return len(unlabelled.columns.of_product) < len(main.columns.of_product)


def _is_cross_table(sheet: OrderSheet) -> bool:
    """Whether it has each value of one variable once, down the side, and other columns beside that."""
    has_other_columns = len(sheet.listing.header.filled) > 1
    return len(sheet.columns.of_product) == 1 and has_other_columns and not _repeats_values(sheet)


def _repeats_values(sheet: OrderSheet) -> bool:
    """Whether a value stands twice in a column.

    That happens as soon as there are more than a few orders, but never in the source of a dropdown list.
    """
    for column in sheet.columns.of_product:
        cells = [row.text(column) for row in sheet.rows if row.text(column)]
        if len(set(cells)) < len(cells):
            return True
    return False


def _labelled_orders(sheet: OrderSheet) -> set[tuple[str, ...]]:
    """Each order's label and values, in an order of columns that does not depend on the sheet's."""
    columns = [sheet.columns.label or 0]
    columns += [sheet.columns.of_variables[name] for name in sorted(sheet.columns.of_variables)]
    others = set(sheet.columns.of_product).difference(columns)
    columns += sorted(others, key=sheet.listing.header.text)
    return {tuple(map(row.text, columns)) for row in sheet.rows}
