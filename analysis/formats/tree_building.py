"""What the readers of feature trees share: groups that are filled child by child, and their checks."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.structure import Group, Structure


@dataclass
class OpenGroup:
    """A group whose children are still being read."""

    group: Group
    line: int
    children: list[str] = field(default_factory=list)


def tree_of(root: str, open_groups: Iterable[OpenGroup]) -> Structure:
    """Closes the groups into a tree. Raises `InputError` for a group that got no children."""
    groups = []
    for open_group in open_groups:
        if not open_group.children:
            fault = f"The group “{open_group.group.heading}” has no features indented under it."
            raise InputError(Problem(fault, open_group.line))
        groups.append(replace(open_group.group, children=tuple(open_group.children)))
    return Structure(root, tuple(groups))


def check_tree_depth(features_above: int, line: int) -> None:
    if features_above > limits.NESTING:
        fault = f"The tree is nested more than {limits.NESTING} deep, which is the limit."
        raise InputError(Problem(fault, line))


def check_bounds(low: int, high: int | None, line: int, column: int = 1) -> None:
    if low < 0 or (high is not None and high < low):
        raise InputError(Problem(f"No number of features lies between {low} and {high}.", line, column))
