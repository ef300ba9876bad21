"""Values that are numbers, dates or ranges, and values that come back from a download."""

import datetime
from decimal import Decimal

import pytest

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
