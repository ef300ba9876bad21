"""Picks the most natural wording of a rule that the grammar reads back to the rule's meaning."""

from collections.abc import Iterator
from weakref import ReferenceType, ref

from analysis.caching import sized_cache
from analysis.language.formulas import Formula, Table, atoms_of, count_conditions
from analysis.language.printer import print_rule
from analysis.sat.meaning import meaning_of
from analysis.sentences.english.clauses import MOST_ROWS_SAID, Clauses
from analysis.sentences.english.natural import NaturalWriter
from analysis.sentences.english.outline import Case, Outliner
from analysis.sentences.english.spelling import carefully_quoted, fully_quoted, lightly_quoted
from analysis.sentences.english.word_forms import capitalised
from analysis.sentences.meanings import only_meaning
from analysis.vocabulary import Vocabulary

_CACHE_MEGABYTES = 8
#: What a sentence and its formula hold together, for each character of the sentence.
_BYTES_A_CHARACTER = 12
#: A rule with more conditions takes so long to read back that only one wording of it is tried.
_MOST_CONDITIONS_REWORDED = 60


def in_english(formula: Formula, vocabulary: Vocabulary) -> str:
    """The rule as one or more whole sentences."""
    if _has_unsaid_rows(formula):
        cases = Outliner(vocabulary).cases(formula)
        return NaturalWriter(vocabulary, carefully_quoted).text(cases)
    # The cache must not keep a vocabulary alive, as it does not count the vocabulary's bytes.
    return _checked_wording(formula, ref(vocabulary))


def in_unchecked_english(formula: Formula, vocabulary: Vocabulary) -> str:
    """The wording that `in_english` tries first, and mostly gives. It is quicker, but may not read back."""
    cases = Outliner(vocabulary).cases(formula)
    return NaturalWriter(vocabulary, lightly_quoted).text(cases)


def _has_unsaid_rows(formula: Formula) -> bool:
    """Whether it has a table of which only the size is said. No wording of that can be read back."""
    return any(isinstance(atom, Table) and len(atom.rows) > MOST_ROWS_SAID for atom in atoms_of(formula))


@sized_cache(_CACHE_MEGABYTES, lambda sentence, formula, reference: _BYTES_A_CHARACTER * len(sentence))
def _checked_wording(formula: Formula, reference: ReferenceType[Vocabulary]) -> str:
    vocabulary = reference()
    assert vocabulary is not None
    outliner = Outliner(vocabulary)
    cases = outliner.cases(formula)
    # What the grammar made of each wording so far.
    readings: dict[str, Formula | None] = {}
    for wording in _wordings(formula, cases, vocabulary):
        if wording in readings:
            continue
        read = only_meaning(wording, vocabulary)
        readings[wording] = read
        if read is None:
            continue
        # Comparing cases is quicker, and also works for a rule that is too large for a truth table.
        if outliner.cases(read) == cases or meaning_of(read, vocabulary) == meaning_of(formula, vocabulary):
            return wording
    # The rule is too long for the grammar. A wording that is refused can at least not be misread.
    refused = [wording for wording, read in readings.items() if read is None]
    return refused[0] if refused else print_rule(formula, vocabulary)


def _wordings(formula: Formula, cases: list[Case], vocabulary: Vocabulary) -> Iterator[str]:
    if count_conditions(formula) > _MOST_CONDITIONS_REWORDED:
        yield NaturalWriter(vocabulary, lightly_quoted).text(cases)
        return
    for spelling in (lightly_quoted, carefully_quoted, fully_quoted):
        yield NaturalWriter(vocabulary, spelling).text(cases)
    yield capitalised(Clauses(vocabulary, lightly_quoted, are_demands=True).of(formula)) + "."
    yield f"In every configuration, {Clauses(vocabulary, fully_quoted).of(formula)}."
