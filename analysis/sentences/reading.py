"""From typed text to a rule: by the strict parser if it can, and otherwise as a sentence."""

from dataclasses import dataclass
from itertools import islice, takewhile

from analysis import limits
from analysis.errors import InputError, Problem
from analysis.language.english import in_english, listed
from analysis.language.formulas import Formula
from analysis.language.mixed_units import MeasuredNames, in_one_unit
from analysis.language.parser import parse_rule
from analysis.language.phrases import WORDS
from analysis.language.printer import print_rule
from analysis.language.tokens import spell
from analysis.language.words import Word
from analysis.names import Names, normalize, shown
from analysis.sat.meaning import meaning_of
from analysis.sentences.grammar import Grammar
from analysis.sentences.numbers import decimal_signs_of
from analysis.sentences.scanner import TooManyWaysError
from analysis.vocabulary import Vocabulary

_OFFERED, _MOST_READINGS, _NAMED = 4, 200, 5
_TOO_OPEN = "This sentence can be read in too many ways. Use brackets, or split it into several rules."


@dataclass(frozen=True)
class Understood:
    """`text` is in the strict language. `sentence` is what was typed, if that was not."""

    formula: Formula
    text: str
    sentence: str = ""


def understand(typed: str, vocabulary: Vocabulary) -> Understood:
    """Raises `InputError`. Where a sentence has several readings, its problem offers them.

    Where a rule mixes units, `text` has the factors that convert them, and `sentence` what was typed.
    """
    typed = normalize(typed)
    read = _as_typed(typed, vocabulary)
    if not vocabulary.derived(MeasuredNames).has_several_units:
        return read
    formula = in_one_unit(read.formula, vocabulary)
    if formula is read.formula:
        return read
    return Understood(formula, print_rule(formula, vocabulary), typed.strip())


def _as_typed(typed: str, vocabulary: Vocabulary) -> Understood:
    try:
        return Understood(parse_rule(typed, vocabulary), typed.strip())
    except InputError as error:
        strict = error
    if len(typed) > limits.TYPED_RULE_CHARACTERS:
        raise strict
    grammars = [Grammar(typed, vocabulary, sign) for sign in decimal_signs_of(typed)]
    grammar = grammars[0]
    if grammar.size > limits.SENTENCE_WORDS:
        raise strict
    try:
        readings = _readings_of(grammars, vocabulary)
    except (TooManyWaysError, RecursionError):
        raise InputError(Problem(_TOO_OPEN)) from None
    if len(readings) == 1:
        text = print_rule(readings[0], vocabulary)
        return Understood(parse_rule(text, vocabulary), text, typed.strip())
    if readings:
        raise InputError(_ambiguity(readings[:_OFFERED], len(readings), vocabulary))
    problem = _not_understood(grammar)
    # Whichever got further knows better what is wrong.
    if (problem.line, problem.column) <= (
        strict.problems[0].line,
        strict.problems[0].column,
    ) and not _is_prose(grammar):
        raise strict
    raise InputError(problem)


def _readings_of(grammars: list[Grammar], vocabulary: Vocabulary) -> list[Formula]:
    """Limits of 1.5 and 1500 are two readings even if they mean the same today, since prices change."""
    readings: list[Formula] = []
    for grammar in grammars:
        readings += [it for it in _distinct(grammar.readings(), vocabulary) if it not in readings]
    return readings


def _distinct(readings: list[Formula], vocabulary: Vocabulary) -> list[Formula]:
    """The shortest way to write each meaning."""
    if len(readings) > _MOST_READINGS:
        raise TooManyWaysError
    found: dict[str, Formula] = {}
    for formula in sorted(readings, key=lambda it: (len(text := print_rule(it, vocabulary)), text)):
        found.setdefault(meaning_of(formula, vocabulary) if len(readings) > 1 else "", formula)
    return list(found.values())


def _ambiguity(readings: list[Formula], count: int, vocabulary: Vocabulary) -> Problem:
    said = " Or: ".join(in_english(formula, vocabulary) for formula in readings)
    texts = tuple(print_rule(formula, vocabulary) for formula in readings)
    return Problem(f"This can be read in {count} ways. Which do you mean? {said}", readings=texts)


def _is_prose(grammar: Grammar) -> bool:
    """The strict parser can only call a part of a longer name unknown."""
    word = grammar.words[min(grammar.furthest, grammar.size)]
    is_plain = not any(word.key in "= != -> <-> { (".split() for word in grammar.words)
    return is_plain and bool(_longer_names(grammar, word))


def _longer_names(grammar: Grammar, word: Word) -> list[str]:
    is_name = word.key.isalpha() and word.key not in WORDS
    names = dict.fromkeys(grammar.lexicon.names_with([word.key])) if is_name else {}
    return [name for name in names if name.casefold() != word.key][:_NAMED]


def _not_understood(grammar: Grammar) -> Problem:
    text, at = grammar.text, min(grammar.furthest, grammar.size)
    while grammar.words[at].is_glued:
        at -= 1
    word = grammar.words[at]
    end = [word, *takewhile(lambda it: it.is_glued, grammar.words[at + 1 :])][-1].end
    typed, suggestion = text[word.start : end], None
    rest = grammar.words[at : grammar.size]
    unknown = [
        it
        for it in rest
        if it.key.isalpha() and it.key not in WORDS and not any(grammar.lexicon.names_with([it.key]))
    ]
    if not rest:
        message = "The sentence stops too early."
    elif longer := _longer_names(grammar, word):
        message = (
            f"{shown(typed)} is only a part of a name. Do you mean {listed(list(map(shown, longer)), 'or')}?"
        )
        suggestion = spell(longer[0]) if len(longer) == 1 else None
    elif word in unknown:
        words = dict.fromkeys([typed, *(text[it.start : it.end] for it in unknown if it.start >= end)])
        message = f"These words were not understood: {listed(list(map(shown, islice(words, _NAMED))))}."
        lexicon = grammar.lexicon
        if nearest := Names(
            [*lexicon.variables.exact, *lexicon.values.exact, *lexicon.attributes.exact]
        ).nearest(typed, 0.6):
            message, suggestion = f"{message} Did you mean {shown(nearest)}?", spell(nearest)
    else:
        message = f"The sentence was not understood from {shown(text[word.start :].strip())} on."
    line, column = text.count("\n", 0, word.start) + 1, word.start - text.rfind("\n", 0, word.start)
    return Problem(message, line, column, end - word.start, suggestion)
