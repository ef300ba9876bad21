"""Tells how two versions of a rule differ."""

from collections.abc import Collection, Iterator
from itertools import product
from math import prod

from analysis.language.formulas import Formula, Is, Not, all_of, variables_of
from analysis.language.tables import RuleTable
from analysis.sat.meaning import meaning_of
from analysis.vocabulary import Choice, Vocabulary

_MOST_COMBINATIONS = 20_000
Combination = tuple[Choice, ...]


def agree_without(old: Formula, new: Formula, values: Collection[Choice], vocabulary: Vocabulary) -> bool:
    """Whether the rules are known to mean the same, as long as none of these values is chosen."""
    names = dict.fromkeys([*variables_of(old), *variables_of(new)])
    choices = [Choice(name, value) for name in names for value in vocabulary[name].values]
    ruled_out = [Not(Is(*choice)) for choice in choices if choice in values]
    if not ruled_out:
        return False
    return meaning_of(all_of([old, *ruled_out]), vocabulary) == meaning_of(
        all_of([new, *ruled_out]), vocabulary
    )


def table_changes(
    old: Formula, new: Formula, vocabulary: Vocabulary
) -> tuple[list[Combination], list[Combination]]:
    """The combinations that only the old table allows, and those that only the new one does.

    There are none unless both rules are tables of the same variables, and small enough to spell out.
    """
    before = RuleTable.of(old)
    after = RuleTable.of(new)
    if before is None or after is None or set(before.variables) != set(after.variables):
        return [], []
    columns = [_choices_of(name, vocabulary) for name in after.variables]
    if prod(len(column) for column in columns) > _MOST_COMBINATIONS:
        return [], []
    listed_before = set(_listed(before, vocabulary))
    listed_after = set(_listed(after, vocabulary))
    lost = []
    gained = []
    for combination in product(*columns):
        was_allowed = (frozenset(combination) in listed_before) == before.is_allowed
        is_allowed = (frozenset(combination) in listed_after) == after.is_allowed
        if was_allowed and not is_allowed:
            lost.append(combination)
        elif is_allowed and not was_allowed:
            gained.append(combination)
    return lost, gained


def _choices_of(name: str, vocabulary: Vocabulary) -> list[Choice]:
    return [Choice(name, value) for value in vocabulary[name].values]


def _listed(table: RuleTable, vocabulary: Vocabulary) -> Iterator[frozenset[Choice]]:
    for row in table.rows:
        columns = []
        for name, cell in zip(table.variables, row, strict=True):
            columns.append(_choices_of(name, vocabulary) if cell is None else [Choice(name, cell)])
        yield from map(frozenset, product(*columns))
