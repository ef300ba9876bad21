"""A feature tree in a sheet. It is written as in a `.kb` file, with one column for each level."""

from itertools import pairwise

from analysis.errors import InputError
from analysis.formats.kb import read_kb
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.structure import Structure
from analysis.vocabulary import Declarations, Variable


def read_tree(listing: Listing, declared: Declarations) -> Structure | None:
    """A feature that is not declared yet becomes a yes/no variable."""
    sheet, lines = listing.sheet, ["structure"]
    _refuse_orphans(listing)
    for row in listing.body:
        depth = row.first_column
        if len(row.filled) > 1:
            sheet.fail("A row of the tree holds one feature or one group.", row, depth)
        lines.append(" " * (depth + 1) + sheet.cell(row, depth).replace("\n", " "))
    try:
        features = read_kb("\n".join(lines)).vocabulary
    except InputError as error:
        fault = error.problems[0]
        sheet.fail(fault.message, [listing.header, *listing.body][min(fault.line, len(lines)) - 1])
    for feature in features:
        if feature.name not in declared.variables:
            declared.add(Variable(feature.name), listing.header.line)
        elif declared.variables[feature.name].yes is None:
            sheet.fail(
                f"{shown(feature.name)} is a feature, so its values must be yes and no.", listing.header
            )
    return features.structure


def _refuse_orphans(listing: Listing) -> None:
    """What stands under a row that is left out would hang from the row before."""
    kept = {row.line for row in listing.body}
    for above, row in pairwise(listing.sheet.rows[listing.start + 1 :]):
        if above.line not in kept and row.line in kept and row.first_column > above.first_column:
            fault = "The row above is struck out or hidden, but this part of it is not. Delete or move it."
            listing.sheet.fail(fault, row, row.first_column)
