"""The cases in which a variable adds different amounts to a sum, where they depend on other choices.

Say a tray costs 40, but 0 with the package, and otherwise 20 with the motor. It then has four cases: a tray
with the package, a tray with the motor but without the package, a tray with neither, and no tray. Exactly one
case holds in any configuration, so a sum can treat the cases as it treats the values of a variable.
"""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from analysis.vocabulary import Choice, Variable, Vocabulary


class AmountWhen(NamedTuple):
    """What a value adds while `when` is chosen, unless an earlier condition of that value holds too."""

    when: Choice
    amount: Decimal


class Cases(NamedTuple):
    """Each value has a case for each of its conditions, in their order, and then one for none of them.

    A rule's stored meaning is a digest of how this prints, so neither it nor `Choice` may change its names.
    """

    variable: str
    #: Every value of the variable, with its conditions.
    conditions: tuple[tuple[str, tuple[Choice, ...]], ...]

    def possible(self, choices: Mapping[str, str]) -> Iterator[int]:
        """The positions of the cases that these choices leave open."""
        chosen = choices.get(self.variable)
        is_open = all(value != chosen for value, _ in self.conditions)
        start = 0
        for value, conditions in self.conditions:
            if is_open or value == chosen:
                for position in _possible_winners(conditions, choices):
                    yield start + position
            start += len(conditions) + 1


def cases_of(
    variable: Variable,
    plain: Mapping[str, Decimal],
    conditional: Mapping[str, Sequence[AmountWhen]],
    vocabulary: Vocabulary,
) -> tuple[Cases, list[Decimal]]:
    """The cases of a variable that has these amounts by value, and what it adds in each case."""
    conditions = []
    amounts = []
    for value in variable.values:
        lines, otherwise = _simplified(conditional.get(value, ()), plain.get(value, Decimal(0)), vocabulary)
        conditions.append((value, tuple(line.when for line in lines)))
        amounts += [line.amount for line in lines]
        amounts.append(otherwise)
    return Cases(variable.name, tuple(conditions)), amounts


def _possible_winners(conditions: Sequence[Choice], choices: Mapping[str, str]) -> Iterator[int]:
    """The position of each condition that can be the first to hold. The one after the last means none."""
    for position, (variable, value) in enumerate(conditions):
        if variable not in choices:
            yield position
        elif choices[variable] == value:
            yield position
            return
    yield len(conditions)


def _simplified(
    lines: Sequence[AmountWhen], otherwise: Decimal, vocabulary: Vocabulary
) -> tuple[list[AmountWhen], Decimal]:
    """The same amounts without the lines that make no difference, and the amount for when none holds.

    Neighbouring lines on one variable exclude each other, so they are sorted: their order does not matter.
    """
    ordered = []
    for _, neighbours in groupby(without_repeats(lines), key=lambda line: line.when.variable):
        ordered += sorted(neighbours)
    if (last := _first_that_must_hold(ordered, vocabulary)) is not None:
        otherwise = ordered[last].amount
        del ordered[last:]
    return _without_needless_end(ordered, otherwise), otherwise


def without_repeats(lines: Sequence[AmountWhen]) -> list[AmountWhen]:
    """Of several lines with the same condition, only the first can win."""
    first_lines: dict[Choice, AmountWhen] = {}
    for line in lines:
        first_lines.setdefault(line.when, line)
    return list(first_lines.values())


def _first_that_must_hold(lines: Sequence[AmountWhen], vocabulary: Vocabulary) -> int | None:
    """The position of the first line that names the last value left of its variable, if one does."""
    named: dict[str, int] = {}
    for position, line in enumerate(lines):
        variable = line.when.variable
        named[variable] = named.get(variable, 0) + 1
        if named[variable] == len(vocabulary[variable].values):
            return position
    return None


def _without_needless_end(lines: Sequence[AmountWhen], otherwise: Decimal) -> list[AmountWhen]:
    """Drops each line that gives `otherwise`, unless it keeps a later line from winning."""
    kept: list[AmountWhen] = []
    later_variables: set[str] = set()
    for line in reversed(lines):
        if line.amount != otherwise or later_variables - {line.when.variable}:
            kept.append(line)
            later_variables.add(line.when.variable)
    return kept[::-1]
