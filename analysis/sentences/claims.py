"""Claims: a condition alone, or a subject with a predicate, as in "A requires B".

A *predicate* is a verb with all that follows it. It is read without knowing its subject, as a formula that
has `SUBJECT` in the subject's place. So "requires B and excludes C" needs its subject only once, and
"Requires B." can take it from the sentence before.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import And, Formula, Implies, Not, all_of, any_of, variables_of
from analysis.sentences import verbs
from analysis.sentences.combinations import combination, one_choice
from analysis.sentences.conditions import condition, count, upper_limit
from analysis.sentences.groups import WHOLE_RULES, Group, PartKind
from analysis.sentences.objects import opens_with_denial
from analysis.sentences.parsing import Parse, Parser, Production, memoised
from analysis.sentences.sections import every_option
from analysis.sentences.statements import statement
from analysis.sentences.subject import SUBJECT, can_demand_subject, with_subject
from analysis.sentences.things import things
from analysis.sentences.verbs import Verb


class Predicate(NamedTuple):
    formula: Formula
    #: Whether it may be said of each part of a subject such as "A and B".
    fits_each: bool

    def said_of(self, subject: Group) -> list[Formula]:
        # "A on B is included with C" does not say that C brings B.
        if PartKind.COMBINATION in subject.kinds and can_demand_subject(self.formula):
            return []
        meanings = subject.meanings(may_mean_each=self.fits_each)
        whole = subject.with_whole_sections
        if whole and can_demand_subject(self.formula):
            meanings = [whole.formula, *meanings]
        return [with_subject(self.formula, meaning) for meaning in meanings]


@memoised
def claim(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A sentence without its "if" or "unless"."""
    for form in CLAIM_FORMS:
        yield from form(parser, at)


def _condition_alone(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A label may hide a verb, as in "consider (WP1)". So a thing with a label claims nothing by itself."""
    for group, end, cost in condition(parser, at):
        if PartKind.LABELLED not in group.kinds:
            yield Parse(group.formula, end, cost)


def subjects(parser: Parser, at: int) -> list[Parse[Group]]:
    return [*condition(parser, at), *combination(parser, at)]


def _subject_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for subject in subjects(parser, at):
        group = subject.value
        predicates = list(_with_verb(parser, subject.end, verbs.CONNECTIVES))
        # "No A needs B" does not mean `not A -> B`, and "A is required only with B" does not mean `A -> B`.
        if not opens_with_denial(parser, at, group) and WHOLE_RULES.isdisjoint(group.kinds):
            predicates += predicates_after(parser, subject)
            yield from _with_mutual_verb(parser, subject)
        yield from _said_of(subject, predicates)


def predicates_after(parser: Parser, subject: Parse[Group]) -> list[Parse[Predicate]]:
    """All that the next words can say of a subject, also in brackets: "Sunroof (requires Luxury)"."""
    group = subject.value
    # A label may have taken in the real verb, as in "(RR7) rack costs extra on Base only".
    if PartKind.LABELLED in group.kinds:
        return [*full_predicates(parser, subject.end), *_not_available(parser, subject.end)]
    found = list(_any_predicates(parser, subject.end))
    if not group.has_only_names:
        return found
    found += parser.parse_after(subject.end, say.COMMA, _any_predicates)
    for inner in parser.parse_after(subject.end, say.OPEN, _any_predicates):
        found += [inner._replace(end=end) for end in parser.after(inner.end, say.CLOSE)]
    if len(group.parts) == 1:
        is_variable = PartKind.ANY_VALUE in group.kinds
        own_verbs = verbs.VERBS_AFTER_VARIABLE if is_variable else verbs.VERBS_AFTER_OPTION
        found += _with_verb(parser, subject.end, own_verbs)
    return found + _not_available(parser, subject.end)


def _not_available(parser: Parser, at: int) -> list[Parse[Predicate]]:
    ban = Predicate(Not(SUBJECT), fits_each=True)
    return [Parse(ban, end) for end in parser.after(at, say.IS_NOT_AVAILABLE)]


def _said_of(subject: Parse[Group], predicates: Sequence[Parse[Predicate]]) -> Iterator[Parse[Formula]]:
    for predicate, end, cost in predicates:
        for formula in predicate.said_of(subject.value):
            yield Parse(formula, end, subject.cost + cost)


@memoised
def _any_predicates(parser: Parser, at: int) -> Iterator[Parse[Predicate]]:
    yield from full_predicates(parser, at)
    yield from _predicates(parser, at, verbs.FRAGMENTS)


@memoised
def full_predicates(parser: Parser, at: int) -> Iterator[Parse[Predicate]]:
    """Predicates that begin with a real verb, and so can follow an "and"."""
    return _predicates(parser, at, verbs.VERBS)


def _predicates(parser: Parser, at: int, first_verbs: Sequence[Verb]) -> Iterator[Parse[Predicate]]:
    """One predicate, or several: "requires B and is not available with C"."""
    for first in _with_verb(parser, at, first_verbs):
        yield first
        for rest in parser.parse_after(first.end, say.AND_ALSO, full_predicates):
            both = And((first.value.formula, rest.value.formula))
            fits_each = first.value.fits_each and rest.value.fits_each
            yield Parse(Predicate(both, fits_each), rest.end, first.cost + rest.cost)


def _with_verb(parser: Parser, at: int, table: Sequence[Verb]) -> Iterator[Parse[Predicate]]:
    """A verb of the table with its object, and perhaps with where it holds: "requires B on C"."""
    for verb in table:
        for other, end, cost in parser.parse_after(at, verb.phrase, verb.other):
            # In "B or C on D" it is unclear whether the D is about B too.
            is_clear = other.is_one_choice and not parser.has_pause(at, end)
            places = parser.parse_after(end, verb.where, one_choice) if is_clear else []
            for meaning in _meanings_of_object(other, verb):
                formula = verb.meaning(SUBJECT, meaning)
                yield Parse(Predicate(formula, verb.each_subject), end, cost)
                for place in places:
                    there = Implies(place.value, formula)
                    yield Parse(Predicate(there, verb.each_subject), place.end, cost + place.cost)


def _meanings_of_object(other: Group, verb: Verb) -> list[Formula]:
    if other.link == ",":
        return [other._replace(link=link).formula for link in verb.commas]
    return other.meanings(may_mean_each=verb.each_other)


def _with_mutual_verb(parser: Parser, subject: Parse[Group]) -> Iterator[Parse[Formula]]:
    if subject.value.link != "and":
        return
    for verb in verbs.MUTUAL_VERBS:
        for end in parser.after(subject.end, verb.phrase):
            yield Parse(verb.meaning(subject.value.parts), end, subject.cost)


def _each_of_section(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A predicate that is said of each option: "all Extras need B", "every Extra is included with B"."""
    for options, after_section, _ in every_option(parser, at):
        for predicate, end, cost in full_predicates(parser, after_section):
            each = options if can_demand_subject(predicate.formula) else [any_of(options)]
            rules = [with_subject(predicate.formula, option) for option in each]
            yield Parse(all_of(rules), end, cost)


def _subject_left_out(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A predicate alone: "Requires B", "Not available", "Luxury only", or "Included" before an "if"."""
    alone = [*_any_predicates(parser, at), *_with_verb(parser, at, verbs.VERBS_WITHOUT_SUBJECT)]
    for predicate, end, cost in alone + _not_available(parser, at):
        yield Parse(predicate.formula, end, cost)
    for end in parser.after(at, say.IS_INCLUDED):
        if parser.after(end, say.IF_AFTER):
            yield Parse(SUBJECT, end)


def _limit_somewhere(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A statement or a count, with where it holds: "no more than 4 speakers on Base"."""
    limits = [*statement(parser, at), *count(parser, at)]
    limits += parser.parse_after(at, say.THERE_CAN_BE, upper_limit)
    for limit in limits:
        if parser.has_pause(at, limit.end):
            continue
        for place in parser.parse_after(limit.end, say.WITH, one_choice):
            yield Parse(Implies(place.value, limit.value), place.end, limit.cost + place.cost)


def _never(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A condition after "never" or "it is impossible that", and "you cannot combine A and B"."""
    for group, end, cost in parser.parse_after(at, say.NEVER, condition):
        yield Parse(Not(group.formula), end, cost)
    for group, end, cost in parser.parse_after(at, say.YOU_CANNOT_COMBINE, things):
        are_apart = len(variables_of(group.formula)) >= len(group.parts)
        if group.link == "and" and are_apart:
            yield Parse(Not(all_of(group.parts)), end, cost)


def _framed(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for frame in verbs.FRAMES:
        for subject in parser.parse_after(at, frame.opening, frame.subject):
            predicates = list(_with_verb(parser, subject.end, frame.verbs))
            yield from _said_of(subject, predicates)


CLAIM_FORMS: tuple[Production[Formula], ...] = (
    _condition_alone,
    _subject_first,
    _each_of_section,
    _subject_left_out,
    _limit_somewhere,
    _never,
    _framed,
)
