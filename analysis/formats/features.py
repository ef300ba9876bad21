"""A vocabulary as yes/no features only, for UVL, FeatureIDE and DIMACS, which have nothing else.

A variable with other values gets a feature for each of them, which is known as one-hot encoding. So
`type: city, limo` becomes the feature `type`, with the alternatives `type_city` and `type_limo`.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from analysis.formats.document import Document
from analysis.formats.notices import (
    about,
    about_dependent_amounts,
    about_renamings,
    about_sections_and_defaults,
)
from analysis.names import FreshNames, one_line, shown
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Choice, Variable, Vocabulary

#: How the name of a feature begins that a writer adds, and that follows from the others.
HELPER_PREFIX = "_helper_"


class FeatureNames:
    """Names the feature of each variable and each value.

    `label` is the format's name, for the notices. `writable` gives the nearest name that the format can hold.
    """

    def __init__(self, vocabulary: Vocabulary, label: str, writable: Callable[[str], str]) -> None:
        self._writable = writable
        # Names that need no change are reserved first, so that no changed name can take one of them.
        unchanged = {variable.name for variable in vocabulary if writable(variable.name) == variable.name}
        self._fresh = FreshNames(unchanged)
        self._renamed: list[tuple[str, str]] = []
        #: The feature of each variable, by the variable's name.
        self.of_variable: dict[str, str] = {}
        for variable in vocabulary:
            name = variable.name
            self.of_variable[name] = name if name in unchanged else self._new_with_notice(name)
        #: The feature of each value. A "yes" shares the feature of its variable, and a "no" has no entry.
        self.of_choice: dict[Choice, str] = {}
        for variable in vocabulary:
            self._name_values(variable)
        not_yes_no = [variable.name for variable in vocabulary if variable.yes is None]
        self.notices = [
            *about(f"{label} knows only yes and no, so these became one choice for each value", not_yes_no),
            *about_renamings(label, self._renamed),
            *about_sections_and_defaults(label, vocabulary),
        ]

    def new(self, wanted: str) -> str:
        """Reserves and gives a name like `wanted` that the format allows, and that no other feature has."""
        return self._fresh.like(self._writable(wanted))

    def _name_values(self, variable: Variable) -> None:
        if variable.yes is not None:
            self.of_choice[Choice(variable.name, variable.yes)] = self.of_variable[variable.name]
            return
        for value in variable.values:
            self.of_choice[Choice(variable.name, value)] = self._new_with_notice(f"{variable.name}_{value}")

    def _new_with_notice(self, wanted: str) -> str:
        name = self.new(wanted)
        if name != wanted:
            self._renamed.append((wanted, name))
        return name


class FeatureModel:
    """One feature tree over all variables, with the same configurations as the document's vocabulary.

    Variables that stand outside the document's own tree are hung under the root.
    """

    def __init__(self, document: Document, label: str, writable: Callable[[str], str]) -> None:
        vocabulary = document.vocabulary
        self.names = FeatureNames(vocabulary, label, writable)
        self.notices = list(self.names.notices)
        #: Each feature by its name, as a variable that has its description and attributes.
        self.features: dict[str, Variable] = {}
        for variable in vocabulary:
            self._add_feature(variable)

        if tree := vocabulary.structure:
            root = self.names.of_variable[tree.root]
            groups = [self._renamed(group) for group in tree.groups]
            outside_tree = [variable for variable in vocabulary if variable.name not in tree.features]
        else:
            root = self.add_abstract(one_line(document.name) or "Root")
            self.notices.append(f"A feature model needs a root, so {shown(root)} was added.")
            groups = []
            outside_tree = list(vocabulary)
        groups += self._groups_under_root(root, outside_tree)
        groups += [self._add_values(variable) for variable in outside_tree if variable.yes is None]
        self.tree = Structure(root, tuple(groups))
        self.notices += _about_lost_details(vocabulary)
        self.notices += about_dependent_amounts(label, vocabulary)

    def add_abstract(self, wanted: str) -> str:
        """Adds a feature that stands for no variable, and gives the name that it got."""
        name = self.names.new(wanted)
        self.features[name] = Variable(name, attributes={"abstract": True})
        return name

    def _add_feature(self, variable: Variable) -> None:
        name = self.names.of_variable[variable.name]
        attributes = variable.attributes_of(variable.yes) if variable.yes else variable.attributes
        self.features[name] = replace(variable, name=name, attributes=attributes)

    def _renamed(self, group: Group) -> Group:
        names = self.names.of_variable
        children = tuple(names[child] for child in group.children)
        return replace(group, parent=names[group.parent], children=children)

    def _groups_under_root(self, root: str, variables: list[Variable]) -> list[Group]:
        """A yes/no variable is optional. Any other is mandatory, since it always has one of its values."""
        groups = []
        for is_yes_no, neighbours in groupby(variables, lambda variable: variable.yes is not None):
            kind = GroupKind.OPTIONAL if is_yes_no else GroupKind.MANDATORY
            children = tuple(self.names.of_variable[variable.name] for variable in neighbours)
            groups.append(Group(root, kind, children))
        return groups

    def _add_values(self, variable: Variable) -> Group:
        """Adds a feature for each value, and gives the group in which exactly one of them is chosen."""
        children = []
        for value in variable.values:
            name = self.names.of_choice[Choice(variable.name, value)]
            description = variable.value_descriptions.get(value, "")
            self.features[name] = Variable(
                name, description=description, attributes=variable.attributes_of(value)
            )
            children.append(name)
        kind = GroupKind.ALTERNATIVE if len(children) > 1 else GroupKind.MANDATORY
        return Group(self.names.of_variable[variable.name], kind, tuple(children))


def _about_lost_details(vocabulary: Vocabulary) -> list[str]:
    """Notices of what is lost when a yes/no variable becomes one feature, with no room for its two values."""
    yes_no = [variable for variable in vocabulary if variable.yes is not None]
    described = [variable.name for variable in yes_no if variable.value_descriptions]
    with_attributes = [
        variable.name for variable in yes_no if variable.value_attributes.keys() - {variable.yes}
    ]
    return [
        *about("The descriptions of “yes” and “no” are left out for", described),
        *about("The attributes of “no” are left out for", with_attributes),
    ]
