"""Guesses at a whole text: it splits each sentence into clauses, guesses at each, and joins the guesses.

Every step is a beam search, which keeps only the few cheapest results so far. That bounds the work.
"""

from collections.abc import Callable, Iterable, Iterator
from heapq import nsmallest
from typing import NamedTuple, TypeAlias

from analysis.language.formulas import And, Formula, Implies, all_of, opposite_of
from analysis.sentences.offers import costs
from analysis.sentences.offers.clauses import LINKS, Clause, Gap, Placed, clause_of, with_values_merged
from analysis.sentences.offers.distinct import Meanings
from analysis.sentences.offers.passage import Passage, Thing
from analysis.sentences.offers.rules import Guess, guesses_at
from analysis.sentences.offers.senses import CONDITIONS, VERBS, Sense
from analysis.sentences.offers.splitting import Span, afterthought_in, clauses_in
from analysis.sentences.offers.things import things_in

#: What the grammar reads in one sentence of a text, given its subject.
Grammar: TypeAlias = Callable[[str, Formula | None], list[Formula]]

#: A text with more things or sentences is no one rule, and gets no offers.
_MOST_THINGS = 40
_MOST_SENTENCES = 8
#: The ways to read the things of a text, times the number of those things, stay below this.
_EFFORT = 48
_MOST_WAYS = 12
#: In a text with more things, each is read only in its likeliest way.
_MOST_THINGS_VARIED = 15
#: So many guesses at each clause and at the text so far are kept.
_BEAM = 8
#: The best guesses with only the surely named things come no later than this, counted from 0.
_PLACES_OF_SURE_GUESSES = (2, 4)
#: A text with more things gets no such second search.
_MOST_THINGS_TRIED_TWICE = 20


class _Sentence(NamedTuple):
    passage: Passage
    things: list[Thing]


class _Way(NamedTuple):
    """One formula for each thing that is not left out."""

    things: tuple[Placed, ...]
    cost: float


class _SoFar(NamedTuple):
    """A guess at the clauses up to some point."""

    rules: tuple[Formula, ...]
    cost: float
    subject: Formula | None


def guesses_at_text(
    text: Passage, subject: Formula | None, meanings: Meanings, grammar: Grammar
) -> list[Formula]:
    """Rules that the text may state, the likeliest first. Some may mean the same."""
    sentences = [_Sentence(passage, things_in(passage)) for passage in text.sentences()]
    sentences = [sentence for sentence in sentences if sentence.things]
    thing_count = sum(len(things) for _, things in sentences)
    if not sentences or thing_count > _MOST_THINGS or len(sentences) > _MOST_SENTENCES:
        return []
    most_ways = min(_MOST_WAYS, _EFFORT // thing_count) if thing_count <= _MOST_THINGS_VARIED else 1
    guesser = _Guesser(meanings, grammar, most_ways)
    guesses = guesser.guesses_at(sentences, subject)
    if thing_count <= _MOST_THINGS_TRIED_TWICE and (sure := _without_doubtful(sentences)):
        # Stray words that resemble a name must not get into every offer.
        for place, guess in zip(_PLACES_OF_SURE_GUESSES, guesser.guesses_at(sure, subject), strict=False):
            if guess not in guesses[:place]:
                guesses.insert(place, guess)
    return guesses


def _without_doubtful(sentences: list[_Sentence]) -> list[_Sentence]:
    """The sentences with only the things that were surely named. Empty if that is all, or only one."""
    sure = []
    for passage, things in sentences:
        sure.append(_Sentence(passage, [thing for thing in things if thing.doubt <= costs.SURE]))
    return sure if 1 < _count_likely(sure) < _count_likely(sentences) else []


def _count_likely(sentences: list[_Sentence]) -> int:
    return sum(thing.is_likely for sentence in sentences for thing in sentence.things)


class _Guesser:
    def __init__(self, meanings: Meanings, grammar: Grammar, most_ways: int) -> None:
        self._meanings = meanings
        self._grammar = grammar
        self._most_ways = most_ways

    def guesses_at(self, sentences: list[_Sentence], subject: Formula | None) -> list[Formula]:
        beam = [_SoFar((), 0, subject)]
        for passage, things in sentences:
            read = self._grammar(passage.typed, beam[0].subject) if len(sentences) > 1 else []
            beam = self._after_sentence(beam, passage, things, read)
        return [_joined(so_far.rules) for so_far in beam if so_far.rules]

    def _after_sentence(
        self, beam: list[_SoFar], sentence: Passage, things: list[Thing], read: list[Formula]
    ) -> list[_SoFar]:
        """Carries the guesses on over a sentence, of which the grammar has `read` these meanings."""
        spans = clauses_in(sentence, things, has_subject=beam[0].subject is not None)
        results = self._after_clause(beam, Span(sentence.start, sentence.end), sentence, things)
        if len(spans) > 1:
            results = _dearer(results, costs.NOT_SPLIT)
            split = beam
            for span in spans:
                inside = [thing for thing in things if span.start <= thing.start < span.end]
                split = self._after_clause(split, span, sentence, inside)
            results += split
        remark_start = afterthought_in(sentence, things)
        if remark_start is not None:
            kept = [thing for thing in things if thing.end <= remark_start]
            loses_things = any(thing.is_likely for thing in things[len(kept) :])
            shortened = self._after_clause(beam, Span(sentence.start, remark_start), sentence, kept)
            results += _dearer(
                shortened, costs.AFTERTHOUGHT_WITH_THINGS if loses_things else costs.AFTERTHOUGHT
            )
        subject = _cheapest(results)[0].subject
        for formula in read[:_BEAM]:
            for so_far in beam:
                results.append(_SoFar((*so_far.rules, formula), so_far.cost + costs.READ_BY_GRAMMAR, subject))
        return _cheapest(results)

    def _after_clause(
        self, beam: list[_SoFar], span: Span, sentence: Passage, things: list[Thing]
    ) -> list[_SoFar]:
        ways = self._ways(things)
        left_out_cost = _cost_of_leaving_out(span, ways[0], sentence)
        subjects = list(dict.fromkeys(so_far.subject for so_far in beam))[:2]
        guesses = {subject: self._guesses(ways, span, sentence, subject) for subject in subjects}
        results = []
        for so_far in beam:
            subject = so_far.subject
            if subject is None and ways[0].things:  # A heading, as in "Sunroof. Luxury only."
                subject = ways[0].things[0].formula
            results.append(_SoFar(so_far.rules, so_far.cost + left_out_cost, subject))
            for guess in guesses.get(so_far.subject, []):
                rules = (*so_far.rules, guess.formula)
                results.append(_SoFar(rules, so_far.cost + guess.cost, guess.subject or so_far.subject))
        return _cheapest(results)

    def _ways(self, things: list[Thing]) -> list[_Way]:
        ways = [_Way((), 0)]
        for thing in things:
            longer = []
            for formula, cost in thing.choices():
                added = (Placed(formula, thing.start, thing.end),) if formula else ()
                longer += [_Way(way.things + added, way.cost + cost) for way in ways]
            ways = nsmallest(self._most_ways, longer, key=lambda way: way.cost)
        return ways

    def _guesses(
        self, ways: list[_Way], span: Span, sentence: Passage, subject: Formula | None
    ) -> list[Guess]:
        guesses = []
        for way in ways:
            for clause, cost in _with_and_without_subject(way, span, sentence, subject):
                guesses += guesses_at(with_values_merged(clause), way.cost + cost)
        guesses.sort(key=lambda guess: round(guess.cost, 3))
        places = self._meanings.first_distinct([guess.formula for guess in guesses], _BEAM)
        return [guesses[place] for place in places]


def _cost_of_leaving_out(span: Span, way: _Way, sentence: Passage) -> float:
    """A clause is cheap to leave out if it is only a heading, or says no more than what is possible."""
    verbs = sentence.senses_between(*span) & (VERBS | CONDITIONS | {Sense.NO, Sense.THEN})
    if not way.things or (not verbs and len(way.things) == 1):
        return 0
    permissions = {Sense.POSSIBLE, Sense.ALLOWS}
    if verbs & permissions and verbs <= permissions | {Sense.THEN}:
        return costs.PERMISSION_LEFT_OUT
    return costs.CLAUSE_LEFT_OUT


def _dearer(results: list[_SoFar], cost: float) -> list[_SoFar]:
    return [so_far._replace(cost=so_far.cost + cost) for so_far in results]


def _cheapest(results: Iterable[_SoFar]) -> list[_SoFar]:
    return nsmallest(2 * _BEAM, results, key=lambda so_far: round(so_far.cost, 3))


def _with_and_without_subject(
    way: _Way, span: Span, sentence: Passage, subject: Formula | None
) -> Iterator[tuple[Clause, float]]:
    """The clause as it stands, and with the subject as a thing before its first word."""
    if not way.things:
        return
    alone = clause_of(way.things, span.start, span.end, sentence)
    if subject is None or any(thing.formula == subject for thing in way.things):
        yield alone, 0
        return
    opening = alone.gaps[0].senses
    if Sense.OTHERWISE in opening:
        subject = opposite_of(subject)
    has_own_verb = any(_may_hold_the_verb(gap) for gap in alone.gaps[1:-1])
    opens_with_verb = opening & (VERBS | {Sense.OTHERWISE}) and not opening & CONDITIONS
    refers_back = any(Sense.IT in gap.senses for gap in alone.gaps)
    lacks_subject = not has_own_verb or opens_with_verb or refers_back
    yield alone, costs.OTHER_SUBJECT if lacks_subject else 0
    things = [Placed(subject, span.start, span.start), *way.things]
    yield clause_of(things, span.start, span.end, sentence), 0 if lacks_subject else costs.OTHER_SUBJECT / 2


def _may_hold_the_verb(gap: Gap) -> bool:
    return bool(gap.senses & (VERBS | {Sense.THEN})) or (gap.has_words and not gap.senses & LINKS)


def _joined(rules: tuple[Formula, ...]) -> Formula:
    """All the rules. Those with the same condition share one arrow."""
    consequences: dict[Formula, list[Formula]] = {}
    others: list[Formula] = []
    for rule in dict.fromkeys(rules):
        if isinstance(rule, Implies):
            parts = rule.right.operands if isinstance(rule.right, And) else [rule.right]
            consequences.setdefault(rule.left, []).extend(parts)
        else:
            others.append(rule)
    implications: list[Formula] = [Implies(left, all_of(rights)) for left, rights in consequences.items()]
    return all_of(implications + others)
