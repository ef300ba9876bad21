"""Puts a file's sheets together: first the variables, then the rules in the order of the sheets."""

from collections.abc import Sequence

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, check_rule_count
from analysis.formats.gathering import Rules, summarized, with_distinct_ids
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.headers import Kind, Listing, find_listing, guess_variant_table
from analysis.formats.sheets.report import ABOUT
from analysis.formats.sheets.rule_list import RuleList
from analysis.formats.sheets.variable_list import VariableList
from analysis.formats.sheets.variant_table import infer_variables, read_table
from analysis.vocabulary import Declarations, Vocabulary

_NO_HEADER = (
    "No header was found. A sheet needs a column “rule”, or the columns “variable” and “values”, "
    "or variables as its header."
)
_NO_VARIABLES = (
    "These rules need variables, and the file declares none. Import it into a knowledge base that has them, "
    "or use a workbook with a second sheet that has the columns “variable” and “values”. On the command "
    "line, --variables names a file that has them."
)


def read_sheets(every: Sequence[Sheet], given: Vocabulary | None) -> Document:
    sheets = [sheet for sheet in every if sheet.rows and not sheet.hidden and sheet.name != ABOUT]
    vocabulary, warnings = _declared(_listings(sheets, given), given)
    listings = _listings(sheets, vocabulary)
    if not listings:
        listings = [table for sheet in sheets if (table := guess_variant_table(sheet))]
        if not listings:
            raise InputError(
                sheets[0].problem(_NO_HEADER, sheets[0].rows[0]) if sheets else Problem(_NO_HEADER)
            )
        if vocabulary is None:
            vocabulary, warnings = infer_variables(listings)
    if vocabulary is None:
        listings[0].sheet.fail(_NO_VARIABLES, listings[0].header)
    document = _with_rules(listings, vocabulary)
    warnings += [*_left_out(every, listings), *document.warnings]
    return Document(vocabulary, document.rules, warnings=tuple(warnings))


def _listings(sheets: list[Sheet], known: Vocabulary | None) -> list[Listing]:
    return [listing for sheet in sheets if (listing := find_listing(sheet, known))]


def _declared(listings: list[Listing], given: Vocabulary | None) -> tuple[Vocabulary | None, list[Problem]]:
    """A file's own variables count, unless they only repeat given ones, which may bring their tree."""
    declared, problems, warnings = Declarations(), Problems(), []
    lists = [listing for listing in listings if listing.kind is Kind.VARIABLE_LIST]
    for listing in lists:
        warnings += VariableList(listing, declared, problems).warnings
    problems.raise_any()
    if lists and not declared.variables and not given:
        lists[0].sheet.fail("There are no variables under this header.", lists[0].header)
    own = declared.variables.values()
    repeats = given and all(v.name in given and {*v.values} == {*given[v.name].values} for v in own)
    return given if repeats or not own else declared.vocabulary(), summarized(warnings)


def _with_rules(listings: list[Listing], vocabulary: Vocabulary) -> Document:
    count = 0
    for listing in listings:
        count += len(listing.body) if listing.kind is Kind.RULE_LIST else listing.kind is Kind.VARIANT_TABLE
        check_rule_count(count, listing.sheet.rows[-1].line)
    rules, problems, warnings = Rules(vocabulary), Problems(), []
    for listing in listings:
        if listing.kind is Kind.RULE_LIST:
            found = RuleList(listing, vocabulary, problems)
            rules.found += found.rules
            warnings += found.warnings
        elif listing.kind is Kind.VARIANT_TABLE:
            label = listing.sheet.name if len(listings) > 1 else ""
            rules.add(read_table(listing, vocabulary, problems), listing.header.line, label)
    problems.raise_any()
    distinct, repeats = with_distinct_ids(rules.found)
    return Document(vocabulary, distinct, warnings=(*warnings, *repeats))


def _left_out(sheets: Sequence[Sheet], listings: list[Listing]) -> list[Problem]:
    read = {id(listing.sheet) for listing in listings}
    return [
        sheet.problem(
            f"This sheet {'is hidden' if sheet.hidden else 'has no known header'}, so it is left out.",
            sheet.rows[0],
        )
        for sheet in sheets
        if sheet.rows and id(sheet) not in read and sheet.name != ABOUT
    ]
