"""What a file says differently from the knowledge base, and an import does not change."""

from collections.abc import Iterable

from analysis import InputError, Problem
from analysis.formats.document import Document, SourceRule
from analysis.formats.gathering import summarized
from analysis.formats.notices import about
from analysis.language.formulas import Formula
from analysis.language.quantities import Attributes
from analysis.names import shown
from analysis.units import same_unit
from analysis.vocabulary import Vocabulary
from community_kb.knowledge.attributes import attribute_names, description_changes, differences_between


def about_what_is_left_out(ours: Vocabulary, document: Document) -> list[Problem]:
    """`ours` is the vocabulary as it will be after the import."""
    theirs = document.vocabulary
    # In an option list an empty cell changes nothing, and a file need not repeat an attribute at all.
    if document.written_as in ("uvl", "featureide"):
        removable = attribute_names(ours)
    else:
        removable = [] if document.lists_options else attribute_names(theirs)
    changes = [str(it) for it in differences_between(ours, theirs) if it.after or it.attribute in removable]
    changes += [
        f"unit of {name}: {unit}"
        for name, unit in theirs.units.items()
        if name not in ours.derived(Attributes).units
    ]
    changes += [f"description of {it.subject}" for it in description_changes(ours, theirs)]
    return list(map(Problem, about("These changes are left out, as they need an option list", changes)))


def about_skipped_locks(
    wanted: Iterable[SourceRule], added: Iterable[SourceRule], locked: Iterable[Formula]
) -> list[Problem]:
    """Of the rules that the file locks, those that are here already without a lock."""
    will_be_locked = {*locked, *(rule.formula for rule in added if rule.locked)}
    fault = "This rule is here already, so the file does not lock it. Lock it on its page."
    return summarized([Problem(fault, rule.line) for rule in wanted if rule.formula not in will_be_locked])


def require_same_units(ours: Vocabulary, theirs: Vocabulary) -> None:
    """Otherwise the file's amounts, and the limits in its rules, would be taken in the wrong unit."""
    stored = ours.derived(Attributes).units
    for name, unit in theirs.derived(Attributes).units.items():
        if name in stored and not same_unit(unit, stored[name]):
            fault = f"The file has {shown(name)} in {unit}, and this knowledge base in {stored[name]}."
            raise InputError(Problem(f"{fault} Give it in {stored[name]}."))
