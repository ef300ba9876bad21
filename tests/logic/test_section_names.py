"""In a sentence, a section's name stands for its options."""

import pytest

from analysis import InputError
from analysis.language.parser import parse_rule
from analysis.sat.meaning import meaning_of
from analysis.sentences import understand
from analysis.sentences.english import in_english
from analysis.vocabulary import Variable, Vocabulary

_VARIABLES = [
    Variable("Model", ("Studio", "Lodge")),
    Variable("Slab"),
    *[Variable(name, section="Extras") for name in ("Deck", "Sky", "WC")],
    Variable("Mat", section="Accessories"),
    Variable("Blind", ("none", "Roller", "Slat"), section="Accessories"),
    Variable("Colour", ("Grey", "Green"), section="Accessories"),
]
ROOMS = Vocabulary(_VARIABLES)
ANY = "(Deck or Sky or WC)"


def meaning(text: str, vocabulary: Vocabulary = ROOMS) -> str:
    return meaning_of(parse_rule(text, vocabulary), vocabulary)


def offered(sentence: str, vocabulary: Vocabulary = ROOMS) -> list[str]:
    with pytest.raises(InputError) as refusal:
        understand(sentence, vocabulary)
    return [meaning(text, vocabulary) for text in refusal.value.problems[0].readings]


@pytest.mark.parametrize(
    ("sentence", "rule"),
    [
        ("at most two Extras", "not (Deck and Sky and WC)"),
        ("Up to 2 of the extras can be chosen", "not (Deck and Sky and WC)"),
        ("Choose 1 to 2 Extras", f"{ANY} and not (Deck and Sky and WC)"),
        ("Pick one or two of Deck, Sky and WC", f"{ANY} and not (Deck and Sky and WC)"),
        ("Lodge needs between 2 and 3 of the Extras", "Model = Lodge -> atleast(2, Deck, Sky, WC)"),
        ("0 to 1 Extras", "atmost(1, Deck, Sky, WC)"),
        ("Studio allows no Extras", f"Model = Studio -> not {ANY}"),
        ("Extras are not available on Studio", f"Model = Studio -> not {ANY}"),
        ("Lodge needs at least one of the Extras", f"Model = Lodge -> {ANY}"),
        ("any Extra requires Slab", f"{ANY} -> Slab"),
        ("All Extras require Slab", f"{ANY} -> Slab"),
        ("More than two Extras need Slab", "Deck and Sky and WC -> Slab"),
        ("Two or more Extras need Slab", "atleast(2, Deck, Sky, WC) -> Slab"),
        ("Studio can have only one Extra", "Model = Studio -> atmost(1, Deck, Sky, WC)"),
        ("Lodge includes all Extras", "Model = Lodge -> Deck and Sky and WC"),
        ("Every Extra is included with Lodge", "Model = Lodge -> Deck and Sky and WC"),
        ("Lodge needs an Accessory", "Model = Lodge -> Mat or Blind != none"),
    ],
)
def test_a_section_stands_for_what_can_be_chosen_in_it(sentence, rule):
    assert meaning(understand(sentence, ROOMS).text) == meaning(rule)


@pytest.mark.parametrize("sentence", ["Lodge includes the Extras", "The Extras are included with Lodge"])
def test_the_person_is_asked_whether_any_or_all_are_demanded(sentence):
    any_one = meaning(f"Model = Lodge -> {ANY}")
    assert set(offered(sentence)) == {any_one, meaning("Model = Lodge -> Deck and Sky and WC")}


@pytest.mark.parametrize("sentence", ["Choose 1 or 3 Extras", "Choose 2 to 1 Extras"])
def test_two_numbers_that_make_no_range_are_not_read_as_one(sentence):
    with pytest.raises(InputError):
        understand(sentence, ROOMS)


def test_offers_know_sections():
    assert offered("max 2 extras please")[0] == meaning("atmost(2, Deck, Sky, WC)")
    assert offered("we never sell extras for studios")[0] == meaning(f"Model = Studio -> not {ANY}")


def test_a_value_with_a_sections_name_is_not_shadowed():
    vocabulary = Vocabulary([*_VARIABLES, Variable("Glazing", ("Plain", "Extra"))])
    of_value = "Glazing = Extra -> Slab"
    both = {meaning(of_value, vocabulary), meaning(f"{ANY} -> Slab", vocabulary)}
    assert set(offered("An Extra needs Slab", vocabulary)) == both
    for sentence in ('"Extra" needs Slab', in_english(parse_rule(of_value, vocabulary), vocabulary)):
        assert meaning(understand(sentence, vocabulary).text, vocabulary) == meaning(of_value, vocabulary)
