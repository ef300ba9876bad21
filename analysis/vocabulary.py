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

YES, NO = YES_NO = ("yes", "no")
_YES_NO_WORDS = (YES_NO, ("true", "false"))

Attribute: TypeAlias = "str | bool | Decimal | list[Attribute] | dict[str, Attribute]"
T = TypeVar("T")
CODE = "code"


def plain(attribute: Attribute) -> Attribute:
    """FeatureIDE's attributes can come as `{type …, value …, unit …}`."""
    return (
        attribute.get("value", attribute)
        if isinstance(attribute, dict) and "type" in attribute
        else attribute
    )


class Choice(NamedTuple):
    variable: str
    value: str


@dataclass(frozen=True)
class Variable:
    """Its own `attributes` count in sums only if it is a yes/no variable, and then when it is chosen."""

    name: str
    values: tuple[str, ...] = YES_NO
    description: str = ""
    value_descriptions: Mapping[str, str] = field(default_factory=dict)
    attributes: Mapping[str, Attribute] = field(default_factory=dict)
    value_attributes: Mapping[str, Mapping[str, Attribute]] = field(default_factory=dict)

    def attributes_of(self, value: str) -> Mapping[str, Attribute]:
        own = self.value_attributes.get(value, {})
        return {**self.attributes, **own} if self.attributes and value == self.yes else own

    def with_values(self, values: Iterable[str], renamed: Mapping[str, str] | None = None) -> "Variable":
        """With these values, each keeping its description and attributes. `renamed` maps old names to new.

        A yes/no variable holds the attributes of its "yes" itself, so they move when it stops or starts
        being one.
        """
        new = replace(self, values=tuple(values))
        own = {} if self.yes else dict(self.attributes)
        descriptions = {}
        attributes = {}
        for former in self.values:
            value = (renamed or {}).get(former, former)
            if value not in new.value_names:
                continue
            if former in self.value_descriptions:
                descriptions[value] = self.value_descriptions[former]
            if value == new.yes:
                own |= self.attributes_of(former)
            elif self.attributes_of(former):
                attributes[value] = self.attributes_of(former)
        return replace(new, attributes=own, value_descriptions=descriptions, value_attributes=attributes)

    @property
    def stray_amounts(self) -> dict[str, Decimal]:
        """Those of its own attributes that are numbers and count for no value, as it has no "yes"."""
        own = {} if self.yes else self.attributes
        plainly = {name: plain(attribute) for name, attribute in own.items() if name.casefold() != CODE}
        return {name: amount for name, amount in plainly.items() if isinstance(amount, Decimal)}

    @cached_property
    def codes(self) -> dict[str, str]:
        """By value, for those that have an attribute `code`."""
        found = ((value, key, it) for value in self.values for key, it in self.attributes_of(value).items())
        codes = {value: plain(it) for value, key, it in found if key.casefold() == CODE}
        return {
            value: code if isinstance(code, str) else f"{code:f}"
            for value, code in codes.items()
            if isinstance(code, str | Decimal)
        }

    @cached_property
    def value_names(self) -> Names:
        return Names(self.values)

    @cached_property
    def yes(self) -> str | None:
        """The value that the bare name stands for, if this is a yes/no variable."""
        if len(self.values) != 2:
            return None
        first, second = self.values
        words = first.lower(), second.lower()
        return first if words in _YES_NO_WORDS else second if words[::-1] in _YES_NO_WORDS else None

    @cached_property
    def numbers(self) -> dict[str, Decimal] | None:
        """Each value as a number, if all are numbers, or numbers with one and the same unit."""
        numbers = {}
        for value in self.values:
            measure = as_measure(value)
            if measure is None or measure[1] != self.unit:
                return None
            numbers[value] = measure[0]
        return numbers

    @cached_property
    def unit(self) -> str:
        """That of its first value, as in `400 Wh`."""
        measure = as_measure(self.values[0])
        return measure[1] if measure else ""

    def shared_values(self, other: "Variable") -> list[tuple[str, str]]:
        """The pairs of values at which the two variables are equal."""
        pairs = ((value, other.value_names.find(value)) for value in self.values)
        return [(own, its) for own, its in pairs if its is not None and self.value_names.find(its) == own]


class Vocabulary:
    """Immutable. Build one from unchecked input with `Declarations`."""

    def __init__(
        self,
        variables: Iterable[Variable],
        structure: Structure | None = None,
        units: Mapping[str, str] | None = None,
    ) -> None:
        self._variables = {variable.name: variable for variable in variables}
        self.structure = structure
        #: By attribute.
        self.units = units or {}
        self._derived: dict[object, Any] = {}

    def derived(self, make: Callable[["Vocabulary"], T]) -> T:
        """What `make` works out from it, kept for as long as the vocabulary is."""
        if make not in self._derived:
            self._derived[make] = make(self)
        made: T = self._derived[make]
        return made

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
            700
            + 110 * len(variable.values)
            + 400 * len(variable.value_attributes)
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
        self._values = 0

    def add(self, variable: Variable, line: int = 1, column: int = 1) -> None:
        if len(self.variables) >= limits.VARIABLES:
            raise over_limit(limits.VARIABLES, "variables", line, column)
        if self._values + len(variable.values) > limits.VALUES:
            raise over_limit(limits.VALUES, "values in all", line, column)
        if fault := self._fault(variable):
            raise InputError(Problem(fault, line, column))
        self.variables[variable.name] = variable
        self._lines[variable.name] = line
        self._values += len(variable.values)

    def take_back(self, name: str) -> Variable | None:
        """So that it can be added again, with more to it."""
        variable = self.variables.pop(name, None)
        self._values -= len(variable.values) if variable else 0
        return variable

    def vocabulary(
        self, structure: Structure | None = None, units: Mapping[str, str] | None = None
    ) -> Vocabulary:
        return Vocabulary(self.variables.values(), structure, units)

    def _fault(self, variable: Variable) -> str | None:
        if variable.name in self.variables:
            return f"{shown(variable.name)} is already declared on line {self._lines[variable.name]}."
        return name_fault(variable.name) or (None if variable.values is YES_NO else values_fault(variable))


def values_fault(variable: Variable) -> str | None:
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
