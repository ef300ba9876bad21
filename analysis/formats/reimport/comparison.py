"""Finds what was edited in a download, by comparing it with a fresh one.

The knowledge base is written in the file's format and read again. The file and this fresh download have then
been through the same writer and the same reader, so whatever the format renames, spells out or loses is the
same in both, and what differs was edited. Nothing has to mark a file as a download, so another tool may save
it in between. But a writer that changes how it names features, or spells rules out, makes the downloads of
earlier versions look edited or foreign.
"""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from analysis.errors import InputError
from analysis.formats.amount_checks import with_units_converted
from analysis.formats.document import Document, SourceRule
from analysis.formats.reading import read_document
from analysis.formats.reimport.feature_edits import FeatureEdits
from analysis.formats.reimport.helper_features import (
    about_added_sums,
    about_definitions,
    defines_helper,
    without_helpers,
)
from analysis.formats.reimport.original_names import OriginalNames
from analysis.formats.reimport.translation import RuleTranslator
from analysis.formats.writing import WRITERS, write_document
from analysis.language.formulas import Formula, Not, Or, sums_in
from analysis.structure import shape_of
from analysis.vocabulary import Vocabulary


def edits_in_download(file: Document, vocabulary: Vocabulary, rules: Iterable[SourceRule]) -> Document | None:
    """What `file` adds to the knowledge base with this vocabulary and these rules, if it is its download.

    The result has the rules that were added, and `vocabulary` with the attributes and descriptions that were
    edited. It is `None` for any other file. `rules` is read only if the file has the names of a download.
    """
    if not file.yes_no_format:
        return None
    names = OriginalNames(vocabulary, file.yes_no_format)
    if not _has_names_of_download(file.vocabulary, names):
        return None
    fresh = _fresh_download(file, vocabulary, tuple(rules))
    tree = without_helpers(fresh.vocabulary.structure, names)
    if shape_of(without_helpers(file.vocabulary.structure, names)) != shape_of(tree):
        return None

    edits = FeatureEdits(fresh.vocabulary, file.vocabulary, names)
    edited_vocabulary = edits.applied_to(vocabulary)
    translator = RuleTranslator(names, tree, edited_vocabulary)
    unknown_rules = _added_rules(file, fresh)
    definitions = [rule for rule in unknown_rules if defines_helper(rule, names)]
    added_rules = translator.translate(rule for rule in unknown_rules if not defines_helper(rule, names))
    warnings = (
        *file.warnings,
        *edits.warnings(),
        *about_definitions(definitions),
        *about_added_sums(added_rules),
    )
    document = replace(file, vocabulary=edited_vocabulary, rules=added_rules, warnings=warnings)
    return with_units_converted(document)


def _has_names_of_download(features: Vocabulary, names: OriginalNames) -> bool:
    """Whether the file's features are named as a download's would be.

    This quick test spares most other files the writing of a fresh download. In a feature model, every value
    must have its feature, and any other feature must be the root, a parent or a helper. In DIMACS, which
    has no tree, each variable must be a value or a helper variable of the writer.
    """
    tree = without_helpers(features.structure, names)
    if tree is None:
        return all(feature.name in names.choices or names.is_helper(feature.name) for feature in features)
    if not all(name in features for name in names.choices):
        return False
    others = tree.features - names.choices.keys() - {tree.root}
    return all(tree.groups_of(feature) for feature in others)


def _fresh_download(file: Document, vocabulary: Vocabulary, rules: tuple[SourceRule, ...]) -> Document:
    """The knowledge base as it reads after it is written in the format of `file`.

    If the rules with sums cannot be written in that format, the file cannot have them either, so they are
    left out. If writing still fails, this raises `InputError`. Going on without any rules to compare with
    would make every rule of the file seem new.
    """
    # A root that the writer adds is named after the knowledge base, which may have been renamed since.
    tree = file.vocabulary.structure
    name = tree.root if tree else ""
    try:
        return _round_trip(Document(vocabulary, rules, name=name), file.yes_no_format)
    except InputError:
        without_sums = tuple(rule for rule in rules if not sums_in(rule.formula))
        return _round_trip(Document(vocabulary, without_sums, name=name), file.yes_no_format)


def _round_trip(document: Document, format_key: str) -> Document:
    written = write_document(document, format_key)
    return read_document(written.data, "download" + WRITERS[format_key].ending)


def _added_rules(file: Document, fresh: Document) -> list[SourceRule]:
    known = {_identity(rule) for rule in fresh.rules}
    return [rule for rule in file.rules if _identity(rule) not in known and not _is_padding(rule.formula)]


def _identity(rule: SourceRule) -> Hashable:
    """What a rule is compared by: its text or, for a clause, the set of its literals.

    DIMACS sorts a clause by the variables' numbers, which differ from file to file.
    """
    if isinstance(rule.formula, Or):
        return frozenset(rule.formula.operands)
    return rule.text


def _is_padding(formula: Formula) -> bool:
    """Whether it is `not x or x`, with which the DIMACS writer mentions its last variable."""
    if not isinstance(formula, Or) or len(formula.operands) != 2:
        return False
    first, second = formula.operands
    return first == Not(second)
