"""An attribute has one name and one unit in all the sheets, and in the variables that are given."""

from decimal import Decimal

import pytest

from tests.formats.option_lists import column, options
from tests.formats.support import (
    answered,
    read,
    refusal,
    saved,
    texts,
    warnings_of,
    workbook,
)
from tests.support.logic import kb


def two_sheets(first, second):
    return saved(workbook(Frames=options(*first, variable="frame"), Parts=options(*second)))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("Weight (kg)", 16), ("weight [g]", 80)),
        (("Weight", "16 kg"), ("Weight", "3 lb")),
        (("Price (EUR)", 16), ("Price", "$3")),
        (("Price", 16), ("Price", "10%")),
    ],
    ids=str,
)
def test_units_that_differ_between_sheets_are_refused(first, second):
    message = refusal(two_sheets(first, second), "a.xlsx").message
    assert message.startswith("Sheet “Parts”, cell C1")
    assert "on the sheet “Frames”" in message


@pytest.mark.parametrize("heading", ["price", "PRICE €", "Price:", "Price* (euros)", "Ｐｒｉｃｅ"])
def test_an_attribute_is_one_however_the_sheets_spell_it(heading):
    vocabulary = read(two_sheets(("Price (EUR)", 16), (heading, 80)), "a.xlsx").vocabulary
    assert (vocabulary["part"].value_attributes, vocabulary.units) == (
        {"v0": {"Price": 80}},
        {"Price": "EUR"},
    )


@pytest.mark.parametrize("heading", ["Prices", "Cost (EUR)", "List price"])
def test_a_column_that_may_be_another_sheets_attribute_is_asked_about(heading):
    data = two_sheets(("Price (EUR)", 16), (heading, 80))
    assert "and “Price” count as two things" in warnings_of(read(data, "a.xlsx"))
    assert answered(data, "same", sheet="Parts").vocabulary["part"].value_attributes == {"v0": {"Price": 80}}


@pytest.mark.parametrize("place", ["title", "column"])
def test_a_unit_in_a_title_or_in_a_column_of_its_own_counts(place):
    def sheet(variable, unit):
        if place == "title":
            return [[f"Weights in {unit}"], *options("Weight", 16, variable=variable)]
        return [["Option", "Value", "Weight", "Unit"], [variable, "v0", 16, unit]]

    data = saved(workbook(Frames=sheet("frame", "kg"), Parts=sheet("part", "g")))
    assert "is in “g” here, but in “kg” on the sheet “Frames”" in refusal(data, "a.xlsx").message


def test_words_in_next_years_list_are_not_said_to_remove_a_price():
    given = kb("variables\n part: v0\n  @value v0 {price 16}").vocabulary
    assert "It keeps the one that it has" in warnings_of(read(column("Price", "tbd"), "a.xlsx", given))


def test_a_list_changes_a_known_unit_only_if_it_restates_every_amount():
    given = kb('@unit price "EUR"\nvariables\n frame: v0\n  @value v0 {price 16}').vocabulary
    fault = refusal("option,value,Price (USD)\nbell,brass,80", "a.csv", given).message
    assert "“frame = v0” would keep its 16" in fault
    whole = read("option,value,Price (USD)\nbell,brass,80\nframe,v0,18", "a.csv", given)
    assert whole.vocabulary.units == {"price": "USD"}


def weighed_in(unit):
    return kb(f'@unit weight "{unit}"\nvariables\n frame: v0\n  @value v0 {{weight 16}}').vocabulary


def test_each_sheet_is_converted_into_the_known_unit():
    book = workbook(Parts=options("Weight (g)", 80), Bags=options("Weight (lb)", 2, variable="bag"))
    document = read(saved(book), "a.xlsx", weighed_in("kg"))
    weights = [variable.attributes_of("v0")["weight"] for variable in document.vocabulary]
    assert weights == [16, Decimal("0.08"), Decimal("0.90718474")]
    assert document.vocabulary.units == {"weight": "kg"}
    assert "C1: “weight” is in “g” here. Its amounts are converted into “kg”" in warnings_of(document)


def test_an_amount_that_would_have_to_be_rounded_is_refused():
    fault = refusal(column("Weight (kg)", 7), "a.xlsx", weighed_in("lb")).message
    assert "C2: 7 kg cannot be converted exactly into “lb”" in fault


def test_a_unit_that_has_no_amounts_yet_can_change():
    given = kb('@unit price "EUR"\nvariables\n frame: v0').vocabulary
    assert read(column("price (USD)", 7), "a.xlsx", given).vocabulary.units == {"price": "USD"}


def with_rule_beside_grams(rule):
    return saved(workbook(Parts=options("Weight (g)", 80), Rules=[["rule"], [rule]]))


@pytest.mark.parametrize("rule", ["total(weight) <= 15000", "the total weight is at most 15000"])
def test_a_bare_limit_beside_converted_amounts_is_refused(rule):
    fault = refusal(with_rule_beside_grams(rule), "a.xlsx", weighed_in("kg")).message
    assert "A2: This rule calculates with “weight”, so its numbers could be in “g” or in “kg”" in fault


def test_a_limit_that_names_its_unit_is_converted_too():
    data = with_rule_beside_grams("the total weight is at most 15000 g")
    assert texts(read(data, "a.xlsx", weighed_in("kg"))) == ["total(weight) <= 15"]
