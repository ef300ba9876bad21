import random

import pytest

from analysis import InputError
from analysis.formats.document import Document
from analysis.formats.kb import read_kb, write_kb
from analysis.language import arranging
from analysis.vocabulary import Variable, Vocabulary

TREE = "variables\n  size: s, m\n  gears: 1, 2\nstructure\n  bike\n    optional\n      bell\n      light\n"


def product(layout):
    """`aX b` is the variable a in the section X, and then b in none."""
    return Vocabulary(Variable(word[0], section=word[1:]) for word in layout.split())


def layout_of(variables):
    return " ".join(variable.name + variable.section for variable in variables)


def test_a_section_is_shown_where_its_first_variable_stands():
    assert layout_of(arranging.in_shown_order(product("aX b cY dX e"))) == "aX dX b cY e"


@pytest.mark.parametrize(
    ("names", "section", "outcome"),
    [
        ("a", "X", "bX cX dX aX e"),
        ("c", "", "a bX dX c e"),
        ("ea", "Y", "aY eY bX cX dX"),
        ("b", "X", "a bX cX dX e"),
    ],
)
def test_a_variable_joins_a_section_at_its_end(names, section, outcome):
    assert layout_of(arranging.with_section(product("a bX cX dX e"), names, section)) == outcome


def test_a_move_is_made_as_in_a_list_unless_it_splits_a_section():
    rng = random.Random(22)
    outcomes = set()
    for _ in range(300):
        words = ["a", "bX", "cX", "dX", "e", "fY", "gY"]
        old = product(" ".join(words))
        moving, target = rng.sample(words, 2)
        section = rng.choice(["", "X", "Y"])
        words.remove(moving)
        words.insert(words.index(target), moving[0] + section)
        sections = "".join(word[1:] or " " for word in words)
        is_whole = all(name * sections.count(name) in sections for name in "XY")
        outcomes.add(is_whole)
        if is_whole:
            assert layout_of(arranging.moved(old, [moving[0]], target[0], section)) == " ".join(words)
        else:
            with pytest.raises(InputError, match="would split the section"):
                arranging.moved(old, [moving[0]], target[0], section)
    assert outcomes == {True, False}


def test_a_section_is_not_renamed_into_another():
    with pytest.raises(InputError, match="already a section “Y”"):
        arranging.with_renamed_section(product("aX bY"), "X", "Y")


def test_features_take_sections_but_keep_the_order_of_their_tree():
    bike = arranging.with_section(read_kb(TREE).vocabulary, ["size", "light"], "Main")
    bike = arranging.moved(bike, ["gears"], "size")
    assert [variable.name for variable in bike] == ["gears", "size", "bike", "bell", "light"]
    assert list(read_kb(write_kb(Document(bike))).vocabulary) == list(bike)
    for name, before in [("bell", "bike"), ("gears", None)]:
        with pytest.raises(InputError, match="keep the tree's order"):
            arranging.moved(bike, [name], before)
