"""A feature tree in a sheet. It is written as in a `.kb` file, with one column for each level."""

from analysis.errors import InputError
from analysis.formats.kb import read_kb
from analysis.formats.sheets.listing import Listing
from analysis.names import shown
from analysis.structure import Structure
from analysis.vocabulary import Declarations, Variable


def read_tree(listing: Listing, declared: Declarations) -> Structure | None:
    """A feature that is not declared yet becomes a yes/no variable."""
    sheet, lines = listing.sheet, ["structure"]
    for row in listing.body:
        depth = next(at for at, cell in enumerate(row.cells) if cell)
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
