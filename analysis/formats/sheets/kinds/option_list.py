"""Reads option lists: sheets with a row for each value.

    Option  Value     Code   Price (EUR)
    Top     oak       T-OAK  420
            glass     T-GLA  380

A file's option lists are read together, since a variable or an attribute may be in several, spelt in
different ways. First each sheet's rows and amounts are read, then the spellings are settled, and then the
variables are declared.
"""

import re
from dataclasses import dataclass, replace

from analysis.declarations import Declarations
from analysis.errors import Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.amounts.columns import amount_columns
from analysis.formats.sheets.cells.domains import Domain, read_domain
from analysis.formats.sheets.cells.kb_syntax import attributes_in
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.new_values import value_name
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.cells.spellings import variable_names
from analysis.formats.sheets.grid import Row
from analysis.formats.sheets.kinds.option_layout import OptionRows, name_in
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.vocabulary import CODE, Attribute, Choice, Variable, Vocabulary

_PICKS_SEVERAL = re.compile(r"\((?:(?:pick|choose|select) (?:any|several|up to|\d+ to)|multi)", re.IGNORECASE)


def declare_options(
    listings: list[Listing],
    given: Vocabulary | None,
    rule_text: str,
    declared: Declarations,
    problems: Problems,
) -> dict[str, str]:
    """Adds the variables of a file's option lists to `declared`, and gives the units of their attributes.

    A name that `given` has already is spelt as in `given`. `rule_text` has the file's rules in lower case, to
    tell whether a rule mentions a heading such as `Weight in kg`.
    """
    if not listings:
        return {}
    attributes = AttributeNames(given)
    option_lists = []
    mentions = []
    for listing in listings:
        option_list = _OptionList(listing, attributes, rule_text, problems)
        option_lists.append(option_list)
        mentions += option_list.variable_mentions
    known = {variable.name: variable for variable in given or ()} | declared.variables
    spellings = variable_names(mentions, known)

    # By attribute, the values to which the file gives an amount. A unit may change only if none is missing.
    restated: dict[str, set[Choice]] = {}
    for option_list in option_lists:
        for name, rows in option_list.rows_by_variable(spellings).items():
            with problems.collected():
                domain = option_list.declare(name, rows, known.get(name), declared, problems)
                for attribute, values in option_list.values_with_amounts(rows, domain).items():
                    restated.setdefault(attribute, set()).update(Choice(name, value) for value in values)
    problems.raise_any()
    return attributes.final_units(restated)


@dataclass
class _Option:
    """What a row says about its value."""

    line: int
    description: str
    attributes: dict[str, Attribute]


class _OptionList:
    """One sheet, with its rows and amounts read, and ready to declare its variables."""

    def __init__(
        self, listing: Listing, attributes: AttributeNames, rule_text: str, problems: Problems
    ) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._variable_column = listing.required_column("variable")
        self._value_column = listing.required_column("value")
        self._code_column = listing.column("code")
        self._description_column = listing.column("description")
        self._attributes_column = listing.column("attributes")
        #: For each row that is an option, the cell that names its variable.
        self.variable_mentions = OptionRows(listing).variable_mentions(problems)
        rows = [mention.row for mention in self.variable_mentions]
        self._amount_columns = amount_columns(listing, rows, attributes.known_units, rule_text, problems)
        attributes.add_columns(self._amount_columns)
        self._report_unread_columns(rows)

    def _report_unread_columns(self, rows: list[Row]) -> None:
        """Warns of the columns that are not read, and takes their roles out of what the person is shown."""
        listing = self._listing
        used = {self._variable_column, self._value_column, self._code_column, self._description_column}
        used.update(column.position for column in self._amount_columns)
        if any(self._sheet.cell(row, self._attributes_column).startswith("{") for row in rows):
            used.add(self._attributes_column)
        listing.warn_of_unread_columns(used, rows)
        shown_roles = list(listing.roles)
        for column in range(len(shown_roles)):
            if column not in used and column != self._attributes_column:
                shown_roles[column] = ""
        listing.finding.roles = shown_roles

    def rows_by_variable(self, spellings: dict[str, str]) -> dict[str, list[Row]]:
        rows: dict[str, list[Row]] = {}
        for mention in self.variable_mentions:
            rows.setdefault(spellings[mention.text], []).append(mention.row)
        return rows

    def declare(
        self, name: str, rows: list[Row], known: Variable | None, declared: Declarations, problems: Problems
    ) -> Domain:
        """Declares a variable with the options in these rows, or adds them to the one that is declared.

        `known` is the variable of this name that is given, or that a variable list has.
        """
        value_mentions = [self._value_mention(row) for row in rows]
        domain = read_domain(name, value_mentions, known or declared.variables.get(name))
        options: dict[str, _Option] = {}
        for row, values in zip(rows, domain.by_mention, strict=True):
            with problems.collected():
                self._add_options(name, row, values, options)
        earlier = declared.take_back(name) or Variable(name, ())
        variable = replace(earlier, values=domain.added_to(earlier.values))
        variable = _with_options(variable, options)
        Mention(name, self._listing, rows[0], self._variable_column).declare(variable, declared)
        self._warn_about(variable, known, rows[0])
        return domain

    def values_with_amounts(self, rows: list[Row], domain: Domain) -> dict[str, list[str]]:
        """By attribute, the values to which a variable's rows give an amount."""
        by_attribute: dict[str, list[str]] = {}
        for column in self._amount_columns:
            by_attribute[column.name] = []
            for row, values in zip(rows, domain.by_mention, strict=True):
                if row.line in column.amounts_by_line:
                    by_attribute[column.name] += values
        return by_attribute

    def _value_mention(self, row: Row) -> Mention:
        text = name_in(self._sheet, row, self._value_column)
        return Mention(text, self._listing, row, self._value_column)

    def _add_options(self, name: str, row: Row, values: list[str], options: dict[str, _Option]) -> None:
        """Adds an option for each of a row's values. There are several if it has a range."""
        for value in values:
            if value in options:
                fault = f"{shown(name)} has {shown(value)} already, in row {options[value].line}."
                self._sheet.fail(fault, row, self._value_column)
            description = self._sheet.cell(row, self._description_column)
            options[value] = _Option(row.line, description, self._attributes_in(row))

    def _attributes_in(self, row: Row) -> dict[str, Attribute]:
        attributes: dict[str, Attribute] = {}
        if code := name_in(self._sheet, row, self._code_column):
            # A spreadsheet may have stored the code 4711 as 4711.0.
            attributes[CODE] = value_name(code) if code.endswith((".0", ",0")) else str(code)
        for column in self._amount_columns:
            if row.line in column.amounts_by_line:
                attributes[column.name] = column.amounts_by_line[row.line]
        return attributes | attributes_in(self._sheet, row, self._attributes_column)

    def _warn_about(self, variable: Variable, known: Variable | None, row: Row) -> None:
        name = shown(variable.name)
        codes = list(variable.codes.values())
        if len(set(codes)) < len(codes):
            self._listing.warn("codes", f"Two values of {name} have the same code.", row, self._code_column)
        known_values = known.values if known else ()
        if warning := similarity_warning([*known_values, *variable.values], "values"):
            self._listing.warn("similar names", warning, row, self._value_column)
        if _PICKS_SEVERAL.search(variable.name):
            advice = "For several, make each a variable of its own, with the value “yes”."
            message = f"Exactly one value of {name} is chosen, whatever its name says. {advice}"
            self._listing.warn("several", message, row, self._variable_column)


def _with_options(variable: Variable, options: dict[str, _Option]) -> Variable:
    """The variable with its options' attributes and descriptions added."""
    value_attributes = {value: option.attributes for value, option in options.items() if option.attributes}
    descriptions = {value: option.description for value, option in options.items() if option.description}
    # The price in the row `Drawer, yes` is stored on the yes/no variable `Drawer`, and not on its value.
    variable_attributes = value_attributes.pop(variable.yes or "", {})
    return replace(
        variable,
        attributes={**variable.attributes, **variable_attributes},
        value_attributes={**variable.value_attributes, **value_attributes},
        value_descriptions={**variable.value_descriptions, **descriptions},
    )
