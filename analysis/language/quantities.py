"""What a sum can add up: a variable's number, an attribute of its value, or an attribute's total."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import TypeAlias

from analysis.names import Names
from analysis.units import same_unit, size_of
from analysis.vocabulary import Choice, Variable, Vocabulary, plain

#: By variable and value. A value that is left out counts as 0.
Amounts: TypeAlias = Mapping[str, Mapping[str, Decimal]]
#: A capital letter is no unit here, since `Box (W)` and `Box (H)` are a width and a height.
_UNIT_IN_NAME = re.compile(r"(?:[(\[]| in )(\w{2,12}|[a-z])[)\]]?$")


class Kind(Enum):
    NUMBER = auto()
    ATTRIBUTE = auto()
    TOTAL = auto()


@dataclass(frozen=True, slots=True)
class Quantity:
    """`subject` is the variable, or for a total the feature below which it is taken, if any.

    It carries its `amounts`, so that it means the same under any vocabulary. They do not count for equality.
    """

    kind: Kind
    attribute: str = ""
    subject: str = ""
    amounts: Amounts = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def number(cls, variable: Variable) -> "Quantity":
        return cls(Kind.NUMBER, "", variable.name, {variable.name: variable.numbers or {}})


class Attributes:
    """The attributes of a vocabulary that are numbers. Get them with `vocabulary.derived(Attributes)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tree = vocabulary.structure
        self.amounts: dict[str, dict[str, dict[str, Decimal]]] = {}
        self.units: dict[str, str] = {}
        #: FeatureIDE gives each amount a unit of its own. A declared unit overrides it.
        self.own_units: dict[tuple[str, Choice], str] = {}
        for variable in vocabulary:
            for value in variable.values if variable.attributes or variable.value_attributes else ():
                for name, attribute in variable.attributes_of(value).items():
                    if isinstance(amount := plain(attribute), Decimal):
                        self.amounts.setdefault(name, {}).setdefault(variable.name, {})[value] = amount
                    if isinstance(attribute, dict) and isinstance(unit := attribute.get("unit"), str):
                        self.units.setdefault(name, unit)
                        if name not in vocabulary.units:
                            self.own_units[name, Choice(variable.name, value)] = unit
        self.units |= vocabulary.units
        self.names = Names(self.amounts)

    def of(self, attribute: str, variable: str) -> Quantity:
        return Quantity(
            Kind.ATTRIBUTE, attribute, variable, {variable: self.amounts[attribute].get(variable, {})}
        )

    def total(self, attribute: str, feature: str = "") -> Quantity:
        amounts = self.amounts[attribute]
        if feature and self._tree:
            amounts = {name: amounts[name] for name in self._tree.below(feature) if name in amounts}
        return Quantity(Kind.TOTAL, attribute, feature, amounts)


def unit_of_values(variable: Variable) -> str:
    """That of its values, as in `90 cm`, or else the one that its name ends in, as in `Width (cm)`."""
    return variable.unit or unit_in_name(variable.name)


def unit_in_name(name: str) -> str:
    found = _UNIT_IN_NAME.search(name)
    return found[1] if found and size_of(found[1]) else ""


def units_of(quantity: Quantity, vocabulary: Vocabulary) -> list[str]:
    """None or one, unless its amounts came with different units of their own."""
    if quantity.kind is Kind.NUMBER:
        unit = unit_of_values(vocabulary[quantity.subject])
        return [unit] if unit else []
    attributes = vocabulary.derived(Attributes)
    units: list[str] = []
    for (attribute, choice), unit in attributes.own_units.items():
        is_counted = attribute == quantity.attribute and choice.variable in quantity.amounts
        if is_counted and not any(same_unit(unit, other) for other in units):
            units.append(unit)
    if not units and attributes.units.get(quantity.attribute):
        units.append(attributes.units[quantity.attribute])
    return units
