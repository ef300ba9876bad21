"""What a sum can add up: a variable's number, an attribute of its value, or an attribute's total."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import TypeAlias

from analysis.names import Names
from analysis.units import is_currency, same_unit, size_of
from analysis.vocabulary import Choice, Variable, Vocabulary, bare_value

#: What each choice adds to a sum, by variable and value. A value that is left out counts as 0.
Amounts: TypeAlias = Mapping[str, Mapping[str, Decimal]]
#: The name that the price has, in any letter case, unless it is known by its currency.
PRICE = "price"
#: The end of `Width (cm)` or `Width in cm`.
#: A lone capital letter is no unit here, since `Box (W)` and `Box (H)` are a width and a height.
_UNIT_IN_NAME = re.compile(r"(?:[(\[]| in )(\w{2,12}|[a-z])[)\]]?$")


class Kind(Enum):
    #: `seats`: the number that is a variable's value.
    NUMBER = auto()
    #: `weight(engine)`: an attribute of a variable's value.
    ATTRIBUTE = auto()
    #: `total(weight)` or `total(weight, Frame)`: an attribute, added up over many variables.
    TOTAL = auto()


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number that depends on the configuration.

    `subject` is the variable. For a total it is the feature below which that is taken, or empty for all.
    It carries its `amounts`, so that it means the same under any vocabulary. They do not count for equality.
    """

    kind: Kind
    attribute: str = ""
    subject: str = ""
    amounts: Amounts = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def number(cls, variable: Variable) -> "Quantity":
        """The quantity for a variable whose values are numbers."""
        return cls(Kind.NUMBER, "", variable.name, {variable.name: variable.numbers or {}})


class Attributes:
    """The attributes of a vocabulary that are numbers. Get them with `vocabulary.derived(Attributes)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tree = vocabulary.structure
        #: By attribute, variable and value.
        self.amounts: dict[str, dict[str, dict[str, Decimal]]] = {}
        #: Each attribute's unit: the declared one, or else the first that one of its amounts came with.
        self.units: dict[str, str] = {}
        #: FeatureIDE gives each amount a unit of its own. It is left out if the attribute has a declared one.
        self.units_by_choice: dict[tuple[str, Choice], str] = {}
        for variable in vocabulary:
            if variable.has_attributes:
                for value in variable.values:
                    self._add_value(variable, value, vocabulary.units)
        self.units |= vocabulary.units
        self.names = Names(self.amounts)

    def _add_value(self, variable: Variable, value: str, declared_units: Mapping[str, str]) -> None:
        for attribute, stored in variable.attributes_of(value).items():
            amount = bare_value(stored)
            if isinstance(amount, Decimal):
                by_variable = self.amounts.setdefault(attribute, {})
                by_variable.setdefault(variable.name, {})[value] = amount
            unit = stored.get("unit") if isinstance(stored, dict) else None
            if isinstance(unit, str):
                self.units.setdefault(attribute, unit)
                if attribute not in declared_units:
                    self.units_by_choice[attribute, Choice(variable.name, value)] = unit

    @property
    def price(self) -> str | None:
        """The attribute that is the price: the one called `price`, or else the only one in a currency."""
        if named := self.names.find(PRICE):
            return named
        in_currency = [attribute for attribute in self.amounts if is_currency(self.units.get(attribute, ""))]
        return in_currency[0] if len(in_currency) == 1 else None

    def of(self, attribute: str, variable: str) -> Quantity:
        """The quantity `attribute(variable)`."""
        by_value = self.amounts[attribute].get(variable, {})
        return Quantity(Kind.ATTRIBUTE, attribute, variable, {variable: by_value})

    def total(self, attribute: str, feature: str = "") -> Quantity:
        """The attribute's total over all variables, or over a feature and those below it."""
        amounts = self.amounts[attribute]
        if feature and self._tree:
            amounts = {name: amounts[name] for name in self._tree.below(feature) if name in amounts}
        return Quantity(Kind.TOTAL, attribute, feature, amounts)


def unit_of_values(variable: Variable) -> str:
    """The unit that a variable's values have, as in `90 cm`, or else the one that its name ends in."""
    return variable.unit or unit_in_name(variable.name)


def unit_in_name(name: str) -> str:
    """The unit that a name such as `Width (cm)` ends in. Empty if there is none, or none that converts."""
    match = _UNIT_IN_NAME.search(name)
    return match[1] if match and size_of(match[1]) else ""


def units_of(quantity: Quantity, vocabulary: Vocabulary) -> list[str]:
    """The units that a quantity is in. That is one at most, unless its amounts came with different ones."""
    if quantity.kind is Kind.NUMBER:
        unit = unit_of_values(vocabulary[quantity.subject])
        return [unit] if unit else []
    attributes = vocabulary.derived(Attributes)
    units: list[str] = []
    for (attribute, choice), unit in attributes.units_by_choice.items():
        is_counted = attribute == quantity.attribute and choice.variable in quantity.amounts
        if is_counted and not any(same_unit(unit, other) for other in units):
            units.append(unit)
    if not units and attributes.units.get(quantity.attribute):
        units.append(attributes.units[quantity.attribute])
    return units
