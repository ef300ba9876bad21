"""When an amount with a condition applies, as a formula, for the formats that have no such amounts."""

from collections.abc import Sequence
from decimal import Decimal

from analysis.language.cases import AmountWhen, Cases, without_repeats
from analysis.language.formulas import Formula, Is, Not, all_of, any_of
from analysis.vocabulary import Choice


def conditions_by_amount(lines: Sequence[AmountWhen]) -> dict[Decimal, Formula]:
    """For each amount among one value's lines, the formula for when a line with that amount wins."""
    lines = without_repeats(lines)
    conditions = [line.when for line in lines]
    alternatives: dict[Decimal, list[Formula]] = {}
    for position, line in enumerate(lines):
        wins = all_of(_is_first_to_hold(conditions, position))
        alternatives.setdefault(line.amount, []).append(wins)
    return {amount: any_of(formulas) for amount, formulas in alternatives.items()}


def _is_first_to_hold(conditions: Sequence[Choice], position: int) -> list[Formula]:
    """The parts of saying that this condition holds, and no earlier one. No condition may be there twice."""
    condition = conditions[position]
    # An earlier condition on the same variable cannot hold beside this one anyway.
    rivals = [earlier for earlier in conditions[:position] if earlier.variable != condition.variable]
    return [Is(*condition), *_none_holds(rivals)]


def formulas_of(cases: Cases) -> list[Formula]:
    """For each case, the formula that is true in just that case."""
    formulas = []
    for value, conditions in cases.conditions:
        has_value = Is(cases.variable, value)
        for position in range(len(conditions)):
            formulas.append(all_of([has_value, *_is_first_to_hold(conditions, position)]))
        formulas.append(all_of([has_value, *_none_holds(conditions)]))
    return formulas


def _none_holds(conditions: Sequence[Choice]) -> list[Formula]:
    return [Not(Is(*condition)) for condition in conditions]
