"""One sheet of a file's option lists: reads its rows, groups and amounts, and declares its variables."""

import re
from dataclasses import dataclass, replace

from analysis.declarations import Declarations
from analysis.errors import Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.amounts.columns import amount_columns
from analysis.formats.sheets.amounts.per_unit import UnitAmounts
from analysis.formats.sheets.cells.domains import read_domain
from analysis.formats.sheets.cells.kb_syntax import attributes_in
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.grid import Row, column_letters
from analysis.formats.sheets.kinds.option_defaults import DefaultColumn
from analysis.formats.sheets.kinds.option_entries import Entries, Entry
from analysis.formats.sheets.kinds.option_groups import found_groups, groups_of
from analysis.formats.sheets.kinds.option_layout import OptionRows
from analysis.formats.sheets.kinds.option_names import code_of
from analysis.formats.sheets.layout.listing import Listing
from analysis.names import shown
from analysis.vocabulary import CODE, Attribute, Choice, Variable

_ROLES_OF_TEXTS = ("variable", "value", "code", "description", "note", "section", "default", "pick")
_LIKE_A_RULE = re.compile(
    r"\b(?:requires?|needs?|excludes?|only|incompatible|not (?:available|possible|compatible|with|on|for)"
    r"|includes|contains|comes with|included (?:in|with)|part of)\b",
    re.IGNORECASE,
)


@dataclass
class _Option:
    """What a row says about its value."""

    line: int
    description: str
    attributes: dict[str, Attribute]


class OptionSheet:
    """One sheet, with its rows, groups and amounts read, and ready to declare its variables."""

    def __init__(
        self, listing: Listing, attributes: AttributeNames, rule_text: str, problems: Problems
    ) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._attributes_column = listing.column("attributes")
        options = OptionRows(listing).options(problems)
        rows = [option.row for option in options]
        self._defaults = DefaultColumn(listing, rows)
        self.groups = groups_of(listing, options, self._defaults)
        self.has_categories = not all(group.is_unnamed for group in self.groups)
        self.entries: list[Entry] = []
        #: Each attribute and value to which a row gives an amount.
        self.stated_amounts: list[tuple[str, Choice]] = []
        self._amount_columns = amount_columns(listing, rows, attributes.known_units, rule_text, problems)
        attributes.add_columns(self._amount_columns)
        self._report_unread_columns(rows)

    def _report_unread_columns(self, rows: list[Row]) -> None:
        """Warns of the columns that are not read, and takes their roles out of what the person is shown."""
        listing = self._listing
        used: set[int | None] = {*listing.columns_with(*_ROLES_OF_TEXTS)}
        used.update(column.position for column in self._amount_columns)
        if any(self._sheet.cell(row, self._attributes_column).startswith("{") for row in rows):
            used.add(self._attributes_column)
        listing.warn_of_unread_columns(used, rows)
        shown_roles = list(listing.roles)
        for column in range(len(shown_roles)):
            if column not in used and column != self._attributes_column:
                shown_roles[column] = ""
        listing.finding.roles = shown_roles
        for amounts in self._amount_columns:
            meaning = f"{amounts.name}, in {amounts.unit}" if amounts.unit else amounts.name
            listing.finding.column_meanings[column_letters(amounts.position)] = meaning

    def find_entries(self, entries: Entries) -> None:
        for group in self.groups:
            self.entries += entries.of(group)
        self.entries.sort(key=lambda entry: entry.value.row.line)

    def entries_by_variable(self, spellings: dict[str, str]) -> dict[str, list[Entry]]:
        """The entries under their variables' final names, with which the person is now shown the groups."""
        by_variable: dict[str, list[Entry]] = {}
        names_by_line = {}
        for entry in self.entries:
            name = spellings[entry.variable.text]
            by_variable.setdefault(name, []).append(entry)
            names_by_line[entry.value.row.line] = name
        self._listing.finding.groups = found_groups(self.groups, names_by_line)
        return by_variable

    def declare(
        self,
        name: str,
        entries: list[Entry],
        known: Variable | None,
        declared: Declarations,
        problems: Problems,
    ) -> None:
        """Declares a variable with the options of these entries, or adds them to the one that is declared.

        `known` is the variable of this name that is given, or that a variable list has.
        """
        first = entries[0]
        rows = [entry.value.row for entry in entries]
        domain = read_domain(name, [entry.value for entry in entries], known or declared.variables.get(name))
        options: dict[str, _Option] = {}
        for entry, values in zip(entries, domain.by_mention, strict=True):
            with problems.collected():
                self._add_options(name, entry, values, options)
        earlier = declared.take_back(name) or _blank(name, known, keeps_values=first.is_lone)
        variable = replace(earlier, values=domain.added_to(earlier.values))
        unit_amounts = UnitAmounts(self._amount_columns, variable, rows, domain.by_mention)
        for value, option in options.items():
            self.stated_amounts += [(attribute, Choice(name, value)) for attribute in option.attributes]
            option.attributes = unit_amounts.applied_to(value, option.attributes)
        variable = replace(
            _with_options(variable, options),
            section=first.section or variable.section,
            each={**variable.each, **unit_amounts.each},
            defaults=self._defaults.defaults_of(variable, rows, domain.by_mention),
        )
        first.variable.declare(variable, declared)
        self._listing.options += [Choice(name, value) for value in options if value != variable.no]
        self._warn_about(variable, known, first)

    def _add_options(self, name: str, entry: Entry, values: list[str], options: dict[str, _Option]) -> None:
        """Adds an option for each of a row's values. There are several if it has a range."""
        row = entry.value.row
        description = self._description_in(row)
        for value in values:
            option = _Option(row.line, description, self._attributes_in(entry))
            earlier = options.setdefault(value, option)
            if earlier is option:
                continue
            if not entry.is_option:
                entry.value.fail(f"{shown(name)} has {shown(value)} already, in row {earlier.line}.")
            if earlier.attributes != option.attributes:
                entry.value.fail(f"{shown(name)} is in row {earlier.line} too, with another code or amount.")
            entry.value.warn("again", f"{shown(name)} is in row {earlier.line} too, and counts once.")

    def _description_in(self, row: Row) -> str:
        """The row's description, followed by its note."""
        note_column = self._listing.column("note")
        note = self._sheet.cell(row, note_column)
        if _LIKE_A_RULE.search(note):
            advice = "If it is a rule, add it to a list of rules, or of pairs if it is a package's contents."
            message = f"The note {shown(note)} only describes its option. {advice}"
            self._listing.warn("note", message, row, note_column)
        description = self._sheet.cell(row, self._listing.column("description"))
        return "\n".join(text for text in (description, note) if text)

    def _attributes_in(self, entry: Entry) -> dict[str, Attribute]:
        row = entry.value.row
        attributes: dict[str, Attribute] = {}
        if code := code_of(entry.value):
            attributes[CODE] = code
        for column in self._amount_columns:
            if row.line in column.amounts_by_line:
                attributes[column.name] = column.amounts_by_line[row.line]
        return attributes | attributes_in(self._sheet, row, self._attributes_column)

    def _warn_about(self, variable: Variable, known: Variable | None, first: Entry) -> None:
        codes = list(variable.codes.values())
        if len(set(codes)) < len(codes):
            message = f"Two values of {shown(variable.name)} have the same code."
            self._listing.warn("codes", message, first.value.row, self._listing.column("code"))
        known_values = known.values if known else ()
        if warning := similarity_warning([*known_values, *variable.values], "values"):
            first.value.warn("similar names", warning)


def _blank(name: str, known: Variable | None, *, keeps_values: bool) -> Variable:
    """The variable before any row is added. It keeps its section, for which a sentence may name it."""
    if known is None:
        return Variable(name, ())
    return known if keeps_values else Variable(name, (), section=known.section)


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
