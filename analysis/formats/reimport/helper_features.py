"""The helper features of a UVL download, which hold the amounts that depend on a choice.

Which of them a download has depends on its rules. They stand for no value, and are never imported.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from analysis.errors import Problem
from analysis.formats.document import SourceRule
from analysis.formats.reimport.original_names import OriginalNames
from analysis.language.formulas import Iff, Is, quantities_in
from analysis.structure import Structure


def without_helpers(tree: Structure | None, names: OriginalNames) -> Structure | None:
    if tree is None:
        return None
    groups = []
    for group in tree.groups:
        children = tuple(child for child in group.children if not names.is_helper(child))
        if children:
            groups.append(replace(group, children=children))
    return Structure(tree.root, tuple(groups))


def defines_helper(rule: SourceRule, names: OriginalNames) -> bool:
    formula = rule.formula
    return (
        isinstance(formula, Iff) and isinstance(formula.left, Is) and names.is_helper(formula.left.variable)
    )


def about_definitions(definitions: Collection[SourceRule]) -> list[Problem]:
    """One warning for the definitions of helpers that a fresh download does not have."""
    if not definitions:
        return []
    fault = "The constraints that choose helper features differ from today's, and are left out."
    advice = "Amounts that depend on a choice are changed under Product, or with a workbook."
    return [Problem(f"{fault} {advice}", min(rule.line for rule in definitions))]


def about_added_sums(rules: Iterable[SourceRule]) -> list[Problem]:
    """Warns of each translated rule that counts amounts for which the file may have had no helpers."""
    warning = "Here this sum also counts the amounts that depend on a choice, such as a package's prices."
    warnings = []
    for rule in rules:
        if any(quantity.conditional for quantity in quantities_in(rule.formula)):
            warnings.append(Problem(warning, rule.line))
    return warnings
