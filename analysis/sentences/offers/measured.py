"""Works out what a number may measure or count: by a name nearby, by its unit, or by a word like "wide"."""

from collections.abc import Iterator

from analysis.language.quantities import Attributes, unit_of_values
from analysis.sentences.offers import costs
from analysis.sentences.offers.bounds import Figure
from analysis.sentences.offers.index import OWNING_KINDS, Kind, Name
from analysis.sentences.offers.number_words import DIMENSIONS, WORDS_FOR_QUANTITY
from analysis.sentences.offers.owners import Owner
from analysis.sentences.offers.passage import Passage
from analysis.sentences.offers.tokens import singular
from analysis.sentences.offers.values import MOST_VALUES_SEARCHED
from analysis.units import measure_the_same, same_unit

#: So many words before and after a number are searched for one such as "wide".
_HINT_BEFORE = 5
_HINT_AFTER = 2


def candidates_for(
    figure: Figure, sign: str, owners: dict[Name, Owner], sentence: Passage
) -> dict[Name, float]:
    """The variables and attributes that a figure may be about, each with its cost."""
    candidates: dict[Name, float] = {}
    is_bound = sign != "=" or figure.highest is not None
    for variable in sentence.index.numeric:
        name = Name(Kind.VARIABLE, variable.name, variable.name)
        if _is_like(figure.unit, unit_of_values(variable)):
            candidates[name] = costs.BY_UNIT
        elif is_bound or len(variable.values) > MOST_VALUES_SEARCHED:
            candidates[name] = costs.BY_RANGE
    attributes = sentence.vocabulary.derived(Attributes)
    for attribute in attributes.amounts:
        if _is_like(figure.unit, attributes.units.get(attribute, attribute)):  # Its name may be "watts".
            candidates[Name(Kind.ATTRIBUTE, attribute)] = costs.BY_UNIT + costs.OTHER_SPELLING
    for value in sentence.index.values_with(figure.number):
        name = Name(Kind.VARIABLE, value.variable, value.variable)
        cost = costs.UNNAMED_VARIABLE + (0 if value.text[0].isdigit() else costs.NUMBER_INSIDE_NAME)
        candidates[name] = min(cost, candidates.get(name, cost))
    for name in _hinted_at(figure, sentence):
        candidates[name] = costs.BY_ADJECTIVE
    for name, owner in owners.items():
        candidates[name] = min(owner.cost, candidates.get(name, owner.cost) - costs.OTHER_SPELLING)
    return candidates


def _hinted_at(figure: Figure, sentence: Passage) -> Iterator[Name]:
    """What the words around a figure point to: the width in "900 wide", the layout in "3 or 4 cabins"."""
    around = {sentence.word(at) for at in range(figure.start - _HINT_BEFORE, figure.end + _HINT_AFTER)}
    for dimension, adjectives in DIMENSIONS.items():
        if not around.isdisjoint(adjectives.split()):
            spellings = sentence.index.by_word.get(dimension, [])
            yield from (spelling.name for spelling in spellings if spelling.name.kind in OWNING_KINDS)
    yield from counters_after(figure, sentence)
    at = figure.end
    while sentence.word(at) in (",", "and", "or", "/", "-") or (
        at < sentence.end and sentence.words[at].isdigit()
    ):
        at += 1
    for mention in sentence.mentions:
        if mention.start == at > figure.end and sentence.tokens[at].number is not None:
            for match in mention.of_kind(Kind.VALUE):
                yield Name(Kind.VARIABLE, match.name.variable, match.name.variable)


def counters_after(figure: Figure, sentence: Passage) -> Iterator[Name]:
    """The variables that count what follows the figure: `numDisks` for "2 disks"."""
    following = sentence.word(figure.end)
    as_one_word = following + sentence.word(figure.end + 1)
    for word in (singular(following), singular(as_one_word)):
        for spelling in sentence.index.by_word.get(word, []):
            others = spelling.words - {word}
            if spelling.name.kind is Kind.VARIABLE and others and others <= WORDS_FOR_QUANTITY:
                yield spelling.name


def _is_like(unit: str, other: str) -> bool:
    return bool(unit and other) and (same_unit(unit, other) or measure_the_same(unit, other))
