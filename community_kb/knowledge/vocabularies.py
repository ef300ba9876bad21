"""Stored variables, and the parsing of text against them."""

import pickle
import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import takewhile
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
    """About a hundredth of the size in memory, and ten times as quick to unpack as the text is to parse."""
    vocabulary = read_kb(VocabularyVersion.objects.get(id=version).text).vocabulary
    return zlib.compress(pickle.dumps(vocabulary), 1)


@sized_cache(32, lambda vocabulary, version: vocabulary.size)
def vocabulary_at(version: UUID) -> Vocabulary:
    """A version never changes. Keep its id rather than the result, which would then outlive this cache."""
    with collection_paused():
        vocabulary: Vocabulary = pickle.loads(zlib.decompress(_packed_vocabulary(version)))
    return vocabulary


def vocabulary_of(kb: KnowledgeBase) -> Vocabulary:
    return vocabulary_at(kb.vocabulary_id)


@lru_cache(1024)
def logic_of(version: UUID) -> UUID:
    """The same for versions that differ only in their descriptions."""
    return VocabularyVersion.objects.values_list("same_logic_as", flat=True).get(id=version) or version


@transaction.atomic
def new_version(
    vocabulary: Vocabulary,
    previous: UUID | None = None,
    rename: Rename | None = None,
    same_logic_as: UUID | None = None,
) -> VocabularyVersion:
    """Every vocabulary is stored here, and refused unless it reads back as it is."""
    version = VocabularyVersion.objects.create(
        text=normalize(write_kb(Document(vocabulary))),
        previous_id=previous,
        same_logic_as=same_logic_as,
        rename=rename and [rename.variable, rename.value, rename.to],
    )
    try:
        culprit = first_difference(vocabulary, vocabulary_at(version.id))
    except InputError as error:
        problem = error.problems[0]
        line = version.text.split("\n")[problem.line - 1].strip()
        raise InvalidError(f"This cannot be stored: {shown(line)}. {problem.message}") from None
    if culprit:
        raise InvalidError(f"This cannot be stored, as {culprit} would not be read back the same.")
    return version


def _history(version: UUID | None) -> Iterator[tuple[UUID, Rename | None]]:
    """From this version back to the first, each with the rename that made it."""
    while version:
        previous, rename = VocabularyVersion.objects.values_list("previous", "rename").get(id=version)
        yield version, Rename(*rename) if rename else None
        version = previous


def versions_of(kb: KnowledgeBase) -> Iterator[UUID]:
    """The newest first."""
    return (version for version, _ in _history(kb.vocabulary_id))


def renames_between(earlier: UUID, later: UUID) -> list[Rename]:
    """Oldest first. `later` must descend from `earlier`, or be it."""
    since = takewhile(lambda step: step[0] != earlier, _history(later))
    return [rename for _, rename in since if rename][::-1]


def formula_in(text: str, vocabulary: Vocabulary) -> Formula | None:
    """`None` if a stored rule does not fit these variables, as when it was rejected and has outlived them."""
    try:
        return parse_rule(text, vocabulary)
    except InputError:
        return None


def variables_matching(vocabulary: Vocabulary, search: str) -> list[Variable]:
    """Those that have it in their name, their description or one of their values."""
    wanted = normalize(search).casefold()
    return [v for v in vocabulary if wanted in "\n".join([v.name, v.description, *v.values]).casefold()]


class Formulas(dict[int, Formula]):
    """Each rule's formula, parsed when it is first asked for."""

    def __init__(self, texts: Mapping[int, str], vocabulary: Vocabulary) -> None:
        self.texts, self._vocabulary = texts, vocabulary

    def __missing__(self, number: int) -> Formula:
        formula = self[number] = parse_rule(self.texts[number], self._vocabulary)
        return formula


@sized_cache(16, lambda formula, text, version: 10 * len(text))
def formula_of(text: str, version: UUID) -> Formula | None:
    """Cached, so that paging a large table is quick."""
    return formula_in(text, vocabulary_at(version))
