"""A vocabulary as yes/no features only, for the formats that have nothing else."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from analysis.formats.document import Document
from analysis.formats.notices import about, about_renamings
from analysis.names import FreshNames, one_line, shown
from analysis.structure import Group, GroupKind, Structure
from analysis.vocabulary import Choice, Variable, Vocabulary


class FeatureNames:
    """A yes/no variable is one feature. Any other has a feature for each value, such as `type_city`.

    `writable` gives the nearest name that the format can hold. Names that need no change keep theirs.
    """

    def __init__(self, vocabulary: Vocabulary, label: str, writable: Callable[[str], str]) -> None:
        self._writable = writable
        self._fresh = FreshNames(v.name for v in vocabulary if writable(v.name) == v.name)
        self.of_variable = {
            v.name: v.name if writable(v.name) == v.name else self.new(v.name) for v in vocabulary
        }
        self.of_choice: dict[Choice, str] = {}
        renamed = [(old, new) for old, new in self.of_variable.items() if old != new]
        for variable in vocabulary:
            if variable.yes is not None:
                self.of_choice[Choice(variable.name, variable.yes)] = self.of_variable[variable.name]
                continue
            for value in variable.values:
                wanted = f"{variable.name}_{value}"
                name = self.of_choice[Choice(variable.name, value)] = self.new(wanted)
                renamed += [(wanted, name)] if name != wanted else []
        wide = [variable.name for variable in vocabulary if variable.yes is None]
        self.notices = [
            *about(f"{label} knows only yes and no, so these became one choice for each value", wide),
            *about_renamings(label, renamed),
        ]

    def new(self, wanted: str) -> str:
        return self._fresh.like(self._writable(wanted))


class FeatureModel:
    """One tree over all variables. Each of its configurations is one of the vocabulary's."""

    def __init__(self, document: Document, label: str, writable: Callable[[str], str]) -> None:
        vocabulary = document.vocabulary
        self.names = FeatureNames(vocabulary, label, writable)
        self.notices = list(self.names.notices)
        self.features: dict[str, Variable] = {}
        self._groups: list[Group] = []
        name_of = self.names.of_variable.__getitem__
        for variable in vocabulary:
            attributes = variable.attributes_of(variable.yes) if variable.yes else variable.attributes
            self.features[name_of(variable.name)] = replace(
                variable, name=name_of(variable.name), attributes=attributes
            )
        if tree := vocabulary.structure:
            root = name_of(tree.root)
            self._groups += [
                replace(group, parent=name_of(group.parent), children=tuple(map(name_of, group.children)))
                for group in tree.groups
            ]
        else:
            root = self.add_abstract(one_line(document.name) or "Root")
            self.notices.append(f"A feature model needs a root, so {shown(root)} was added.")
        self._hang(root, [v for v in vocabulary if not (tree and v.name in tree.features)])
        self.tree = Structure(root, tuple(self._groups))
        described = [v.name for v in vocabulary if v.yes is not None and v.value_descriptions]
        self.notices += about("The descriptions of “yes” and “no” are left out for", described)
        priced = [v.name for v in vocabulary if v.yes is not None and v.value_attributes.keys() - {v.yes}]
        self.notices += about("The attributes of “no” are left out for", priced)

    def add_abstract(self, wanted: str) -> str:
        name = self.names.new(wanted)
        self.features[name] = Variable(name, attributes={"abstract": True})
        return name

    def _hang(self, root: str, loose: list[Variable]) -> None:
        for is_yes_no, run in groupby(loose, lambda variable: variable.yes is not None):
            kind = GroupKind.OPTIONAL if is_yes_no else GroupKind.MANDATORY
            self._groups.append(Group(root, kind, tuple(self.names.of_variable[v.name] for v in run)))
        for variable in loose:
            if variable.yes is None:
                self._add_values(variable)

    def _add_values(self, variable: Variable) -> None:
        parent, children = self.names.of_variable[variable.name], []
        for value in variable.values:
            children.append(name := self.names.of_choice[Choice(variable.name, value)])
            self.features[name] = Variable(
                name,
                description=variable.value_descriptions.get(value, ""),
                attributes=variable.attributes_of(value),
            )
        kind = GroupKind.ALTERNATIVE if len(children) > 1 else GroupKind.MANDATORY
        self._groups.append(Group(parent, kind, tuple(children)))
