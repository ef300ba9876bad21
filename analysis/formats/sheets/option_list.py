"""A sheet with a row for each value: its variable, and perhaps a code, a description and numbers."""

from dataclasses import dataclass, field, replace

from analysis.errors import InputError, Problems
from analysis.formats.sheets.amounts import amount_columns
from analysis.formats.sheets.cells import attributes_in, unquoted
from analysis.formats.sheets.grid import Row, is_error
from analysis.formats.sheets.headers import heads_rules
from analysis.formats.sheets.inference import domain_of, doubt_about_case
from analysis.formats.sheets.listing import TOTALS, Listing, word_in
from analysis.formats.sheets.numbers import as_value
from analysis.language.quantities import Attributes
from analysis.names import Names, one_line, shown
from analysis.vocabulary import CODE, Attribute, Declarations, Variable, Vocabulary


@dataclass
class _Option:
    row: Row
    description: str
    attributes: dict[str, Attribute] = field(default_factory=dict)


class OptionList:
    """It adds to what the file has declared so far. A name that `given` has keeps its spelling there."""

    def __init__(self, listing: Listing, given: Vocabulary | None, problems: Problems) -> None:
        self._listing, self._sheet, self._given = listing, listing.sheet, given
        self._name, self._value = listing.needed("variable"), listing.needed("value")
        self._code, self._description, self._more = map(listing.column, ("code", "description", "attributes"))
        self._amounts = amount_columns(listing, problems)
        for column in self._amounts:
            column.name = (given and given.derived(Attributes).names.find(column.name)) or column.name
        self.units = {column.name: column.unit for column in self._amounts if column.unit}
        self._options: dict[str, dict[str, _Option]] = {}
        self._variable = ""
        self._spellings: dict[str, str] = {}
        for column in self._amounts:
            if next(it for it in self._amounts if it.name.casefold() == column.name.casefold()) is not column:
                fault = f"Two columns hold {shown(column.name)}. Give one another name before its unit."
                self._sheet.fail(fault, listing.header, column.column)
        for row in listing.body:
            with problems.collected():
                self._add(row)
        read = {self._name, self._value, self._code, self._description, *(it.column for it in self._amounts)}
        has_more = any(self._sheet.cell(row, self._more).startswith("{") for row in listing.body)
        listing.name_unread_columns(read | {self._more} if has_more else read)
        listing.finding.roles = [
            role if at in {*read, self._more} else "" for at, role in enumerate(listing.roles)
        ]

    def _text(self, row: Row, column: int | None) -> str:
        if is_error(cell := self._sheet.cell(row, column)):
            self._sheet.fail(f"This cell shows the error {shown(cell)}.", row, column or 0)
        return cell

    def _add(self, row: Row) -> None:
        sheet, given = self._sheet, self._given
        self._listing.check_width(row)
        if heads_rules(row):
            sheet.fail("Rules need a sheet or a file of their own, apart from the options.", row)
        if word_in(row.filled[0]) in TOTALS and not self._sheet.cell(row, self._value):
            self._listing.warn("total", "This row is a total, and is left out.", row)
            return
        if name := unquoted(
            sheet, row, self._name, one_line(text) if "\n" in (text := self._text(row, self._name)) else text
        ):
            known = given.names.find(name) if given else None
            self._variable = known or name
            if self._spellings.setdefault(name.casefold(), self._variable) != self._variable:
                doubt = f"{shown(name)} differs from an earlier variable only in letter case."
                self._listing.warn("case", doubt, row, self._name)
        if not (cell := self._text(row, self._value)):
            if len(row.filled) > 1:
                sheet.fail("This row has no value. For a yes/no option, write “yes”.", row, self._value)
            self._listing.warn("heading", "This row has no value, so it adds none.", row, self._value)
            return
        if not self._variable:
            sheet.fail("This value has no variable, here or above.", row, self._name)
        value = unquoted(sheet, row, self._value, as_value(one_line(cell) if "\n" in cell else cell))
        if given and self._variable in given:
            value = given[self._variable].value_names.find(value) or value
        options = self._options.setdefault(self._variable, {})
        if value in options:
            fault = f"{shown(self._variable)} has {shown(value)} already, in row {options[value].row.line}."
            sheet.fail(fault, row, self._value)
        options[value] = _Option(row, sheet.cell(row, self._description), self._attributes(row))

    def _attributes(self, row: Row) -> dict[str, Attribute]:
        code = self._text(row, self._code)
        found: dict[str, Attribute] = (
            {CODE: as_value(code) if code.endswith((".0", ",0")) else str(code)} if code else {}
        )
        found |= {it.name: it.by_line[row.line] for it in self._amounts if row.line in it.by_line}
        return found | attributes_in(self._sheet, row, self._more)

    def declare(self, declared: Declarations, problems: Problems) -> None:
        for name, options in self._options.items():
            row = next(iter(options.values())).row
            variable = _with_options(declared.take_back(name) or Variable(name, ()), options)
            try:
                declared.add(variable, row.line)
            except InputError as error:
                problems.add(self._sheet.problem(error.problems[0].message, row, self._name))
            codes = list(variable.codes.values())
            if len(set(codes)) < len(codes):
                self._listing.warn(
                    "codes", f"Two values of {shown(name)} have the same code.", row, self._code
                )
            if doubt := doubt_about_case(variable.values):
                self._listing.warn("case", doubt, row, self._value)


def _with_options(old: Variable, options: dict[str, _Option]) -> Variable:
    """A lone "yes" makes a yes/no variable. What its "yes" has is the variable's own."""
    values = tuple(dict.fromkeys([*old.values, *options]))
    is_lone_yes = not old.values and [value.casefold() for value in values] == ["yes"]
    variable = old.with_values(domain_of(values) if is_lone_yes else values)
    names = Names(variable.values)
    by_value = {names.fitting(value)[0]: option for value, option in options.items()}
    attributes = {value: option.attributes for value, option in by_value.items() if option.attributes}
    own = attributes.pop(variable.yes or "", {})
    descriptions = {value: option.description for value, option in by_value.items() if option.description}
    return replace(
        variable,
        attributes={**variable.attributes, **own},
        value_attributes={**variable.value_attributes, **attributes},
        value_descriptions={**old.value_descriptions, **descriptions},
    )
