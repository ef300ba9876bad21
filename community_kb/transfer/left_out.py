"""Warnings about what a file says differently from the knowledge base, and an import does not change."""

from collections.abc import Iterable

from analysis import Problem
from analysis.formats.document import Document, SourceRule
from analysis.formats.notices import about
from analysis.formats.rule_collection import summarized
from analysis.language.formulas import Formula
from analysis.language.quantities import Attributes
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.attributes import attribute_names, description_changes, differences_between
from community_kb.knowledge.details import Detail, detail_changes


def ignored_change_warnings(ours: Vocabulary, document: Document) -> list[Problem]:
    """A warning that names the attributes, details, units and descriptions that will not be taken over.

    `ours` is the vocabulary as it will be after the import.
    """
    theirs = document.vocabulary
    removable = _removable_attributes(ours, document)
    changes = []
    for difference in differences_between(ours, theirs):
        if difference.after or difference.attribute in removable:
            changes.append(str(difference))
    removable_details = _details_given(document)
    for detail in detail_changes(ours, theirs):
        if detail.after or detail.kind in removable_details:
            changes.append(str(detail))
    for name, unit in theirs.units.items():
        if name not in ours.derived(Attributes).units:
            changes.append(f"unit of {name}: {unit}")
    for description in description_changes(ours, theirs):
        changes.append(f"description of {description.subject}")
    sentences = about("These changes are left out, as they need an option list", changes)
    return [Problem(sentence) for sentence in sentences]


def _details_given(document: Document) -> set[Detail]:
    """The kinds of detail whose absence from a variable in the file counts as a change."""
    if document.options_by_sheet:
        return set()  # A sheet is read without some of the details that are here.
    # A file may leave out a kind altogether, so only those count that it gives somewhere.
    variables = document.vocabulary
    is_given = {
        Detail.SECTION: any(variable.section for variable in variables),
        Detail.DEFAULT: any(variable.defaults for variable in variables),
        Detail.EACH: any(variable.each for variable in variables),
        Detail.CONDITIONAL_AMOUNT: any(variable.conditional_amounts for variable in variables),
    }
    return {kind for kind in Detail if is_given[kind]}


def _removable_attributes(ours: Vocabulary, document: Document) -> list[str]:
    """The attributes whose absence from a value in the file counts as a change, and so gets a warning."""
    if document.yes_no_format in ("uvl", "featureide"):
        return attribute_names(ours)
    # In an option list an empty cell changes nothing.
    if document.lists_options:
        return []
    # Any other file may leave out an attribute altogether, so only those count that it gives somewhere.
    return attribute_names(document.vocabulary)


def skipped_lock_warnings(
    locked_in_file: Iterable[SourceRule], added: Iterable[SourceRule], locked_here: Iterable[Formula]
) -> list[Problem]:
    """Warns of each rule that the file locks, but that is skipped as the knowledge base has it unlocked."""
    will_be_locked = set(locked_here)
    will_be_locked.update(rule.formula for rule in added if rule.locked)
    skipped = [rule for rule in locked_in_file if rule.formula not in will_be_locked]
    fault = "This rule is here already, so the file does not lock it. Lock it on its page."
    return summarized([Problem(fault, rule.line) for rule in skipped])
