"""What rules speak of: variables, their values, and the feature tree."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, TypeVar

from analysis import limits
from analysis.names import Names, as_measure
from analysis.structure import Structure

YES = "yes"
NO = "no"
YES_NO = (YES, NO)
#: The value of a variable that does not apply.
NONE = "none"
_YES_NO_WORDS = (YES_NO, ("true", "false"))
#: The attribute that holds a value's order code, in any letter case.
CODE = "code"
#: Calculating in this context rounds nothing that is within the limits.
EXACT = Context(prec=10 * limits.DIGITS)

_BYTES_OF_A_VARIABLE = 700
_BYTES_OF_A_VALUE = 110
_BYTES_OF_A_VALUES_ATTRIBUTES = 400
_BYTES_OF_A_DEFAULT = 200

Attribute: TypeAlias = "str | bool | Decimal | list[Attribute] | dict[str, Attribute]"
T = TypeVar("T")
_Line = TypeVar("_Line", "Default", "ConditionalAmounts")


def bare_value(attribute: Attribute) -> Attribute:
    """The attribute's bare value. One from FeatureIDE can come wrapped, as `{type …, value …, unit …}`."""
    if isinstance(attribute, dict) and "type" in attribute:
        return attribute.get("value", attribute)
    return attribute


class Choice(NamedTuple):
    """A variable with one of its values, such as `colour = red`."""

    variable: str
    value: str


class Default(NamedTuple):
    """The value to prefer, always or while `when` is chosen. It forbids nothing."""

    value: str
    when: Choice | None = None


class ConditionalAmounts(NamedTuple):
    """What a value adds to sums while `when` is chosen, such as a price of 0 inside a package."""

    value: str
    when: Choice
    amounts: Mapping[str, Decimal]


@dataclass(frozen=True)
class Variable:
    """Something to decide about the product. A configuration gives it exactly one of its values.

    A yes/no variable keeps the attributes of its "yes", such as a price, in `attributes`. Any other variable
    keeps those of its values in `value_attributes`, and its `attributes` count in no sum.

    A value's amount of an attribute comes from the first of these that gives one: the `conditional_amounts`
    whose condition holds, in their order; the value's own attributes; `each`.
    """

    name: str
    values: tuple[str, ...] = YES_NO
    description: str = ""
    value_descriptions: Mapping[str, str] = field(default_factory=dict)
    attributes: Mapping[str, Attribute] = field(default_factory=dict)
    value_attributes: Mapping[str, Mapping[str, Attribute]] = field(default_factory=dict)
    #: The heading that it stands under, if any. A section has no logic.
    section: str = ""
    #: Those with a condition come first, and the first that holds wins. At most one has no condition.
    defaults: tuple[Default, ...] = ()
    #: The amounts for each unit. With a price of 45 here, the value `3` costs 135.
    each: Mapping[str, Decimal] = field(default_factory=dict)
    conditional_amounts: tuple[ConditionalAmounts, ...] = ()

    def attributes_of(self, value: str) -> Mapping[str, Attribute]:
        """The value's attributes while no condition holds."""
        attributes = self.stated_attributes_of(value)
        measure = as_measure(value) if self.each else None
        if measure is None:
            return attributes
        for_units = {name: EXACT.multiply(amount, measure.number) for name, amount in self.each.items()}
        return {**for_units, **attributes}

    def stated_attributes_of(self, value: str) -> Mapping[str, Attribute]:
        """The attributes that are given for this very value, without those that follow from `each`."""
        attributes = self.value_attributes.get(value, {})
        if self.attributes and value == self.yes:
            return {**self.attributes, **attributes}
        return attributes

    @property
    def has_attributes(self) -> bool:
        return bool(self.attributes or self.value_attributes or self.each or self.conditional_amounts)

    @property
    def conditions(self) -> list[Choice]:
        """The choices that its defaults and amounts depend on."""
        of_defaults = [default.when for default in self.defaults if default.when]
        of_amounts = [line.when for line in self.conditional_amounts]
        return list(dict.fromkeys(of_defaults + of_amounts))

    def default_with(self, choices: Mapping[str, str]) -> str | None:
        """The value to prefer, given these choices of other variables."""
        for value, when in self.defaults:
            if when is None or choices.get(when.variable) == when.value:
                return value
        return None

    def with_values(self, values: Iterable[str], renamed: Mapping[str, str] | None = None) -> "Variable":
        """A copy with these values, in which each keeps its description, attributes and defaults.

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
                attributes |= self.stated_attributes_of(former)
            elif self.stated_attributes_of(former):
                value_attributes[value] = self.stated_attributes_of(former)
        return replace(
            new,
            attributes=attributes,
            value_descriptions=descriptions,
            value_attributes=value_attributes,
            defaults=_following(self.defaults, new_names, new.value_names),
            conditional_amounts=_following(self.conditional_amounts, new_names, new.value_names),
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

    @property
    def no(self) -> str | None:
        """The value that means no. `None` unless this is a yes/no variable."""
        if self.yes is None:
            return None
        first, second = self.values
        return second if first == self.yes else first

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


def _following(lines: tuple[_Line, ...], new_names: Mapping[str, str], values: Names) -> tuple[_Line, ...]:
    """The lines under their values' new names, without those whose value is gone."""
    renamed = [line._replace(value=new_names.get(line.value, line.value)) for line in lines]
    return tuple(line for line in renamed if line.value in values)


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
            + _BYTES_OF_A_VALUES_ATTRIBUTES * len(variable.conditional_amounts)
            + _BYTES_OF_A_DEFAULT * len(variable.defaults)
            + len(variable.description)
            for variable in self
        )

    @cached_property
    def names(self) -> Names:
        return Names(self._variables)

    @cached_property
    def sections(self) -> dict[str, list[Variable]]:
        """The variables under each heading. The headings are in the order of their first variables."""
        sections: dict[str, list[Variable]] = {}
        for variable in self:
            if variable.section:
                sections.setdefault(variable.section, []).append(variable)
        return sections

    def is_pick_any(self, section: str) -> bool:
        """Whether all the section's variables are yes/no, so that it is shown as a list of ticks."""
        return all(variable.yes for variable in self.sections[section])
