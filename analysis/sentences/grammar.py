"""Whole sentences: a claim, with or without a condition before or after it.

"If A then B, otherwise C" and "B unless A" are such sentences. A *claim* is a sentence without its "if"
or "unless", such as "A requires B". The claims are in `verbs`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import Formula, Implies, if_then_else, negated_if
from analysis.language.phrases import Phrase
from analysis.sentences import costs
from analysis.sentences.conditions import condition
from analysis.sentences.parsing import Parse, Parser, Production, memoised
from analysis.sentences.verbs import claim


class IfWord(NamedTuple):
    """A word that opens the condition under which the rest of the sentence holds."""

    phrase: Phrase
    #: Whether the rest holds when the condition does not, as with "unless".
    is_negated: bool = False
    #: Whether "A and B" after the word has a second reading, "A or B", as in "for A and B, C is required".
    may_mean_each: bool = False


IF_WORDS_BEFORE_CLAIM = (
    IfWord(say.IF),
    IfWord(say.FOR, may_mean_each=True),
    IfWord(say.UNLESS, is_negated=True),
    IfWord(say.WITHOUT, is_negated=True, may_mean_each=True),
)
IF_WORDS_AFTER_CLAIM = (
    IfWord(say.IF_AFTER),
    IfWord(say.UNLESS, is_negated=True),
)


def cheapest_readings(parser: Parser) -> list[Formula]:
    """The readings of the whole text that cost the least. Several of them may mean the same."""
    complete = [parse for parse in sentence(parser, 0) if _ends_the_text(parser, parse.end)]
    least_cost = min((parse.cost for parse in complete), default=0)
    return [parse.value for parse in complete if parse.cost == least_cost]


def _ends_the_text(parser: Parser, at: int) -> bool:
    """Whether nothing follows but perhaps a full stop."""
    return parser.word_count in parser.after(at, say.END)


@memoised
def sentence(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for form in SENTENCE_FORMS:
        yield from form(parser, at)


def _always(parser: Parser, at: int) -> list[Parse[Formula]]:
    """A sentence after "in every configuration", which adds nothing to it."""
    return parser.parse_after(at, say.ALWAYS, sentence)


def _condition_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """The form "if A then B", and the same with "otherwise C"."""
    for premise in _premise(parser, at, IF_WORDS_BEFORE_CLAIM):
        for start in parser.after_optional(premise.end, say.THEN):
            then_cost = costs.MISSING_THEN if start == premise.end else 0
            for consequence in sentence(parser, start):
                cost = premise.cost + then_cost + consequence.cost
                yield Parse(Implies(premise.value, consequence.value), consequence.end, cost)
                for otherwise in parser.parse_after(consequence.end, say.ELSE, sentence):
                    formula = if_then_else(premise.value, consequence.value, otherwise.value)
                    yield Parse(formula, otherwise.end, cost + otherwise.cost)


def _claim_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A claim alone, and the forms "B if A" and "B unless A"."""
    for consequence in claim(parser, at):
        yield consequence
        for premise in _premise(parser, consequence.end, IF_WORDS_AFTER_CLAIM):
            yield Parse(
                Implies(premise.value, consequence.value), premise.end, consequence.cost + premise.cost
            )


def _premise(parser: Parser, at: int, if_words: Sequence[IfWord]) -> Iterator[Parse[Formula]]:
    """One of these words and its condition, as the formula under which the rest of the sentence holds."""
    for word in if_words:
        for group, end, cost in parser.parse_after(at, word.phrase, condition):
            for meaning in group.meanings(may_mean_each=word.may_mean_each):
                yield Parse(negated_if(word.is_negated, meaning), end, cost)


SENTENCE_FORMS: tuple[Production[Formula], ...] = (_always, _condition_first, _claim_first)
