"""Reads a feature tree from a sheet. It is written as in a `.kb` file, with a column for each level."""

from itertools import pairwise

from analysis.declarations import Declarations
from analysis.errors import InputError
from analysis.formats.kb import read_kb
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.structure import Structure
from analysis.vocabulary import Variable, Vocabulary


def read_tree(listing: Listing, declared: Declarations) -> Structure | None:
    """The sheet's tree. Each of its features that is not `declared` yet is added, as a yes/no variable."""
    _refuse_orphans(listing)
    features = _read_as_kb(listing)
    for feature in features:
        if feature.name not in declared.variables:
            declared.add(Variable(feature.name), listing.header.line)
        elif declared.variables[feature.name].yes is None:
            listing.fail_at_header(f"{shown(feature.name)} is a feature, so its values must be yes and no.")
    return features.structure


def _read_as_kb(listing: Listing) -> Vocabulary:
    """Makes an indented line of each row, and has the reader of `.kb` files read these."""
    sheet = listing.sheet
    lines = ["structure"]
    for row in listing.body:
        column = row.first_column
        if len(row.filled) > 1:
            sheet.fail("A row of the tree holds one feature or one group.", row, column)
        indentation = " " * (column + 1)
        lines.append(indentation + sheet.cell(row, column).replace("\n", " "))
    try:
        return read_kb("\n".join(lines)).vocabulary
    except InputError as error:
        problem = error.problems[0]
        rows = [listing.header, *listing.body]
        line_number = min(problem.line, len(rows))
        sheet.fail(problem.message, rows[line_number - 1])


def _refuse_orphans(listing: Listing) -> None:
    """Refuses a row whose parent is struck out or hidden, since the row would get a wrong parent."""
    kept_lines = {row.line for row in listing.body}
    for above, row in pairwise(listing.sheet.rows[listing.header_index + 1 :]):
        is_child = row.first_column > above.first_column
        if is_child and row.line in kept_lines and above.line not in kept_lines:
            fault = "The row above is struck out or hidden, but this part of it is not. Delete or move it."
            listing.sheet.fail(fault, row, row.first_column)
