"""Makes one document of a file's sheets: first the variables, then the rules in the order of the sheets.

A variant table or a matrix is recognized by the names of variables and values. So the headers are looked for
twice if the file declares variables: once to find the sheets that declare them, and again, with these
variables, in the other sheets. Availability grids add variables to those of the lists, so the sheets of no
other kind are looked at once more after them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, SourceRule, check_rule_count
from analysis.formats.rule_collection import RuleCollector, with_distinct_ids
from analysis.formats.sheets.declared_variables import (
    DECLARING_KINDS,
    declared_vocabulary,
    fully_stated,
    has_details,
)
from analysis.formats.sheets.footnotes.reader import Footnotes
from analysis.formats.sheets.grid import Row, Sheet
from analysis.formats.sheets.inference import infer_variables
from analysis.formats.sheets.interview import Answers, Interview, Kind
from analysis.formats.sheets.kinds.availability.reader import Grids
from analysis.formats.sheets.kinds.condition_list import with_conditions
from analysis.formats.sheets.kinds.matrix import Matrix
from analysis.formats.sheets.kinds.option_groups import bounds_rules
from analysis.formats.sheets.kinds.pair_list import PairList
from analysis.formats.sheets.kinds.pair_rows import Pairs, contents_in, read_pairs
from analysis.formats.sheets.kinds.rule_list import RuleList
from analysis.formats.sheets.kinds.unread_rows import UnreadRows
from analysis.formats.sheets.kinds.variant_table import VariantTable
from analysis.formats.sheets.layout.headers import listing_of
from analysis.formats.sheets.layout.legends import is_legend_title, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.layout.shop_exports import refuse_shop_export
from analysis.formats.sheets.layout.strikes import without_struck_text
from analysis.formats.sheets.writing.report import ABOUT_SHEET, is_report
from analysis.language.formulas import Formula
from analysis.vocabulary import Vocabulary

_NO_HEADER = (
    "No header was found. A sheet needs a column “rule”, or the columns “option” and “value”, "
    "or variables as its header."
)
_NO_VARIABLES = (
    "These rules need variables, and the file declares none. Import it into a knowledge base that has them, "
    "or use a workbook with a second sheet that has the columns “option” and “value”. On the command "
    "line, --variables names a file that has them."
)
#: A sheet of one of these kinds is one rule, and its variables can be inferred from it.
_TABLE_KINDS = (Kind.VARIANT_TABLE, Kind.MATRIX)

_Recognize = Callable[[Sheet, Vocabulary | None], Listing]


def read_sheets(all_sheets: Sequence[Sheet], given: Vocabulary | None, interview: Interview) -> Document:
    """Reads a file's sheets. `given` has the variables that exist already, such as a knowledge base's."""
    sheets = [sheet for sheet in all_sheets if sheet.rows and sheet.name != ABOUT_SHEET]
    sheets = _share_legends(sheets)
    is_downloaded = any(is_report(sheet.rows[0].cells) for sheet in sheets)
    if interview.on_opening and not is_downloaded:
        given = interview.on_opening(sheets)

    def recognize(sheet: Sheet, known: Vocabulary | None) -> Listing:
        listing = listing_of(sheet, known, interview.answers.get(sheet.name, Answers()))
        listing.is_downloaded = is_downloaded
        interview.findings[sheet.name] = listing.finding
        refuse_shop_export(listing)
        return listing

    listings = [recognize(sheet, given) for sheet in sheets]
    vocabulary = declared_vocabulary(listings, given)
    if vocabulary is not given:
        for position, listing in enumerate(listings):
            if listing.kind not in DECLARING_KINDS:
                listings[position] = recognize(listing.sheet, vocabulary)
    grids = _read_grids(listings, vocabulary, given, recognize)
    if grids:
        vocabulary = grids.vocabulary
    if vocabulary is not None:
        vocabulary = with_conditions(listings, vocabulary)
        _leave_out_guesses(listings)
    return _document_of(listings, vocabulary, grids, interview)


def _read_grids(
    listings: list[Listing], known: Vocabulary | None, given: Vocabulary | None, recognize: _Recognize
) -> Grids | None:
    """Reads the availability grids, and recognizes the remaining `listings` anew with their variables.

    One of those may turn out to be a grid too, now that its models are known. All are then read again.
    """
    grid_listings = _grids_among(listings)
    if not grid_listings:
        return None
    grids = Grids(grid_listings, known, given)
    for position, listing in enumerate(listings):
        if listing.kind not in (*DECLARING_KINDS, Kind.AVAILABILITY_GRID):
            listings[position] = recognize(listing.sheet, grids.vocabulary)
    if len(_grids_among(listings)) == len(grid_listings):
        return grids
    return Grids(_grids_among(listings), known, given)


def _grids_among(listings: list[Listing]) -> list[Listing]:
    return [listing for listing in listings if listing.kind is Kind.AVAILABILITY_GRID]


def _share_legends(sheets: list[Sheet]) -> list[Sheet]:
    """Takes out the sheets that are only a legend, and hands their rows to each of the others."""
    legend_rows: list[Row] = []
    other_sheets = []
    for sheet in sheets:
        if is_legend_title(sheet.name) and legend_in(sheet.rows):
            legend_rows += without_struck_text(sheet).rows
        else:
            other_sheets.append(sheet)
    return [replace(sheet, legend_rows=legend_rows) for sheet in other_sheets]


def _leave_out_guesses(listings: list[Listing]) -> None:
    """Leaves out the sheets that have no recognized header, unless the file has nothing else to read."""
    if all(listing.is_guess or listing.kind is Kind.LEFT_OUT for listing in listings):
        return
    for listing in listings:
        if listing.is_guess:
            listing.kind = Kind.LEFT_OUT
            listing.finding.kind = Kind.LEFT_OUT


def _document_of(
    listings: list[Listing], vocabulary: Vocabulary | None, grids: Grids | None, interview: Interview
) -> Document:
    to_read = [listing for listing in listings if listing.kind is not Kind.LEFT_OUT]
    if not to_read:
        raise InputError(_why_nothing_is_read(listings))
    vocabulary, pairs = _with_unlisted_variables(to_read, vocabulary)
    all_rules, vocabulary = _read_rules(to_read, vocabulary, grids, pairs, interview)
    rules, label_warnings = with_distinct_ids(all_rules)

    warnings = [_why_left_out(listing) for listing in listings if listing.kind is Kind.LEFT_OUT]
    for listing in to_read:
        warnings += listing.warnings
    warnings += label_warnings
    has_option_list = any(listing.kind is Kind.OPTION_LIST for listing in to_read)
    lists_options = has_option_list or bool(grids or contents_in(pairs))
    return Document(
        vocabulary,
        rules,
        warnings=tuple(warnings),
        lists_options=lists_options or any(map(has_details, to_read)),
        fully_stated=fully_stated(to_read),
        options_by_sheet={listing.sheet.name: listing.options for listing in to_read},
    )


def _with_unlisted_variables(listings: list[Listing], known: Vocabulary | None) -> tuple[Vocabulary, Pairs]:
    """Infers the variables if none are known, and adds the new options of the pair lists."""
    tables = [listing for listing in listings if listing.kind in _TABLE_KINDS]
    if known is None and tables:
        known = infer_variables(tables)
    if pair_lists := [listing for listing in listings if listing.kind is Kind.PAIR_LIST]:
        return read_pairs(pair_lists, known)
    if known is None:
        listings[0].fail_at_header(_NO_VARIABLES)
    return known, {}


def _read_rules(
    listings: list[Listing], vocabulary: Vocabulary, grids: Grids | None, pairs: Pairs, interview: Interview
) -> tuple[list[SourceRule], Vocabulary]:
    """The rules, and the variables with the footnotes that are no rules in their descriptions."""
    _check_rule_count(listings)
    converted_from: dict[str, str] = {}
    renamed_attributes: dict[str, str] = {}
    for listing in listings:
        converted_from |= listing.converted_from
        renamed_attributes |= listing.renamed_attributes
    collector = RuleCollector(vocabulary)
    problems = Problems()
    unread = UnreadRows(vocabulary, interview)
    footnotes = Footnotes(vocabulary, unread, interview)
    for listing in listings:
        label = listing.sheet.name if len(listings) > 1 else ""
        if listing.kind is Kind.RULE_LIST:
            rule_list = RuleList(listing, vocabulary, converted_from, renamed_attributes, unread, interview)
            collector.rules += rule_list.rules(problems)
        elif listing.kind is Kind.PAIR_LIST:
            pair_list = PairList(listing, vocabulary, pairs[listing.sheet.name], unread, interview)
            collector.rules += pair_list.rules(problems)
        elif listing.kind is Kind.OPTION_LIST:
            collector.rules += bounds_rules(listing, vocabulary)
        elif grids and listing.kind is Kind.AVAILABILITY_GRID:
            grids.read_rules(listing, collector, footnotes)
        elif listing.kind in _TABLE_KINDS:
            table = _table_in(listing, vocabulary, problems)
            collector.add(table, listing.header.line, label, sheet=listing.sheet.name, topic="table")
    collector.rules += footnotes.rules()
    problems.add(*unread.errors())
    problems.raise_any()
    unread.explain_page()
    return collector.rules, footnotes.with_remarks(vocabulary)


def _table_in(listing: Listing, vocabulary: Vocabulary, problems: Problems) -> Formula:
    if listing.kind is Kind.MATRIX:
        return Matrix(listing).rule(vocabulary, problems)
    return VariantTable(listing, vocabulary).rule(problems)


def _check_rule_count(listings: list[Listing]) -> None:
    """Refuses too many rules before any time goes into parsing them."""
    count = 0
    for listing in listings:
        if listing.kind in (Kind.RULE_LIST, Kind.PAIR_LIST, Kind.AVAILABILITY_GRID):
            count += len(listing.body)
        elif listing.kind in _TABLE_KINDS:
            count += 1
        check_rule_count(count, listing.sheet.rows[-1].line)


def _why_nothing_is_read(listings: list[Listing]) -> Problem:
    if not listings:
        return Problem(_NO_HEADER)
    for listing in listings:
        if listing.is_guess:
            return listing.sheet.problem(_NO_HEADER, listing.sheet.rows[0])
    return _why_left_out(listings[0])


def _why_left_out(listing: Listing) -> Problem:
    sheet = listing.sheet
    if listing.answers.kind:
        message = "This sheet is left out."
    elif sheet.hidden:
        message = "This sheet is hidden, so it is left out."
    elif listing.is_guess:
        message = "This sheet has no known header, so it is left out."
    else:
        message = "This sheet is struck out, so it is left out."
    return sheet.problem(message, sheet.rows[0])
