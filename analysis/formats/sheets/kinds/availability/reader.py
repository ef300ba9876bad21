"""Reads a file's grids together, since an option or a model may be in several."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.formats.notices import about
from analysis.formats.rule_collection import RuleCollector
from analysis.formats.sheets.cells.marks import is_usual_mark
from analysis.formats.sheets.footnotes.reader import Footnotes
from analysis.formats.sheets.interview import FoundGroup, Pick
from analysis.formats.sheets.kinds.availability import headings as roles
from analysis.formats.sheets.kinds.availability.choices import choices_of
from analysis.formats.sheets.kinds.availability.footnote_rows import add_footnotes
from analysis.formats.sheets.kinds.availability.groups import Group, groups_of
from analysis.formats.sheets.kinds.availability.known_choices import KnownChoices
from analysis.formats.sheets.kinds.availability.models import Models, find_models
from analysis.formats.sheets.kinds.availability.options import Option, Terms
from analysis.formats.sheets.kinds.availability.prices import Prices, SheetPrices
from analysis.formats.sheets.kinds.availability.rules import GridRule, rules_of_group, rules_of_option
from analysis.formats.sheets.kinds.availability.table import Entry, GridTable
from analysis.formats.sheets.kinds.availability.variables import GridVariables
from analysis.formats.sheets.layout.legends import LegendEntry, legend_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.vocabulary import Choice, Vocabulary


class _Grid(NamedTuple):
    table: GridTable
    models: Models
    groups: list[Group]
    prices: SheetPrices


class Grids:
    """`known` has the `given` variables and those of the file's lists. `vocabulary` has the grids' too."""

    def __init__(self, listings: list[Listing], known: Vocabulary | None, given: Vocabulary | None) -> None:
        shared_legend = _unusual_signs_in_titles(listings)
        tables = [GridTable(listing, shared_legend) for listing in listings]
        variables = GridVariables(known or Vocabulary([]), given)
        all_models = [_add_models(table, variables) for table in tables]
        model_variables = {models.variable.name for models in all_models}
        self._known = KnownChoices(variables.so_far(), model_variables)
        prices = Prices(self._known.vocabulary)
        self._grids = []
        all_groups = []
        for table, models in zip(tables, all_models, strict=True):
            groups = groups_of(table, self._known, is_one_of_several=len(tables) > 1)
            self._grids.append(_Grid(table, models, groups, prices.read(table)))
            all_groups += groups
        self._choices = choices_of(all_groups, self._known)
        self._options: dict[Choice, Option] = {}
        for grid in self._grids:
            self._add_options(grid)
            _add_base_prices(grid, variables, prices)
        variables.add_options(list(self._options.values()), prices)
        self.vocabulary = variables.checked(prices)
        for grid in self._grids:
            self._report(grid)

    def _add_options(self, grid: _Grid) -> None:
        table = grid.table
        sections: dict[Entry, str] = {}
        for group in grid.groups:
            sections |= dict.fromkeys(group.entries, group.name if group.pick is Pick.ANY else group.section)
        price_column = table.listing.column(roles.PRICE)
        prices_beside = {} if price_column is None else grid.prices.get(price_column, {})
        for entry in table.entries:
            choice = self._choices[entry]
            option = self._options.setdefault(choice, Option(choice, sections[entry]))
            option.knows_standards |= table.signs.has_standards
            price = prices_beside.get(entry.row.line)
            option.add(entry, grid.models.variable.name, _terms_of(entry, grid), price)

    def _report(self, grid: _Grid) -> None:
        listing = grid.table.listing
        models = [Choice(grid.models.variable.name, model) for model in grid.models.values]
        listing.options = models + self._choices_in(grid.table.entries)
        groups = [self._found(group) for group in grid.groups if group.heading]
        listing.finding.groups = _sections_over(grid.groups) + groups
        self._warn_of_missing_models(grid)

    def _warn_of_missing_models(self, grid: _Grid) -> None:
        """Names the models on which some option of the grid has no mark, here or in another grid."""
        variable = self.vocabulary[grid.models.variable.name]
        missing: dict[str, None] = {}
        for choice in self._choices_in(grid.table.entries):
            terms = self._options[choice].terms[variable.name]
            missing |= dict.fromkeys(model for model in variable.values if model not in terms)
        for sentence in about(
            "This grid has no column for these models, and forbids nothing on them", [*missing]
        ):
            grid.table.model_labels[0].warn("missing models", sentence)

    def _choices_in(self, entries: list[Entry]) -> list[Choice]:
        return list(dict.fromkeys(self._choices[entry] for entry in entries))

    def _found(self, group: Group) -> FoundGroup:
        choices = self._choices_in(group.entries)
        known = self._known.vocabulary
        names = [self._name_of(choice) for choice in choices]
        is_settled = group.known is not None or any(choice.variable in known for choice in choices)
        return FoundGroup(group.heading, group.name, group.pick, names, group.least, group.most, is_settled)

    def _name_of(self, choice: Choice) -> str:
        return choice.variable if self.vocabulary[choice.variable].yes else choice.value

    def read_rules(self, listing: Listing, collector: RuleCollector, footnotes: Footnotes) -> None:
        """Collects the rules of the options that first stand in this sheet, and hands on its footnotes."""
        grid = next(grid for grid in self._grids if grid.table.listing is listing)
        for formula, source, topic in self._rules_of(grid):
            collector.add(formula, source.row.line, sheet=listing.sheet.name, topic=topic)
        add_footnotes(footnotes, grid.table, grid.models, self._choices)

    def _rules_of(self, grid: _Grid) -> Iterator[GridRule]:
        for option in self._options.values():
            if option.entries[0].name.listing is grid.table.listing:
                yield from rules_of_option(option, self.vocabulary)
        for group in grid.groups:
            yield from rules_of_group(group, self._choices_in(group.entries))


def _unusual_signs_in_titles(listings: list[Listing]) -> dict[str, LegendEntry]:
    """A workbook often has its legend over the first grid only."""
    entries: dict[str, LegendEntry] = {}
    for listing in listings:
        entries |= legend_in(listing.titles)
    return {sign: entry for sign, entry in entries.items() if not is_usual_mark(sign)}


def _add_models(table: GridTable, variables: GridVariables) -> Models:
    models = find_models(table.model_labels, table.corner_name, variables.so_far())
    variables.put(models.variable, table.model_labels[0])
    table.listing.finding.model_variable = models.variable.name
    table.listing.finding.models = models.values
    return models


def _sections_over(groups: list[Group]) -> list[FoundGroup]:
    """The subheadings that are the sections of pick-one groups."""
    sections: dict[str, FoundGroup] = {}
    for group in groups:
        if group.section:
            heading = group.entries[0].subheading
            sections.setdefault(heading, FoundGroup(heading, group.section, None, [])).options.append(
                group.name
            )
    return list(sections.values())


def _terms_of(entry: Entry, grid: _Grid) -> dict[str, Terms]:
    terms = {}
    for model, column, marked in zip(grid.models.values, grid.table.model_columns, entry.marks, strict=True):
        price = grid.prices[column].get(entry.row.line) if marked.price else None
        terms[model] = Terms(marked.availability, price)
    return terms


def _add_base_prices(grid: _Grid, variables: GridVariables, prices: Prices) -> None:
    row = grid.table.rows.base_prices
    for model, column in zip(grid.models.values, grid.table.model_columns, strict=True):
        if row and row.line in grid.prices.get(column, {}):
            choice = Choice(grid.models.variable.name, model)
            variables.set_price(choice, prices.name, grid.prices[column][row.line])
