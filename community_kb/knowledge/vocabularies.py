"""Stores and loads a knowledge base's variables, and parses stored rules against them.

A stored version never changes, so each process may cache it. There are two caches: one of vocabularies that
are ready for use, and behind it one of compressed pickles, which holds many more.
"""

import pickle
import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from django.db import transaction

from analysis import InputError
from analysis.caching import sized_cache
from analysis.formats.document import Document
from analysis.formats.kb import read_kb, write_kb
from analysis.formats.kb.read_back import first_difference
from analysis.gc_pause import collection_paused
from analysis.language.formulas import Formula
from analysis.language.parser import parse_rule
from analysis.language.renaming import Rename
from analysis.names import normalize, shown
from analysis.vocabulary import Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase, VocabularyVersion
from community_kb.runtime.refusals import InvalidError


@sized_cache(32, lambda packed, version: len(packed))
def _packed_vocabulary(version: UUID) -> bytes:
    """The vocabulary as a compressed pickle.

    That takes about a hundredth of the memory, and is ten times as quick to unpack as the text is to parse.
    """
    vocabulary = read_kb(VocabularyVersion.objects.get(id=version).text).vocabulary
    return zlib.compress(pickle.dumps(vocabulary), zlib.Z_BEST_SPEED)


@sized_cache(32, lambda vocabulary, version: vocabulary.size)
def vocabulary_at(version: UUID) -> Vocabulary:
    """Loads a version. To come back to it later, keep its id: a kept vocabulary escapes the memory limit."""
    with collection_paused():
        vocabulary: Vocabulary = pickle.loads(zlib.decompress(_packed_vocabulary(version)))
    return vocabulary


def vocabulary_of(kb: KnowledgeBase) -> Vocabulary:
    return vocabulary_at(kb.vocabulary_id)


@lru_cache(1024)
def logic_of(version: UUID) -> UUID:
    """The id of the earliest version that differs from this one only in descriptions, or else its own id."""
    earliest = VocabularyVersion.objects.values_list("same_logic_as", flat=True).get(id=version)
    return earliest or version


@transaction.atomic
def new_version(
    vocabulary: Vocabulary,
    previous: UUID | None = None,
    rename: Rename | None = None,
    same_logic_as: UUID | None = None,
) -> VocabularyVersion:
    """Stores a vocabulary, and refuses one that would be read back differently. No other code stores one."""
    version = VocabularyVersion.objects.create(
        text=normalize(write_kb(Document(vocabulary))),
        previous_id=previous,
        same_logic_as=same_logic_as,
        rename=[rename.variable, rename.value, rename.to] if rename else None,
    )
    _require_reads_back(vocabulary, version)
    return version


def _require_reads_back(vocabulary: Vocabulary, version: VocabularyVersion) -> None:
    try:
        culprit = first_difference(vocabulary, vocabulary_at(version.id))
    except InputError as error:
        problem = error.problems[0]
        line = version.text.split("\n")[problem.line - 1].strip()
        raise InvalidError(f"This cannot be stored: {shown(line)}. {problem.message}") from None
    if culprit:
        raise InvalidError(f"This cannot be stored, as {culprit} would not be read back the same.")


class _PastVersion(NamedTuple):
    id: UUID
    #: The rename that made this version, if one did.
    rename: Rename | None


def _history(version: UUID | None) -> Iterator[_PastVersion]:
    """Walks from this version back to the first, with one query a step."""
    while version:
        previous, rename = VocabularyVersion.objects.values_list("previous", "rename").get(id=version)
        yield _PastVersion(version, Rename(*rename) if rename else None)
        version = previous


def versions_of(kb: KnowledgeBase) -> Iterator[UUID]:
    """The ids of all the versions that the knowledge base has had, newest first."""
    return (version.id for version in _history(kb.vocabulary_id))


def renames_between(earlier: UUID, later: UUID) -> list[Rename]:
    """The renames that lead from one version to another, oldest first.

    `later` must descend from `earlier`, or be the same version.
    """
    renames = []
    for version in _history(later):
        if version.id == earlier:
            break
        if version.rename:
            renames.append(version.rename)
    renames.reverse()
    return renames


def formula_in(text: str, vocabulary: Vocabulary) -> Formula | None:
    """Parses a stored rule. Gives `None` if it does not fit, as when a rejected rule outlives a variable."""
    try:
        return parse_rule(text, vocabulary)
    except InputError:
        return None


@sized_cache(16, lambda formula, text, version: 10 * len(text))
def formula_of(text: str, version: UUID) -> Formula | None:
    """Does what `formula_in` does, with a cache, so that paging through a large table is quick."""
    return formula_in(text, vocabulary_at(version))


class Formulas(dict[int, Formula]):
    """Each rule's formula by its number, parsed when it is first asked for."""

    def __init__(self, texts: Mapping[int, str], vocabulary: Vocabulary) -> None:
        self.texts = texts
        self._vocabulary = vocabulary

    def __missing__(self, number: int) -> Formula:
        formula = parse_rule(self.texts[number], self._vocabulary)
        self[number] = formula
        return formula


def variables_matching(vocabulary: Vocabulary, search: str) -> list[Variable]:
    """The variables that have the search text in their name, section, description or one of their values."""
    wanted = normalize(search).casefold()
    matching = []
    for variable in vocabulary:
        searched = "\n".join([variable.name, variable.section, variable.description, *variable.values])
        if wanted in searched.casefold():
            matching.append(variable)
    return matching
