"""Orders that list their options in a cell, or have columns that are headed by codes."""

import csv
import io
import itertools
import random

import pytest

from analysis import InputError, analyze, validate
from analysis.formats.reading import read_orders
from analysis.formats.sheets.interview import Answers, Interview
from analysis.orders import Legend
from tests.formats.support import saved, workbook
from tests.support.logic import kb

DESK = kb("""variables
  Top: oak, glass, ash
    @section "Desk"
    @value oak {code "T-OAK", price 300}
    @value glass {code "T-GLA", price 200}
    @value ash {code "T-ASH", price 100}
  Comfort: yes, no
    @section "Packages"
    @attributes {code "CP1", price 100}
  Tray: yes, no
    @section "Extras"
    @attributes {code "CT1", price 40}
    @value yes when Comfort {price 0}
    @value yes when Top = ash {price 20}
  Drawer: yes, no
    @section "Extras"
    @attributes {code "4711", price 90}
    @value yes when Comfort {price 0}
  "Hook, large": yes, no
    @section "Extras"
rules
  Comfort -> Tray and Drawer
  Top = glass -> not "Hook, large"
  total(price) <= 400
""")
EXTRAS = {"Tray": "CT1", "Drawer": "4711", "Hook, large": "hook,  Large"}
NO_EXTRAS = dict.fromkeys(EXTRAS, "no")


def read(text, vocabulary=DESK.vocabulary, **answers):
    """What each order says, and the warnings."""
    interview = Interview({"": Answers(choices=answers)}, is_lenient=bool(answers))
    file = read_orders(text.encode() if isinstance(text, str) else text, vocabulary, interview=interview)
    legend = Legend(file.columns, vocabulary, file.lists)
    orders = [dict(legend.choices(row.cells)) for row in file.rows]
    return orders, " ".join(warning.message for warning in file.warnings)


def is_valid(top, comfort, extras):
    tray = {"ash": 20}.get(top, 40)
    price = {"oak": 300, "glass": 200, "ash": 100}[top]
    price += 100 if comfort else tray * ("Tray" in extras) + 90 * ("Drawer" in extras)
    has_contents = not comfort or {"Tray", "Drawer"} <= set(extras)
    return has_contents and price <= 400 and not (top == "glass" and "Hook, large" in extras)


@pytest.mark.parametrize("headings", [["Extras"], ["Extra 1", "extra_2", "Extra #3"], ["Extra codes"]])
def test_listed_orders_are_judged_as_the_truth_table_says(headings):
    rng = random.Random(len(headings))
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow(["id", "Top", "CP1", *headings])
    expected = []
    for number in range(300):
        top = rng.choice(["oak", "glass", "ash", ""])
        comfort = rng.choice(["yes", "no", ""])
        extras = rng.sample(list(EXTRAS), rng.randint(0, 3))
        cells = [[] for _ in headings]
        for extra in extras:
            rng.choice(cells).append(rng.choice([extra, EXTRAS[extra]]))
        lists = [rng.choice([";", ", ", " | ", "\n"]).join(cell) for cell in cells]
        writer.writerow([number, top, comfort, *lists])
        tops = [top] if top else ["oak", "glass", "ash"]
        comforts = [comfort == "yes"] if comfort else [True, False]
        is_possible = any(is_valid(*pair, extras) for pair in itertools.product(tops, comforts))
        expected.append("possible" if is_possible else "forbidden")
    validation = validate(analyze(DESK), file.getvalue().encode())
    assert [order.status for order in validation.orders] == expected
    assert 50 < expected.count("forbidden") < 250
    assert not validation.warnings


def test_each_unknown_option_is_named():
    validation = validate(analyze(DESK), b"id,Extras,count\n1,Drawer; Lamp; Mat,2\n2,Lamp,1\n3,none,1\n")
    assert [order.status for order in validation.orders] == ["unknown", "unknown", "possible"]
    assert validation.unknown_values() == [(("Extras", "Lamp"), 3), (("Extras", "Mat"), 2)]


@pytest.mark.parametrize(
    "cell", ["CT1 4711", "CT1+4711", "(CT1) Tray;Drawer (4711);", "tray|Tray|Drawer: yes"]
)
def test_codes_between_spaces_and_codes_with_their_names(cell):
    assert read(f"id,Extras\n1,{cell}\n") == ([NO_EXTRAS | {"Tray": "yes", "Drawer": "yes"}], "")


def test_a_name_that_is_also_two_names_is_told():
    vocabulary = kb(
        'variables\n  a: yes, no\n    @section "S"\n  b: yes, no\n    @section "S"\n'
        '  "a, b": yes, no\n    @section "S"\n'
    ).vocabulary
    orders, warnings = read('id,S\n1,"a, b"\n', vocabulary)
    assert orders == [{"a, b": "yes", "a": "no", "b": "no"}]
    assert "read as one option" in warnings


def test_a_value_of_two_variables_needs_its_variable():
    vocabulary = kb("variables\n  Top: black, oak\n  Legs: black, white\n").vocabulary
    orders, warnings = read("id,Options\n1,black\n2,Legs: black; oak\n", vocabulary)
    assert orders == [{"Options": "black"}, {"Legs": "black", "Top": "oak"}]
    assert "Write “Top: black” or “Legs: black”" in warnings


def test_a_column_and_a_list_that_disagree_are_told():
    text = "id,Drawer,Extras\n1,no,Drawer\n2,yes,Tray\n3,yes,Drawer\n4,,\n"
    orders, warnings = read(text)
    assert [order["Drawer"] for order in orders] == ["both no and yes", "yes", "yes", "no"]
    assert "“Drawer” is “no” by its own column, but “yes” by this cell" in warnings
    assert "“Drawer” is chosen in its own column, but not listed here" in warnings
    statuses = [order.status for order in validate(analyze(DESK), text.encode()).orders]
    assert statuses == ["unknown", "possible", "possible", "possible"]


def test_a_general_column_says_how_it_is_read_and_can_be_read_otherwise():
    text = "Order,Option codes\n1,T-OAK;CT1\n2,CP1\n"
    orders, warnings = read(text)
    assert orders[0] == NO_EXTRAS | {"Top": "oak", "Tray": "yes", "Comfort": "no"}
    assert "that an order does not list is taken as not chosen" in warnings
    listed, warnings = read(text, **{"unlisted Option codes": "listed"})
    assert (listed[1], warnings) == ({"Comfort": "yes", "Tray": "no"}, "")
    assert read(text, **{"unlisted Option codes": "open"})[0][1] == {"Comfort": "yes"}


def test_a_numbered_column_without_any_known_option_belongs_to_its_list():
    orders, _ = read("id,Option 1,Option 2\n1,Tray,Lamp\n")
    assert orders[0]["Option"] == "Lamp"


def test_options_of_another_section_are_read_and_told():
    orders, warnings = read("id,Extras\n1,Comfort\n2,Tray\n")
    assert [order["Comfort"] for order in orders] == ["yes", "no"]
    assert "also lists options that are not in that section" in warnings


def test_options_under_an_unknown_heading_count_only_if_someone_says_so():
    text = "id,Top,Declined\n1,oak,Tray; Drawer\n"
    orders, warnings = read(text)
    assert orders == [{"Top": "oak"}]
    assert "“Declined” seems to list options" in warnings
    assert read(text, **{"lists options Declined": "read"})[0][0]["Drawer"] == "yes"


def test_a_column_that_only_has_the_name_of_a_list_is_not_kept():
    file = read_orders(b"id,Top,Desk,Options\n1,oak,Room 4,Ring first\n", DESK.vocabulary)
    assert (file.ignored, file.lists) == (["Desk", "Options"], [])


def test_columns_headed_by_the_codes_of_values():
    orders, warnings = read(
        "id,T-OAK,T-GLA,4711\n1,yes,no,yes\n2,no,no,no\n3,yes,yes,\n4,no,,\n5,,,\n6,maybe,,\n"
    )
    tops = [order.get("Top") for order in orders]
    assert tops == ["oak", "ash", "both glass and oak", None, None, "T-OAK: maybe"]
    assert [order.get("Drawer") for order in orders[:3]] == ["yes", "no", None]
    assert "only rules out some values" in warnings
    assert read("Top,T-OAK\noak,no\nash,no\n")[0] == [{"Top": "both not oak and oak"}, {"Top": "ash"}]


def test_an_order_that_is_given_in_codes_is_not_taken_for_the_header():
    orders, _ = read("Top,Pack,Part\nT-OAK,CP1,CT1\nT-ASH,CP1,4711\n")
    assert orders == [{"Top": "oak"}, {"Top": "ash"}]


def test_a_name_and_its_code_cannot_both_head_a_column():
    with pytest.raises(InputError, match="Two columns are headed “Tray”"):
        read("Tray,CT1\nyes,no\n")


def test_a_sheet_without_the_list_says_nothing_of_its_options():
    data = workbook(
        Spring=[["id", "Top", "Extras"], ["A1", "oak", None], [], ["A2", None, "Tray"], ["Total", 2]],
        Autumn=[["id", "Top"], ["B1", "ash"]],
    )
    orders, _ = read(saved(data))
    assert orders == [NO_EXTRAS | {"Top": "oak"}, NO_EXTRAS | {"Tray": "yes"}, {"Top": "ash"}]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("CT1", ["45001", "45002", "1"]), ("T-ASH", "123"), ("Features", ["sturdy; oak; quiet", "shiny", ""])],
)
def test_a_column_that_is_only_headed_like_a_code_or_a_list_is_left_out(heading, cells):
    rows = "".join(f"oak,no,{cell}\n" for cell in cells)
    orders, warnings = read(f"Top,Tray,{heading}\n{rows}")
    assert orders == [{"Top": "oak", "Tray": "no"}] * 3
    assert f"left out: “{heading}”" in warnings
