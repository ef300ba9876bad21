"""Things, which are only named and have no verb: "lights", "a Speed motor", "a rack", "all but Base".

Each is read as the formula that it is chosen.
"""

from collections.abc import Iterator

from analysis.language import phrases as say
from analysis.language.formulas import And, Formula, Is, Not, any_of, variables_of
from analysis.names import as_number
from analysis.sentences import costs
from analysis.sentences.codes import coded_thing
from analysis.sentences.groups import Group, Part, PartKind, joined, joined_by_commas
from analysis.sentences.lexicon import nothing_of
from analysis.sentences.names import name_in, name_starts, value_list, variable_name
from analysis.sentences.numbers import numeral_at
from analysis.sentences.parsing import Parse, Parser, memoised
from analysis.sentences.sections import any_option, the_options


@memoised
def things(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """One or more things, with no verb among them: "a rack, lights or a Speed motor"."""
    return joined(parser, at, thing)


@memoised
def things_with_commas(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """A list with no "and" and no "or": "a rack, lights"."""
    return joined_by_commas(parser, at, thing)


@memoised
def values(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """One or more values of one variable that is not yes/no: "Sport or Luxury"."""
    for parse in things(parser, at):
        first, *others = variables_of(parse.value.formula)
        if not others and not parser.vocabulary[first].yes and PartKind.ANY_VALUE not in parse.value.kinds:
            yield parse


@memoised
def thing(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """One item of a list of things. Those with slashes between them count as one, which is any of them."""
    for first in _one_thing(parser, at):
        yield first
        if not _slash_may_be_in_label(parser, at, first.end):
            yield from _with_slashes(parser, first)


def _with_slashes(parser: Parser, first: Parse[Part]) -> Iterator[Parse[Part]]:
    """The first thing and all that follow it after slashes."""
    pending: list[Parse[tuple[Part, ...]]] = [Parse((first.value,), first.end, first.cost)]
    while pending:
        parts, end, cost = pending.pop()
        parser.step(words=end - first.end)
        further_things = parser.parse_after(end, say.SLASH, _one_thing)
        for further in further_things:
            pending.append(Parse((*parts, further.value), further.end, cost + further.cost + costs.SLASH))
        if further_things or len(parts) == 1:
            continue
        formula = any_of([part.formula for part in parts])
        kinds = {part.kind for part in parts}
        # "4/2" may be a name that is not known, unless both numbers belong to one variable.
        if PartKind.NUMBER not in kinds or len(variables_of(formula)) == 1:
            kind = PartKind.LABELLED if PartKind.LABELLED in kinds else PartKind.THING
            yield Parse(Part(formula, kind), end, cost)


def _slash_may_be_in_label(parser: Parser, at: int, end: int) -> bool:
    """In "(HU0) Black/Red interior", Red is no second thing, even if the code's own name lacks it."""
    has_label_after_code = any(word.key == ")" for word in parser.words[at : end - 1])
    return has_label_after_code and parser.words[end + 1].key != "("


@memoised
def _one_thing(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    for form in (_named, _every, _all_but, _products_with):
        for formula, end, cost in form(parser, at):
            yield Parse(Part(formula, PartKind.THING), end, cost)
    yield from coded_thing(parser, at)
    yield from _any_value(parser, at)
    yield from _lone_number(parser, at)
    yield from _of_section(parser, at)


def _of_section(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """Any of a section's options. It costs as much as a thing of the same name, so the person is asked."""
    if not parser.lexicon.sections.by_spelling:
        return
    namesakes: list[Parse[Formula] | Parse[Part]] = [*_named(parser, at), *_any_value(parser, at)]
    for form, kind in ((any_option, PartKind.THING), (the_options, PartKind.SECTION)):
        for options, end, _ in form(parser, at):
            cost = min((other.cost for other in namesakes if other.end == end), default=costs.SECTION)
            yield Parse(Part(any_of(options), kind), end, cost)


@memoised
def _named(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A yes/no variable, or a value with or without its variable."""
    yield from _variable_first(parser, at)
    for start in name_starts(parser, at):
        for named in _value_first(parser, start.end):
            yield Parse(named.value, named.end, start.cost + named.cost)


def _variable_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A yes/no variable, or another before its values: "lights", "the lights option", "motor Speed"."""
    for name in variable_name(parser, at):
        variable = parser.vocabulary[name.value]
        if variable.yes:
            chosen = Is(variable.name, variable.yes)
            yield Parse(chosen, name.end, name.cost)
            if parser.after(at, say.A):  # To "have a rack option" is to be able to have a rack.
                continue
            for end in parser.after(name.end, say.OPTION):
                yield Parse(chosen, end, name.cost + costs.GENERAL_NOUN)
            continue
        for start in parser.after_optional(name.end, say.OF):
            for listed in value_list(parser, start, variable):
                yield Parse(listed.value, listed.end, name.cost + listed.cost + costs.VALUE_BESIDE_VARIABLE)


def _value_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A value alone, or values before their variable: "Speed", "Sport models", "7 or 11 gears"."""
    choices = name_in(parser, at, parser.lexicon.values)
    for choice, after_name, cost in choices:
        chosen = Is(choice.variable, choice.value)
        if as_number(choice.value) is None:
            yield Parse(chosen, after_name, cost)
            for end in parser.after(after_name, say.MODELS):
                yield Parse(chosen, end, cost + costs.GENERAL_NOUN)
    owners = dict.fromkeys(choice.value.variable for choice in choices)
    if parser.words[at].key in say.SMALL_NUMBERS:  # "Five berths".
        counted = name_in(parser, at + 1, parser.lexicon.variables)
        owners |= dict.fromkeys(name.value for name in counted)
    for owner in owners:
        parser.step(words=len(choices))  # Each owner's values are picked out of all that have this name.
        yield from _values_before_variable(parser, at, owner)


def _values_before_variable(parser: Parser, at: int, owner: str) -> Iterator[Parse[Formula]]:
    """Values and then their variable: "R19 rear wheels", or "R19 on the rear wheels"."""
    for listed in value_list(parser, at, parser.vocabulary[owner]):
        names = name_in(parser, listed.end, parser.lexicon.variables)
        names += parser.parse_after(listed.end, say.AS_VARIABLE, variable_name)
        for name in names:
            if name.value == owner:
                yield Parse(listed.value, name.end, listed.cost + name.cost + costs.VALUE_BESIDE_VARIABLE)


def _every(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A thing after a word that adds nothing: "every Sport", "all Sport models"."""
    for formula, end, cost in parser.parse_after(at, say.EVERY, _named):
        yield Parse(formula, end, cost + costs.ARTICLE)


def _any_value(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """A variable's name alone. Where Rack has a value "none", "a rack" is any of its other values."""
    for name in variable_name(parser, at):
        if nothing := nothing_of(parser.vocabulary[name.value]):
            part = Part(Not(nothing), PartKind.ANY_VALUE)
            yield Parse(part, name.end, name.cost + costs.VARIABLE_FOR_ANY_VALUE)


def _lone_number(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """A number in digits, if only one variable has it."""
    for start in parser.after_optional(at, say.THE):
        if parser.words[start].number is None:
            continue
        numeral = numeral_at(parser.words, start, parser.text, parser.decimal_sign)
        if numeral is None or not parser.is_word_break(numeral.end):
            continue
        choices = parser.lexicon.by_number.get(numeral.number, [])
        if len(choices) == 1:
            yield Parse(Part(Is(*choices[0]), PartKind.NUMBER), numeral.end, costs.LONE_NUMBER)


@memoised
def exceptions(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """The values that are left out in "all but Base" or "any trim except Base and Sport"."""
    for start in parser.after_both(at, say.ALL_MODELS, say.EXCEPT):
        yield from values(parser, start)
    for name in parser.parse_after(at, say.EVERY, variable_name):
        for group, end, cost in parser.parse_after(name.end, say.EXCEPT, values):
            if variables_of(group.formula) == [name.value]:
                yield Parse(group, end, name.cost + cost)


def _all_but(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """The other values of a variable. "Any rack except rear" may or may not take in the value "none"."""
    for group, end, cost in exceptions(parser, at):
        others = Not(group.formula)
        list_cost = cost + len(group.parts) * costs.FURTHER_VALUE
        [name] = variables_of(others)
        if nothing := nothing_of(parser.vocabulary[name]):
            yield Parse(And((others, Not(nothing))), end, list_cost)
        yield Parse(others, end, list_cost)


def _products_with(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """Things after a word for the whole product: "cars with a sunroof", "models without lights or a rack"."""
    for start in parser.after(at, say.PRODUCTS):
        for group, end, cost in parser.parse_after(start, say.ALONG_WITH, things):
            yield Parse(group.formula, end, cost + len(group.parts) * costs.FURTHER_ITEM + costs.GENERAL_NOUN)
        for group, end, cost in parser.parse_after(start, say.WITHOUT, things):
            none_of_them = Not(any_of(group.parts))
            yield Parse(none_of_them, end, cost + len(group.parts) * costs.FURTHER_ITEM + costs.GENERAL_NOUN)
