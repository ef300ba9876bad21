"""Refuses an unknown name in a strict rule, with a guess at what was meant.

Each function is called just after the name was read, so the name is the token before the cursor.
"""

from dataclasses import replace
from itertools import islice
from typing import NoReturn

from analysis.errors import InputError
from analysis.language.cursor import Cursor
from analysis.language.tokens import spell
from analysis.names import Names, shown
from analysis.vocabulary import Variable, Vocabulary

_MOST_VALUES_LISTED = 8
_MOST_SPELLINGS_LISTED = 5
#: A name that was typed without its quotes is looked for in this many tokens.
_MOST_TOKENS_IN_NAME = 8
_KEYWORD_FOR_EVERYDAY_WORD = {"when": "if", "whenever": "if", "no": "not"}


def fail_unknown_variable(cursor: Cursor, typed: str, vocabulary: Vocabulary) -> NoReturn:
    _refuse_ambiguous(cursor, typed, vocabulary.names)
    _refuse_split_name(cursor, vocabulary.names)
    at = cursor.at - 1
    fault = f"There is no variable {shown(typed)}."
    if keyword := _KEYWORD_FOR_EVERYDAY_WORD.get(typed.lower()):
        cursor.fail(f"{fault} Did you mean “{keyword}”?", at, keyword)
    owners = [variable.name for variable in vocabulary if typed in variable.values and not variable.yes]
    if len(owners) == 1:
        statement = f"{spell(owners[0])} = {spell(typed)}"
        cursor.fail(f"{fault} It is a value of {shown(owners[0])}, so write {statement}.", at, statement)
    fail_with_nearest(cursor, typed, vocabulary.names, fault)


def fail_unknown_value(cursor: Cursor, typed: str, variable: Variable) -> NoReturn:
    _refuse_ambiguous(cursor, typed, variable.value_names)
    _refuse_split_name(cursor, variable.value_names)
    fault = f"{shown(typed)} is not a value of {shown(variable.name)}."
    values = ", ".join(spell(value) for value in variable.values[:_MOST_VALUES_LISTED])
    ending = ", …" if len(variable.values) > _MOST_VALUES_LISTED else "."
    fail_with_nearest(cursor, typed, variable.value_names, fault, f" Its values are {values}{ending}")


def fail_with_nearest(cursor: Cursor, typed: str, known: Names, fault: str, otherwise: str = "") -> NoReturn:
    """Fails with the `fault`, followed by the nearest known name, or by `otherwise` if none is near."""
    at = cursor.at - 1
    if nearest := known.nearest(typed):
        cursor.fail(f"{fault} Did you mean {shown(nearest)}?", at, spell(nearest))
    cursor.fail(fault + otherwise, at)


def _refuse_ambiguous(cursor: Cursor, typed: str, known: Names) -> None:
    """Fails if the name fits several that are known, as `red` fits both `Red` and `RED`."""
    if fitting := known.fitting(typed):
        meanings = " or ".join(shown(name) for name in fitting[:_MOST_SPELLINGS_LISTED])
        cursor.fail(f"{shown(typed)} could mean {meanings}. Spell it exactly.", cursor.at - 1)


def _refuse_split_name(cursor: Cursor, known: Names) -> None:
    """Fails if the name and the next tokens are a known name that lacks its quotes or has a decimal comma."""
    at = cursor.at - 1
    first, *following = islice(cursor.spans(), at, at + _MOST_TOKENS_IN_NAME)
    start, _ = first
    for _, end in reversed(following):
        typed = cursor.text[start:end]
        name = known.find(typed) or known.find(typed.replace(",", "."))
        if name:
            problem = cursor.problem(f"Write {shown(typed)} as {spell(name)}.", at, spell(name))
            raise InputError(replace(problem, length=len(typed)))
