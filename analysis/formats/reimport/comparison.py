"""Recognizes a knowledge base's own download, in a format that had to spell its values and rules out."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from analysis.errors import InputError, Problem
from analysis.formats.amount_checks import with_units_converted
from analysis.formats.dimacs.writer import HELPER
from analysis.formats.document import Document, SourceRule
from analysis.formats.features import FeatureNames
from analysis.formats.reading import read_document
from analysis.formats.reimport.translation import OwnWords
from analysis.formats.uvl.writer import writable as writable_in_uvl
from analysis.formats.writing import WRITERS, write_document
from analysis.language.formulas import (
    Atom,
    Constant,
    Formula,
    Is,
    Linear,
    Not,
    Or,
    map_atoms,
    sums_in,
    variables_of,
)
from analysis.language.printer import print_rule
from analysis.names import one_line
from analysis.structure import Group, shape_of
from analysis.vocabulary import Vocabulary

_WRITABLE: dict[str, Callable[[str], str]] = {"uvl": writable_in_uvl, "featureide": str, "dimacs": one_line}


def edits_in_download(file: Document, vocabulary: Vocabulary, rules: Iterable[SourceRule]) -> Document | None:
    """What the file has beyond `rules`, said in the words of `vocabulary`.

    Its vocabulary is that one too, with the attributes and descriptions that were edited in the file.
    `None` if its features are not those that a download would have. `rules` is then not read.
    """
    if not file.written_as:
        return None
    tree = file.vocabulary.structure
    ours = Document(vocabulary, name=tree.root if tree else "")
    empty = _echo(ours, file.written_as).vocabulary
    if shape_of(tree) != shape_of(empty.structure) or not all(
        variable.name in empty or variable.name.startswith(HELPER) for variable in file.vocabulary
    ):
        return None
    ours = replace(ours, rules=tuple(rules))
    try:
        echo = _echo(ours, file.written_as)
    except InputError:  # A download with a sum that is too large to spell out was refused.
        echo = _echo(
            replace(ours, rules=tuple(it for it in ours.rules if not sums_in(it.formula))), file.written_as
        )
    known = {_key(rule) for rule in echo.rules}
    new = [rule for rule in file.rules if _key(rule) not in known and not _says_nothing(rule.formula)]
    writable = _WRITABLE[file.written_as]
    names = FeatureNames(vocabulary, file.written_as, writable)
    words = OwnWords(vocabulary, names, writable, tree.root if tree else "")
    edited = words.with_edits(file.vocabulary, empty)
    atoms = _atoms(names, empty)
    translated = tuple(_translated(rule, atoms, words, edited) for rule in new)
    _require_same_sums(translated, edited)
    warnings = (*file.warnings, *words.about_lost_edits(file.vocabulary, empty))
    return with_units_converted(replace(file, vocabulary=edited, rules=translated, warnings=warnings))


def _echo(document: Document, key: str) -> Document:
    return read_document(write_document(document, key).data, "echo" + WRITERS[key].ending)


def _key(rule: SourceRule) -> Hashable:
    return frozenset(rule.formula.operands) if isinstance(rule.formula, Or) else rule.text


def _says_nothing(formula: Formula) -> bool:
    return (
        isinstance(formula, Or)
        and len(formula.operands) == 2
        and formula.operands[0] == Not(formula.operands[1])
    )


def _atoms(names: FeatureNames, features: Vocabulary) -> dict[str, Formula]:
    """A feature that stands for no value only holds others together, and is there whenever its parent is."""
    atoms: dict[str, Formula] = {name: Is(*choice) for choice, name in names.of_choice.items()}
    if tree := features.structure:
        atoms.setdefault(tree.root, Constant(True))
        for group in (item for _, item in tree.outline() if isinstance(item, Group)):
            for child in group.children:
                atoms.setdefault(child, atoms[group.parent])
    return atoms


def _translated(
    rule: SourceRule, atoms: dict[str, Formula], words: OwnWords, vocabulary: Vocabulary
) -> SourceRule:
    if not atoms.keys() >= set(variables_of(rule.formula)):
        fault = "This clause is a part of a rule that is no longer here, and cannot be read on its own."
        raise InputError(Problem(f"{fault} Import a .kb file or a workbook.", rule.line))

    def translate(atom: Atom) -> Formula:
        if isinstance(atom, Linear):
            return atom.map_quantities(lambda quantity: words.quantity(quantity, vocabulary, rule.line))
        return atoms[atom.variable] if isinstance(atom, Is) else atom

    formula = map_atoms(rule.formula, translate)
    return replace(rule, formula=formula, text=print_rule(formula, vocabulary))


def _require_same_sums(rules: Iterable[SourceRule], vocabulary: Vocabulary) -> None:
    """The writer refuses a sum that counts what UVL cannot show, such as the price of a "no"."""
    with_sums = tuple(rule for rule in rules if sums_in(rule.formula))
    if not with_sums:
        return
    try:
        write_document(Document(vocabulary, with_sums), "uvl")
    except InputError as error:
        raise InputError(Problem(error.problems[0].message, with_sums[0].line)) from None
