"""Bridges the names that differ between a spreadsheet and the knowledge base.

A file may still have a name that a moderator has changed *here*, or have a new name for a known code. Either
way it is read with the variables renamed to suit it, and what it says is then renamed back. So an import is
planned in the names that the stored rules have. A new name from the file is taken over in its last step.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from uuid import UUID

from analysis import InputError
from analysis.formats.document import Document, SourceRule
from analysis.formats.sheets.grid import Sheet
from analysis.language import editing
from analysis.language.formulas import variables_of
from analysis.language.renaming import Rename
from analysis.names import as_measure
from analysis.vocabulary import Choice, Vocabulary
from community_kb.knowledge.models import KnowledgeBase, VocabularyVersion
from community_kb.knowledge.vocabularies import versions_of

#: What stands between the names in a cell such as `Option / Trim` or `Extras (pick any)`.
_BETWEEN_NAMES = re.compile(r"[/\\()\n,;]")
#: A variable, with one of its values or else `None`.
_Thing = tuple[str, str | None]


class RenameHistory:
    """All the renames that a knowledge base has had."""

    def __init__(self, kb: KnowledgeBase) -> None:
        versions = list(versions_of(kb))
        renaming = VocabularyVersion.objects.filter(id__in=versions, rename__isnull=False)
        stored = dict(renaming.values_list("id", "rename"))
        #: The oldest first.
        self.renames: list[Rename] = []
        self._count_at: dict[UUID, int] = {}
        for version in reversed(versions):
            if rename := stored.get(version):
                self.renames.append(Rename(*rename))
            self._count_at[version] = len(self.renames)

    def since(self, version: UUID) -> list[Rename]:
        return self.renames[self._count_at.get(version, 0) :]

    def former_names(self) -> dict[_Thing, list[str]]:
        """The names that each renamed variable or value has had, the latest first."""
        former: dict[_Thing, list[str]] = {}
        for rename in self.renames:
            earlier = former.pop((rename.variable, rename.value), [])
            if rename.value is not None:
                former[rename.variable, rename.to] = [rename.value, *earlier]
                continue
            for variable, value in list(former):
                if variable == rename.variable:
                    former[rename.to, value] = former.pop((variable, value))
            former[rename.to, None] = [rename.variable, *earlier]
        return former


def names_in(sheets: Iterable[Sheet]) -> set[str]:
    """The cells and their parts, in lower case."""
    cells: set[str] = set()
    for sheet in sheets:
        for row in sheet.rows:
            cells.update(row.cells)
    names = set()
    for cell in cells:
        names.add(cell.casefold())
        names.update(part.strip() for part in _BETWEEN_NAMES.split(cell.casefold()))
    return names


def renames_to_undo(history: RenameHistory, ours: Vocabulary, names_in_file: Collection[str]) -> list[Rename]:
    """The renames that give `ours` the former names that the file still uses. Those of values come first."""
    renames = []
    taken = set()
    for (variable, value), former_names in history.former_names().items():
        exists = variable in ours if value is None else ours.has(Choice(variable, value))
        if not exists or (value or variable).casefold() in names_in_file:
            continue
        in_use = ours.names if value is None else ours[variable].value_names
        owner = None if value is None else variable
        for name in former_names:
            if name.casefold() in names_in_file and name not in in_use and (owner, name) not in taken:
                renames.append(Rename(variable, value, name))
                taken.add((owner, name))
                break
    return sorted(renames, key=lambda rename: rename.value is None)


def inverse_of(renames: Sequence[Rename]) -> list[Rename]:
    inverse = []
    for rename in reversed(renames):
        if rename.value is None:
            inverse.append(Rename(rename.to, None, rename.variable))
        else:
            inverse.append(Rename(rename.variable, rename.to, rename.value))
    return inverse


def feasible(renames: Iterable[Rename], vocabulary: Vocabulary) -> list[Rename]:
    """Those of the renames that can be made, with those of values first. Another number is another thing."""
    possible = []
    for rename in sorted(dict.fromkeys(renames), key=lambda rename: rename.value is None):
        exists = rename.variable in vocabulary
        if exists and rename.value is not None:
            exists = rename.value in vocabulary[rename.variable].value_names and not as_measure(rename.value)
        if exists:
            with suppress(InputError):
                vocabulary = editing.renamed(vocabulary, rename)
                possible.append(rename)
    return possible


def in_our_names(rename: Rename, renamed_here: Iterable[Rename]) -> Rename:
    """The same rename, for the variables as they are after `renamed_here`."""
    thing = renamed_choice(Choice(rename.variable, rename.value or ""), renamed_here)
    return Rename(thing.variable, thing.value or None, rename.to)


def renamed_choice(choice: Choice, renames: Iterable[Rename]) -> Choice:
    for rename in renames:
        choice = rename.choice(choice)
    return choice


def renamed_vocabulary(vocabulary: Vocabulary, renames: Iterable[Rename]) -> Vocabulary:
    for rename in renames:
        vocabulary = rename.vocabulary(vocabulary)
    return vocabulary


def renamed_texts(texts: Iterable[str], vocabulary: Vocabulary, renames: Iterable[Rename]) -> list[str]:
    """The strict rules after the renames. One that cannot be read stays as it is."""
    renamed = list(texts)
    for rename in renames:
        new = rename.vocabulary(vocabulary)
        renamed = [_renamed_text(text, rename, vocabulary, new) for text in renamed]
        vocabulary = new
    return renamed


def _renamed_text(text: str, rename: Rename, old: Vocabulary, new: Vocabulary) -> str:
    try:
        return rename.text(text, old, new) if rename.swapped(text) != text else text
    except InputError:
        return text


def renamed_document(document: Document, renames: Iterable[Rename]) -> Document:
    for rename in renames:
        old = document.vocabulary
        if rename.variable not in old:
            continue
        new = rename.vocabulary(old)
        options_by_sheet = {}
        for sheet, options in document.options_by_sheet.items():
            options_by_sheet[sheet] = [rename.choice(option) for option in options]
        rules = tuple(_renamed_rule(rule, rename, old, new) for rule in document.rules)
        document = replace(document, vocabulary=new, rules=rules, options_by_sheet=options_by_sheet)
    return document


def _renamed_rule(rule: SourceRule, rename: Rename, old: Vocabulary, new: Vocabulary) -> SourceRule:
    if rename.variable not in variables_of(rule.formula):
        return rule
    text = rename.text(rule.text, old, new)
    return replace(rule, formula=rename.formula(rule.formula, old, new), text=text)


def with_our_sections(document: Document, ours: Vocabulary, earlier_names: Collection[str]) -> Document:
    """The document with our names for the sections that it calls as it did before, and we no longer do."""
    new_names = {}
    for section, variables in document.vocabulary.sections.items():
        if section in earlier_names and section not in ours.sections:
            present = Counter(ours[variable.name].section for variable in variables if variable.name in ours)
            for name, _ in present.most_common(1):
                new_names[section] = name
    if not new_names:
        return document
    theirs = document.vocabulary
    moved = [
        replace(variable, section=new_names.get(variable.section, variable.section)) for variable in theirs
    ]
    return replace(document, vocabulary=Vocabulary(moved, theirs.structure, theirs.units))
