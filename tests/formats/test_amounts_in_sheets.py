"""Columns of prices and weights in one option list: what is read, and what is refused."""

import datetime

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from tests.formats.option_lists import column, options
from tests.formats.support import (
    answered,
    read,
    refusal,
    saved,
    short,
    warnings_of,
    workbook,
)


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
        ("Drawing", [10023, 10024, "A-12"], ["10023", "10024"], {}),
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


def test_a_heading_stays_whole_where_a_rule_or_a_second_column_needs_that():
    book = workbook(Options=options("Weight in kg", 1, 2), Rules=[["Rule"], ['total("Weight in kg") <= 1']])
    assert read(saved(book), "a.xlsx").vocabulary.units == {"Weight in kg": "kg"}
    document = read("option,value,Price EUR,Price USD\npart,big,1,2", "a.csv")
    assert document.vocabulary.units == {"Price EUR": "EUR", "Price USD": "USD"}


@pytest.mark.parametrize("price", ["€1,200", "1.200 €"])
def test_a_price_with_its_currency_is_likely_to_count_thousands(price):
    text = f"option;value;price\npart;big;{price}"
    document = read(text, "a.csv")
    assert amounts(document) == ["1200"]
    assert f"“{price}” is read as 1200" in warnings_of(document)
    assert amounts(answered(text, "decimals")) == ["1.200"]


def test_a_note_that_lists_a_packages_contents_is_not_passed_over_in_silence():
    text = "Category,Option,Price,Notes\nExtras (pick any),Jug,20,\n,Pack,79,Includes Jug"
    assert "“Includes Jug” only describes its option" in warnings_of(read(text, "a.csv"))
