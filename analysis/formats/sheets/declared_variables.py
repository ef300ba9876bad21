"""The variables that a file declares in its lists and its tree, and how they combine with given ones."""

from analysis.declarations import Declarations
from analysis.errors import Problems
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.kinds.feature_tree import read_tree
from analysis.formats.sheets.kinds.option_list import declare_options
from analysis.formats.sheets.kinds.variable_list import VariableList
from analysis.formats.sheets.layout.listing import Listing
from analysis.language import editing
from analysis.structure import Structure
from analysis.vocabulary import Variable, Vocabulary

DECLARING_KINDS = (Kind.VARIABLE_LIST, Kind.OPTION_LIST, Kind.TREE)


def declared_vocabulary(listings: list[Listing], given: Vocabulary | None) -> Vocabulary | None:
    """The variables to read the file's rules with. `given` has those that exist already.

    An option list may show only a part of the product, so in a file that has one, all declared variables are
    merged into the given ones. So they are in a file with sections, defaults or conditions. Otherwise a
    variable list or a tree replaces the given variables.

    If the file declares nothing, or has just a variable list that repeats given variables, the result is the
    very object `given`, with its tree. Callers test for that with `is`.
    """
    declaring = [listing for listing in listings if listing.kind in DECLARING_KINDS]
    option_lists = _of_kind(Kind.OPTION_LIST, listings)
    declared = Declarations()
    problems = Problems()
    for listing in _of_kind(Kind.VARIABLE_LIST, listings):
        VariableList(listing, given).declare(declared, problems)
    listed_names = list(declared.variables)
    units = declare_options(option_lists, given, _text_of_rules(listings), declared, problems)
    problems.raise_any()
    tree = _only_tree(declaring, declared)
    if declaring and not declared.variables and not given:
        declaring[0].fail_at_header("There are no variables under this header.")

    # An option list declares a listed variable anew, which must not move that variable to the end.
    names = dict.fromkeys([*listed_names, *declared.variables])
    variables = [declared.variables[name] for name in names]
    if given and (option_lists or any(map(has_details, listings))):
        merged = {variable.name: variable for variable in (*given, *variables)}
        return editing.checked_vocabulary(merged.values(), tree or given.structure, {**given.units, **units})
    if not variables:
        return given
    if given and not tree and all(_is_given(variable, given) for variable in variables):
        return given
    return Vocabulary(variables, tree, units)


def has_details(listing: Listing) -> bool:
    """Whether it is a condition list, or a variable list that gives sections or defaults."""
    if listing.kind is Kind.VARIABLE_LIST:
        return bool(listing.columns_with("section", "default"))
    return listing.kind is Kind.CONDITION_LIST


def fully_stated(listings: list[Listing]) -> tuple[str, ...]:
    """The variables of a download that still has every sheet and column for their details."""
    if not _of_kind(Kind.CONDITION_LIST, listings):
        return ()
    names = []
    for listing in _of_kind(Kind.VARIABLE_LIST, listings):
        if listing.is_downloaded and {"section", "default"} <= set(listing.roles):
            names += listing.variables
    return tuple(names)


def _of_kind(kind: Kind, listings: list[Listing]) -> list[Listing]:
    return [listing for listing in listings if listing.kind is kind]


def _text_of_rules(listings: list[Listing]) -> str:
    """All the cells of the rule lists, in lower case, to look up whether a rule mentions a heading."""
    cells = []
    for listing in _of_kind(Kind.RULE_LIST, listings):
        for row in listing.sheet.rows:
            cells += row.cells
    return "\n".join(cells).casefold()


def _only_tree(declaring: list[Listing], declared: Declarations) -> Structure | None:
    trees = [read_tree(listing, declared) for listing in _of_kind(Kind.TREE, declaring)]
    if len(trees) > 1:
        declaring[-1].fail_at_header("A workbook can have only one feature tree.")
    return trees[0] if trees else None


def _is_given(variable: Variable, given: Vocabulary) -> bool:
    return variable.name in given and set(variable.values) == set(given[variable.name].values)
