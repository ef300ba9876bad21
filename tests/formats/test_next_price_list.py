"""A price list that is read against the variables which an earlier one gave."""

import pytest

from analysis.language.quantities import Attributes
from tests.formats.support import answered, domains, read, saved, texts, warnings_of, workbook

ROWS = "Roof,Felt,R1,0\n,Sedum,R2,1800\nExtras (pick any),Deck,X1,850\n,Stove,X2,3400"
LAST_YEAR = read(f"Category,Option,Part no.,List price 2026 (£)\n{ROWS}", "a.csv").vocabulary


def amounts(document, variable="Roof", value="Sedum"):
    attributes = document.vocabulary[variable].attributes_of(value)
    return {name: amount for name, amount in attributes.items() if name != "code"}


def stored(*attributes):
    """Variables with these attributes in pounds, as any version may have stored them."""
    units = "".join(f'@unit "{name}" "£"\n' for name in attributes)
    listed = ", ".join(f'"{name}" 1' for name in attributes)
    return read(f"{units}variables\n  Roof: Felt, Sedum\n    @value Sedum {{{listed}}}", "a.kb").vocabulary


def next_list(*headings):
    cells = ",".join(str(number) for number in range(10, 10 * len(headings) + 1, 10))
    return f"Category,Option,{','.join(headings)}\nRoof,Felt\n,Sedum,{cells}"


def test_the_year_is_no_part_of_the_prices_name():
    assert LAST_YEAR.derived(Attributes).price == "List price"


@pytest.mark.parametrize("name", ["List price", "List price 2026", "price", "Surcharge"])
@pytest.mark.parametrize(
    "heading",
    ["List price 2027 (£)", "Price", "RRP", "Price (2027)", "MSRP MY27", "Price from 1.4.2027 (GBP)"],
)
def test_a_plain_price_updates_the_price(name, heading):
    assert amounts(read(next_list(heading), "a.csv", stored(name))) == {name: 10}


def test_the_person_may_say_that_it_is_another_price():
    assert amounts(answered(next_list("RRP"), "different", LAST_YEAR)) == {"RRP": 10}


@pytest.mark.parametrize(("name", "heading"), [("List price", "Cost 2027"), ("Net price", "Price 2027")])
def test_a_price_of_another_sort_does_not_update_it(name, heading):
    document = read(next_list(heading), "a.csv", stored(name))
    assert name not in amounts(document)
    assert "count as two things" in warnings_of(document)


@pytest.mark.parametrize(
    ("names", "headings", "expected"),
    [
        (["List price", "Cost"], ["Cost 2027", "RRP 2027"], {"Cost": 10, "List price": 20}),
        (["Price"], ["Price 2027", "Price 2026"], {"Price": 10}),
        (["Price 2026"], ["Price 2026", "Price 2027"], {"Price 2026": 20}),
        (["Price 2026", "Price 2027"], ["Price 2026", "Price 2027"], {"Price 2026": 10, "Price 2027": 20}),
        ([], ["Price (2026)", "Price (2027)"], {"Price": 20}),
        ([], ["Price (net)", "Price (gross)"], {"Price (net)": 10, "Price (gross)": 20}),
    ],
)
def test_two_columns_of_prices(names, headings, expected):
    given = stored(*names) if names else None
    assert amounts(read(next_list(*headings), "a.csv", given)) == expected


@pytest.mark.parametrize(
    ("answer", "expected"), [("Price 2026", {"Price": 10}), ("all", {"Price 2026": 10, "Price 2027": 20})]
)
def test_the_person_says_which_year_counts(answer, expected):
    assert amounts(answered(next_list("Price 2026", "Price 2027"), answer)) == expected


def with_rule(rule, *headings):
    rows = [line.split(",") for line in next_list(*headings).splitlines()]
    return saved(workbook(Prices=rows, Rules=[["Rule"], [rule]]))


@pytest.mark.parametrize(
    "rule",
    [
        "The total price must not exceed £900",
        "The total RRP 2027 must not exceed £900",
        'total("RRP 2027") <= 900',
    ],
)
def test_a_rule_may_name_the_price_as_this_years_list_does(rule):
    document = read(with_rule(rule, "RRP 2027 (£)"), "a.xlsx", LAST_YEAR)
    assert texts(document) == ['total("List price") <= 900']


def test_years_that_a_rule_tells_apart_are_both_kept():
    document = read(with_rule('total("Price 2026") <= 900', "Price 2026", "Price 2027"), "a.xlsx")
    assert amounts(document) == {"Price 2026": 10, "Price 2027": 20}


def test_a_section_stays_pick_any_without_its_instruction():
    document = read("Category,Option,Price\nExtras,Deck,900\n,Sauna,5000", "a.csv", LAST_YEAR)
    assert [option.name for option in document.vocabulary.sections["Extras"]] == ["Deck", "Stove", "Sauna"]


def test_a_variable_stays_pick_one_with_a_warning():
    document = read("Category,Option\nRoof (pick any),Felt\n,Sedum", "a.csv", LAST_YEAR)
    assert domains(document) == {variable.name: variable.values for variable in LAST_YEAR}
    assert "“Roof” is a variable already" in warnings_of(document)


@pytest.mark.parametrize(
    "rows",
    [
        "Category,Option,Code,List price\nRoof,Felt,R1,0\n,Living roof,R2,7\nExtras,Wood burner,X2,8",
        "Category,Option,Code,List price\nRoofing,Felt,R1,0\n,Sedum,R2,7\nMore (pick any),Stove,X2,8",
        "Code,Description,List price\nR2,Living roof,7\nX2,Wood burner,8",
        "Option,List price\nSedum,7\nStove,8",
    ],
)
def test_an_option_is_found_again(rows):
    document = read(rows, "a.csv", LAST_YEAR)
    assert domains(document) == {variable.name: variable.values for variable in LAST_YEAR}
    assert amounts(document) == {"List price": 7}
    assert amounts(document, "Stove", "yes") == {"List price": 8}


def test_a_code_may_have_gone_to_something_new():
    content = "Category,Option,Code\nExtras,Sauna,X2"
    assert "“Sauna” has the code of “Stove”" in warnings_of(read(content, "a.csv", LAST_YEAR))
    assert "Sauna" in answered(content, "different", LAST_YEAR).vocabulary


def test_names_count_before_codes_that_were_dealt_anew():
    content = "Category,Option,Code,List price\nRoof,Tin,R1,1\n,Felt,R2,2\n,Sedum,R3,3\nExtras,Stove,X1,4"
    document = read(content, "a.csv", LAST_YEAR)
    assert domains(document)["Roof"] == ("Tin", "Felt", "Sedum")
    assert amounts(document, "Stove", "yes") == {"List price": 4}
