"""Works out which of the variables in a sentence a value or a number belongs to: usually the nearest one."""

from typing import NamedTuple

from analysis.language.formulas import And, Formula, Or
from analysis.sentences.offers import costs
from analysis.sentences.offers.common_words import ARTICLES
from analysis.sentences.offers.index import OWNING_KINDS, Kind, Name
from analysis.sentences.offers.mentions import Mention
from analysis.sentences.offers.passage import Option, Passage
from analysis.sentences.offers.senses import VERBS, Sense

#: So many mentions on each side of a value are looked at.
_MOST_NEIGHBOURS = 5
#: A variable and the value after it seldom have one of these between them.
_PARTING = frozenset([Sense.IF, Sense.THEN, Sense.UNLESS, Sense.BUT, Sense.AND, Sense.WITH])
#: The same for a value and the variable after it.
_PARTING_BEFORE_VARIABLE = _PARTING | VERBS | {Sense.COMMA}


class Owner(NamedTuple):
    """A mention of a variable or an attribute, and how unlikely it is that a value belongs to it."""

    mention: Mention
    cost: float
    #: The part of that cost which is due to the words between them.
    distance: float
    #: The mention that is joined to it, as "front" is in "front and rear wheels", and the word that joins
    #: them.
    partner: Mention | None = None
    link: str = ""


def owners_near(start: int, end: int, sentence: Passage) -> dict[Name, Owner]:
    """The variables and attributes that are named near these tokens."""
    before = [mention for mention in sentence.mentions if mention.end <= start]
    after = [mention for mention in sentence.mentions if mention.start >= end]
    owners: dict[Name, Owner] = {}
    neighbours = before[-_MOST_NEIGHBOURS:] + after[:_MOST_NEIGHBOURS]
    for mention in neighbours:
        matches = [match for match in mention.matches if match.name.kind in OWNING_KINDS]
        if not matches:
            continue
        distance = _distance(mention, start, end, sentence)
        partner, link = _partner(mention, neighbours, sentence)
        for name, match_cost in matches:
            # Right after its value, a part of a variable's name is nearly as good as the whole: "a white
            # roof".
            cost = distance + match_cost if distance else min(match_cost, costs.OTHER_SPELLING)
            if name not in owners or cost < owners[name].cost:
                owners[name] = Owner(mention, cost, distance, partner, link)
    return owners


def _partner(mention: Mention, neighbours: list[Mention], sentence: Passage) -> tuple[Mention | None, str]:
    for other in neighbours:
        first, second = (mention, other) if mention.start < other.start else (other, mention)
        is_next = second.start == first.end + 1 or (
            second.start == first.end + 2 and sentence.word(first.end + 1) in ARTICLES
        )
        if is_next and sentence.word(first.end) in ("and", "or", "/") and other.of_kind(Kind.VARIABLE):
            return other, sentence.word(first.end)
    return None, ""


def both_or_either(one: Formula, other: Formula, owner: Owner, cost: float) -> list[Option]:
    """What is said of an owner and of its partner, joined. That is likelier than the one alone, at `cost`."""
    both = And((one, other))
    either = Or((one, other))
    likelier, less_likely = (both, either) if owner.link == "and" else (either, both)
    return [Option(likelier, cost - costs.EVERY_THAT_FITS), Option(less_likely, cost)]


def _distance(variable: Mention, start: int, end: int, sentence: Passage) -> float:
    if variable.end <= start:
        between = range(variable.end, start)
        cost = costs.WORD_AFTER_VARIABLE * (1 + _words_in(between, sentence))
        parting = _PARTING
    else:
        between = range(end, variable.start)
        cost = costs.WORD_BEFORE_VARIABLE * _words_in(between, sentence)
        parting = _PARTING_BEFORE_VARIABLE
    if cost < costs.FAR_VARIABLE and parting & sentence.senses_between(between.start, between.stop):
        cost += costs.CUE_BETWEEN
    return min(cost, costs.FAR_VARIABLE)


def _words_in(positions: range, sentence: Passage) -> int:
    return sum(sentence.word(at) not in ARTICLES for at in positions)
