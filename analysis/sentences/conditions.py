"""Conditions: statements and things that are joined by "and" and "or", negated, or counted.

A condition is what stands on either side of a verb such as "requires", or after "if". A *statement* has
a verb of its own, as in "Motor is Speed". A *thing* is only named, as in "lights", and stands for its being
chosen. A *ban* says that things are not allowed.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import Constant, Count, Formula, Is, Not, all_of, any_of
from analysis.language.phrases import Phrase
from analysis.sentences import costs
from analysis.sentences.comparisons import comparison
from analysis.sentences.counts import Quantifier, quantifier
from analysis.sentences.groups import Group, Part, PartKind, joined
from analysis.sentences.parsing import Parse, Parser, Production, memoised
from analysis.sentences.sections import counted_options
from analysis.sentences.statements import statement
from analysis.sentences.subject import lacks_subject
from analysis.sentences.things import thing, things

#: The verbs that say that things are chosen, each with the kind of part that it makes.
_AFFIRMING_VERBS = ((say.IS_CHOSEN, PartKind.STATEMENT), (say.IS_DEMANDED, PartKind.DEMAND))
#: The verbs that say that things are not chosen.
_DENYING_VERBS = ((say.IS_NOT_CHOSEN, PartKind.STATEMENT), (say.IS_BANNED, PartKind.BAN))
_FIRST_WORDS_OF_VERBS = frozenset().union(*[verb for verb, _ in _AFFIRMING_VERBS + _DENYING_VERBS])


class _ItemList(NamedTuple):
    """A list of operands, after "neither" or in a count, as far as it has been read."""

    items: tuple[Formula, ...]
    end: int
    cost: int
    #: Whether its last item came after an "and", "or" or "nor" rather than after a comma.
    is_closed: bool = False


@memoised
def condition(parser: Parser, at: int) -> Iterator[Parse[Group]]:
    """One or more operands of any kind: "a rack and Motor is Speed"."""
    return joined(parser, at, _operand)


@memoised
def _operand(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """Whatever can stand on one side of an "and" or an "or"."""
    yield from thing(parser, at)
    for form in STATEMENT_FORMS:
        for formula, end, cost in form(parser, at):
            yield Parse(Part(formula, PartKind.STATEMENT), end, cost)
    yield from _chosen_or_not(parser, at)
    yield from _everyday(parser, at)


def _chosen_or_not(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """Things with a verb after them: "a rack and lights are chosen", "a rack is not allowed"."""
    # Without this check, a long list would be read anew from each of its items.
    if not any(word.key in _FIRST_WORDS_OF_VERBS for word in parser.words[at:]):
        return
    for subject in things(parser, at):
        group = subject.value
        values = [part for part in group.parts if _is_value(parser, part)]
        cost = subject.cost + len(values) * costs.VALUE_IS_CHOSEN
        for verb, kind in _AFFIRMING_VERBS:
            for end in parser.after(subject.end, verb):
                yield Parse(Part(group.formula, kind), end, cost)
        for verb, kind in _DENYING_VERBS:
            for end in parser.after(subject.end, verb):
                for meaning in group.meanings(may_mean_each=True):
                    yield Parse(Part(Not(meaning), kind), end, cost)


def _everyday(parser: Parser, at: int) -> Iterator[Parse[Part]]:
    """An operand after "there is", "you must pick" or "you can't have"."""
    for formula, end, cost in parser.parse_after(at, say.THERE_IS, _something):
        yield Parse(Part(formula, PartKind.STATEMENT), end, cost)
    for formula, end, cost in parser.parse_after(at, say.YOU_MUST_HAVE, _something):
        yield Parse(Part(formula, PartKind.DEMAND), end, cost)
    for formula, end, cost in parser.parse_after(at, say.THERE_CAN_BE, upper_limit):
        yield Parse(Part(formula, PartKind.DEMAND), end, cost)
    for formula, end, cost in parser.parse_after(at, say.YOU_CANNOT_HAVE, _something_to_ban):
        yield Parse(Part(Not(formula), PartKind.BAN), end, cost)


def _something(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """What one can have or pick: things, "more than 4 speakers" or "at most one of A and B"."""
    for group, end, cost in things(parser, at):
        yield Parse(group.formula, end, cost + (len(group.parts) - 1) * costs.FURTHER_ITEM)
    for form in (comparison, count, _both, _either):
        yield from form(parser, at)


def _something_to_ban(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """What follows "you can't have". There "A and B" is likely to mean both at once, but may mean each."""
    yield from _something(parser, at)
    for group, end, cost in things(parser, at):
        list_cost = cost + (len(group.parts) - 1) * costs.FURTHER_ITEM
        yield Parse(any_of(group.parts), end, list_cost)
        if group.link == "and":
            for after_together in parser.after(end, say.TOGETHER):
                yield Parse(group.formula, after_together, list_cost)


def upper_limit(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """What follows "you can have". That forbids nothing, unless "at most" or "only one of" follows."""
    if parser.after(at, say.RELATIONS["<="]):
        yield from comparison(parser, at)
    for parse in count(parser, at):
        if isinstance(parse.value, Count) and parse.value.bound == "atmost":
            yield parse


def _is_value(parser: Parser, formula: Formula) -> bool:
    """Whether it names a single value, of a variable that is not yes/no."""
    return isinstance(formula, Is) and not parser.vocabulary[formula.variable].yes


def _constant(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for phrase, truth in ((say.TRUE, True), (say.FALSE, False)):
        for end in parser.after(at, phrase):
            yield Parse(Constant(truth), end)


def _bracketed(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A whole sentence in brackets."""
    for start in parser.after(at, say.OPEN):
        for inner in parser.sentence(parser, start):
            for end in parser.after(inner.end, say.CLOSE):
                if not lacks_subject(inner.value):
                    yield Parse(inner.value, end, inner.cost)


def _negation(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """One operand after "not" or "it is not so that"."""
    if _is_not_all(parser, at):
        return
    for opening in (say.NOT, say.NOT_SO):
        for part, end, cost in parser.parse_after(at, opening, _operand):
            yield Parse(Not(part.formula), end, cost)


def _no_things(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """Things after "no" or "not". Whether it is "no A or B" or "no A and B", none of them is chosen."""
    if _is_not_all(parser, at):
        return
    for opening in (say.NO, say.NOT):
        for group, end, cost in parser.parse_after(at, opening, things):
            yield Parse(Not(any_of(group.parts)), end, cost)


def _is_not_all(parser: Parser, at: int) -> bool:
    """Whether the words are those of "not all Sport models have …", which forbids nothing."""
    if parser.words[at].key != "not" or parser.words[at + 1].key not in say.TOTALITIES:
        return False
    return parser.is_word_break(at + 2) and parser.words[at + 2].key != "of"


def _both(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for group, end, cost in parser.parse_after(at, say.BOTH, condition):
        if group.link == "and":
            parts_cost = len(group.parts) * costs.PART_OF_BOTH_OR_EITHER
            yield Parse(all_of(group.parts), end, cost + parts_cost)


def _either(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """The two readings of "either A or B": one allows both together, and the other does not."""
    for group, end, cost in parser.parse_after(at, say.EITHER, condition):
        if group.link == "or":
            parts_cost = len(group.parts) * costs.PART_OF_BOTH_OR_EITHER
            yield Parse(group.formula, end, cost + parts_cost)
            yield Parse(Count("exactly", 1, group.parts), end, cost + parts_cost)


def _neither(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """Two or more items, as in "neither A nor B" or "neither A nor B can be chosen"."""
    for start in parser.after(at, say.NEITHER):
        for listed in _item_lists(parser, start, (say.NOR,), may_repeat_conjunction=True):
            if len(listed.items) > 1:
                for end in parser.after_optional(listed.end, say.CAN_BE_CHOSEN):
                    yield Parse(Not(any_of(listed.items)), end, listed.cost)


def count(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A count, as in "at most two of A, B and C". Only after "of these" can the list have a single item."""
    for opening in quantifier(parser, at):
        starts = parser.after(opening.end, say.OF_THESE)
        fewest_items = 1 if starts else 2
        for start in starts or [opening.end]:
            for listed in _item_lists(parser, start, (say.AND, say.OR)):
                if len(listed.items) >= fewest_items:
                    yield from _count_readings(parser, opening.value, listed)
    for counted, end, cost in counted_options(parser, at):
        yield from _count_readings(parser, counted.opening, _ItemList(counted.options, end, cost))


def _count_readings(parser: Parser, opening: Quantifier, listed: _ItemList) -> Iterator[Parse[Formula]]:
    number = len(listed.items) if opening.number is None else opening.number
    if opening.least:
        both_ends = [Count("atleast", opening.least, listed.items), Count("atmost", number, listed.items)]
        yield Parse(all_of(both_ends), listed.end, listed.cost)
        return
    for bound in opening.bounds:
        yield Parse(Count(bound, number, listed.items), listed.end, listed.cost)
    # "Only one of A and B can be chosen" sets no lower bound.
    if "atmost" in opening.bounds:
        for end in parser.after(listed.end, say.CAN_BE_CHOSEN):
            yield Parse(Count("atmost", number, listed.items), end, listed.cost)


def _item_lists(
    parser: Parser, at: int, conjunctions: tuple[Phrase, ...], *, may_repeat_conjunction: bool = False
) -> Iterator[_ItemList]:
    """Every list of operands that begins here, the shorter ones first.

    A list ends with the item after its conjunction, unless that may be repeated, as "nor" may.
    """
    pending: deque[_ItemList] = deque()
    for first in _item(parser, at):
        pending.append(_ItemList((first.value,), first.end, first.cost))
    while pending:
        parser.step()
        listed = pending.popleft()
        yield listed
        if listed.is_closed and not may_repeat_conjunction:
            continue
        for link in (say.COMMA, say.SEMICOLON, *conjunctions):
            for further in parser.parse_after(listed.end, link, _item):
                items = (*listed.items, further.value)
                cost = listed.cost + further.cost + costs.FURTHER_ITEM
                pending.append(_ItemList(items, further.end, cost, is_closed=link in conjunctions))


def _item(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """An item of a list. It cannot be a ban: in "A, B or C is not allowed", the verb is not about C alone."""
    for part, end, cost in _operand(parser, at):
        if part.kind is not PartKind.BAN:
            yield Parse(part.formula, end, cost)


#: The operands that are true or false by themselves, apart from those of `_chosen_or_not` and `_everyday`.
STATEMENT_FORMS: tuple[Production[Formula], ...] = (
    statement,
    _constant,
    _bracketed,
    _negation,
    _no_things,
    _both,
    _either,
    _neither,
    count,
)
