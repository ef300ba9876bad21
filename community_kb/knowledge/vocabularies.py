"""Stored variables, and the parsing of text against them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from uuid import UUID

from analysis import InputError, limits
from analysis.formats.document import Document
from analysis.formats.kb import read_kb, write_kb
from analysis.language.formulas import Formula
from analysis.language.parser import parse_rule
from analysis.language.renaming import Rename
from analysis.names import Names, normalize, shown
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.models import KnowledgeBase, VocabularyVersion
from community_kb.refusals import InvalidError


@lru_cache(maxsize=16)
def vocabulary_at(version: UUID) -> Vocabulary:
    """A version never changes, so it is parsed once a process."""
    return read_kb(VocabularyVersion.objects.get(id=version).text).vocabulary


def vocabulary_of(kb: KnowledgeBase) -> Vocabulary:
    return vocabulary_at(kb.vocabulary_id)


def new_version(
    vocabulary: Vocabulary, previous: UUID | None = None, rename: Rename | None = None
) -> VocabularyVersion:
    return VocabularyVersion.objects.create(
        text=normalize(write_kb(Document(vocabulary))),
        previous_id=previous,
        rename=rename and [rename.variable, rename.value, rename.to],
    )


def renames_between(earlier: UUID, later: UUID) -> list[Rename]:
    """Oldest first. `later` must descend from `earlier`, or be it."""
    renames = []
    version: UUID | None = later
    while version and version != earlier:
        version, rename = VocabularyVersion.objects.values_list("previous", "rename").get(id=version)
        renames += [Rename(*rename)] if rename else []
    return renames[::-1]


def read_typed(text: str, vocabulary: Vocabulary) -> tuple[str, Formula]:
    """A rule from a form or the API: its text as it is stored, and its formula."""
    text = normalize(text.replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > limits.TYPED_RULE_CHARACTERS:
        most = f"{limits.TYPED_RULE_CHARACTERS:,}"
        raise InvalidError(f"A typed rule can have at most {most} characters. Import it from a file.", "text")
    try:
        return text.strip(), parse_rule(text, vocabulary)
    except InputError as error:
        raise InvalidError.in_text("text", error.problems) from None


def formula_in(text: str, vocabulary: Vocabulary) -> Formula | None:
    """`None` if a stored rule does not fit these variables, as when it was rejected and has outlived them."""
    try:
        return parse_rule(text, vocabulary)
    except InputError:
        return None


def read_names(typed: Iterable[str], vocabulary: Vocabulary, field: str = "variables") -> list[str]:
    names = [normalize(name) for name in typed]
    for name in names:
        if name not in vocabulary:
            raise InvalidError(f"There is no variable {shown(name)}.{_hint(name, vocabulary.names)}", field)
    return names


def read_choices(
    pairs: Iterable[tuple[str, str]], vocabulary: Vocabulary, field: str = "choices"
) -> list[Choice]:
    choices = [Choice(normalize(variable), normalize(value)) for variable, value in pairs]
    read_names((choice.variable for choice in choices), vocabulary, field)
    for variable, value in choices:
        if value not in (values := vocabulary[variable].value_names):
            raise InvalidError(
                f"{shown(value)} is not a value of {shown(variable)}.{_hint(value, values)}", field
            )
    return choices


def _hint(typed: str, names: Names) -> str:
    nearest = names.nearest(typed)
    return f" Did you mean {shown(nearest)}?" if nearest else ""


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
