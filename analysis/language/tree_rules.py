"""What a feature tree says, as formulas. Each is small enough to show to a person as a reason."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis.language.formulas import Count, Formula, Implies, Is
from analysis.names import listed
from analysis.structure import Group, GroupKind
from analysis.vocabulary import Vocabulary

_MOST_CHILDREN_NAMED = 6


@dataclass(frozen=True, slots=True)
class TreeRule:
    """One thing that the tree says, as a formula and in English."""

    formula: Formula
    sentence: str


def tree_rules(vocabulary: Vocabulary) -> Iterator[TreeRule]:
    """The rules that together say all that the vocabulary's feature tree does. None, if it has no tree."""
    tree = vocabulary.structure
    if tree is None:
        return
    yield TreeRule(_chosen(tree.root, vocabulary), f"{tree.root} is the root, so it is always chosen.")
    for group in tree.groups:
        yield from _group_rules(group, vocabulary)


def _group_rules(group: Group, vocabulary: Vocabulary) -> Iterator[TreeRule]:
    parent = _chosen(group.parent, vocabulary)
    children = tuple(_chosen(child, vocabulary) for child in group.children)
    for child in children:
        yield TreeRule(Implies(child, parent), f"{child.variable} is a part of {group.parent}.")
        if group.kind is GroupKind.MANDATORY:
            yield TreeRule(Implies(parent, child), f"{group.parent} always comes with {child.variable}.")
    if group.kind is GroupKind.MANDATORY:
        return
    fewest, most = group.bounds
    if fewest > 0:
        sentence = f"{group.parent} needs at least {fewest} of {_listed_briefly(group.children)}."
        yield TreeRule(Implies(parent, Count("atleast", fewest, children)), sentence)
    if most < len(children):
        # No condition is needed: without the parent there are no children at all.
        sentence = f"{group.parent} allows at most {most} of {_listed_briefly(group.children)}."
        yield TreeRule(Count("atmost", most, children), sentence)


def _chosen(feature: str, vocabulary: Vocabulary) -> Is:
    yes = vocabulary[feature].yes
    if yes is None:
        raise ValueError(f"The feature {feature!r} is not a yes/no variable.")
    return Is(feature, yes)


def _listed_briefly(names: tuple[str, ...]) -> str:
    if len(names) <= _MOST_CHILDREN_NAMED:
        return listed(names)
    named = names[: _MOST_CHILDREN_NAMED - 1]
    return listed([*named, f"{len(names) - len(named)} others"])
