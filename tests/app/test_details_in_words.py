from pathlib import Path

import pytest

from analysis.formats.kb import read_kb
from analysis.vocabulary import Vocabulary
from community_kb.knowledge import details
from community_kb.knowledge.attributes import differences_between

DESK = (Path(__file__).parents[1] / "data" / "desk.kb").read_text()
OLD = read_kb(DESK).vocabulary
IN_PACKAGE = '    @value yes when "Comfort package" {price 0}\n'
WITH_MOTOR = "    @value yes when Frame = Motor {price 20}\n"


def test_details_are_said_as_on_a_price_list():
    assert details.each_in_words(OLD["Monitor arms"], OLD) == "45 EUR each"
    assert details.each_in_words(OLD["Width"], OLD) == ""
    lines = OLD["Cable tray"].conditional_amounts
    assert [details.conditional_in_words(line, OLD) for line in lines] == [
        "0 EUR with Comfort package",
        "20 EUR with Motor",
    ]
    assert [details.default_in_words(line, OLD) for line in OLD["Width"].defaults] == [
        "180 with Motor",
        "150",
    ]


@pytest.mark.parametrize(
    ("old_text", "new_text", "phrase"),
    [
        ("{price 45}", "{price 50}", "price of each unit of Monitor arms: from 45 EUR to 50 EUR"),
        ("{price 20}", "{price 25}", "price of Cable tray with Motor: from 20 EUR to 25 EUR"),
        (WITH_MOTOR, "", "price of Cable tray with Motor: from 20 EUR to none"),
        ("@default 150", "@default 120", "default of Width: from 150 to 120"),
        ("@default 180 when Frame = Motor", "", "default of Width with Motor: from 180 to none"),
        ('"Packages"', '"Bundles"', "section of Comfort package: from Packages to Bundles"),
        (
            IN_PACKAGE + WITH_MOTOR,
            WITH_MOTOR + IN_PACKAGE,
            "order of the conditions for the price of Cable tray: "
            "from with Comfort package, then with Motor to with Motor, then with Comfort package",
        ),
    ],
)
def test_a_changed_detail_is_named_once(old_text, new_text, phrase):
    new = read_kb(DESK.replace(old_text, new_text)).vocabulary
    assert [str(change) for change in details.detail_changes(OLD, new)] == [phrase]
    assert differences_between(OLD, new) == []


def test_a_new_order_is_noticed_but_a_missing_variable_is_none():
    variables = list(OLD)
    assert details.is_reordered(OLD, Vocabulary(reversed(variables)))
    assert not details.is_reordered(OLD, Vocabulary(variables[1:]))
