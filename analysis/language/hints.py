"""Refuses an unknown name, with a guess at what was meant. Each function takes the name just read."""

from dataclasses import replace
from itertools import islice
from typing import NoReturn

from analysis.errors import InputError
from analysis.language.cursor import Cursor
from analysis.language.tokens import spell
from analysis.names import Names, shown
from analysis.vocabulary import Variable, Vocabulary

_VALUES_LISTED = 8
_MOST_TOKENS = 8
_EVERYDAY_WORDS = {"when": "if", "whenever": "if", "no": "not"}


def fail_unknown_variable(cursor: Cursor, typed: str, vocabulary: Vocabulary) -> NoReturn:
    fault, at = f"There is no variable {shown(typed)}.", cursor.at - 1
    _refuse_misspelled(cursor, typed, vocabulary.names)
    if keyword := _EVERYDAY_WORDS.get(typed.lower()):
        cursor.fail(f"{fault} Did you mean “{keyword}”?", at, keyword)
    owners = [variable.name for variable in vocabulary if typed in variable.values and not variable.yes]
    if len(owners) == 1:
        statement = f"{spell(owners[0])} = {spell(typed)}"
        cursor.fail(f"{fault} It is a value of {shown(owners[0])}, so write {statement}.", at, statement)
    _offer_nearest(cursor, typed, vocabulary.names, fault, "")


def fail_unknown_value(cursor: Cursor, typed: str, variable: Variable) -> NoReturn:
    _refuse_misspelled(cursor, typed, variable.value_names)
    listed = ", ".join(map(spell, variable.values[:_VALUES_LISTED]))
    more = ", …" if len(variable.values) > _VALUES_LISTED else "."
    fault = f"{shown(typed)} is not a value of {shown(variable.name)}."
    _offer_nearest(cursor, typed, variable.value_names, fault, f" Its values are {listed}{more}")


def _refuse_misspelled(cursor: Cursor, typed: str, known: Names) -> None:
    """A known name that fits in several ways, lacks its quotes, or has a decimal comma."""
    at = cursor.at - 1
    if fitting := known.fitting(typed):
        meanings = " or ".join(map(shown, fitting[:5]))
        cursor.fail(f"{shown(typed)} could mean {meanings}. Spell it exactly.", at)
    spans = list(islice(cursor.spans(), at, at + _MOST_TOKENS))
    for _, end in reversed(spans[1:]):
        words = cursor.text[spans[0][0] : end]
        if name := known.find(words) or known.find(words.replace(",", ".")):
            problem = cursor.problem(f"Write {shown(words)} as {spell(name)}.", at, spell(name))
            raise InputError(replace(problem, length=len(words)))


def _offer_nearest(cursor: Cursor, typed: str, known: Names, fault: str, otherwise: str) -> NoReturn:
    nearest = known.nearest(typed)
    if nearest is None:
        cursor.fail(fault + otherwise, cursor.at - 1)
    cursor.fail(f"{fault} Did you mean {shown(nearest)}?", cursor.at - 1, spell(nearest))
