"""A vocabulary with one thing added or taken away. Each function raises `InputError` if it cannot be done."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NoReturn

from analysis.errors import InputError, Problem
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from analysis.names import name_fault, shown
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Attribute, Choice, Declarations, Variable, Vocabulary


def with_variable(old: Vocabulary, variable: Variable, parent: str = "") -> Vocabulary:
    """With a `parent`, the variable becomes an optional feature under it."""
    _require_unused(old, variable.name)
    tree = old.structure
    if parent:
        if tree is None or parent not in tree.features:
            _refuse(f"{shown(parent)} is not a feature of the tree.")
        tree = Structure(tree.root, (*tree.groups, Group(parent, GroupKind.OPTIONAL, (variable.name,))))
    return checked([*old, variable], tree, old.units)


def with_values(old: Vocabulary, name: str, values: Sequence[str]) -> Vocabulary:
    return changed(old, widened(old[name], values))


def widened(variable: Variable, values: Sequence[str]) -> Variable:
    _require_new_values(variable, values)
    new = variable.with_values([*variable.values, *values])
    _require_same_amounts(variable, new)
    return new


def without_value(old: Vocabulary, name: str, value: str) -> Vocabulary:
    variable = old[name]
    new = variable.with_values(other for other in variable.values if other != value)
    _require_same_amounts(variable, new)
    return changed(old, new)


def without_variable(old: Vocabulary, name: str) -> Vocabulary:
    if len(old) == 1:
        _refuse("A knowledge base needs at least one variable.")
    tree = old.structure
    if tree and name in tree.features:
        if name == tree.root or tree.groups_of(name):
            _refuse(
                f"{shown(name)} is the root or has parts of its own. Only a leaf of the tree can be removed."
            )
        groups = (
            replace(group, children=tuple(c for c in group.children if c != name)) for group in tree.groups
        )
        tree = Structure(tree.root, tuple(group for group in groups if group.children))
    return Vocabulary((variable for variable in old if variable.name != name), tree, old.units)


def renamed(old: Vocabulary, rename: Rename) -> Vocabulary:
    if rename.value is None:
        _require_unused(old, rename.to)
    else:
        _require_new_values(old[rename.variable], [rename.to])
    new = rename.vocabulary(old)
    if rename.value is not None:
        _require_same_amounts(old[rename.variable], new[rename.variable])
    return checked(new, new.structure, old.units)


def changed(old: Vocabulary, new: Variable) -> Vocabulary:
    return checked(
        (new if variable.name == new.name else variable for variable in old), old.structure, old.units
    )


def checked(variables: Iterable[Variable], tree: Structure | None, units: Mapping[str, str]) -> Vocabulary:
    declared = Declarations()
    for variable in variables:
        declared.add(variable)
        if tree and variable.name in tree.features and variable.yes is None:
            _refuse(f"{shown(variable.name)} is a feature of the tree, so its values must be yes and no.")
    return declared.vocabulary(tree, units)


def _require_unused(vocabulary: Vocabulary, name: str) -> None:
    if name in vocabulary:
        _refuse(f"There is already a variable {shown(name)}.")


def _require_new_values(variable: Variable, values: Sequence[str]) -> None:
    for value in values:
        if value in variable.value_names:
            _refuse(f"{shown(variable.name)} already has the value {shown(value)}.")


def _require_same_amounts(old: Variable, new: Variable) -> None:
    """A stray amount would begin to count if its variable became a yes/no one."""
    if new.yes is None:
        return
    for attribute, amount in old.stray_amounts.items():
        _refuse(
            f"{shown(old.name)} has the {attribute} {amount:f}, which counts for none of its values, "
            f"and would begin to count for {shown(new.yes)}. "
            f"First set the {attribute} of one of its values, if only to 0."
        )


def _refuse(message: str) -> NoReturn:
    raise InputError(Problem(message))


def with_attributes(
    old: Vocabulary, changes: Mapping[Choice, Mapping[str, "Attribute | None"]], units: Mapping[str, str]
) -> Vocabulary:
    """`None` removes an attribute, and an empty unit its unit.

    Once a value has been given an attribute, or had it removed, its variable's stray amount of it is dropped.
    """
    for attribute, unit in units.items():
        fault = name_fault(attribute) or _unit_fault(unit)
        if unit and fault:
            _refuse(f"The unit of {shown(attribute)} cannot be set. {fault}")
    variables = {variable.name: variable for variable in old}
    for (name, value), wanted in changes.items():
        variables[name] = _with_attributes_of(variables[name], value, wanted, old.derived(Attributes).units)
    all_units = {**old.units, **units}
    return checked(
        variables.values(), old.structure, {name: unit for name, unit in all_units.items() if unit}
    )


def _unit_fault(unit: str) -> str | None:
    return "A unit cannot hold a line break or another control character." if name_fault(unit) else None


def _with_attributes_of(
    variable: Variable, value: str, wanted: Mapping[str, "Attribute | None"], units: Mapping[str, str]
) -> Variable:
    for fault in filter(None, map(name_fault, wanted)):
        _refuse(fault)
    after = dict(variable.attributes_of(value))
    for key, attribute in wanted.items():
        if attribute is None:
            after.pop(key, None)
        else:
            after[key] = _like(after.get(key), attribute, units.get(key, ""))
    if value == variable.yes:
        own = after
        of_values = {**variable.value_attributes, value: {}}
    else:
        settled = variable.stray_amounts.keys() & wanted.keys()
        own = {key: attribute for key, attribute in variable.attributes.items() if key not in settled}
        of_values = {**variable.value_attributes, value: after}
    filled = {other: attributes for other, attributes in of_values.items() if attributes}
    return replace(variable, attributes=own, value_attributes=filled)


def _like(old: "Attribute | None", new: Attribute, unit: str) -> Attribute:
    """FeatureIDE's type and switches stay with a new amount, which is in the attribute's `unit`."""
    if not (isinstance(old, dict) and old.get("type") in ("double", "long") and isinstance(new, Decimal)):
        return new
    typed: dict[str, Attribute] = {**old, "type": "double", "value": new}
    if "unit" in typed:
        typed["unit"] = unit
    return typed
