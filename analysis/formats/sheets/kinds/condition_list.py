"""Reads condition lists: the defaults and amounts that depend on a choice, and the amounts for each unit.

    variable      value      when             is     default  price (EUR)
    Width         180        Frame            Motor  yes
    Cable tray    yes        Comfort package  yes             0
    Monitor arms  each unit                                   45

The rows keep their order, as the first that holds wins. They speak of variables that are known already, so
these sheets are read after all that declare any.
"""

from dataclasses import dataclass, field, replace
from decimal import Decimal

from analysis.declarations import Declarations
from analysis.errors import InputError, Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.amounts.columns import amount_columns
from analysis.formats.sheets.cells.kb_syntax import attributes_in, unquoted
from analysis.formats.sheets.cells.known_values import value_in
from analysis.formats.sheets.cells.marks import Mark, is_usual_mark, read_mark
from analysis.formats.sheets.cells.similar_names import variables_fitting
from analysis.formats.sheets.grid import Row, column_letters
from analysis.formats.sheets.interview import Kind
from analysis.formats.sheets.layout.listing import Listing
from analysis.language import editing
from analysis.names import shown
from analysis.vocabulary import Choice, ConditionalAmounts, Default, Variable, Vocabulary

#: What stands in the column `value` of a row that has the amounts for each unit.
EACH_UNIT = "each unit"


def with_conditions(listings: list[Listing], vocabulary: Vocabulary) -> Vocabulary:
    """The vocabulary with what the condition lists say. That replaces what a variable had of that sort."""
    condition_lists = [listing for listing in listings if listing.kind is Kind.CONDITION_LIST]
    if not condition_lists:
        return vocabulary
    attributes = AttributeNames(vocabulary)
    details: dict[str, _Details] = {}
    problems = Problems()
    for listing in condition_lists:
        _ConditionList(listing, vocabulary, attributes, problems).add_to(details, problems)
    problems.raise_any()
    variables = []
    for variable in vocabulary:
        variables.append(
            details[variable.name].applied_to(variable) if variable.name in details else variable
        )
    units = {**vocabulary.units, **attributes.final_units(restated={})}
    return editing.checked_vocabulary(variables, vocabulary.structure, units)


@dataclass
class _Details:
    """What the rows say of one variable."""

    defaults: dict[Choice | None, str] = field(default_factory=dict)
    each: dict[str, Decimal] = field(default_factory=dict)
    amounts: list[ConditionalAmounts] = field(default_factory=list)

    def applied_to(self, variable: Variable) -> Variable:
        earlier = {default.when: default.value for default in variable.defaults}
        defaults = [Default(value, when) for when, value in (self.defaults or earlier).items() if when]
        if plain := self.defaults.get(None) or earlier.get(None):
            defaults.append(Default(plain))
        return replace(
            variable,
            defaults=tuple(defaults),
            each=self.each or variable.each,
            conditional_amounts=tuple(self.amounts) or variable.conditional_amounts,
        )


class _ConditionList:
    def __init__(
        self, listing: Listing, vocabulary: Vocabulary, attributes: AttributeNames, problems: Problems
    ) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._vocabulary = vocabulary
        self._variable_column = listing.required_column("variable")
        self._value_column = listing.required_column("value")
        self._when_column = listing.required_column("when")
        self._is_column = listing.column("is")
        self._default_column = listing.column("default")
        self._attributes_column = listing.column("attributes")
        self._amount_columns = amount_columns(listing, listing.body, attributes.known_units, "", problems)
        attributes.add_columns(self._amount_columns)
        used: set[int | None] = {
            *listing.columns_with("variable", "value", "when", "is", "default", "attributes")
        }
        used.update(column.position for column in self._amount_columns)
        listing.warn_of_unread_columns(used, listing.body)
        for column in self._amount_columns:
            meaning = f"{column.name}, in {column.unit}" if column.unit else column.name
            listing.finding.column_meanings[column_letters(column.position)] = meaning

    def add_to(self, details: dict[str, _Details], problems: Problems) -> None:
        for row in self._listing.body:
            with problems.collected():
                self._listing.check_width(row)
                variable = self._variable_in(row, self._variable_column)
                self._add_row(row, variable, details.setdefault(variable.name, _Details()))

    def _add_row(self, row: Row, variable: Variable, details: _Details) -> None:
        amounts = self._amounts_in(row)
        condition = self._condition_in(row, variable)
        is_default = self._is_default(row)
        if not amounts and not is_default:
            self._listing.warn("empty", "This row has no amount and is no default, so it says nothing.", row)
        elif self._sheet.cell(row, self._value_column).casefold() == EACH_UNIT:
            if condition or is_default:
                self._sheet.fail("An amount for each unit can have no condition, and is no default.", row)
            self._add_each(row, variable, amounts, details)
        else:
            value = self._value_in(row, self._value_column, variable)
            if is_default and details.defaults.setdefault(condition, value) != value:
                fault = f"{shown(variable.name)} has another default for the same condition. Keep one."
                self._sheet.fail(fault, row, self._value_column)
            if amounts and condition is None:
                fault = "This amount has no condition. Name one, or put the amount in the list of options."
                self._sheet.fail(fault, row, self._when_column)
            if amounts and condition:
                line = ConditionalAmounts(value, condition, amounts)
                self._check(replace(variable, conditional_amounts=(line,)), row)
                details.amounts.append(line)

    def _add_each(self, row: Row, variable: Variable, amounts: dict[str, Decimal], details: _Details) -> None:
        if details.each.keys() & amounts.keys():
            self._sheet.fail(f"{shown(variable.name)} has this amount for each unit already. Keep one.", row)
        self._check(replace(variable, each=amounts), row)
        details.each |= amounts

    def _check(self, variable: Variable, row: Row) -> None:
        """Refuses at this row what no variable may have."""
        try:
            Declarations().amend(variable, row.line)
        except InputError as error:
            self._sheet.fail(error.problems[0].message, row, self._value_column)

    def _variable_in(self, row: Row, column: int) -> Variable:
        name = unquoted(self._sheet, row, column, self._sheet.cell(row, column))
        if not name:
            self._sheet.fail("This cell needs the name of a variable.", row, column)
        fitting = variables_fitting(name, self._vocabulary)
        if len(fitting) != 1:
            nearest = self._vocabulary.names.nearest(name)
            hint = f" Did you mean {shown(nearest)}?" if nearest else ""
            self._sheet.fail(f"There is no variable {shown(name)}.{hint}", row, column)
        return self._vocabulary[fitting[0]]

    def _value_in(self, row: Row, column: int | None, variable: Variable) -> str:
        """A blank cell stands for the "yes" of a yes/no variable."""
        text = self._sheet.cell(row, column)
        if text and column is not None:
            return value_in(self._sheet, row, column, variable, unquoted(self._sheet, row, column, text))
        if variable.yes is None:
            self._sheet.fail(f"Name a value of {shown(variable.name)}.", row, column or self._when_column)
        return variable.yes

    def _condition_in(self, row: Row, variable: Variable) -> Choice | None:
        if not self._sheet.cell(row, self._when_column) and not self._sheet.cell(row, self._is_column):
            return None
        other = self._variable_in(row, self._when_column)
        if other is variable:
            self._sheet.fail("A condition must name another variable.", row, self._when_column)
        return Choice(other.name, self._value_in(row, self._is_column, other))

    def _is_default(self, row: Row) -> bool:
        cell = self._sheet.cell(row, self._default_column)
        if not is_usual_mark(cell) or read_mark(cell) is Mark.OPTIONAL:
            fault = f"{shown(cell)} is neither yes nor no. The default itself goes in the column “value”."
            self._sheet.fail(fault, row, self._default_column or 0)
        return read_mark(cell) is not Mark.NO

    def _amounts_in(self, row: Row) -> dict[str, Decimal]:
        amounts = {}
        for column in self._amount_columns:
            if row.line in column.lines_for_each and self._sheet.cell(row, self._when_column):
                self._sheet.fail("An amount for each unit can have no condition.", row, column.position)
            if row.line in column.amounts_by_line:
                amounts[column.name] = column.amounts_by_line[row.line]
        for name, amount in attributes_in(self._sheet, row, self._attributes_column).items():
            if not isinstance(amount, Decimal):
                self._sheet.fail(f"{shown(name)} must be a number here.", row, self._attributes_column or 0)
            amounts[name] = amount
        return amounts
