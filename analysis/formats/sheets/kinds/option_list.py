"""A sheet with a row for each value: its variable, and perhaps a code, a description and numbers."""

import re
from dataclasses import dataclass, field, replace
from itertools import accumulate

from analysis.errors import InputError, Problems
from analysis.formats.sheets.amounts.attribute_names import AttributeNames
from analysis.formats.sheets.amounts.columns import amount_columns
from analysis.formats.sheets.cells.domains import Domain, read_domain
from analysis.formats.sheets.cells.kb_syntax import attributes_in, unquoted
from analysis.formats.sheets.cells.marks import is_plain_mark
from analysis.formats.sheets.cells.new_values import Mention, value_name
from analysis.formats.sheets.cells.similar_names import similarity_warning
from analysis.formats.sheets.cells.spellings import variable_names
from analysis.formats.sheets.grid import Row, Unreadable, is_error, unwrapped
from analysis.formats.sheets.interview import Question
from analysis.formats.sheets.layout.doubts import LEAVE_OUT, READ
from analysis.formats.sheets.layout.footers import is_remark, is_total, mentions_total
from analysis.formats.sheets.layout.headers import is_rule_header
from analysis.formats.sheets.layout.listing import OWN, Listing
from analysis.names import shown
from analysis.numerals import read_number
from analysis.units import is_known_unit
from analysis.vocabulary import CODE, Attribute, Choice, Declarations, Variable, Vocabulary

_ROWS_OF_A_SUBTOTAL = 100
_PICKS_SEVERAL = re.compile(r"\((?:(?:pick|choose|select) (?:any|several|up to|\d+ to)|multi)", re.IGNORECASE)


def declare_options(
    listings: list[Listing], given: Vocabulary | None, rules: str, declared: Declarations, problems: Problems
) -> dict[str, str]:
    """Adds to what the file has declared so far, and gives the attributes' units.

    A name that `given` has keeps its spelling there. `rules` is the text of the file's rules, in lower case.
    """
    if not listings:
        return {}
    attributes = AttributeNames(given)
    lists = [_OptionList(listing, attributes, rules, problems) for listing in listings]
    known = {variable.name: variable for variable in given or ()} | declared.variables
    spellings = variable_names((mention for it in lists for mention in it.variables), known)
    restated: dict[str, set[Choice]] = {}
    for options in lists:
        for name, rows in options.rows_by_variable(spellings).items():
            with problems.collected():
                domain = options.declare(name, rows, known.get(name), declared, problems)
                for attribute, value in options.priced(rows, domain):
                    restated.setdefault(attribute, set()).add(Choice(name, value))
    problems.raise_any()
    return attributes.units(restated)


@dataclass
class _Option:
    row: Row
    description: str
    attributes: dict[str, Attribute] = field(default_factory=dict)


class _OptionList:
    def __init__(self, listing: Listing, attributes: AttributeNames, rules: str, problems: Problems) -> None:
        self._listing = listing
        self._sheet = listing.sheet
        self._name = listing.required_column("variable")
        self._value = listing.required_column("value")
        self._code = listing.column("code")
        self._description = listing.column("description")
        self._more = listing.column("attributes")
        #: For each row that has a value, the cell that names its variable.
        self.variables: list[Mention] = []
        for row in listing.body:
            with problems.collected():
                self._take(row)
        rows = [mention.row for mention in self.variables]
        self._amounts = amount_columns(listing, rows, attributes.known_units, rules, problems)
        attributes.unite(self._amounts)
        self._name_unread_columns(rows)

    def _name_unread_columns(self, rows: list[Row]) -> None:
        listing = self._listing
        read = {self._name, self._value, self._code, self._description, *(it.column for it in self._amounts)}
        has_more = any(self._sheet.cell(row, self._more).startswith("{") for row in rows)
        listing.warn_of_unread_columns(read | {self._more} if has_more else read, rows)
        listing.finding.roles = [
            role if at in {*read, self._more} else "" for at, role in enumerate(listing.roles)
        ]

    def _text(self, row: Row, column: int | None) -> str:
        cell = self._sheet.cell(row, column)
        if is_error(cell):
            self._sheet.fail(f"This cell shows the error {shown(cell)}.", row, column or 0)
        return unwrapped(cell)

    def _take(self, row: Row) -> None:
        self._listing.check_width(row)
        own_cells = row if self._listing.is_typed(row, self._name) else row.without([self._name])
        if is_rule_header(own_cells):
            self._sheet.fail("Rules need a sheet or a file of their own, apart from the options.", row)
        if self._is_header(row):
            fault = "A header with other columns begins here. Give its rows a sheet of their own."
            self._sheet.fail(fault, row)
        if not row.text(self._value):
            self._skip(own_cells)
        elif not self._is_footer(own_cells):
            name = self._text(row, self._name)
            if not name:
                self._sheet.fail("This value has no variable, here or above.", row, self._name)
            name = unquoted(self._sheet, row, self._name, name)
            self.variables.append(Mention(name, self._listing, row, self._name))

    def _is_header(self, row: Row) -> bool:
        header = self._listing.header
        return all(row.text(at) == header.text(at) for at in (self._name, self._value))

    def _skip(self, row: Row) -> None:
        """A row without a value."""
        if any(map(mentions_total, row.filled[:1])):
            self._listing.warn("total", "This row is a total, and is left out.", row)
        elif all(map(is_known_unit, row.filled)) and not row.text(self._name):
            fault = "A unit belongs in its column's heading, as in “Weight (kg)”. Move it there."
            self._sheet.fail(fault, row, row.first_column)
        elif len(row.filled) > 1:
            self._sheet.fail("This row has no value. For a yes/no option, write “yes”.", row, self._value)
        else:
            self._listing.warn("heading", "This row has no value, so it adds none.", row, self._value)

    def _is_footer(self, row: Row) -> bool:
        """A total or a remark may stand where a value would."""
        value = row.text(self._value)
        name = row.text(self._name)
        is_last = row.line == self._listing.body[-1].line
        if mentions_total(value) and self._adds_up(row):
            is_likely = True
        elif is_total(value):
            is_likely = value.casefold() not in ("total", "sum") or (is_last and not name)
        elif is_total(name) or is_remark(name):
            is_new = all(mention.text != name for mention in self.variables[-1:])
            is_likely = is_new and not is_plain_mark(value) and (is_last or self._adds_up(row))
        elif is_remark(value) and len(row.filled) == 1:
            is_likely = True
        else:
            return False
        if self._listing.is_downloaded and name and not self._adds_up(row):
            is_likely = False
        if is_likely:
            message = "This row is read as a total or a remark, and is left out."
        else:
            message = "This row is read as an option. If it is a total or a remark, delete it."
        choices = [(LEAVE_OUT, "A total or a remark: leave it out"), (READ, "An option")]
        likely = LEAVE_OUT if is_likely else READ
        question = Question(f"footer {likely}", "What is this row?", choices, likely)
        return self._listing.ask(question, message, row, self._value) == LEAVE_OUT

    def _adds_up(self, row: Row) -> bool:
        """Whether one of its amounts is the sum of several just above, or a formula."""
        is_last = row.line == self._listing.body[-1].line
        rows = [mention.row for mention in self.variables[0 if is_last else -_ROWS_OF_A_SUBTOTAL :]]
        for column in (at for at, role in enumerate(self._listing.roles) if role == OWN):
            if isinstance(row.text(column), Unreadable):
                return True
            above = (read_number(earlier.text(column)) for earlier in reversed(rows))
            sums = list(accumulate(number.readings[-1] for number in above if number))
            total = read_number(row.text(column))
            if total and total.readings[-1] and total.readings[-1] in sums[1:]:
                return True
        return False

    def rows_by_variable(self, spellings: dict[str, str]) -> dict[str, list[Row]]:
        rows: dict[str, list[Row]] = {}
        for mention in self.variables:
            rows.setdefault(spellings[mention.text], []).append(mention.row)
        return rows

    def declare(
        self, name: str, rows: list[Row], known: Variable | None, declared: Declarations, problems: Problems
    ) -> Domain:
        """`known` is the variable of this name that is given, or that a list of variables has."""
        cells = [Mention(self._text(row, self._value), self._listing, row, self._value) for row in rows]
        domain = read_domain(name, cells, known or declared.variables.get(name))
        options: dict[str, _Option] = {}
        for row, values in zip(rows, domain.by_mention, strict=True):
            with problems.collected():
                self._add(name, row, values, options)
        old = declared.take_back(name) or Variable(name, ())
        variable = _with_options(replace(old, values=domain.added_to(old.values)), options)
        try:
            declared.add(variable, rows[0].line)
        except InputError as error:
            raise type(error)(self._sheet.problem(error.problems[0].message, rows[0], self._name)) from None
        self._warn_about(variable, known, rows[0])
        return domain

    def priced(self, rows: list[Row], domain: Domain) -> list[tuple[str, str]]:
        """The attribute and the value of each amount in these rows."""
        found = []
        for row, values in zip(rows, domain.by_mention, strict=True):
            found += [(it.name, value) for it in self._amounts if row.line in it.by_line for value in values]
        return found

    def _add(self, name: str, row: Row, values: list[str], options: dict[str, _Option]) -> None:
        for value in values:
            if value in options:
                fault = f"{shown(name)} has {shown(value)} already, in row {options[value].row.line}."
                self._sheet.fail(fault, row, self._value)
            options[value] = _Option(row, self._sheet.cell(row, self._description), self._attributes(row))

    def _attributes(self, row: Row) -> dict[str, Attribute]:
        found: dict[str, Attribute] = {}
        if code := self._text(row, self._code):
            found[CODE] = value_name(code) if code.endswith((".0", ",0")) else str(code)
        found |= {it.name: it.by_line[row.line] for it in self._amounts if row.line in it.by_line}
        return found | attributes_in(self._sheet, row, self._more)

    def _warn_about(self, variable: Variable, known: Variable | None, row: Row) -> None:
        name = shown(variable.name)
        codes = list(variable.codes.values())
        if len(set(codes)) < len(codes):
            self._listing.warn("codes", f"Two values of {name} have the same code.", row, self._code)
        known_values = known.values if known else ()
        if doubt := similarity_warning([*known_values, *variable.values], "values"):
            self._listing.warn("twins", doubt, row, self._value)
        if _PICKS_SEVERAL.search(variable.name):
            advice = "For several, make each a variable of its own, with the value “yes”."
            message = f"Exactly one value of {name} is chosen, whatever its name says. {advice}"
            self._listing.warn("several", message, row, self._name)


def _with_options(old: Variable, options: dict[str, _Option]) -> Variable:
    """What the "yes" of a yes/no variable has is the variable's own."""
    attributes = {value: option.attributes for value, option in options.items() if option.attributes}
    own = attributes.pop(old.yes or "", {})
    descriptions = {value: option.description for value, option in options.items() if option.description}
    return replace(
        old,
        attributes={**old.attributes, **own},
        value_attributes={**old.value_attributes, **attributes},
        value_descriptions={**old.value_descriptions, **descriptions},
    )
