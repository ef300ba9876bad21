"""The sections of a vocabulary and the order of its variables, and changes to them.

Variables are shown in *blocks*. A section is one block, which stands where its first variable does. A
variable without a section is a block of its own. Each change here gives a new vocabulary, in which the
variables of a section follow each other, or raises `InputError`.

The features of a tree are stored in the tree's order, after all other variables. They can be put into
sections, but not moved.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple, NoReturn

from analysis.errors import InputError, Problem
from analysis.language.editing import checked_vocabulary, with_variable
from analysis.names import shown
from analysis.vocabulary import YES_NO, Variable, Vocabulary


class Block(NamedTuple):
    section: str
    variables: list[Variable]


def blocks_of(variables: Iterable[Variable]) -> list[Block]:
    blocks = []
    by_section: dict[str, Block] = {}
    for variable in variables:
        block = by_section.get(variable.section)
        if block is None:
            block = Block(variable.section, [])
            blocks.append(block)
        if variable.section:
            by_section[variable.section] = block
        block.variables.append(variable)
    return blocks


def in_shown_order(variables: Iterable[Variable]) -> list[Variable]:
    return [variable for block in blocks_of(variables) for variable in block.variables]


def with_section(old: Vocabulary, names: Collection[str], section: str) -> Vocabulary:
    """Puts variables at the end of a section, or with an empty `section` under no heading.

    A new section stands where its first variable does.
    """
    joining = {name for name in names if old[name].section != section}
    if not joining:
        return old
    variables = _relabelled(in_shown_order(old), joining, section)
    if section in old.sections:
        staying = [variable for variable in variables if variable.name not in joining]
        variables = staying + [variable for variable in variables if variable.name in joining]
    return _stored(in_shown_order(variables), old)


def with_variable_in_section(old: Vocabulary, variable: Variable, parent: str = "") -> Vocabulary:
    """Adds a variable at the end of its section. With a `parent`, it is an optional feature under that."""
    longer = with_variable(old, replace(variable, section=""), parent)
    return with_section(longer, [variable.name], variable.section)


def with_renamed_section(old: Vocabulary, section: str, new_name: str) -> Vocabulary:
    """An empty name removes the heading, and leaves its variables where they are."""
    if new_name == section:
        return old
    if new_name in old.sections:
        _refuse(f"There is already a section {shown(new_name)}. To join the two, put the variables into it.")
    names = {variable.name for variable in old.sections[section]}
    return _stored(_relabelled(in_shown_order(old), names, new_name), old)


def moved(
    old: Vocabulary, names: Collection[str], before: str | None, section: str | None = None
) -> Vocabulary:
    """Moves variables in front of the variable `before`, or to the end. They join `section`, if given."""
    moving = set(names)
    variables = in_shown_order(old)
    if section is not None:
        variables = _relabelled(variables, moving, section)
    position = len(variables) if before is None else _names(variables).index(before)
    ahead = [variable for variable in variables[:position] if variable.name not in moving]
    between = [variable for variable in variables if variable.name in moving]
    behind = [variable for variable in variables[position:] if variable.name not in moving]
    wanted = ahead + between + behind
    _require_whole_sections(wanted)
    new = _stored(wanted, old)
    if _names(in_shown_order(new)) != _names(wanted):
        _refuse("The features of the tree keep the tree's order, and come after the other variables.")
    return new


def is_placed_by_tree(variable: Variable, vocabulary: Vocabulary) -> bool:
    """A feature with values such as `true, false` is declared apart from the tree, in a place of its own."""
    tree = vocabulary.structure
    return tree is not None and variable.name in tree.features and variable.values == YES_NO


def _require_whole_sections(variables: list[Variable]) -> None:
    for variable, gathered in zip(variables, in_shown_order(variables), strict=True):
        if variable is not gathered:
            _refuse(f"This would split the section {shown(gathered.section)}. Its variables stay together.")


def _relabelled(variables: list[Variable], names: Collection[str], section: str) -> list[Variable]:
    return [
        replace(variable, section=section) if variable.name in names else variable for variable in variables
    ]


def _stored(variables: list[Variable], old: Vocabulary) -> Vocabulary:
    """The vocabulary of these variables, in the nearest order that can be stored."""
    by_name = {variable.name: variable for variable in variables}
    listed = [variable for variable in variables if not is_placed_by_tree(variable, old)]
    features = [by_name[variable.name] for variable in old if is_placed_by_tree(variable, old)]
    return checked_vocabulary(listed + features, old.structure, old.units)


def _names(variables: Iterable[Variable]) -> list[str]:
    return [variable.name for variable in variables]


def _refuse(message: str) -> NoReturn:
    raise InputError(Problem(message))
