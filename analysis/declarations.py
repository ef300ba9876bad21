"""Builds a vocabulary from unchecked input, and refuses what no vocabulary may have."""

from collections.abc import Mapping

from analysis import limits
from analysis.errors import InputError, Problem, Problems, over_limit
from analysis.names import as_measure, name_fault, shown
from analysis.structure import Structure
from analysis.vocabulary import CODE, YES_NO, Variable, Vocabulary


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

    def amend(self, variable: Variable, line: int) -> None:
        """Puts the variable in the place of the declared one of its name, which has the same values."""
        if fault := _details_fault(variable):
            raise InputError(Problem(fault, line))
        self.variables[variable.name] = variable

    def take_back(self, name: str) -> Variable | None:
        """Removes and gives the variable, if it is declared, so that it can be added again with changes."""
        variable = self.variables.pop(name, None)
        if variable:
            self._value_count -= len(variable.values)
        return variable

    def vocabulary(
        self, structure: Structure | None = None, units: Mapping[str, str] | None = None
    ) -> Vocabulary:
        """Refuses a default or an amount that depends on a choice that was never declared."""
        vocabulary = Vocabulary(self.variables.values(), structure, units)
        problems = Problems()
        for variable in vocabulary:
            if not variable.defaults and not variable.conditional_amounts:
                continue
            if fault := _conditions_fault(variable, vocabulary):
                problems.add(Problem(fault, self._lines[variable.name]))
        problems.raise_any()
        return vocabulary

    def _fault(self, variable: Variable) -> str | None:
        if variable.name in self.variables:
            return f"{shown(variable.name)} is already declared on line {self._lines[variable.name]}."
        if fault := name_fault(variable.name):
            return fault
        return _values_fault(variable) or _details_fault(variable)


def _values_fault(variable: Variable) -> str | None:
    if variable.values is YES_NO:  # Most variables of a large model have these, which need no check.
        return None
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


def _details_fault(variable: Variable) -> str | None:
    if not (variable.section or variable.defaults or variable.each or variable.conditional_amounts):
        return None  # This spares a large model four calls for each feature.
    return (
        _section_fault(variable)
        or _defaults_fault(variable)
        or _each_fault(variable)
        or _conditional_amounts_fault(variable)
    )


def _section_fault(variable: Variable) -> str | None:
    if variable.section and (fault := name_fault(variable.section)):
        return f"The section of {shown(variable.name)} has no proper name. {fault}"
    return None


def _defaults_fault(variable: Variable) -> str | None:
    name = shown(variable.name)
    for default in variable.defaults:
        if default.value not in variable.value_names:
            return f"{name} has no value {shown(default.value)}, so that cannot be its default."
    conditions = [default.when for default in variable.defaults]
    if conditions.count(None) > 1:
        return f"{name} has two defaults. Keep one, or give the other a condition."
    if len(set(conditions)) < len(conditions):
        return f"{name} has two defaults for the same condition. Keep one."
    if None in conditions[:-1]:
        return f"The default of {name} that has no condition must come last."
    return None


def _each_fault(variable: Variable) -> str | None:
    """Values that are no numbers, such as `none`, may stand beside the numbers. They get no amount."""
    if not variable.each:
        return None
    name = shown(variable.name)
    measures = [as_measure(value) for value in variable.values]
    units = {measure.unit for measure in measures if measure}
    if not units:
        return f"{name} has an amount for each unit, so its values must be numbers."
    if len(units) > 1:
        return f"{name} has an amount for each unit, so its numbers must all be in one unit."
    return _amounts_fault(variable.each)


def _conditional_amounts_fault(variable: Variable) -> str | None:
    for line in variable.conditional_amounts:
        name = shown(variable.name)
        if line.value not in variable.value_names:
            return f"{name} has no value {shown(line.value)}, so that cannot have an amount."
        if not line.amounts:
            return f"{name} has a condition without any amount."
        if fault := _amounts_fault(line.amounts):
            return fault
    return None


def _amounts_fault(amounts: Mapping[str, object]) -> str | None:
    for attribute in amounts:
        if attribute.casefold() == CODE:
            return "A code is no amount. It cannot be given for each unit, or with a condition."
        if fault := name_fault(attribute):
            return fault
    return None


def _conditions_fault(variable: Variable, vocabulary: Vocabulary) -> str | None:
    name = shown(variable.name)
    for condition in variable.conditions:
        other = shown(condition.variable)
        if condition.variable == variable.name:
            return f"A default or an amount of {name} can only depend on another variable."
        if condition.variable not in vocabulary:
            return f"A default or an amount of {name} depends on {other}, which is no variable."
        if not vocabulary.has(condition):
            value = shown(condition.value)
            return f"A default or an amount of {name} depends on {value}, which is no value of {other}."
    return None
