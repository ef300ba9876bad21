"""What rules speak of: variables, their values, and the feature tree."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, TypeVar

from analysis import limits
from analysis.errors import InputError, Problem, over_limit
from analysis.names import Names, as_measure, name_fault, shown
from analysis.structure import Structure

YES = "yes"
NO = "no"
YES_NO = (YES, NO)
_YES_NO_WORDS = (YES_NO, ("true", "false"))
#: The attribute that holds a value's order code, in any letter case.
CODE = "code"

_BYTES_OF_A_VARIABLE = 700
_BYTES_OF_A_VALUE = 110
_BYTES_OF_A_VALUES_ATTRIBUTES = 400

Attribute: TypeAlias = "str | bool | Decimal | list[Attribute] | dict[str, Attribute]"
T = TypeVar("T")


def bare_value(attribute: Attribute) -> Attribute:
    """The attribute's bare value. One from FeatureIDE can come wrapped, as `{type …, value …, unit …}`."""
    if isinstance(attribute, dict) and "type" in attribute:
        return attribute.get("value", attribute)
    return attribute


class Choice(NamedTuple):
    """A variable with one of its values, such as `colour = red`."""

    variable: str
    value: str


@dataclass(frozen=True)
class Variable:
    """Something to decide about the product. A configuration gives it exactly one of its values.

    A yes/no variable keeps the attributes of its "yes", such as a price, in `attributes`. Any other variable
    keeps those of its values in `value_attributes`, and its `attributes` count in no sum.
    """

    name: str
    values: tuple[str, ...] = YES_NO
    description: str = ""
    value_descriptions: Mapping[str, str] = field(default_factory=dict)
    attributes: Mapping[str, Attribute] = field(default_factory=dict)
    value_attributes: Mapping[str, Mapping[str, Attribute]] = field(default_factory=dict)

    def attributes_of(self, value: str) -> Mapping[str, Attribute]:
        attributes = self.value_attributes.get(value, {})
        if self.attributes and value == self.yes:
            return {**self.attributes, **attributes}
        return attributes

    def with_values(self, values: Iterable[str], renamed: Mapping[str, str] | None = None) -> "Variable":
        """A copy with these values, in which each keeps its description and attributes.

        `renamed` maps old names of values to new ones. If the variable stops or starts being yes/no, the
        attributes of its "yes" move between `attributes` and `value_attributes`.
        """
        new_names = renamed or {}
        new = replace(self, values=tuple(values))
        attributes = {} if self.yes else dict(self.attributes)
        descriptions = {}
        value_attributes = {}
        for former in self.values:
            value = new_names.get(former, former)
            if value not in new.value_names:
                continue
            if former in self.value_descriptions:
                descriptions[value] = self.value_descriptions[former]
            if value == new.yes:
                attributes |= self.attributes_of(former)
            elif self.attributes_of(former):
                value_attributes[value] = self.attributes_of(former)
        return replace(
            new, attributes=attributes, value_descriptions=descriptions, value_attributes=value_attributes
        )

    @property
    def stray_amounts(self) -> dict[str, Decimal]:
        """The numbers among its own attributes that no sum counts, because it is not a yes/no variable."""
        if self.yes:
            return {}
        amounts = {}
        for name, attribute in self.attributes.items():
            amount = bare_value(attribute)
            if name.casefold() != CODE and isinstance(amount, Decimal):
                amounts[name] = amount
        return amounts

    @cached_property
    def codes(self) -> dict[str, str]:
        """The code of each value that has an attribute `code`."""
        codes = {}
        for value in self.values:
            code = _code_among(self.attributes_of(value))
            if isinstance(code, str):
                codes[value] = code
            elif isinstance(code, Decimal):
                codes[value] = f"{code:f}"
        return codes

    @cached_property
    def value_names(self) -> Names:
        return Names(self.values)

    @cached_property
    def yes(self) -> str | None:
        """The value that means yes, such as `yes` or `True`. `None` unless this is a yes/no variable."""
        if len(self.values) != 2:
            return None
        first, second = self.values
        if (first.lower(), second.lower()) in _YES_NO_WORDS:
            return first
        if (second.lower(), first.lower()) in _YES_NO_WORDS:
            return second
        return None

    @cached_property
    def numbers(self) -> dict[str, Decimal] | None:
        """Each value as a number, if all are numbers, or numbers with one and the same unit."""
        numbers = {}
        for value in self.values:
            measure = as_measure(value)
            if measure is None or measure.unit != self.unit:
                return None
            numbers[value] = measure.number
        return numbers

    @cached_property
    def unit(self) -> str:
        """The unit of its first value, such as `Wh` for `400 Wh`, or an empty text."""
        measure = as_measure(self.values[0])
        return measure.unit if measure else ""

    def shared_values(self, other: "Variable") -> list[tuple[str, str]]:
        """The pairs of values at which the two variables are equal, such as `4` here and `4.0` there."""
        pairs = []
        for value in self.values:
            counterpart = other.value_names.find(value)
            if counterpart is not None and self.value_names.find(counterpart) == value:
                pairs.append((value, counterpart))
        return pairs


def _code_among(attributes: Mapping[str, Attribute]) -> "Attribute | None":
    codes = [attribute for name, attribute in attributes.items() if name.casefold() == CODE]
    return bare_value(codes[-1]) if codes else None


class Vocabulary:
    """The variables of a product in their order, with its feature tree and units. It never changes.

    It checks nothing. Build one from unchecked input with `Declarations`.
    """

    def __init__(
        self,
        variables: Iterable[Variable],
        structure: Structure | None = None,
        units: Mapping[str, str] | None = None,
    ) -> None:
        self._variables = {variable.name: variable for variable in variables}
        self.structure = structure
        #: The unit of each attribute that has one, such as `EUR` for `price`.
        self.units = units or {}
        self._derived: dict[object, Any] = {}

    def derived(self, make: Callable[["Vocabulary"], T]) -> T:
        """`make(vocabulary)`, worked out once and then kept for as long as the vocabulary is."""
        if make not in self._derived:
            self._derived[make] = make(self)
        result: T = self._derived[make]
        return result

    def __getitem__(self, name: str) -> Variable:
        return self._variables[name]

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def __iter__(self) -> Iterator[Variable]:
        return iter(self._variables.values())

    def __len__(self) -> int:
        return len(self._variables)

    def has(self, choice: Choice) -> bool:
        return choice.variable in self and choice.value in self[choice.variable].value_names

    @property
    def size(self) -> int:
        """An estimate of the bytes that it holds, once every variable has been used."""
        return sum(
            _BYTES_OF_A_VARIABLE
            + _BYTES_OF_A_VALUE * len(variable.values)
            + _BYTES_OF_A_VALUES_ATTRIBUTES * len(variable.value_attributes)
            + len(variable.description)
            for variable in self
        )

    @cached_property
    def names(self) -> Names:
        return Names(self._variables)


class Declarations:
    """Gathers variables one by one, and refuses bad names, repeats and whatever passes the limits."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self._lines: dict[str, int] = {}
        self._value_count = 0

    def add(self, variable: Variable, line: int = 1, column: int = 1) -> None:
        if len(self.variables) >= limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", line, column)
        if self._value_count + len(variable.values) > limits.VALUES:
            raise over_limit(limits.VALUES, "values in all", line, column)
        if fault := self._fault(variable):
            raise InputError(Problem(fault, line, column))
        self.variables[variable.name] = variable
        self._lines[variable.name] = line
        self._value_count += len(variable.values)

    def take_back(self, name: str) -> Variable | None:
        """Removes and gives the variable, if it is declared, so that it can be added again with changes."""
        variable = self.variables.pop(name, None)
        if variable:
            self._value_count -= len(variable.values)
        return variable

    def vocabulary(
        self, structure: Structure | None = None, units: Mapping[str, str] | None = None
    ) -> Vocabulary:
        return Vocabulary(self.variables.values(), structure, units)

    def _fault(self, variable: Variable) -> str | None:
        if variable.name in self.variables:
            return f"{shown(variable.name)} is already declared on line {self._lines[variable.name]}."
        if fault := name_fault(variable.name):
            return fault
        if variable.values is YES_NO:  # Most variables of a large model have these, which need no check.
            return None
        return _values_fault(variable)


def _values_fault(variable: Variable) -> str | None:
    name = shown(variable.name)
    if not variable.values:
        return f"{name} needs at least one value."
    if len(variable.values) > limits.VALUES_PER_VARIABLE:
        return f"{name} has more than {limits.VALUES_PER_VARIABLE:,} values, which is the limit."
    seen: set[str] = set()
    for value in variable.values:
        if value in seen:
            return f"{name} has the value {shown(value)} twice."
        if fault := name_fault(value):
            return fault
        seen.add(value)
    return None
