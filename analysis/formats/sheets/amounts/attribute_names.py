"""Makes one attribute in one unit of what several sheets, and the given variables, call alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.formats.sheets.amounts.columns import AmountColumn
from analysis.formats.sheets.amounts.headings import kind_of_name
from analysis.formats.sheets.cells.new_values import Mention
from analysis.formats.sheets.cells.similar_names import SimilarNames
from analysis.formats.sheets.cells.spellings import ask_if_same
from analysis.language.arithmetic import has_too_many_digits
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.units import convert, measure_the_same, same_unit
from analysis.vocabulary import Choice, Vocabulary


@dataclass
class _Attribute:
    """`source` is the column that gave it its unit, or `None` if the given variables did."""

    unit: str
    source: AmountColumn | None = None


class AttributeNames:
    def __init__(self, given: Vocabulary | None) -> None:
        self._given = (given or Vocabulary([])).derived(Attributes)
        self._attributes = {name: _Attribute(self._given.units.get(name, "")) for name in self._given.amounts}
        self._twins = SimilarNames(self._attributes)

    @property
    def known_units(self) -> dict[str, str]:
        """For each attribute so far. It is empty for one without a unit."""
        return {name: attribute.unit for name, attribute in self._attributes.items()}

    def units(self, restated: Mapping[str, set[Choice]]) -> dict[str, str]:
        """Those of the columns. `restated` has by attribute the values for which they give an amount."""
        units = {}
        for name, attribute in self._attributes.items():
            if attribute.source and attribute.unit:
                self._check_change_of_unit(attribute.source, restated.get(name, set()))
                units[name] = attribute.unit
        return units

    def _check_change_of_unit(self, column: AmountColumn, restated: set[Choice]) -> None:
        """An amount that the file leaves as it is would turn from 16 euros into 16 dollars."""
        old_unit = self._given.units.get(column.name)
        if not old_unit or not column.unit or same_unit(old_unit, column.unit):
            return
        for variable, amounts in self._given.amounts.get(column.name, {}).items():
            for value, amount in amounts.items():
                if amount and Choice(variable, value) not in restated:
                    fault = f"{shown(column.name)} is {_in(column.unit)} here, but has been {_in(old_unit)}."
                    kept = f"{shown(f'{variable} = {value}')} would keep its {amount:f}."
                    _fail(column, f"{fault} {kept} Write the amounts {_in(old_unit)}, or list them all.")

    def unite(self, columns: Sequence[AmountColumn]) -> None:
        """Gives the columns of one sheet the names and the units that came before."""
        taken = {name for column in columns for name in self._twins.alike(column.name)}
        for column in columns:
            column.name = self._name_for(column, taken)
            taken.add(column.name)
        for at, column in enumerate(columns):
            if any(earlier.name.casefold() == column.name.casefold() for earlier in columns[:at]):
                _fail(
                    column, f"Two columns hold {shown(column.name)}. Give one another name before its unit."
                )
            _convert(column, self._given.units.get(column.name, ""))
            if column.name not in self._attributes:
                self._attributes[column.name] = _Attribute(column.unit, column)
                self._twins.add(column.name)
            self._unite_unit(column, self._attributes[column.name])

    def _name_for(self, column: AmountColumn, taken: set[str]) -> str:
        """An attribute that this sheet seems to lack may be the same under another name."""
        if column.name in self._attributes:
            return column.name
        if alike := self._twins.alike(column.name):
            return alike[0]
        in_same_unit = [
            name for name, it in self._attributes.items() if it.unit and same_unit(it.unit, column.unit)
        ]
        of_same_kind = [
            name for name in self._attributes if column.kind and kind_of_name(name) == column.kind
        ]
        for twin in [self._twins.with_typo(column.name), *in_same_unit, *of_same_kind]:
            if twin and twin not in taken:
                mention = Mention(column.name, column.listing, column.listing.header, column.column)
                return twin if ask_if_same(mention, twin, is_likely=False) else column.name
        return column.name

    def _unite_unit(self, column: AmountColumn, attribute: _Attribute) -> None:
        if same_unit(column.unit, attribute.unit):
            column.unit = attribute.unit
        elif attribute.source is not None:
            _check_agreement(column, attribute.source)
        if column.unit:
            attribute.unit = column.unit
        if column.unit or attribute.source is None:
            attribute.source = column


def _convert(column: AmountColumn, unit: str) -> None:
    """Into the unit that is given, if the two convert. The numbers in the rules are in that one."""
    if same_unit(column.unit, unit) or not measure_the_same(column.unit, unit):
        return
    listing = column.listing
    for line, amount in column.by_line.items():
        converted = convert(amount, column.unit, unit)
        if converted is None or has_too_many_digits(converted):
            fault = f"{amount:f} {column.unit} cannot be converted exactly into {shown(unit)}."
            advice = f"{shown(column.name)} has been {_in(unit)}, so write its amounts in that."
            listing.sheet.fail(f"{fault} {advice}", listing.sheet.row_at(line), column.column)
        column.by_line[line] = converted
    outcome = f"Its amounts are converted into {shown(unit)}, the unit that it has had."
    message = f"{shown(column.name)} is {_in(column.unit)} here. {outcome}"
    listing.warn(f"converted {column.name}", message, listing.header, column.column)
    listing.converted_from[column.name] = column.unit
    column.unit = unit


def _check_agreement(column: AmountColumn, earlier: AmountColumn) -> None:
    units = [unit for unit in (column.unit, earlier.unit) if unit]
    if not units:
        return
    contrast = f"{shown(column.name)} is {_in(column.unit)} here, but {_in(earlier.unit)}"
    contrast += f" on the sheet {shown(earlier.listing.sheet.name)}."
    if len(units) == 2 or same_unit(units[0], "%"):
        _fail(column, f"{contrast} Write all of its amounts in one unit.")
    listing = column.listing
    listing.warn("unit", f"{contrast} All are read as in {shown(units[0])}.", listing.header, column.column)


def _in(unit: str) -> str:
    return f"in {shown(unit)}" if unit else "without a unit"


def _fail(column: AmountColumn, message: str) -> None:
    column.listing.sheet.fail(message, column.listing.header, column.column)
