"""Things, which are only named and have no verb: "lights", "a Speed motor", "a rack".

Each is read as the formula that it is chosen.
"""

from collections.abc import Iterator

from analysis.language.formulas import Formula, Is, Not
from analysis.names import as_number
from analysis.sentences import costs
from analysis.sentences.names import name_in, name_starts, value_list, variable_name
from analysis.sentences.parsing import Parse, Parser, memoised

#: A value with one of these names means that the product has no such part.
_NAMES_FOR_NOTHING = ("none", "no", "without")


@memoised
def thing(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A yes/no variable, or a value with or without its variable."""
    yield from _variable_first(parser, at)
    for start in name_starts(parser, at):
        for named in _value_first(parser, start.end):
            yield Parse(named.value, named.end, start.cost + named.cost)


def _variable_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A yes/no variable alone, or another before its values: "lights", "motor Speed or Active"."""
    for name in variable_name(parser, at):
        variable = parser.vocabulary[name.value]
        if variable.yes:
            yield Parse(Is(variable.name, variable.yes), name.end, name.cost)
            continue
        for values in value_list(parser, name.end, variable):
            yield Parse(values.value, values.end, name.cost + values.cost + costs.VALUE_BESIDE_VARIABLE)


def _value_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A value alone, or values before their variable: "Speed", "7 or 11 gears". A number is never alone."""
    choices = name_in(parser, at, parser.lexicon.values)
    for choice, end, cost in choices:
        if as_number(choice.value) is None:
            yield Parse(Is(choice.variable, choice.value), end, cost)
    owners = dict.fromkeys(choice.value.variable for choice in choices)
    for owner in owners:
        yield from _values_before_variable(parser, at, owner)


def _values_before_variable(parser: Parser, at: int, owner: str) -> Iterator[Parse[Formula]]:
    for values in value_list(parser, at, parser.vocabulary[owner]):
        for name in name_in(parser, values.end, parser.lexicon.variables, lambda other: other == owner):
            yield Parse(values.value, name.end, values.cost + name.cost + costs.VALUE_BESIDE_VARIABLE)


@memoised
def any_value(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A variable's name alone. Where Rack has a value "none", "a rack" is any of its other values."""
    for name in variable_name(parser, at):
        variable = parser.vocabulary[name.value]
        if variable.yes:
            continue
        nothings = [value for value in variable.values if value.casefold() in _NAMES_FOR_NOTHING]
        if len(nothings) == 1:
            formula = Not(Is(variable.name, nothings[0]))
            yield Parse(formula, name.end, name.cost + costs.VARIABLE_FOR_ANY_VALUE)
