"""A vocabulary with one thing added or taken away. Each function raises `InputError` if it cannot be done."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NoReturn

from analysis.errors import InputError, Problem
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
    _require_new_values(old[name], values)
    return changed(old, replace(old[name], values=(*old[name].values, *values)))


def without_value(old: Vocabulary, name: str, value: str) -> Vocabulary:
    variable = old[name]
    values = tuple(other for other in variable.values if other != value)
    descriptions = {other: text for other, text in variable.value_descriptions.items() if other != value}
    attributes = {other: own for other, own in variable.value_attributes.items() if other != value}
    return changed(
        old, replace(variable, values=values, value_descriptions=descriptions, value_attributes=attributes)
    )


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


def _refuse(message: str) -> NoReturn:
    raise InputError(Problem(message))


def with_attributes(
    old: Vocabulary, changes: Mapping[Choice, Mapping[str, "Attribute | None"]], units: Mapping[str, str]
) -> Vocabulary:
    """`None` removes an attribute, and an empty unit its unit.

    Those of a yes/no variable's "yes" are its own.
    """
    variables = {variable.name: variable for variable in old}
    for (name, value), wanted in changes.items():
        variable = variables[name]
        for fault in filter(None, map(name_fault, wanted)):
            _refuse(fault)
        before = variable.attributes_of(value)
        after = {
            key: _like(before.get(key), it) for key, it in {**before, **wanted}.items() if it is not None
        }
        of_values = {**variable.value_attributes, value: {} if value == variable.yes else after}
        variables[name] = replace(
            variable,
            attributes=after if value == variable.yes else variable.attributes,
            value_attributes={own: attributes for own, attributes in of_values.items() if attributes},
        )
    return checked(
        variables.values(),
        old.structure,
        {name: unit for name, unit in {**old.units, **units}.items() if unit},
    )


def _like(old: "Attribute | None", new: Attribute) -> Attribute:
    """FeatureIDE's type and unit stay with a new amount."""
    is_typed = isinstance(old, dict) and old.get("type") in ("double", "long") and isinstance(new, Decimal)
    return {**old, "type": "double", "value": new} if is_typed and isinstance(old, dict) else new
