"""Changes to a vocabulary: adding, removing and renaming variables and values, and setting attributes.

A vocabulary is immutable, so each function gives a new one. It raises `InputError` if the change is refused.

A stray amount is a number, such as a price, that stands on a variable itself although the variable is not a
yes/no one. It belongs to none of the values, so no sum counts it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NoReturn, TypeAlias

from analysis.declarations import Declarations
from analysis.errors import InputError, Problem
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from analysis.names import as_measure, first_few, listed, name_fault, shown
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Attribute, Choice, Variable, Vocabulary

#: The new attributes of one value, by name. `None` removes one.
_AttributeChanges: TypeAlias = Mapping[str, "Attribute | None"]
_MOST_NAMED = 5


def with_variable(old: Vocabulary, variable: Variable, parent: str = "") -> Vocabulary:
    """Adds a variable. With a `parent`, it becomes an optional feature under that."""
    _require_unused(old, variable.name)
    tree = old.structure
    if parent:
        if tree is None or parent not in tree.features:
            _refuse(f"{shown(parent)} is not a feature of the tree.")
        group = Group(parent, GroupKind.OPTIONAL, (variable.name,))
        tree = Structure(tree.root, (*tree.groups, group))
    return checked_vocabulary([*old, variable], tree, old.units)


def with_values(old: Vocabulary, name: str, values: Sequence[str]) -> Vocabulary:
    return with_replaced_variable(old, variable_with_values(old[name], values))


def variable_with_values(variable: Variable, values: Sequence[str]) -> Variable:
    """The variable with these further values."""
    _require_new_values(variable, values)
    new = variable.with_values([*variable.values, *values])
    _require_same_amounts(variable, new)
    return new


def without_value(old: Vocabulary, name: str, value: str) -> Vocabulary:
    variable = old[name]
    if any(default.value == value for default in variable.defaults):
        _refuse(f"{shown(value)} is a default of {shown(name)}. First change that default, or remove it.")
    _require_no_dependants(old, shown(value), [Choice(name, value)], ", or retire the value instead")
    new = variable.with_values(other for other in variable.values if other != value)
    _require_same_amounts(variable, new)
    return with_replaced_variable(old, new)


def without_variable(old: Vocabulary, name: str) -> Vocabulary:
    if len(old) == 1:
        _refuse("A knowledge base needs at least one variable.")
    _require_no_dependants(old, shown(name), [Choice(name, value) for value in old[name].values])
    tree = old.structure
    if tree and name in tree.features:
        tree = _without_leaf(tree, name)
    variables = [variable for variable in old if variable.name != name]
    return Vocabulary(variables, tree, old.units)


def _require_no_dependants(
    vocabulary: Vocabulary, removed: str, choices: Iterable[Choice], otherwise: str = ""
) -> None:
    """Refuses to remove choices that another variable's default or amount has as its condition."""
    gone = set(choices)
    dependants = [variable.name for variable in vocabulary if not gone.isdisjoint(variable.conditions)]
    if not dependants:
        return
    named = first_few(dependants, _MOST_NAMED, shown)
    _refuse(
        f"A default or an amount of {listed(named)} depends on {removed}. "
        f"First remove those conditions{otherwise}."
    )


def _without_leaf(tree: Structure, name: str) -> Structure:
    """The tree without a feature, and without its group if that has no other."""
    if name == tree.root or tree.groups_of(name):
        _refuse(f"{shown(name)} is the root or has parts of its own. Only a leaf of the tree can be removed.")
    groups = []
    for group in tree.groups:
        children = tuple(child for child in group.children if child != name)
        if children:
            groups.append(replace(group, children=children))
    return Structure(tree.root, tuple(groups))


def renamed(old: Vocabulary, rename: Rename) -> Vocabulary:
    if rename.value is None:
        _require_unused(old, rename.to)
        new = rename.vocabulary(old)
    else:
        _require_new_values(old[rename.variable], [rename.to])
        _require_same_count(old[rename.variable], rename.value, rename.to)
        new = rename.vocabulary(old)
        _require_same_amounts(old[rename.variable], new[rename.variable])
    return checked_vocabulary(new, new.structure, old.units)


def with_replaced_variable(old: Vocabulary, new: Variable) -> Vocabulary:
    """The vocabulary with `new` in place of the variable of that name."""
    variables = [new if variable.name == new.name else variable for variable in old]
    return checked_vocabulary(variables, old.structure, old.units)


def checked_vocabulary(
    variables: Iterable[Variable], tree: Structure | None, units: Mapping[str, str]
) -> Vocabulary:
    """A vocabulary of these parts. It refuses what a file would be refused for, such as a bad name."""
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
    """Refuses to make a variable a yes/no one while it has a stray amount, which would begin to count."""
    if new.yes is None or not old.stray_amounts:
        return
    attribute, amount = next(iter(old.stray_amounts.items()))
    _refuse(
        f"{shown(old.name)} has the {attribute} {amount:f}, which counts for none of its values, "
        f"and would begin to count for {shown(new.yes)}. "
        f"First set the {attribute} of one of its values, if only to 0."
    )


def _require_same_count(variable: Variable, value: str, new_name: str) -> None:
    """Refuses to give a value another number while its amounts are worked out from that number."""
    if variable.each and as_measure(value) != as_measure(new_name):
        attribute = next(iter(variable.each))
        _refuse(
            f"{shown(variable.name)} has a {attribute} for each unit, so the new name would change the "
            f"{attribute} of {shown(value)}. Add {shown(new_name)} as a new value instead."
        )


def _refuse(message: str) -> NoReturn:
    raise InputError(Problem(message))


def with_attributes(
    old: Vocabulary, changes: Mapping[Choice, _AttributeChanges], units: Mapping[str, str]
) -> Vocabulary:
    """Sets attributes of values, and units of attributes. An empty unit removes the one that was there.

    Once a value has been given an attribute, or had it removed, its variable's stray amount of it is dropped.
    """
    for attribute, unit in units.items():
        if unit:
            _require_valid_unit(attribute, unit)
    old_units = old.derived(Attributes).units
    variables = {variable.name: variable for variable in old}
    for (name, value), value_changes in changes.items():
        variables[name] = _with_value_attributes(variables[name], value, value_changes, old_units)
    all_units = {**old.units, **units}
    new_units = {attribute: unit for attribute, unit in all_units.items() if unit}
    return checked_vocabulary(variables.values(), old.structure, new_units)


def _require_valid_unit(attribute: str, unit: str) -> None:
    cannot_be_set = f"The unit of {shown(attribute)} cannot be set."
    if fault := name_fault(attribute):
        _refuse(f"{cannot_be_set} {fault}")
    if name_fault(unit):
        _refuse(f"{cannot_be_set} A unit cannot hold a line break or another control character.")


def _with_value_attributes(
    variable: Variable, value: str, changes: _AttributeChanges, units: Mapping[str, str]
) -> Variable:
    new_attributes = _changed_attributes(variable.stated_attributes_of(value), changes, units)
    by_value = dict(variable.value_attributes)
    if value == variable.yes:
        # A yes/no variable holds the attributes of its "yes" itself.
        of_variable = new_attributes
        by_value[value] = {}
    else:
        dropped = variable.stray_amounts.keys() & changes.keys()
        of_variable = {name: stored for name, stored in variable.attributes.items() if name not in dropped}
        by_value[value] = new_attributes
    not_empty = {name: attributes for name, attributes in by_value.items() if attributes}
    return replace(variable, attributes=of_variable, value_attributes=not_empty)


def _changed_attributes(
    old: Mapping[str, Attribute], changes: _AttributeChanges, units: Mapping[str, str]
) -> dict[str, Attribute]:
    attributes = dict(old)
    for name, attribute in changes.items():
        if fault := name_fault(name):
            _refuse(fault)
        if attribute is None:
            attributes.pop(name, None)
        else:
            attributes[name] = _in_form_of(old.get(name), attribute, units.get(name, ""))
    return attributes


def _in_form_of(old: "Attribute | None", new: Attribute, unit: str) -> Attribute:
    """The attribute to store when the value `new` replaces `old`. `unit` is the unit that `new` is in.

    An amount from FeatureIDE is a mapping, such as `{type "long", value 3, recursive true}`. It stays a
    mapping with its other keys, and gets the new value and the type "double".
    """
    if not isinstance(new, Decimal) or not isinstance(old, dict) or old.get("type") not in ("double", "long"):
        return new
    typed: dict[str, Attribute] = {**old, "type": "double", "value": new}
    if "unit" in typed:
        typed["unit"] = unit
    return typed
