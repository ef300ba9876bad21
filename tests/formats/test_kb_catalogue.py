"""Sections, defaults and amounts with a count or a condition, in a `.kb` file and through edits."""

from decimal import Decimal
from pathlib import Path

import pytest

from analysis import InputError
from analysis.formats.kb import read_kb, write_kb
from analysis.formats.kb.read_back import first_difference
from analysis.language import editing
from analysis.language.quantities import Attributes
from analysis.language.renaming import Rename
from analysis.vocabulary import Choice, ConditionalAmounts, Default

DESK = (Path(__file__).parents[1] / "data" / "desk.kb").read_text()


@pytest.fixture
def desk():
    return read_kb(DESK).vocabulary


def refusal(change, *arguments):
    with pytest.raises(InputError) as caught:
        change(*arguments)
    return caught.value.problems[0]


def test_a_catalogue_is_read(desk):
    assert desk["Width"].values == ("120", "150", "180")
    assert desk["Width"].defaults == (Default("180", Choice("Frame", "Motor")), Default("150"))
    assert desk["Monitor arms"].attributes_of("3") == {"price": 135}
    assert desk["Cable tray"].conditional_amounts == (
        ConditionalAmounts("yes", Choice("Comfort package", "yes"), {"price": 0}),
        ConditionalAmounts("yes", Choice("Frame", "Motor"), {"price": 20}),
    )
    assert list(desk.sections) == ["Desk", "Packages", "Extras"]
    assert [desk.is_pick_any(section) for section in desk.sections] == [False, True, True]


def test_a_catalogue_is_written_without_loss():
    document = read_kb(DESK)
    assert first_difference(document.vocabulary, read_kb(write_kb(document)).vocabulary) is None


def test_a_default_with_a_condition_wins_while_that_holds(desk):
    assert desk["Width"].default_with({"Frame": "Motor"}) == "180"
    assert desk["Width"].default_with({"Frame": "Manual"}) == "150"
    assert desk["Drawer"].default_with({}) is None


def test_a_values_own_amount_wins_over_the_one_for_each_unit():
    arms = read_kb("variables\n arms: none, 1, 2\n @each {price 45}\n @value 2 {price 80}").vocabulary["arms"]
    assert [arms.attributes_of(value) for value in arms.values] == [{}, {"price": 45}, {"price": 80}]


def test_a_condition_may_name_a_feature_further_down():
    tree = "structure\n R\n  optional\n   B\n   @default yes when a = X"
    vocabulary = read_kb(f"variables\n a: x, y\n @default y when not B\n{tree}").vocabulary
    assert vocabulary["a"].defaults == (Default("y", Choice("B", "no")),)
    assert vocabulary["B"].defaults == (Default("yes", Choice("a", "x")),)


@pytest.mark.parametrize(
    ("lines", "line", "message"),
    [
        ("@default z", 4, "“z” is not a value"),
        ("@default x\n@default y", 3, "two defaults"),
        ("@default x when sise = 1", 4, "Did you mean “size”?"),
        ("@default x when size = 9", 4, "“9” is not a value of “size”"),
        ("@default x when size", 4, "needs a value here"),
        ("@default x when size = 1 and size = 2", 4, "one choice"),
        ("@default x when size != 1", 4, "one choice"),
        ("@default x when a = y", 3, "only depend on another variable"),
        ("@each {price 4}", 3, "must be numbers"),
        ('@value x when size = 1 {price "low"}', 4, "must be a number"),
        ("@value x when size = 1 {}", 4, "Give an amount"),
        ("@value x when size = 1 {code 7}", 3, "A code is no amount"),
        ('@section "A"\n@section "B"', 5, "only one section"),
        ("b: 1..10 step 4", 4, "do not reach 10"),
        ("b: 1..10 step 0", 4, "at least 1"),
    ],
)
def test_a_fault_is_refused_with_its_line(lines, line, message):
    problem = refusal(read_kb, f"variables\nsize: 1, 2\na: x, y\n{lines}")
    assert message in problem.message
    assert problem.line == line


def test_conditions_and_defaults_follow_a_rename_and_come_back(desk):
    there = editing.renamed(desk, Rename("Frame", "Motor", "Electric"))
    assert there["Width"].default_with({"Frame": "Electric"}) == "180"
    assert there["Cable tray"].conditional_amounts[1].when == Choice("Frame", "Electric")
    back = editing.renamed(there, Rename("Frame", "Electric", "Motor"))
    assert list(back) == list(desk)

    renamed = editing.renamed(desk, Rename("Frame", "Manual", "Crank"))
    assert renamed["Frame"].defaults == (Default("Crank"),)


@pytest.mark.parametrize(
    ("change", "arguments", "message"),
    [
        (editing.without_value, ("Frame", "Motor"), "“Width” and “Cable tray” depends on “Motor”"),
        (editing.without_value, ("Width", "150"), "“150” is a default"),
        (editing.without_variable, ("Comfort package",), "“Cable tray” and “Drawer”"),
        (editing.renamed, (Rename("Monitor arms", "3", "4"),), "would change the price"),
    ],
)
def test_an_edit_that_would_drop_or_change_something_is_refused(desk, change, arguments, message):
    assert message in refusal(change, desk, *arguments).message


def test_a_new_number_gets_the_amount_for_each_unit(desk):
    arms = editing.with_values(desk, "Monitor arms", ["4"])["Monitor arms"]
    assert arms.attributes_of("4") == {"price": Decimal(180)}
    assert not arms.value_attributes


@pytest.mark.parametrize(
    ("units", "attributes", "price"),
    [
        ('@unit cost "EUR"', "{Price 1, cost 2}", "Price"),
        ('@unit cost "EUR"\n@unit weight "kg"', "{weight 1, cost 2}", "cost"),
        ('@unit cost "EUR"\n@unit fee "£"', "{fee 1, cost 2}", None),
        ("", "{weight 1}", None),
    ],
)
def test_the_price_is_known_by_its_name_or_else_by_its_currency(units, attributes, price):
    vocabulary = read_kb(f"{units}\nvariables\n a: yes, no\n @attributes {attributes}").vocabulary
    assert vocabulary.derived(Attributes).price == price
