"""Prices, weights, values that are numbers, ranges, totals, and names that are nearly the same."""

import datetime
from decimal import Decimal

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from analysis import write_document
from tests.formats.support import (
    answered,
    domains,
    read,
    refusal,
    saved,
    short,
    texts,
    warnings_of,
    workbook,
)
from tests.support.logic import kb


def options(heading, *cells, variable="part"):
    return [["Option", "Value", heading], *([variable, f"v{at}", cell] for at, cell in enumerate(cells))]


def column(heading, *cells, formats=()):
    book = workbook(Options=options(heading, *cells))
    for line, number_format in enumerate(formats, 2):
        book["Options"].cell(line, 3).number_format = number_format
    return saved(book)


def amounts(document, variable="part"):
    return [
        str(amount)
        for own in document.vocabulary[variable].value_attributes.values()
        for amount in own.values()
    ]


@pytest.mark.parametrize(
    ("heading", "cells", "expected", "units"),
    [
        ("Price", ["-$150.00", "($20.00)", "$1,200"], ["-150.00", "-20.00", "1200"], {"Price": "$"}),
        ("Price (EUR)", ["€ 90", "120,- €", "1.234,50 Euro"], ["90", "120", "1234.50"], {"Price": "EUR"}),
        (
            "Price in CHF",
            ["incl.", "Standard", "no charge", "1’200.–"],
            ["0", "0", "0", "1200"],
            {"Price": "CHF"},
        ),
        ("Extra", ["included", "free", 900], ["0", "0", "900"], {}),
        ("Price （ＥＵＲ）", ["９００"], ["900"], {"Price": "EUR"}),
        ("Price EUR", ["on request", "tbd", 900], ["900"], {"Price": "EUR"}),
        ("Weight, kg", ["2,5", "1,250 KG", "-"], ["2.5", "1.250"], {"Weight": "kg"}),
        ("Weight (in kg)", [1.125], ["1.125"], {"Weight": "kg"}),
        ("Model year", [2026], ["2026"], {}),
        ("Data", ["400 Wh", "50 Nm"], [], {}),
        ("Lead time", ["2 weeks", "3 days"], [], {}),
        ("Dimensions (mm)", ["10 x 20", "20 x 30"], [], {}),
        ("Lead time (days)", [10, "5-7"], ["10"], {"Lead time": "days"}),
        ("Part no", [10023, 10024, "A-12"], ["10023", "10024"], {}),
        ("Cost centre", [4711, "47A1"], ["4711"], {}),
        ("Price (excl. VAT)", ["€1", "€300"], ["1", "300"], {"Price": "€"}),
        ("Price (2026)", ["$1"], ["1"], {"Price": "$"}),
        ("Price (EUR/month)", ["€5"], ["5"], {"Price": "EUR/month"}),
        ("price_eur", [5], ["5"], {"price_eur": "eur"}),
    ],
    ids=short,
)
def test_a_column_of_amounts(heading, cells, expected, units):
    document = read(column(heading, *cells), "a.xlsx")
    assert (amounts(document), document.vocabulary.units) == (expected, units)


@pytest.mark.parametrize(
    ("heading", "cells", "formats", "words"),
    [
        ("Price (EUR)", ["£150"], [], "“£150” is not in “EUR”"),
        ("Price (EUR) 2026", ["$150"], [], "“$150” is not in “EUR”"),
        ("Price in EUR (net)", ["$150"], [], "“$150” is not in “EUR”"),
        ("Price (kEUR)", ["€150"], [], "“€150” is not in “kEUR”"),
        ("Weight in grams", ["2 kg"], [], "“2 kg” is not in “grams”"),
        ("Price €", ["150 CHF"], [], "“150 CHF” is not in “€”"),
        ("Price (EUR)", [150], ['"$"#,##0.00'], "“150 $” is not in “EUR”"),
        (
            "Price",
            [1, 2],
            ["#,##0.00\\ [$€-407]", "[$£-809]#,##0.00;[Red]-[$£-809]#,##0.00"],
            "“2 £” is not in “€”",
        ),
        ("Weight (kg)", [80], ['0" g"'], "“80 g” is not in “kg”"),
        ("Load", ["16 kg", "80 g"], [], "“80 g” is not in “kg”"),
        ("Price (EUR)", [0.1], ["0.0%;[Red]-0.0%"], "“10%” is not in “EUR”"),
        ("Price", [900, "+10 %"], [], "“900” stands among percentages"),
        ("Price", [900, "12O"], [], "“12O” is no number"),
        ("Price", [900, "from 120"], [], "“from 120” is no number"),
        (
            "Price",
            [900, CellRichText("120", TextBlock(InlineFont(vertAlign="superscript"), "1"))],
            [],
            "“120¹”",
        ),
        ("Price", [900, datetime.datetime(2026, 5, 1)], [], "holds the date"),
        ("Price", ["=B9*2", "=B9*3"], [], "no stored result"),
        ("Price (USD)", [900, "1,200"], [], "“1,200” can be read in two ways"),
    ],
    ids=short,
)
def test_an_amount_that_would_be_miscounted_is_refused(heading, cells, formats, words):
    assert words in refusal(column(heading, *cells, formats=formats), "a.xlsx").message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "option,value,weight,unit\nframe,alu,9,kg\nbell,brass,80,g",
            "is in “g”, and an earlier one in “kg”",
        ),
        ("option,value,price,currency\nframe,alu,9,€\nbell,brass,8,USD", "is in “USD”"),
        ("option,value,price (EUR),currency\nframe,alu,9,USD", "and the column of units “USD”"),
        ("All prices in EUR\noption,value,price\nframe,alu,$9", "“$9” is not in “EUR”"),
        ("option,value,weight\n,,kg\nframe,alu,9", "A unit belongs in its column's heading"),
        (
            "option,value,w (kg)\nframe,alu,9\noption,value,w (g)\nbell,brass,80",
            "A header with other columns",
        ),
        ('variable,values\nload,"500,1,000"', "could count thousands"),
    ],
    ids=short,
)
def test_units_and_thousands_in_other_places_are_refused(text, words):
    assert words in refusal(text, "a.csv").message


def test_a_number_format_gives_the_unit():
    formats = ['_-* #,##0.00\\ "€"_-;\\-* #,##0.00\\ "€"_-', "General"]
    document = read(column("Price", 900, 20, formats=formats), "a.xlsx")
    assert document.vocabulary.units == {"Price": "€"}
    assert "C3: “20” has no unit, and is read as in “€”" in warnings_of(document)


def test_thousands_or_decimals_go_by_the_other_columns_or_by_the_persons_answer():
    document = read("option;value;price;weight\npart;big;1.200;2,5", "a.csv")
    assert amounts(document) == ["1200", "2.5"]
    assert "“1.200” is read as 1200" in warnings_of(document)
    text = "option,value,price,weight\npart,big,1.200,2.5"
    assert "two ways" in refusal(text, "a.csv").message
    assert amounts(answered(text, "thousands")) == ["1200", "2.5"]
    assert amounts(answered(text, "decimals")) == ["1.200", "2.5"]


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


def test_a_heading_stays_whole_where_a_rule_or_a_second_column_needs_that():
    book = workbook(Options=options("Weight in kg", 1, 2), Rules=[["Rule"], ['total("Weight in kg") <= 1']])
    assert read(saved(book), "a.xlsx").vocabulary.units == {"Weight in kg": "kg"}
    document = read("option,value,Price EUR,Price USD\npart,big,1,2", "a.csv")
    assert document.vocabulary.units == {"Price EUR": "EUR", "Price USD": "USD"}


@pytest.mark.parametrize("values", ["1.125, 1.250", "2-4", "1", "yes", "Grand total, other"])
def test_a_workbook_that_an_earlier_release_wrote_keeps_its_values(values):
    first = values.partition(",")[0]
    book = workbook(
        Rules=[["id", "rule", "status", "votes", "score", "author", "reasons", "note"]],
        Variables=[["variable", "values", "description"], ["part", values]],
        Options=[["variable", "value", "code", "price"], ["part", first, None, 3]],
    )
    document = read(saved(book), "a.xlsx")
    assert domains(document) == {"part": tuple(values.split(", "))}
    assert document.vocabulary["part"].attributes_of(first) == {"price": 3}


def test_a_value_that_is_nearly_a_known_one_gets_a_warning():
    given = kb("variables\n frame: steel, alu").vocabulary
    document = read("option,value\nframe,steel.\nframe,alu", "a.csv", given)
    assert "“steel” and “steel.” differ only in spelling" in warnings_of(document)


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


@pytest.mark.parametrize(
    "text",
    [
        "option;value\nload;500\n;1.000\n;2.000",
        "variable;values\nload;500 | 1,000 | 2,000",
        "load;colour\n500;red\n1.000;red\n2.000;red",
        "load / colour;red;blue\n500;x;\n1.000;x;x\n2.000;;x",
    ],
    ids=short,
)
def test_values_that_may_count_thousands_are_refused_or_asked_about(text):
    assert "000” can be read in two ways" in refusal(text, "a.csv").message
    assert domains(answered(text, "thousands"))["load"] == ("500", "1000", "2000")


def test_values_are_compared_in_their_units():
    assert domains(answered("option;value\nload;500 kg\n;1.000 kg", "thousands")) == {
        "load": ("500 kg", "1000 kg")
    }
    given = kb('variables\n load: "500 kg", "1000 kg"\n size: S, M').vocabulary
    table = read("load;size\n1.000 KG;S\n500;M", "a.csv", given)
    assert texts(table) == ['(load, size) in {("1000 kg", S), ("500 kg", M)}']
    assert "not a value" in refusal("load;size\n500 g;S", "a.csv", given).message


def test_number_formats_that_tell_values_apart_are_part_of_their_names():
    book = workbook(Options=[["option", "value"], ["pack", 500], [None, 2]])
    book["Options"]["B2"].number_format = '0 "g"'
    book["Options"]["B3"].number_format = '0 "kg"'
    assert domains(read(saved(book), "a.xlsx")) == {"pack": ("500 g", "2 kg")}


def test_a_date_among_values_gets_a_warning():
    book = workbook(Options=[["option", "value"], ["age", datetime.datetime(2026, 1, 2)], [None, "13-14"]])
    assert "B2: This cell is read as the date or time “2026-01-02”" in warnings_of(
        read(saved(book), "a.xlsx")
    )


@pytest.mark.parametrize(
    ("cell", "values"),
    [
        ("100..130 step 10", "100|110|120|130"),
        ("100 … 120, step 10", "100|110|120"),
        ("100-120 (step 10)", "100|110|120"),
        ("from 100 to 120 cm in steps of 10", "100 cm|110 cm|120 cm"),
        ("0,5..1,5 by 0,5", "0.5|1|1.5"),
        ("-1..1", "-1|0|1"),
        ("2-4", "2|3|4"),
    ],
)
@pytest.mark.parametrize("header", ["variable;values", "option;value"])
def test_a_range(header, cell, values):
    assert domains(read(f"{header}\nwidth;{cell}", "a.csv")) == {"width": tuple(values.split("|"))}


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("100..130/10", "not understood as a range"),
        ("100..130 step 0", "not understood as a range"),
        ("100, 110, ..., 130", "not understood as a range"),
        ("none, 100..130, step 10", "not understood as a range"),
        ("1 m..130 cm", "not understood as a range"),
        ("0.5..2", "needs a step"),
        ("9..2", "is empty"),
    ],
)
def test_a_range_that_cannot_be_listed_is_refused(cell, words):
    assert words in refusal(f"variable;values\nwidth;{cell}", "a.csv").message


def test_steps_in_a_list_and_in_a_table():
    document = read("variable;values\nwidth;none, 10..35 step 10", "a.csv")
    assert domains(document) == {"width": ("none", "10", "20", "30")}
    assert "its last value is 30" in warnings_of(document)
    given = kb("variables\n legs: 2..6\n top: oak, ash").vocabulary
    for vocabulary in (given, None):
        table = read("legs;top\n2..6 step 2;oak", "a.csv", vocabulary)
        assert texts(table) == ["(legs, top) in {(2, oak), (4, oak), (6, oak)}"]


@pytest.mark.parametrize("cell", ["2-4", ">= 3", "all", "all except 2"])
def test_a_cell_that_may_mean_several_values_gets_a_warning(cell):
    assert f"“{cell}” is taken as the name of one" in warnings_of(
        read(f"legs;top\n2;oak\n{cell};ash", "a.csv")
    )


@pytest.mark.parametrize(
    "footer",
    [
        "Total,,30",
        ",Total,30",
        "motor,Total,30",
        "motor,Subtotal,",
        "Total,2,",
        "Motor total,,30",
        ",All prices net,",
    ],
)
def test_a_total_or_a_remark_is_no_option(footer):
    document = read(f"option,value,price\nmotor,a,10\n,b,20\n{footer}", "a.csv")
    assert domains(document) == {"motor": ("a", "b")}
    assert [warning.line for warning in document.warnings] == [4]


def test_an_option_may_be_named_like_a_total_or_a_remark():
    text = "option,value,price\ncover,Total,50\n,Average,9\nTotal weight,low,1\nPrinted logo,yes,5"
    assert domains(read(text, "a.csv")) == {
        "cover": ("Total", "Average"),
        "Total weight": ("low",),
        "Printed logo": ("yes", "no"),
    }


@pytest.mark.parametrize(
    "twin", ["Rear rack.", "rear Rack", "Rear  rack", "Rear-rack:", "Ｒear rack", "Rear\u200b rack"]
)
def test_spellings_of_one_variable_are_joined_with_a_warning(twin):
    text = f"option,value\nRear rack,small\n{twin},large"
    document = read(text, "a.csv")
    assert domains(document) == {"Rear rack": ("small", "large")}
    assert "is read as “Rear rack”" in warnings_of(document)
    assert list(domains(answered(text, "different"))) == ["Rear rack", twin]


@pytest.mark.parametrize(
    ("one", "other", "is_asked"),
    [
        ("Colour", "Color", True),
        ("Battery", "Batetry", True),
        ("Motor", "Motors", True),
        ("Seat A", "Seat B", False),
        ("Motor 1.5", "Motor 15", False),
        ("C", "C++", False),
    ],
)
def test_other_names_stay_apart_and_a_likely_typo_gets_a_warning(one, other, is_asked):
    document = read(f"option,value\n{one},a\n,b\n{other},c\n,d", "a.csv")
    assert (list(domains(document)), "count as two things" in warnings_of(document)) == (
        [one, other],
        is_asked,
    )


def test_tables_that_spell_a_variable_differently_are_about_the_same_one():
    book = workbook(A=[["Motor", "Top"], ["city", "oak"]], B=[["motor.", "Legs"], ["speed", 4]])
    assert domains(read(saved(book), "a.xlsx"))["Motor"] == ("city", "speed")


def test_names_that_a_reader_would_doubt_come_back_from_a_workbook_as_they_were():
    document = kb(
        'variables\n load: 500, 1.000, "1,200", "2..4", "1 000"\n  @value 1.000 {price 1.125}\n'
        ' Total: a, Total, "2-4"\n  @value a {price 1, Price 2, cost_kg 3, "Weight kg" 4}\n'
        ' "Total.": x\n  @value x {price 1}\n size: "2-4"\n  @value "2-4" {price 1}\n'
        ' tick: "✓", "✗"\n  @value "✓" {price 1}'
    )
    back = read(write_document(document, "xlsx").data, "a.xlsx")
    assert domains(back) == domains(document)
    assert [it.value_attributes for it in back.vocabulary] == [
        it.value_attributes for it in document.vocabulary
    ]
    assert back.vocabulary["load"].value_attributes["1.000"] == {"price": Decimal("1.125")}
