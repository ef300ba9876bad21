"""What a sum can add up: a variable's number, an attribute of its value, or an attribute's total."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from typing import TypeAlias

from analysis.language.cases import AmountWhen
from analysis.names import Names
from analysis.units import is_currency, same_unit, size_of
from analysis.vocabulary import Choice, Variable, Vocabulary, bare_value

#: What each choice adds to a sum, by variable and value. A value that is left out counts as 0.
Amounts: TypeAlias = Mapping[str, Mapping[str, Decimal]]
#: What choices add instead while a condition holds, by variable and value. The first line that holds wins.
AmountsWhen: TypeAlias = Mapping[str, Mapping[str, Sequence[AmountWhen]]]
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
    It carries its amounts, so that it means the same under any vocabulary. They do not count for equality.
    """

    kind: Kind
    attribute: str = ""
    subject: str = ""
    #: Has every variable that is counted, even one whose amounts are all `conditional`.
    amounts: Amounts = field(default_factory=dict, compare=False, repr=False)
    conditional: AmountsWhen = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def number(cls, variable: Variable) -> "Quantity":
        """The quantity for a variable whose values are numbers."""
        return cls(Kind.NUMBER, "", variable.name, {variable.name: variable.numbers or {}})

    @property
    def conditional_lines(self) -> Iterator[AmountWhen]:
        for by_value in self.conditional.values():
            for lines in by_value.values():
                yield from lines

    @property
    def variables(self) -> list[str]:
        """The variables that it counts, and then those that their amounts depend on. Some may repeat."""
        in_conditions = {line.when.variable: None for line in self.conditional_lines}
        return [*self.amounts, *in_conditions]


class Attributes:
    """The attributes of a vocabulary that are numbers. Get them with `vocabulary.derived(Attributes)`."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tree = vocabulary.structure
        #: By attribute, variable and value, while no condition holds.
        #: A variable whose amounts all have a condition is there too, without any value.
        self.amounts: dict[str, dict[str, dict[str, Decimal]]] = {}
        #: The amounts that have a condition, by attribute, variable and value.
        self.conditional: dict[str, dict[str, dict[str, list[AmountWhen]]]] = {}
        #: Each attribute's unit: the declared one, or else the first that one of its amounts came with.
        self.units: dict[str, str] = {}
        #: FeatureIDE gives each amount a unit of its own. It is left out if the attribute has a declared one.
        self.units_by_choice: dict[tuple[str, Choice], str] = {}
        for variable in vocabulary:
            if variable.has_attributes:
                for value in variable.values:
                    self._add_value(variable, value, vocabulary.units)
                self._add_conditional_amounts(variable)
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

    def _add_conditional_amounts(self, variable: Variable) -> None:
        for value, when, amounts in variable.conditional_amounts:
            for attribute, amount in amounts.items():
                self.amounts.setdefault(attribute, {}).setdefault(variable.name, {})
                by_value = self.conditional.setdefault(attribute, {}).setdefault(variable.name, {})
                by_value.setdefault(value, []).append(AmountWhen(when, amount))

    def lines_of(self, attribute: str, choice: Choice) -> Sequence[AmountWhen]:
        """The choice's amounts that have a condition. The first that holds wins."""
        by_value = self.conditional.get(attribute, {}).get(choice.variable, {})
        return by_value.get(choice.value, ())

    def amount_of(self, attribute: str, choice: Choice, choices: Mapping[str, str]) -> Decimal | None:
        """What the choice adds beside these other choices, or `None` if it has no amount there.

        A condition on a variable that is not among `choices` does not hold.
        """
        for when, amount in self.lines_of(attribute, choice):
            if choices.get(when.variable) == when.value:
                return amount
        by_value = self.amounts.get(attribute, {}).get(choice.variable, {})
        return by_value.get(choice.value)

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
        return self._quantity(Kind.ATTRIBUTE, attribute, variable, {variable: by_value})

    def total(self, attribute: str, feature: str = "") -> Quantity:
        """The attribute's total over all variables, or over a feature and those below it."""
        amounts = self.amounts[attribute]
        if feature and self._tree:
            amounts = {name: amounts[name] for name in self._tree.below(feature) if name in amounts}
        return self._quantity(Kind.TOTAL, attribute, feature, amounts)

    def _quantity(self, kind: Kind, attribute: str, subject: str, amounts: Amounts) -> Quantity:
        if attribute not in self.conditional:
            return Quantity(kind, attribute, subject, amounts)
        of_all = self.conditional[attribute]
        conditional = {name: of_all[name] for name in amounts if name in of_all}
        return Quantity(kind, attribute, subject, amounts, conditional)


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
