"""The product as an import would leave it, in the words of the preview: groups of options under sections.

A variable is a pick-one group. The yes/no variables of a section are together one pick-any group.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum, auto
from typing import NamedTuple

from analysis.formats.document import SourceRule
from analysis.formats.sheets.interview import Pick
from analysis.language.formulas import Formula, Implies, In, Is, Not
from analysis.names import first_few, listed
from analysis.vocabulary import CODE, Choice, Variable, Vocabulary, bare_value
from community_kb.knowledge.details import (
    MOST_PHRASES,
    amount_in_words,
    any_condition_in_words,
    condition_in_words,
    each_in_words,
)

#: A group shows no more options than this, so that it fits on one page of the preview.
MOST_OPTIONS_OF_A_GROUP = 500
_MOST_CHARACTERS = 120


class State(StrEnum):
    NEW = auto()
    #: The file no longer has it, so the preview offers to retire it.
    DROPPED = auto()
    RETIRED = auto()


@dataclass
class ShownOption:
    name: str
    code: str = ""
    #: Its price and its other attributes, such as "149 EUR · 2.5 kg".
    amounts: str = ""
    #: Each as in "0 EUR with Comfort package".
    other_amounts: list[str] = field(default_factory=list)
    #: "Default", or as in "Default with Lodge". It is empty if the option never is.
    default: str = ""
    #: What a grid says of it, as in "Not with Studio" or "Always with Lodge".
    limits: list[str] = field(default_factory=list)
    #: A `State`, if it has one in a knowledge base that exists.
    state: str = ""


@dataclass
class ShownGroup:
    #: The variable's name, or for a pick-any group the section's, which may be empty.
    name: str
    section: str
    pick: Pick
    options: list[ShownOption]
    #: How many options it has, of which `options` may be only the first.
    size: int
    #: As in "45 EUR each".
    each: str = ""


@dataclass
class ProductOutline:
    groups: list[ShownGroup] = field(default_factory=list)
    #: How many further groups there was no room for.
    more_groups: int = 0


def outline_of(
    vocabulary: Vocabulary,
    names: Collection[str],
    *,
    states: Mapping[Choice, State],
    rules: Iterable[SourceRule],
    most_options: int,
) -> ProductOutline:
    """The groups of the variables with these `names`, up to `most_options`. `rules` are the file's."""
    groups = _grouped(variable for variable in vocabulary if variable.name in names)
    wording = _Wording(vocabulary, states, _limits_in(rules))
    shown = []
    room = most_options
    for variables in groups:
        if room <= 0:
            break
        group = wording.group(variables)
        shown.append(group)
        room -= len(group.options)
    return ProductOutline(shown, more_groups=len(groups) - len(shown))


def _grouped(variables: Iterable[Variable]) -> list[list[Variable]]:
    """The variables of each group. A section's groups stand together, where its first variable does."""
    by_section: dict[str, dict[str, list[Variable]]] = {}
    for variable in variables:
        groups = by_section.setdefault(variable.section, {})
        groups.setdefault("" if variable.yes else variable.name, []).append(variable)
    in_order = []
    for groups in by_section.values():
        in_order += list(groups.values())
    return in_order


class _Limit(NamedTuple):
    #: "Not" or "Always".
    word: str
    models: list[Choice]


def _limits_in(rules: Iterable[SourceRule]) -> dict[Choice, list[_Limit]]:
    """By option, the models that lack it and those that must have it, from the rules that grids give."""
    limits: dict[Choice, list[_Limit]] = {}
    for rule in rules:
        match rule.formula:
            case Implies(Is(variable, value), Not(models)) if rule.topic.startswith("availability of "):
                limits.setdefault(Choice(variable, value), []).append(_Limit("Not", _choices_in(models)))
            case Implies(models, Is(variable, value)) if rule.topic.startswith("need for "):
                limits.setdefault(Choice(variable, value), []).append(_Limit("Always", _choices_in(models)))
    return limits


def _choices_in(models: Formula) -> list[Choice]:
    if isinstance(models, In):
        return [Choice(models.variable, value) for value in models.values]
    return [Choice(models.variable, models.value)] if isinstance(models, Is) else []


class _Wording:
    def __init__(
        self, vocabulary: Vocabulary, states: Mapping[Choice, State], limits: dict[Choice, list[_Limit]]
    ) -> None:
        self._limits = limits
        self._vocabulary = vocabulary
        self._states = states
        self._words_by_condition: dict[Choice, str] = {}

    def group(self, variables: list[Variable]) -> ShownGroup:
        first = variables[0]
        if first.yes:
            first_variables = variables[:MOST_OPTIONS_OF_A_GROUP]
            options = [self._option(variable, variable.yes or "") for variable in first_variables]
            return ShownGroup(first.section, first.section, Pick.ANY, options, len(variables))
        options = [self._option(first, value) for value in first.values[:MOST_OPTIONS_OF_A_GROUP]]
        each = each_in_words(first, self._vocabulary)
        return ShownGroup(first.name, first.section, Pick.ONE, options, len(first.values), each)

    def _option(self, variable: Variable, value: str) -> ShownOption:
        choice = Choice(variable.name, value)
        limits = self._limits.get(choice, [])
        return ShownOption(
            name=variable.name if variable.yes else value,
            code=variable.codes.get(value, ""),
            amounts=self._amounts(variable, value),
            other_amounts=self._other_amounts(variable, value),
            default=self._default(variable, value),
            limits=[f"{limit.word} {self._any_of(limit.models)}" for limit in limits if limit.models],
            state=self._states.get(choice, ""),
        )

    def _amounts(self, variable: Variable, value: str) -> str:
        parts = []
        for name, attribute in variable.attributes_of(value).items():
            content = bare_value(attribute)
            if name.casefold() == CODE:
                continue
            if isinstance(content, Decimal):
                parts.append(amount_in_words(name, content, self._vocabulary))
            elif isinstance(content, str):
                parts.append(f"{name} {content}")
        return " · ".join(parts)[:_MOST_CHARACTERS]

    def _other_amounts(self, variable: Variable, value: str) -> list[str]:
        """Models on which the option costs the same share a line."""
        conditions: dict[tuple[str, str], list[Choice]] = {}
        for line in variable.conditional_amounts:
            if line.value == value:
                amounts = [amount_in_words(*entry, self._vocabulary) for entry in line.amounts.items()]
                conditions.setdefault((listed(amounts), line.when.variable), []).append(line.when)
        lines = [f"{amounts} {self._any_of(choices)}" for (amounts, _), choices in conditions.items()]
        return first_few(lines, MOST_PHRASES)

    def _default(self, variable: Variable, value: str) -> str:
        conditions = [default.when for default in variable.defaults if default.value == value]
        if not conditions:
            return ""
        choices = [condition for condition in conditions if condition]
        if len(choices) == len(conditions):
            return f"Default {self._any_of(choices)}"
        has_exceptions = any(default.value != value for default in variable.defaults)
        return "Default otherwise" if has_exceptions and not variable.yes else "Default"

    def _any_of(self, conditions: list[Choice]) -> str:
        """As in "with Office or Lodge"."""
        return any_condition_in_words([self._in_words(condition) for condition in conditions])

    def _in_words(self, condition: Choice) -> str:
        if condition not in self._words_by_condition:
            self._words_by_condition[condition] = condition_in_words(condition, self._vocabulary)
        return self._words_by_condition[condition]
