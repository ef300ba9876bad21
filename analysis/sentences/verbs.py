"""Claims: a condition alone, or two with a verb between them, as in "A requires B".

The verbs are rows in tables. Each row shows what its verb means, and so which way the rule points.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from analysis.language import phrases as say
from analysis.language.formulas import And, Count, Formula, Iff, Implies, Not, all_of
from analysis.language.phrases import Phrase
from analysis.sentences.conditions import condition, things
from analysis.sentences.groups import Group
from analysis.sentences.parsing import Parse, Parser, Production, memoised


class Verb(NamedTuple):
    """The words between a subject and another condition, and the rule that they make of the two."""

    phrase: Phrase
    meaning: Callable[[Formula, Formula], Formula]
    #: Whether "A and B" has a second reading, "A or B", as the subject and as the other condition.
    #: "A and B need C" may mean that each of them needs C. "A and B needs C" can only mean the two together.
    each_subject: bool = False
    each_other: bool = False


class MutualVerb(NamedTuple):
    """A verb with nothing after it, which relates the parts of its subject: "A and B cannot be combined"."""

    phrase: Phrase
    meaning: Callable[[tuple[Formula, ...]], Formula]


class Frame(NamedTuple):
    """A word before the subject that has verbs of its own, as "only" has in "only B can have A"."""

    opening: Phrase
    subject: Production[Group]
    verbs: Sequence[Verb]


def _never_both(subject: Formula, other: Formula) -> Formula:
    return Not(And((subject, other)))


#: These can follow any subject.
CONNECTIVES = (
    Verb(say.IFF, lambda subject, other: Iff(subject, other)),
    Verb(say.ONLY_WITH, lambda subject, other: Implies(subject, other), each_subject=True),
)
#: These cannot follow a subject that opens with "no". `_denial_covers_verb` says why.
VERBS = (
    # `REQUIRES` has the singular verbs, such as "needs". `REQUIRE` has those that fit a plural subject, such
    # as "need" and "must have". Only these can be said of each part of "A and B".
    Verb(say.REQUIRES, lambda subject, other: Implies(subject, other)),
    Verb(say.REQUIRE, lambda subject, other: Implies(subject, other), each_subject=True),
    Verb(say.IS_ONLY_WITH, lambda subject, other: Implies(subject, other), each_subject=True),
    Verb(say.IS_REQUIRED_FOR, lambda subject, other: Implies(other, subject), each_other=True),
    Verb(say.EXCLUDES, _never_both, each_subject=True, each_other=True),
)
#: A phrase with two rows has two readings: three things that cannot be combined may still come in pairs.
MUTUAL_VERBS = (
    MutualVerb(say.EXCLUDE_EACH_OTHER, lambda parts: Count("atmost", 1, parts)),
    MutualVerb(say.NOT_TOGETHER, lambda parts: Not(all_of(parts))),
    MutualVerb(say.NOT_TOGETHER, lambda parts: Count("atmost", 1, parts)),
)

_VERBS_AFTER_ONLY = (Verb(say.CAN_HAVE, lambda subject, other: Implies(other, subject), each_other=True),)
_VERBS_AFTER_NO = (
    Verb(say.WITH, _never_both, each_subject=True, each_other=True),
    Verb(say.WITHOUT, lambda subject, other: Implies(subject, other), each_subject=True),
)
FRAMES = (
    Frame(say.ONLY, condition, _VERBS_AFTER_ONLY),
    Frame(say.NO, things, _VERBS_AFTER_NO),
    Frame(say.NEVER, things, _VERBS_AFTER_NO),
)

_DENIALS = ("no", "neither", "none")


@memoised
def claim(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A sentence without its "if" or "unless"."""
    for form in CLAIM_FORMS:
        yield from form(parser, at)


def _subject_first(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A condition, alone or as the subject of a verb."""
    for subject in condition(parser, at):
        yield Parse(subject.value.formula, subject.end, subject.cost)
        yield from _with_verb(parser, subject, CONNECTIVES)
        if not _denial_covers_verb(parser, at, subject):
            yield from _with_verb(parser, subject, VERBS)
            yield from _with_mutual_verb(parser, subject)


def _denial_covers_verb(parser: Parser, at: int, subject: Parse[Group]) -> bool:
    """Whether the subject opens with a "no" that denies the verb too, as in "no A needs B".

    Reading that as `not A -> B` would be wrong, so such a claim is not read at all. But "no A -> B" does
    mean `not A -> B`. And a "no" that is just the first word of a name denies nothing.
    """
    opens_with_denial = parser.words[at].key in _DENIALS and not subject.value.has_only_names
    return opens_with_denial and parser.words[subject.end].key != "->"


def _never(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    """A condition after "never" or "it is impossible that"."""
    for group, end, cost in parser.parse_after(at, say.NEVER, condition):
        yield Parse(Not(group.formula), end, cost)


def _framed(parser: Parser, at: int) -> Iterator[Parse[Formula]]:
    for frame in FRAMES:
        for subject in parser.parse_after(at, frame.opening, frame.subject):
            yield from _with_verb(parser, subject, frame.verbs)


def _with_verb(parser: Parser, subject: Parse[Group], verbs: Sequence[Verb]) -> Iterator[Parse[Formula]]:
    """The whole claim, for each of these verbs that follows the subject and has a condition after it."""
    for verb in verbs:
        for other in parser.parse_after(subject.end, verb.phrase, condition):
            subjects = subject.value.meanings(may_mean_each=verb.each_subject)
            others = other.value.meanings(may_mean_each=verb.each_other)
            for left, right in product(subjects, others):
                yield Parse(verb.meaning(left, right), other.end, subject.cost + other.cost)


def _with_mutual_verb(parser: Parser, subject: Parse[Group]) -> Iterator[Parse[Formula]]:
    if subject.value.link != "and":
        return
    for verb in MUTUAL_VERBS:
        for end in parser.after(subject.end, verb.phrase):
            yield Parse(verb.meaning(subject.value.parts), end, subject.cost)


CLAIM_FORMS: tuple[Production[Formula], ...] = (_subject_first, _never, _framed)
