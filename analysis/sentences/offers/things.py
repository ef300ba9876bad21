"""Finds the things of a sentence, each with the formulas that it may stand for."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from analysis.errors import InputError
from analysis.language.formulas import ORDERS, Formula, Is, all_of, any_of
from analysis.language.mixed_units import MeasuredNames, in_one_unit
from analysis.sentences.lexicon import options_of_sections
from analysis.sentences.offers import costs
from analysis.sentences.offers.amounts import numbers_in, parities_in
from analysis.sentences.offers.bounds import Bound, Figure, bound_around
from analysis.sentences.offers.comparisons import comparison_in
from analysis.sentences.offers.doubts import with_doubts
from analysis.sentences.offers.index import Kind, Name
from analysis.sentences.offers.limits import within
from analysis.sentences.offers.mentions import Match, Mention
from analysis.sentences.offers.owners import Owner, both_or_either, owners_near
from analysis.sentences.offers.passage import Option, Passage, Thing, in_order
from analysis.sentences.offers.senses import Sense
from analysis.sentences.offers.values import chosen, nothing_in, one_of, values_in
from analysis.vocabulary import Variable, Vocabulary

#: A variable that is at least so near leaves no doubt that a word is its value.
_BESIDE = 0.8
#: Matches that differ by less than this fit about as well.
_AS_GOOD = 0.7


def things_in(sentence: Passage) -> list[Thing]:
    """The things from left to right. They do not overlap."""
    introducers: set[Mention] = set()
    numbers = numbers_in(sentence, introducers)
    numbers += parities_in(sentence, introducers)
    named = []
    for mention in sentence.mentions:
        is_unit = any(thing.start <= mention.start < thing.end for thing in numbers)
        if not is_unit and (thing := _named_thing(mention, sentence, introducers)):
            named.append(thing)
    comparison = comparison_in(sentence, numbers + named, introducers)

    measured = [*numbers, comparison] if comparison else numbers
    converted = [_in_one_unit(thing, sentence.vocabulary) for thing in measured]
    things = [thing for thing in converted if thing.options]
    for thing in named:
        doubt = costs.INTRODUCES_VALUE if thing.mention in introducers else 0
        things.append(thing.doubted(doubt))
    things += _with_earlier_value(things, introducers, sentence)
    return with_doubts(_without_overlaps(things), sentence)


def _with_earlier_value(things: list[Thing], introducers: set[Mention], sentence: Passage) -> Iterator[Thing]:
    """A variable without a value may take over one: "a red roof needs doors in that colour"."""
    named = [(thing.end, thing.likeliest) for thing in things if thing.is_likely]
    earlier = [(end, formula) for end, formula in named if isinstance(formula, Is)]
    for mention in sentence.mentions:
        name = mention.matches[0].name
        if name.kind is not Kind.VARIABLE or mention in introducers or sentence.vocabulary[name.text].yes:
            continue
        variable = sentence.vocabulary[name.text]
        values = [it.value for end, it in earlier if end <= mention.start and it.variable != variable.name]
        shared = [value for value in values if value in variable.value_names]
        if shared:
            option = Option(Is(variable.name, shared[-1]))
            yield Thing(mention.start, mention.end, (option,), mention.doubt + costs.EARLIER_VALUE)


def _in_one_unit(thing: Thing, vocabulary: Vocabulary) -> Thing:
    """The thing with factors where it mixes units, and without the options that cannot be converted."""
    if not vocabulary.derived(MeasuredNames).has_several_units:
        return thing
    options = []
    for formula, cost in thing.options:
        with suppress(InputError):
            options.append(Option(formula and in_one_unit(formula, vocabulary), cost))
    return thing._replace(options=tuple(options))


def _without_overlaps(things: list[Thing]) -> list[Thing]:
    """Of two things that overlap, the less doubtful one stays."""
    kept: list[Thing] = []
    for thing in sorted(things, key=lambda thing: thing.doubt):
        if all(thing.end <= other.start or other.end <= thing.start for other in kept):
            kept.append(thing)
    return sorted(kept, key=lambda thing: thing.start)


def _named_thing(mention: Mention, sentence: Passage, introducers: set[Mention]) -> Thing | None:
    """The thing for a mention. If that is a value, the mention of its variable is added to `introducers`."""
    owners = owners_near(mention.start, mention.end, sentence) if mention.of_kind(Kind.VALUE) else {}
    fitting = [*mention.matches, *_namesakes(mention, owners, sentence)]
    matches = [_in_context(match, mention, owners) for match in fitting]
    matches.sort(key=lambda match: match.cost)
    options = [Option(_formula_for(name, sentence), cost) for name, cost in matches]
    if not any(option.formula for option in options):
        return None

    best = matches[0].name
    doubt = mention.doubt
    owner = owners.get(_owner_of(best)) if best.kind is Kind.VALUE else None
    if owner and owner.cost <= _BESIDE and _can_own(owner, mention, sentence):
        doubt = min(doubt, costs.PART_OF_ONE_WORD) if mention.is_part else 0
    if doubt < costs.SMALL_WORD and _stands_before_its_parent(mention, best, sentence):
        doubt = 0
    if owner and doubt <= costs.LEFT_OUT and _introduces(owner, best):
        introducers.add(owner.mention)

    is_for_all = owner is not None and sentence.word(owner.mention.end - 1).endswith("s")
    options += _taken_together(options, mention, is_for_all=is_for_all)
    if owner and owner.mention.end <= mention.start:
        options += _or_nothing(matches[0], owner, mention, sentence)
    if owner and owner.partner:
        options += _with_partner(matches, owner, owners, introducers)
    bound = bound_around(mention.start, mention.end, sentence) if best.kind is Kind.VALUE else None
    if bound and (bounded := list(_bounded(matches, bound, sentence))):
        options = bounded + [Option(formula, cost + costs.OTHER_BOUND) for formula, cost in options]
        return Thing(bound.start, bound.end, tuple(in_order(options)), doubt, mention)
    return Thing(mention.start, mention.end, tuple(in_order(options)), doubt, mention)


def _stands_before_its_parent(mention: Mention, name: Name, sentence: Passage) -> bool:
    """Whether the feature above this one follows it, as in "standard security"."""
    parent = sentence.index.parents.get(name.variable)
    following = [other for other in sentence.mentions if other.start == mention.end]
    return any(other.matches[0].name.variable == parent for other in following)


def _namesakes(mention: Mention, owners: dict[Name, Owner], sentence: Passage) -> Iterator[Match]:
    """The same value of a variable nearby. A mention lists only a few of the variables that have it."""
    values = mention.of_kind(Kind.VALUE)
    listed = {match.name.variable for match in values}
    for owner in owners:
        if owner.kind is Kind.VARIABLE and owner.variable not in listed:
            value, cost = values[0]
            if value.text in sentence.vocabulary[owner.variable].value_names:
                yield Match(Name(Kind.VALUE, value.text, owner.variable), cost)


def _owner_of(value: Name) -> Name:
    return Name(Kind.VARIABLE, value.variable, value.variable)


def _in_context(match: Match, mention: Mention, owners: dict[Name, Owner]) -> Match:
    """The match with a cost for how far its variable is. A variable's own name is as good as a far value."""
    if match.name.kind is not Kind.VALUE:
        return Match(match.name, match.cost + costs.FAR_VARIABLE - (0 if mention.is_part else _AS_GOOD))
    owner = owners.get(_owner_of(match.name))
    return Match(
        match.name, match.cost + min(owner.cost if owner else costs.UNNAMED_VARIABLE, costs.UNNAMED_VARIABLE)
    )


def _can_own(owner: Owner, value: Mention, sentence: Passage) -> bool:
    """A word such as "on" or "no" is a value only in "the light is on", and not in "the light on Base"."""
    if value.doubt < costs.SMALL_WORD:
        return True
    return owner.mention.end <= value.start and sentence.word(value.start - 1) in (
        "is",
        "are",
        "be",
        "=",
        "to",
    )


def _introduces(owner: Owner, value: Name) -> bool:
    """Whether the owner's words stand for the value's variable, though they may fit other names too."""
    is_near = owner.distance <= _BESIDE or owner.cost <= costs.FAR_VARIABLE
    return is_near or owner.mention.matches[0].name == _owner_of(value)


def _formula_for(name: Name, sentence: Passage) -> Formula | None:
    if name.kind is Kind.VALUE:
        return Is(name.variable, name.text)
    if name.kind is Kind.SECTION:
        return any_of(sentence.vocabulary.derived(options_of_sections)[name.text])
    return chosen(sentence.vocabulary[name.text]) if name.kind is Kind.VARIABLE else None


def _taken_together(options: list[Option], mention: Mention, *, is_for_all: bool) -> Iterator[Option]:
    """Words that fit several names about as well may stand for any of them, or for all.

    A value `is_for_all` if its variables are named in the plural: "R19 wheels", at the front and the rear.
    """
    least = options[0].cost
    tolerance = _AS_GOOD if mention.is_part else costs.OTHER_SPELLING / 2
    fitting = [formula for formula, cost in options if formula and cost <= least + tolerance]
    if len(fitting) < 2 or options[0].formula is None:
        return
    by_variable: dict[str, list[str]] = {}
    for formula in fitting:
        if listed := values_in(formula):
            variable, values = listed
            by_variable.setdefault(variable, []).extend(values)
    for position, (variable, all_values) in enumerate(by_variable.items()):
        if len(all_values) > 1:
            yield Option(one_of(variable, all_values), least - costs.EVERY_THAT_FITS + position * _AS_GOOD)
    if len(by_variable) > 1:
        each = [one_of(variable, all_values) for variable, all_values in by_variable.items()]
        yield Option(any_of(each), least + costs.ANY_THAT_FITS)
        yield Option(all_of(each), least + (-costs.ANY_THAT_FITS if is_for_all else costs.EVERY_THAT_FITS))


def _or_nothing(value: Match, owner: Owner, mention: Mention, sentence: Passage) -> Iterator[Option]:
    """ "The rack can only be steel" may leave it open whether there is a rack at all."""
    variable = sentence.vocabulary[value.name.variable]
    nothing = nothing_in(variable)
    senses = sentence.senses_between(owner.mention.end, mention.start)
    if nothing and senses & {Sense.ONLY, Sense.NEEDS} and senses.isdisjoint([Sense.NOT, Sense.OR]):
        cost = costs.ONLY_OR_NOTHING if Sense.ONLY in senses else costs.OTHER_BOUND
        yield Option(one_of(variable.name, [nothing, value.name.text]), value.cost + cost)


def _with_partner(
    matches: list[Match], owner: Owner, owners: dict[Name, Owner], introducers: set[Mention]
) -> list[Option]:
    """A value for two variables at once: "R19 on the front and rear wheels"."""
    best = matches[0]
    for name, _ in matches[1:]:
        other = owners.get(_owner_of(name)) if name.kind is Kind.VALUE else None
        if other and other.mention == owner.partner and name.variable != best.name.variable:
            introducers.add(other.mention)
            return both_or_either(
                Is(best.name.variable, best.name.text), Is(name.variable, name.text), owner, best.cost
            )
    return []


def _bounded(matches: list[Match], bound: Bound, sentence: Passage) -> Iterator[Option]:
    """A value as a bound: by its number, as in "R18 or larger", or by its place, as in "Sport and above"."""
    for name, cost in matches[:2]:
        if name.kind is not Kind.VALUE:
            continue
        variable = sentence.vocabulary[name.variable]
        number = sentence.index.scale_of(variable).numbers.get(name.text)
        if number is not None:
            for option in within(
                variable, Figure(number, bound.start, bound.end), bound.sign, sentence.index
            ):
                yield Option(option.formula, cost + option.cost)
        elif not bound.is_weak and (values := _by_place(variable, name.text, bound.sign)):
            yield Option(one_of(variable.name, values), cost)
            if nothing_in(variable) in values[:-1]:
                yield Option(one_of(variable.name, values[1:]), cost + costs.BOUND_WITH_NOTHING)


def _by_place(variable: Variable, limit: str, sign: str) -> list[str]:
    place = Decimal(variable.values.index(limit))
    return [value for at, value in enumerate(variable.values) if ORDERS[sign](Decimal(at), place)]
