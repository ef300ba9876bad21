"""Names in sheets that are nearly the same."""

import pytest

from tests.formats.support import (
    answered,
    domains,
    read,
    saved,
    warnings_of,
    workbook,
)
from tests.support.logic import kb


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


def test_a_value_that_is_nearly_a_known_one_gets_a_warning():
    given = kb("variables\n frame: steel, alu").vocabulary
    document = read("option,value\nframe,steel.\nframe,alu", "a.csv", given)
    assert "“steel” and “steel.” differ only in spelling" in warnings_of(document)
