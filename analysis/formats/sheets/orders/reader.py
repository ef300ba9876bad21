"""Reads a file of orders: sheets with a header that names variables, and a row for each order."""

from dataclasses import replace
from itertools import islice

from analysis.errors import InputError, Problem, Problems
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.interview import Answers, Interview
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.orders.list_columns import ListReader
from analysis.formats.sheets.orders.order_file import OrderFile, OrderRow, OrderSource
from analysis.formats.sheets.orders.order_sheet import OrderSheet, header_line
from analysis.formats.sheets.orders.sheet_reader import SheetReader
from analysis.formats.sheets.orders.sheet_selection import purpose_by_name, sheets_with_orders
from analysis.names import listed, shown
from analysis.vocabulary import Vocabulary

__all__ = ["OrderFile", "OrderRow", "OrderSource", "orders_in"]

_VARIABLES_NAMED = 3
_NO_VARIABLE = "This sheet has no column that names a variable, so it is left out."
_OTHER_LAYOUT = "This sheet is not laid out like a list of orders, so it is left out."


def orders_in(source: OrderSource, vocabulary: Vocabulary, interview: Interview) -> OrderFile:
    """Reads the orders in a file's sheets. The columns that are not read are redacted in `source` itself."""
    candidates, left_out = _candidates(source.sheets, vocabulary, interview)
    file_warnings = source.warnings + left_out
    listings = [candidate.listing for candidate in candidates]
    for listing in listings:
        interview.findings[listing.sheet.name] = listing.finding

    file = OrderFile(warnings=list(file_warnings))
    _read_sheets(sheets_with_orders(candidates), vocabulary, file)
    if not file.rows:
        raise InputError(_why_no_orders(listings[0]))
    for listing in listings:
        file.warnings += listing.warnings
    if interview.is_lenient and any(listing.finding.doubts for listing in listings):
        file.source = OrderSource([listing.sheet for listing in listings], file_warnings)
    return file


def _candidates(
    sheets: list[Sheet], vocabulary: Vocabulary, interview: Interview
) -> tuple[list[OrderSheet], list[Problem]]:
    """The sheets that have a header of orders, and a warning for each other one. None at all is refused."""
    candidates = []
    left_out = []
    for sheet in sheets:
        if not sheet.rows:
            continue
        line = header_line(sheet, vocabulary)
        if line is None:
            left_out.append(sheet.problem(_NO_VARIABLE, sheet.rows[0]))
            continue
        try:
            candidates.append(
                OrderSheet(sheet, line, vocabulary, interview.answers.get(sheet.name, Answers()))
            )
        except InputError:
            # A fault in a sheet that would be left out anyway must not refuse the file.
            if not sheet.hidden and not purpose_by_name(sheet.name):
                raise
            left_out.append(sheet.problem(_OTHER_LAYOUT, sheet.rows[0]))
    if not candidates:
        names = [shown(variable.name) for variable in islice(vocabulary, _VARIABLES_NAMED)]
        examples = listed(names, "or")
        raise InputError(Problem(f"No column is headed by the name of a variable, such as {examples}."))
    return candidates, left_out


def _read_sheets(sheets: list[OrderSheet], vocabulary: Vocabulary, file: OrderFile) -> None:
    lists: dict[str, ListReader] = {}
    for sheet in sheets:
        lists |= {name: ListReader(name, vocabulary) for name in sheet.columns.of_lists}
    readers = [SheetReader(sheet, vocabulary, file, lists) for sheet in sheets]
    # Each row has a cell for every column of the file, so all the columns have to be known first.
    for reader in readers:
        reader.add_columns()
    problems = Problems()
    for reader in readers:
        reader.add_rows(problems)
    problems.raise_any()
    for list_reader in lists.values():
        list_reader.settle_what_it_covers()
        file.lists.append(list_reader.option_list)


def _why_no_orders(listing: Listing) -> Problem:
    """The refusal of a file without orders. The sheet's first warning, if any, tells where its rows went."""
    problem = listing.sheet.problem("There are no orders under this header.", listing.header)
    if not listing.warnings:
        return problem
    return replace(problem, message=f"{problem.message} {listing.warnings[0].message}")
