"""Makes one attribute, with one name and one unit, of the columns that mean the same in several sheets.

`Price (EUR)` on one sheet and `price €` on the next must add up in a rule, also with the prices of the
*given* variables, which the knowledge base has already. So a column takes the name and the unit of the
attribute that it matches. If the units differ:

- grams in the file and kilograms in the given variables: the column is converted into kilograms;
- dollars in the file and euros in the given variables: it is refused, unless the file *restates* the
  attribute, that is, gives a new amount to every value that had one other than 0;
- grams on one sheet and kilograms on another, in a new attribute: it is refused.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.formats.sheets.amounts.column_reader import AmountColumn
from analysis.formats.sheets.amounts.headings import MONEY, quantity_of_name
from analysis.formats.sheets.amounts.prices import is_plain_price, may_be_plain_price, without_year, year_in
from analysis.formats.sheets.cells.mentions import Mention
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.language.arithmetic import has_too_many_digits
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.units import convert, measure_the_same, same_unit
from analysis.vocabulary import Choice, Vocabulary


@dataclass
class _Attribute:
    unit: str
    #: The column that gave it its unit, or `None` while only the given variables have the attribute.
    source: AmountColumn | None = None


class AttributeNames:
    """The attributes of the given variables and of the sheets that have been read so far."""

    def __init__(self, given: Vocabulary | None) -> None:
        #: By the name of a price without its year, the year of the file's first column for it.
        self._years: dict[str, int] = {}
        self._given = (given or Vocabulary([])).derived(Attributes)
        self._attributes = {name: _Attribute(self._given.units.get(name, "")) for name in self._given.amounts}
        self._similar_names = SimilarNames(self._attributes)

    @property
    def known_units(self) -> dict[str, str]:
        """The unit of each attribute so far, which is empty if it has none."""
        return {name: attribute.unit for name, attribute in self._attributes.items()}

    def add_columns(self, columns: Sequence[AmountColumn]) -> None:
        """Takes in one sheet's columns, and adapts their names, units and amounts to earlier attributes."""
        self._rename(columns)
        seen_names = set()
        for column in columns:
            if column.name.casefold() in seen_names:
                column.fail(f"Two columns hold {shown(column.name)}. Give one another name before its unit.")
            seen_names.add(column.name.casefold())
            _convert_in_place(column, self._given.units.get(column.name, ""))
            if column.name not in self._attributes:
                self._attributes[column.name] = _Attribute(column.unit, column)
                self._similar_names.add(column.name)
            _settle_unit(column, self._attributes[column.name])

    def _rename(self, columns: Sequence[AmountColumn]) -> None:
        names = [self._name_for_any_year(column, columns) for column in columns]
        names_in_sheet = set()
        for name in names:
            names_in_sheet.update(self._similar_names.alike(name))
        plain_prices = [name for name in names if is_plain_price(name)]
        for column, name in zip(columns, names, strict=True):
            as_headed = column.name
            column.name = name
            column.name = self._name_for(column, names_in_sheet, is_the_price=plain_prices == [name])
            names_in_sheet.add(column.name)
            if column.name.casefold() != as_headed.casefold():
                column.listing.renamed_attributes[as_headed] = column.name

    def _name_for_any_year(self, column: AmountColumn, columns: Sequence[AmountColumn]) -> str:
        """A price's name without its year, or the name that it has from another year.

        The year stays where it tells two attributes apart, in the file or among the given ones.
        """
        if column.quantity != MONEY or column.listing.is_downloaded:
            return column.name
        stem = without_year(column.name)
        year = year_in(column.name)
        is_another_year = bool(year) and self._years.setdefault(stem.casefold(), year) != year
        known = [name for name in self._attributes if without_year(name).casefold() == stem.casefold()]
        in_sheet = [other for other in columns if without_year(other.name).casefold() == stem.casefold()]
        if column.name in self._attributes or is_another_year or len(known) > 1 or len(in_sheet) > 1:
            return column.name
        if known and year_in(known[0]) not in (0, year):
            column.warn("year", f"This column updates {shown(known[0])}, which keeps that name.")
        if known:
            return known[0]
        return stem

    def _given_price(self) -> str | None:
        """The given attribute that a plain price most likely updates."""
        plain_prices = [name for name in self._given.amounts if is_plain_price(name)]
        price = self._given.price or (plain_prices[0] if len(plain_prices) == 1 else None)
        return price if price and may_be_plain_price(price) else None

    def _name_for(self, column: AmountColumn, names_in_sheet: set[str], *, is_the_price: bool) -> str:
        """The name of a column's attribute: that of an earlier attribute which it matches, or else its own.

        A column `Cost` may be the earlier `Price`, so the person is asked. There is no question if the sheet
        has a column for `Price` too, which `names_in_sheet` tells. A sheet's only plain price, such as
        `RRP`, likely is the given price.
        """
        if column.name in self._attributes:
            return column.name
        if alike := self._similar_names.alike(column.name):
            return alike[0]
        price = self._given_price() if is_the_price and not column.listing.is_downloaded else None
        for name in ([price] if price else []) + self._related_names(column):
            if name not in names_in_sheet:
                heading = Mention(column.name, column.listing, column.listing.header, column.position)
                return name if ask_if_same(heading, name, is_likely=name == price) else column.name
        return column.name

    def _related_names(self, column: AmountColumn) -> list[str]:
        """The attributes that a column may be meant as, the likeliest first.

        That is one with nearly its name, then those with its unit, and then any other price or weight.
        """
        names = []
        if misspelt_name := self._similar_names.with_typo(column.name):
            names.append(misspelt_name)
        names += [name for name, unit in self.known_units.items() if unit and same_unit(unit, column.unit)]
        if column.quantity:
            names += [name for name in self._attributes if quantity_of_name(name) == column.quantity]
        return names

    def final_units(self, restated: Mapping[str, set[Choice]]) -> dict[str, str]:
        """The unit of each attribute that has a column, once all the sheets are read.

        `restated` has, by attribute, the values for which the file gives an amount.
        """
        units = {}
        for name, attribute in self._attributes.items():
            if attribute.source and attribute.unit:
                self._check_change_of_unit(attribute.source, restated.get(name, set()))
                units[name] = attribute.unit
        return units

    def _check_change_of_unit(self, column: AmountColumn, restated: set[Choice]) -> None:
        """Refuses a new unit unless the file restates every amount: 16 euros must not become 16 dollars."""
        old_unit = self._given.units.get(column.name)
        if not old_unit or not column.unit or same_unit(old_unit, column.unit):
            return
        fault = f"{shown(column.name)} is {_in_unit(column.unit)} here, but has been {_in_unit(old_unit)}."
        advice = f"Write the amounts {_in_unit(old_unit)}, or list them all."
        for variable, amounts in self._given.amounts.get(column.name, {}).items():
            for value, amount in amounts.items():
                if amount and Choice(variable, value) not in restated:
                    choice = f"{variable} = {value}"
                    column.fail(f"{fault} {shown(choice)} would keep its {amount:f}. {advice}")


def _convert_in_place(column: AmountColumn, given_unit: str) -> None:
    """Converts a column into the given variables' unit if it can be, since their rules calculate in that."""
    if same_unit(column.unit, given_unit) or not measure_the_same(column.unit, given_unit):
        return
    sheet = column.listing.sheet
    for line, amount in column.amounts_by_line.items():
        converted = convert(amount, column.unit, given_unit)
        if converted is None or has_too_many_digits(converted):
            fault = f"{amount:f} {column.unit} cannot be converted exactly into {shown(given_unit)}."
            advice = f"{shown(column.name)} has been {_in_unit(given_unit)}, so write its amounts in that."
            sheet.fail(f"{fault} {advice}", sheet.row_at(line), column.position)
        column.amounts_by_line[line] = converted
    outcome = f"Its amounts are converted into {shown(given_unit)}, the unit that it has had."
    column.warn(
        f"converted {column.name}", f"{shown(column.name)} is {_in_unit(column.unit)} here. {outcome}"
    )
    column.listing.converted_from[column.name] = column.unit
    column.unit = given_unit


def _settle_unit(column: AmountColumn, attribute: _Attribute) -> None:
    """Makes a column and its attribute agree on the unit, and records which column the unit came from.

    If they are the same unit, as `€` and `EUR` are, the attribute's spelling wins. A clash with an earlier
    sheet is reported here. A clash with the given variables is left to `final_units`, as only the whole file
    tells whether every amount is restated.
    """
    if same_unit(column.unit, attribute.unit):
        column.unit = attribute.unit
    elif attribute.source is not None:
        _report_other_unit(column, attribute.source)
    if column.unit:
        attribute.unit = column.unit
    if column.unit or attribute.source is None:
        attribute.source = column


def _report_other_unit(column: AmountColumn, earlier: AmountColumn) -> None:
    """Refuses an attribute that has different units on two sheets.

    If one of the sheets names no unit, a warning is enough, except where the other has percentages.
    """
    unit = column.unit or earlier.unit
    if not unit:
        return
    here = f"{shown(column.name)} is {_in_unit(column.unit)} here"
    there = f"{_in_unit(earlier.unit)} on the sheet {shown(earlier.listing.sheet.name)}"
    if (column.unit and earlier.unit) or same_unit(unit, "%"):
        column.fail(f"{here}, but {there}. Write all of its amounts in one unit.")
    column.warn("unit", f"{here}, but {there}. All are read as in {shown(unit)}.")


def _in_unit(unit: str) -> str:
    return f"in {shown(unit)}" if unit else "without a unit"
