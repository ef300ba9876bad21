"""Reads a typed condition, and finds the defaults and amounts that have a value as their condition."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from analysis.language.formulas import Formula, In, Is, Not
from analysis.names import normalize, shown
from analysis.vocabulary import Choice, Variable, Vocabulary
from community_kb.knowledge.details import amounts_in_words, condition_in_words, value_in_words
from community_kb.knowledge.typed_input import read_typed
from community_kb.runtime.refusals import InvalidError

#: The form's own label, typed again, as in "when Motor".
_OPENING = re.compile(r"(?:(?:only|when|with|if) +)++", re.IGNORECASE)
_EQUALS = re.compile(" = ")


class Dependant(NamedTuple):
    """A default or an amount of `variable` that has a choice as its condition."""

    variable: str
    is_default: bool
    #: Such as "Drawer has 0 EUR with Comfort package".
    words: str


def read_condition(typed: str, vocabulary: Vocabulary, field: str) -> Formula:
    """Reads a rule or a sentence that is meant as a condition. A refusal is a fault of `field`."""
    text = normalize(typed).strip()
    if choice := _spelt_out(text, vocabulary):
        return Is(*choice)
    try:
        return read_typed(text, vocabulary).formula
    except InvalidError as refusal:
        if opening := _OPENING.match(text):
            return read_condition(text[opening.end() :], vocabulary, field)
        message = refusal.problems[0].message if refusal.problems else str(refusal)
        raise InvalidError(message, field, refusal.problems) from None


def _spelt_out(text: str, vocabulary: Vocabulary) -> Choice | None:
    """The one choice for which `value_in_words` gives this text. Its names need no quotes."""
    choices = [Choice(text[: sign.start()], text[sign.end() :]) for sign in _EQUALS.finditer(text)]
    if text in vocabulary:
        choices.append(Choice(text, vocabulary[text].yes or ""))
    known = [choice for choice in choices if vocabulary.has(choice)]
    return known[0] if len(known) == 1 else None


def read_one_choice(typed: str, vocabulary: Vocabulary, field: str) -> Choice:
    """Reads `Frame = Motor`, `Motor`, `Comfort package` or `without Castors`."""
    advice = "Name one choice, such as an option or a value. For several, add a line for each."
    try:
        formula = read_condition(typed, vocabulary, field)
    except InvalidError as refusal:
        if refusal.problems and refusal.problems[0].readings:
            readings = " or ".join(shown(text) for text in refusal.problems[0].readings)
            raise InvalidError(f"{shown(typed)} is not clear. Did you mean {readings}?", field) from None
        raise
    choices = _choices_meeting(formula, vocabulary)
    if len(choices) != 1:
        raise InvalidError(f"{shown(typed)} is not one single choice. {advice}", field)
    return choices[0]


def _choices_meeting(formula: Formula, vocabulary: Vocabulary) -> list[Choice]:
    if isinstance(formula, Is):
        return [Choice(formula.variable, formula.value)]
    if isinstance(formula, In):
        return [Choice(formula.variable, value) for value in formula.values]
    if isinstance(formula, Not) and isinstance(formula.operand, Is):
        variable = vocabulary[formula.operand.variable]
        return [Choice(variable.name, value) for value in variable.values if value != formula.operand.value]
    return []


def dependants_of(vocabulary: Vocabulary, name: str, value: str | None = None) -> list[Dependant]:
    """What has this value as its condition or, without a `value`, any value of the variable."""
    dependants = []
    for variable in vocabulary:
        for when, is_default, words in _lines_with_conditions(variable, vocabulary, name):
            if value in (None, when.value):
                sentence = f"{words} {condition_in_words(when, vocabulary)}"
                dependants.append(Dependant(variable.name, is_default, sentence))
    return dependants


def _lines_with_conditions(
    variable: Variable, vocabulary: Vocabulary, name: str
) -> Iterator[tuple[Choice, bool, str]]:
    for value, when in variable.defaults:
        if when and when.variable == name:
            yield when, True, f"The default of {variable.name} is {value}"
    for value, when, amounts in variable.conditional_amounts:
        if when.variable == name:
            yield (
                when,
                False,
                f"{value_in_words(variable, value)} has {amounts_in_words(amounts, vocabulary)}",
            )
