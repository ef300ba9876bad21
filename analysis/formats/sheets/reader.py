"""Puts a file's sheets together: first the variables, then the rules in the order of the sheets."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.errors import InputError, Problem, Problems
from analysis.formats.document import Document, SourceRule, check_rule_count
from analysis.formats.gathering import Rules, with_distinct_ids
from analysis.formats.sheets.grid import Sheet
from analysis.formats.sheets.inference import infer_variables
from analysis.formats.sheets.interview import Answers, Interview, Kind
from analysis.formats.sheets.kinds.feature_tree import read_tree
from analysis.formats.sheets.kinds.matrix import Matrix
from analysis.formats.sheets.kinds.option_list import declare_options
from analysis.formats.sheets.kinds.rule_list import RuleList
from analysis.formats.sheets.kinds.variable_list import VariableList
from analysis.formats.sheets.kinds.variant_table import VariantTable
from analysis.formats.sheets.layout.headers import listing_of
from analysis.formats.sheets.layout.legends import is_legend_title, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.layout.strikes import without_struck_text
from analysis.formats.sheets.writing.report import ABOUT_SHEET, is_report
from analysis.language import editing
from analysis.vocabulary import Declarations, Vocabulary

_NO_HEADER = (
    "No header was found. A sheet needs a column “rule”, or the columns “option” and “value”, "
    "or variables as its header."
)
_NO_VARIABLES = (
    "These rules need variables, and the file declares none. Import it into a knowledge base that has them, "
    "or use a workbook with a second sheet that has the columns “option” and “value”. On the command "
    "line, --variables names a file that has them."
)
_DECLARING, _TABLES = (Kind.VARIABLE_LIST, Kind.OPTION_LIST, Kind.TREE), (Kind.VARIANT_TABLE, Kind.MATRIX)


def read_sheets(every: Sequence[Sheet], given: Vocabulary | None, interview: Interview) -> Document:
    sheets = _sharing_legends([sheet for sheet in every if sheet.rows and sheet.name != ABOUT_SHEET])
    is_downloaded = any(is_report(sheet.rows[0].cells) for sheet in sheets)

    def look_at(sheet: Sheet, known: Vocabulary | None) -> Listing:
        listing = listing_of(sheet, known, interview.answers.get(sheet.name, Answers()))
        listing.is_downloaded = is_downloaded
        interview.findings[sheet.name] = listing.finding
        return listing

    listings = [look_at(sheet, given) for sheet in sheets]
    declaring = [listing for listing in listings if listing.kind in _DECLARING]
    vocabulary = _declared(declaring, given, _text_of_rules(listings))
    if vocabulary is not given:
        listings = [it if it.kind in _DECLARING else look_at(it.sheet, vocabulary) for it in listings]
    if vocabulary is not None and any(_is_told(listing) for listing in listings):
        for listing in (listing for listing in listings if listing.is_guess):
            listing.kind = listing.finding.kind = Kind.LEFT_OUT
    read = [listing for listing in listings if listing.kind is not Kind.LEFT_OUT]
    if not read:
        raise InputError(_nothing_read(listings))
    if vocabulary is None:
        if not (tables := [listing for listing in read if listing.kind in _TABLES]):
            read[0].sheet.fail(_NO_VARIABLES, read[0].header)
        vocabulary = infer_variables(tables)
    rules, repeats = with_distinct_ids(_rules(read, vocabulary, is_lenient=interview.is_lenient))
    left_out = [_left_out(listing) for listing in listings if listing.kind is Kind.LEFT_OUT]
    warnings = [*left_out, *(it for listing in read for it in listing.warnings), *repeats]
    lists_options = any(listing.kind is Kind.OPTION_LIST for listing in read)
    return Document(vocabulary, rules, warnings=tuple(warnings), lists_options=lists_options)


def _sharing_legends(sheets: list[Sheet]) -> list[Sheet]:
    """Without those that are only a legend, which holds for all the others."""
    legends = {sheet.name: sheet for sheet in sheets if is_legend_title(sheet.name) and legend_in(sheet.rows)}
    rows = [row for legend in legends.values() for row in without_struck_text(legend).rows]
    return [replace(sheet, legend_rows=rows) for sheet in sheets if sheet.name not in legends]


def _is_told(listing: Listing) -> bool:
    """Whether its header or the person says that there is something to read."""
    return not listing.is_guess and listing.kind is not Kind.LEFT_OUT


def _text_of_rules(listings: list[Listing]) -> str:
    rows = (row for listing in listings if listing.kind is Kind.RULE_LIST for row in listing.sheet.rows)
    return "\n".join(cell for row in rows for cell in row.cells).casefold()


def _declared(listings: list[Listing], given: Vocabulary | None, rules: str) -> Vocabulary | None:
    """A file's own variables count, unless they only repeat given ones, which may bring their tree.

    An option list may be a part of the whole, so the given variables that it leaves out are still there.
    """
    declared = Declarations()
    problems = Problems()
    for listing in listings:
        if listing.kind is Kind.VARIABLE_LIST:
            VariableList(listing, given, declared, problems)
    in_order = list(declared.variables)
    option_lists = [listing for listing in listings if listing.kind is Kind.OPTION_LIST]
    units = declare_options(option_lists, given, rules, declared, problems)
    problems.raise_any()
    trees = [read_tree(listing, declared) for listing in listings if listing.kind is Kind.TREE]
    if len(trees) > 1:
        listings[-1].sheet.fail("A workbook can have only one feature tree.", listings[-1].header)
    if listings and not declared.variables and not given:
        listings[0].sheet.fail("There are no variables under this header.", listings[0].header)
    own = dict.fromkeys(in_order) | declared.variables
    variables, tree = [declared.variables[name] for name in own], trees[0] if trees else None
    if given and option_lists:
        merged = {variable.name: variable for variable in (*given, *variables)}
        return editing.checked(merged.values(), tree or given.structure, {**given.units, **units})
    repeats = given and all(v.name in given and {*v.values} == {*given[v.name].values} for v in variables)
    return given if (repeats and not tree) or not variables else Vocabulary(variables, tree, units)


def _rules(listings: list[Listing], vocabulary: Vocabulary, *, is_lenient: bool) -> list[SourceRule]:
    count = 0
    for listing in listings:
        count += len(listing.body) if listing.kind is Kind.RULE_LIST else listing.kind in _TABLES
        check_rule_count(count, listing.sheet.rows[-1].line)
    converted_from = {name: unit for listing in listings for name, unit in listing.converted_from.items()}
    rules, problems = Rules(vocabulary), Problems()
    for listing in listings:
        label = listing.sheet.name if len(listings) > 1 else ""
        if listing.kind is Kind.RULE_LIST:
            rules.found += RuleList(
                listing, vocabulary, converted_from, problems, is_lenient=is_lenient
            ).rules
        elif listing.kind is Kind.VARIANT_TABLE:
            rules.add(VariantTable(listing, vocabulary).rule(problems), listing.header.line, label)
        elif listing.kind is Kind.MATRIX:
            rules.add(Matrix(listing).rule(vocabulary, problems), listing.header.line, label)
    problems.raise_any()
    return rules.found


def _nothing_read(listings: list[Listing]) -> Problem:
    for listing in listings:
        if listing.is_guess:
            return listing.sheet.problem(_NO_HEADER, listing.sheet.rows[0])
    return _left_out(listings[0]) if listings else Problem(_NO_HEADER)


def _left_out(listing: Listing) -> Problem:
    sheet = listing.sheet
    if listing.answers.kind:
        cause = ""
    elif sheet.hidden:
        cause = "is hidden, so it "
    elif listing.is_guess:
        cause = "has no known header, so it "
    else:
        cause = "is struck out, so it "
    return sheet.problem(f"This sheet {cause}is left out.", sheet.rows[0])
